import type { MotionController } from "../../control/chassis.ts";
import { LinearMotion } from "../../control/linear_motion.ts";
import { callLabel, checkInstance, checkNumber, nameArguments, show } from "../../runtime/arguments.ts";
import { AnalogSensor } from "../../runtime/devices.ts";
import { CalibrationRequiredError } from "../../runtime/errors.ts";
import type { Robot } from "../../runtime/robot.ts";
import type { Preflight } from "../../runtime/step.ts";
import { checkSpeedShare, ControlledMotion, type Setters, type UntilOption } from "./motion_step.ts";
import { ANALOG_SENSOR_STORE_SECTION, analogSensorStoreKey } from "../../runtime/calibration.ts";

export interface AnalogTargetOptions extends UntilOption {
  /** A share of the top speed. The default is 0.3. */
  speed?: number;
  /** The name under which `calibrateAnalogSensor` stored the target. */
  setName?: string;
  /** Makes the step warn and end after this distance. */
  timeoutCm?: number;
}

const OPTION_NAMES = ["speed", "setName", "timeoutCm", "until"] as const;
/** A distance sensor is noisy, and one stray reading must not end the move early. */
const FILTER_WEIGHT = 0.4;

export interface DriveToAnalogTarget extends Setters<AnalogTargetOptions, DriveToAnalogTarget> {}

/** A drive to where an analog sensor reads what it read during calibration. */
export class DriveToAnalogTarget extends ControlledMotion<AnalogTargetOptions> {
  static {
    this.addSetters(OPTION_NAMES);
  }

  constructor(private readonly sensor: AnalogSensor, options?: AnalogTargetOptions) {
    super(nameArguments<AnalogTargetOptions>("driveToAnalogTarget", [options], [], OPTION_NAMES));
    this.checkValues();
  }

  protected describeCall(): string {
    return callLabel("driveToAnalogTarget", this.sensor);
  }

  protected checkValues(): void {
    checkInstance("driveToAnalogTarget: the sensor", this.sensor, AnalogSensor, "an analog sensor");
    checkSpeedShare("driveToAnalogTarget", this.options.speed);
    checkNumber("driveToAnalogTarget: timeoutCm", this.options.timeoutCm ?? 1, { above: 0 });
  }

  protected checkRobot({ config }: Preflight): void {
    this.checkAxis(config, "linear");
  }

  protected createController({ calibration, drive, log }: Robot): MotionController {
    const { sensor, options: { speed = 0.3, setName = "default", timeoutCm = Infinity } } = this;
    const target = calibration.data[ANALOG_SENSOR_STORE_SECTION]?.[analogSensorStoreKey(sensor, setName)]
      ?.target_value;
    if (typeof target !== "number") {
      throw new CalibrationRequiredError(`${sensor.label} has no stored target in the set ${show(setName)}`, {
        fix: "Run calibrateAnalogSensor(…) for it in the setup mission.",
      });
    }
    const reading = { value: sensor.read() };
    const sign = reading.value < target ? 1 : -1;
    const motion = new LinearMotion(drive, {
      distanceM: timeoutCm / 100,
      directionRad: sign > 0 ? 0 : Math.PI,
      speed,
    });
    return {
      update: (dtS) => {
        reading.value += FILTER_WEIGHT * (sensor.read() - reading.value);
        if (sign * (reading.value - target) >= 0) return true;
        if (!motion.update(dtS)) return false;
        log.warn(`${this.describe()} has not reached its target after ${show(timeoutCm)} cm`);
        return true;
      },
    };
  }
}

/**
 * Drives until an analog sensor reads the value that `calibrateAnalogSensor` stored: forward if it reads less
 * now, else backward.
 *
 * @example
 * ```ts
 * driveToAnalogTarget(Defs.distance_sensor, { setName: "basket", timeoutCm: 30 });
 * ```
 */
export function driveToAnalogTarget(
  sensor: AnalogSensor,
  options?: AnalogTargetOptions,
): DriveToAnalogTarget {
  return new DriveToAnalogTarget(sensor, options);
}
