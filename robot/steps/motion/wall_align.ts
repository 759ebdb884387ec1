import { toDegrees, toRadians } from "../../control/angles.ts";
import type { MotionController } from "../../control/chassis.ts";
import { callLabel, checkNumber, nameArguments } from "../../runtime/arguments.ts";
import type { Robot } from "../../runtime/robot.ts";
import type { Preflight } from "../../runtime/step.ts";
import { BumpWatch } from "./bump.ts";
import { ControlledMotion, type Setters, type UntilOption } from "./motion_step.ts";
import { warnOfZero } from "../../runtime/slips.ts";
import { tickByTick } from "../../control/phases.ts";
import { type Push, squareUp, stopWheels } from "./wall_push.ts";

export interface WallAlignOptions extends UntilOption {
  /** In m/s, held to the robot's top speed. The default is 1, and 0.5 sideways. */
  speed?: number;
  /** The jolt that counts as the wall, in m/s². The default is 0.5. */
  accelThreshold?: number;
  /** The least time to push on after the bump. The default is 0.2 s. */
  settleDuration?: number;
  /** Ends the step in any phase. The default is 5 s. */
  maxDuration?: number;
  /** The time after the start in which jolts are the robot's own. The default is 0.3 s. */
  gracePeriod?: number;
  /** A turn rate to add, in degrees a second, counter-clockwise. */
  wz?: number;
}

export interface BumpResult {
  /** The hardest jolt, in m/s². */
  accelMagnitude: number;
  /** Its direction, counter-clockwise from straight against the travel. */
  impactAngleDeg: number;
  /** How far the wall turned the robot, counter-clockwise. */
  headingCorrectionDeg: number;
}

const OPTION_NAMES = [
  "accelThreshold",
  "settleDuration",
  "maxDuration",
  "gracePeriod",
  "wz",
  "until",
] as const;
const WAYS = {
  wallAlignForward: { axis: "linear", sign: 1, speed: 1 },
  wallAlignBackward: { axis: "linear", sign: -1, speed: 1 },
  wallAlignStrafeLeft: { axis: "lateral", sign: 1, speed: 0.5 },
  wallAlignStrafeRight: { axis: "lateral", sign: -1, speed: 0.5 },
} as const;

/** The jolt is noticed after the wall has begun to turn the robot, so the heading before it is read with this lag. */
const APPROACH_WEIGHT = 0.1;

const lastBumps = new WeakMap<WallAlign, BumpResult>();

export interface WallAlign extends Setters<WallAlignOptions, WallAlign> {}

/** A push against a wall, which squares the robot. */
export class WallAlign extends ControlledMotion<WallAlignOptions> {
  static {
    this.addSetters(["speed", ...OPTION_NAMES]);
  }

  constructor(private readonly way: keyof typeof WAYS, options?: WallAlignOptions) {
    super(nameArguments<WallAlignOptions>(way, [options], ["speed"], OPTION_NAMES));
    this.checkValues();
  }

  /** Describes the bump of the last run. It is null if that met no wall. */
  get bumpResult(): BumpResult | null {
    return lastBumps.get(this) ?? null;
  }

  protected describeCall(): string {
    return callLabel(this.way);
  }

  protected checkValues(): void {
    const { way, options } = this;
    checkNumber(
      `${way}: the size of the speed`,
      Math.abs(checkNumber(`${way}: the speed`, options.speed ?? 1)),
      {
        above: 0,
      },
    );
    warnOfZero(`${way}: maxDuration`, options.maxDuration, "it ends before it moves");
    warnOfZero(`${way}: accelThreshold`, options.accelThreshold, "it finds a wall in open space");
    checkNumber(`${way}: wz`, options.wz ?? 0);
    for (const name of ["accelThreshold", "settleDuration", "maxDuration", "gracePeriod"] as const) {
      if (options[name] !== Infinity) checkNumber(`${way}: ${name}`, options[name] ?? 0, { min: 0 });
    }
  }

  protected checkRobot({ config }: Preflight): void {
    this.checkAxis(config, WAYS[this.way].axis);
  }

  protected createController(robot: Robot): MotionController {
    return tickByTick(this.align(robot));
  }

  private *align(robot: Robot): Generator<void, void> {
    const { clock, drive, odometry: { pose } } = robot;
    const { axis, sign, speed: usualSpeed } = WAYS[this.way];
    const { speed = usualSpeed, accelThreshold = 0.5, settleDuration = 0.2 } = this.options;
    const { maxDuration = 5, gracePeriod = 0.3, wz = 0 } = this.options;
    const watch = new BumpWatch(
      robot,
      Math.min(Math.abs(speed), drive.motion[axis].maxVelocity),
      accelThreshold,
    );
    const startS = clock.nowS;
    const hasMet = (): boolean => watch.update(clock.hasReached(startS + gracePeriod));
    const push = (side: Push): void => {
      const mps = watch.commandMps * (side === 0 ? 1 : -0.5);
      const turnRadPerS = toRadians(wz) - side * mps / drive.kinematics.turnLeverM;
      drive.command(axis === "linear" ? sign * mps : 0, axis === "linear" ? 0 : sign * mps, turnRadPerS);
      drive.isPushing = true;
    };
    lastBumps.delete(this);
    let approachRad = pose.headingRad;
    while (!hasMet()) {
      approachRad += APPROACH_WEIGHT * (pose.headingRad - approachRad);
      if (clock.hasReached(startS + maxDuration)) return;
      yield push(0);
    }
    const [bumpRad, settledS] = [pose.headingRad, clock.nowS + settleDuration];
    const directionRad = axis === "linear" ? Math.acos(sign) : Math.asin(sign);
    const bump = { directionRad, approachRad, angleRad: () => watch.peakAngleRad };
    // A robot that is told to turn never stops turning.
    const pushes = wz !== 0 || drive.movesLikePython ? undefined : squareUp(robot, bump, settleDuration);
    while (!clock.hasReached(startS + maxDuration)) {
      const side = pushes ? pushes.next().value : clock.hasReached(settledS) ? undefined : 0;
      if (side === undefined) break;
      yield push(side);
      hasMet();
    }
    lastBumps.set(this, {
      accelMagnitude: watch.peakMps2,
      impactAngleDeg: toDegrees(watch.peakAngleRad),
      headingCorrectionDeg: toDegrees(pose.headingRad - bumpRad),
    });
    // The drive itself sees to a spin that it has had the time to notice.
    if (!drive.isSpinning && !clock.hasReached(startS + maxDuration)) yield* stopWheels(robot);
  }
}

/**
 * Drives forward into a wall and pushes until the wall has stopped turning the robot, so that it stands square.
 * If a corner has jammed, it works it free.
 * It ends without an error after `maxDuration`. Afterwards, `.bumpResult` describes the bump. The heading
 * reference stays as it was.
 *
 * @example
 * ```ts
 * seq([wallAlignForward({ speed: 0.15 }), markHeadingReference()]);
 * ```
 */
export function wallAlignForward(options?: WallAlignOptions): WallAlign {
  return new WallAlign("wallAlignForward", options);
}

/**
 * Like `wallAlignForward`, in reverse.
 *
 * @example
 * ```ts
 * wallAlignBackward({ maxDuration: 3 });
 * ```
 */
export function wallAlignBackward(options?: WallAlignOptions): WallAlign {
  return new WallAlign("wallAlignBackward", options);
}

/**
 * Like `wallAlignForward`, sideways to the left. It needs a mecanum drive.
 *
 * @example
 * ```ts
 * wallAlignStrafeLeft();
 * ```
 */
export function wallAlignStrafeLeft(options?: WallAlignOptions): WallAlign {
  return new WallAlign("wallAlignStrafeLeft", options);
}

/**
 * Like `wallAlignForward`, sideways to the right. It needs a mecanum drive.
 *
 * @example
 * ```ts
 * wallAlignStrafeRight({ speed: 0.15 });
 * ```
 */
export function wallAlignStrafeRight(options?: WallAlignOptions): WallAlign {
  return new WallAlign("wallAlignStrafeRight", options);
}
