import { callLabel, checkNumber, show } from "../../runtime/arguments.ts";
import { MissionError } from "../../runtime/errors.ts";
import type { Robot } from "../../runtime/robot.ts";
import {
  checkStep,
  CompositeStep,
  defineStep,
  type Preflight,
  type Step,
  type StepRun,
} from "../../runtime/step.ts";
import { runUntil } from "../flow/timeout.ts";
import { countDown } from "../ui/countdown.ts";

function checkInMatch(isBeforeStart: boolean, step: Step): void {
  if (!isBeforeStart) return;
  throw new MissionError(`${step.describe()} cannot run before the start signal`, {
    site: step.callSite,
    why: "A checkpoint is a time on the match clock, which does not run during set-up.",
    fix: "Move it to a main mission, or use waitForSeconds.",
  });
}

/** When a checkpoint is on the robot's clock, or undefined, with a warning, if it has passed. */
function checkpointTimeS({ clock, log }: Robot, seconds: number, step: Step): number | undefined {
  checkInMatch(!clock.hasMatchStarted, step);
  if (clock.matchS <= seconds + clock.dtS / 2) return clock.startSignalS + seconds;
  log.warn(`${step.describe()} is ${(clock.matchS - seconds).toFixed(2)} s late`);
  return undefined;
}

/**
 * Waits until this many seconds after the start signal, for example to keep in step with a second robot.
 * If that time has passed, it warns and goes on. `--no-checkpoints` skips it.
 *
 * @example
 * ```ts
 * seq([driveForward(30), waitForCheckpoint(10), driveForward(30)]);
 * ```
 */
export function waitForCheckpoint(checkpointSeconds: number): Step {
  checkNumber("waitForCheckpoint: the time", checkpointSeconds, { min: 0 });
  const step = defineStep(callLabel("waitForCheckpoint", checkpointSeconds), function* (robot) {
    if (robot.flags.noCheckpoints) return;
    const timeS = checkpointTimeS(robot, checkpointSeconds, step) ?? 0;
    yield* countDown(robot, timeS, "Checkpoint");
  }, { preflight: (context, step) => checkInMatch(context.isBeforeStart, step) });
  return step;
}

class DoUntilCheckpoint extends CompositeStep {
  constructor(private readonly seconds: number, private readonly step: Step) {
    super([step]);
  }

  override describe(): string {
    return `doUntilCheckpoint(${show(this.seconds)}, ${this.step.describe()})`;
  }

  override preflight(context: Preflight): void {
    checkInMatch(context.isBeforeStart, this);
  }

  *executeStep(robot: Robot): StepRun {
    const timeS = checkpointTimeS(robot, this.seconds, this);
    if (timeS === undefined || robot.clock.hasReached(timeS)) return;
    yield* runUntil(robot, this.step, timeS);
    while (!robot.flags.noCheckpoints && !robot.clock.hasReached(timeS)) yield;
  }
}

/**
 * Runs a step, and cancels it at a time on the match clock. It waits for that time even if the step ends
 * early. If the time has passed, the step does not run.
 *
 * @example
 * ```ts
 * doUntilCheckpoint(5, loopForever(seq([Defs.claw_servo.open(), Defs.claw_servo.closed()])));
 * ```
 */
export function doUntilCheckpoint(checkpoint: number, step: Step): Step {
  checkNumber("doUntilCheckpoint: the time", checkpoint, { min: 0 });
  return new DoUntilCheckpoint(checkpoint, checkStep("doUntilCheckpoint: the step", step));
}
