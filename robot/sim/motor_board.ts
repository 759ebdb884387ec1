import { type Field, POSITIVE } from "../config/field.ts";
import type { RobotConfig } from "../config/types.ts";
import { FLOAT_ZERO } from "../control/angles.ts";
import { Kinematics } from "../control/kinematics.ts";
import { BOARD_MAX_SPEED_UNITS, radPerSecondPerUnit, SAMPLES_PER_SECOND } from "../control/motor_scale.ts";
import { clamp } from "../control/numbers.ts";
import { MotorMode } from "../io/robot_io.ts";
import type { Noise } from "./noise.ts";
import { namedEntries, namesOfType } from "./settings.ts";

export const SAMPLE_S = 1 / SAMPLES_PER_SECOND;

// The board's speed loop.
const FULL_DUTY = 400;
const LOOP_P = 2;
const LOOP_I = 0.2;
const LOOP_D = 0.001;
const MOST_ERROR_SUM = 10000;
const LOOP_DEAD_UNITS = 8;
/** A new duty reaches the motor only this often. A new direction does at once. */
const UPDATES_PER_LATCH = 0.01024 * SAMPLES_PER_SECOND;

// The board's counter. Its low-pass forgets small values, so that from rest it misses samples under 40.
const COUNTER_FILTER_WEIGHT = 0.25;
const COUNTER_DEAD_UNITS = 10;

// The motor and its load, all estimates.
/** How fast a motor at rest gains speed under full power: a usual one lags by 80 ms, and a faster one by more. */
const STARTING_UNITS_PER_S = 21_000;
const COASTING_WEIGHT = 1 - Math.exp(-SAMPLE_S / 0.3);
const USUAL_FRICTION_PCT = 5;
const LEAST_TOP_SPEED_UNITS = 1600;
const TOP_SPEED_OVER_LIMITS = 1.05;
const STALL_TORQUE_NM = 0.4;
/** The share of a load that the gears turn into friction. */
const GEAR_LOSS = 0.35;
const SAMPLE_NOISE_UNITS = 8;
const STRENGTH_SPREAD = 0.03;
const SCALE_SPREAD = 0.004;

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
  /** What a blow of one newton metre second does to the speed. */
  readonly unitsPerNms: number = FLOAT_ZERO;
  /** Lasting torques from outside, in the port's own sense: from a slope, and from what is in the way. */
  pullNm: number = FLOAT_ZERO;
  loadNm: number = FLOAT_ZERO;
  /** The battery's voltage, as a share of the usual one. */
  supply: number = FLOAT_ZERO + 1;
  /** The current that it drew in the last tick, as a share of that of a stall. */
  effort: number = FLOAT_ZERO;
  private readonly unitsPerDuty: number = FLOAT_ZERO;
  /** What friction takes off the speed in one update. */
  private readonly dragUnits: number = FLOAT_ZERO;
  private readonly drivenWeight: number = FLOAT_ZERO;
  private latchedDuty = FLOAT_ZERO;
  private untilLatch = FLOAT_ZERO;
  private filtered = 0;
  private errorSum = 0;
  private lastError = 0;
  private readonly noise: Noise;

  constructor(radPerSecondPerUnit: number, topSpeedUnits: number, frictionUnits: number, noise: Noise) {
    this.noise = noise;
    this.radPerSecondPerUnit = radPerSecondPerUnit;
    this.unitsPerDuty = (topSpeedUnits + frictionUnits) / FULL_DUTY;
    this.unitsPerNms = STARTING_UNITS_PER_S / STALL_TORQUE_NM;
    this.drivenWeight = 1 - Math.exp(-SAMPLE_S * STARTING_UNITS_PER_S / (topSpeedUnits + frictionUnits));
    this.dragUnits = this.drivenWeight * frictionUnits;
  }

  /** Some updates of the board. In each it samples the motor, counts, and works out a duty. */
  update(count: number): void {
    const { mode, value } = this;
    let { speedUnits, filtered, counter, errorSum, lastError, latchedDuty, untilLatch } = this;
    const isRegulated = mode === MotorMode.SPEED;
    const isUnpowered = !isRegulated && value === 0;
    const loadUnits = (this.pullNm + this.loadNm) * this.unitsPerNms * SAMPLE_S;
    if (isUnpowered && speedUnits === 0 && filtered === 0 && loadUnits === 0) {
      this.effort = this.latchedDuty = 0;
      return;
    }
    const weight = isUnpowered && mode !== MotorMode.BRAKE ? COASTING_WEIGHT : this.drivenWeight;
    const dragUnits = this.dragUnits + GEAR_LOSS * Math.abs(loadUnits);
    const unitsPerDuty = this.unitsPerDuty * this.supply;
    const { table } = this.noise;
    let duty = value * (FULL_DUTY / 100);
    let turnedUnits = 0;
    let drivenUnits = 0;
    for (let draw = this.noise.reserve(count); count > 0; count--) {
      turnedUnits += speedUnits;
      const sample = ((speedUnits + SAMPLE_NOISE_UNITS * table[draw++] + 32768.5) | 0) - 32768;
      filtered = (COUNTER_FILTER_WEIGHT * sample + (1 - COUNTER_FILTER_WEIGHT) * filtered) | 0;
      if (Math.abs(filtered) < COUNTER_DEAD_UNITS) filtered = 0;
      counter = (counter + filtered) | 0;
      if (isRegulated) {
        const error = Math.abs(sample) <= LOOP_DEAD_UNITS ? value : value - sample;
        errorSum = Math.max(-MOST_ERROR_SUM, Math.min(errorSum + error, MOST_ERROR_SUM));
        duty = LOOP_P * error + LOOP_I * errorSum + LOOP_D * (error - lastError);
        lastError = error;
      }
      if (--untilLatch < 0) {
        untilLatch += UPDATES_PER_LATCH;
        latchedDuty = Math.min(Math.abs(duty), FULL_DUTY);
      }
      drivenUnits = duty > 0 ? latchedDuty * unitsPerDuty : duty < 0 ? -latchedDuty * unitsPerDuty : 0;
      speedUnits += weight * (drivenUnits - speedUnits) + loadUnits;
      speedUnits -= clamp(speedUnits, -dragUnits, dragUnits);
    }
    this.angleRad += turnedUnits * this.radPerSecondPerUnit * SAMPLE_S;
    this.effort = Math.max(0, (drivenUnits - speedUnits) * drivenUnits) / (FULL_DUTY * unitsPerDuty) ** 2;
    this.speedUnits = speedUnits;
    this.filtered = filtered;
    this.counter = counter;
    this.errorSum = errorSum;
    this.lastError = lastError;
    this.latchedDuty = latchedDuty;
    this.untilLatch = untilLatch;
  }
}

/**
 * The motors on the four ports. We have no data sheet, only the speed limits that a team measured, so the
 * wheels' motors are just strong enough for the fastest of those unless the settings say otherwise.
 */
export function createMotors(config: RobotConfig, settings: Field, noise: Noise): SimMotor[] {
  const topWheelRadPerS = settings.get("wheel_top_speed_rad_s").number(0, POSITIVE);
  const neededRadPerS = new Kinematics(config.drive).fastestWheelRadPerS(config.motion) *
    TOP_SPEED_OVER_LIMITS;
  const lasting = noise.lasting(1);
  const scales = namedEntries(settings.get("wheel_scale"), namesOfType(config, "Motor"));
  return [0, 1, 2, 3].map((port) => {
    const [name, motor] = Object.entries(config.definitions).find(([, each]) =>
      each.type === "Motor" && each.port === port
    ) ?? [""];
    const { ticksToRad = NaN, staticFrictionPct = 0 } = motor?.type === "Motor" ? motor : {};
    const scale = radPerSecondPerUnit(ticksToRad);
    const wheelUnits = topWheelRadPerS === 0
      ? clamp(neededRadPerS / scale, LEAST_TOP_SPEED_UNITS, BOARD_MAX_SPEED_UNITS)
      : topWheelRadPerS / scale;
    const strength = Math.exp(STRENGTH_SPREAD * lasting());
    const topUnits = (config.drive.motors.includes(name) ? wheelUnits : LEAST_TOP_SPEED_UNITS) * strength;
    const frictionShare = Math.min(staticFrictionPct || USUAL_FRICTION_PCT, 50) / 100;
    return new SimMotor(
      scale * (scales.find(({ key }) => key === name)?.number(1, POSITIVE) ?? 1) *
        Math.exp(SCALE_SPREAD * lasting()),
      topUnits,
      topUnits * frictionShare / (1 - frictionShare),
      noise,
    );
  });
}
