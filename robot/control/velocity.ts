import type { MotionConfig } from "../config/types.ts";

/** Right-handed: forward, left, counter-clockwise. */
export interface Velocity {
  forwardMps: number;
  leftMps: number;
  turnRadPerS: number;
}

/** For steps whose speed is in m/s: the same direction and curvature, at no more than the robot's limits. */
export function withinLimits({ forwardMps, leftMps, turnRadPerS }: Velocity, motion: MotionConfig): Velocity {
  const share = (speed: number, most: number): number => speed === 0 ? 0 : Math.abs(speed) / most;
  const excess = Math.max(
    1,
    Math.hypot(share(forwardMps, motion.linear.maxVelocity), share(leftMps, motion.lateral.maxVelocity)),
    share(turnRadPerS, motion.angular.maxVelocity),
  );
  return { forwardMps: forwardMps / excess, leftMps: leftMps / excess, turnRadPerS: turnRadPerS / excess };
}
