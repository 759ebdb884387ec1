// What the missions list and the files under src/missions/ say together. None of it needs a valid project.
import { basename, join } from "node:path";
import { UserErrors } from "../../../host/base/errors.ts";
import { looseName, pascalCase } from "../../../host/base/names.ts";
import { Field } from "../../config/field.ts";
import { PROJECT_FILE } from "../../config/project_root.ts";
import { type ListedMission, readMissionList } from "../../config/schema/missions.ts";
import { type ConfigTree, loadTree } from "../../config/yaml_tree.ts";
import { listFiles, listMissionClasses, type MissionClass, missionsFolder } from "./mission_files.ts";

export interface MissionStatus extends ListedMission {
  file?: string;
  /** The same mission in a project that is also a Python one. */
  pythonFile?: string;
}

export interface MissionSurvey {
  listed: MissionStatus[];
  /** Classes named like a mission that the list leaves out. */
  unlisted: MissionClass[];
  classes: MissionClass[];
  /** The name of every mission anywhere: listed, commented out, or on disk in either language. */
  takenNames: string[];
}

export function surveyMissions(
  root: string,
  tree: ConfigTree = loadTree(join(root, PROJECT_FILE), { section: "missions" }),
): MissionSurvey {
  const section = new Field(tree.root, { problems: [], warnings: [] }).get("missions");
  if (section.isExcused) throw new UserErrors(tree.problems);
  const entries = readMissionList(section);
  if (section.findings.problems.length > 0) throw new UserErrors(section.findings.problems);
  const classes = listMissionClasses(root);
  const pythonFiles = listFiles(missionsFolder(root)).filter((path) => path.endsWith(".py"));
  const classesByName = Map.groupBy(classes, ({ name }) => name);
  const pythonFilesByName = Map.groupBy(pythonFiles, (path) => looseName(basename(path, ".py")));
  const listed = entries.map((entry) => ({
    ...entry,
    file: classesByName.get(entry.name)?.[0].file,
    pythonFile: pythonFilesByName.get(looseName(entry.name))?.[0],
  }));
  const listedNames = new Set(entries.map(({ name }) => name));
  const commentedOut = section.node?.source.file.text.matchAll(/^[ \t]*#[# \t]*-[ \t]*(\w+)/gm) ?? [];
  return {
    listed,
    unlisted: classes.filter(({ name }) => name.endsWith("Mission") && !listedNames.has(name)),
    classes,
    takenNames: [
      ...[...entries, ...classes].map(({ name }) => name),
      ...[...commentedOut].map(([, name]) => name),
      ...pythonFiles.map((path) => pascalCase(basename(path, ".py"))),
    ],
  };
}
