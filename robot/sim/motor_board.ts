import type { RobotConfig } from "../config/types.ts";
import { FLOAT_ZERO } from "../control/angles.ts";
import { Kinematics } from "../control/kinematics.ts";
import { BOARD_MAX_SPEED_UNITS, radPerSecondPerUnit, SAMPLES_PER_SECOND } from "../control/motor_scale.ts";
import { clamp } from "../control/numbers.ts";
import { MotorMode } from "../io/robot_io.ts";
import type { Noise } from "./noise.ts";
import { namesOfType, positiveSetting, Setting } from "./settings.ts";

export const SAMPLE_S = 1 / SAMPLES_PER_SECOND;

// The board's speed loop.
const FULL_DUTY = 400;
const LOOP_P = 2;
const LOOP_I = 0.2;
const LOOP_D = 0.001;
const MOST_ERROR_SUM = 10000;
const COUNTING_STARTS_UNITS = 40;
const COUNTING_STOPS_UNITS = 10;

// The motor and its load.
const DRIVEN_TIME_CONSTANT_S = 0.08;
const COASTING_TIME_CONSTANT_S = 0.3;
const USUAL_FRICTION_PCT = 5;
const LEAST_TOP_SPEED_UNITS = 1600;
const TOP_SPEED_OVER_LIMITS = 1.05;
const SAMPLE_FILTER_WEIGHT = 0.7;
const SAMPLE_NOISE_UNITS = 8;
const STRENGTH_SPREAD = 0.03;
const SCALE_SPREAD = 0.004;

const DRIVEN_WEIGHT = 1 - Math.exp(-SAMPLE_S / DRIVEN_TIME_CONSTANT_S);
const COASTING_WEIGHT = 1 - Math.exp(-SAMPLE_S / COASTING_TIME_CONSTANT_S);

/** One motor with its part of the board: the speed loop, the back-EMF sample and the counter. */
export class SimMotor {
  mode: number = MotorMode.OFF;
  value = 0;
  /** The true speed, in the port's own sense and in what its back-EMF reads. */
  speedUnits: number = FLOAT_ZERO;
  counter = 0;
  /** The true angle of the shaft at the last sample. */
  angleRad: number = FLOAT_ZERO;
  /** The truth, which the configuration only comes close to. */
  readonly radPerSecondPerUnit: number = FLOAT_ZERO;
  private readonly unitsPerDuty: number = FLOAT_ZERO;
  /** What friction takes off the speed in one update. */
  private readonly dragUnits: number = FLOAT_ZERO;
  private sample = FLOAT_ZERO;
  private errorSum = 0;
  private lastError = 0;
  private isCounting = false;
  private readonly noise: Noise;

  constructor(radPerSecondPerUnit: number, topSpeedUnits: number, frictionUnits: number, noise: Noise) {
    this.noise = noise;
    this.radPerSecondPerUnit = radPerSecondPerUnit;
    this.unitsPerDuty = (topSpeedUnits + frictionUnits) / FULL_DUTY;
    this.dragUnits = DRIVEN_WEIGHT * frictionUnits;
  }

  /** Some updates of the board. In each it samples the motor, counts, and sets the duty until the next. */
  update(count: number): void {
    const { mode, value, dragUnits } = this;
    let { speedUnits, sample, isCounting, counter, errorSum, lastError } = this;
    const isRegulated = mode === MotorMode.SPEED;
    const isUnpowered = !isRegulated && value === 0;
    if (isUnpowered && speedUnits === 0 && !isCounting) return;
    const weight = isUnpowered && mode !== MotorMode.BRAKE ? COASTING_WEIGHT : DRIVEN_WEIGHT;
    const { table } = this.noise;
    let duty = value * (FULL_DUTY / 100);
    let turnedUnits = 0;
    for (let draw = this.noise.reserve(count); count > 0; count--) {
      turnedUnits += speedUnits;
      sample += SAMPLE_FILTER_WEIGHT * (speedUnits + SAMPLE_NOISE_UNITS * table[draw++] - sample);
      isCounting = Math.abs(sample) >= (isCounting ? COUNTING_STOPS_UNITS : COUNTING_STARTS_UNITS);
      const reading = ((sample + 32768.5) | 0) - 32768;
      counter = (counter + (isCounting ? reading : 0)) | 0;
      if (isRegulated) {
        const error = value - reading;
        errorSum = Math.max(-MOST_ERROR_SUM, Math.min(errorSum + error, MOST_ERROR_SUM));
        duty = clamp(
          LOOP_P * error + LOOP_I * errorSum + LOOP_D * (error - lastError),
          -FULL_DUTY,
          FULL_DUTY,
        );
        lastError = error;
      }
      speedUnits += weight * (duty * this.unitsPerDuty - speedUnits);
      speedUnits -= clamp(speedUnits, -dragUnits, dragUnits);
    }
    this.angleRad += turnedUnits * this.radPerSecondPerUnit * SAMPLE_S;
    this.speedUnits = speedUnits;
    this.sample = sample;
    this.isCounting = isCounting;
    this.counter = counter;
    this.errorSum = errorSum;
    this.lastError = lastError;
  }
}

/**
 * The motors on the four ports. We have no data sheet, only the speed limits that a team measured, so the
 * wheels' motors are just strong enough for the fastest of those unless `topWheelRadPerS` says otherwise.
 */
export function createMotors(config: RobotConfig, noise: Noise, topWheelRadPerS?: number): SimMotor[] {
  const neededRadPerS = new Kinematics(config.drive).fastestWheelRadPerS(config.motion) *
    TOP_SPEED_OVER_LIMITS;
  const lasting = noise.lasting(1);
  Setting.of(config, "wheel_scale").keys(namesOfType(config, "Motor"));
  return [0, 1, 2, 3].map((port) => {
    const [name, motor] = Object.entries(config.definitions).find(([, each]) =>
      each.type === "Motor" && each.port === port
    ) ?? [""];
    const { ticksToRad = NaN, staticFrictionPct = 0 } = motor?.type === "Motor" ? motor : {};
    const scale = radPerSecondPerUnit(ticksToRad);
    const wheelUnits = topWheelRadPerS === undefined
      ? clamp(neededRadPerS / scale, LEAST_TOP_SPEED_UNITS, BOARD_MAX_SPEED_UNITS)
      : topWheelRadPerS / scale;
    const strength = Math.exp(STRENGTH_SPREAD * lasting());
    const topUnits = (config.drive.motors.includes(name) ? wheelUnits : LEAST_TOP_SPEED_UNITS) * strength;
    const frictionShare = Math.min(staticFrictionPct || USUAL_FRICTION_PCT, 50) / 100;
    return new SimMotor(
      scale * (positiveSetting(config, "wheel_scale", name) ?? 1) * Math.exp(SCALE_SPREAD * lasting()),
      topUnits,
      topUnits * frictionShare / (1 - frictionShare),
      noise,
    );
  });
}
