import { callLabel, checkNumber, nameArguments } from "../../runtime/arguments.ts";
import { STALL_REPORTED_AFTER_S } from "../../runtime/drive.ts";
import { DRIVE } from "../../runtime/resources.ts";
import { defineStep, type Step } from "../../runtime/step.ts";
import { defineCondition, type StopCondition } from "../conditions/condition.ts";

/**
 * Stops the wheels, also those that a background step or a motor step is driving. The board's speed loop
 * does the stopping, so `hard: false` stops them just as fast.
 *
 * @example
 * ```ts
 * seq([background(driveForward(100)), waitForSeconds(1), stop()]);
 * ```
 */
export function stop(options?: { hard?: boolean }): Step {
  nameArguments<{ hard: boolean }>("stop", [options], ["hard"]);
  return defineStep("stop()", function* ({ drive }) {
    drive.command(0, 0, 0);
  }, { uses: [DRIVE] });
}

/**
 * Makes every later move warn and end once the robot has been blocked for this long, and the mission goes
 * on. `Infinity` is no limit, as at the start. `.stallLimit(seconds)` does the same for one move.
 *
 * @example
 * ```ts
 * seq([setStallLimit(1.5), driveForward(80), driveBackward(20).stallLimit(0.5)]);
 * ```
 */
export function setStallLimit(seconds: number): Step {
  if (seconds !== Infinity) checkNumber("setStallLimit: the time", seconds, { above: 0 });
  return defineStep(callLabel("setStallLimit", seconds), function* ({ drive }) {
    drive.stallLimitS = seconds;
  });
}

/**
 * Holds once the robot has been blocked for `duration` seconds (default 1), whether its wheels stand or spin.
 *
 * @example
 * ```ts
 * driveForward(60).until(onStall({ duration: 0.3 }));
 * ```
 */
export function onStall(options?: { duration?: number }): StopCondition {
  const { duration = STALL_REPORTED_AFTER_S } = nameArguments<{ duration: number }>("onStall", [options], [
    "duration",
  ]);
  checkNumber("onStall: the duration", duration, { above: 0 });
  return defineCondition("onStall()", ({ drive }) => () => drive.stalledS >= duration);
}
