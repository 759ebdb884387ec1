import type { Command } from "commander";
import { createProgram, withExamples } from "../commands.ts";
import { addCodegenCommand } from "./codegen.ts";
import { addHardwareCommands } from "./hardware_commands.ts";
import { addLinkCommands } from "./link_commands.ts";
import { addScreenCommands } from "./screen_commands.ts";
import { addCockpitCommands } from "./cockpit_commands.ts";
import { addOwnProcesses } from "./own_processes.ts";
import { addProjectCommands } from "./project_commands.ts";
import { addRunCommand, spellOutSkipFlags } from "./run.ts";
import { addTestCommand } from "./test.ts";
import { addValidateCommand } from "./validate.ts";

export function raccoonProgram(): Command {
  const program = createProgram("raccoon", "Program, simulate and run KIPR Wombat robots for Botball");
  program.commandsGroup("Running:");
  addRunCommand(program);
  addValidateCommand(program);
  addTestCommand(program);
  addCockpitCommands(program);
  program.commandsGroup("The project:");
  addProjectCommands(program);
  addCodegenCommand(program);
  program.commandsGroup("The robot:");
  addLinkCommands(program);
  addHardwareCommands(program);
  addScreenCommands(program);
  addOwnProcesses(program);
  return withExamples(program, "raccoon create project MyRobot --template demo", "raccoon run --sim");
}

export async function runRaccoon(args: string[]): Promise<void> {
  await raccoonProgram().parseAsync(spellOutSkipFlags(args), { from: "user" });
}
