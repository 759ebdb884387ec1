import { axisTuning, type Chassis, type MotionController } from "./chassis.ts";
import { ProfiledAxis } from "./profiled_axis.ts";

export interface TurnMotionConfig {
  /** Counter-clockwise is positive. It may be more than a full turn. */
  angleRad: number;
  /** A share of the top speed. */
  speed?: number;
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

  constructor(private readonly chassis: Chassis, { angleRad, speed = 1 }: TurnMotionConfig) {
    const { pose, turnRadPerS } = chassis.estimate;
    this.startRad = pose.headingRad;
    this.axis = new ProfiledAxis(angleRad, axisTuning(chassis, "angular", speed), turnRadPerS);
  }

  update(dtS: number): boolean {
    const { pose, turnRadPerS } = this.chassis.estimate;
    this.chassis.command(0, 0, this.axis.update(pose.headingRad - this.startRad, turnRadPerS, dtS));
    if (this.axis.isDone) this.chassis.intendedHeadingRad = this.startRad + this.axis.goal;
    return this.axis.isDone;
  }
}
