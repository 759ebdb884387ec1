// What `Defs` is made of: handles that name a port, and act on the robot that is running.
import { toRadians } from "../control/angles.ts";
import { LIBRARY_MAX_SPEED_UNITS } from "../control/motor_scale.ts";
import { clamp } from "../control/numbers.ts";
import { ANALOG_PORTS, BUTTON_PORT, MOTOR_PORTS, MotorMode, SERVO_PORTS } from "../io/robot_io.ts";
import { activeRobot } from "./active_robot.ts";
import { checkNumber } from "./arguments.ts";
import { MissionError } from "./errors.ts";
import type { MotorPort } from "./motors.ts";
import { fitIrLevels, type IrLevels } from "../control/ir_fit.ts";

/** Something that is plugged into a port. */
export abstract class Device {
  readonly port: number;
  /** Its name in the project's definitions. */
  readonly label: string;

  constructor(kind: string, portCount: number, port: number, label: string | undefined) {
    this.port = checkNumber(`The port of a ${kind}`, port, { min: 0, max: portCount - 1, whole: true });
    this.label = label ?? `${kind} ${port}`;
  }
}

/** The highest speed that the running mission can give a motor. */
export function mostSpeedUnits(): number {
  const { drive } = activeRobot();
  return drive.movesLikePython ? drive.maxSpeedUnits : LIBRARY_MAX_SPEED_UNITS;
}

/** A motor. One tick of its position is about 1/1500 of a turn. A command stands until the next one. */
export class Motor extends Device {
  constructor(port: number, label?: string) {
    super("motor", MOTOR_PORTS, port, label);
  }

  /** The ticks that it has turned since the program began. */
  getPosition(): number {
    return Math.trunc(this.state.positionTicks) + 0;
  }

  /** Whether the last position move has arrived. */
  isDone(): boolean {
    return !this.state.isMoving;
  }

  /** Runs it at a power from -100 to 100 percent, without feedback. */
  setPower(percent: number): void {
    this.command(MotorMode.POWER, percent);
  }

  /** The same as `setPower`. */
  setSpeed(percent: number): void {
    this.setPower(percent);
  }

  /** Keeps it at a speed in about ticks a second. The most is ±1500, unless the mission has `movesLikePython`. */
  setVelocity(units: number): void {
    const most = mostSpeedUnits();
    this.command(MotorMode.SPEED, Number.isFinite(units) ? clamp(units, -most, most) : units);
  }

  /** Keeps it at a speed in degrees a second. */
  setDps(degreesPerSecond: number): void {
    this.setVelocity(toRadians(degreesPerSecond) / this.state.radPerSecondPerUnit);
  }

  /** Starts a move to a position in ticks, and returns at once. */
  moveToPosition(velocity: number, position: number): void {
    checkNumber(`${this.label}: the velocity`, velocity, { above: 0 });
    this.steerTo(checkNumber(`${this.label}: the position`, position), velocity, false);
  }

  /** Holds the present position against outside forces. With `movesLikePython` it is `passiveBrake`. */
  brake(): void {
    if (activeRobot().drive.movesLikePython) return this.passiveBrake();
    this.steerTo(this.state.positionTicks, LIBRARY_MAX_SPEED_UNITS, true);
  }

  /** Shorts the windings, which slows the motor but does not hold it. */
  passiveBrake(): void {
    this.command(MotorMode.BRAKE, 0);
  }

  /** Lets the motor coast. */
  off(): void {
    this.command(MotorMode.OFF, 0);
  }

  private get state(): MotorPort {
    return activeRobot().motors.ports[this.port];
  }

  private command(mode: MotorMode, value: number): void {
    const frame = activeRobot().commandingFrame(this.label);
    if (frame) this.state.command(mode, value, frame);
  }

  private steerTo(goalTicks: number, speedUnits: number, hold: boolean): void {
    const frame = activeRobot().commandingFrame(this.label);
    if (frame) this.state.moveTo(goalTicks, Math.min(speedUnits, mostSpeedUnits()), { hold }, frame);
  }
}

/** A servo, in degrees. */
export class Servo extends Device {
  constructor(port: number, label?: string) {
    super("servo", SERVO_PORTS, port, label);
  }

  /** Commands an angle, and returns at once. */
  setPosition(degrees: number): void {
    const robot = activeRobot();
    if (robot.commandingFrame(this.label)) robot.servos.set(this.port, degrees);
  }

  /** The angle last commanded, if there was one. A servo cannot report where it is. */
  getPosition(): number | undefined {
    const degrees = activeRobot().servos.commandedDeg[this.port];
    return Number.isNaN(degrees) ? undefined : degrees;
  }

  /** Lets the servo go limp until its next position. */
  disable(): void {
    const robot = activeRobot();
    if (robot.commandingFrame(this.label)) robot.servos.relax(this.port);
  }
}

/** A switch. Port 10 is the Wombat's own button. */
export class DigitalSensor extends Device {
  constructor(port: number, label?: string) {
    super("digital sensor", BUTTON_PORT + 1, port, label);
  }

  /** Whether it is pressed. */
  read(): boolean {
    const { inputs, outputs } = activeRobot();
    outputs.digitalPortsInUse |= 1 << this.port;
    return (inputs.digitalBits >> this.port & 1) === 1;
  }
}

/** A group of switches that count as one. */
export class ButtonGroup {
  /** The list of its switches. */
  readonly members: readonly DigitalSensor[];

  constructor(ports: readonly number[], readonly label: string = "button group") {
    this.members = ports.map((port) => new DigitalSensor(port));
  }

  /** Whether any of its switches is pressed. */
  read(): boolean {
    return this.members.some((member) => member.read());
  }
}

/** A sensor on an analog port, such as a light sensor. */
export class AnalogSensor extends Device {
  constructor(port: number, label?: string) {
    super("analog sensor", ANALOG_PORTS, port, label);
  }

  /** The reading, from 0 to 4095. */
  read(): number {
    const { inputs, outputs } = activeRobot();
    outputs.analogPortsInUse |= 1 << this.port;
    return inputs.analog[this.port];
  }

  /** The same as `read`. */
  value(): number {
    return this.read();
  }
}

/** A distance sensor. It reads higher for something nearer. */
export class ETSensor extends AnalogSensor {
  /** The same as `read`. */
  raw(): number {
    return this.read();
  }
}

/** A line sensor. It reads high over black. */
export class IRSensor extends AnalogSensor {
  /** A number from 0 on the calibrated white to 1 on the calibrated black. */
  probabilityOfBlack(): number {
    return clamp(this.blackness(), 0, 1);
  }

  /** The opposite: 1 on white and 0 on black. */
  probabilityOfWhite(): number {
    return 1 - this.probabilityOfBlack();
  }

  /** Whether it reads darker than the calibrated black. */
  isOnBlack(): boolean {
    return this.blackness() > 1;
  }

  /** Whether it reads lighter than the calibrated white. */
  isOnWhite(): boolean {
    return this.blackness() < 0;
  }

  /** The reading that counts as fully black. */
  get blackThreshold(): number {
    return this.levels.black;
  }

  /** The reading that counts as fully white. */
  get whiteThreshold(): number {
    return this.levels.white;
  }

  /** Whether it knows its black and its white. */
  isCalibrated(): boolean {
    return activeRobot().calibration.irLevels[this.port] !== undefined;
  }

  /** Sets the readings of black and white for this run. Nothing is stored. */
  setCalibration(black: number, white: number): void {
    checkNumber(`${this.label}: the reading of white`, white);
    checkNumber(`${this.label}: the reading of black`, black, { above: white, fix: "Black comes first." });
    activeRobot().calibration.irLevels[this.port] = { white, black };
  }

  /** Sets black and white from readings of both. If those do not show two colours, it returns false and changes nothing. */
  calibrate(readings: readonly number[]): boolean {
    const fit = fitIrLevels(readings);
    if ("white" in fit) this.setCalibration(fit.black, fit.white);
    return "white" in fit;
  }

  private blackness(): number {
    const { white, black } = this.levels;
    return (this.read() - white) / (black - white);
  }

  private get levels(): IrLevels {
    const levels = activeRobot().calibration.irLevels[this.port];
    if (levels) return levels;
    throw new MissionError(`${this.label} is not calibrated, so it cannot tell black from white`, {
      fix: "Run calibrate() in the setup mission.",
    });
  }
}

/** The gyro and accelerometer in the Wombat. */
export class IMU {
  /** The name `"imu"`. */
  readonly label = "imu";

  /** The heading in radians within ±π, counter-clockwise from where the robot faced when the program began. */
  getHeading(): number {
    return activeRobot().imu.getHeading();
  }

  /** The speed of turning in rad/s, counter-clockwise. */
  getYawRate(): number {
    return activeRobot().imu.turnRadPerS;
  }

  /** The size of the acceleration along the floor, in m/s². */
  getPlanarAcceleration(): number {
    return activeRobot().imu.getPlanarAcceleration();
  }
}
