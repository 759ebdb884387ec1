/** How fast the accelerometer pulls the estimate back. Slow, so that speeding up does not pass for a slope. */
const CORRECTION_PER_S = 0.5;
/** A bump is no evidence of tilt, so no reading pulls harder than one that is this far off. */
const MOST_PULL = 0.15;
const G_PER_MPS2 = 1 / 9.81;

/** Follows which way is up, in the chip's axes: from the gyro in the short run, from gravity in the long. */
export class TiltEstimator {
  private readonly up = Float64Array.of(0, 0, -1);
  private readonly level = Float64Array.of(0, 0, -1);

  /** The angle between now and the last `markLevel`. */
  get tiltRad(): number {
    const { up, level } = this;
    const length = Math.sqrt(up[0] * up[0] + up[1] * up[1] + up[2] * up[2]);
    return Math.acos(Math.min(1, (up[0] * level[0] + up[1] * level[1] + up[2] * level[2]) / length));
  }

  /** For when the robot is known to stand still. */
  reset(up: Float64Array): void {
    this.up.set(up);
  }

  markLevel(): void {
    const length = Math.hypot(...this.up);
    this.level.set(this.up.map((value) => value / length));
  }

  /** `radPerS` is without its bias. */
  update(radPerS: Float64Array, accelMps2: Float64Array, dtS: number): void {
    const { up } = this;
    const x = up[0];
    const y = up[1];
    const z = up[2];
    const offX = accelMps2[0] * G_PER_MPS2 - x;
    const offY = accelMps2[1] * G_PER_MPS2 - y;
    const offZ = accelMps2[2] * G_PER_MPS2 - z;
    const offSquare = offX * offX + offY * offY + offZ * offZ;
    const pull = offSquare > MOST_PULL * MOST_PULL
      ? CORRECTION_PER_S * MOST_PULL / Math.sqrt(offSquare)
      : CORRECTION_PER_S;
    up[0] = x + (y * radPerS[2] - z * radPerS[1] + pull * offX) * dtS;
    up[1] = y + (z * radPerS[0] - x * radPerS[2] + pull * offY) * dtS;
    up[2] = z + (x * radPerS[1] - y * radPerS[0] + pull * offZ) * dtS;
  }
}
