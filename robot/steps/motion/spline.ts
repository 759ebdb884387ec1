import { toRadians, wrapRadians } from "../../control/angles.ts";
import type { MotionController } from "../../control/chassis.ts";
import { endOfPieces, type Piece, turnPiece } from "../../control/curve.ts";
import { CurveMotion } from "../../control/curve_motion.ts";
import { Phases } from "../../control/phases.ts";
import { type SplineRun, splineRuns } from "../../control/spline.ts";
import { TurnMotion } from "../../control/turn_motion.ts";
import { checkNumber, checkOptions, isOptionsObject, show } from "../../runtime/arguments.ts";
import { MissionError } from "../../runtime/errors.ts";
import type { Robot } from "../../runtime/robot.ts";
import type { Preflight } from "../../runtime/step.ts";
import { requireDistanceCalibration } from "./drive.ts";
import { HeadingReferenceService } from "./heading_reference.ts";
import { checkSpeedShare, ControlledMotion, type Setters, type UntilOption } from "./motion_step.ts";

/** Centimetres forward and to the **left** of the start. A mecanum robot can also be given its heading there. */
export type Waypoint = readonly [forwardCm: number, leftCm: number, headingDeg?: number] | readonly number[];

export interface SplineOptions extends UntilOption {
  /** A share of the top speed. The default is 1. */
  speed?: number;
  /** Makes forward, left and all headings count from the heading reference, not from the way the robot faces. */
  absoluteHeading?: boolean;
  /** The heading to end with, in degrees. By default the robot faces along the curve's end. */
  finalHeading?: number;
}

const OPTION_NAMES = ["speed", "absoluteHeading", "finalHeading", "until"] as const;
const MOST_WAYPOINTS = 200;

export interface Spline extends Setters<SplineOptions, Spline> {}

/** A drive along a smooth curve through some points. */
export class Spline extends ControlledMotion<SplineOptions> {
  static {
    this.addSetters(OPTION_NAMES);
  }

  constructor(private readonly waypoints: readonly Waypoint[], options?: SplineOptions) {
    super(checkOptions("spline", options, OPTION_NAMES));
    this.checkValues();
  }

  override plannedPieces(): Piece[] {
    return this.plan(0).flatMap(({ turnFirstRad, pieces }) =>
      turnFirstRad === 0 ? pieces : [turnPiece(turnFirstRad, this.options.speed), ...pieces]
    );
  }

  private get hasHeadings(): boolean {
    return this.waypoints.some((waypoint) => waypoint[2] !== undefined);
  }

  protected describeCall(): string {
    return `spline(${this.waypoints.map((waypoint) => `[${waypoint.map(show).join(", ")}]`).join(", ")})`;
  }

  protected checkValues(): void {
    const { waypoints, options: { speed, finalHeading = 0 } } = this;
    checkNumber("spline: the number of points", waypoints.length, { min: 1, max: MOST_WAYPOINTS });
    waypoints.forEach((waypoint, index) => {
      const what = `spline: point ${index + 1}`;
      if (!Array.isArray(waypoint) || waypoint.length < 2 || waypoint.length > 3) {
        throw new MissionError(`${what} must be [forwardCm, leftCm], but is ${show(waypoint)}`);
      }
      for (const value of waypoint) checkNumber(`${what}: each value`, value);
      const [forwardCm, leftCm] = waypoints[index - 1] ?? [0, 0];
      const isStart = index === 0 && waypoints.length > 1;
      if (waypoint[0] === forwardCm && waypoint[1] === leftCm && !isStart) {
        throw new MissionError(`${what} is where the robot already is`, { fix: "Leave it out." });
      }
    });
    checkSpeedShare("spline", speed);
    checkNumber("spline: finalHeading", finalHeading);
  }

  protected checkRobot(context: Preflight): void {
    this.checkAxis(context.config, "linear");
    this.checkAxis(context.config, "angular");
    if (this.hasHeadings) this.checkAxis(context.config, "lateral");
    if (this.options.absoluteHeading) context.needsHeadingMark(this);
  }

  protected createController(robot: Robot): MotionController {
    requireDistanceCalibration(robot, this.describe());
    return new Phases(this.follow(robot));
  }

  /** `facingRad` is the robot's heading in the frame of the points. */
  private plan(facingRad: number): SplineRun[] {
    const waypoints = this.waypoints.filter(([forwardCm, leftCm], index) => index > 0 || forwardCm || leftCm);
    const points = [[0, 0], ...waypoints].map(([forwardCm, leftCm]) => ({
      x: forwardCm / 100,
      y: leftCm / 100,
    }));
    const speed = this.options.speed ?? 1;
    if (!this.hasHeadings) return splineRuns({ points, startRad: facingRad, speed });
    const headingsRad = [facingRad];
    for (const [, , headingDeg] of waypoints) {
      const lastRad = headingsRad.at(-1)!;
      headingsRad.push(
        headingDeg === undefined ? lastRad : lastRad + wrapRadians(toRadians(headingDeg) - lastRad),
      );
    }
    return splineRuns({ points, headingsRad, startRad: facingRad, speed });
  }

  private *follow(robot: Robot): Generator<MotionController, void> {
    const { drive, odometry: { pose } } = robot;
    const { speed, absoluteHeading, finalHeading } = this.options;
    const reference = robot.getService(HeadingReferenceService);
    const frameRad = absoluteHeading ? reference.toOdometryRad(0) : pose.headingRad;
    let start = pose.copy();
    for (const { turnFirstRad, pieces } of this.plan(wrapRadians(pose.headingRad - frameRad))) {
      start = start.copy(start.headingRad + turnFirstRad);
      if (turnFirstRad !== 0) {
        yield new TurnMotion(drive, { angleRad: start.headingRad - pose.headingRad, speed });
      }
      yield new CurveMotion(drive, { pieces, start });
      start = endOfPieces(start, pieces);
    }
    if (finalHeading === undefined) return;
    const finalRad = absoluteHeading
      ? reference.toOdometryRad(finalHeading)
      : frameRad + toRadians(finalHeading);
    yield new TurnMotion(drive, { angleRad: wrapRadians(finalRad - pose.headingRad), speed });
  }
}

/**
 * Drives a smooth curve through points, each `[forwardCm, leftCm]` from where the robot starts, and faces along
 * it. On a mecanum robot a third number gives the heading at a point, in degrees to the left. Points that are less
 * than 1 cm apart count as one. At a corner that is too tight for a curve, the robot stops and turns.
 *
 * @example
 * ```ts
 * spline([30, 0], [50, 20], [80, 20], { speed: 0.8, finalHeading: 0 });
 * ```
 */
export function spline(...waypoints: [...Waypoint[], SplineOptions] | Waypoint[]): Spline {
  const options = isOptionsObject(waypoints.at(-1)) ? waypoints.pop() as SplineOptions : undefined;
  return new Spline(waypoints as Waypoint[], options);
}
