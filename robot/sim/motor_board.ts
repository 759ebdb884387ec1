import { type Field, POSITIVE } from "../config/field.ts";
import type { RobotConfig } from "../config/types.ts";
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
const COUNTER_FILTER_SAMPLES = 4;
const COUNTER_DEAD_UNITS = 10;

// The motor and its load, all estimates.
const DRIVEN_TIME_CONSTANT_S = 0.08;
const DRIVEN_WEIGHT = 1 - Math.exp(-SAMPLE_S / DRIVEN_TIME_CONSTANT_S);
const COASTING_WEIGHT = 1 - Math.exp(-SAMPLE_S / 0.3);
const USUAL_FRICTION_PCT = 5;
const LEAST_TOP_SPEED_UNITS = 1600;
/** The strongest that a rated motor gets, friction included. */
const RATED_FULL_UNITS = 1.1 * LEAST_TOP_SPEED_UNITS / (1 - USUAL_FRICTION_PCT / 100);
const TOP_SPEED_OVER_LIMITS = 1.05;
const STALL_TORQUE_NM = 0.4;
/** The share of a load that the gears turn into friction. */
const GEAR_LOSS = 0.35;
const SAMPLE_NOISE_UNITS = 8;
const STRENGTH_SPREAD = 0.03;
const SCALE_SPREAD = 0.004;

/** One motor with its part of the board: the speed loop, the back-EMF sample and the counter. */
export class SimMotor {
  /** The newest command. Reading, thinking and writing take the Wombat about one update, so it waits that long. */
  mode: number = MotorMode.OFF;
  value = 0;
  /** The true speed, in the port's own sense and in what its back-EMF reads. */
  speedUnits = 0;
  counter = 0;
  /** The true angle of the shaft at the last sample. */
  angleRad = 0;
  /** The truth, which the configuration only comes close to. */
  readonly radPerSecondPerUnit: number = 0;
  /** What a blow of one newton metre second does to the speed. */
  readonly unitsPerNms: number = 0;
  /** Lasting torques from outside, in the port's own sense: from a slope, and from what is in the way. */
  pullNm = 0;
  loadNm = 0;
  /** The sense in which it cannot turn, or 0. */
  blockedSign = 0;
  /** The battery's voltage, as a share of the usual one. */
  supply = 1;
  /** The current that it drew in the last tick, as a share of that of a stall. */
  effort = 0;
  private readonly unitsPerDuty: number = 0;
  /** What friction takes off the speed in one update. */
  private readonly dragUnits: number = 0;
  /** A motor that must be faster than a rated one only runs on further: it is no stronger, and no twitchier. */
  private readonly headroom: number = 0;
  private latchedDuty = 0;
  private untilLatch = 0;
  private boardMode: number = MotorMode.OFF;
  private boardValue = 0;
  /** The board has nothing left to count or to do. */
  private isAtRest = true;
  private filtered = 0;
  private errorSum = 0;
  private lastError = 0;
  private readonly noise: Noise;

  constructor(radPerSecondPerUnit: number, topSpeedUnits: number, frictionUnits: number, noise: Noise) {
    this.noise = noise;
    this.radPerSecondPerUnit = radPerSecondPerUnit;
    const fullUnits = topSpeedUnits + frictionUnits;
    const stallUnits = Math.min(fullUnits, RATED_FULL_UNITS);
    this.unitsPerDuty = stallUnits / FULL_DUTY;
    this.headroom = fullUnits / stallUnits;
    this.unitsPerNms = stallUnits / (STALL_TORQUE_NM * DRIVEN_TIME_CONSTANT_S);
    this.dragUnits = DRIVEN_WEIGHT * frictionUnits;
  }

  /** Some updates of the board. In each it samples the motor, counts, and works out a duty. */
  update(count: number): void {
    // The case of most ports stays small enough to be inlined.
    if (this.isAtRest && this.value === 0 && this.mode !== MotorMode.SPEED && this.speedUnits === 0) {
      if (this.pullNm === 0 && this.loadNm === 0) return;
    }
    this.run(count);
  }

  private run(count: number): void {
    let { boardMode: mode, boardValue: value } = this;
    let { speedUnits, filtered, counter, errorSum, lastError, latchedDuty, untilLatch } = this;
    const loadUnits = (this.pullNm + this.loadNm) * this.unitsPerNms * SAMPLE_S;
    const dragUnits = this.dragUnits + GEAR_LOSS * Math.abs(loadUnits);
    const unitsPerDuty = this.unitsPerDuty * this.supply;
    const mostDuty = FULL_DUTY * this.headroom, stallUnits = FULL_DUTY * unitsPerDuty;
    const { blockedSign, noise: { table } } = this;
    let turnedUnits = 0;
    let drivenUnits = 0;
    for (let draw = this.noise.reserve(count); count > 0; count--) {
      if (blockedSign !== 0 && blockedSign * speedUnits > 0) speedUnits = 0;
      turnedUnits += speedUnits;
      // Rounds, faster than `Math.round`.
      const sample = ((speedUnits + SAMPLE_NOISE_UNITS * table[draw++] + 32768.5) | 0) - 32768;
      filtered = (sample + (COUNTER_FILTER_SAMPLES - 1) * filtered) / COUNTER_FILTER_SAMPLES | 0;
      if (filtered < COUNTER_DEAD_UNITS && filtered > -COUNTER_DEAD_UNITS) filtered = 0;
      counter = (counter + filtered) | 0;
      let duty = value * mostDuty * 0.01;
      let weight = DRIVEN_WEIGHT;
      if (mode === MotorMode.SPEED) {
        const error = sample > LOOP_DEAD_UNITS || sample < -LOOP_DEAD_UNITS ? value - sample : value;
        errorSum = Math.max(-MOST_ERROR_SUM, Math.min(errorSum + error, MOST_ERROR_SUM));
        duty = LOOP_P * error + LOOP_I * errorSum + LOOP_D * (error - lastError);
        lastError = error;
      } else if (value === 0 && mode !== MotorMode.BRAKE) weight = COASTING_WEIGHT;
      if (--untilLatch < 0) {
        untilLatch += UPDATES_PER_LATCH;
        latchedDuty = Math.abs(duty) < mostDuty ? Math.abs(duty) : mostDuty;
      }
      const sign = duty > 0 ? 1 : duty < 0 ? -1 : 0;
      const mostUnits = sign * speedUnits > 0 ? stallUnits + sign * speedUnits : stallUnits;
      drivenUnits = sign * (latchedDuty * unitsPerDuty < mostUnits ? latchedDuty * unitsPerDuty : mostUnits);
      speedUnits += weight * (drivenUnits - speedUnits) + loadUnits;
      speedUnits = speedUnits > dragUnits
        ? speedUnits - dragUnits
        : speedUnits < -dragUnits
        ? speedUnits + dragUnits
        : 0;
      mode = this.mode;
      value = this.value;
    }
    const effort = (drivenUnits - speedUnits) * drivenUnits / (stallUnits * mostDuty * unitsPerDuty);
    this.effort = effort > 0 ? effort : 0;
    this.isAtRest = filtered === 0 && latchedDuty === 0 && value === 0 && mode !== MotorMode.SPEED;
    this.boardMode = mode;
    this.boardValue = value;
    this.angleRad += turnedUnits * this.radPerSecondPerUnit * SAMPLE_S;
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
