import { callLabel, checkNumber, checkOptions } from "../../runtime/arguments.ts";
import type { Clock } from "../../runtime/clock.ts";
import type { ButtonGroup, DigitalSensor } from "../../runtime/devices.ts";
import { defineStep, type Preflight, type Step } from "../../runtime/step.ts";
import { type Builder, builder } from "../builder.ts";
import { checkCondition, type StopCondition } from "../conditions/condition.ts";
import { checkSwitch } from "../conditions/sensors.ts";
import { warnOfExtraArguments, warnOfSlip } from "../../runtime/slips.ts";

const MATCH_S = 120;

/** For use in a step: `yield* sleep(clock, 0.5)`. */
export function* sleep(clock: Clock, seconds: number): Generator<void, void, void> {
  const endS = clock.nowS + seconds;
  while (!clock.hasReached(endS)) yield;
}

/** A time that the match is too short for is often meant as milliseconds. */
function warnIfBeyondMatch(seconds: number, { config, isBeforeStart, names }: Preflight, step: Step): void {
  if (
    !names || isBeforeStart || !(config.shutdownInS > 0 && seconds > Math.max(MATCH_S, config.shutdownInS))
  ) return;
  warnOfSlip(`${step.describe()} lasts longer than the match`, {
    site: step.callSite,
    fix: `Give the time in seconds: ${seconds} milliseconds are ${seconds / 1000}.`,
  });
}

/**
 * Waits for a time.
 *
 * @example
 * ```ts
 * waitForSeconds(0.5);
 * ```
 */
export function waitForSeconds(seconds: number): Step {
  checkNumber("waitForSeconds: the time", seconds, { min: 0 });
  return defineStep(callLabel("waitForSeconds", seconds), function* ({ clock }) {
    const endS = clock.nowS + seconds;
    while (!clock.hasReached(endS)) yield;
  }, { seconds, preflight: (context, step) => warnIfBeyondMatch(seconds, context, step) });
}

/**
 * Waits until a condition holds.
 *
 * @example
 * ```ts
 * parallel(driveForward(40), [waitFor(afterCm(10)), Defs.claw_servo.open()]);
 * ```
 */
export function waitFor(condition: StopCondition): Step {
  checkCondition("waitFor: the condition", condition);
  warnOfExtraArguments(
    "waitFor",
    arguments.length,
    1,
    "Join conditions with .or(), or put timeout(…) around it.",
  );
  return defineStep(`waitFor(${condition.describe()})`, function* (robot) {
    const holds = condition.watch(robot);
    while (!holds()) yield;
  }, { preflight: (context, step) => condition.preflight(context, step) });
}

/**
 * Waits until a switch is pressed, or with `pressed: false` until it is not.
 *
 * @example
 * ```ts
 * waitForDigital(Defs.button, { pressed: false });
 * ```
 */
export function waitForDigital(
  sensor: DigitalSensor | ButtonGroup,
  options?: { pressed?: boolean },
): Builder<{ pressed?: boolean }> {
  checkSwitch("waitForDigital: the sensor", sensor);
  return builder(
    "waitForDigital",
    ["pressed"],
    [checkOptions("waitForDigital", options, ["pressed"])],
    ({ pressed = true }) =>
      defineStep(callLabel("waitForDigital", sensor), function* () {
        while (sensor.read() !== Boolean(pressed)) yield;
      }),
  );
}
