// The simulator's settings, from the cockpit's fields or from a past run.
import { loadProject } from "../config/load.ts";
import type { RobotConfig } from "../config/types.ts";
import type { RecordingHeader } from "../record/recording/format.ts";
import { checkNumber } from "../runtime/arguments.ts";
import type { SimulatorSettings } from "./protocol.ts";

const MOST_NOISE = 20;
const MOST_RUNS = 100_000;

export function checkSettings({ seed, noise, start }: SimulatorSettings): SimulatorSettings {
  return {
    seed: checkNumber("The seed", seed, { min: 0, max: Number.MAX_SAFE_INTEGER, whole: true }),
    noise: checkNumber("The noise", noise, { min: 0, max: MOST_NOISE }),
    start: start && {
      xCm: checkNumber("The start's x", start.xCm),
      yCm: checkNumber("The start's y", start.yCm),
      headingDeg: checkNumber("The start's heading", start.headingDeg),
      ...typeof start.layer === "string" && { layer: start.layer },
    },
  };
}

export function checkSweepSize(runs: number): void {
  checkNumber("The number of runs", runs, { min: 1, max: MOST_RUNS, whole: true });
}

/** What runs a past simulated run again. */
export function settingsOfRun(root: string, { seed, noise = 1, config }: RecordingHeader): SimulatorSettings {
  const startOf = ({ simulation: { startPose, settings: { start_layer: layer } } }: RobotConfig) => ({
    ...startPose,
    ...typeof layer === "string" && { layer },
  });
  let isUsualStart = false;
  try {
    isUsualStart = JSON.stringify(startOf(loadProject(root).config)) === JSON.stringify(startOf(config));
  } catch {
    // The next simulation names the project's mistake.
  }
  return { seed, noise, start: isUsualStart ? null : startOf(config) };
}
