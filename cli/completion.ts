import type { Command, Option } from "commander";

/**
 * What could stand in place of the last of `words`, which are those typed after the program's name.
 * An empty list leaves the shell to offer file names.
 */
export function completions(program: Command, words: string[]): string[] {
  const typed = words.at(-1) ?? "";
  let command = program;
  let awaitingValue: Option | undefined;
  let position = 0;
  for (const word of words.slice(0, -1)) {
    const subcommand = command.commands.find((child) => [child.name(), ...child.aliases()].includes(word));
    if (awaitingValue) awaitingValue = undefined;
    else if (subcommand && position === 0) command = subcommand;
    else if (word.startsWith("-")) {
      awaitingValue = command.options.find(({ required, long, short }) =>
        required && (long === word || short === word)
      );
    } else if (word !== "help" || command.commands.length === 0) position++;
  }
  const candidates = awaitingValue
    ? awaitingValue.argChoices ?? []
    : typed.startsWith("-")
    ? command.createHelp().visibleOptions(command).map((option) => option.long ?? option.short!)
    : operands(command, position);
  return candidates.filter((candidate) => candidate.startsWith(typed));
}

function operands(command: Command, position: number): string[] {
  const subcommands = position === 0 ? command.createHelp().visibleCommands(command) : [];
  const choices = command.registeredArguments[position]?.argChoices ?? [];
  return [...subcommands.map((child) => child.name()), ...choices];
}
