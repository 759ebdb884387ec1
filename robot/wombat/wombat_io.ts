import type { CalibrationData, MotorPolarity, RobotConfig } from "../config/types.ts";
import {
  ACCEL_RAW_PER_G,
  ANALOG_PORTS,
  Inputs,
  MOTOR_PORTS,
  Outputs,
  type RobotIo,
  SERVO_PORTS,
} from "../io/robot_io.ts";
import { ALL_PORTS, type Board, deadLinkError, type PortsInUse } from "./board.ts";
import { CounterFilter } from "./counter_filter.ts";

/** A garbled transfer now and then is survived on the last good inputs. This many ticks of them are not. */
const TICKS_TO_DEAD_LINK = 5;
const MOST_ANALOG = 4095;
/** An IMU that the firmware failed to set up reads twice the acceleration and eight times the turn rate. */
const DEFAULT_RANGE = { accel: 2, gyro: 8, fromG: 1.7, toG: 2.3 };
const VOTES_TO_SETTLE_RANGES = 50;
/** Where `raccoon calibrate gyro` keeps its result in the calibration file. */
export const GYRO_SCALE = { section: "gyro", key: "default", field: "scale", least: 0.25, most: 4 } as const;
/** KIPR's library puts the usual battery at a sixteenth of its charge here. */
export const LOW_BATTERY_MV = 6400;

/** What a project says about its board. */
export interface BoardSettings {
  /** Corrects the gyro's nominal scale. */
  gyroScale?: number;
  motorPolarity?: MotorPolarity;
}

export interface WombatSettings extends BoardSettings {
  /** Seconds on a monotonic clock that starts with the run. */
  nowS(): number;
}

export function boardSettingsOf(config?: RobotConfig, calibration: CalibrationData = {}): BoardSettings {
  return {
    gyroScale: storedGyroScale(calibration),
    motorPolarity: config?.board?.motorPolarity ?? "raccoon",
  };
}

function storedGyroScale(calibration: CalibrationData): number {
  const scale = calibration[GYRO_SCALE.section]?.[GYRO_SCALE.key]?.[GYRO_SCALE.field];
  return typeof scale === "number" && scale >= GYRO_SCALE.least && scale <= GYRO_SCALE.most ? scale : 1;
}

/** The length of the acceleration, in g at the chip's usual range. It is 1 at rest. */
export function gravityOf({ accelRaw }: Inputs): number {
  return Math.hypot(...accelRaw) / ACCEL_RAW_PER_G;
}

export function hasDefaultImuRanges(raw: Inputs): boolean {
  return gravityOf(raw) > DEFAULT_RANGE.fromG && gravityOf(raw) < DEFAULT_RANGE.toG;
}

/** The real robot. It turns what the board sends into inputs that the runtime can trust. */
export class WombatIo implements RobotIo {
  readonly maxSpeedUnits: number;
  /** What the board last sent, as it sent it. */
  readonly raw: Inputs = new Inputs();
  private readonly counters: CounterFilter[];
  /** KIPR's firmware turns and counts every motor the other way than the one that `inverted` is written for. */
  private readonly motorSign: number;
  /** The outputs as the board must get them. */
  private readonly sent = new Outputs();
  private accelScale = 1;
  private gyroScale = 1;
  /** Readings that speak for the IMU's default ranges, less those that speak against. */
  private defaultRangeVotes = 0;
  /** What rounding has taken from each axis, and is owed to its next reading. */
  private readonly gyroRemainders = new Float64Array(3);
  private ports: PortsInUse = ALL_PORTS;
  private unlinkedTicks = 0;
  private hasRead = false;

  constructor(private readonly board: Board, private readonly settings: WombatSettings) {
    this.maxSpeedUnits = board.maxSpeedUnits;
    this.motorSign = settings.motorPolarity === "kipr" ? 1 : -1;
    board.readAll(this.raw);
    this.counters = Array.from(this.raw.counters, (counter) => new CounterFilter(counter));
  }

  /** Whether the board answered in this tick. */
  get isLinked(): boolean {
    return this.unlinkedTicks === 0;
  }

  read(inputs: Inputs): void {
    inputs.timeS = this.settings.nowS();
    if (this.board.read(this.raw, this.ports)) {
      if (this.unlinkedTicks > 0) this.recover();
      this.pass(inputs);
    } else if (++this.unlinkedTicks >= TICKS_TO_DEAD_LINK || !this.hasRead) {
      throw deadLinkError(
        "The link to the Wombat's board was lost",
        "Switch the Wombat off and on, check its battery, and run `raccoon doctor`.",
      );
    }
  }

  write(outputs: Outputs): void {
    this.ports = outputs;
    // The library builds most writes from what it reads, so a bad link could start a motor.
    if (!this.isLinked) return;
    const { sent } = this;
    for (let port = 0; port < MOTOR_PORTS; port++) {
      sent.motorModes[port] = outputs.motorModes[port];
      sent.motorValues[port] = Math.imul(outputs.motorValues[port], this.motorSign);
    }
    for (let port = 0; port < SERVO_PORTS; port++) sent.servoPulsesUs[port] = outputs.servoPulsesUs[port];
    this.board.write(sent);
  }

  private recover(): void {
    this.unlinkedTicks = 0;
    this.board.forget();
    // Inputs that are read in turn may still hold the zeros of the outage.
    if (!this.board.usesRegisters) this.board.readAll(this.raw);
  }

  // One reading would not do: the robot may be in someone's hands as the run begins.
  private voteOnImuRanges(): void {
    this.defaultRangeVotes += hasDefaultImuRanges(this.raw) ? 1 : -1;
    const isAtDefault = this.defaultRangeVotes > 0;
    this.accelScale = isAtDefault ? 1 / DEFAULT_RANGE.accel : 1;
    this.gyroScale = (this.settings.gyroScale ?? 1) / (isAtDefault ? DEFAULT_RANGE.gyro : 1);
  }

  private pass(inputs: Inputs): void {
    const { raw, gyroRemainders } = this;
    if (Math.abs(this.defaultRangeVotes) < VOTES_TO_SETTLE_RANGES) this.voteOnImuRanges();
    this.hasRead = true;
    for (let port = 0; port < MOTOR_PORTS; port++) {
      const counter = this.counters[port].next(raw.counters[port], inputs.timeS);
      inputs.counters[port] = Math.imul(counter, this.motorSign);
    }
    for (let port = 0; port < ANALOG_PORTS; port++) {
      if (raw.analog[port] <= MOST_ANALOG) inputs.analog[port] = raw.analog[port];
    }
    for (let axis = 0; axis < 3; axis++) {
      const rate = raw.gyroRaw[axis] * this.gyroScale + gyroRemainders[axis];
      inputs.gyroRaw[axis] = Math.round(rate);
      gyroRemainders[axis] = rate - inputs.gyroRaw[axis];
      inputs.accelRaw[axis] = Math.round(raw.accelRaw[axis] * this.accelScale);
    }
    inputs.digitalBits = raw.digitalBits;
    inputs.batteryMv = raw.batteryMv;
  }
}
