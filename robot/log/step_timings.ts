import { join } from "node:path";
import { statOrNull } from "../../host/base/atomic_write.ts";
import { TIMED_RUNS_KEPT } from "../runtime/step_timing.ts";
import type { RunReport } from "./report.ts";
import { RUNS_FOLDER } from "./run_folder.ts";

/** How long each step took in the last runs on the robot, oldest first. */
export function readStepTimings(root: string): Record<string, number[]> {
  const folder = join(root, RUNS_FOLDER);
  const names = statOrNull(folder)
    ? Array.from(Deno.readDirSync(folder), ({ name }) => name).sort().reverse()
    : [];
  const timings: Record<string, number[]> = {};
  let runs = 0;
  for (const name of names) {
    const durations = Object.entries(timingsOf(join(folder, name, "report.json")));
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
