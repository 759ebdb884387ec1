import type { RobotConfig } from "../../config/types.ts";
import { Pose } from "../../control/pose.ts";
import { show } from "../../runtime/arguments.ts";
import { MissionError } from "../../runtime/errors.ts";
import {
  checkStep,
  CompositeStep,
  type SimulationStep,
  type Step,
  type StepRun,
} from "../../runtime/step.ts";
import { warnOfExtraArguments } from "../../runtime/slips.ts";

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

  override toSimulationStep(config?: RobotConfig): SimulationStep {
    const parts = this.childSteps().map((step) => step.toSimulationStep(config));
    const { xM, yM, headingRad } = parts.reduce(
      (pose, { delta }) => pose.compose(new Pose(delta.forward, -delta.strafe, delta.angular)),
      new Pose(),
    );
    return {
      label: this.describe(),
      averageDurationMs: parts.reduce((sum, part) => sum + part.averageDurationMs, 0),
      delta: { forward: xM, strafe: 0 - yM, angular: headingRad },
    };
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
  warnOfExtraArguments("seq", arguments.length, 1, "Put all steps in one array: seq([a, b]).");
  return new Sequential(steps);
}
