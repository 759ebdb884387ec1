import type { Command } from "commander";
import type { Registry } from "../../host/project/registry.ts";
import { examplesText } from "../commands.ts";

/** The folder of the project around the working directory. */
export async function projectRoot(): Promise<string> {
  return (await import("../../host/project/registry.ts")).requireProjectRoot();
}

export async function projectRegistry(): Promise<Registry> {
  return (await import("../../host/project/registry.ts")).readRegistry(await projectRoot());
}

/** Parses an option such as `--screens A,B`, which may be given more than once. */
export function nameList(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...text.split(",").map((name) => name.trim()).filter(Boolean)];
}

/** Ends a command's help with examples, in which `<screen>` is the name that was typed before `--help`. */
export function withScreenExamples(command: Command, ...examples: string[]): Command {
  return command.addHelpText("after", () => {
    const screen = command.args.find((word) => !word.startsWith("-")) ?? "Orders";
    return examplesText(examples.map((line) => line.split("<screen>").join(screen)));
  });
}
