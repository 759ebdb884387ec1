import { isCommandWord } from "../../host/project/command_words.ts";

/** Runs `vis`. A launch passes through here twice, so it does not wait for the commands to load. */
export async function runVis(args: string[]): Promise<void> {
  const [first = "help", ...rest] = args;
  if (first.startsWith("-") || isCommandWord(first)) return await (await import("./mod.ts")).runCommand(args);
  await (await import("./launch_project.ts")).launchProject(first, rest);
}
