// Checks what was typed into the cockpit's fields.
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
    },
  };
}

export function checkSweepSize(runs: number): void {
  checkNumber("The number of runs", runs, { min: 1, max: MOST_RUNS, whole: true });
}
