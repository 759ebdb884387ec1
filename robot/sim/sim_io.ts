import type { Problem } from "../../host/base/errors.ts";
import { throwProblems } from "../config/findings.ts";
import type { CalibrationData, RobotConfig } from "../config/types.ts";
import { BOARD_MAX_SPEED_UNITS, SAMPLES_PER_SECOND } from "../control/motor_scale.ts";
import { clamp } from "../control/numbers.ts";
import {
  type Inputs,
  MOTOR_PORTS,
  type Outputs,
  type RobotIo,
  SERVO_PORTS,
  TICK_S,
  TICKS_PER_SECOND,
} from "../io/robot_io.ts";
import { pulseToDegrees } from "../io/servo_pulse.ts";
import { SimAnalogSensors } from "./analog_sensors.ts";
import { Battery } from "./battery.ts";
import { Body } from "./body.ts";
import { piecesSeenFrom } from "./camera.ts";
import type { CameraMount, SeenPiece } from "./piece_state.ts";
import { EndStops } from "./end_stops.ts";
import { Gripper } from "./gripper.ts";
import { Hands } from "./hands.ts";
import { SimImu } from "./imu.ts";
import { createMotors, SAMPLE_S, type SimMotor } from "./motor_board.ts";
import { Noise } from "./noise.ts";
import { SimOperator } from "./operator.ts";
import { Places } from "./places.ts";
import { RangeSensors } from "./range_sensors.ts";
import { ScriptedInputs } from "./scripted_inputs.ts";
import { OTHER_KEYS, settingsOf } from "./settings.ts";
import { restoreState, saveState, type SimState } from "./sim_state.ts";
import { StartLamp } from "./start_lamp.ts";
import { startWarnings } from "./start_warnings.ts";
import { Wiring } from "./wiring.ts";
import { type Player, World, type WorldSetup } from "./world.ts";

const SERVO_DEG_PER_S = 250;

export interface SimSetup extends WorldSetup {
  calibration: CalibrationData;
  /** A person answers the screens and gives the start signal, in place of the simulated operator. */
  isAttended?: boolean;
  /** By default it has one of its own, from its configuration. */
  world?: World;
  /** By default the project's. */
  name?: string;
}

/** A part of a robot that only its project knows, such as a sensor on a moving part. */
export interface SimModel {
  /** Called in each tick, after the built-in sensors. */
  read(inputs: Inputs, io: SimIo): void;
}

/** A Wombat robot in a world, as physics. Each `read` advances it by one tick. */
export class SimIo implements RobotIo, Player {
  readonly maxSpeedUnits: number = BOARD_MAX_SPEED_UNITS;
  readonly name: string;
  readonly world: World;
  readonly body: Body;
  readonly lamp: StartLamp;
  readonly hands: Hands;
  readonly motors: SimMotor[];
  /** Where the servos' shafts truly are. */
  readonly servoDeg: Float64Array = new Float64Array(SERVO_PORTS).fill(90);
  readonly grippers: Gripper[];
  readonly models: SimModel[] = [];
  /** What a team should know about how its robot is simulated. */
  readonly warnings: Problem[];
  /** When the start signal came, from which scripted inputs count. Whoever runs the match sets it. */
  match: { readonly startSignalS: number } = { startSignalS: NaN };
  /** Told what the grippers do. */
  onNote: ((text: string) => void) | undefined;
  private readonly config: RobotConfig;
  private readonly noise: Noise;
  private readonly wiring: Wiring;
  private readonly endStops: EndStops;
  private readonly battery: Battery;
  private readonly places: Places;
  private readonly imu: SimImu;
  private readonly analog: SimAnalogSensors;
  private readonly rangeSensors: RangeSensors;
  private readonly scripts: ScriptedInputs;
  private readonly operator: SimOperator | undefined;
  private readonly servoPulsesUs = new Int32Array(SERVO_PORTS);
  private outputs: Outputs | undefined;
  private screen: Outputs["screen"] = null;
  private ticks = 0;
  /** The last tick of the world's clock that it has read. */
  private worldTick = 0;
  /** Time since the board's last update, in hundredths of the time between two. */
  private samplePhase = 0;

  constructor(setup: SimSetup) {
    const { config, calibration, seed } = setup;
    const world = this.world = setup.world ?? new World(setup);
    const name = this.name = setup.name ?? config.name;
    const settings = settingsOf(this.config = config);
    // Each robot of a world has noise of its own.
    const noise = this.noise = new Noise(seed + world.robots.length * 2 ** 32, setup.noise);
    const motors = this.motors = createMotors(config, settings, noise);
    this.wiring = new Wiring(config, settings.get("wiring"), motors);
    this.battery = new Battery(motors, noise);
    this.body = new Body({
      ...world,
      name,
      config,
      calibration,
      section: settings.get("body"),
      motors,
      noise,
    });
    this.places = new Places(config, settings, this, noise);
    this.grippers = settings.get("grippers").entries().map((entry) => new Gripper(config, entry, this));
    this.lamp = new StartLamp(config, settings.get("start_lamp"), seed);
    this.rangeSensors = new RangeSensors(config, settings.get("sensors"), this, noise);
    this.analog = new SimAnalogSensors(config, calibration, settings.get("sensors"), this, noise);
    this.endStops = new EndStops(config, settings.get("end_stops"), motors);
    this.scripts = new ScriptedInputs(config, settings.get("inputs"));
    this.hands = new Hands(config, this.body.pose);
    const operator = new SimOperator(settings.get("answers"), this);
    this.operator = setup.isAttended ? undefined : operator;
    settings.checkKeys({ also: OTHER_KEYS });
    throwProblems(settings.findings);

    this.warnings = [...setup.world ? [] : world.warnings, ...settings.findings.warnings];
    this.body.isAbsent = true;
    this.places.putAt("start");
    this.warnings.push(...startWarnings(config, this, this.analog.unplaced));
    this.places.putAt("setup");
    this.imu = new SimImu(this.body, noise);
    world.robots.push(this);
  }

  /** The hands put the robot at its start pose. The gyro sees the turn. */
  carryToStart(): void {
    this.places.carryToStart();
  }

  saveState(): SimState {
    return saveState(this);
  }

  /** No sensor feels it. */
  restoreState(state: SimState): void {
    this.places.leave();
    restoreState(this, state);
  }

  piecesSeenFrom(mount: CameraMount): SeenPiece[] {
    return piecesSeenFrom(this.config, this.body, this.world, mount);
  }

  read(inputs: Inputs): void {
    const { world } = this;
    if (this.body.isAbsent && !Number.isNaN(this.match.startSignalS)) this.enterMatch();
    if (this.ticks === 0) this.noise.beginTick();
    else if (this.body.isAbsent) world.advanceAlone(this);
    else if (this.worldTick++ === world.ticks) world.advance();
    inputs.timeS = this.ticks++ / TICKS_PER_SECOND;
    inputs.digitalBits = 0;
    inputs.batteryMv = (this.battery.volts * 1000 + 0.5) | 0;
    this.wiring.read(inputs);
    this.imu.read(inputs);
    this.analog.read(inputs);
    this.rangeSensors.read(inputs);
    for (let index = 0; index < this.models.length; index++) this.models[index].read(inputs, this);
    if (!this.scripts.isEmpty) this.scripts.apply(inputs, inputs.timeS - this.match.startSignalS);
    if (this.screen) this.operator?.act(this.screen, inputs);
    if (Number.isNaN(this.match.startSignalS)) this.operator?.watchSetup(this.screen);
    if (this.hands.isPressing) this.hands.press(inputs, this.body.isCarried);
  }

  write(outputs: Outputs): void {
    this.wiring.command(this.outputs = outputs);
    if (outputs.screen !== this.screen) this.see(outputs.screen);
  }

  drive(): void {
    const { motors } = this;
    this.noise.beginTick();
    const updates = (this.samplePhase + SAMPLES_PER_SECOND) / TICKS_PER_SECOND | 0;
    this.samplePhase += SAMPLES_PER_SECOND - updates * TICKS_PER_SECOND;
    for (let port = 0; port < MOTOR_PORTS; port++) motors[port].update(updates);
    this.endStops.hold();
    this.battery.tick();
    this.body.roll(this.samplePhase / TICKS_PER_SECOND * SAMPLE_S);
  }

  finishTick(): void {
    const { servoDeg, servoPulsesUs, outputs, grippers } = this;
    const mostDeg = SERVO_DEG_PER_S * TICK_S;
    let hasMoved = false;
    for (let port = 0; port < SERVO_PORTS; port++) {
      const shortDeg = servoPulsesUs[port] > 0 ? pulseToDegrees(servoPulsesUs[port]) - servoDeg[port] : 0;
      if (shortDeg !== 0) {
        hasMoved = true;
        servoDeg[port] += clamp(shortDeg, -mostDeg, mostDeg);
      }
      // A servo waits for its next pulse: what was written in the last tick only takes effect from now on.
      if (outputs) servoPulsesUs[port] = outputs.servoPulsesUs[port];
    }
    for (let index = 0; hasMoved && index < grippers.length; index++) grippers[index].follow();
    if (this.body.carriesPieces) this.world.pieces.changes++;
  }

  /** All robots that have had their start signal begin on the same tick. */
  private enterMatch(): void {
    for (const robot of this.world.robots) {
      if (!(robot instanceof SimIo) || !robot.body.isAbsent || Number.isNaN(robot.match.startSignalS)) {
        continue;
      }
      robot.places.beginMatch();
      robot.worldTick = this.world.ticks;
      this.world.admit(robot);
    }
  }

  private see(screen: Outputs["screen"]): void {
    if (screen && this.body.isAbsent) this.places.see(screen, !this.operator);
    this.hands.see(this.screen = screen);
    // A mission may wait for the light with a sensor of any name.
    if (screen?.cue?.task === "lampOn" || screen?.cue?.task === "lampOff") this.lamp.port = screen.cue.port;
  }
}
