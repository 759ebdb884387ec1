import type { RobotConfig } from "../../config/types.ts";
import { checkNumber, checkOptions, isOptionsObject, nameArguments, show } from "../../runtime/arguments.ts";
import { MissionError } from "../../runtime/errors.ts";
import type { Robot } from "../../runtime/robot.ts";
import {
  checkStep,
  CompositeStep,
  type SimulationStep,
  type Step,
  type StepRun,
} from "../../runtime/step.ts";
import { describeGroup, seq } from "../flow/sequence.ts";
import { Defer } from "../flow/user_code.ts";
import { explainPath } from "./explain.ts";
import { drives, type Item, toItems } from "./items.ts";
import { PathRun } from "./path_run.ts";
import type { PathSettings } from "./planner.ts";
import { settingsOf, variantOf } from "../../runtime/variant.ts";

export interface SmoothPathOptions {
  /** Joins neighbouring legs of one kind even if their speeds differ, and adds up opposite turns. */
  optimize?: boolean;
  /** Rounds each corner, beginning this far before it. It implies `optimize`. */
  cornerCutCm?: number;
  /** Drives one curve through the ends of the forward legs. */
  spline?: boolean;
}

export interface TimeOptimalOptions {
  /** The default is 100. */
  maxSpeedCmps?: number;
  /** The default is 60. */
  accelCmps2?: number;
  /** Toward the centre of a bend. The default is 50. */
  lateralAccelCmps2?: number;
}

/** Steps that are driven as one way. */
export class SmoothPath extends CompositeStep {
  constructor(
    private readonly name: string,
    steps: readonly Step[],
    private readonly settings: PathSettings,
  ) {
    super(steps.map((step, index) => checkStep(`${name}: step ${index + 1}`, step)));
    if (settings.cutM && settings.isSpline) {
      throw new MissionError(`${name} can cut corners or drive a spline, but not both`);
    }
  }

  /** Rounds each corner, beginning `cutCm` before it. With `cutUntil`, also before a drive that a condition ends. */
  cutCorners(cutCm: number, options?: { cutUntil?: boolean }): SmoothPath {
    const { cutUntil } = nameArguments<{ cutUntil: boolean }>("cutCorners", [options], ["cutUntil"]);
    const cutM = checkNumber(`${this.name}: the corner cut`, cutCm, { min: 0 }) / 100;
    return this.withSettings({ cutM, cutsUntil: cutUntil, merges: true });
  }

  /** Drives one curve through the ends of the forward legs. It swings wide of the legs themselves. */
  splinify(): SmoothPath {
    return this.withSettings({ isSpline: true });
  }

  /** Goes on from the planned heading after each stop, however far the robot has been turned off it. */
  absoluteHeading(): SmoothPath {
    return this.withSettings({ keeps: this.settings.keeps ?? "heading" });
  }

  /** Goes on from the planned heading and position after each stop. */
  toAbsolute(): SmoothPath {
    return this.withSettings({ keeps: "pose" });
  }

  /** Speeds up by these figures in place of the robot's own, and keeps within them. */
  timeOptimal(options?: TimeOptimalOptions): SmoothPath {
    const names = ["maxSpeedCmps", "accelCmps2", "lateralAccelCmps2"] as const;
    const given = {
      maxSpeedCmps: 100,
      accelCmps2: 60,
      lateralAccelCmps2: 50,
      ...nameArguments("timeOptimal", [options], [], names),
    };
    const [mostMps, accelMps2, sidewaysMps2] = names.map((name) =>
      checkNumber(`timeOptimal: ${name}`, given[name], { above: 0 }) / 100
    );
    return this.withSettings({ caps: { mostMps, accelMps2, sidewaysMps2 } });
  }

  /** The plan as text, for a robot that starts facing the heading reference. */
  explain(): string {
    return explainPath(this.items, this.settings);
  }

  override describe(): string {
    return describeGroup(this.name, this.childSteps());
  }

  /** The time is that of the plain sequence. */
  override toSimulationStep(config?: RobotConfig): SimulationStep {
    return { ...seq(this.childSteps()).toSimulationStep(config), label: this.describe() };
  }

  executeStep(robot: Robot): StepRun {
    return new PathRun(robot, this.items, this.settings).run();
  }

  private get items(): Item[] {
    return this.childSteps().flatMap((step) => toItems(step, this.settings.splits ?? false));
  }

  private withSettings(changes: PathSettings): SmoothPath {
    const path = new SmoothPath(this.name, this.childSteps(), { ...this.settings, ...changes });
    return variantOf(path, settingsOf(this));
  }
}

type Part = Step | readonly Step[];

function mayDrive(step: Step): boolean {
  return step instanceof Defer || drives(step) || step.childSteps().some(mayDrive);
}

/**
 * Drives its steps without stopping wherever one goes on in the direction in which the last ends: drives, strafes,
 * arcs and line followers. With `cornerCutCm`, a turn or a change of direction between two legs that are at least that
 * long becomes an arc. `background` and the other branches of a `parallel` start on the way. Any other step runs with
 * the robot stopped, after those branches have ended. A leg of known length that is blocked for 4 s is given up.
 *
 * @example
 * ```ts
 * smoothPath(driveForward(30), turnLeft(90), parallel(driveForward(30), Defs.claw_servo.open()), { cornerCutCm: 8 });
 * ```
 */
export function smoothPath(...steps: [...Part[], SmoothPathOptions] | Part[]): SmoothPath {
  const options = isOptionsObject(steps.at(-1)) ? steps.pop() as SmoothPathOptions : undefined;
  const { optimize, cornerCutCm, spline } = checkOptions("smoothPath", options, [
    "optimize",
    "cornerCutCm",
    "spline",
  ]);
  const path = new SmoothPath("smoothPath", (steps as Part[]).flat(), { merges: optimize, isSpline: spline });
  if (!mayDrive(path)) {
    throw new MissionError("smoothPath has no step that drives", { fix: "Use seq([...]) for other steps." });
  }
  return cornerCutCm === undefined ? path : path.cutCorners(cornerCutCm);
}

/**
 * Like `smoothPath`, but it always joins legs. It takes each `afterCm` in a chain of conditions as a leg of its own, so
 * that the robot brakes for it or cuts the corner after it. Its methods add more.
 *
 * @example
 * ```ts
 * optimize([driveForward().until(onBlack(Defs.front.right).andThen(afterCm(15))), turnRight(90), driveForward(30)])
 *   .cutCorners(8).absoluteHeading();
 * ```
 */
export function optimize(steps: readonly Step[]): SmoothPath {
  if (!Array.isArray(steps)) {
    throw new MissionError(`optimize takes an array of steps, but got ${show(steps)}`, {
      fix: "Write optimize([a, b]).",
    });
  }
  return new SmoothPath("optimize", steps, { merges: true, splits: true });
}
