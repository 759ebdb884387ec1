import type { Command } from "commander";
import { createProgram, withExamples } from "../commands.ts";
import { addInstallCommands } from "./install.ts";
import { addLicensesCommand } from "./licenses.ts";

/** The commands of `denkit` itself. */
export function ownProgram(): Command {
  const program = createProgram("denkit", "Two toolchains in one file, with nothing else to install.");
  // runDenkit starts the toolchains. They stand here for the list, for completion and for `help raccoon`.
  program.command("raccoon").description("Program, simulate and run Botball robots");
  program.command("vis").description("Build and release multi-screen desktop apps");
  addInstallCommands(program);
  addLicensesCommand(program);
  return withExamples(
    program,
    "denkit install",
    "denkit raccoon create project MyRobot",
    "denkit vis new --name MyApp",
  );
}

export async function runOwnCommand(args: string[]): Promise<void> {
  if (args[0] === "help" && (args[1] === "raccoon" || args[1] === "vis")) {
    return await (await import("../denkit.ts")).runDenkit("denkit", [...args.slice(1), "--help"]);
  }
  await ownProgram().parseAsync(args, { from: "user" });
}
