/** A set of wheels that turn the robot the other way than they should: bit n stands for wheel n. */
export type WrongWheels = number;

/** A tick sees two or three of the board's samples, so raw speeds jump by a third. */
const FILTER_WEIGHT = 0.25;

/**
 * Compares the gyro's turn rate with the one that the wheels predict, for every guess at which wheels act the wrong
 * way. Each wheel adds its share to the prediction, and a wrong wheel takes its share off.
 */
export class TurnFit {
  /** Each wheel's share of the turn rate, then the gyro's rate, then 1, which makes the sums hold the means. */
  private readonly rates: Float64Array;
  /** The integral of the product of each two of those. */
  private readonly sums: Float64Array;
  /** The wheels' shares and the gyro's rate, of which one side is held back to match the other. */
  private readonly aligned: Float64Array;
  private isNew = true;

  /** `wheelsLagS` is how much later than the gyro the counters show a turn. It may be negative. */
  constructor(readonly wheelCount: number, private readonly wheelsLagS: number) {
    this.aligned = new Float64Array(wheelCount + 1);
    this.rates = new Float64Array(wheelCount + 2).fill(1, -1);
    this.sums = new Float64Array(this.rates.length ** 2);
  }

  /** What lies `memoryS` back counts for about a third. */
  add(wheelSharesRadPerS: Float64Array, gyroRadPerS: number, dtS: number, memoryS: number): void {
    const { aligned, rates, sums, wheelCount, wheelsLagS } = this;
    for (let each = 0; each <= wheelCount; each++) {
      const isGyro = each === wheelCount;
      const weight = this.isNew ? 1 : dtS / (dtS + Math.max(0, isGyro ? wheelsLagS : -wheelsLagS));
      aligned[each] += weight * ((isGyro ? gyroRadPerS : wheelSharesRadPerS[each]) - aligned[each]);
      rates[each] += FILTER_WEIGHT * (aligned[each] - rates[each]);
    }
    this.isNew = false;
    const kept = Math.max(0, 1 - dtS / memoryS);
    for (let row = 0, at = 0; row < rates.length; row++) {
      for (let column = 0; column < rates.length; column++, at++) {
        sums[at] = sums[at] * kept + rates[row] * rates[column] * dtS;
      }
    }
  }

  clear(): void {
    this.sums.fill(0);
  }

  /** Leaves only what has varied, so that a steady push does not count. */
  removeMeans(): void {
    const { sums, rates: { length } } = this;
    const totals = sums.slice(-length);
    const timeS = totals[length - 1];
    sums.forEach((sum, at) => sums[at] = sum - totals[at % length] * totals[Math.floor(at / length)] / timeS);
  }

  /** The integral of the gyro's rate squared. */
  get gyroSquares(): number {
    return this.sums[this.wheelCount * (this.rates.length + 1)];
  }

  /** The integral of the squared difference between the gyro and this guess's prediction times `gain`. */
  misfit(wrong: WrongWheels, gain = 1): number {
    const { sums, wheelCount, rates: { length } } = this;
    let misfit = 0;
    for (let row = 0; row <= wheelCount; row++) {
      let rowSum = -sums[row * length + wheelCount];
      for (let wheel = 0; wheel < wheelCount; wheel++) {
        rowSum += (wrong >> wheel & 1 ? -gain : gain) * sums[row * length + wheel];
      }
      misfit += (row === wheelCount ? -1 : wrong >> row & 1 ? -gain : gain) * rowSum;
    }
    return misfit;
  }

  /** The guess with at least one wrong wheel that fits best, at the best of these gains. */
  bestWrongGuess(gains: readonly number[]): { wrong: WrongWheels; misfit: number } {
    const best = { wrong: 0, misfit: Infinity };
    for (let wrong = 1; wrong < 1 << this.wheelCount; wrong++) {
      const misfit = this.leastMisfit(wrong, gains);
      if (misfit < best.misfit) Object.assign(best, { wrong, misfit });
    }
    return best;
  }

  leastMisfit(wrong: WrongWheels, gains: readonly number[]): number {
    let least = Infinity;
    for (const gain of gains) least = Math.min(least, this.misfit(wrong, gain));
    return least;
  }
}
