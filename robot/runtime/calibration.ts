import type { CalibrationData, RobotConfig } from "../config/types.ts";
import { ANALOG_PORTS } from "../io/robot_io.ts";

export const IR_SECTION = "ir-calibration";
export const DEFAULT_IR_SET = "default";

/** The raw readings of an IR sensor over white and over black. */
export interface IrLevels {
  white: number;
  black: number;
}

/** The stored levels of one sensor, unless they are missing or could not tell the colours apart. */
export function storedIrLevels(data: CalibrationData, set: string, port: number): IrLevels | undefined {
  const { white_tresh: white, black_tresh: black } = data[IR_SECTION]?.[`${set}_port${port}`] ??
    data[IR_SECTION]?.[set] ?? {};
  return typeof white === "number" && typeof black === "number" && black > white
    ? { white, black }
    : undefined;
}

/** The factor by which the distance of a drive or strafe is multiplied. */
export function storedTrim(data: CalibrationData, axis: "forward" | "lateral"): number {
  const trim = data["motion-trim"]?.default?.[axis];
  return typeof trim === "number" && Number.isFinite(trim) && trim > 0 ? trim : 1;
}

/** The calibration that is in force. */
export class Calibration {
  /** By analog port. */
  readonly irLevels: (IrLevels | undefined)[];
  /** Whether the wheels have been measured, so that distances mean something. */
  isDistanceCalibrated: boolean;

  constructor(readonly data: CalibrationData, config: RobotConfig, isTakenAsValid: boolean) {
    this.irLevels = Array.from(
      { length: ANALOG_PORTS },
      (_, port) => storedIrLevels(data, DEFAULT_IR_SET, port),
    );
    const wheels = config.drive.motors.map((name) => config.definitions[name]);
    this.isDistanceCalibrated = isTakenAsValid || "motion-trim" in data ||
      wheels.every((wheel) => wheel.type === "Motor" && wheel.calibrated);
  }

  trim(axis: "forward" | "lateral"): number {
    return storedTrim(this.data, axis);
  }
}
