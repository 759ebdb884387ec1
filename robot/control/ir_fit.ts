/** The raw readings of an IR sensor over white and over black. */
export interface IrLevels {
  white: number;
  black: number;
}

export const LEAST_IR_SAMPLES = 20;
const LEAST_RANGE = 500;
const LEAST_SEPARATION = 700;

/**
 * Splits numbers into a low and a high group. `fit` gives the mean of each, the lower one first.
 *
 * @example
 * ```ts
 * const { centroid1: white, centroid2: black } = new KMeans().fit([210, 190, 2900, 3100]);
 * ```
 */
export class KMeans {
  private readonly rounds: number;

  constructor(maxIterations: number | { maxIterations?: number } = {}) {
    this.rounds = typeof maxIterations === "number" ? maxIterations : maxIterations.maxIterations ?? 10;
  }

  fit(values: readonly number[]): { centroid1: number; centroid2: number } {
    let centres = values.length > 0 ? extremes(values) : [0, 0];
    for (let round = 0; round < this.rounds; round++) {
      const sums = [0, 0];
      const counts = [0, 0];
      for (const value of values) {
        const group = Number(value >= (centres[0] + centres[1]) / 2);
        sums[group] += value;
        counts[group]++;
      }
      centres = centres.map((centre, group) => counts[group] > 0 ? sums[group] / counts[group] : centre);
    }
    return { centroid1: centres[0], centroid2: centres[1] };
  }
}

function extremes(values: readonly number[]): number[] {
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
}

/** White and black as the centres of the two clusters among the samples, or why there are no such two. */
export function fitIrLevels(samples: readonly number[]): IrLevels | { fault: string } {
  if (samples.length < LEAST_IR_SAMPLES) return { fault: "too few readings" };
  const [least, most] = extremes(samples);
  if (most - least < LEAST_RANGE) return { fault: "saw no line" };
  const { centroid1: white, centroid2: black } = new KMeans().fit(samples);
  if (black - white < Math.max(LEAST_SEPARATION, (most - least) / 4)) return { fault: "too little contrast" };
  return { white: Math.round(white), black: Math.round(black) };
}
