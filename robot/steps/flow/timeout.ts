import { checkNumber, checkOptions, show } from "../../runtime/arguments.ts";
import { StepTimeoutError } from "../../runtime/errors.ts";
import type { Robot } from "../../runtime/robot.ts";
import { checkStep, CompositeStep, type Poll, type Step, type StepRun } from "../../runtime/step.ts";

/** Runs a step, and cancels it at `deadlineS` on the robot's clock. True if it had to. */
export function* runUntil(
  { scheduler, clock }: Robot,
  step: Step,
  deadlineS: number,
): Generator<Poll, boolean, void> {
  const task = scheduler.spawn(step);
  while (!task.ending && !clock.hasReached(deadlineS)) yield () => clock.hasReached(deadlineS);
  scheduler.cancel(task);
  task.rethrow();
  return task.ending === "cancelled";
}

/** A step with a time limit. */
export class Timeout extends CompositeStep {
  /** `onExpiry` is a step to run then, or "throw". */
  constructor(readonly step: Step, readonly seconds: number, private readonly onExpiry?: Step | "throw") {
    super([checkStep("timeout: the step", step), ...(typeof onExpiry === "object" ? [onExpiry] : [])]);
    checkNumber("timeout: the seconds", seconds, { above: 0 });
  }

  override describe(): string {
    return `timeout(${this.step.describe()}, ${show(this.seconds)})`;
  }

  *executeStep(robot: Robot): StepRun {
    if (!(yield* runUntil(robot, this.step, robot.clock.nowS + this.seconds))) return;
    const message = `${this.step.describe()} timed out after ${show(this.seconds)} s`;
    if (this.onExpiry === "throw") throw new StepTimeoutError(message, { site: this.callSite });
    robot.log.warn(message);
    if (this.onExpiry) yield this.onExpiry;
  }
}

/**
 * Cancels a step that takes longer than `seconds`, warns and carries on. With `propagate`, the mission
 * fails instead.
 *
 * @example
 * ```ts
 * timeout(driveForward().until(onBlack(Defs.front.right)), 4);
 * ```
 */
export function timeout(step: Step, seconds: number, options?: { propagate?: boolean }): Timeout {
  const { propagate = false } = checkOptions("timeout", options, ["propagate"]);
  return new Timeout(step, seconds, propagate ? "throw" : undefined);
}

/**
 * Like `timeout`, but runs `fallback` if the time ran out. The two may use the same hardware.
 *
 * @example
 * ```ts
 * timeoutOr(driveForward().until(onBlack(Defs.front.right)), 2, driveBackward(10));
 * ```
 */
export function timeoutOr(step: Step, seconds: number, fallback: Step): Timeout {
  return new Timeout(step, seconds, checkStep("timeoutOr: the fallback", fallback));
}
