// Turns a recording's raw columns into named values with units.
import type { MotorDefinition, RobotConfig } from "../../config/types.ts";
import { toDegrees } from "../../control/angles.ts";
import { Kinematics } from "../../control/kinematics.ts";
import { COUNTS_PER_MOTOR_TICK, radPerSecondPerUnit, samplesPerSecondOf } from "../../control/motor_scale.ts";
import { Column } from "../recording/format.ts";
import type { Recording } from "../recording/recording.ts";
import { ACCEL_RAW_PER_G, GRAVITY_MPS2, GYRO_RAW_PER_RAD_S, MotorMode } from "../../io/robot_io.ts";
import { pulseToDegrees } from "../../io/servo_pulse.ts";

export type SeriesGroup = "sensors" | "motors" | "servos" | "errors" | "imu" | "score";

export interface SeriesSource {
  /** It begins with the name from the project's YAML, as in `left_motor.speed`. */
  name: string;
  group: SeriesGroup;
  /** Empty for a raw reading. */
  unit: string;
  /** NaN where there is none, such as the goal of a motor that is braked. */
  valueAt(tick: number): number;
}

/** One tick sees two or three of the board's samples, and ten always see the same number. */
export const SPEED_WINDOW_TICKS = 10;

export function seriesSources(recording: Recording, config: RobotConfig): SeriesSource[] {
  const sources: SeriesSource[] = [];
  const add = (group: SeriesGroup, name: string, unit: string, valueAt: SeriesSource["valueAt"]) =>
    sources.push({ name, group, unit, valueAt });
  const scaled = (column: number, scale = 1) => (tick: number) => recording.valueAt(tick, column) * scale;

  for (const [name, definition] of Object.entries(config.definitions)) {
    if (definition.type === "Motor") {
      const motor = new MotorHistory(recording, definition);
      add("motors", `${name}.goal`, "rad/s", (tick) => motor.goalRadPerS(tick));
      add("motors", `${name}.speed`, "rad/s", (tick) => motor.speedRadPerS(tick));
      add("motors", `${name}.power`, "%", (tick) => motor.valueIn(MotorMode.POWER, tick));
      add("motors", `${name}.position`, "ticks", (tick) => motor.counts(0, tick) / COUNTS_PER_MOTOR_TICK);
      add("errors", `${name}.error`, "rad/s", (tick) => motor.errorRadPerS(tick));
    } else if (definition.type === "Servo") {
      const pulseUs = scaled(Column.servoPulsesUs + definition.port);
      add("servos", name, "deg", (tick) => pulseUs(tick) > 0 ? pulseToDegrees(pulseUs(tick)) : NaN);
    } else if (definition.type === "DigitalSensor" || definition.type === "ButtonGroup") {
      const ports = "ports" in definition ? definition.ports : [definition.port];
      const mask = ports.reduce((bits, port) => bits | 1 << port, 0);
      add("sensors", name, "", (tick) => recording.valueAt(tick, Column.digitalBits) & mask ? 1 : 0);
    } else if ("port" in definition) {
      add("sensors", name, "", scaled(Column.analog + definition.port));
    }
  }

  const kinematics = new Kinematics(config.drive);
  const wheels = config.drive.motors.map((name) =>
    new MotorHistory(recording, config.definitions[name] as MotorDefinition)
  );
  const chassisError = (perRad: Float64Array, scale: number) => (tick: number) =>
    wheels.reduce((sum, wheel, index) => sum + wheel.errorRadPerS(tick) * perRad[index], 0) * scale;
  add("errors", "drive.forward_error", "cm/s", chassisError(kinematics.forwardMPerRad, 100));
  if (kinematics.isHolonomic) {
    add("errors", "drive.left_error", "cm/s", chassisError(kinematics.leftMPerRad, 100));
  }
  add("errors", "drive.turn_error", "deg/s", chassisError(kinematics.turnRadPerRad, toDegrees(1)));

  ["x", "y", "z"].forEach((axis, index) => {
    add("imu", `gyro.${axis}`, "deg/s", scaled(Column.gyroRaw + index, toDegrees(1 / GYRO_RAW_PER_RAD_S)));
    add("imu", `accel.${axis}`, "m/s2", scaled(Column.accelRaw + index, GRAVITY_MPS2 / ACCEL_RAW_PER_G));
  });
  add("sensors", "battery.voltage", "V", (tick) => recording.floatAt(tick, Column.batteryMv) / 1000);
  return sources;
}

/** One motor over time, in its own sense: `inverted` is applied. */
class MotorHistory {
  private readonly port: number;
  private readonly sign: number;
  private readonly radPerSecondPerUnit: number;

  constructor(private readonly recording: Recording, { port, inverted, ticksToRad }: MotorDefinition) {
    this.port = port;
    this.sign = inverted ? -1 : 1;
    this.radPerSecondPerUnit = radPerSecondPerUnit(ticksToRad);
  }

  valueIn(mode: MotorMode, tick: number): number {
    const { recording, port } = this;
    if (recording.valueAt(tick, Column.motorModes + port) !== mode) return NaN;
    return recording.valueAt(tick, Column.motorValues + port) * this.sign;
  }

  counts(fromTick: number, toTick: number): number {
    const column = Column.counters + this.port;
    return (this.recording.valueAt(toTick, column) - this.recording.valueAt(fromTick, column) | 0) *
      this.sign;
  }

  goalRadPerS(tick: number): number {
    return this.valueIn(MotorMode.SPEED, tick) * this.radPerSecondPerUnit;
  }

  speedRadPerS(tick: number): number {
    const from = Math.max(0, tick - SPEED_WINDOW_TICKS);
    const seconds = this.recording.floatAt(tick, Column.timeS) - this.recording.floatAt(from, Column.timeS);
    return seconds > 0
      ? this.counts(from, tick) * this.radPerSecondPerUnit /
        samplesPerSecondOf(this.recording.header!.config) / seconds
      : 0;
  }

  /** The goal minus the speed, both over the same window. */
  errorRadPerS(tick: number): number {
    if (Number.isNaN(this.goalRadPerS(tick))) return NaN;
    let sum = 0;
    for (let past = Math.max(0, tick - SPEED_WINDOW_TICKS); past < tick; past++) {
      sum += this.goalRadPerS(past) || 0;
    }
    return sum / SPEED_WINDOW_TICKS - this.speedRadPerS(tick);
  }
}
