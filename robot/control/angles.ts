const FULL_TURN_RAD = 2 * Math.PI;

export function toRadians(degrees: number): number {
  return degrees * Math.PI / 180;
}

export function toDegrees(radians: number): number {
  return radians * 180 / Math.PI;
}

/** The same direction within (-π, π]. */
export function wrapRadians(radians: number): number {
  return radians - FULL_TURN_RAD * Math.ceil(radians / FULL_TURN_RAD - 0.5);
}

/**
 * Zero, for a field that the tick loop fills with fractions. V8 takes a plain 0 to promise whole numbers,
 * and throws its compiled code away when the first fraction comes.
 */
export const FLOAT_ZERO = -0;
