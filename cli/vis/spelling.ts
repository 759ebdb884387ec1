import type { Command } from "commander";

/** The subcommand that a word names, in any letter case or by its abbreviation. */
function subcommandFor(command: Command, word: string): Command | undefined {
  return command.commands.find((child) => [child.name(), ...child.aliases()].includes(word.toLowerCase()));
}

/** Arguments with the commands and options as they are declared. Names and values keep their case. */
export function canonicalSpelling(program: Command, args: string[]): string[] {
  let command = program;
  let expectsValue = false;
  let isLiteral = false;
  return args.map((word) => {
    if (expectsValue || isLiteral) {
      expectsValue = false;
      return word;
    }
    isLiteral = word === "--";
    if (!word.startsWith("-")) {
      const subcommand = subcommandFor(command, word);
      if (subcommand) return (command = subcommand).name();
      // What follows a script's name is the script's own.
      isLiteral = command.name() === "run";
      return command.commands.length > 0 && /^help$/i.test(word) ? "help" : word;
    }
    const [flag, ...value] = word.split("=");
    const lower = flag.toLowerCase();
    if (/^--?help$|^-h$/.test(lower)) return "--help";
    // VIStk writes long options with one dash, as in -version.
    const option = command.options.find(({ long, short }) => [long, long?.slice(1), short].includes(lower));
    if (!option) return word;
    expectsValue = option.required && value.length === 0;
    return [option.long ?? option.short, ...value].join("=");
  });
}
