import { relative } from "node:path";
import { nearestName } from "../../../host/base/suggest.ts";
import { readTextFile } from "../../../host/base/text_file.ts";
import type { Project } from "../../config/types.ts";
import { isScript, listFiles, type MissionClass, missionsFolder } from "../edit/mission_files.ts";

/** Most missions' names begin and end alike, so only the part between says whether two are meant as one. */
const stemOf = (name: string): string => name.replace(/^M\d+|Mission$/g, "");

/** What to do about a listed mission that no file exports. */
export function adviceOnMissingMission(
  name: string,
  { root, config }: Project,
  classes: MissionClass[],
): string {
  const holder = listFiles(missionsFolder(root)).find((file) =>
    (isScript(file) || file.endsWith(".py")) &&
    readTextFile(file).text.matchAll(/^\s*class\s+(\w+)/gm).some(([, declared]) => declared === name)
  );
  if (holder?.endsWith(".py")) {
    return `It is still in Python, in ${relative(root, holder)}. Run \`raccoon import\`.`;
  }
  if (holder) return `Write "export" before "class ${name}" in ${relative(root, holder)}.`;
  const unlisted = classes.map((each) => each.name).filter((each) =>
    !config.missions.some((entry) => entry.name === each)
  );
  const stem = nearestName(stemOf(name), unlisted.map(stemOf), {
    mostEdits: Math.floor(stemOf(name).length / 4),
  });
  const meant = unlisted.find((each) => stemOf(each) === stem);
  return meant
    ? `Did you mean ${meant}?`
    : `Write it with \`raccoon create mission ${name}\`, or take it off this list.`;
}
