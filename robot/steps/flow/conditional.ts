import { activeFlags } from "../../runtime/active_robot.ts";
import { checkFunction, checkOptions, nameArguments, show } from "../../runtime/arguments.ts";
import { MissionError } from "../../runtime/errors.ts";
import type { Robot, RunFlags } from "../../runtime/robot.ts";
import { checkStep, CompositeStep, type Step, type StepRun } from "../../runtime/step.ts";
import { settingsOf, variantOf } from "../../runtime/variant.ts";
import { StopCondition } from "../conditions/condition.ts";
import { waitForButton } from "../start/button.ts";
import { warnOfSlip } from "../../runtime/slips.ts";

/** One of two steps, chosen when the mission gets there. */
export class IfThen extends CompositeStep {
  constructor(
    private readonly name: string,
    private readonly holds: (robot: Robot) => unknown,
    private readonly thenStep: Step,
    private readonly otherStep?: Step,
  ) {
    const steps = otherStep === undefined ? [thenStep] : [thenStep, otherStep];
    super(steps.map((step) => checkStep(`${name}: the step`, step)));
  }

  elseStep(step: Step): IfThen {
    return variantOf(new IfThen(this.name, this.holds, this.thenStep, step), settingsOf(this));
  }

  override describe(): string {
    return `${this.name}(${this.thenStep.describe()})`;
  }

  *executeStep(robot: Robot): StepRun {
    const answer = this.holds(robot);
    if (answer instanceof Promise || answer instanceof StopCondition) {
      throw new MissionError(
        `${this.name}'s function must return true or false, but returned ${show(answer)}`,
        {
          fix: "Remove any async, and give a stop condition as it is, without a function around it.",
        },
      );
    }
    const chosen = answer ? this.thenStep : this.otherStep;
    if (chosen) yield chosen;
  }
}

/**
 * Asks a function, or a stop condition, once when the mission gets here, and runs one step or the other. The two
 * may use the same hardware.
 *
 * @example
 * ```ts
 * ifThen((robot) => robot.clock.matchS < 100, driveForward(40), { elseStep: driveBackward(10) });
 * ```
 */
export function ifThen(
  condition: ((robot: Robot) => unknown) | StopCondition,
  thenStep: Step,
  options?: Step | { elseStep?: Step },
): IfThen {
  const { elseStep } = nameArguments<{ elseStep: Step }>("ifThen", [options], ["elseStep"]);
  const holds = condition instanceof StopCondition
    ? (robot: Robot) => condition.watch(robot)()
    : checkFunction("ifThen: the condition", condition);
  return new IfThen("ifThen", holds, thenStep, elseStep);
}

/**
 * Runs a step if an environment variable equals `equals` (default "1"), or with `negate` if it does not. Write the
 * variable's name out in the mission, or set it in a run configuration: no others reach the robot.
 *
 * @example
 * ```ts
 * runIfEnv(driveForward(20), "TABLE_SIDE", { equals: "B" });
 * ```
 */
export function runIfEnv(
  step: Step,
  variable: string,
  options?: { equals?: string; negate?: boolean },
): IfThen {
  const { equals = "1", negate = false } = checkOptions("runIfEnv", options, ["equals", "negate"]);
  if (typeof variable !== "string") {
    throw new MissionError(`runIfEnv: the variable's name must be text, but is ${show(variable)}`);
  }
  if (variable === "") {
    warnOfSlip("runIfEnv: the variable's name is empty", { fix: 'Name it, as in "TABLE_SIDE".' });
  }
  return new IfThen(
    "runIfEnv",
    ({ flags }) => (flags.env?.[variable] === String(equals)) !== Boolean(negate),
    step,
  );
}

/**
 * Runs a step only under `--debug`.
 *
 * @example
 * ```ts
 * runIfDebug(waitForSeconds(2));
 * ```
 */
export function runIfDebug(step: Step): IfThen {
  return new IfThen("runIfDebug", ({ flags }) => flags.debug, step);
}

/**
 * Runs a step only under `--dev`.
 *
 * @example
 * ```ts
 * runIfDev(Defs.claw_servo.open());
 * ```
 */
export function runIfDev(step: Step): IfThen {
  return new IfThen("runIfDev", ({ flags }) => flags.dev, step);
}

/**
 * Runs a step, except under `--no-calibrate`.
 *
 * @example
 * ```ts
 * runUnlessNoCalibrate(driveBackward(30));
 * ```
 */
export function runUnlessNoCalibrate(step: Step): IfThen {
  return new IfThen("runUnlessNoCalibrate", ({ flags }) => !flags.noCalibrate, step);
}

/**
 * Runs a step, except under `--no-checkpoints`.
 *
 * @example
 * ```ts
 * runUnlessNoCheckpoints(waitForSeconds(5));
 * ```
 */
export function runUnlessNoCheckpoints(step: Step): IfThen {
  return new IfThen("runUnlessNoCheckpoints", ({ flags }) => !flags.noCheckpoints, step);
}

/**
 * Shows the label and waits for the button, if the run has `--debug`. Otherwise it does nothing.
 *
 * @example
 * ```ts
 * seq([driveForward(30), debugBreak("at the cone"), turnLeft(90)]);
 * ```
 */
export function debugBreak(label?: string | { label?: string }): IfThen {
  const given = nameArguments<{ label: string }>("debugBreak", [label], ["label"]);
  const pause = waitForButton(given.label === undefined ? "Breakpoint" : `Breakpoint: ${given.label}`);
  return new IfThen("debugBreak", ({ flags }) => flags.debug, pause);
}

/**
 * Whether the run has `--no-calibrate`.
 *
 * @example
 * ```ts
 * ifThen(() => isNoCalibrate(), waitForSeconds(1));
 * ```
 */
export function isNoCalibrate(): boolean {
  return activeFlags().noCalibrate === true;
}

/** The variables by which the Python library's programs learn of the switches of `raccoon run`. */
const SWITCH_VARIABLES = new Map<string, keyof RunFlags>([
  ["LIBSTP_NO_CALIBRATE", "noCalibrate"],
  ["LIBSTP_NO_CHECKPOINTS", "noCheckpoints"],
  ["LIBSTP_DEV_MODE", "dev"],
  ["LIBSTP_DEBUG", "debug"],
]);

/**
 * The value of an environment variable, or `fallback` if it is not set. Write the variable's name out in your code,
 * or set it in a run configuration: no others reach the robot.
 *
 * @example
 * ```ts
 * driveForward(Number(getEnv("DISTANCE_CM", "20")));
 * ```
 */
export function getEnv(name: string, fallback: string): string;
export function getEnv<Fallback = undefined>(name: string, fallback?: Fallback): string | Fallback;
export function getEnv(name: string, fallback?: unknown): unknown {
  const { env = {}, ...switches } = activeFlags();
  if (Object.hasOwn(env, name)) return env[name];
  return (switches as RunFlags)[SWITCH_VARIABLES.get(name)!] ? "1" : fallback;
}
