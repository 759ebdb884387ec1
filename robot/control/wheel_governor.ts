/** Goal and speed pass the same filter, so that its lag cancels. */
const FILTER_WEIGHT = 0.15;
const SHORTFALL_SHARE = 0.05;
/** Longer than a wheel lags while it speeds up. */
const SHORTFALL_FOR_S = 0.25;
/** A wheel slower than this share of the top speed is blocked, not flat out. */
const LEAST_CAP_SHARE = 0.4;
const RECOVERY_SHARE_PER_S = 0.03;

/**
 * Learns how fast the wheels can really turn. With a weak battery or hopeful limits, a wheel that is flat
 * out no longer answers steering, and the robot would veer.
 */
export class WheelGovernor {
  /** No wheel should be asked for more. */
  capRadPerS = 0;
  private readonly goals = new Float64Array(4);
  private readonly speeds = new Float64Array(4);
  private readonly shortForS = new Float64Array(4);
  private readonly topRadPerS: number;

  constructor(topRadPerS: number) {
    this.topRadPerS = topRadPerS;
    this.capRadPerS = topRadPerS;
  }

  observe(wheel: number, goalRadPerS: number, speedRadPerS: number, dtS: number): void {
    const goal = this.goals[wheel] += FILTER_WEIGHT * (Math.abs(goalRadPerS) - this.goals[wheel]);
    const speed = this.speeds[wheel] += FILTER_WEIGHT * (Math.abs(speedRadPerS) - this.speeds[wheel]);
    const isFlatOut = speed < goal * (1 - SHORTFALL_SHARE) && speed > this.topRadPerS * LEAST_CAP_SHARE;
    this.shortForS[wheel] = isFlatOut ? this.shortForS[wheel] + dtS : 0;
    if (this.shortForS[wheel] > SHORTFALL_FOR_S) this.capRadPerS = Math.min(this.capRadPerS, speed);
  }

  recover(dtS: number): void {
    this.capRadPerS = Math.min(
      this.topRadPerS,
      this.capRadPerS + this.topRadPerS * RECOVERY_SHARE_PER_S * dtS,
    );
  }
}
