import type { RobotConfig } from "../../config/types.ts";
import { Pose } from "../../control/pose.ts";
import type { AnalogSensor } from "../../runtime/devices.ts";

/** Where a sensor sits, seen from the rotation centre. Undefined if the project does not say. */
export function sensorOffset(
  { physical: { sensors, rotationCenter } }: RobotConfig,
  sensor: AnalogSensor,
): Pose | undefined {
  if (!Object.hasOwn(sensors, sensor.label)) return undefined;
  const { forwardCm, strafeCm } = sensors[sensor.label];
  return new Pose((forwardCm - rotationCenter.forwardCm) / 100, (strafeCm - rotationCenter.strafeCm) / 100);
}
