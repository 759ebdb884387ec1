import { writeCalibrationEntries } from "./calibration_file.ts";
import { editProject } from "./edit.ts";
import type { Save } from "./saves.ts";

/** Stores what a run has measured, atomically. It waits for the disk, so it must stay out of the tick loop. */
export function applySave(root: string, save: Save): void {
  if (save.kind === "calibration") return writeCalibrationEntries(root, save.entries);
  editProject(root, (edit) => save.changes.forEach(({ path, value }) => edit.set(path, value)));
}
