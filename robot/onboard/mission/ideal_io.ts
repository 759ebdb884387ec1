import type { MotorDefinition, RobotConfig } from "../../config/types.ts";
import { Kinematics } from "../../control/kinematics.ts";
import { radPerSecondPerUnit, SAMPLES_PER_SECOND } from "../../control/motor_scale.ts";
import {
  ACCEL_RAW_PER_G,
  GYRO_RAW_PER_RAD_S,
  type Inputs,
  MOTOR_PORTS,
  MotorMode,
  type Outputs,
  type RobotIo,
  TICK_S,
} from "../../io/robot_io.ts";

export const IR_LEVELS = { white: 200, black: 3500 };
const SPEED_UNITS_PER_PERCENT = 16;
const LAG_WEIGHT = 0.25;
/** Every analog sensor crosses a black line this often. */
const TICKS_PER_LINE = 60;

/** A robot that exists only as a few numbers, and does just what it is told. It is far lighter than the simulator. */
export class IdealIo implements RobotIo {
  private readonly goalUnits = new Float64Array(MOTOR_PORTS);
  private readonly speedUnits = new Float64Array(MOTOR_PORTS);
  private readonly turnRadPerSPerUnit = new Float64Array(MOTOR_PORTS);
  private ticks = 0;

  constructor({ drive, definitions }: RobotConfig, readonly maxSpeedUnits: number) {
    const { turnRadPerRad } = new Kinematics(drive);
    drive.motors.forEach((name, wheel) => {
      const { port, inverted, ticksToRad } = definitions[name] as MotorDefinition;
      this.turnRadPerSPerUnit[port] = (inverted ? -1 : 1) * radPerSecondPerUnit(ticksToRad) *
        turnRadPerRad[wheel];
    });
  }

  read(inputs: Inputs): void {
    const { goalUnits, speedUnits } = this;
    // Real ticks and readings are never quite alike, and code that is compiled for exact ones is thrown away.
    const wobble = ++this.ticks * 7 % 5 - 2;
    inputs.timeS = this.ticks * TICK_S + wobble * 1e-5;
    let turnRadPerS = 0;
    for (let port = 0; port < MOTOR_PORTS; port++) {
      speedUnits[port] += LAG_WEIGHT * (goalUnits[port] - speedUnits[port]);
      inputs.counters[port] += Math.round(speedUnits[port] * SAMPLES_PER_SECOND * TICK_S);
      turnRadPerS += speedUnits[port] * this.turnRadPerSPerUnit[port];
    }
    inputs.gyroRaw[2] = Math.round(turnRadPerS * GYRO_RAW_PER_RAD_S) + wobble;
    inputs.accelRaw[2] = ACCEL_RAW_PER_G + wobble;
    inputs.analog.fill(
      (this.ticks % TICKS_PER_LINE < TICKS_PER_LINE / 4 ? IR_LEVELS.black : IR_LEVELS.white) + wobble,
    );
  }

  write({ motorModes, motorValues }: Outputs): void {
    for (let port = 0; port < MOTOR_PORTS; port++) {
      this.goalUnits[port] = motorValues[port] *
        (motorModes[port] === MotorMode.POWER ? SPEED_UNITS_PER_PERCENT : 1);
    }
  }
}
