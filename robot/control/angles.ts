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
