import { callLabel, nameArguments, show } from "../../runtime/arguments.ts";
import { MissionError } from "../../runtime/errors.ts";
import type { Robot } from "../../runtime/robot.ts";
import {
  checkStep,
  CompositeStep,
  type Preflight,
  Step,
  type StepRun,
  TASK_END,
} from "../../runtime/step.ts";
import { warnOfSlip } from "../../runtime/slips.ts";

type Named = string | { name?: string };

function nameIn(caller: string, given: Named | undefined): string | undefined {
  const { name } = nameArguments<{ name: string }>(caller, [given], ["name"]);
  if (name === "") warnOfSlip(`${caller}: the name is empty`, { fix: "Give a name, or leave it out." });
  if (name === undefined || typeof name === "string") return name;
  throw new MissionError(`${caller}: the name must be a string, but is ${show(name)}`, {
    fix: 'Start the step with background(step, { name: "arm" }), and wait with waitForBackground("arm").',
  });
}

/** Starts a step, and does not wait for it. */
export class Background extends CompositeStep {
  readonly name: string | undefined;

  constructor(readonly step: Step, options?: Named) {
    super([checkStep("background: the step", step)]);
    this.name = nameIn("background", options);
  }

  override describe(): string {
    return `background(${this.step.describe()})`;
  }

  override preflight({ names }: Preflight): void {
    if (this.name !== undefined) names?.give("background step", this.name);
  }

  // It gives way to foreground steps, so it clashes with none.
  override collectedResources(): Iterable<string> {
    return [];
  }

  *executeStep({ scheduler }: Robot): StepRun {
    scheduler.background.start(this.step, this.name);
  }
}

/**
 * Starts a step and goes on at once. The step outlives its mission, up to the end of the main missions. A
 * foreground step that needs its hardware cancels it. Its errors are logged and do not stop the mission.
 *
 * @example
 * ```ts
 * seq([background(Defs.claw_servo.open({ speed: 60 }), { name: "claw" }), driveForward(25), waitForBackground("claw")]);
 * ```
 */
export function background(step: Step, options?: { name?: string }): Background {
  return new Background(step, options);
}

/** Waits for background steps. */
export class WaitForBackground extends Step {
  readonly name: string | undefined;

  constructor(name?: Named) {
    super();
    this.name = nameIn("waitForBackground", name);
  }

  override describe(): string {
    return callLabel("waitForBackground", this.name);
  }

  override preflight(context?: Preflight): void {
    if (this.name !== undefined) context?.names?.ask("background step", this.name, this);
  }

  *executeStep({ scheduler }: Robot): StepRun {
    // A background step that waited for itself would never end.
    const own = scheduler.current!.task.background;
    for (const task of scheduler.background.running(this.name)) {
      if (task === own) continue;
      scheduler.watch(task);
      while (!task.ending) yield TASK_END;
    }
  }
}

/**
 * Waits for the background step of that name, or for all of them. It ends at once if there is none.
 *
 * @example
 * ```ts
 * seq([background(Defs.claw_servo.open()), driveForward(10), waitForBackground()]);
 * ```
 */
export function waitForBackground(name?: string): WaitForBackground {
  return new WaitForBackground(name);
}
