/** Applied twice over, it averages out the motors' vibration, which a bump outlasts. */
const QUICK_WEIGHT = 0.3;
/** Follows what is no bump: gravity, also on a slope, and steady speeding up. */
const SLOW_WEIGHT = 0.02;
/** At first it follows faster, to let the end of the robot's own start pass. */
const FIRST_SLOW_WEIGHT = 0.25;
const SLOWING_PER_TICK = 0.96;

/** Measures sudden changes of the acceleration along the floor, however the board is mounted. */
export class JoltMeter {
  /** The size of the present jolt. */
  mps2 = 0;
  /** The jolt in the chip's axes. */
  readonly vector: Float64Array = new Float64Array(3);
  private slowWeight = FIRST_SLOW_WEIGHT;
  private readonly rough: Float64Array;
  private readonly quick: Float64Array;
  private readonly slow: Float64Array;

  /** Both are live views in the chip's axes: what the accelerometer reads, and the unit vector that points up. */
  constructor(private readonly accelMps2: Float64Array, private readonly up: Float64Array) {
    this.rough = accelMps2.slice();
    this.quick = accelMps2.slice();
    this.slow = accelMps2.slice();
  }

  /** Takes in this tick's reading. Until `isArmed`, whatever it reads becomes the calm to compare with. */
  update(isArmed: boolean): void {
    const { accelMps2, rough, quick, slow, vector, up } = this;
    if (isArmed) this.slowWeight = Math.max(SLOW_WEIGHT, this.slowWeight * SLOWING_PER_TICK);
    let upward = 0;
    for (let axis = 0; axis < 3; axis++) {
      rough[axis] += QUICK_WEIGHT * (accelMps2[axis] - rough[axis]);
      quick[axis] += QUICK_WEIGHT * (rough[axis] - quick[axis]);
      slow[axis] += (isArmed ? this.slowWeight : 1) * (quick[axis] - slow[axis]);
      upward += (quick[axis] - slow[axis]) * up[axis];
    }
    for (let axis = 0; axis < 3; axis++) vector[axis] = quick[axis] - slow[axis] - upward * up[axis];
    this.mps2 = Math.sqrt(vector[0] * vector[0] + vector[1] * vector[1] + vector[2] * vector[2]);
  }

  /** The angle from `from` to `to`, counter-clockwise seen from above. */
  angleRad(from: Float64Array, to: Float64Array): number {
    let sin = 0;
    let cos = 0;
    for (let axis = 0; axis < 3; axis++) {
      const [next, last] = [(axis + 1) % 3, (axis + 2) % 3];
      sin += this.up[axis] * (from[next] * to[last] - from[last] * to[next]);
      cos += from[axis] * to[axis];
    }
    return Math.atan2(sin, cos);
  }
}
