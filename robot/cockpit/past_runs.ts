import { basename, join } from "node:path";
import { UserError } from "../../host/base/errors.ts";
import { statOrNull } from "../../host/base/files.ts";
import { RECORDING_FILE } from "../record/recording/format.ts";
import { readReport, RunStore } from "../record/run_store.ts";
import type { PastRun } from "./protocol.ts";

const MOST_RUNS_LISTED = 200;

/** The newest first. */
export function listPastRuns(root: string): PastRun[] {
  return new RunStore(root).list().slice(0, MOST_RUNS_LISTED).map((run) => {
    const { outcome, matchSeconds, seed, success } = readReport(run.folder) ?? {};
    return {
      name: basename(run.folder),
      startedAt: run.startedAt,
      hasRecording: statOrNull(join(run.folder, RECORDING_FILE)) !== null,
      ...typeof matchSeconds === "number" &&
        { outcome, matchSeconds, isSimulated: run.kind !== "robot", seed, success },
    };
  });
}

/** The folder of a listed run. The page can name no other. */
export function pastRunFolder(root: string, name: string): string {
  const run = new RunStore(root).list().find(({ folder }) => basename(folder) === name);
  if (run) return run.folder;
  throw new UserError(`There is no run ${name} any more`);
}
