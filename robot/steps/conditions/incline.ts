import { toDegrees } from "../../control/angles.ts";
import { callLabel, checkNumber, nameArguments } from "../../runtime/arguments.ts";
import type { Robot } from "../../runtime/robot.ts";
import { HeadingReferenceService } from "../motion/heading_reference.ts";
import { defineCondition, type StopCondition, type Watch } from "./condition.ts";
import { warnOfZero } from "../../runtime/slips.ts";

interface TiltOptions {
  /** The weight of each new sample, above 0 and up to 1. The default is 0.2. */
  smoothing?: number;
  /** Has no effect: tilt is measured however the Wombat is mounted. */
  upAxis?: string;
}

export type InclineOptions = TiltOptions & { minDeg?: number };
export type LevelOptions = TiltOptions & { maxDeg?: number };
export type RampOptions = TiltOptions & { enterDeg?: number; exitDeg?: number };

const TILT_NAMES = ["smoothing", "upAxis"] as const;

function tiltCondition(name: string, limitDeg: number, side: 1 | -1, smoothing = 0.2): StopCondition {
  checkNumber(`${name}: the angle`, limitDeg, { min: 0, max: 90 });
  warnOfZero(`${name}: the angle`, limitDeg, side > 0 ? "it holds on level ground" : "it never holds");
  checkNumber(`${name}: smoothing`, smoothing, { above: 0, max: 1 });
  const watch = (robot: Robot): Watch => {
    // It throws where nothing is marked.
    robot.getService(HeadingReferenceService).toOdometryRad(0);
    const smoothed = { tiltRad: robot.drive.movesLikePython ? 0 : robot.imu.tiltRad };
    return () => {
      smoothed.tiltRad += smoothing * (robot.imu.tiltRad - smoothed.tiltRad);
      return side * (toDegrees(smoothed.tiltRad) - limitDeg) >= 0;
    };
  };
  return defineCondition(callLabel(name, limitDeg), watch, (context, step) => context.needsHeadingMark(step));
}

/**
 * Holds while the robot leans by at least `minDeg` (default 8), in any direction, from how it stood at
 * `markHeadingReference()`.
 *
 * @example
 * ```ts
 * seq([markHeadingReference(), driveForward(100).until(onIncline({ minDeg: 10 }))]);
 * ```
 */
export function onIncline(minDeg?: number | InclineOptions, options?: InclineOptions): StopCondition {
  const given = nameArguments<InclineOptions>("onIncline", [minDeg, options], ["minDeg"], TILT_NAMES);
  return tiltCondition("onIncline", given.minDeg ?? 8, 1, given.smoothing);
}

/**
 * Holds while the robot leans by at most `maxDeg` (default 4).
 *
 * @example
 * ```ts
 * seq([markHeadingReference(), driveForward(100).until(onIncline().andThen(onLevel({ maxDeg: 3 })))]);
 * ```
 */
export function onLevel(maxDeg?: number | LevelOptions, options?: LevelOptions): StopCondition {
  const given = nameArguments<LevelOptions>("onLevel", [maxDeg, options], ["maxDeg"], TILT_NAMES);
  return tiltCondition("onLevel", given.maxDeg ?? 4, -1, given.smoothing);
}

/**
 * Holds once the robot has leant by `enterDeg` (default 8) and is back within `exitDeg` (default 4).
 *
 * @example
 * ```ts
 * seq([markHeadingReference(), driveForward(120).until(overRamp())]);
 * ```
 */
export function overRamp(
  ...options: [RampOptions?] | [enterDeg: number, exitDeg?: number, options?: TiltOptions]
): StopCondition {
  const { enterDeg = 8, exitDeg = 4, smoothing } = nameArguments<RampOptions>("overRamp", options, [
    "enterDeg",
    "exitDeg",
  ], TILT_NAMES);
  const climbing = tiltCondition("overRamp", enterDeg, 1, smoothing);
  checkNumber("overRamp: exitDeg", exitDeg, {
    min: 0,
    max: enterDeg,
    fix: "It cannot be more than enterDeg.",
  });
  const crossing = climbing.andThen(tiltCondition("overRamp", exitDeg, -1, smoothing));
  return defineCondition(
    "overRamp()",
    (robot) => crossing.watch(robot),
    (context, step) => context.needsHeadingMark(step),
  );
}
