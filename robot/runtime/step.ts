import type { RobotConfig } from "../config/types.ts";
import { checkInstance, checkMethod } from "./arguments.ts";
import { type CallSite, captureCallSite, MissionError } from "./errors.ts";
import type { NameBook } from "./name_book.ts";
import type { Robot } from "./robot.ts";
import { LogMethods } from "./log_functions.ts";
import { warnOfMisspeltMembers } from "./slips.ts";
import { asCalled, settingsOf, variantOf, VARIANTS, Variants } from "./variant.ts";

/** Yield this to sleep until a task that the step has spawned or watches ends. */
export const TASK_END: unique symbol = Symbol("the end of a task");
/** Yield this to sleep until then or until the next tick, whichever comes first. */
export const TASK_END_OR_TICK: unique symbol = Symbol("the end of a task, or the next tick");

/**
 * Yield one to have it called once a tick, from the next tick on, until it returns true. It does what a loop
 * around a bare `yield` does, but allocates nothing. The end of a spawned or watched task also ends the wait.
 */
export type Poll = () => boolean;

/** A running step. A bare `yield` waits for the next tick, and `yield step` runs another step to its end. */
export type StepRun = Generator<Step | Poll | typeof TASK_END | typeof TASK_END_OR_TICK | void, void, void>;

const OVERRIDABLE = ["requiredResources", "onStart", "onStop"];

export type AnomalyHandler = Step | ((step: Step, robot: Robot) => unknown);

/** A step in brief, for a tool that previews a mission without running it. */
export interface SimulationStep {
  label: string;
  /** An estimate. It is 0 where nothing is known. */
  averageDurationMs: number;
  /** For a step whose time depends on where a servo stands: the most that it can take. */
  longestDurationMs?: number;
  /** Metres forward, metres to the right and radians to the left, as seen from the step's start. */
  delta: { forward: number; strafe: number; angular: number };
}

/** What a step can know before anything moves. */
export interface Preflight {
  readonly config: RobotConfig;
  readonly isBeforeStart: boolean;
  /** Says that the step marks the heading reference, or runs code that could. */
  mayMarkHeading(): void;
  needsHeadingMark(step: Step): void;
  /** @internal Absent once the run has begun. */
  readonly names?: NameBook;
}

/**
 * Something that a mission does. Extend it and write `executeStep`, either as an `async` method or as a
 * generator that yields once a tick.
 *
 * @example
 * ```ts
 * class NudgeTwice extends Step {
 *   async executeStep(robot: Robot) {
 *     await driveForward(2).runStep(robot);
 *     await driveForward(2).runStep(robot);
 *   }
 * }
 * ```
 */
export abstract class Step extends LogMethods {
  /** Where the mission made this step. */
  readonly callSite: CallSite = captureCallSite();
  /** @internal */
  readonly [VARIANTS]: Variants = new Variants(this);

  /** Set by `.onAnomaly()`. */
  get anomalyHandler(): AnomalyHandler | undefined {
    return settingsOf<Step>(this).anomalyHandler;
  }

  /** Set by `.skipTiming()`. */
  get skipsTiming(): boolean | undefined {
    return settingsOf<Step>(this).skipsTiming;
  }

  /** Does the step's work. An `async` one may await `otherStep.runStep(robot)` and `robot.nextTick()`. */
  abstract executeStep(robot: Robot): StepRun | Promise<unknown> | void;

  /** What the step is called in logs and reports. */
  describe(): string {
    return this.constructor.name || "step";
  }

  /** The hardware that the step holds while it runs: `"drive"`, `"motor:2"`, `"servo:0"` or `"servo:*"`. */
  requiredResources(): Iterable<string> {
    return [];
  }

  /** The hardware of this step and of all steps inside it, for finding clashes before anything moves. */
  collectedResources(): Iterable<string> {
    return this.requiredResources();
  }

  /** The steps inside this one that are known before it runs. */
  childSteps(): readonly Step[] {
    return [];
  }

  /** Throws if this robot cannot do the step. It is called before the run, and again as the step starts. */
  preflight(context: Preflight): void {
    checkMethod(this, "executeStep", { mayBeAsync: true });
    if (context.names) warnOfMisspeltMembers(this, OVERRIDABLE, { site: this.callSite });
    context.mayMarkHeading();
  }

  /** The step's time and movement, as far as they are known beforehand. A time needs the robot's limits. */
  toSimulationStep(_config?: RobotConfig): SimulationStep {
    return { label: this.describe(), averageDurationMs: 0, delta: { forward: 0, strafe: 0, angular: 0 } };
  }

  /**
   * A step like this one that reacts when it takes unusually long or short: more than three standard deviations
   * from its last 20 runs. A function is called as soon as that is known. So is a step, unless it needs this
   * one's hardware: then it runs afterwards.
   */
  onAnomaly(handler: AnomalyHandler): this {
    if (typeof handler !== "function") checkStep("The argument of .onAnomaly()", handler);
    return variantOf(this, { anomalyHandler: handler });
  }

  /** A step like this one whose time is neither kept nor judged, for one that is meant to vary. */
  skipTiming(): this {
    return variantOf(this, { skipsTiming: true });
  }

  /** Runs this step from inside an `async` step. The promise rejects if it fails or the caller is cancelled. */
  runStep(robot: Robot): Promise<void> {
    if (!robot?.scheduler) {
      throw new MissionError("runStep needs the robot", { fix: "Write step.runStep(robot)." });
    }
    return robot.scheduler.asyncSteps.runChild(asCalled(this));
  }

  /** The step that does the work: this one, or what a `StepBuilder` builds. */
  resolve(): Step {
    return this;
  }

  /** @deprecated It was never meant for missions. A builder method of your own can return a new step. */
  protected copyWith(changes: object): this {
    return variantOf(this, changes);
  }
}

/** A step that only arranges other steps. It holds no hardware itself, and the run report leaves it out. */
export abstract class CompositeStep extends Step {
  private collected?: ReadonlySet<string>;

  constructor(private readonly children: readonly Step[]) {
    super();
  }

  /** Whether the step starts each child once at most, so that it cannot be an endless loop. */
  get isFinite(): boolean {
    return true;
  }

  override childSteps(): readonly Step[] {
    return this.children;
  }

  override collectedResources(): Iterable<string> {
    return this.collected ??= new Set(this.children.flatMap((child) => [...child.collectedResources()]));
  }

  override preflight(_context: Preflight): void {}
}

export interface StepTraits {
  uses?: readonly string[];
  /** How long the step takes, where that is fixed. */
  seconds?: number;
  /** The most that it can take, where that is known. */
  longestSeconds?: number;
  preflight?: (context: Preflight, step: Step) => void;
}

class DefinedStep extends Step {
  constructor(
    private readonly label: string,
    readonly executeStep: Step["executeStep"],
    private readonly traits: StepTraits,
  ) {
    super();
  }

  override describe(): string {
    return this.label;
  }

  override requiredResources(): Iterable<string> {
    return this.traits.uses ?? [];
  }

  override preflight(context: Preflight): void {
    this.traits.preflight?.(context, this);
  }

  override toSimulationStep(): SimulationStep {
    const { seconds = 0, longestSeconds } = this.traits;
    return {
      ...super.toSimulationStep(),
      averageDurationMs: 1000 * seconds,
      ...longestSeconds !== undefined && { longestDurationMs: 1000 * longestSeconds },
    };
  }
}

/**
 * Makes a step from a function, for when a class is too much.
 *
 * @example
 * ```ts
 * const waitThreeTicks = defineStep("waitThreeTicks", function* () {
 *   for (let tick = 0; tick < 3; tick++) yield;
 * });
 * ```
 */
export function defineStep(label: string, execute: Step["executeStep"], traits: StepTraits = {}): Step {
  return new DefinedStep(label, execute, traits);
}

export function checkStep(what: string, value: unknown): Step {
  return checkInstance(what, value, Step, "a step");
}
