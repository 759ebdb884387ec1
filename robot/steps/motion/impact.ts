import type { MotionController } from "../../control/chassis.ts";
import { HeadingHold } from "../../control/heading_hold.ts";
import { LinearMotion } from "../../control/linear_motion.ts";
import { callLabel, checkNumber, nameArguments } from "../../runtime/arguments.ts";
import type { Robot } from "../../runtime/robot.ts";
import type { Preflight } from "../../runtime/step.ts";
import { BumpWatch } from "./bump.ts";
import { ControlledMotion, type Setters, type UntilOption } from "./motion_step.ts";
import { warnOfZero } from "../../runtime/slips.ts";
import { tickByTick } from "../../control/phases.ts";
import { stopWheels } from "./wall_push.ts";

export interface ImpactOptions extends UntilOption {
  /** The default is 50. */
  maxCm?: number;
  /** In m/s, held to the robot's top speed. The default is 0.5. */
  speed?: number;
  /** The jolt that counts as an impact, in m/s². The default is 0.5. */
  accelThreshold?: number;
  /** The seconds after which a jolt counts. The default is 0.3. */
  gracePeriod?: number;
  /** The distance after which a jolt counts. The default is 3. */
  graceDistanceCm?: number;
  /** The default is 8 s. */
  maxDuration?: number;
  /** Drives in reverse. */
  backward?: boolean;
}

export interface ImpactBackOptions extends ImpactOptions {
  /** How much shorter the way back is than the way there. */
  clearanceCm?: number;
}

export interface ImpactResult {
  impacted: boolean;
  /** How far the robot drove before the impact or the end, whichever way it faced. */
  forwardCm: number;
  /** The hardest jolt, in m/s². */
  accelMagnitude: number;
}

const AMOUNTS = ["accelThreshold", "gracePeriod", "graceDistanceCm", "maxDuration"] as const;
const OPTION_NAMES = ["speed", ...AMOUNTS, "backward", "until"] as const;

const lastResults = new WeakMap<DriveUntilImpact, ImpactResult>();

export interface DriveUntilImpact extends Setters<ImpactBackOptions, DriveUntilImpact> {}

/** A steady drive that ends when the robot hits something. */
export class DriveUntilImpact extends ControlledMotion<ImpactBackOptions> {
  static {
    this.addSetters(["maxCm", "clearanceCm", ...OPTION_NAMES]);
  }

  constructor(
    maxCm?: number | ImpactBackOptions,
    options?: ImpactBackOptions,
    private readonly name: "driveUntilImpact" | "driveUntilImpactBack" = "driveUntilImpact",
  ) {
    const named = name === "driveUntilImpact" ? OPTION_NAMES : [...OPTION_NAMES, "clearanceCm" as const];
    super(nameArguments<ImpactBackOptions>(name, [maxCm, options], ["maxCm"], named));
    this.checkValues();
  }

  /** Describes the last run. It is null before the first. */
  get result(): ImpactResult | null {
    return lastResults.get(this) ?? null;
  }

  /** The same as `result`. */
  get impactResult(): ImpactResult | null {
    return this.result;
  }

  protected describeCall(): string {
    return callLabel(this.name, this.options.maxCm);
  }

  protected checkValues(): void {
    const { name, options } = this;
    checkNumber(`${name}: maxCm`, options.maxCm ?? 1, { above: 0 });
    checkNumber(`${name}: the speed`, options.speed ?? 1, {
      above: 0,
      fix: "To reverse, set backward: true.",
    });
    warnOfZero(`${name}: maxDuration`, options.maxDuration, "it ends before it moves");
    warnOfZero(`${name}: accelThreshold`, options.accelThreshold, "it finds an obstacle in open space");
    for (const amount of [...AMOUNTS, "clearanceCm"] as const) {
      checkNumber(`${name}: ${amount}`, options[amount] ?? 0, { min: 0 });
    }
  }

  protected checkRobot({ config }: Preflight): void {
    this.checkAxis(config, "linear");
  }

  protected createController(robot: Robot): MotionController {
    return tickByTick(this.probe(robot));
  }

  private *probe(robot: Robot): Generator<void, void> {
    const { clock, drive, odometry: { pose } } = robot;
    const { maxCm = 50, speed = 0.5, accelThreshold = 0.5, gracePeriod = 0.3, graceDistanceCm = 3 } =
      this.options;
    const { maxDuration = 8, backward = false, clearanceCm = 0 } = this.options;
    const speedMps = Math.min(speed, drive.motion.linear.maxVelocity);
    const sign = backward ? -1 : 1;
    const watch = new BumpWatch(robot, speedMps, accelThreshold);
    const hold = drive.movesLikePython ? undefined : new HeadingHold(drive);
    const start = pose.copy();
    const startS = clock.nowS;
    const result: ImpactResult = { impacted: false, forwardCm: 0, accelMagnitude: 0 };
    lastResults.set(this, result);
    while (true) {
      result.forwardCm = sign * 100 * start.forwardToM(pose);
      result.impacted = watch.update(
        clock.hasReached(startS + gracePeriod) && result.forwardCm >= graceDistanceCm,
      );
      result.accelMagnitude = watch.peakMps2;
      if (result.impacted || result.forwardCm >= maxCm || clock.hasReached(startS + maxDuration)) break;
      yield drive.command(sign * watch.commandMps, 0, hold?.update(clock.dtS) ?? 0);
    }
    if (result.impacted) {
      result.forwardCm = Math.max(0, result.forwardCm - 100 * watch.spunM);
      yield* stopWheels(robot);
    }
    if (this.name === "driveUntilImpact" || result.forwardCm <= clearanceCm) return;
    const wayBack = new LinearMotion(drive, {
      distanceM: (result.forwardCm - clearanceCm) / 100,
      directionRad: backward ? 0 : Math.PI,
      headingRad: start.headingRad,
    });
    while (!wayBack.update(clock.dtS)) yield;
  }
}

/**
 * Drives straight until the robot hits something, has covered `maxCm`, or `maxDuration` is over. Afterwards,
 * `.result` says whether it hit anything, and how far it came.
 *
 * @example
 * ```ts
 * const probe = driveUntilImpact(40, { speed: 0.15 });
 * seq([probe, ifThen(() => probe.result!.impacted, driveBackward(5))]);
 * ```
 */
export function driveUntilImpact(maxCm?: number | ImpactOptions, options?: ImpactOptions): DriveUntilImpact {
  return new DriveUntilImpact(maxCm, options);
}

/**
 * Like `driveUntilImpact`, and then drives back by the distance covered, less `clearanceCm`.
 *
 * @example
 * ```ts
 * driveUntilImpactBack(40, { clearanceCm: 5 });
 * ```
 */
export function driveUntilImpactBack(
  maxCm?: number | ImpactBackOptions,
  options?: ImpactBackOptions,
): DriveUntilImpact {
  return new DriveUntilImpact(maxCm, options, "driveUntilImpactBack");
}
