import type { CalibrationData, RobotConfig } from "../config/types.ts";
import { ANALOG_PORTS } from "../io/robot_io.ts";
import type { CalibrationEntry, Save } from "../config/saves.ts";
import type { IrLevels } from "../control/ir_fit.ts";

export const IR_SECTION = "ir-calibration";
export const TRIM_SECTION = "motion-trim";
export const DEFAULT_IR_SET = "default";

export type { IrLevels };

/** The section of the calibration file in which `calibrateAnalogSensor` stores its readings. */
export const ANALOG_SENSOR_STORE_SECTION = "analog-sensor";

/**
 * The name under which `calibrateAnalogSensor` stores a sensor's reading, in `ANALOG_SENSOR_STORE_SECTION`.
 *
 * @example
 * ```ts
 * const key = analogSensorStoreKey(Defs.distance_sensor, "basket");
 * run(() => info(new CalibrationStore().load(ANALOG_SENSOR_STORE_SECTION, key)?.target_value));
 * ```
 */
export function analogSensorStoreKey(sensor: { port: number }, setName: string): string {
  return `port${sensor.port}_${setName}`;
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
  const trim = data[TRIM_SECTION]?.default?.[axis];
  return typeof trim === "number" && Number.isFinite(trim) && trim > 0 ? trim : 1;
}

/** The calibration that is in force. */
export class Calibration {
  /** By analog port. */
  readonly irLevels: (IrLevels | undefined)[] = Array.from({ length: ANALOG_PORTS });
  /** How many running steps are part of a calibration. Their drives need none. */
  measuringSteps = 0;
  /** How many of those measure the trim itself, and so drive without it. */
  untrimmedSteps = 0;
  private areWheelsMeasured: boolean;

  constructor(
    /** What is stored, with all that this run has measured. */
    public data: CalibrationData,
    config: RobotConfig,
    isTakenAsValid: boolean,
    private readonly save: (save: Save) => void,
  ) {
    this.useIrSet(DEFAULT_IR_SET);
    const wheels = config.drive.motors.map((name) => config.definitions[name]);
    this.areWheelsMeasured = isTakenAsValid || TRIM_SECTION in data ||
      wheels.every((wheel) => wheel.type === "Motor" && wheel.calibrated);
  }

  /** Whether the wheels have been measured, so that distances mean something. */
  get isDistanceCalibrated(): boolean {
    return this.areWheelsMeasured || this.measuringSteps > 0;
  }

  set isDistanceCalibrated(isCalibrated: boolean) {
    this.areWheelsMeasured = isCalibrated;
  }

  trim(axis: "forward" | "lateral"): number {
    return this.untrimmedSteps > 0 ? 1 : storedTrim(this.data, axis);
  }

  /** Gives each IR sensor its levels of that set. One that has none keeps those it has. */
  useIrSet(set: string): void {
    for (let port = 0; port < ANALOG_PORTS; port++) {
      this.irLevels[port] = storedIrLevels(this.data, set, port) ?? this.irLevels[port];
    }
  }

  /** Adds to `data` at once, and has the calibration file changed in one write. */
  store(entries: CalibrationEntry[]): void {
    // Into a copy, because the next simulated run starts from the same data.
    for (const { section, key, fields } of entries) {
      const old = this.data[section];
      this.data = { ...this.data, [section]: { ...old, [key]: { ...old?.[key], ...fields } } };
    }
    if (entries.length > 0) this.save({ kind: "calibration", entries });
  }
}
