import { wrapRadians } from "../control/angles.ts";
import type { MotionEstimate } from "../control/chassis.ts";
import type { Kinematics } from "../control/kinematics.ts";
import { Pose } from "../control/pose.ts";
import type { MotorPort } from "./motors.ts";

/** A tick sees two or three of the board's samples, so raw speeds jump by a third. */
const SPEED_FILTER_WEIGHT = 0.3;
const LEAST_COUNTED_UNITS = 40;
const LEAST_DIAGONAL_MPS = 0.005;

/** Where the robot believes it is. The distance comes from the wheels, and the heading from the gyro. */
export class Odometry implements MotionEstimate {
  /** From where the program began, with y to the left. Nothing resets it. */
  readonly pose: Pose = new Pose();
  /** The speed forward, in m/s. */
  forwardMps = 0;
  /** The speed to the left, in m/s. */
  leftMps = 0;
  /** The speed of turning to the left, in rad/s. */
  turnRadPerS = 0;
  /** The length of the whole path so far. */
  pathM = 0;
  /** The origin of the `get…` methods. */
  origin: Pose = new Pose();
  private originPathM = 0;
  private spin: { forwardMps: number; leftMps: number } | undefined;
  private readonly kinematics: Kinematics;
  private readonly wheels: readonly MotorPort[];

  constructor(
    kinematics: Kinematics,
    wheels: readonly MotorPort[],
    private readonly goalsRadPerS: Float64Array,
  ) {
    this.kinematics = kinematics;
    this.wheels = wheels;
  }

  sense(headingRad: number, dtS: number): void {
    const { wheels, pose } = this;
    const { forwardMPerRad, leftMPerRad } = this.kinematics;
    let forwardM = 0;
    let leftM = 0;
    for (let wheel = 0; wheel < wheels.length; wheel++) {
      const rad = wheels[wheel].deltaRad || this.creptRad(wheel, dtS);
      forwardM += rad * forwardMPerRad[wheel];
      leftM += rad * leftMPerRad[wheel];
    }
    if (this.spin && forwardM * this.spin.forwardMps + leftM * this.spin.leftMps > 0) forwardM = leftM = 0;
    else this.spin = undefined;
    const turnRad = headingRad - pose.headingRad;
    pose.advance(forwardM, leftM, turnRad);
    this.pathM += Math.sqrt(forwardM * forwardM + leftM * leftM);
    this.forwardMps = filtered(this.forwardMps, forwardM / dtS, SPEED_FILTER_WEIGHT);
    this.leftMps = filtered(this.leftMps, leftM / dtS, SPEED_FILTER_WEIGHT);
    // The gyro is smooth already.
    this.turnRadPerS = filtered(this.turnRadPerS, turnRad / dtS, 2 * SPEED_FILTER_WEIGHT);
  }

  /** On a slow diagonal, two mecanum wheels turn too slowly for their counters. They are taken to do as they are told. */
  private creptRad(wheel: number, dtS: number): number {
    const goalRadPerS = this.goalsRadPerS[wheel];
    const isUncounted = Math.abs(goalRadPerS) < LEAST_COUNTED_UNITS * this.wheels[wheel].radPerSecondPerUnit;
    const isDiagonal = Math.min(Math.abs(this.forwardMps), Math.abs(this.leftMps)) > LEAST_DIAGONAL_MPS;
    return isUncounted && isDiagonal ? goalRadPerS * dtS : 0;
  }

  /** @internal The wheels spin in this direction. They do not count until they have stopped doing so. */
  ignoreSpin(forwardMps: number, leftMps: number): void {
    this.spin = { forwardMps, leftMps };
    this.forwardMps = this.leftMps = 0;
  }

  /** @internal A move that pushes on the same way needs the wheels to count, or it would never end. */
  expectTravel(forwardMps: number, leftMps: number): void {
    const { spin } = this;
    if (!spin) return;
    const along = forwardMps * spin.forwardMps + leftMps * spin.leftMps;
    if (along > Math.abs(forwardMps * spin.leftMps - leftMps * spin.forwardMps) / 4) this.spin = undefined;
  }

  /** Does nothing, because the odometry updates itself in every tick. Python steps call it. */
  update(_dtS?: number): void {}

  /** Makes the present pose the origin of the `get…` methods. Running steps are not disturbed. */
  reset(): void {
    this.origin = this.pose.copy();
    this.originPathM = this.pathM;
  }

  /** The heading in radians within ±π, counter-clockwise from that of the origin. */
  getHeading(): number {
    return wrapRadians(this.pose.headingRad - this.origin.headingRad);
  }

  /** The `x` forward and the `y` to the left of the origin in metres, and the `heading`. `position` is `[x, y, 0]`. */
  getPose(): { x: number; y: number; heading: number; readonly position: readonly number[] } {
    const { origin, pose } = this;
    const [x, y] = [origin.forwardToM(pose), origin.leftToM(pose)];
    // Hidden from lists and comparisons, because it only repeats x and y.
    return Object.defineProperty({ x, y, heading: this.getHeading(), position: [x, y, 0] }, "position", {
      enumerable: false,
    });
  }

  /** The metres `forward`, `lateral` (to the right) and in a `straightLine` from the origin. */
  getDistanceFromOrigin(): { forward: number; lateral: number; straightLine: number } {
    const { origin, pose } = this;
    return {
      forward: origin.forwardToM(pose),
      lateral: -origin.leftToM(pose),
      straightLine: origin.distanceToM(pose),
    };
  }

  /** The metres travelled since the origin, in any direction. */
  getPathLength(): number {
    return this.pathM - this.originPathM;
  }
}

function filtered(old: number, sample: number, weight: number): number {
  const value = old + weight * (sample - old);
  // Decaying for ever would end in subnormal numbers, which processors handle slowly.
  return Math.abs(value) < 1e-12 ? 0 : value;
}
