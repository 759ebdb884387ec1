import { type Field, NOT_NEGATIVE, POSITIVE, SHARE } from "../field.ts";
import type { AxisLimits, DriveConfig, MotionConfig, PidGains } from "../types.ts";
import { checkNumbers } from "./definitions.ts";

const SATURATION_KEYS = [
  "saturation_derating_factor",
  "saturation_min_scale",
  "saturation_recovery_rate",
  "saturation_hold_cycles",
  "saturation_recovery_threshold",
  "heading_saturation_derating_factor",
  "heading_min_scale",
  "heading_recovery_rate",
  "heading_saturation_error_rad",
  "heading_recovery_error_rad",
];

/** By how much a turn may ask more of the wheels than a drive does, before it is worth a warning. */
const TURN_HEADROOM = 1.15;

export function readMotion(robot: Field, drive: DriveConfig): MotionConfig {
  const section = robot.get("motion_pid");
  if (!section.node) section.required();
  const motion = {
    distance: readPid(section.get("distance"), 0.5),
    heading: readPid(section.get("heading"), 0.3),
    velocityFf: section.get("velocity_ff").number(1, NOT_NEGATIVE),
    distanceToleranceM: section.get("distance_tolerance_m").number(0.002, POSITIVE),
    angleToleranceRad: section.get("angle_tolerance_rad").number(0.035, POSITIVE),
    headingSlewRadPerS2: section.get("heading_omega_slew").number(0, NOT_NEGATIVE),
    turnStaticRadPerS: robot.get("turn").get("kS").number(0, NOT_NEGATIVE),
    linear: readLimits(section.get("linear"), "drive"),
    lateral: readLimits(section.get("lateral"), drive.type === "mecanum" ? "strafe" : undefined),
    angular: readLimits(section.get("angular"), "turn"),
  };
  checkNumbers(section, SATURATION_KEYS);
  robot.get("turn").checkKeys();
  checkTurnRate(section.get("angular").get("max_velocity"), motion, drive);
  return motion;
}

// An absent block has other defaults than an absent key of a block.
function readPid(block: Field, absentKd: number): PidGains {
  const defaults = block.isGiven ? { kp: 1, kd: 0, alpha: 0.1 } : { kp: 2, kd: absentKd, alpha: 0.3 };
  const integralMax = block.get("integral_max").number(10, NOT_NEGATIVE);
  const gains = {
    kp: block.get("kp").number(defaults.kp, NOT_NEGATIVE),
    ki: block.get("ki").number(0, NOT_NEGATIVE),
    kd: block.get("kd").number(defaults.kd, NOT_NEGATIVE),
    integralMax,
    integralMin: block.get("integral_min").number(0 - integralMax),
    integralDeadband: block.get("integral_deadband").number(0.01, NOT_NEGATIVE),
    derivativeLpfAlpha: block.get("derivative_lpf_alpha").number(defaults.alpha, SHARE),
    outputMin: block.get("output_min").number(-10),
    outputMax: block.get("output_max").number(10),
  };
  if (gains.integralMin > integralMax) block.get("integral_min").error("integral_min is above integral_max");
  if (gains.outputMin > gains.outputMax) block.get("output_min").error("output_min is above output_max");
  block.checkKeys();
  return gains;
}

/** `move` is what the robot does along this axis, where its drive has the axis. */
function readLimits(axis: Field, move?: string): AxisLimits {
  const [velocity, acceleration] = [axis.get("max_velocity"), axis.get("acceleration")];
  const limits = {
    maxVelocity: velocity.number(0, NOT_NEGATIVE),
    acceleration: acceleration.number(0, NOT_NEGATIVE),
    deceleration: axis.get("deceleration").number(0, NOT_NEGATIVE),
  };
  const zero = limits.maxVelocity === 0 ? velocity : limits.acceleration === 0 ? acceleration : undefined;
  if (move) {
    zero?.warn(`${zero.path} is ${zero.isGiven ? "0" : "missing"}, so the robot cannot ${move}`, {
      fix: `Give ${axis.key} a max_velocity and an acceleration above 0.`,
    });
  }
  axis.checkKeys();
  return limits;
}

function checkTurnRate(field: Field, { linear, lateral, angular }: MotionConfig, drive: DriveConfig): void {
  const isMecanum = drive.type === "mecanum";
  const leverM = isMecanum ? (drive.wheelbaseM + drive.trackWidthM) / 2 : drive.wheelbaseM / 2;
  const drivingMps = Math.max(linear.maxVelocity, isMecanum ? lateral.maxVelocity : 0);
  const turningMps = angular.maxVelocity * leverM;
  if (!(drivingMps > 0 && turningMps > drivingMps * TURN_HEADROOM)) return;
  field.warn(`A turn at ${angular.maxVelocity} rad/s may be more than the motors can do`, {
    why: `It needs the wheels to roll at ${turningMps.toFixed(2)} m/s, ` +
      `and the limits for driving stop at ${drivingMps.toFixed(2)} m/s.`,
    fix: `If turns lag or overshoot, lower it to about ${(drivingMps / leverM).toFixed(2)}.`,
  });
}
