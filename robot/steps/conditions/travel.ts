import { toRadians } from "../../control/angles.ts";
import { callLabel, checkNumber, checkOptions } from "../../runtime/arguments.ts";
import { MissionError } from "../../runtime/errors.ts";
import type { Robot } from "../../runtime/robot.ts";
import { HeadingReferenceService } from "../motion/heading_reference.ts";
import { defineCondition, StatelessCondition, type StopCondition, type Watch } from "./condition.ts";

/** A length of path. It is a class, so that a path planner can read the length. */
export class AfterCm extends StatelessCondition {
  constructor(readonly cm: number, readonly absolute: boolean) {
    super();
    checkNumber("afterCm: the distance", cm, {
      min: 0,
      fix: "It counts path length, whichever way the robot drives.",
    });
  }

  override describe(): string {
    return callLabel("afterCm", this.cm);
  }

  watch({ odometry }: Robot): Watch {
    const lengthM = this.cm / 100;
    if (this.absolute) return () => odometry.getPathLength() >= lengthM;
    const endM = odometry.pathM + lengthM;
    return () => odometry.pathM >= endM;
  }
}

/**
 * Holds once the robot has travelled this far along its path, in any direction. With `absolute`, the path
 * counts from the odometry's origin.
 *
 * @example
 * ```ts
 * driveForward().until(onBlack(Defs.front.right).andThen(afterCm(5)));
 * ```
 */
export function afterCm(cm: number, options?: { absolute?: boolean }): StopCondition {
  return new AfterCm(cm, checkOptions("afterCm", options, ["absolute"]).absolute ?? false);
}

export interface DisplacementOptions {
  /** Measures from the odometry's origin, along its axes. */
  absolute?: boolean;
  /** Measures as if the robot faced this many degrees from the heading reference. */
  heading?: number;
}

function afterDisplacement(
  name: string,
  cm: number,
  isSideways: boolean,
  options?: DisplacementOptions,
): StopCondition {
  checkNumber(`${name}: the distance`, cm);
  const { absolute = false, heading } = checkOptions(name, options, ["absolute", "heading"]);
  if (heading !== undefined) checkNumber(`${name}: the heading`, heading);
  if (heading !== undefined && absolute) {
    throw new MissionError(`${name} takes either heading or absolute, not both`);
  }
  const watch = (robot: Robot): Watch => {
    const { pose, origin } = robot.odometry;
    const axisRad = heading === undefined
      ? undefined
      : robot.getService(HeadingReferenceService).toOdometryRad(heading);
    const start = absolute ? origin : pose.copy(axisRad);
    return () => {
      const movedCm = 100 * (isSideways ? -start.leftToM(pose) : start.forwardToM(pose));
      return movedCm * Math.sign(cm) >= Math.abs(cm);
    };
  };
  return defineCondition(callLabel(name, cm), watch, (context, step) => {
    if (heading !== undefined) context.needsHeadingMark(step);
  });
}

/**
 * Holds once the robot is this far ahead of where it was, along the heading that it had then. A negative
 * distance is behind.
 *
 * @example
 * ```ts
 * driveBackward().until(afterForwardCm(-15));
 * ```
 */
export function afterForwardCm(cm: number, options?: DisplacementOptions): StopCondition {
  return afterDisplacement("afterForwardCm", cm, false, options);
}

/**
 * Holds once the robot is this far to the **right** of where it was. A negative distance is to the left.
 *
 * @example
 * ```ts
 * strafeRight().until(afterLateralCm(15));
 * ```
 */
export function afterLateralCm(cm: number, options?: DisplacementOptions): StopCondition {
  return afterDisplacement("afterLateralCm", cm, true, options);
}

/** The gyro's noise at rest must not add up to a turn, so the heading has this much slack. */
const TURN_SLACK_RAD = toRadians(0.2);

/**
 * Holds once the robot has turned this many degrees in all, left and right alike.
 *
 * @example
 * ```ts
 * turnLeft().until(afterDegrees(30).andThen(onBlack(Defs.front.right)));
 * ```
 */
export function afterDegrees(degrees: number): StopCondition {
  const angleRad = toRadians(checkNumber("afterDegrees: the angle", degrees, { min: 0 }));
  return defineCondition(callLabel("afterDegrees", degrees), ({ odometry: { pose } }) => {
    const counted = { atRad: pose.headingRad, totalRad: 0 };
    return () => {
      const sinceRad = Math.abs(pose.headingRad - counted.atRad);
      const turnedRad = counted.totalRad + sinceRad;
      if (sinceRad > TURN_SLACK_RAD) {
        counted.atRad = pose.headingRad;
        counted.totalRad = turnedRad;
      }
      return turnedRad >= angleRad;
    };
  });
}
