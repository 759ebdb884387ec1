import type { Problem } from "../../host/base/errors.ts";
import type { CalibrationData, RobotConfig } from "../config/types.ts";
import { BOARD_MAX_SPEED_UNITS, SAMPLES_PER_SECOND } from "../control/motor_scale.ts";
import { clamp } from "../control/numbers.ts";
import { pulseToDegrees } from "../runtime/servos.ts";
import {
  type Inputs,
  MOTOR_PORTS,
  type Outputs,
  type RobotIo,
  SERVO_PORTS,
  TICK_S,
  TICKS_PER_SECOND,
} from "../io/robot_io.ts";
import { SimAnalogSensors } from "./analog_sensors.ts";
import { Body } from "./body.ts";
import { Hands } from "./hands.ts";
import { SimImu } from "./imu.ts";
import { createMotors, SAMPLE_S, type SimMotor } from "./motor_board.ts";
import { Noise } from "./noise.ts";
import { SimOperator } from "./operator.ts";
import { ScriptedInputs } from "./scripted_inputs.ts";
import { positiveSetting } from "./settings.ts";
import { StartLamp } from "./start_lamp.ts";
import { WallSensors } from "./wall_sensors.ts";

const SERVO_DEG_PER_S = 250;
const BATTERY_MV = 6700;

export interface SimSetup {
  /** Its `simulation` section gives the map and the start pose. */
  config: RobotConfig;
  calibration: CalibrationData;
  seed: number;
  /** 1 is realistic. 0 leaves only dynamics and quantisation. */
  noise: number;
  /** A person answers the screens and gives the start signal, in place of the simulated operator. */
  isAttended?: boolean;
}

/** A Wombat robot on a table, as physics. Each `read` advances it by one tick. */
export class SimIo implements RobotIo {
  readonly maxSpeedUnits: number = BOARD_MAX_SPEED_UNITS;
  readonly body: Body;
  readonly lamp: StartLamp;
  readonly hands: Hands;
  readonly motors: SimMotor[];
  /** Where the servos' shafts truly are. */
  readonly servoDeg: Float64Array = new Float64Array(SERVO_PORTS).fill(90);
  /** What a team should know about how its robot is simulated. */
  readonly warnings: Problem[] = [];
  /** When the start signal came, from which scripted inputs count. Whoever runs the match sets it. */
  match: { readonly startSignalS: number } = { startSignalS: NaN };
  private readonly noise: Noise;
  private readonly imu: SimImu;
  private readonly analog: SimAnalogSensors;
  private readonly wallSensors: WallSensors;
  private readonly scripts: ScriptedInputs;
  private readonly operator: SimOperator | undefined;
  private readonly servoPulsesUs = new Int32Array(SERVO_PORTS);
  private outputs: Outputs | undefined;
  private screen: Outputs["screen"] = null;
  private ticks = 0;
  /** Time since the board's last update, in hundredths of the time between two. */
  private samplePhase = 0;

  constructor(setup: SimSetup) {
    const { config, calibration, seed, noise } = setup;
    this.noise = new Noise(seed, noise);
    this.motors = createMotors(config, this.noise, positiveSetting(config, "wheel_top_speed_rad_s"));
    this.body = new Body(config, calibration, this.motors, this.noise);
    this.imu = new SimImu(this.body, this.noise);
    this.lamp = new StartLamp(config, seed);
    this.hands = new Hands(config, this.body.pose);
    this.analog = new SimAnalogSensors(config, calibration, this, this.noise);
    this.operator = setup.isAttended ? undefined : new SimOperator(config, this);
    this.wallSensors = new WallSensors(config, this.body, this.noise);
    this.scripts = new ScriptedInputs(config);
    this.collectWarnings(config);
  }

  read(inputs: Inputs): void {
    this.noise.beginTick();
    if (this.ticks > 0) this.advance();
    // One tick of latency: what was written in the last tick only takes effect from now on.
    if (this.outputs) this.apply(this.outputs);
    inputs.timeS = this.ticks++ / TICKS_PER_SECOND;
    for (let port = 0; port < MOTOR_PORTS; port++) inputs.counters[port] = this.motors[port].counter;
    inputs.digitalBits = 0;
    inputs.batteryMv = BATTERY_MV;
    this.imu.read(inputs);
    this.analog.read(inputs);
    this.wallSensors.read(inputs);
    if (!this.scripts.isEmpty) this.scripts.apply(inputs, inputs.timeS - this.match.startSignalS);
    if (this.screen) this.operator?.act(this.screen, inputs);
    if (Number.isNaN(this.match.startSignalS)) this.operator?.watchSetup(this.screen);
    if (this.hands.isPressing) this.hands.press(inputs);
  }

  write(outputs: Outputs): void {
    this.outputs = outputs;
    if (outputs.screen !== this.screen) this.see(outputs.screen);
  }

  private see(screen: Outputs["screen"]): void {
    this.hands.see(this.screen = screen);
    // A mission may wait for the light with a sensor of any name.
    if (screen?.cue?.task === "lampOn" || screen?.cue?.task === "lampOff") this.lamp.port = screen.cue.port;
  }

  private advance(): void {
    const { body, motors, servoDeg, servoPulsesUs } = this;
    body.findContacts((1 - this.samplePhase / TICKS_PER_SECOND) * SAMPLE_S);
    const updates = (this.samplePhase + SAMPLES_PER_SECOND) / TICKS_PER_SECOND | 0;
    this.samplePhase += SAMPLES_PER_SECOND - updates * TICKS_PER_SECOND;
    // Only a wall ties the motors together between two updates of the board.
    const stride = body.walls.contactCount > 0 ? 1 : updates;
    for (let done = 0; done < updates; done += stride) {
      for (let port = 0; port < MOTOR_PORTS; port++) motors[port].update(stride);
      if (body.walls.contactCount > 0) body.holdBackWheels();
    }
    body.move(this.samplePhase / TICKS_PER_SECOND * SAMPLE_S);
    const mostDeg = SERVO_DEG_PER_S * TICK_S;
    for (let port = 0; port < SERVO_PORTS; port++) {
      if (servoPulsesUs[port] > 0) {
        servoDeg[port] += clamp(pulseToDegrees(servoPulsesUs[port]) - servoDeg[port], -mostDeg, mostDeg);
      }
    }
  }

  private apply({ motorModes, motorValues, servoPulsesUs }: Outputs): void {
    for (let port = 0; port < MOTOR_PORTS; port++) {
      this.motors[port].mode = motorModes[port];
      this.motors[port].value = motorValues[port];
      this.servoPulsesUs[port] = servoPulsesUs[port];
    }
  }

  private collectWarnings({ locations, simulation }: RobotConfig): void {
    if (this.body.walls.straddledCount > 0) {
      this.warnings.push({
        message: "At its start pose, the robot's body lies across a wall",
        at: locations["simulation.start_pose"] ?? locations["robot.physical.start_pose"],
        why: "Until the body is clear of that wall, the wall only stops the robot's rotation centre.",
        fix: "Correct the start pose, or try another with --start X,Y,DEG.",
      });
    }
    for (const name of simulation.map ? this.analog.unplaced : []) {
      this.warnings.push({
        message: `${name} has no position, so in the simulator it always sees white`,
        at: locations[`definitions.${name}`],
        fix: "List it under robot.physical.sensors with x_cm and y_cm.",
      });
    }
  }
}
