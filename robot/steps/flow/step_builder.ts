import type { RobotConfig } from "../../config/types.ts";
import { checkMethod } from "../../runtime/arguments.ts";
import {
  checkStep,
  CompositeStep,
  type SimulationStep,
  type Step,
  type StepRun,
} from "../../runtime/step.ts";

/**
 * A step of your own that is put together with chained methods. Write `build`, which makes the real step. It is
 * called once, when the step is first needed.
 *
 * @example
 * ```ts
 * class Nudge extends StepBuilder {
 *   private cm = 2;
 *   far() {
 *     this.cm = 10;
 *     return this;
 *   }
 *   build() {
 *     return driveForward(this.cm);
 *   }
 * }
 * seq([new Nudge(), new Nudge().far()]);
 * ```
 */
export abstract class StepBuilder extends CompositeStep {
  private builtStep: Step | undefined;

  constructor() {
    super([]);
  }

  abstract build(): Step;

  override resolve(): Step {
    checkMethod(this, "build");
    return this.builtStep ??= checkStep(`What ${this.constructor.name}.build() returns`, this.build());
  }

  override describe(): string {
    return this.resolve().describe();
  }

  override childSteps(): readonly Step[] {
    return [this.resolve()];
  }

  override collectedResources(): Iterable<string> {
    return this.resolve().collectedResources();
  }

  override preflight(): void {
    this.resolve();
  }

  override toSimulationStep(config?: RobotConfig): SimulationStep {
    return this.resolve().toSimulationStep(config);
  }

  *executeStep(): StepRun {
    yield this.resolve();
  }
}
