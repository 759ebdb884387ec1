import { toRadians, wrapRadians } from "../../control/angles.ts";
import { callLabel, checkChoice, checkNumber, checkOptions } from "../../runtime/arguments.ts";
import type { Robot } from "../../runtime/robot.ts";
import { defineStep, type Step, type StepRun } from "../../runtime/step.ts";
import { type Builder, builder } from "../builder.ts";
import { HeadingReferenceService } from "../motion/heading_reference.ts";

const GIVE_UP_AFTER_S = 0.5;
const LEAST_PROGRESS_M = 0.001;
const LEAST_PROGRESS_RAD = toRadians(0.5);

/** Waits until `measure` reaches `goal`. Once it has begun to change, it gives up if it stops changing. */
function* waitForProgress(
  { clock, drive, log }: Robot,
  label: string,
  measure: () => number,
  goal: number,
  leastProgress: number,
): StepRun {
  const last = { value: measure(), changedS: drive.movesLikePython ? clock.nowS : Infinity };
  while (measure() < goal) {
    if (Math.abs(measure() - last.value) >= leastProgress) {
      last.value = measure();
      last.changedS = clock.nowS;
    }
    if (clock.hasReached(last.changedS + GIVE_UP_AFTER_S)) {
      return log.error(`${label} gives up: the robot has stopped short`);
    }
    yield;
  }
}

/**
 * Waits, in a branch beside a drive, until the robot is this far in a straight line from where the wait
 * began. If the robot moves and then stops short for half a second, it logs an error and goes on.
 *
 * @example
 * ```ts
 * parallel(driveForward(40), [waitUntilDistance(25), Defs.claw_servo.open()]);
 * ```
 */
export function waitUntilDistance(cm: number): Step {
  const goalM = Math.abs(checkNumber("waitUntilDistance: the distance", cm)) / 100;
  const label = callLabel("waitUntilDistance", cm);
  return defineStep(label, function* (robot) {
    const { pose } = robot.odometry;
    const start = pose.copy();
    yield* waitForProgress(robot, label, () => start.distanceToM(pose), goalM, LEAST_PROGRESS_M);
  });
}

/** What `waitUntilDegrees` measures from. */
export const HeadingOrigin = {
  /** The heading when the wait begins. */
  STEP_START: "step_start",
  /** The heading reference. */
  HEADING_REFERENCE: "heading_reference",
  /** The odometry's zero. */
  TURN_START: "turn_start",
} as const;
export type HeadingOrigin = typeof HeadingOrigin[keyof typeof HeadingOrigin];

/**
 * Waits, in a branch beside a turn, until the heading is this many degrees from its origin, either way. If
 * the robot turns and then stops short for half a second, it logs an error and goes on.
 *
 * @example
 * ```ts
 * parallel(turnLeft(90), [waitUntilDegrees(45), Defs.claw_servo.open()]);
 * ```
 */
export function waitUntilDegrees(
  degrees: number,
  options?: { origin?: HeadingOrigin },
): Builder<{ origin?: HeadingOrigin }> {
  return builder(
    "waitUntilDegrees",
    ["origin"],
    [checkOptions("waitUntilDegrees", options, ["origin"])],
    ({ origin }) => waitForTurn(degrees, origin),
  );
}

function waitForTurn(degrees: number, origin: HeadingOrigin = HeadingOrigin.STEP_START): Step {
  const goalRad = toRadians(Math.abs(checkNumber("waitUntilDegrees: the angle", degrees)));
  checkChoice("waitUntilDegrees: the origin", origin, Object.values(HeadingOrigin));
  const fromReference = origin === HeadingOrigin.HEADING_REFERENCE;
  const label = callLabel("waitUntilDegrees", degrees);
  return defineStep(label, function* (robot) {
    const { pose } = robot.odometry;
    const originRad = fromReference
      ? robot.getService(HeadingReferenceService).toOdometryRad(0)
      : (origin === HeadingOrigin.TURN_START ? robot.odometry.origin : pose).headingRad;
    // Whole turns from before the wait do not count, but from here on the angle adds up.
    const zeroRad = pose.headingRad - wrapRadians(pose.headingRad - originRad);
    yield* waitForProgress(
      robot,
      label,
      () => Math.abs(pose.headingRad - zeroRad),
      goalRad,
      LEAST_PROGRESS_RAD,
    );
  }, { preflight: (context, step) => fromReference && context.needsHeadingMark(step) });
}
