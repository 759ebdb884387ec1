import { checkNoOverlap } from "../../runtime/resources.ts";
import type { Robot } from "../../runtime/robot.ts";
import { checkStep, CompositeStep, type Step, type StepRun, TASK_END } from "../../runtime/step.ts";
import type { Task } from "../../runtime/task.ts";
import { describeGroup, seq } from "./sequence.ts";
import { warnOfSlip } from "../../runtime/slips.ts";

/** Steps that run at the same time. */
export class Parallel extends CompositeStep {
  constructor(branches: readonly (Step | readonly Step[])[]) {
    const steps = branches.map((branch, index) =>
      Array.isArray(branch) ? seq(branch) : checkStep(`parallel: branch ${index + 1}`, branch)
    );
    checkNoOverlap(steps);
    super(steps);
  }

  override describe(): string {
    return describeGroup("parallel", this.childSteps());
  }

  *executeStep({ scheduler }: Robot): StepRun {
    let running = 0;
    let failed: Task | undefined;
    for (const branch of this.childSteps()) {
      const task = scheduler.spawn(branch);
      task.rethrow();
      if (task.ending) continue;
      running++;
      task.onEnd.push(() => {
        running--;
        if (task.failure) failed ??= task;
      });
    }
    while (running > 0 && !failed) yield TASK_END;
    failed?.rethrow();
  }
}

/**
 * Runs branches at the same time, until all have ended. An array is a sequence. An error in one branch
 * cancels the others. Two branches cannot use the same hardware.
 *
 * @example
 * ```ts
 * parallel(driveForward(40), [waitUntilDistance(20), Defs.claw_servo.open()]);
 * ```
 */
export function parallel(...branches: (Step | readonly Step[])[]): Parallel {
  if (branches.length === 1 && Array.isArray(branches[0]) && branches[0].length > 1) {
    warnOfSlip("parallel([a, b]) runs the steps one after the other, because an array is one branch", {
      fix: "Write parallel(a, b) without the brackets, or seq([a, b]) if that is what you mean.",
    });
  }
  return new Parallel(branches);
}

/** A task that runs for as long as a reference step does. */
export class DoWhileActive extends CompositeStep {
  constructor(readonly referenceStep: Step, readonly task: Step) {
    const steps = [
      checkStep("doWhileActive: the reference", referenceStep),
      checkStep("doWhileActive: the task", task),
    ];
    checkNoOverlap(steps);
    super(steps);
  }

  override describe(): string {
    return describeGroup("doWhileActive", this.childSteps());
  }

  *executeStep({ scheduler }: Robot): StepRun {
    const reference = scheduler.spawn(this.referenceStep);
    const task = reference.ending ? undefined : scheduler.spawn(this.task);
    while (!reference.ending) {
      task?.rethrow();
      yield TASK_END;
    }
    reference.rethrow();
    task?.rethrow();
  }
}

/**
 * Runs `task` beside `referenceStep`, and cancels it when that ends. If the task ends first, the reference
 * step goes on.
 *
 * @example
 * ```ts
 * doWhileActive(driveForward(50), loopForever(seq([Defs.claw_servo.open(), Defs.claw_servo.closed()])));
 * ```
 */
export function doWhileActive(referenceStep: Step, task: Step): DoWhileActive {
  return new DoWhileActive(referenceStep, task);
}
