import { basename, dirname, extname, join, resolve } from "node:path";
import { type Problem, UserError } from "../../../host/base/errors.ts";
import { looseName, snakeCase } from "../../../host/base/names.ts";
import { encodeText, readTextFile } from "../../../host/base/text_file.ts";
import type { FileChanges } from "../../../host/base/transaction.ts";
import { editSection } from "../../config/edit.ts";
import { isScript, listFiles } from "./mission_files.ts";
import { missionFinder, missionNumber, withNumber } from "./mission_names.ts";
import { type MissionStatus, type MissionSurvey, surveyMissions } from "./missions.ts";

export interface Reordering {
  /** The main missions in their new order. */
  missions: { oldName: string; name: string }[];
  warnings: Problem[];
}

/**
 * Puts the main missions in the given order, each named by its place in `list missions` or by the start of its
 * name. Renumbering also renames their classes and files, and mends the imports of both.
 */
export function reorderMissions(root: string, wanted: string[], { renumber = true } = {}): Reordering {
  return editSection(root, "missions", (edit, files) => {
    const survey = surveyMissions(root, edit.tree);
    const ordered = resolveOrder(wanted, survey.listed);
    // The Python tools find a mission by its file's name, and those files are not ours to rename.
    const python = renumber ? ordered.find(({ pythonFile }) => pythonFile) : undefined;
    const newNames = renumber && !python ? chooseNumbers(ordered, survey) : new Map<string, string>();

    const renamed = survey.listed.filter(({ name }) => newNames.has(name));
    edit.renameItems(["missions"], new Map(renamed.map(({ index, name }) => [index, newNames.get(name)!])));
    const places = ordered.map(({ index }) => index).sort((a, b) => a - b);
    const order = (edit.get(["missions"]) as unknown[]).map((_, index) => index);
    ordered.forEach(({ index }, rank) => order[places[rank]] = index);
    edit.reorder(["missions"], order);
    renameInCode(root, files, survey, newNames);
    return {
      missions: ordered.map(({ name }) => ({ oldName: name, name: newNames.get(name) ?? name })),
      warnings: python
        ? [{ message: `The numbers stay, because ${python.name} also has a Python file` }]
        : [],
    };
  });
}

function resolveOrder(wanted: string[], listed: MissionStatus[]): MissionStatus[] {
  const chosen = new Set<MissionStatus>();
  const byName = Map.groupBy(listed, ({ name }) => name);
  const findName = missionFinder([...byName.keys()], { byPrefix: true });
  for (const typed of wanted) {
    const matches = /^\d+$/.test(typed)
      ? listed.slice(Number(typed) - 1, Number(typed))
      : byName.get(findName(typed))!;
    const mission = matches.find((match) => !chosen.has(match));
    if (!mission) {
      const message = matches[0]
        ? `${matches[0].name} is named twice`
        : `There is no mission number ${typed}`;
      throw new UserError(message, { fix: "Name each mission of `raccoon list missions` once." });
    }
    chosen.add(mission);
  }
  const missing = listed.filter((mission) => mission.role === "main" && !chosen.has(mission));
  if (missing.length > 0) {
    throw new UserError(`The new order leaves out ${missing.map(({ name }) => name).join(", ")}`, {
      fix: "Name every main mission. The setup and shutdown missions keep their places.",
    });
  }
  return [...chosen].filter(({ role }) => role === "main");
}

/** 010, 020 and so on, past the numbers of missions that are commented out or only on disk. */
function chooseNumbers(ordered: MissionStatus[], { takenNames }: MissionSurvey): Map<string, string> {
  const names = new Set(ordered.map(({ name }) => name));
  const taken = new Set(takenNames.filter((name) => !names.has(name)).map(missionNumber));
  let number = 0;
  const pairs = [...names].map((name): [string, string] => {
    do number += 10; while (taken.has(number));
    return [name, withNumber(name, number)];
  });
  return new Map(pairs.filter(([oldName, name]) => oldName !== name));
}

function renameInCode(
  root: string,
  files: FileChanges,
  { classes }: MissionSurvey,
  newNames: Map<string, string>,
): void {
  if (newNames.size === 0) return;
  const newPaths = new Map<string, string>();
  for (const { name, file } of classes) {
    const isNamedAfterClass = looseName(basename(file, extname(file))) === looseName(name);
    if (!newNames.has(name) || !isNamedAfterClass) continue;
    newPaths.set(file, join(dirname(file), snakeCase(newNames.get(name)!) + extname(file)));
  }
  const newPathByStem = new Map(
    Array.from(newPaths, ([old, path]) => [old.slice(0, -extname(old).length), path]),
  );
  const entryFile = join(root, "src", "main.ts");
  for (const path of listFiles(join(root, "src")).filter((path) => isScript(path) && path !== entryFile)) {
    const file = readTextFile(path);
    const text = file.text
      .replace(
        /(?<=["'])(\.\.?\/(?:[^"'\r\n]*\/)?)([^"'/\r\n]+)(?=["'])/g,
        (whole, folder: string, name: string) => {
          const target = resolve(dirname(path), folder, name.replace(/\.[jt]sx?$/, ""));
          const moved = newPathByStem.get(target);
          return moved ? folder + basename(moved, extname(moved)) + extname(name) : whole;
        },
      )
      .replace(/[\p{ID_Continue}$]+/gu, (word) => newNames.get(word) ?? word);
    if (text !== file.text) files.write(path, encodeText({ ...file, text }));
  }
  // Two missions may swap names, so every file steps aside first.
  for (const oldPath of newPaths.keys()) files.rename(oldPath, `${oldPath}.renaming`);
  for (const [oldPath, newPath] of newPaths) files.rename(`${oldPath}.renaming`, newPath);
}
