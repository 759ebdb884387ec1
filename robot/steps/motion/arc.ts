import { toRadians } from "../../control/angles.ts";
import type { MotionController } from "../../control/chassis.ts";
import type { Piece } from "../../control/curve.ts";
import { CurveMotion } from "../../control/curve_motion.ts";
import { callLabel, checkNumber, nameArguments } from "../../runtime/arguments.ts";
import { MissionError } from "../../runtime/errors.ts";
import type { Robot } from "../../runtime/robot.ts";
import type { Preflight } from "../../runtime/step.ts";
import { ALREADY_THERE, ControlledMotion, type Setters, type UntilOption } from "./motion_step.ts";

export interface ArcOptions extends UntilOption {
  /** From the centre of the circle to the robot's rotation centre. */
  radiusCm?: number;
  /** How far the robot turns. It may be more than 360. */
  degrees?: number;
  /** A share of the top speed, up to 1, which is the default. A negative one goes round the circle backward. */
  speed?: number;
}

function checkSignedShare(name: string, speed = 1): void {
  checkNumber(`${name}: the speed`, speed, { min: -1, max: 1, fix: "It is a share of the top speed." });
  if (speed === 0) throw new MissionError(`${name} would never end at a speed of 0`);
}

/** An arc on which the heading changes by `turnRad` if `speed` is positive. */
function arcPieces(lengthM: number, directionRad: number, turnRad: number, speed = 1): Piece[] {
  if (lengthM === 0 && turnRad === 0) return [];
  const signedRad = Math.sign(speed) * turnRad;
  return [{
    lengthM,
    directionRad: speed < 0 ? directionRad + Math.PI : directionRad,
    bendRad: signedRad,
    turnRad: signedRad,
    speed: Math.abs(speed),
    axis: directionRad === 0 ? "linear" : "lateral",
  }];
}

/** A move along a way that is known beforehand. */
export abstract class CurvedMove<Options extends object = object> extends ControlledMotion<Options> {
  protected checkRobot({ config }: Preflight): void {
    for (const axis of new Set(this.plannedPieces().map(({ axis }) => axis))) this.checkAxis(config, axis);
    this.checkAxis(config, "angular");
  }

  protected createController({ drive }: Robot): MotionController {
    const pieces = this.plannedPieces();
    return pieces.length > 0 ? new CurveMotion(drive, { pieces }) : ALREADY_THERE;
  }
}

const WAYS = {
  driveArcLeft: { sign: 1, directionRad: 0 },
  driveArcRight: { sign: -1, directionRad: 0 },
  strafeArcLeft: { sign: 1, directionRad: -Math.PI / 2 },
  strafeArcRight: { sign: -1, directionRad: Math.PI / 2 },
};

export interface Arc extends Setters<ArcOptions, Arc> {}

/** A move along a circle. */
export class Arc extends CurvedMove<ArcOptions> {
  static {
    this.addSetters(["radiusCm", "degrees", "speed"]);
  }

  constructor(private readonly way: keyof typeof WAYS, args: readonly unknown[]) {
    super(nameArguments<ArcOptions>(way, args, ["radiusCm", "degrees"], ["speed", "until"]));
    this.checkValues();
  }

  override plannedPieces(): Piece[] {
    const { radiusCm = 0, degrees = 0, speed } = this.options;
    const { sign, directionRad } = WAYS[this.way];
    return arcPieces(radiusCm / 100 * toRadians(degrees), directionRad, sign * toRadians(degrees), speed);
  }

  protected describeCall(): string {
    return callLabel(this.way, this.options.radiusCm, this.options.degrees);
  }

  protected checkValues(): void {
    const { way, options: { radiusCm = 1, degrees = 0, speed } } = this;
    checkNumber(`${way}: the radius`, radiusCm, { above: 0, fix: "To turn on the spot, use turnLeft." });
    checkNumber(`${way}: the angle`, degrees, { min: 0, fix: "To go backward, give a negative speed." });
    checkSignedShare(way, speed);
  }

  protected override checkRobot(context: Preflight): void {
    if (this.options.radiusCm === undefined || this.options.degrees === undefined) {
      throw new MissionError(`${this.describe()} needs a radius and an angle`, {
        fix: `Write ${this.way}(30, 90), or add .radiusCm(30).degrees(90).`,
      });
    }
    super.checkRobot(context);
  }
}

type Given = number | ArcOptions;

/**
 * Drives forward along a circle to the left, until the robot has turned by `degrees`.
 *
 * @example
 * ```ts
 * seq([driveArcLeft(30, 90), driveArcLeft().radiusCm(50).degrees(45).speed(0.5)]);
 * ```
 */
export function driveArcLeft(radiusCm?: Given, degrees?: Given, options?: ArcOptions): Arc {
  return new Arc("driveArcLeft", [radiusCm, degrees, options]);
}

/**
 * Like `driveArcLeft`, to the right.
 *
 * @example
 * ```ts
 * driveArcRight(30, 90, { speed: 0.5 });
 * ```
 */
export function driveArcRight(radiusCm?: Given, degrees?: Given, options?: ArcOptions): Arc {
  return new Arc("driveArcRight", [radiusCm, degrees, options]);
}

/**
 * Circles a point that lies `radiusCm` ahead, and keeps facing it: the robot turns left while it strafes
 * right. It needs a mecanum drive.
 *
 * @example
 * ```ts
 * strafeArcLeft(30, 90);
 * ```
 */
export function strafeArcLeft(radiusCm?: Given, degrees?: Given, options?: ArcOptions): Arc {
  return new Arc("strafeArcLeft", [radiusCm, degrees, options]);
}

/**
 * Like `strafeArcLeft`, the other way round: the robot turns right while it strafes left.
 *
 * @example
 * ```ts
 * strafeArcRight(30, 45, { speed: 0.5 });
 * ```
 */
export function strafeArcRight(radiusCm?: Given, degrees?: Given, options?: ArcOptions): Arc {
  return new Arc("strafeArcRight", [radiusCm, degrees, options]);
}

export interface ArcSegmentOptions extends UntilOption {
  /** A share of the top speed, up to 1, which is the default. A negative one drives backward. */
  speed?: number;
  headingDegrees?: number;
  distanceCm?: number;
}

export interface ArcSegment extends Setters<ArcSegmentOptions, ArcSegment> {}

/** An arc that is given by its length. */
export class ArcSegment extends CurvedMove<ArcSegmentOptions> {
  static {
    this.addSetters(["headingDegrees", "distanceCm", "speed"]);
  }

  constructor(args: readonly unknown[]) {
    super(
      nameArguments<ArcSegmentOptions>("driveArcSegment", args, ["headingDegrees", "distanceCm"], [
        "speed",
        "until",
      ]),
    );
    this.checkValues();
  }

  override plannedPieces(): Piece[] {
    const { headingDegrees = 0, distanceCm = 0, speed } = this.options;
    return arcPieces(distanceCm / 100, 0, toRadians(headingDegrees), speed);
  }

  protected describeCall(): string {
    return callLabel("driveArcSegment", this.options.headingDegrees, this.options.distanceCm);
  }

  protected checkValues(): void {
    const { headingDegrees, distanceCm, speed } = this.options;
    checkNumber("driveArcSegment: the angle", headingDegrees);
    checkNumber("driveArcSegment: the distance", distanceCm, { above: 0 });
    checkSignedShare("driveArcSegment", speed);
  }
}

/**
 * Drives `distanceCm` along an arc on which the heading changes by `headingDegrees`. Left is positive.
 *
 * @example
 * ```ts
 * driveArcSegment(-30, 40);
 * ```
 */
export function driveArcSegment(
  headingDegrees: number,
  distanceCm: number,
  options?: ArcSegmentOptions,
): ArcSegment {
  return new ArcSegment([headingDegrees, distanceCm, options]);
}
