import type { Axis, AxisLimits, MotionConfig } from "../config/types.ts";
import type { Kinematics } from "./kinematics.ts";
import type { Pose } from "./pose.ts";
import type { AxisTuning } from "./profiled_axis.ts";

/** What the robot believes about its own motion. */
export interface MotionEstimate {
  readonly pose: Pose;
  readonly forwardMps: number;
  readonly leftMps: number;
  readonly turnRadPerS: number;
}

/** What a motion controller reads and commands. */
export interface Chassis {
  readonly motion: MotionConfig;
  readonly kinematics: Kinematics;
  readonly estimate: MotionEstimate;
  /** Whether controllers act as those of the Python library do, because the mission is tuned to them. */
  readonly movesLikePython?: boolean;
  /** The heading that the last move meant to have. Each `command` makes it NaN, so a controller sets it after. */
  intendedHeadingRad: number;
  /** How far from that heading the move knew itself to be. Each `command` makes it 0. */
  swerveRad: number;
  /** Right-handed: forward, left, counter-clockwise. */
  command(forwardMps: number, leftMps: number, turnRadPerS: number): void;
}

/** Drives the chassis for one tick, and says whether the move is complete. */
export interface MotionController {
  update(dtS: number): boolean;
}

/**
 * Measured decelerations can be absurd (one real robot has 7156 rad/s²). A KIPR motor takes about a tenth
 * of a second to stop from full speed, and a profile that asks for more only overshoots.
 */
const MOST_WHEEL_ACCEL_RAD_S2 = 60;
/** Some 100 speed units: clear of the 40 below which a counter does not start. */
const CREEP_WHEEL_RAD_S = 0.35;

/** A heading that is off by more than this was changed by something else, such as a wall. */
const MOST_CARRIED_RAD = 0.035;

/** The heading that a move starts from: the last move's aim, so that the small misses of moves do not add up. */
export function startHeadingRad(chassis: Chassis): number {
  const { intendedHeadingRad, swerveRad, estimate: { pose } } = chassis;
  if (chassis.movesLikePython) return pose.headingRad;
  // A robot that is stopped in a swerve turns on a little.
  return Math.abs(intendedHeadingRad - pose.headingRad) < MOST_CARRIED_RAD + 2 * swerveRad
    ? intendedHeadingRad
    : pose.headingRad;
}

/** The tuning for a move along one axis, at a share of its top speed. */
export function axisTuning(
  { motion, kinematics, movesLikePython }: Pick<Chassis, "motion" | "kinematics" | "movesLikePython">,
  axis: Axis,
  speedShare: number,
): AxisTuning {
  const turning = axis === "angular";
  const wheelRadPerUnit = turning ? Math.abs(kinematics.radPerTurnRad[0]) : kinematics.radPerForwardM[0];
  const { maxVelocity, acceleration, deceleration } = motion[axis];
  const mostAccel = MOST_WHEEL_ACCEL_RAD_S2 / wheelRadPerUnit;
  const limits: AxisLimits = {
    maxVelocity: maxVelocity * Math.min(1, Math.max(0.01, speedShare)),
    acceleration: Math.min(acceleration, mostAccel),
    deceleration: Math.min(deceleration || acceleration, mostAccel),
  };
  return {
    limits,
    gains: turning ? motion.heading : motion.distance,
    velocityFf: motion.velocityFf,
    // The sensors cannot confirm less, so a tighter tolerance would never be met.
    tolerance: turning
      ? Math.max(motion.angleToleranceRad, 0.002)
      : Math.max(motion.distanceToleranceM, 0.0005),
    restSpeed: turning ? 0.05 : 0.02,
    creepSpeed: Math.max(CREEP_WHEEL_RAD_S / wheelRadPerUnit, turning ? motion.turnStaticRadPerS : 0),
    // The Python library brakes hard after each move, and missions count on not running past a line.
    dropsSpeed: movesLikePython,
  };
}
