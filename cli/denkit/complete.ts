// `__complete`, which the shells' completion scripts call at each Tab.
import type { Command } from "commander";
import { completions } from "../completion.ts";

const PROGRAMS: Record<string, () => Promise<Command>> = {
  raccoon: async () => (await import("../raccoon/mod.ts")).raccoonProgram(),
  vis: async () => (await import("../vis/mod.ts")).visProgram(),
  denkit: async () => (await import("./mod.ts")).ownProgram(),
};

/** The word being typed comes last, after a `:`, because Windows PowerShell drops an empty argument. */
export async function printCompletions(toolchain: string, args: string[]): Promise<void> {
  const words = [...args.slice(0, -1), args.at(-1)?.replace(/^:/, "") ?? ""];
  if (toolchain === "denkit" && words.length > 1 && /^(raccoon|vis)$/i.test(words[0])) {
    toolchain = words.shift()!.toLowerCase();
  }
  for (const candidate of completions(await PROGRAMS[toolchain](), words)) console.log(candidate);
}
