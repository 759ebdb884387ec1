import { axisTuning, type Chassis, type MotionController } from "./chassis.ts";
import { ProfiledAxis } from "./profiled_axis.ts";

export interface TurnMotionConfig {
  /** Counter-clockwise is positive. It may be more than a full turn. */
  angleRad: number;
  /** A share of the top speed. */
  speed?: number;
}

/** A `TurnMotion` as the Python library describes it. */
export class TurnConfig {
  /** Counter-clockwise is positive. */
  targetAngleRad = 0;
  speedScale = 1;
  /** With false, it turns that way until it is no longer updated. */
  hasAngleTarget = true;
}

/**
 * The controller of a turn on the spot, in radians.
 *
 * @example
 * ```ts
 * defineStep("aboutTurn", function* ({ drive, clock }) {
 *   const motion = new TurnMotion(drive, { angleRad: Math.PI });
 *   while (!motion.update(clock.dtS)) yield;
 * });
 * ```
 */
export class TurnMotion implements MotionController {
  private readonly startRad: number;
  private readonly axis: ProfiledAxis;

  constructor(chassis: Chassis, config: TurnMotionConfig);
  constructor(chassis: Chassis, odometry: object, motionPidConfig: object, config: TurnConfig);
  constructor(private readonly chassis: Chassis, own: object, _gains?: object, python?: TurnConfig) {
    const { angleRad, speed = 1 } = python
      ? { angleRad: python.targetAngleRad * (python.hasAngleTarget ? 1 : Infinity), speed: python.speedScale }
      : own as TurnMotionConfig;
    const { pose, turnRadPerS } = chassis.estimate;
    this.startRad = pose.headingRad;
    this.axis = new ProfiledAxis(angleRad, axisTuning(chassis, "angular", speed), turnRadPerS);
  }

  /** Does nothing, because the turn begins where it is made. Python steps call it. */
  start(): void {}

  /** Whether `update` has said that the turn is complete. */
  isFinished(): boolean {
    return this.axis.isDone;
  }

  /** Turns for one tick. True when the turn is complete. */
  update(dtS: number): boolean {
    const { pose, turnRadPerS } = this.chassis.estimate;
    this.chassis.command(0, 0, this.axis.update(pose.headingRad - this.startRad, turnRadPerS, dtS));
    if (this.axis.isDone) this.chassis.intendedHeadingRad = this.startRad + this.axis.goal;
    return this.axis.isDone;
  }
}
