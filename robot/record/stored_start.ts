import { UserError } from "../../host/base/errors.ts";
import { suggestName } from "../../host/base/suggest.ts";
import type { Project } from "../config/types.ts";
import type { MissionStart } from "./recording/format.ts";
import { loadRecording } from "./run_files.ts";
import { readReport, RunStore, type StoredRun } from "./run_store.ts";

/** How things stood when the newest run that got so far began a mission. */
export function findMissionStart(project: Project, wanted: string): { start: MissionStart; run: StoredRun } {
  const mission = mainMissionNamed(project, wanted);
  for (const run of new RunStore(project.root).list()) {
    const hasBegun = readReport(run.folder)?.missions?.some(({ name, startS }) =>
      name === mission && startS !== null
    );
    const start = hasBegun ? recordedStart(run.folder, mission) : undefined;
    if (start) return { start, run };
  }
  throw new UserError(`No recorded run has begun ${mission}`, {
    why: "--from needs to know where the robot was then, and what it held.",
    fix: "Run the match up to that mission first, with `raccoon run --sim`.",
  });
}

/** The start of a name is enough, such as M02. */
function mainMissionNamed({ config }: Project, wanted: string): string {
  const names = config.missions.filter(({ role }) => role === "main").map(({ name }) => name);
  if (names.includes(wanted)) return wanted;
  const fitting = [...new Set(names)].filter((name) => name.toLowerCase().startsWith(wanted.toLowerCase()));
  if (fitting.length === 1) return fitting[0];
  throw fitting.length === 0
    ? new UserError(`There is no main mission ${wanted} to begin with`, { fix: suggestName(wanted, names) })
    : new UserError(`Several missions begin with "${wanted}"`, { fix: `Name one of ${fitting.join(", ")}.` });
}

function recordedStart(folder: string, mission: string): MissionStart | undefined {
  try {
    const starts = loadRecording(folder).notes.flatMap((note) => note.kind === "mission" ? [note.start] : []);
    return starts.find((start) => start.mission === mission);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
  }
}
