import { toDegrees, toRadians, wrapRadians } from "../../control/angles.ts";
import { checkChoice, checkNumber, checkOptions, nameArguments } from "../../runtime/arguments.ts";
import { MissionError } from "../../runtime/errors.ts";
import { type Robot, RobotService } from "../../runtime/robot.ts";
import { type Preflight, Step, type StepRun } from "../../runtime/step.ts";
import { setFirstSettings, settingsOf, variantOf } from "../../runtime/variant.ts";
import { addSetters, type Setters } from "../builder.ts";

/** A way to turn. The texts "left" and "right" mean the same. */
export const TurnDirection = { LEFT: "left", RIGHT: "right" } as const;
export type TurnDirection = "left" | "right";
export const TURN_DIRECTIONS: readonly TurnDirection[] = ["left", "right"];

export interface MarkOptions {
  /** The angle that is added to the present heading. The robot's own heading then reads minus this. */
  originOffsetDeg?: number;
  /** Which way positive headings lie. The default is left. */
  positiveDirection?: TurnDirection;
}

function checkMarkOptions(caller: string, options: MarkOptions | undefined): Required<MarkOptions> {
  const { originOffsetDeg = 0, positiveDirection = "left" } = checkOptions(caller, options, [
    "originOffsetDeg",
    "positiveDirection",
  ]);
  checkNumber(`${caller}: originOffsetDeg`, originOffsetDeg);
  checkChoice(`${caller}: positiveDirection`, positiveDirection, TURN_DIRECTIONS);
  return { originOffsetDeg, positiveDirection };
}

/**
 * The direction from which absolute headings count.
 *
 * @example
 * ```ts
 * seq([
 *   markHeadingReference(),
 *   run((robot) => robot.log.info(`Facing ${robot.getService(HeadingReferenceService).currentRelativeDeg()}°`)),
 * ]);
 * ```
 */
export class HeadingReferenceService extends RobotService {
  private referenceRad: number | undefined;
  private sign = 1;

  /** The reference in degrees from the heading at the program's start, or null before it is marked. */
  get referenceDeg(): number | null {
    return this.referenceRad === undefined ? null : toDegrees(wrapRadians(this.referenceRad));
  }

  /** Makes the present heading the reference, and the present tilt level. */
  mark(options?: MarkOptions): void {
    const { originOffsetDeg, positiveDirection } = checkMarkOptions("mark", options);
    this.referenceRad = this.robot.odometry.pose.headingRad + toRadians(originOffsetDeg);
    this.sign = positiveDirection === "left" ? 1 : -1;
    this.robot.imu.markLevel();
  }

  /** The present heading in degrees from the reference, within ±180. */
  currentRelativeDeg(): number {
    return toDegrees(wrapRadians(this.sign * (this.robot.odometry.pose.headingRad - this.toOdometryRad(0))));
  }

  /** The turn in degrees, left positive, that leads to a heading: the shorter way unless a way is forced. */
  computeTurn(targetDeg: number, options?: TurnDirection | { forceDirection?: TurnDirection }): number {
    const { forceDirection } = nameArguments<{ forceDirection: TurnDirection }>("computeTurn", [options], [
      "forceDirection",
    ]);
    if (forceDirection !== undefined) {
      checkChoice("computeTurn: forceDirection", forceDirection, TURN_DIRECTIONS);
    }
    const turnDeg = toDegrees(
      wrapRadians(this.toOdometryRad(targetDeg) - this.robot.odometry.pose.headingRad),
    );
    // A robot that is there already, within its tolerance, must not be sent round a whole circle.
    if (Math.abs(turnDeg) <= toDegrees(this.robot.config.motion.angleToleranceRad)) return turnDeg;
    if (forceDirection === "left" && turnDeg < 0) return turnDeg + 360;
    return forceDirection === "right" && turnDeg > 0 ? turnDeg - 360 : turnDeg;
  }

  /** The same as `toOdometryRad`. */
  targetAbsoluteRad(headingDeg: number): number {
    return this.toOdometryRad(headingDeg);
  }

  /** A heading from the reference, in the frame of `robot.odometry.pose`. */
  toOdometryRad(headingDeg: number): number {
    if (this.referenceRad !== undefined) return this.referenceRad + this.sign * toRadians(headingDeg);
    throw new MissionError("No heading reference has been marked yet", {
      fix: "Put markHeadingReference() before this step.",
    });
  }
}

/**
 * The heading in radians within ±π, counter-clockwise from where the robot faced when the program began.
 *
 * @example
 * ```ts
 * run((robot) => info(getWorldHeadingRad(robot)));
 * ```
 */
export function getWorldHeadingRad(robot: Robot): number {
  return wrapRadians(robot.odometry.pose.headingRad);
}

export interface MarkHeadingReference extends Setters<MarkOptions, MarkHeadingReference> {}

/** Marks the heading reference. */
export class MarkHeadingReference extends Step {
  static {
    addSetters(this.prototype, ["originOffsetDeg", "positiveDirection"]);
  }

  constructor(options?: MarkOptions) {
    super();
    setFirstSettings(this, { options: checkMarkOptions("markHeadingReference", options) });
  }

  private get options(): MarkOptions {
    return settingsOf(this).options as MarkOptions;
  }

  protected withOptions(changes: MarkOptions): this {
    return variantOf(this, {
      options: checkMarkOptions("markHeadingReference", { ...this.options, ...changes }),
    });
  }

  override describe(): string {
    return "markHeadingReference()";
  }

  override preflight(context: Preflight): void {
    context.mayMarkHeading();
  }

  *executeStep(robot: Robot): StepRun {
    robot.getService(HeadingReferenceService).mark(this.options);
  }
}

/**
 * Makes the present heading the 0° of `turnToHeading` and of every `heading` option. Headings that count
 * from one reference do not add up their errors. It also marks the present tilt as level, for `onIncline`.
 *
 * @example
 * ```ts
 * seq([markHeadingReference(), turnToHeading(90), driveForward(30, { heading: 90 })]);
 * ```
 */
export function markHeadingReference(options?: MarkOptions): MarkHeadingReference {
  return new MarkHeadingReference(options);
}
