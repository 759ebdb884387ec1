import { isCommandWord, isNewerCommandWord } from "../../host/project/command_words.ts";

/** Runs `vis`. A launch passes through here twice, so it does not wait for the commands to load. */
export async function runVis(args: string[]): Promise<void> {
  // `vis --inspect Shop` is `vis Shop --inspect`.
  if (/^--inspect(=|$)/.test(args[0]) && args.length > 1) args = [args[1], args[0], ...args.slice(2)];
  const [first = "help", ...rest] = args;
  const isCommand = isCommandWord(first) || (isNewerCommandWord(first) && !await isProjectTitle(first));
  if (first.startsWith("-") || isCommand) return await (await import("./mod.ts")).runCommand(args);
  await (await import("./launch_project.ts")).launchProject(first, rest);
}

async function isProjectTitle(word: string): Promise<boolean> {
  const { findProjectRoot, readRegistry } = await import("../../host/project/registry.ts");
  const root = findProjectRoot();
  try {
    return root !== undefined && readRegistry(root).title === word;
  } catch {
    // `undo` must work on a project.json that cannot be read.
    return false;
  }
}
