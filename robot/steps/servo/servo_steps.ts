import { TICK_S } from "../../io/robot_io.ts";
import {
  callLabel,
  checkFunction,
  checkInstance,
  checkNumber,
  checkOptions,
} from "../../runtime/arguments.ts";
import { Servo } from "../../runtime/devices.ts";
import { ALL_SERVOS } from "../../runtime/resources.ts";
import type { Robot } from "../../runtime/robot.ts";
import type { EasingFunction } from "../../runtime/servos.ts";
import { defineStep, type Step, type StepRun } from "../../runtime/step.ts";
import { type Builder, builder } from "../builder.ts";
import { background } from "../flow/background.ts";
import { sleep } from "../wait/waits.ts";
import { warnOfSlip } from "../../runtime/slips.ts";
import { servoRangeWarning } from "../../config/ports.ts";

/** How a slow servo move speeds up and slows down. Any function from 0..1 to 0..1 will do as well. */
export const Easing = {
  LINEAR: (t: number): number => t,
  EASE_IN: (t: number): number => t * t,
  EASE_OUT: (t: number): number => t * (2 - t),
  EASE_IN_OUT: (t: number): number => t * t * (3 - 2 * t),
  EASE_IN_OUT_COSINE: (t: number): number => (1 - Math.cos(Math.PI * t)) / 2,
} as const;

export interface ServoMoveOptions {
  /** The average speed in degrees a second. */
  speed?: number;
  /** The default is `Easing.EASE_IN_OUT`. */
  easing?: EasingFunction;
  /** Makes the step wait, which is the default. With false, it ends at once and the servo moves on by itself. */
  blocking?: boolean;
}

type Blocking = Pick<ServoMoveOptions, "blocking">;

export const SERVO_MOVE_OPTIONS = ["speed", "easing", "blocking"] as const;

/** A servo gives no feedback, so steps wait as if it moved this fast under load. */
export const ASSUMED_SERVO_DEG_PER_S = 200;
const FULL_SWEEP_DEG = 180;
const LEAST_GLIDE_DEG = 0.5;

/** A preset's positions may be named `port` or `label`, and then hide those of the servo. */
function plainServo(caller: string, servo: Servo): Servo {
  checkInstance(`${caller}: the servo`, servo, Servo, "a Servo");
  return "device" in servo && servo.device instanceof Servo ? servo.device : servo;
}

function checkAngle(caller: string, degrees: number): number {
  const warning = servoRangeWarning(`${caller}: the angle`, checkNumber(`${caller}: the angle`, degrees));
  if (warning) warnOfSlip(warning.message, warning);
  return degrees;
}

function* jump({ servos, clock }: Robot, port: number, degrees: number, blocking: boolean): StepRun {
  const fromDeg = servos.commandedDeg[port];
  servos.set(port, degrees);
  const travelDeg = Number.isNaN(fromDeg) ? FULL_SWEEP_DEG : Math.abs(degrees - fromDeg);
  if (blocking) yield* sleep(clock, travelDeg / ASSUMED_SERVO_DEG_PER_S);
}

/** A move at full speed, or at `speed` where there is one. `name` is the caller's, for messages. */
export function moveServo(
  name: string,
  label: string,
  device: Servo,
  degrees: number,
  options: ServoMoveOptions,
): Step {
  const { speed, easing = Easing.EASE_IN_OUT, blocking = true } = options;
  const { port } = plainServo(name, device);
  if (speed !== undefined) checkNumber(`${name}: the speed`, speed, { above: 0 });
  checkFunction(`${name}: the easing`, easing);
  return defineStep(label, function* (robot) {
    const { servos } = robot;
    // NaN before the first command: with no known start, there is nothing to glide from.
    const travelDeg = Math.abs(degrees - servos.commandedDeg[port]);
    if (speed === undefined || !(travelDeg >= LEAST_GLIDE_DEG)) {
      return yield* jump(robot, port, degrees, blocking);
    }
    servos.glide(port, degrees, travelDeg / speed, easing);
    if (!blocking) return;
    try {
      while (servos.isGliding(port)) yield;
    } finally {
      servos.halt(port);
    }
  }, {
    uses: [`servo:${port}`],
    longestSeconds: FULL_SWEEP_DEG / Math.min(speed ?? Infinity, ASSUMED_SERVO_DEG_PER_S),
  });
}

/**
 * Sends a servo to an angle at full speed, and waits for as long as that takes at 200° a second. A servo's
 * first move waits for a full sweep. The `offset` of its definition is not added.
 *
 * @example
 * ```ts
 * servo(Defs.claw_servo, 90);
 * ```
 */
export function servo(device: Servo, angle: number, options?: Blocking): Builder<Blocking> {
  const label = callLabel("servo", plainServo("servo", device), checkAngle("servo", angle));
  return builder(
    "servo",
    ["blocking"],
    [checkOptions("servo", options, ["blocking"])],
    (given) => moveServo("servo", label, device, angle, given),
  );
}

/**
 * Moves a servo gently, by default at 60° a second. Cancelling the step stops the servo where it is. A
 * servo's first move cannot be slow, because its start is unknown.
 *
 * @example
 * ```ts
 * seq([servo(Defs.claw_servo, 40), slowServo(Defs.claw_servo, 120, { speed: 90, easing: Easing.LINEAR })]);
 * ```
 */
export function slowServo(
  device: Servo,
  angle: number,
  options?: ServoMoveOptions,
): Builder<ServoMoveOptions> {
  const label = callLabel("slowServo", plainServo("slowServo", device), checkAngle("slowServo", angle));
  return builder(
    "slowServo",
    SERVO_MOVE_OPTIONS,
    [checkOptions("slowServo", options, SERVO_MOVE_OPTIONS)],
    ({ speed = 60, ...rest }) => moveServo("slowServo", label, device, angle, { ...rest, speed }),
  );
}

/**
 * Moves a servo to and fro between two angles, starting with the first, for `duration` seconds. With
 * `blocking: false` it does so in the background.
 *
 * @example
 * ```ts
 * shakeServo(Defs.claw_servo, 2, 60, 90);
 * ```
 */
export function shakeServo(
  device: Servo,
  duration: number,
  angleA: number,
  angleB: number,
  options?: { blocking?: boolean },
): Step {
  const { port } = plainServo("shakeServo", device);
  const { blocking = true } = checkOptions("shakeServo", options, ["blocking"]);
  checkNumber("shakeServo: the duration", duration, { min: 0 });
  const angles = [angleA, angleB].map((angle) => checkAngle("shakeServo", angle));
  const swingS = Math.max(TICK_S, Math.abs(angleA - angleB) / ASSUMED_SERVO_DEG_PER_S);
  const shake = defineStep(
    callLabel("shakeServo", plainServo("shakeServo", device), duration, angleA, angleB),
    function* ({ servos, clock }) {
      const endS = clock.nowS + duration;
      let swing = 0;
      do {
        servos.set(port, angles[swing++ % 2]);
        yield* sleep(clock, Math.min(swingS, endS - clock.nowS));
      } while (!clock.hasReached(endS));
    },
    { uses: [`servo:${port}`], longestSeconds: duration },
  );
  return blocking ? shake : background(shake);
}

/**
 * Lets all four servos go limp. Each takes power again with its next position.
 *
 * @example
 * ```ts
 * fullyDisableServos();
 * ```
 */
export function fullyDisableServos(): Step {
  return defineStep("fullyDisableServos()", function* ({ servos }) {
    servos.relaxAll();
  }, { uses: [ALL_SERVOS], longestSeconds: 0 });
}
