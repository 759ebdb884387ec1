import { formatLocation, type Problem } from "../../../host/base/errors.ts";
import { editSection } from "../../config/edit.ts";
import { takeCheckpoint } from "./checkpoints.ts";
import { missionFinder } from "./mission_names.ts";
import { surveyMissions } from "./missions.ts";

export interface RemovedMission {
  name: string;
  wasListed: boolean;
  deletedFile?: string;
  warnings: Problem[];
}

/** Takes a mission off the list and deletes its TypeScript file, unless that holds other classes too. */
export function removeMission(root: string, typed: string, { keepFile = false } = {}): RemovedMission {
  return editSection(root, "missions", (edit, files) => {
    const { listed, unlisted, classes } = surveyMissions(root, edit.tree);
    const name = missionFinder([...listed, ...keepFile ? [] : unlisted].map(({ name }) => name))(typed);
    const entries = listed.filter((entry) => entry.name === name);
    for (const { index } of entries.toReversed()) edit.remove(["missions", index]);
    const removed = { name, wasListed: entries.length > 0, warnings: [] };

    const file = classes.find((found) => found.name === name)?.file;
    if (!file || keepFile) return removed;
    const neighbour = classes.find((found) => found.file === file && found.name !== name);
    if (neighbour) {
      const message = `${formatLocation({ file })} is kept, because it also holds ${neighbour.name}`;
      return { ...removed, warnings: [{ message }] };
    }
    files.remove(file);
    takeCheckpoint(root, "before-remove");
    return { ...removed, deletedFile: file };
  });
}
