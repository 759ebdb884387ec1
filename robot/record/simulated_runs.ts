// Keeps simulated runs in run folders, and deletes the old ones.
import { join } from "node:path";
import { writeFileAtomic } from "../../host/base/atomic_write.ts";
import { RECORDING_FILE } from "./recording/format.ts";
import { joinBytes } from "./recording/chunks.ts";
import type { LogRecord, RunReport } from "../runtime/report.ts";
import { saveRun } from "./run_folder.ts";
import { listRuns, runsFolder } from "./run_logs.ts";

/** A simulated run can be made again from its seed. One on the robot cannot, so those are all kept. */
export const SIMULATED_RUNS_KEPT = 30;
/** A report's pose comes within this many bytes, unless its error is very long. */
const REPORT_HEAD_BYTES = 8192;

/** Gives the report with its `runFolder`. Without chunks, the folder has no recording. */
export function saveSimulatedRun<Report extends RunReport>(
  root: string,
  report: Report,
  log: readonly LogRecord[],
  chunks: readonly Uint8Array[],
): Report {
  const { runFolder } = saveRun(root, report, log);
  if (chunks.length > 0) {
    writeFileAtomic(join(root, runFolder!, RECORDING_FILE), joinBytes(chunks), { durable: false });
  }
  for (const { folder } of listRuns(runsFolder(root)).slice(SIMULATED_RUNS_KEPT)) removeIfSimulated(folder);
  return { ...report, runFolder };
}

function removeIfSimulated(folder: string): void {
  try {
    const head = new Uint8Array(REPORT_HEAD_BYTES);
    {
      using report = Deno.openSync(join(folder, "report.json"));
      report.readSync(head);
    }
    // Only the simulator knows a true pose. The indent tells the run's own from a step's.
    if (new TextDecoder().decode(head).includes('\n  "pose": {')) {
      Deno.removeSync(folder, { recursive: true });
    }
  } catch {
    // It has no report, or another run is deleting it too.
  }
}
