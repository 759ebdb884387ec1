import type { Motor } from "../../runtime/devices.ts";
import {
  MotorBrake,
  MotorOff,
  MotorPassiveBrake,
  type MoveMotorOptions,
  MoveMotorRelative,
  MoveMotorTo,
  SetMotorDps,
  SetMotorPower,
  SetMotorVelocity,
  type StopMode,
  StopMotor,
} from "./motor_steps.ts";

/**
 * Runs a motor at a power from -100 to 100 percent, without feedback. The step ends at once, and the motor
 * runs on until its next command or the end of the match.
 *
 * @example
 * ```ts
 * seq([setMotorPower(Defs.left_motor, 50), waitForSeconds(1), motorOff(Defs.left_motor)]);
 * ```
 */
export function setMotorPower(motor: Motor, percent: number): SetMotorPower {
  return new SetMotorPower(motor, percent);
}

/**
 * Has the board keep a motor at a speed in its own units, about ticks a second, limited to ±1500. The step
 * ends at once.
 *
 * @example
 * ```ts
 * seq([setMotorVelocity(Defs.left_motor, 800), waitForSeconds(1), motorBrake(Defs.left_motor)]);
 * ```
 */
export function setMotorVelocity(motor: Motor, velocity: number): SetMotorVelocity {
  return new SetMotorVelocity(motor, velocity);
}

/**
 * Like `setMotorVelocity`, in degrees a second, through the motor's `ticks_to_rad`.
 *
 * @example
 * ```ts
 * seq([setMotorDps(Defs.left_motor, 180), waitForSeconds(1), motorBrake(Defs.left_motor)]);
 * ```
 */
export function setMotorDps(motor: Motor, dps: number): SetMotorDps {
  return new SetMotorDps(motor, dps);
}

/**
 * Moves a motor to a position in ticks (about 1500 to a turn) from where it was when the program began, and
 * brakes it there. Cancelling the step stops the motor.
 *
 * @example
 * ```ts
 * moveMotorTo(Defs.left_motor, 500, { velocity: 800, timeout: 3 });
 * ```
 */
export function moveMotorTo(motor: Motor, position: number, options?: MoveMotorOptions): MoveMotorTo {
  return new MoveMotorTo(motor, position, options);
}

/**
 * Like `moveMotorTo`, by a number of ticks from where the motor is.
 *
 * @example
 * ```ts
 * moveMotorRelative(Defs.left_motor, -200, { velocity: 600 });
 * ```
 */
export function moveMotorRelative(
  motor: Motor,
  delta: number,
  options?: MoveMotorOptions,
): MoveMotorRelative {
  return new MoveMotorRelative(motor, delta, options);
}

/**
 * Stops a motor in one of the three ways below. The default holds its position.
 *
 * @example
 * ```ts
 * stopMotor(Defs.left_motor, { mode: StopMode.OFF });
 * ```
 */
export function stopMotor(motor: Motor, options?: { mode?: StopMode }): StopMotor {
  return new StopMotor(motor, options);
}

/**
 * Lets a motor coast.
 *
 * @example
 * ```ts
 * motorOff(Defs.left_motor);
 * ```
 */
export function motorOff(motor: Motor): MotorOff {
  return new MotorOff(motor);
}

/**
 * Shorts a motor's windings. It stops sooner than by coasting, but can still be turned.
 *
 * @example
 * ```ts
 * motorPassiveBrake(Defs.left_motor);
 * ```
 */
export function motorPassiveBrake(motor: Motor): MotorPassiveBrake {
  return new MotorPassiveBrake(motor);
}

/**
 * Stops a motor and holds its position under power, until its next command or the end of the match.
 *
 * @example
 * ```ts
 * seq([moveMotorTo(Defs.left_motor, 400), motorBrake(Defs.left_motor)]);
 * ```
 */
export function motorBrake(motor: Motor): MotorBrake {
  return new MotorBrake(motor);
}
