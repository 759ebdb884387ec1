import { basename, join } from "node:path";
import { UserError } from "../../host/base/errors.ts";
import { statOrNull } from "../../host/base/files.ts";
import { RECORDING_FILE } from "../record/recording/format.ts";
import { readReport, RunStore } from "../record/run_store.ts";
import type { PastRun } from "./protocol.ts";

const MOST_RUNS_LISTED = 200;

/** The newest first. */
export function listPastRuns(root: string): PastRun[] {
  const listed = new RunStore(root).list().filter(({ isKept }, index) => isKept || index < MOST_RUNS_LISTED);
  return listed.map((run) => {
    const { outcome, matchSeconds, seed = 1, success, failure } = readReport(run.folder) ?? {};
    return {
      name: basename(run.folder),
      startedAt: run.startedAt,
      label: run.name,
      isKept: run.isKept,
      isSimulated: run.kind !== "robot",
      hasRecording: statOrNull(join(run.folder, RECORDING_FILE)) !== null,
      ...outcome && typeof matchSeconds === "number" &&
        { report: { outcome, matchSeconds, seed, success, failure } },
    };
  });
}

/** The folder of a listed run. The page can name no other. */
export function pastRunFolder(root: string, name: string): string {
  const run = new RunStore(root).list().find(({ folder }) => basename(folder) === name);
  if (run) return run.folder;
  throw new UserError(`There is no run ${name} any more`);
}
