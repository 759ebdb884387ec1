import { callLabel, checkNumber } from "../../runtime/arguments.ts";
import type { IRSensor } from "../../runtime/devices.ts";
import { DRIVE } from "../../runtime/resources.ts";
import type { Robot } from "../../runtime/robot.ts";
import { type Preflight, Step, type StepRun } from "../../runtime/step.ts";
import { driveForward } from "../motion/drive.ts";
import { checkSpeedShare } from "../motion/motion_step.ts";
import { type Builder, builder } from "../builder.ts";
import {
  checkIrSensors,
  checkSetNames,
  IrSamples,
  irSensorsOf,
  sampleByDriving,
  settleIrSet,
} from "./ir_sets.ts";
import { adoptScales, measureScales } from "./wheel_scales.ts";

export const DEFAULT_EMA_ALPHA = 0.7;

export interface CalibrateOptions {
  /** How far the robot drives. Further is more exact. The default is 30. */
  distanceCm?: number;
  /** Whether the wheels' values go into the project's files. The default is true. */
  persistToYaml?: boolean;
  /** The old value's share of the stored one, from 0 to 1. The default is 0.7. */
  emaAlpha?: number;
  /** The surfaces to calibrate the IR sensors on. The default is `["default"]`. */
  calibrationSets?: readonly string[];
  excludeIrSensors?: readonly IRSensor[];
  /** A share of the top speed. The default is 1. */
  speed?: number;
}

export interface CalibrateDistanceOptions extends CalibrateOptions {
  /** Whether the IR sensors are calibrated too. The default is false. */
  calibrateLightSensors?: boolean;
}

const SHARED_OPTIONS = ["persistToYaml", "emaAlpha", "calibrationSets", "excludeIrSensors"] as const;

/** The step of `calibrate` and `calibrateDistance`. */
export class CalibrateDistance extends Step {
  private readonly options: Required<CalibrateDistanceOptions>;

  constructor(options: CalibrateDistanceOptions = {}, private readonly name: string = "calibrateDistance") {
    super();
    const {
      distanceCm = 30,
      emaAlpha = DEFAULT_EMA_ALPHA,
      speed = 1,
      persistToYaml = true,
      calibrateLightSensors = false,
    } = options;
    checkSpeedShare(name, speed);
    this.options = {
      distanceCm: checkNumber(`${name}: distanceCm`, distanceCm, { above: 0 }),
      emaAlpha: checkNumber(`${name}: emaAlpha`, emaAlpha, { min: 0, max: 1 }),
      calibrationSets: checkSetNames(`${name}: calibrationSets`, options.calibrationSets),
      excludeIrSensors: checkIrSensors(`${name}: excludeIrSensors`, options.excludeIrSensors),
      speed,
      persistToYaml,
      calibrateLightSensors,
    };
  }

  override describe(): string {
    return callLabel(this.name, this.options.distanceCm);
  }

  override requiredResources(): Iterable<string> {
    return [DRIVE];
  }

  override preflight(context: Preflight): void {
    driveForward(this.options.distanceCm).preflight(context);
  }

  *executeStep(robot: Robot): StepRun {
    const {
      distanceCm,
      speed,
      persistToYaml,
      emaAlpha,
      calibrationSets,
      excludeIrSensors,
      calibrateLightSensors,
    } = this.options;
    const sensors = calibrateLightSensors ? irSensorsOf(robot.defs, excludeIrSensors) : [];
    const sets = sensors.length > 0 ? calibrationSets : [];
    if (robot.flags.noCalibrate) return sets.forEach((set) => robot.calibration.useIrSet(set));

    let samples: IrSamples | undefined;
    const beginSampling = (): () => void => {
      const fresh = samples = new IrSamples();
      return () => fresh.take(sensors);
    };
    const advice = sensors.length > 0 ? "Aim the robot across a black line." : "";
    const scales = yield* measureScales(robot, { distanceCm, speed, advice, beginSampling });
    if (scales) {
      const changes = adoptScales(robot, scales, emaAlpha, { willSave: persistToYaml });
      if (persistToYaml) robot.save({ kind: "config", changes });
    } else robot.log.warn("The wheels were not calibrated, and keep their stored values");
    for (const set of sets) {
      yield* settleIrSet(robot, set, samples, () => sampleByDriving(robot, set, sensors, speed));
      samples = undefined;
    }
  }
}

/**
 * Calibrates the wheels and the IR sensors in one drive across a black line. The operator types how far the
 * robot truly went. The run uses the new wheel values, and the project's files get their moving average. Each
 * further IR set takes a drive of its own, and the last stays in force. `--no-calibrate` skips it.
 *
 * @example
 * ```ts
 * calibrate({ distanceCm: 50, calibrationSets: ["default", "upper"], emaAlpha: 0.8 });
 * ```
 */
export function calibrate(options?: CalibrateOptions): Builder<CalibrateOptions>;
export function calibrate(distanceCm: number, options?: CalibrateOptions): Builder<CalibrateOptions>;
export function calibrate(...args: unknown[]): Builder<CalibrateOptions> {
  const make = (options: CalibrateOptions, name: string) =>
    new CalibrateDistance({ ...options, calibrateLightSensors: true }, name);
  return builder<CalibrateOptions>("calibrate", ["distanceCm", ...SHARED_OPTIONS, "speed"], args, make);
}

/**
 * Like `calibrate`, for the wheels alone unless `calibrateLightSensors` is set.
 *
 * @example
 * ```ts
 * calibrateDistance({ distanceCm: 70, speed: 0.8 });
 * ```
 */
export function calibrateDistance(options?: CalibrateDistanceOptions): Builder<CalibrateDistanceOptions>;
export function calibrateDistance(
  distanceCm: number,
  options?: CalibrateDistanceOptions,
): Builder<CalibrateDistanceOptions>;
export function calibrateDistance(...args: unknown[]): Builder<CalibrateDistanceOptions> {
  const names = ["distanceCm", "speed", "calibrateLightSensors", ...SHARED_OPTIONS] as const;
  return builder<CalibrateDistanceOptions>(
    "calibrateDistance",
    names,
    args,
    (options) => new CalibrateDistance(options),
  );
}
