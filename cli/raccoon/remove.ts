import type { Command } from "commander";
import { printWarning } from "../../host/base/errors.ts";
import { withExamples } from "../commands.ts";
import { printUndoHint } from "../undo.ts";
import { confirmDeletion, projectRoot, shownPath } from "./terminal.ts";

export function addRemoveCommand(program: Command): void {
  const remove = program.command("remove").description("Remove a mission or a project");
  withExamples(remove, "raccoon remove mission M01DriveToZone");

  const mission = remove.command("mission")
    .description("Take a mission off the list, and delete its TypeScript file")
    .argument("<name>", 'in any casing, with or without its number and "Mission"')
    .option("--keep-file", "only take it off the list")
    .action(removeMission);
  withExamples(
    mission,
    "raccoon remove mission M01DriveToZone",
    "raccoon remove mission drive-to-zone --keep-file",
  );

  const project = remove.command("project")
    .description("Delete a project's folder, with its history")
    .argument("<name>", "the name of its folder")
    .option("--path <folder>", "the folder that holds it", ".")
    .option("--force", "do not ask")
    .option("-y, --yes", "the same as --force")
    .action(removeProject);
  withExamples(project, "raccoon remove project OldBot --path ~/robots");
}

async function removeMission(typed: string, options: { keepFile?: boolean }): Promise<void> {
  const { removeMission } = await import("../../robot/project/edit/remove_mission.ts");
  const { name, wasListed, deletedFile, warnings } = removeMission(
    await projectRoot(),
    typed,
    options,
  );
  warnings.forEach(printWarning);
  if (wasListed) console.log(`Removed ${name} from the missions list`);
  if (deletedFile) console.log(`Deleted ${shownPath(deletedFile)}`);
  await printUndoHint("raccoon");
}

async function removeProject(
  name: string,
  options: { path: string; force?: boolean; yes?: boolean },
): Promise<void> {
  const { findProjectToRemove, removeProject } = await import("../../robot/project/edit/projects.ts");
  const root = findProjectToRemove(options.path, name);
  const shown = shownPath(root);
  if (!options.force && !options.yes) await confirmDeletion(`${root} and all that it holds`, "--force");
  const copy = removeProject(root);
  console.log(`Deleted ${shown}\nTo get it back, move this folder to its place: ${copy}`);
}
