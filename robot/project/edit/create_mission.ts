import { join } from "node:path";
import { type Problem, UserError } from "../../../host/base/errors.ts";
import { statOrNull } from "../../../host/base/files.ts";
import { looseName } from "../../../host/base/names.ts";
import type { FileChanges } from "../../../host/base/transaction.ts";
import { editSection } from "../../config/edit.ts";
import type { MissionEntry } from "../../config/types.ts";
import { missionsFolder } from "./mission_files.ts";
import { missionClassName, missionFileName, missionNumber, withNextNumber } from "./mission_names.ts";
import { SETUP_NUMBER, SHUTDOWN_NUMBER } from "./mission_names.ts";
import { type MissionSurvey, surveyMissions } from "./missions.ts";

type Role = MissionEntry["role"];

export interface NewMissionOptions {
  role?: Role;
  /** Put the next free number in front of a name that has none. */
  numbered?: boolean;
}

export interface NewMission {
  name: string;
  file: string;
  /** The YAML file that gained a line, unless the mission was listed already. */
  listFile?: string;
  warnings: Problem[];
}

/** Writes an empty mission and lists it. A listed mission that has no file just gets its file. */
export function createMission(root: string, typed: string, options: NewMissionOptions = {}): NewMission {
  const wanted = missionClassName(typed);
  return editSection(root, "missions", (edit, files) => {
    const survey = surveyMissions(root, edit.tree);
    const isToNumber = options.numbered && missionNumber(wanted) === undefined;
    const name = isToNumber ? withNextNumber(wanted, survey.takenNames) : wanted;
    refuseTwin(wanted, survey, isToNumber);
    const listed = survey.listed.find((entry) => looseName(entry.name) === looseName(name));
    if (listed) return writeMission(root, files, listed);

    const role = chooseRole(name, options.role, survey);
    const mission = writeMission(root, files, { name, role });
    edit.append(["missions"], role === "main" ? name : { [name]: role });
    return { ...mission, listFile: edit.changes[0].source.path, warnings: numberClash(name, survey) };
  });
}

/** Writes an empty mission for each listed one that has no TypeScript file. */
export function createMissingMissions(root: string): NewMission[] {
  return editSection(root, "missions", (edit, files) => {
    const missing = surveyMissions(root, edit.tree).listed.filter(({ file }) => !file);
    const byName = new Map(missing.map((mission) => [mission.name, mission]));
    return [...byName.values()].map((mission) => writeMission(root, files, mission));
  });
}

function refuseTwin(name: string, { classes }: MissionSurvey, ignoreNumbers?: boolean): void {
  const keyOf = (other: string) => looseName(ignoreNumbers ? other.replace(/^M\d+/, "") : other);
  const twin = classes.find((other) => keyOf(other.name) === keyOf(name));
  if (twin) throw new UserError(`${twin.name} already exists`, { at: twin, fix: "Choose another name." });
}

function chooseRole(name: string, asked: Role | undefined, { listed, takenNames }: MissionSurvey): Role {
  const number = missionNumber(name);
  const reservedFor = number === SETUP_NUMBER ? "setup" : number === SHUTDOWN_NUMBER ? "shutdown" : undefined;
  const role = asked ?? reservedFor ?? "main";
  const holder = role === "main" ? undefined : listed.find((entry) => entry.role === role);
  if (!holder) return role;
  throw new UserError(`The project has a ${role} mission already: ${holder.name}`, {
    at: holder.at,
    why: asked ? undefined : `The number ${number} is kept for the ${role} mission.`,
    fix: asked ? "Add your steps to that one." : `Use a free number: ${withNextNumber(name, takenNames)}.`,
  });
}

function numberClash(name: string, { takenNames }: MissionSurvey): Problem[] {
  const number = missionNumber(name);
  const other = takenNames.find((taken) => taken !== name && missionNumber(taken) === number);
  if (number === undefined || !other) return [];
  return [{
    message: `${other} has the same number`,
    why: "That does no harm: missions run in the order of the list.",
  }];
}

function writeMission(
  root: string,
  files: FileChanges,
  { name, role }: { name: string; role: Role },
): NewMission {
  const file = join(missionsFolder(root), missionFileName(name));
  if (statOrNull(file)) {
    throw new UserError(`This file exists, but does not export ${name}`, {
      at: { file },
      fix: `Write \`export class ${name}\` in it, or choose another name.`,
    });
  }
  files.write(file, missionSource(name, role));
  return { name, file, warnings: [] };
}

function missionSource(name: string, role: Role): string {
  const base = role === "setup" ? "SetupMission" : "Mission";
  // A team's own class may be called SetupMission, like the library's.
  const alias = name === base ? `Base${base}` : base;
  return `import { ${alias === base ? base : `${base} as ${alias}`}, seq } from "raccoon";
import { Defs } from "../hardware/defs.ts";

export class ${name} extends ${alias} {
  sequence() {
    return seq([
      // Steps go here, such as driveForward(30). Your hardware is in Defs.
    ]);
  }
}
`;
}
