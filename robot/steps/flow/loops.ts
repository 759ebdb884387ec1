import { checkNumber } from "../../runtime/arguments.ts";
import type { Robot } from "../../runtime/robot.ts";
import { checkStep, CompositeStep, type Step, type StepRun } from "../../runtime/step.ts";
import { warnOfExtraArguments } from "../../runtime/slips.ts";

/** A step that is repeated. */
export class Loop extends CompositeStep {
  constructor(readonly step: Step, readonly iterations: number) {
    super([checkStep("A loop's step", step)]);
  }

  override get isFinite(): boolean {
    return false;
  }

  override describe(): string {
    const step = this.step.describe();
    return this.iterations === Infinity ? `loopForever(${step})` : `loopFor(${step}, ${this.iterations})`;
  }

  *executeStep({ clock }: Robot): StepRun {
    for (let round = 0; round < this.iterations; round++) {
      const startS = clock.nowS;
      yield this.step;
      // Nothing changes within a tick, so an endless loop has no reason to go round twice in one.
      if (this.iterations === Infinity && clock.nowS === startS) yield;
    }
  }
}

/**
 * Runs a step several times.
 *
 * @example
 * ```ts
 * loopFor(seq([driveForward(20), turnLeft(90)]), 4);
 * ```
 */
export function loopFor(step: Step, iterations: number): Loop {
  return new Loop(step, checkNumber("loopFor: the iterations", iterations, { min: 1, whole: true }));
}

/**
 * Runs a step again and again, at most once a tick, until something cancels it.
 *
 * @example
 * ```ts
 * timeout(loopForever(seq([Defs.claw_servo.open(), Defs.claw_servo.closed()])), 3);
 * ```
 */
export function loopForever(step: Step): Loop {
  warnOfExtraArguments("loopForever", arguments.length, 1, "Give it one step, such as seq([a, b]).");
  return new Loop(step, Infinity);
}
