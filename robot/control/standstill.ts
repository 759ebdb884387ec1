/** Samples in one window: half a second. */
const WINDOW_SAMPLES = 50;
/** A gyro at rest scatters by about 0.1 °/s. A hand that moves the robot scatters it far more. */
const MOST_SCATTER_RAD_S = 0.012;
/** Bias drifts slowly, so a window further off than this is a slow turn... */
const MOST_BIAS_JUMP_RAD_S = 0.006;
/** ...unless it goes on for this many windows, in which case the earlier estimate was the mistake. */
const WINDOWS_TO_OVERRULE = 6;
/** The estimate forgets after about ten seconds, to follow the chip as it warms. */
const MOST_WINDOWS_AVERAGED = 20;

/** Learns the gyro's bias and the direction of gravity from stretches in which the robot stands still. */
export class StandstillEstimator {
  readonly biasRadPerS: Float64Array = new Float64Array(3);
  /** What the accelerometer reads at rest, in the chip's axes. */
  readonly restAccelMps2: Float64Array = Float64Array.of(0, 0, -9.81);
  /** The unit vector that points up. The Wombat lying flat has its chip's z pointing down. */
  readonly up: Float64Array = Float64Array.of(0, 0, -1);
  /** How many windows the estimate rests on. */
  windows = 0;
  /** How many times the usual scatter and jump still count as standstill. Raised for a noisy gyro. */
  leniency = 1;
  private samples = 0;
  private disagreeingWindows = 0;
  private readonly gyroSum = new Float64Array(3);
  private readonly gyroSquareSum = new Float64Array(3);
  private readonly accelSum = new Float64Array(3);

  /** Whether the next sample opens a window. */
  get isBetweenWindows(): boolean {
    return this.samples === 0;
  }

  /** Adds a sample taken with the wheels at rest. True when it completes a window of true standstill. */
  add(gyroRadPerS: Float64Array, accelMps2: Float64Array): boolean {
    for (let axis = 0; axis < 3; axis++) {
      this.gyroSum[axis] += gyroRadPerS[axis];
      this.gyroSquareSum[axis] += gyroRadPerS[axis] ** 2;
      this.accelSum[axis] += accelMps2[axis];
    }
    if (++this.samples < WINDOW_SAMPLES) return false;
    const accepted = this.judgeWindow();
    this.discardWindow();
    return accepted;
  }

  discardWindow(): void {
    if (this.samples === 0) return;
    this.samples = 0;
    for (const sums of [this.gyroSum, this.gyroSquareSum, this.accelSum]) sums.fill(0);
  }

  private judgeWindow(): boolean {
    const mean = this.gyroSum.map((sum) => sum / WINDOW_SAMPLES);
    const variance = this.gyroSquareSum.map((sum, axis) => sum / WINDOW_SAMPLES - mean[axis] ** 2);
    if (variance.some((value) => value > (MOST_SCATTER_RAD_S * this.leniency) ** 2)) {
      this.disagreeingWindows = 0;
      return false;
    }
    const disagrees = mean.some((value, axis) =>
      Math.abs(value - this.biasRadPerS[axis]) > MOST_BIAS_JUMP_RAD_S * this.leniency
    );
    if (disagrees) {
      if (this.windows > 1 && ++this.disagreeingWindows < WINDOWS_TO_OVERRULE) return false;
      this.windows = 0;
    }
    this.disagreeingWindows = 0;
    const weight = 1 / Math.min(++this.windows, MOST_WINDOWS_AVERAGED);
    for (let axis = 0; axis < 3; axis++) {
      this.biasRadPerS[axis] += weight * (mean[axis] - this.biasRadPerS[axis]);
    }
    this.learnGravity(this.accelSum.map((sum) => sum / WINDOW_SAMPLES));
    return true;
  }

  // Only the latest window counts: the robot may have lain on its side while it was being set up.
  private learnGravity(accelMps2: Float64Array): void {
    const length = Math.hypot(...accelMps2);
    if (length < 1) return;
    this.restAccelMps2.set(accelMps2);
    this.up.set(accelMps2.map((value) => value / length));
  }
}
