const COMMAND_WORDS = "new n add a stitch s release r rename edit e group g docs d stop run completion help"
  .split(" ");

/** Projects may have had these as titles before they were commands. */
const NEWER_COMMAND_WORDS = ["test", "trace", "undo"];

/** `vis <Title>` could not start a project that is named like a command. */
export function isCommandWord(word: string): boolean {
  return COMMAND_WORDS.includes(word.toLowerCase());
}

/** A command, except in a project that has exactly this title. */
export function isNewerCommandWord(word: string): boolean {
  return NEWER_COMMAND_WORDS.includes(word.toLowerCase());
}
