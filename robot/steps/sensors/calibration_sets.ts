import { callLabel, nameArguments, show } from "../../runtime/arguments.ts";
import { DEFAULT_IR_SET, storedIrLevels } from "../../runtime/calibration.ts";
import { IRSensor } from "../../runtime/devices.ts";
import { MissionError } from "../../runtime/errors.ts";
import { defineStep, type Step } from "../../runtime/step.ts";

/**
 * Gives every line sensor the black and white that were stored under a name, for a part of the table with another
 * surface. A sensor that has none keeps its values, with a warning.
 *
 * @example
 * ```ts
 * seq([switchCalibrationSet("upper"), driveForward(20), switchCalibrationSet()]);
 * ```
 */
export function switchCalibrationSet(name?: string | { setName?: string }): Step {
  const { setName = DEFAULT_IR_SET } = nameArguments<{ setName: string }>("switchCalibrationSet", [name], [
    "setName",
  ]);
  if (typeof setName !== "string") {
    throw new MissionError(`switchCalibrationSet: the name must be text, but is ${show(setName)}`);
  }
  return defineStep(callLabel("switchCalibrationSet", setName), function* ({ calibration, defs, log }) {
    for (const { port, label } of defs.analog_sensors.filter((sensor) => sensor instanceof IRSensor)) {
      const levels = storedIrLevels(calibration.data, setName, port);
      if (levels) calibration.irLevels[port] = levels;
      else log.warn(`${label} has no calibration in the set ${show(setName)}, and keeps its values`);
    }
  });
}
