import { TIMED_RUNS_KEPT } from "../runtime/step_timing.ts";
import { readReport, RunStore } from "./run_store.ts";

/** How long each step took in the last runs on the robot, oldest first. */
export function readStepTimings(root: string): Record<string, number[]> {
  const timings: Record<string, number[]> = {};
  let runs = 0;
  for (const { folder, kind } of new RunStore(root).list()) {
    const durations = Object.entries(kind === "robot" && readReport(folder)?.timings || {});
    for (const [key, seconds] of durations) (timings[key] ??= []).unshift(seconds);
    if (durations.length > 0 && ++runs === TIMED_RUNS_KEPT) break;
  }
  return timings;
}
