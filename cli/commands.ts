import { Command, InvalidArgumentError } from "commander";

/** A root command whose usage errors exit with status 2. */
export function createProgram(name: string, description: string): Command {
  return new Command(name)
    .description(description)
    .showSuggestionAfterError()
    .exitOverride((error) => Deno.exit(error.exitCode === 0 ? 0 : 2));
}

/** Ends a command's help with examples, one command line each. */
export function withExamples(command: Command, ...examples: string[]): Command {
  const title = examples.length > 1 ? "Examples" : "Example";
  return command.addHelpText("after", `\n${title}:\n${examples.map((line) => `  ${line}`).join("\n")}`);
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
