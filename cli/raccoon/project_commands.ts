import type { Command } from "commander";
import { addUndoCommand } from "../undo.ts";
import { addCheckpointCommand } from "./checkpoint.ts";
import { addCreateCommand } from "./create.ts";
import { addDoctorCommand } from "./doctor.ts";
import { addImportCommand } from "./import.ts";
import { addListCommand } from "./list.ts";
import { addLogsCommand } from "./logs.ts";
import { addRemoveCommand } from "./remove.ts";
import { addReorderCommand } from "./reorder.ts";
import { projectRoot } from "./terminal.ts";
import { addWizardCommand } from "./wizard.ts";

/** Adds the commands that create, edit and inspect a project. */
export function addProjectCommands(program: Command): void {
  addCreateCommand(program);
  addImportCommand(program);
  addWizardCommand(program);
  addListCommand(program);
  addRemoveCommand(program);
  addReorderCommand(program);
  addUndoCommand(program, async () => {
    return (await import("../../robot/config/project_paths.ts")).projectArea(await projectRoot());
  });
  addLogsCommand(program);
  addCheckpointCommand(program);
  addDoctorCommand(program);
}
