import { join } from "node:path";
import { TIMED_RUNS_KEPT } from "../runtime/step_timing.ts";
import { listRuns } from "./run_logs.ts";
import type { RunReport } from "../runtime/report.ts";
import { RUNS_FOLDER } from "./run_folder.ts";

/** How long each step took in the last runs on the robot, oldest first. */
export function readStepTimings(root: string): Record<string, number[]> {
  const timings: Record<string, number[]> = {};
  let runs = 0;
  for (const { folder } of listRuns(join(root, RUNS_FOLDER))) {
    const durations = Object.entries(timingsOf(join(folder, "report.json")));
    for (const [key, seconds] of durations) (timings[key] ??= []).unshift(seconds);
    if (durations.length > 0 && ++runs === TIMED_RUNS_KEPT) break;
  }
  return timings;
}

function timingsOf(path: string): Record<string, number> {
  try {
    return (JSON.parse(Deno.readTextFileSync(path)) as RunReport).timings ?? {};
  } catch {
    // A run that lost power has no report, and that must not hold up the next.
    return {};
  }
}
