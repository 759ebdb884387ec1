import { checkFunction } from "../../runtime/arguments.ts";
import type { Robot } from "../../runtime/robot.ts";
import {
  checkStep,
  CompositeStep,
  defineStep,
  type Preflight,
  Step,
  type StepRun,
} from "../../runtime/step.ts";

/** A step that is only built when the mission reaches it. */
export class Defer extends CompositeStep {
  constructor(readonly factory: (robot: Robot) => Step) {
    super([]);
    checkFunction("defer: the factory", factory);
  }

  override get isFinite(): boolean {
    return false;
  }

  override describe(): string {
    return "defer(…)";
  }

  override preflight(context: Preflight): void {
    context.mayMarkHeading();
  }

  *executeStep(robot: Robot): StepRun {
    yield checkStep("What defer's function returns", this.factory(robot));
  }
}

/**
 * Builds a step each time the mission gets here, so that it can depend on what has happened. Mistakes in
 * that step only show then.
 *
 * @example
 * ```ts
 * defer((robot) => robot.clock.matchS < 60 ? driveForward(40) : driveForward(10));
 * ```
 */
export function defer(factory: (robot: Robot) => Step): Defer {
  return new Defer(factory);
}

/**
 * Calls a function, and waits for it if it is `async`. Any other result is ignored: to run a step that the
 * function makes, use `defer`.
 *
 * @example
 * ```ts
 * run((robot) => robot.log.info(`Arrived after ${robot.clock.matchS} s`));
 * ```
 */
export function run(action: (robot: Robot) => unknown): Step {
  checkFunction("run: the action", action);
  const execute = (robot: Robot): Promise<unknown> | void => {
    const result = action(robot);
    // A step is passed on, for the scheduler to warn of.
    if (result instanceof Promise || result instanceof Step) return Promise.resolve(result);
  };
  return defineStep(`run(${action.name})`, execute, { preflight: (context) => context.mayMarkHeading() });
}
