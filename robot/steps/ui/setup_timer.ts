import { defineStep, type Step } from "../../runtime/step.ts";

/**
 * Freezes the countdown of the setup mission's `setupTime`. Without one, it does nothing.
 *
 * @example
 * ```ts
 * seq([pauseSetupTimer(), waitForButton("Carry the robot to the table"), startSetupTimer()]);
 * ```
 */
export function pauseSetupTimer(): Step {
  return defineStep("pauseSetupTimer()", ({ screens }) => screens.setupTimer.pause());
}

/**
 * Starts the set-up countdown afresh, from the full `setupTime`.
 *
 * @example
 * ```ts
 * seq([waitForButton("Press when the judge says go"), startSetupTimer()]);
 * ```
 */
export function startSetupTimer(): Step {
  return defineStep("startSetupTimer()", ({ screens }) => screens.setupTimer.restart());
}

/**
 * Lets a paused set-up countdown go on from where it stood.
 *
 * @example
 * ```ts
 * seq([pauseSetupTimer(), waitForButton("Time out"), resumeSetupTimer()]);
 * ```
 */
export function resumeSetupTimer(): Step {
  return defineStep("resumeSetupTimer()", ({ screens }) => screens.setupTimer.resume());
}
