import type { IrLevels } from "../../runtime/calibration.ts";

export const LEAST_IR_SAMPLES = 20;
const LEAST_RANGE = 500;
const LEAST_SEPARATION = 700;
const ROUNDS = 10;

/** White and black as the centres of the two clusters among the samples, or why there are no such two. */
export function fitIrLevels(samples: readonly number[]): IrLevels | { fault: string } {
  if (samples.length < LEAST_IR_SAMPLES) return { fault: "too few readings" };
  let white = samples.reduce((a, b) => Math.min(a, b));
  let black = samples.reduce((a, b) => Math.max(a, b));
  const range = black - white;
  if (range < LEAST_RANGE) return { fault: "saw no line" };
  for (let round = 0; round < ROUNDS; round++) {
    const sums = [0, 0];
    const counts = [0, 0];
    for (const sample of samples) {
      const cluster = Number(sample >= (white + black) / 2);
      sums[cluster] += sample;
      counts[cluster]++;
    }
    [white, black] = [sums[0] / counts[0], sums[1] / counts[1]];
  }
  if (black - white < Math.max(LEAST_SEPARATION, range / 4)) return { fault: "too little contrast" };
  return { white: Math.round(white), black: Math.round(black) };
}
