// What the Python library's robot offers, and Denkit's has in another form.
import type { SensorPosition } from "../config/types.ts";
import { activeRobot } from "../runtime/active_robot.ts";
import { ChassisVelocity } from "../runtime/drive.ts";
import type { Robot } from "../runtime/robot.ts";
import { KeyError } from "./errors.ts";
import { percentFormat, str } from "./format.ts";
import type { Any } from "./kinds.ts";

export function robot(): Robot {
  return activeRobot();
}

/** Seconds since the start signal, and 0 before it. */
export function matchTime(): number {
  return activeRobot().clock.matchS || 0;
}

/** Forward, to the right and counter-clockwise. */
export function measuredVelocity({ estimate }: Robot["drive"]): ChassisVelocity {
  return new ChassisVelocity(estimate.forwardMps, -estimate.leftMps, estimate.turnRadPerS);
}

export function sensorPosition({ config }: Robot, { label }: { label: string }): SensorPosition | undefined {
  return config.physical.sensors[label];
}

export function sensorDistance(owner: Robot, ...sensors: { label: string }[]): number {
  const [a, b] = sensors.map((sensor) => sensorPosition(owner, sensor));
  if (!a || !b) throw new KeyError(sensors[a ? 1 : 0].label);
  return Math.hypot(a.forwardCm - b.forwardCm, a.strafeCm - b.strafeCm);
}

/** The text of a call of Python's `logging`. */
export function logLine(message: Any, ...values: Any[]): string {
  return values.length > 0 ? percentFormat(message, values) : str(message);
}
