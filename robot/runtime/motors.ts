import type { RobotConfig } from "../config/types.ts";
import {
  COUNTS_PER_MOTOR_TICK,
  radPerSecondPerUnit,
  SAMPLES_PER_SECOND,
  samplesPerSecondOf,
} from "../control/motor_scale.ts";
import { clamp } from "../control/numbers.ts";
import { type Inputs, MOTOR_PORTS, MotorMode, type Outputs } from "../io/robot_io.ts";
import { MissionError } from "./errors.ts";
import type { Frame } from "./task.ts";

/** Speed units for each motor tick that is left, so that a move slows down over its last tenth of a second. */
const APPROACH_UNITS_PER_TICK = 12;
/** Clear of the 40 units below which the counter does not start. */
const LEAST_APPROACH_UNITS = 60;
const ARRIVED_TICKS = 3;

/** One motor port. Positions and speeds are in the motor's own sense, with `inverted` already applied. */
export class MotorPort {
  /** -1 for an inverted motor. */
  sign = 1;
  radPerSecondPerUnit: number = radPerSecondPerUnit(NaN);
  secondsPerSample: number = 1 / SAMPLES_PER_SECOND;
  /** Since the run began. */
  positionCounts = 0;
  /** How far the shaft turned in the last tick. */
  deltaRad = 0;
  /** Who gave the standing command: a step, or the drive. */
  commander: Frame | "drive" | undefined;
  /** NaN makes the first reading count as no movement. */
  private lastCounter = NaN;
  private goalTicks = NaN;
  private goalSpeedUnits = 0;
  private holdsGoal = false;
  readonly port: number;
  private readonly outputs: Outputs;
  private readonly maxSpeedUnits: number;

  constructor(
    port: number,
    outputs: Outputs,
    maxSpeedUnits: number,
  ) {
    this.port = port;
    this.outputs = outputs;
    this.maxSpeedUnits = maxSpeedUnits;
  }

  get positionTicks(): number {
    return this.positionCounts / COUNTS_PER_MOTOR_TICK;
  }

  /** Whether it is being steered to a position, or held there. */
  get hasGoal(): boolean {
    return !Number.isNaN(this.goalTicks);
  }

  /** Whether a position move is under way. */
  get isMoving(): boolean {
    return this.hasGoal && !this.holdsGoal;
  }

  sense(counter: number): void {
    const deltaCounts = Math.imul(counter - this.lastCounter, this.sign);
    this.lastCounter = counter;
    this.positionCounts += deltaCounts;
    this.deltaRad = deltaCounts * this.radPerSecondPerUnit * this.secondsPerSample;
  }

  /** Replaces whatever the motor was doing. Every command comes through here, so no NaN gets past. */
  command(mode: MotorMode, value: number, commander: Frame | "drive" | undefined): void {
    this.goalTicks = NaN;
    this.commander = commander;
    if (Number.isFinite(value)) return this.send(mode, value);
    this.send(MotorMode.BRAKE, 0);
    throw new MissionError(`The motor on port ${this.port} was sent ${value}, and is stopped`);
  }

  /**
   * The runtime steers position moves itself. The board's own have no ramp, overshoot, do not hold,
   * and sometimes do not start.
   */
  moveTo(goalTicks: number, speedUnits: number, { hold = false }, commander: Frame): void {
    this.commander = commander;
    this.goalTicks = goalTicks;
    this.goalSpeedUnits = speedUnits;
    this.holdsGoal = hold;
    this.steer();
  }

  steer(): void {
    const leftTicks = this.goalTicks - this.positionTicks;
    if (Math.abs(leftTicks) > ARRIVED_TICKS) {
      const approachUnits = Math.max(Math.abs(leftTicks) * APPROACH_UNITS_PER_TICK, LEAST_APPROACH_UNITS);
      this.send(MotorMode.SPEED, Math.sign(leftTicks) * Math.min(approachUnits, this.goalSpeedUnits));
    } else if (this.holdsGoal) {
      this.send(MotorMode.SPEED, 0);
    } else {
      this.command(MotorMode.BRAKE, 0, undefined);
    }
  }

  private send(mode: MotorMode, value: number): void {
    const most = mode === MotorMode.POWER ? 100 : this.maxSpeedUnits;
    this.outputs.motorModes[this.port] = mode;
    // With `Math.round` here and in the simulated board and IMU, a sweep is about 5 % slower.
    this.outputs.motorValues[this.port] = (clamp(value * this.sign, -most, most) + 32768.5 | 0) - 32768;
  }
}

/** The four motor ports. */
export class Motors {
  readonly ports: readonly MotorPort[];

  constructor(config: RobotConfig, private readonly outputs: Outputs, maxSpeedUnits: number) {
    this.ports = Array.from(
      { length: MOTOR_PORTS },
      (_, port) => new MotorPort(port, outputs, maxSpeedUnits),
    );
    for (const motor of this.ports) motor.secondsPerSample = 1 / samplesPerSecondOf(config);
    for (const definition of Object.values(config.definitions)) {
      if (definition.type !== "Motor") continue;
      this.ports[definition.port].sign = definition.inverted ? -1 : 1;
      this.ports[definition.port].radPerSecondPerUnit = radPerSecondPerUnit(definition.ticksToRad);
    }
  }

  get isAnyTurning(): boolean {
    return this.ports.some((motor) => motor.deltaRad !== 0);
  }

  sense(inputs: Inputs): void {
    for (let port = 0; port < MOTOR_PORTS; port++) this.ports[port].sense(inputs.counters[port]);
  }

  steer(): void {
    for (let port = 0; port < MOTOR_PORTS; port++) {
      if (this.ports[port].hasGoal) this.ports[port].steer();
    }
  }

  /** Brakes each powered motor that a step commanded. The drive stops its own wheels. */
  stopStartedBySteps(): void {
    this.brakeWhere((commander) => commander !== "drive");
  }

  stopStartedWithin(frame: Frame): void {
    this.brakeWhere((commander) => typeof commander === "object" && commander.isWithin(frame));
  }

  switchAllOff(): void {
    for (const motor of this.ports) motor.command(MotorMode.OFF, 0, undefined);
  }

  private brakeWhere(matches: (commander: MotorPort["commander"]) => boolean): void {
    for (const motor of this.ports) {
      if (this.outputs.isPowered(motor.port) && matches(motor.commander)) {
        motor.command(MotorMode.BRAKE, 0, undefined);
      }
    }
  }
}
