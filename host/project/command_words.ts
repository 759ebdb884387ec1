const COMMAND_WORDS = "new n add a stitch s release r rename edit e group g docs d stop run completion help"
  .split(" ");

/** `vis <Title>` could not start a project that is named like a command. */
export function isCommandWord(word: string): boolean {
  return COMMAND_WORDS.includes(word.toLowerCase());
}
