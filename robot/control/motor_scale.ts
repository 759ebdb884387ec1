// The Wombat has no encoders. It samples each motor's back-EMF, which is proportional to its speed: one
// step of that sample is a "speed unit", and the running sum of samples is the motor's counter.
import type { RobotConfig } from "../config/types.ts";

export { SAMPLES_PER_SECOND } from "../config/ports.ts";
/** What a run reckoned with whose recording has no `board` in its configuration. */
const FORMER_SAMPLES_PER_SECOND = 230;
export const COUNTS_PER_MOTOR_TICK = 250;
/** The largest speed goal that KIPR's C calls pass on. The board itself takes more. */
export const LIBRARY_MAX_SPEED_UNITS = 1500;
/** The largest speed goal that we write to the board's register: about twice a motor's rated speed. */
export const BOARD_MAX_SPEED_UNITS = 3200;

/** Real files hold about 2e-5 (a tick is one sample) or 4e-3 (a tick is one sample for a second). */
const SCALE_BOUNDARY = 3e-4;
const PYTHON_FIRMWARE_SAMPLES_PER_SECOND = 200;
/** Teams write 1.0 for a motor that they have not measured. */
const PLACEHOLDER_FROM = 0.5;
const UNMEASURED_RAD_S_PER_UNIT = 2 * Math.PI / 1440;

/** The sample rate that a run reckons with. A replay must use the one of its recording. */
export function samplesPerSecondOf({ board }: RobotConfig): number {
  return board?.samplesPerSecond ?? FORMER_SAMPLES_PER_SECOND;
}

/** The shaft's speed for one speed unit, from a `ticks_to_rad` in either scale. */
export function radPerSecondPerUnit(ticksToRad: number): number {
  if (!(ticksToRad > 0 && ticksToRad < PLACEHOLDER_FROM)) return UNMEASURED_RAD_S_PER_UNIT;
  return ticksToRad < SCALE_BOUNDARY ? ticksToRad * PYTHON_FIRMWARE_SAMPLES_PER_SECOND : ticksToRad;
}

/** The `ticks_to_rad` for a measured scale, in the scale of the value that it replaces. */
export function ticksToRadLike(replaced: number, radPerSecondPerUnit: number): number {
  const isSmallScale = replaced > 0 && replaced < SCALE_BOUNDARY;
  return isSmallScale ? radPerSecondPerUnit / PYTHON_FIRMWARE_SAMPLES_PER_SECOND : radPerSecondPerUnit;
}
