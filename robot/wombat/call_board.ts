import { COUNTS_PER_MOTOR_TICK, LIBRARY_MAX_SPEED_UNITS } from "../control/motor_scale.ts";
import { clamp } from "../control/numbers.ts";
import {
  ANALOG_PORTS,
  BUTTON_PORT,
  type Inputs,
  MOTOR_PORTS,
  MotorMode,
  type Outputs,
  SERVO_PORTS,
  TICKS_PER_SECOND,
} from "../io/robot_io.ts";
import { ALL_PORTS, type Board, type PortsInUse, TRANSFERS_PER_TICK, UNKNOWN } from "./board.ts";
import type { KiprCalls } from "./library.ts";

/** The transfers that each motor command takes. */
const COST: Record<number, number> = {
  [MotorMode.OFF]: 6,
  [MotorMode.BRAKE]: 7,
  [MotorMode.POWER]: 9,
  [MotorMode.SPEED]: 3,
};
const SERVO_SWITCH_COST = 2;
/** The counters, the gyro and the button. */
const READ_EVERY_TICK = 8;
/** It reads 0 while the button is held. `push_button` would also meddle with a GPIO pin of the Pi. */
const BUTTON_PIN = 13;
const LEAST_PULSE_US = 600;
const PULSE_RANGE_US = 1800;
const LAST_SERVO_POSITION = 2047;
/** `power_level` maps volts to a charge along these points. */
const LEVELS = [0, 0.065, 0.42, 0.76, 1];
const MILLIVOLTS = [5650, 6413, 6652, 6707, 6760];

// The inputs that take turns when they do not all fit a tick: analog ports, digital ports, the accelerometer.
const FIRST_DIGITAL_SLOT = ANALOG_PORTS;
const ACCEL_SLOT = FIRST_DIGITAL_SLOT + BUTTON_PORT;
const SLOTS = ACCEL_SLOT + 1;

/** The fallback: KIPR's public C calls, which are coarser and take up to nine transfers each. */
export class CallBoard implements Board {
  readonly usesRegisters = false;
  readonly maxSpeedUnits: number = LIBRARY_MAX_SPEED_UNITS;
  private readonly gyro: (() => number)[];
  private readonly accel: (() => number)[];
  private readonly sentModes = new Int32Array(MOTOR_PORTS).fill(UNKNOWN);
  private readonly sentValues = new Int32Array(MOTOR_PORTS);
  private readonly sentPulsesUs = new Int32Array(SERVO_PORTS).fill(UNKNOWN);
  private transfers = 0;
  private nextSlot = 0;
  private nextAxis = 0;
  private nextOutput = 0;
  private batteryMv = 0;
  private ticksSinceBattery = 0;

  constructor(private readonly calls: KiprCalls) {
    this.gyro = [calls.gyro_x, calls.gyro_y, calls.gyro_z];
    this.accel = [calls.accel_x, calls.accel_y, calls.accel_z];
  }

  /** A dead link reads zeros, and gravity never does. */
  isLinked(): boolean {
    for (let axis = 2; axis >= 0; axis--) {
      this.transfers++;
      if (this.accel[axis]() !== 0) return true;
    }
    return false;
  }

  firmwareVersion(): null {
    return null;
  }

  readAll(raw: Inputs): void {
    this.readBattery();
    this.readWithin(raw, ALL_PORTS, Infinity);
  }

  read(raw: Inputs, ports: PortsInUse): boolean {
    let driven = 0;
    for (let port = 0; port < MOTOR_PORTS; port++) if (this.mayBeDriven(port)) driven++;
    // Enough is kept back to stop every motor at once, and for the dearest single command.
    const keptBack = Math.max(COST[MotorMode.POWER], driven * COST[MotorMode.SPEED]);
    return this.readWithin(raw, ports, TRANSFERS_PER_TICK - READ_EVERY_TICK - keptBack);
  }

  write(outputs: Outputs): void {
    this.writeStops(outputs);
    if (++this.ticksSinceBattery >= TICKS_PER_SECOND && this.hasRoomFor(1)) this.readBattery();
    // The first output that does not fit is first in line in the next tick.
    for (let turn = 0; turn < MOTOR_PORTS + SERVO_PORTS; turn++) {
      const index = this.nextOutput;
      const fits = index < MOTOR_PORTS
        ? this.writeMotor(index, outputs.motorModes[index], outputs.motorValues[index])
        : this.writeServo(index - MOTOR_PORTS, outputs.servoPulsesUs[index - MOTOR_PORTS]);
      if (!fits) return;
      this.nextOutput = (index + 1) % (MOTOR_PORTS + SERVO_PORTS);
    }
  }

  forget(): void {
    this.sentModes.fill(UNKNOWN);
    this.sentPulsesUs.fill(UNKNOWN);
  }

  haltMotors(): void {
    this.calls.ao();
    this.sentModes.fill(MotorMode.OFF);
    this.sentValues.fill(0);
  }

  stopAll(): boolean {
    // Twice, because these calls cannot read back whether a transfer was lost.
    for (let round = 0; round < 2; round++) {
      this.haltMotors();
      this.calls.disable_servos();
    }
    this.sentPulsesUs.fill(0);
    return this.isLinked();
  }

  private readWithin(raw: Inputs, ports: PortsInUse, budget: number): boolean {
    for (let port = 0; port < MOTOR_PORTS; port++) {
      raw.counters[port] = this.calls.get_motor_position_counter(port) * COUNTS_PER_MOTOR_TICK;
    }
    for (let axis = 0; axis < 3; axis++) raw.gyroRaw[axis] = undivided(this.gyro[axis]());
    raw.batteryMv = this.batteryMv;
    // The check of the link, which a held button needs, comes out of the same budget.
    const wasPressed = raw.digitalBits >> BUTTON_PORT;
    this.transfers = READ_EVERY_TICK + this.readInTurn(raw, ports, budget - 2 * wasPressed);
    raw.digitalBits &= ALL_PORTS.digitalPortsInUse;
    // Last, so that a released button proves that the link has lasted through all of the above.
    if (this.calls.digital(BUTTON_PIN) === 1) return true;
    if (!this.isLinked()) return false;
    this.transfers++;
    if (this.calls.digital(BUTTON_PIN) === 0) raw.digitalBits |= 1 << BUTTON_PORT;
    return true;
  }

  /** Returns the transfers that it made. */
  private readInTurn(raw: Inputs, ports: PortsInUse, budget: number): number {
    const wanted = ports.analogPortsInUse & ALL_PORTS.analogPortsInUse |
      (ports.digitalPortsInUse & ALL_PORTS.digitalPortsInUse) << FIRST_DIGITAL_SLOT | 1 << ACCEL_SLOT;
    let spent = 0;
    for (let turn = 0; turn < SLOTS && spent < budget; turn++) {
      const slot = this.nextSlot;
      this.nextSlot = (slot + 1) % SLOTS;
      if ((wanted >> slot & 1) === 0) continue;
      this.readSlot(raw, slot);
      spent++;
    }
    for (let moreAxes = 2; moreAxes > 0 && spent < budget; moreAxes--, spent++) {
      this.readSlot(raw, ACCEL_SLOT);
    }
    return spent;
  }

  private readSlot(raw: Inputs, slot: number): void {
    if (slot < FIRST_DIGITAL_SLOT) {
      raw.analog[slot] = this.calls.analog(slot);
    } else if (slot < ACCEL_SLOT) {
      const port = slot - FIRST_DIGITAL_SLOT;
      raw.digitalBits = raw.digitalBits & ~(1 << port) | this.calls.digital(port) << port;
    } else {
      raw.accelRaw[this.nextAxis] = undivided(this.accel[this.nextAxis]());
      this.nextAxis = (this.nextAxis + 1) % 3;
    }
  }

  /** Where the stops as asked do not fit, a speed goal of 0 is the cheapest. The brake or coast follows. */
  private writeStops({ motorModes, motorValues }: Outputs): void {
    let stopping = 0;
    let cost = 0;
    for (let port = 0; port < MOTOR_PORTS; port++) {
      if (motorValues[port] !== 0 || !this.mayBeDriven(port)) continue;
      stopping |= 1 << port;
      cost += COST[motorModes[port]];
    }
    const asAsked = this.hasRoomFor(cost);
    for (let port = 0; port < MOTOR_PORTS; port++) {
      if (stopping >> port & 1) this.sendMotor(port, asAsked ? motorModes[port] : MotorMode.SPEED, 0);
    }
  }

  private mayBeDriven(port: number): boolean {
    return this.sentModes[port] === UNKNOWN || this.sentValues[port] !== 0;
  }

  private writeMotor(port: number, mode: number, value: number): boolean {
    if (this.sentModes[port] === mode && this.sentValues[port] === value) return true;
    if (!this.hasRoomFor(COST[mode])) return false;
    this.sendMotor(port, mode, value);
    return true;
  }

  private sendMotor(port: number, mode: number, value: number): void {
    this.transfers += COST[mode];
    this.sentModes[port] = mode;
    this.sentValues[port] = value;
    if (mode === MotorMode.SPEED) this.calls.move_at_velocity(port, value);
    // The library lets a power wrap at 256.
    else if (mode === MotorMode.POWER) this.calls.motor_power(port, clamp(value, -100, 100));
    else if (mode === MotorMode.BRAKE) this.calls.freeze(port);
    else this.calls.off(port);
  }

  private writeServo(port: number, pulseUs: number): boolean {
    const sentUs = this.sentPulsesUs[port];
    if (pulseUs === sentUs) return true;
    const cost = (pulseUs > 0 ? 1 : 0) + (pulseUs === 0 || sentUs <= 0 ? SERVO_SWITCH_COST : 0);
    if (!this.hasRoomFor(cost)) return false;
    this.transfers += cost;
    this.sentPulsesUs[port] = pulseUs;
    if (pulseUs === 0) {
      this.calls.disable_servo(port);
    } else {
      // The library sends a negative position to the far end.
      const share = clamp((pulseUs - LEAST_PULSE_US) / PULSE_RANGE_US, 0, 1);
      this.calls.set_servo_position(port, Math.round(share * LAST_SERVO_POSITION));
      if (sentUs <= 0) this.calls.enable_servo(port);
    }
    return true;
  }

  private readBattery(): void {
    this.transfers++;
    this.ticksSinceBattery = 0;
    const level = clamp(this.calls.power_level() || 0, 0, 1);
    const upper = Math.max(1, LEVELS.findIndex((each) => each >= level));
    const share = (level - LEVELS[upper - 1]) / (LEVELS[upper] - LEVELS[upper - 1]);
    this.batteryMv = Math.round(MILLIVOLTS[upper - 1] + share * (MILLIVOLTS[upper] - MILLIVOLTS[upper - 1]));
  }

  private hasRoomFor(transfers: number): boolean {
    return this.transfers + transfers <= TRANSFERS_PER_TICK;
  }
}

/** The library divides by 16 toward zero. This is the middle of the raw values that give the same result. */
function undivided(value: number): number {
  return value * 16 + Math.sign(value) * 7;
}
