import assert from "node:assert/strict";
import { join } from "node:path";
import { captureProgram } from "../../host/base/programs.ts";
import { openProject } from "../../robot/project/open.ts";
import { importProject } from "../../robot/project/import/mod.ts";
import { installEditorTypes } from "../../robot/project/editor_types.ts";
import { generateCode } from "../../robot/project/codegen.ts";
import { tscPath } from "../../tools/declarations.ts";
import { REPO, tempCopy } from "./files.ts";

/** A robot for the 2026 table, written for the Python library. */
export const PYTHON_BOT = join(REPO, "tests/robot/project/import/python_bot");

/** That robot's hardware, with one mission and these files in place of its code. */
export function pythonProject(files, mission = "OnlyMission") {
  const project = tempCopy(PYTHON_BOT);
  Deno.removeSync(project.file("src"), { recursive: true });
  for (const [name, text] of Object.entries({ "missions.yml": `- ${mission}\n`, ...files })) {
    project.write(name, text);
  }
  return project;
}

/** A mission file whose `sequence` returns these steps. */
export function missionOf(steps, before = "") {
  return `from raccoon import *\nfrom src.hardware.defs import Defs\n${before}\n\nclass OnlyMission(Mission):\n    def sequence(self):\n        return seq([${steps}])\n`;
}

export async function importInto(project, options = {}) {
  return await importProject(await openProject(project.path), options);
}

export async function assertTypeChecks(project) {
  generateCode(await openProject(project.path));
  await installEditorTypes(project.path);
  const { stdout } = await captureProgram([tscPath(), "-p", ".", "--noImplicitOverride"], {
    cwd: project.path,
  });
  assert.equal(stdout, "");
}

/** The messages in a run's log, without the details. */
export function loggedLines(project, { runFolder }) {
  const entries = project.read(join(runFolder, "log.jsonl")).trim().split("\n").map((line) =>
    JSON.parse(line)
  );
  return entries.filter(({ level }) => level && level !== "debug").map(({ msg }) => msg);
}
