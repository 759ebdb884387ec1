import { Argument, Command, Help, InvalidArgumentError, Option } from "commander";
import type { Shell } from "../host/install/completion_scripts.ts";

/** A root command whose usage errors exit with status 2. */
export function rootCommand(name: string, description: string): Command {
  return new Command(name).description(description)
    .showSuggestionAfterError()
    .exitOverride((error) => Deno.exit(error.exitCode === 0 ? 0 : 2));
}

/** One with `--version` and `completion`. */
export function createProgram(name: string, description: string): Command {
  const program = rootCommand(name, description).configureHelp({
    visibleCommands,
    visibleOptions,
    groupItems,
  });
  const completion = program.command("completion")
    .description("Print the script that makes a shell complete commands with Tab")
    .addArgument(new Argument("<shell>", "your shell").choices(["bash", "zsh", "fish", "powershell"]))
    .action(async (shell: Shell) => {
      console.log((await import("../host/install/completion_scripts.ts")).completionScript(shell));
    });
  withExamples(completion, `eval "$(${name} completion bash)"`, `${name} completion fish | source`);
  return program;
}

// `completion` is added first, but belongs at the end of the list.
function visibleCommands(this: Help, command: Command): Command[] {
  const rank = (listed: Command) => ["completion", "help"].indexOf(listed.name());
  return Help.prototype.visibleCommands.call(this, command).sort((a, b) => rank(a) - rank(b));
}

// Groups follow that order too, and not the order of adding.
const groupItems: Help["groupItems"] = (_unsorted, visible, headingOf) => Map.groupBy(visible, headingOf);

// runDenkit answers `--version`, so here it is only listed.
function visibleOptions(this: Help, command: Command): Option[] {
  const options = Help.prototype.visibleOptions.call(this, command);
  if (command.parent || options.some((option) => option.long === "--version")) return options;
  return [new Option("--version", "print Denkit's version"), ...options];
}

/** Ends a command's help with examples, one command line each. */
export function withExamples(command: Command, ...examples: string[]): Command {
  return command.addHelpText("after", examplesText(examples));
}

export function examplesText(examples: string[]): string {
  return `\n${examples.length > 1 ? "Examples" : "Example"}:\n${
    examples.map((line) => `  ${line}`).join("\n")
  }`;
}

export interface NumberRule {
  min?: number;
  max?: number;
  whole?: boolean;
}

/** A parser for an option's numeric value. */
export function numberOption({ min = -Infinity, max = Infinity, whole }: NumberRule = {}) {
  return (text: string): number => {
    const value = text.trim() === "" ? NaN : Number(text);
    const fits = Number.isFinite(value) && value >= min && value <= max;
    if (fits && (!whole || Number.isInteger(value))) return value;
    const range = (min > -Infinity ? ` from ${min}` : "") + (max < Infinity ? ` up to ${max}` : "");
    throw new InvalidArgumentError(`Give a ${whole ? "whole " : ""}number${range}.`);
  };
}
