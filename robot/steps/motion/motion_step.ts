import { formatLocation } from "../../../host/base/errors.ts";
import type { Axis, RobotConfig } from "../../config/types.ts";
import type { MotionController } from "../../control/chassis.ts";
import { endOfPieces, idealSeconds, type Piece } from "../../control/curve.ts";
import { Kinematics } from "../../control/kinematics.ts";
import { Pose } from "../../control/pose.ts";
import { checkMethod, checkNumber, show } from "../../runtime/arguments.ts";
import { MissionError } from "../../runtime/errors.ts";
import { STALL_REPORTED_AFTER_S } from "../../runtime/drive.ts";
import { DRIVE } from "../../runtime/resources.ts";
import type { Robot } from "../../runtime/robot.ts";
import { type Preflight, type SimulationStep, Step, type StepRun } from "../../runtime/step.ts";
import { warnOfExtraArguments, warnOfSlip } from "../../runtime/slips.ts";
import {
  asCalled,
  setFirstSettings,
  settingsOf,
  variantOf,
  withPresentSettings,
} from "../../runtime/variant.ts";
import { addSetters, type Setters } from "../builder.ts";
import { checkCondition, type StopCondition } from "../conditions/condition.ts";

const USES_DRIVE = [DRIVE];

/**
 * A step that drives. Extend it and write `onUpdate`. The wheels stop however the step ends.
 *
 * @example
 * ```ts
 * class Creep extends MotionStep {
 *   onUpdate(robot: Robot) {
 *     robot.drive.setVelocity(new ChassisVelocity(0.05, 0, 0));
 *     return false;
 *   }
 * }
 * new Creep().until(afterSeconds(1));
 * ```
 */
export abstract class MotionStep extends Step {
  /** Set by `.until()`. */
  get stopCondition(): StopCondition | undefined {
    return settingsOf<MotionStep>(this).stopCondition;
  }

  /** Set by `.stallLimit()`. */
  get stallLimitS(): number | undefined {
    return settingsOf<MotionStep>(this).stallLimitS;
  }

  /** Called as the step starts. */
  onStart(_robot: Robot): void {}

  /** Called once a tick, with the seconds since the last. True ends the step. */
  abstract onUpdate(robot: Robot, dtS: number): boolean;

  /** Called once when the step ends, fails or is cancelled. */
  onStop(_robot: Robot): void {}

  /** A step like this one that also ends when the condition holds. It replaces an earlier condition. */
  until(condition: StopCondition): this {
    checkCondition("The argument of .until()", condition);
    warnOfExtraArguments(".until()", arguments.length, 1, "Join the conditions: .until(a.or(b)).");
    if (this.stopCondition) {
      const [first, second] = [this.stopCondition.describe(), condition.describe()];
      warnOfSlip(`.until(${second}) replaces the condition ${first}, which is never asked`, {
        fix: "Give one condition: .until(a.or(b)) ends at either, and .until(a.andThen(b)) at b after a.",
      });
    }
    return variantOf(this, { stopCondition: condition });
  }

  /** A step like this one that warns and ends once the robot has been blocked for this long (default 1 s). */
  stallLimit(seconds: number = STALL_REPORTED_AFTER_S): this {
    return variantOf(this, { stallLimitS: checkNumber("stallLimit: the time", seconds, { above: 0 }) });
  }

  override requiredResources(): Iterable<string> {
    return USES_DRIVE;
  }

  override preflight(context: Preflight): void {
    super.preflight(context);
    checkMethod(this, "onUpdate");
    this.stopCondition?.preflight(context, this);
  }

  *executeStep(robot: Robot): StepRun {
    const motion = asCalled(this);
    const { drive } = robot;
    const stallLimitS = motion.stallLimitS ?? drive.stallLimitS;
    try {
      const shouldStop = motion.stopCondition?.watch(robot);
      motion.onStart(robot);
      const update = withPresentSettings(this, updaterOf(this, robot));
      // The condition goes first, so that one that already holds ends the step without a twitch.
      const advance = (): boolean => shouldStop?.() || update() || givesUp(robot, stallLimitS);
      let isOver = advance();
      while (!isOver) yield () => isOver = advance();
      drive.reportSpin(stallLimitS < Infinity);
    } finally {
      motion.onStop(robot);
    }
  }
}

/** A move of the library need not look its controller up in every tick. */
function updaterOf(motion: MotionStep, robot: Robot): () => boolean {
  const { clock } = robot;
  const controller = motion.onUpdate === ControlledMotion.prototype.onUpdate &&
    controllers.get(asCalled(motion));
  return controller ? () => controller.update(clock.dtS) : () => motion.onUpdate(robot, clock.dtS);
}

function givesUp({ drive }: Robot, stallLimitS: number): boolean {
  if (drive.stalledS < stallLimitS || drive.isPushing) return false;
  drive.reportStall(`gives up: it has been stalled for ${show(stallLimitS)} s`);
  return true;
}

export type { Setters };

export interface UntilOption {
  /** The same as `.until()`. */
  until?: StopCondition;
}

/** The controller of each move that is running. */
const controllers = new WeakMap<MotionStep, MotionController>();

/** A motion step of the library: its options, and a controller that is made anew for each run. */
export abstract class ControlledMotion<Options extends object> extends MotionStep {
  constructor({ until, ...options }: Options & UntilOption) {
    super();
    const stopCondition = until === undefined ? undefined : checkCondition("The option until", until);
    setFirstSettings(this, { options, stopCondition });
  }

  /** What the step was given, and what its builder methods have set. */
  get options(): Readonly<Options> {
    return settingsOf(this).options as Options;
  }

  /** The same as `options`. */
  get config(): Readonly<Options> {
    return this.options;
  }

  /** Gives the class the methods that `Setters` describes. */
  protected static addSetters(names: readonly string[]): void {
    addSetters(this.prototype, names);
  }

  /** The call that made the step, without its condition. */
  protected abstract describeCall(): string;

  /** Throws for a value that no robot could use. A subclass's constructor calls it, and so does each setter. */
  protected abstract checkValues(): void;

  /** Throws if this robot cannot do the move, or if the move has no end. */
  protected abstract checkRobot(context: Preflight): void;

  protected abstract createController(robot: Robot): MotionController;

  /** The move's way, where it is known beforehand. */
  plannedPieces(): Piece[] {
    return [];
  }

  override toSimulationStep(config?: RobotConfig): SimulationStep {
    const pieces = this.plannedPieces();
    const { xM, yM, headingRad } = endOfPieces(new Pose(), pieces);
    const seconds = config ? idealSeconds(pieces, config.motion, new Kinematics(config.drive)) : 0;
    const round = (value: number): number => Number(value.toFixed(9)) + 0;
    return {
      label: this.describe(),
      averageDurationMs: Math.round(1000 * seconds),
      delta: { forward: round(xM), strafe: round(-yM), angular: round(headingRad) },
    };
  }

  override describe(): string {
    return this.describeCall() + (this.stopCondition ? `.until(${this.stopCondition.describe()})` : "");
  }

  override preflight(context: Preflight): void {
    this.checkRobot(context);
    this.stopCondition?.preflight(context, this);
  }

  override onStart(robot: Robot): void {
    controllers.set(asCalled(this), this.createController(robot));
  }

  onUpdate(_robot: Robot, dtS: number): boolean {
    return controllers.get(asCalled(this))!.update(dtS);
  }

  override onStop(_robot: Robot): void {
    controllers.delete(asCalled(this));
  }

  /** For builder methods: a step like this one, with some options replaced. */
  protected withOptions(changes: Partial<Options>): this {
    const variant = variantOf(this, { options: { ...this.options, ...changes } });
    variant.checkValues();
    return variant;
  }

  /** For `checkRobot`: a move without a length needs a condition. */
  protected checkHasEnd(length: number | undefined, what: string): void {
    if (length !== undefined || this.stopCondition) return;
    throw new MissionError(`${this.describe()} would never end`, {
      fix: `Give it ${what}, or a condition with .until(…).`,
    });
  }

  /** For `checkRobot`: the robot must be able to move along the axis. */
  protected checkAxis({ drive, motion, locations }: RobotConfig, axis: Axis): void {
    if (axis === "lateral" && drive.type !== "mecanum") {
      throw new MissionError(`${this.describe()} needs a mecanum drive`, {
        why: `This robot's drive is ${drive.type}, and cannot move sideways.`,
        fix: "Turn, drive and turn back.",
      });
    }
    const unset = motion[axis].maxVelocity <= 0
      ? "max_velocity"
      : motion[axis].acceleration <= 0
      ? "acceleration"
      : undefined;
    if (!unset) return;
    const path = `robot.motion_pid.${axis}`;
    const at = locations[`${path}.${unset}`] ?? locations[path] ?? locations["robot.motion_pid"];
    throw new MissionError(`${this.describe()} cannot move: ${path}.${unset} is 0`, {
      fix: `Give the ${axis} axis its max_velocity and acceleration${at ? ` in ${formatLocation(at)}` : ""}.`,
    });
  }
}

/** A controller for a move that has nowhere to go. */
export const ALREADY_THERE: MotionController = { update: () => true };

/** Checks a `speed` that is a share of the top speed. */
export function checkSpeedShare(caller: string, speed: number | undefined): void {
  if (speed === undefined) return;
  checkNumber(`${caller}: the speed`, speed, {
    above: 0,
    max: 1,
    fix: "It is a share of the top speed: 0.5 is half.",
  });
}
