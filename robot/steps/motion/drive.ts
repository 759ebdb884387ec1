import type { MotionController } from "../../control/chassis.ts";
import { linePiece, type Piece } from "../../control/curve.ts";
import { LinearMotion } from "../../control/linear_motion.ts";
import { callLabel, checkNumber, nameArguments } from "../../runtime/arguments.ts";
import { CalibrationRequiredError } from "../../runtime/errors.ts";
import type { Robot } from "../../runtime/robot.ts";
import type { Preflight } from "../../runtime/step.ts";
import { variantOf } from "../../runtime/variant.ts";
import type { StopCondition } from "../conditions/condition.ts";
import { HeadingReferenceService } from "./heading_reference.ts";
import { ALREADY_THERE, checkSpeedShare, ControlledMotion } from "./motion_step.ts";

export interface DriveOptions {
  /** A share of the top speed, above 0 and up to 1. The default is 1. */
  speed?: number;
  /** The heading to turn to and hold, in degrees from the heading reference. The default is the heading at the start. */
  heading?: number;
  /** The same as `.until()`. */
  until?: StopCondition;
  /** The same as the first argument. */
  cm?: number;
}

const OPTION_NAMES = ["speed", "heading", "until"] as const;

const WAYS = {
  driveForward: { axis: "linear", directionRad: 0, opposite: "driveBackward" },
  driveBackward: { axis: "linear", directionRad: Math.PI, opposite: "driveForward" },
  strafeLeft: { axis: "lateral", directionRad: Math.PI / 2, opposite: "strafeRight" },
  strafeRight: { axis: "lateral", directionRad: -Math.PI / 2, opposite: "strafeLeft" },
} as const;

export interface StraightMove<Options extends DriveOptions = DriveOptions> {
  cm(cm: number): this;
  speed(speed: number): this;
  heading(heading: number): this;
}

/** A move along a straight line that holds a heading. */
export abstract class StraightMove<Options extends DriveOptions = DriveOptions>
  extends ControlledMotion<Options> {
  static {
    this.addSetters(["cm", "speed", "heading"]);
  }

  /** Whose limits apply. */
  abstract get axis(): "linear" | "lateral";

  /** From the robot's forward direction, counter-clockwise. */
  abstract get directionRad(): number;

  /** The factor by which calibration lengthens the distance. */
  trim(_robot: Robot): number {
    return 1;
  }

  /** A step like this one without its condition. */
  unconditional(): this {
    return variantOf(this, { stopCondition: undefined });
  }

  override plannedPieces(): Piece[] {
    const { cm, speed } = this.options;
    return cm ? [linePiece(cm / 100, this.directionRad, speed, this.axis)] : [];
  }

  protected checkMove(name: string, fixForNegative: string): void {
    const { cm, speed, heading } = this.options;
    if (cm !== undefined) checkNumber(`${name}: the distance`, cm, { min: 0, fix: fixForNegative });
    if (heading !== undefined) checkNumber(`${name}: the heading`, heading);
    checkSpeedShare(name, speed);
  }

  protected checkRobot(context: Preflight): void {
    if (Math.abs(Math.sin(this.directionRad)) > 1e-9) this.checkAxis(context.config, "lateral");
    this.checkAxis(context.config, this.axis);
    this.checkHasEnd(this.options.cm, "a distance");
    if (this.options.heading !== undefined) context.needsHeadingMark(this);
  }

  protected createController(robot: Robot): MotionController {
    const { axis, directionRad, options: { cm, speed, heading } } = this;
    if (cm === 0) return ALREADY_THERE;
    if (cm !== undefined) requireDistanceCalibration(robot, this.describe());
    const distanceM = (cm ?? Infinity) / 100 * this.trim(robot);
    const headingRad = heading === undefined
      ? undefined
      : robot.getService(HeadingReferenceService).toOdometryRad(heading);
    return new LinearMotion(robot.drive, { distanceM, directionRad, axis, speed, headingRad });
  }
}

/** A straight move, forward, backward or sideways. */
export class Drive extends StraightMove {
  constructor(readonly way: keyof typeof WAYS, first?: number | DriveOptions, second?: DriveOptions) {
    super(nameArguments<DriveOptions>(way, [first, second], ["cm"], OPTION_NAMES));
    this.checkValues();
  }

  get axis(): "linear" | "lateral" {
    return WAYS[this.way].axis;
  }

  get directionRad(): number {
    return WAYS[this.way].directionRad;
  }

  override trim({ calibration }: Robot): number {
    return calibration.trim(this.axis === "linear" ? "forward" : "lateral");
  }

  protected describeCall(): string {
    return callLabel(this.way, this.options.cm);
  }

  protected checkValues(): void {
    this.checkMove(this.way, `To go the other way, use ${WAYS[this.way].opposite}.`);
  }
}

export function requireDistanceCalibration(robot: Robot, label: string): void {
  if (robot.calibration.isDistanceCalibrated) return;
  if (robot.drive.movesLikePython) return robot.log.warn(`${label} drives on wheels that are not calibrated`);
  throw new CalibrationRequiredError(`${label} needs calibrated wheels`, {
    why: "A drive motor has no ticks_to_rad, so the robot cannot tell how far it has driven.",
    fix: "Run calibrate() in the setup mission, or `raccoon calibrate ticks`.",
  });
}

type First = number | DriveOptions;

export class DriveForward extends Drive {
  constructor(first?: First, options?: DriveOptions) {
    super("driveForward", first, options);
  }
}

export class DriveBackward extends Drive {
  constructor(first?: First, options?: DriveOptions) {
    super("driveBackward", first, options);
  }
}

export class StrafeLeft extends Drive {
  constructor(first?: First, options?: DriveOptions) {
    super("strafeLeft", first, options);
  }
}

export class StrafeRight extends Drive {
  constructor(first?: First, options?: DriveOptions) {
    super("strafeRight", first, options);
  }
}

/**
 * Drives forward and holds the heading, for a distance in centimetres, until a condition holds, or
 * whichever comes first. With a distance it brakes to a stop there. A condition stops it at full speed.
 *
 * @example
 * ```ts
 * seq([driveForward(25), driveForward({ speed: 0.5 }).until(onBlack(Defs.front.right))]);
 * ```
 */
export function driveForward(cm?: number | DriveOptions, options?: DriveOptions): DriveForward {
  return new DriveForward(cm, options);
}

/**
 * Like `driveForward`, in reverse.
 *
 * @example
 * ```ts
 * driveBackward(20, { speed: 0.5 });
 * ```
 */
export function driveBackward(cm?: number | DriveOptions, options?: DriveOptions): DriveBackward {
  return new DriveBackward(cm, options);
}

/**
 * Like `driveForward`, sideways to the left. It needs a mecanum drive.
 *
 * @example
 * ```ts
 * strafeLeft(15);
 * ```
 */
export function strafeLeft(cm?: number | DriveOptions, options?: DriveOptions): StrafeLeft {
  return new StrafeLeft(cm, options);
}

/**
 * Like `driveForward`, sideways to the right. It needs a mecanum drive.
 *
 * @example
 * ```ts
 * strafeRight(30).until(onBlack(Defs.front.right));
 * ```
 */
export function strafeRight(cm?: number | DriveOptions, options?: DriveOptions): StrafeRight {
  return new StrafeRight(cm, options);
}
