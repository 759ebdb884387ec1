import { BOARD_MAX_SPEED_UNITS } from "../control/motor_scale.ts";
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
import type { KiprCallsWithRegisters } from "./library.ts";

const LINK = 0;
const FIRMWARE = 1;
const DIGITAL = 3;
const ANALOG = 11;
const ACCEL = 30;
const GYRO = 36;
const COUNTER = 42;
const MODES = 58;
const BRIDGES = 59;
const STOP_BITS = 61;
const SPEED_GOAL = 62;
const DUTY = 70;
const PULSE = 78;
const BATTERY = 86;

const LINK_IS_UP = 74;
const BUTTON_RELEASED_BIT = 1 << 13;
const DIGITAL_BITS = BUTTON_RELEASED_BIT | ALL_PORTS.digitalPortsInUse;
/** Left set, the lower four bits would keep the motors dead for every later program. */
const EVERYTHING_OFF = 0xff;
const SERVOS_OFF = 0xf0;
const Bridge = { COAST: 0, FORWARD: 1, REVERSE: 2, BRAKE: 3 } as const;
const DUTY_PER_PERCENT = 4;
const FULL_DUTY = 400;
const BATTERY_MV_PER_COUNT = 9.175;
/** The registers have motors 2 and 3 swapped. */
const CHANNEL_OF_PORT = [0, 1, 3, 2];
const STOP_ATTEMPTS = 3;
/** Whatever all four motors do. Reading always leaves this many. */
const MOST_MOTOR_TRANSFERS = 7;

/** The registers that hold outputs, which `verifyNext` reads back in turn. */
const OUTPUT_ADDRESSES = [MODES, BRIDGES, STOP_BITS]
  .concat([SPEED_GOAL, DUTY, PULSE].flatMap((first) => [first, first + 2, first + 4, first + 6]));

/** The fast path: one transfer for each value, at the board's full resolution. */
export class RegisterBoard implements Board {
  readonly usesRegisters = true;
  readonly maxSpeedUnits: number = BOARD_MAX_SPEED_UNITS;
  private readonly platform: Deno.PointerValue;
  /** By address, what was last written. */
  private readonly sent = new Int32Array(BATTERY).fill(UNKNOWN);
  /** The bits of BRIDGES that belong to channels in speed mode, where the firmware sets them. */
  private firmwareBridges = 0;
  private transfers = 0;
  private digital = BUTTON_RELEASED_BIT;
  private batteryMv = 0;
  private ticksSinceBattery = 0;
  private nextServo = 0;
  private nextVerified = 0;

  constructor(private readonly calls: KiprCallsWithRegisters) {
    this.platform = calls.platform();
  }

  isLinked(): boolean {
    return this.read8(LINK) === LINK_IS_UP;
  }

  firmwareVersion(): number {
    return this.read16(FIRMWARE);
  }

  readAll(raw: Inputs): void {
    this.readBattery();
    // Twice, because a read that finds a switch changed may leave out an axis.
    for (let round = 0; round < 2; round++) this.read(raw, ALL_PORTS);
  }

  read(raw: Inputs, { analogPortsInUse }: PortsInUse): boolean {
    this.transfers = 0;
    for (let port = 0; port < MOTOR_PORTS; port++) {
      this.transfers++;
      raw.counters[port] = this.calls.read32(this.platform, COUNTER + 4 * CHANNEL_OF_PORT[port]);
    }
    for (let axis = 0; axis < 3; axis++) raw.gyroRaw[axis] = this.read16(GYRO + 2 * axis) << 16 >> 16;
    for (let port = 0; port < ANALOG_PORTS; port++) {
      if (analogPortsInUse >> port & 1) raw.analog[port] = this.read16(ANALOG + 2 * port);
    }
    let digital = this.read16(DIGITAL) & DIGITAL_BITS;
    // One garbled transfer must not press the button, so a change has to be read twice.
    const hasChanged = digital !== this.digital;
    if (hasChanged && digital !== (this.read16(DIGITAL) & DIGITAL_BITS)) digital = this.digital;
    // With every analog port in use, the budget has room for that second read or for the last axis.
    const axes = hasChanged && !this.hasRoomFor(3 + 1 + MOST_MOTOR_TRANSFERS) ? 2 : 3;
    for (let axis = 0; axis < axes; axis++) raw.accelRaw[axis] = this.read16(ACCEL + 2 * axis) << 16 >> 16;
    if (!this.isLinked()) return false;
    this.digital = digital;
    raw.digitalBits = digital & BUTTON_RELEASED_BIT
      ? digital ^ BUTTON_RELEASED_BIT
      : digital | 1 << BUTTON_PORT;
    raw.batteryMv = this.batteryMv;
    return true;
  }

  write(outputs: Outputs): void {
    this.writeMotors(outputs);
    this.writeServos(outputs.servoPulsesUs);
    if (++this.ticksSinceBattery >= TICKS_PER_SECOND && this.hasRoomFor(1)) this.readBattery();
    if (this.hasRoomFor(1)) this.verifyNext();
  }

  forget(): void {
    this.sent.fill(UNKNOWN);
  }

  haltMotors(): void {
    this.forget();
    this.send8(MODES, 0);
    this.send8(BRIDGES, 0);
    // The firmware may have been in the middle of an update, and set a bridge again.
    this.calls.ao();
  }

  stopAll(): boolean {
    for (let attempt = 0; attempt < STOP_ATTEMPTS; attempt++) {
      this.calls.write8(this.platform, STOP_BITS, EVERYTHING_OFF);
      this.haltMotors();
      this.send8(STOP_BITS, SERVOS_OFF);
      this.firmwareBridges = 0;
      if (this.holds(MODES) && this.holds(BRIDGES) && this.holds(STOP_BITS) && this.isLinked()) return true;
    }
    return false;
  }

  private writeMotors({ motorModes, motorValues }: Outputs): void {
    let modes = 0;
    let bridges = 0;
    // A speed goal goes before its mode, or the motor would start on the old one.
    for (let port = 0; port < MOTOR_PORTS; port++) {
      if (motorModes[port] !== MotorMode.SPEED) continue;
      const channel = CHANNEL_OF_PORT[port];
      const most = this.maxSpeedUnits;
      this.send16(SPEED_GOAL + 2 * channel, Math.max(-most, Math.min(most, motorValues[port])) & 0xffff);
      this.sent[DUTY + 2 * channel] = UNKNOWN;
      modes |= 1 << 2 * channel;
    }
    this.send8(MODES, modes);
    // A duty goes after the mode, or the speed loop would overwrite it.
    for (let port = 0; port < MOTOR_PORTS; port++) {
      const bridge = bridgeFor(motorModes[port], motorValues[port]);
      if (bridge === Bridge.COAST) continue;
      const channel = CHANNEL_OF_PORT[port];
      const duty = bridge === Bridge.BRAKE ? FULL_DUTY : Math.abs(motorValues[port]) * DUTY_PER_PERCENT;
      this.send16(DUTY + 2 * channel, Math.min(duty, FULL_DUTY));
      bridges |= bridge << 2 * channel;
    }
    this.writeBridges(bridges, modes * 3);
  }

  private writeBridges(bridges: number, firmwareBridges: number): void {
    const hasLeftSpeedMode = (this.firmwareBridges & ~firmwareBridges) !== 0;
    const isCurrent = this.sent[BRIDGES] !== UNKNOWN && (this.sent[BRIDGES] & ~firmwareBridges) === bridges;
    this.firmwareBridges = firmwareBridges;
    if (isCurrent && !hasLeftSpeedMode) return;
    const kept = firmwareBridges === 0 ? 0 : this.read8(BRIDGES) & firmwareBridges;
    this.sent[BRIDGES] = UNKNOWN;
    this.send8(BRIDGES, bridges | kept);
  }

  private writeServos(pulsesUs: Int32Array): void {
    const oldBits = this.sent[STOP_BITS];
    let bits = 0;
    for (let port = 0; port < SERVO_PORTS; port++) if (pulsesUs[port] === 0) bits |= 0x10 << port;
    const reserved = bits === oldBits ? 0 : 1;
    const first = this.nextServo;
    for (let turn = 0; turn < SERVO_PORTS; turn++) {
      const port = (first + turn) % SERVO_PORTS;
      if (pulsesUs[port] === 0 || this.sent[PULSE + 2 * port] === pulsesUs[port]) continue;
      if (this.hasRoomFor(1 + reserved)) {
        this.send16(PULSE + 2 * port, pulsesUs[port]);
        this.nextServo = port + 1;
      } else {
        // Enabling it now would send it to its old position.
        bits |= oldBits & 0x10 << port;
      }
    }
    if (this.hasRoomFor(1)) this.send8(STOP_BITS, bits);
  }

  /** Transfers have no checksum, and other programs write to the board too. What differs is sent again. */
  private verifyNext(): void {
    const address = OUTPUT_ADDRESSES[this.nextVerified++ % OUTPUT_ADDRESSES.length];
    if (this.sent[address] === UNKNOWN || this.holds(address)) return;
    this.sent[address] = UNKNOWN;
    // In a wrong mode, the speed loop has set duties and bridges of its own.
    if (address === MODES) this.sent.fill(UNKNOWN, DUTY, PULSE)[BRIDGES] = UNKNOWN;
  }

  private holds(address: number): boolean {
    const value = address < SPEED_GOAL ? this.read8(address) : this.read16(address);
    return ((value ^ this.sent[address]) & ~(address === BRIDGES ? this.firmwareBridges : 0)) === 0;
  }

  private readBattery(): void {
    this.ticksSinceBattery = 0;
    this.batteryMv = Math.round(this.read16(BATTERY) * BATTERY_MV_PER_COUNT) || this.batteryMv;
  }

  private hasRoomFor(transfers: number): boolean {
    return this.transfers + transfers <= TRANSFERS_PER_TICK;
  }

  private read8(address: number): number {
    this.transfers++;
    return this.calls.read8(this.platform, address);
  }

  private read16(address: number): number {
    this.transfers++;
    return this.calls.read16(this.platform, address);
  }

  private send8(address: number, value: number): void {
    if (this.sent[address] === value) return;
    this.transfers++;
    this.calls.write8(this.platform, address, this.sent[address] = value);
  }

  private send16(address: number, value: number): void {
    if (this.sent[address] === value) return;
    this.transfers++;
    this.calls.write16(this.platform, address, this.sent[address] = value);
  }
}

function bridgeFor(mode: number, value: number): number {
  if (mode === MotorMode.BRAKE) return Bridge.BRAKE;
  if (mode !== MotorMode.POWER || value === 0) return Bridge.COAST;
  return value > 0 ? Bridge.FORWARD : Bridge.REVERSE;
}
