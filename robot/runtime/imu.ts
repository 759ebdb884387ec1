import { wrapRadians } from "../control/angles.ts";
import { StandstillEstimator } from "../control/standstill.ts";
import { TiltEstimator } from "../control/tilt.ts";
import { ACCEL_RAW_PER_G, GRAVITY_MPS2, GYRO_RAW_PER_RAD_S, type Inputs } from "../io/robot_io.ts";

/** Turns the board's raw gyro and accelerometer readings into a heading, however the board is mounted. */
export class InertialState {
  /** Counter-clockwise since the program began, not wrapped. */
  headingRad = 0;
  turnRadPerS = 0;
  /** In the chip's axes, bias and gravity included. */
  readonly gyroRadPerS: Float64Array = new Float64Array(3);
  readonly accelMps2: Float64Array = new Float64Array(3);
  readonly unbiasedRadPerS: Float64Array = new Float64Array(3);
  /** How often the robot has been found to stand still. */
  standstills = 0;
  readonly standstill: StandstillEstimator = new StandstillEstimator();
  private readonly tilt = new TiltEstimator();
  private windowStartRad = 0;

  /** How far the robot leans from how it stood at `markLevel`, in any direction. */
  get tiltRad(): number {
    return this.tilt.tiltRad;
  }

  markLevel(): void {
    this.tilt.markLevel();
  }

  /** `mayBeAtRest` says that the robot has no reason to turn, so that the bias can be measured. */
  sense(inputs: Inputs, dtS: number, mayBeAtRest: boolean): void {
    const { gyroRadPerS, unbiasedRadPerS, accelMps2, standstill } = this;
    const { biasRadPerS, up } = standstill;
    let turnRadPerS = 0;
    for (let axis = 0; axis < 3; axis++) {
      gyroRadPerS[axis] = inputs.gyroRaw[axis] * (1 / GYRO_RAW_PER_RAD_S);
      accelMps2[axis] = inputs.accelRaw[axis] * (GRAVITY_MPS2 / ACCEL_RAW_PER_G);
      unbiasedRadPerS[axis] = gyroRadPerS[axis] - biasRadPerS[axis];
      turnRadPerS += unbiasedRadPerS[axis] * up[axis];
    }
    this.tilt.update(unbiasedRadPerS, accelMps2, dtS);
    if (standstill.isBetweenWindows) this.windowStartRad = this.headingRad;
    this.turnRadPerS = standstill.windows > 0 ? turnRadPerS : 0;
    this.headingRad += this.turnRadPerS * dtS;
    if (!mayBeAtRest) return standstill.discardWindow();
    if (!standstill.add(gyroRadPerS, accelMps2)) return;
    // What was integrated while the robot proved to stand still is drift.
    this.headingRad = this.windowStartRad;
    this.tilt.reset(up);
    this.standstills++;
  }

  /** Radians within ±π, counter-clockwise from where the robot faced when the program began. */
  getHeading(): number {
    return wrapRadians(this.headingRad);
  }

  /** The size of the acceleration along the floor, in m/s². A bump shows as a spike. */
  getPlanarAcceleration(): number {
    const { restAccelMps2, up } = this.standstill;
    let square = 0;
    let upward = 0;
    for (let axis = 0; axis < 3; axis++) {
      const freeMps2 = this.accelMps2[axis] - restAccelMps2[axis];
      square += freeMps2 * freeMps2;
      upward += freeMps2 * up[axis];
    }
    return Math.sqrt(Math.max(0, square - upward * upward));
  }
}
