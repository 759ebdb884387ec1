import assert from "node:assert/strict";
import { join } from "node:path";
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
  project.write({ "missions.yml": `- ${mission}\n`, ...files });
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
  const { stdout } = await new Deno.Command(tscPath(), { args: ["-p", ".", "--noImplicitOverride"], cwd: project.path }).output();
  assert.equal(new TextDecoder().decode(stdout), "");
}
