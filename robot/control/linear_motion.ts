import { axisTuning, type Chassis, type MotionController } from "./chassis.ts";
import { HeadingHold } from "./heading_hold.ts";
import { clamp } from "./numbers.ts";
import { Pose } from "./pose.ts";
import { ProfiledAxis } from "./profiled_axis.ts";

export interface LinearMotionConfig {
  /** Not negative. Infinity drives until something else ends the move. */
  distanceM: number;
  /** The direction of travel from the held heading: 0 is forward, π/2 is left. */
  directionRad?: number;
  /** Whose limits apply. */
  axis?: "linear" | "lateral";
  /** A share of the top speed. */
  speed?: number;
  /** The odometry heading to hold. The default is the heading at the start. */
  headingRad?: number;
}

/** The way along which a `LinearConfig` moves. */
export const LinearAxis = { Forward: "linear", Lateral: "lateral" } as const;
export type LinearAxis = typeof LinearAxis[keyof typeof LinearAxis];

/** A `LinearMotion` as the Python library describes it in its `LinearMotionConfig`. */
export class LinearConfig {
  axis: LinearAxis = LinearAxis.Forward;
  /** Forward or to the **right**. Negative is the other way. */
  distanceM = 0;
  hasDistanceTarget = true;
  speedScale = 1;
  /** As `getWorldHeadingRad` gives it. The default is the heading at the start. */
  targetHeadingRad?: number;
}

function fromLinearConfig(config: LinearConfig): LinearMotionConfig {
  return {
    distanceM: config.hasDistanceTarget ? Math.abs(config.distanceM) : Infinity,
    directionRad: (config.axis === LinearAxis.Lateral ? -Math.PI / 2 : 0) +
      (config.distanceM < 0 ? Math.PI : 0),
    axis: config.axis,
    speed: config.speedScale,
    headingRad: config.targetHeadingRad,
  };
}

export const CROSS_TRACK_GAIN_PER_S = 6;
/** A move that has arrived waits this long at most for a heading that it was asked to take. */
const HEADING_PATIENCE_S = 1.5;
const HEADING_REACHED_RAD = 0.035;

/**
 * The controller of a straight move, in metres and radians. It holds a heading, and on a mecanum robot steers back
 * onto the line.
 *
 * @example
 * ```ts
 * defineStep("nudge", function* ({ drive, clock }) {
 *   const motion = new LinearMotion(drive, { distanceM: 0.05, speed: 0.5 });
 *   while (!motion.update(clock.dtS)) yield;
 * });
 * ```
 */
export class LinearMotion implements MotionController {
  private readonly line: Pose;
  private readonly axis: ProfiledAxis;
  private readonly hold: HeadingHold;
  private readonly mostAcrossMps: number;
  /** The travel as the robot sees it, once it has its heading. */
  private readonly direction: Pose;
  private isOver = false;
  private arrivedS = 0;

  constructor(chassis: Chassis, config: LinearMotionConfig);
  constructor(chassis: Chassis, odometry: object, motionPidConfig: object, config: LinearConfig);
  constructor(private readonly chassis: Chassis, own: object, _gains?: object, python?: LinearConfig) {
    const config = python ? fromLinearConfig(python) : own as LinearMotionConfig;
    const { distanceM, directionRad = 0, axis = "linear", speed = 1, headingRad } = config;
    const { pose, forwardMps, leftMps } = chassis.estimate;
    const tuning = axisTuning(chassis, axis, speed);
    this.hold = new HeadingHold(chassis, headingRad);
    this.line = pose.copy(this.hold.targetRad + directionRad);
    const bearingRad = this.line.headingRad - pose.headingRad;
    const startMps = forwardMps * Math.cos(bearingRad) + leftMps * Math.sin(bearingRad);
    this.axis = new ProfiledAxis(distanceM, tuning, startMps);
    this.mostAcrossMps = chassis.kinematics.isHolonomic ? tuning.limits.maxVelocity / 4 : 0;
    this.direction = new Pose(0, 0, directionRad);
  }

  /** How far along its line the robot has come. */
  get travelledM(): number {
    return this.line.forwardToM(this.chassis.estimate.pose);
  }

  /** Does nothing, because the move begins where it is made. Python steps call it. */
  start(): void {}

  /** Whether `update` has said that the move is complete. */
  isFinished(): boolean {
    return this.isOver;
  }

  /** Drives for one tick. True when the move is complete. */
  update(dtS: number): boolean {
    const { chassis, line } = this;
    const { pose, forwardMps, leftMps } = chassis.estimate;
    // The line's direction, seen from the robot.
    const cos = line.cos * pose.cos + line.sin * pose.sin;
    const sin = line.sin * pose.cos - line.cos * pose.sin;
    const alongMps = this.axis.update(line.forwardToM(pose), forwardMps * cos + leftMps * sin, dtS);
    const turnRadPerS = this.hold.update(dtS);

    if (this.axis.isDone) {
      this.arrivedS += dtS;
      const isFacing = chassis.movesLikePython || Math.abs(this.hold.errorRad) < HEADING_REACHED_RAD;
      if (isFacing || this.arrivedS > HEADING_PATIENCE_S) return this.isOver = true;
    }
    if (chassis.movesLikePython) {
      chassis.command(alongMps * this.direction.cos, alongMps * this.direction.sin, turnRadPerS);
    } else if (chassis.kinematics.isHolonomic) {
      const most = this.mostAcrossMps;
      const acrossMps = clamp(-CROSS_TRACK_GAIN_PER_S * line.leftToM(pose), -most, most);
      chassis.command(alongMps * cos - acrossMps * sin, alongMps * sin + acrossMps * cos, turnRadPerS);
    } else {
      // Facing away from the line, driving on would only lose ground: turn first.
      chassis.command(cos * this.direction.cos > 0 ? alongMps * cos : 0, 0, turnRadPerS);
    }
    chassis.intendedHeadingRad = this.hold.targetRad;
    return false;
  }
}
