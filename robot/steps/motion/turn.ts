import { toRadians } from "../../control/angles.ts";
import { type MotionController, startHeadingRad } from "../../control/chassis.ts";
import { type Piece, turnPiece } from "../../control/curve.ts";
import { TurnMotion } from "../../control/turn_motion.ts";
import { callLabel, checkChoice, checkNumber, checkOptions, nameArguments } from "../../runtime/arguments.ts";
import type { Robot } from "../../runtime/robot.ts";
import type { Preflight } from "../../runtime/step.ts";
import type { StopCondition } from "../conditions/condition.ts";
import { HeadingReferenceService, TURN_DIRECTIONS, type TurnDirection } from "./heading_reference.ts";
import { ALREADY_THERE, checkSpeedShare, ControlledMotion } from "./motion_step.ts";

export interface TurnOptions {
  /** A share of the top turning speed, above 0 and up to 1. The default is 1. */
  speed?: number;
  /** The same as `.until()`. */
  until?: StopCondition;
  /** The same as the first argument. */
  degrees?: number;
}

export interface Turn {
  degrees(degrees: number): this;
  speed(speed: number): this;
}

/** A turn on the spot. */
export class Turn extends ControlledMotion<Omit<TurnOptions, "until">> {
  static {
    this.addSetters(["degrees", "speed"]);
  }

  constructor(readonly way: "turnLeft" | "turnRight", first?: number | TurnOptions, second?: TurnOptions) {
    super(nameArguments<TurnOptions>(way, [first, second], ["degrees"], ["speed", "until"]));
    this.checkValues();
  }

  /** @internal 1 to the left, -1 to the right. */
  get sign(): number {
    return this.way === "turnLeft" ? 1 : -1;
  }

  override plannedPieces(): Piece[] {
    const { degrees, speed } = this.options;
    return degrees ? [turnPiece(this.sign * toRadians(degrees), speed)] : [];
  }

  protected describeCall(): string {
    return callLabel(this.way, this.options.degrees);
  }

  protected checkValues(): void {
    const { way, options: { degrees, speed } } = this;
    const fix = `To turn the other way, use ${this.sign > 0 ? "turnRight" : "turnLeft"}.`;
    if (degrees !== undefined) checkNumber(`${way}: the angle`, degrees, { min: 0, fix });
    checkSpeedShare(way, speed);
  }

  protected checkRobot(context: Preflight): void {
    this.checkAxis(context.config, "angular");
    this.checkHasEnd(this.options.degrees, "an angle");
  }

  protected createController({ drive }: Robot): MotionController {
    const { degrees, speed = 1 } = this.options;
    if (degrees === 0) return ALREADY_THERE;
    if (degrees !== undefined) {
      const missedRad = startHeadingRad(drive) - drive.estimate.pose.headingRad;
      return new TurnMotion(drive, { angleRad: this.sign * toRadians(degrees) + missedRad, speed });
    }
    const turnRadPerS = this.sign * speed * drive.motion.angular.maxVelocity;
    return {
      update(): boolean {
        drive.command(0, 0, turnRadPerS);
        return false;
      },
    };
  }
}

/**
 * Turns counter-clockwise on the spot, by an angle in degrees, until a condition holds, or whichever comes
 * first. The angle may be more than 360.
 *
 * @example
 * ```ts
 * seq([turnLeft(90), turnLeft({ speed: 0.3 }).until(afterDegrees(20))]);
 * ```
 */
export function turnLeft(degrees?: number | TurnOptions, options?: TurnOptions): Turn {
  return new Turn("turnLeft", degrees, options);
}

/**
 * Like `turnLeft`, clockwise.
 *
 * @example
 * ```ts
 * turnRight(45, { speed: 0.5 });
 * ```
 */
export function turnRight(degrees?: number | TurnOptions, options?: TurnOptions): Turn {
  return new Turn("turnRight", degrees, options);
}

export interface HeadingTurnOptions {
  /** A share of the top turning speed, above 0 and up to 1. The default is 1. */
  speed?: number;
  /** Makes the robot turn this way even if the other is shorter. */
  forceDirection?: TurnDirection;
}

const LEAST_TURN_DEG = 0.1;

export interface TurnToHeading {
  degrees(degrees: number): this;
  speed(speed: number): this;
  forceDirection(forceDirection: TurnDirection): this;
}

/** A turn to a heading that counts from the heading reference. */
export class TurnToHeading extends ControlledMotion<HeadingTurnOptions & { degrees: number }> {
  static {
    this.addSetters(["degrees", "speed", "forceDirection"]);
  }

  constructor(
    private readonly name: string,
    private readonly sign: number,
    degrees: number,
    options?: HeadingTurnOptions,
  ) {
    super({ ...checkOptions(name, options, ["speed", "forceDirection"]), degrees });
    this.checkValues();
  }

  /** @internal Degrees from the reference. */
  get targetDeg(): number {
    return this.sign * this.options.degrees;
  }

  protected describeCall(): string {
    return callLabel(this.name, this.options.degrees);
  }

  protected checkValues(): void {
    const { name, options: { degrees, speed, forceDirection } } = this;
    checkNumber(`${name}: the heading`, degrees);
    checkSpeedShare(name, speed);
    if (forceDirection !== undefined) checkChoice(`${name}: forceDirection`, forceDirection, TURN_DIRECTIONS);
  }

  protected checkRobot(context: Preflight): void {
    this.checkAxis(context.config, "angular");
    context.needsHeadingMark(this);
  }

  protected createController(robot: Robot): MotionController {
    const { speed, forceDirection } = this.options;
    const turnDeg = robot.getService(HeadingReferenceService).computeTurn(this.targetDeg, { forceDirection });
    if (Math.abs(turnDeg) < LEAST_TURN_DEG) return ALREADY_THERE;
    return new TurnMotion(robot.drive, { angleRad: toRadians(turnDeg), speed });
  }
}

/**
 * Turns the shorter way to a heading, in degrees from the heading reference.
 *
 * @example
 * ```ts
 * seq([markHeadingReference(), turnLeft(40), turnToHeading(0)]);
 * ```
 */
export function turnToHeading(degrees: number, options?: HeadingTurnOptions): TurnToHeading {
  return new TurnToHeading("turnToHeading", 1, degrees, options);
}

/**
 * Turns to the heading `+degrees` from the reference. The name gives the sign of the target, not the way of
 * turning. After `positiveDirection: "right"`, that target lies to the right.
 *
 * @example
 * ```ts
 * seq([markHeadingReference(), turnToHeadingLeft(90)]);
 * ```
 */
export function turnToHeadingLeft(degrees: number, options?: HeadingTurnOptions): TurnToHeading {
  return new TurnToHeading("turnToHeadingLeft", 1, degrees, options);
}

/**
 * Turns to the heading `-degrees` from the reference. The name gives the sign of the target, not the way of
 * turning. After `positiveDirection: "right"`, that target lies to the left.
 *
 * @example
 * ```ts
 * seq([markHeadingReference(), turnToHeadingRight(90, { forceDirection: "left" })]);
 * ```
 */
export function turnToHeadingRight(degrees: number, options?: HeadingTurnOptions): TurnToHeading {
  return new TurnToHeading("turnToHeadingRight", -1, degrees, options);
}
