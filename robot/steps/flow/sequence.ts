import { show } from "../../runtime/arguments.ts";
import { MissionError } from "../../runtime/errors.ts";
import { checkStep, CompositeStep, type Step, type StepRun } from "../../runtime/step.ts";

/** Steps that run one after the other. */
export class Sequential extends CompositeStep {
  constructor(steps: readonly Step[]) {
    if (!Array.isArray(steps)) {
      throw new MissionError(`seq takes an array of steps, but got ${show(steps)}`, {
        fix: "Write seq([a, b]).",
      });
    }
    super(Array.from(steps, (step, index) => checkStep(`seq: item ${index + 1}`, step)));
  }

  override describe(): string {
    return describeGroup("seq", this.childSteps());
  }

  *executeStep(): StepRun {
    for (const step of this.childSteps()) yield step;
  }
}

/** A short label for a group: its first step, and how many follow. */
export function describeGroup(name: string, steps: readonly Step[]): string {
  const first = steps[0] instanceof CompositeStep ? "…" : steps[0]?.describe() ?? "";
  return `${name}(${first}${steps.length > 1 ? ` and ${steps.length - 1} more` : ""})`;
}

/**
 * Runs steps one after the other. Each starts in the tick in which the one before it ends.
 *
 * @example
 * ```ts
 * seq([driveForward(30), turnLeft(90)]);
 * ```
 */
export function seq(steps: readonly Step[]): Sequential {
  return new Sequential(steps);
}
