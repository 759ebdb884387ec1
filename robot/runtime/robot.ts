import type { CalibrationData, MotionConfig, RobotConfig } from "../config/types.ts";
import { SeededRandom } from "../control/random.ts";
import { Inputs, Outputs } from "../io/robot_io.ts";
import { ScreenStack } from "./screens/screen_stack.ts";
import { Calibration } from "./calibration.ts";
import { Clock } from "./clock.ts";
import { type AnalogSensor, type DigitalSensor, type IMU, Motor, Servo } from "./devices.ts";
import { Drivetrain } from "./drive.ts";
import { MissionError } from "./errors.ts";
import { FrozenGyroWatch } from "./frozen_gyro.ts";
import { InertialState } from "./imu.ts";
import { explainError, type Locator, Logger, type LogLevel } from "./logger.ts";
import { Motors } from "./motors.ts";
import type { Odometry } from "./odometry.ts";
import type { Save } from "../config/saves.ts";
import { Scheduler } from "./scheduler.ts";
import { Servos } from "./servos.ts";
import type { Preflight } from "./step.ts";
import { StepTiming } from "./step_timing.ts";
import type { Frame } from "./task.ts";
import { WatchdogManager } from "./watchdogs.ts";
import { WiringWatch } from "./wiring/watch.ts";
import { LogMethods } from "./log_functions.ts";

/** The hardware that every project has. The generated `Defs` adds the project's own. */
export interface ProjectDefs {
  readonly button: DigitalSensor;
  readonly imu: IMU;
  /** All analog, IR and ET sensors. */
  readonly analog_sensors: readonly AnalogSensor[];
  /** The same, by the name that the rule for library names gives. */
  readonly analogSensors: readonly AnalogSensor[];
}

/** Holds the switches of `raccoon run`. */
export interface RunFlags {
  /** Whether the match starts as soon as set-up ends. */
  noWait?: boolean;
  /** Whether calibration steps are skipped, and the stored values taken. */
  noCalibrate?: boolean;
  /** Whether waits for checkpoints are skipped. */
  noCheckpoints?: boolean;
  /** Whether the button starts the match, and not the light. */
  dev?: boolean;
  /** Whether breakpoint steps wait for the button. */
  debug?: boolean;
  /** Positions among the main missions, from 0. */
  skipMissions?: number[];
  /** Holds the run configuration's variables, and those of the environment that missions ask for. */
  env?: Record<string, string>;
  /** How many seconds each step took in earlier runs on the robot. */
  stepTimings?: Record<string, number[]>;
  /** Holds what followed the run configuration on the command line. */
  args?: string[];
}

export interface RobotSetup {
  config: RobotConfig;
  defs: ProjectDefs;
  calibration: CalibrationData;
  flags: RunFlags;
  seed: number;
  isSimulated: boolean;
  maxSpeedUnits: number;
  locate: Locator;
  writeLog(level: LogLevel, message: string): void;
  /** Left out where nothing may be stored, as in the simulator. */
  onSave?: (save: Save) => void;
}

/** The base class for state that several steps share. `robot.getService(YourService)` makes it once a run. */
export class RobotService extends LogMethods {
  constructor(protected readonly robot: Robot) {
    super();
  }
}

/** The running robot, as steps and conditions see it. Its type is `Robot`, or `GenericRobot` as in Python. */
export class Robot extends LogMethods {
  /** The project's configuration, in metres and radians. */
  readonly config: RobotConfig;
  /** The same as `Defs`. */
  readonly defs: ProjectDefs;
  /** The switches of this run. */
  readonly flags: RunFlags;
  /** True in the simulator. */
  readonly isSimulated: boolean;
  /** The robot's time. */
  readonly clock: Clock = new Clock();
  /** The run's log. */
  readonly log: Logger;
  /** @forDenkit */
  readonly calibration: Calibration;
  /** The wheels as one machine. */
  readonly drive: Drivetrain;
  /** Where the robot believes it is. */
  readonly odometry: Odometry;
  /** @forDenkit */
  readonly imu: InertialState = new InertialState();
  /** The deadlines that can end the main missions. */
  readonly watchdogs: WatchdogManager = new WatchdogManager(this.clock);
  /** @forDenkit */
  readonly inputs: Inputs = new Inputs();
  /** @forDenkit */
  readonly outputs: Outputs = new Outputs();
  /** @forDenkit */
  readonly motors: Motors;
  /** @forDenkit */
  readonly servos: Servos = new Servos(this.outputs, this.clock);
  /** @forDenkit */
  readonly scheduler: Scheduler = new Scheduler(this);
  /** @forDenkit */
  readonly timing: StepTiming = new StepTiming(this);
  /** @forDenkit */
  readonly screens: ScreenStack;
  /** @forDenkit For the check that each step gets as it starts. */
  readonly preflight: Preflight;
  /** @forDenkit Asks for a measurement to be stored in the project's files. */
  readonly save: (save: Save) => void;
  private readonly frozenGyro = new FrozenGyroWatch(this);
  private readonly wiring: WiringWatch;
  private readonly services = new Map<unknown, unknown>();
  private readonly randomStream: SeededRandom;
  private readonly warnedFrames = new WeakSet<Frame>();

  constructor(setup: RobotSetup) {
    super();
    const { flags, isSimulated, locate } = setup;
    // Tuning changes these two, and the next simulated run must not start from that.
    const { motion, drive } = setup.config;
    const config = this.config = { ...setup.config, ...structuredClone({ motion, drive }) };
    this.defs = setup.defs;
    this.flags = { ...flags, env: flags.env ?? {} };
    this.save = setup.onSave ?? (() => {});
    this.isSimulated = isSimulated;
    this.log = new Logger(
      setup.writeLog,
      (error) => explainError(error, locate, this.scheduler.culprits.get(error as object)),
    );
    this.calibration = new Calibration(
      setup.calibration,
      config,
      isSimulated || flags.noCalibrate === true,
      this.save,
    );
    this.motors = new Motors(config, this.outputs, setup.maxSpeedUnits);
    this.drive = new Drivetrain(this, setup.maxSpeedUnits);
    this.odometry = this.drive.estimate;
    this.wiring = new WiringWatch(this);
    this.randomStream = new SeededRandom(setup.seed, 1000);
    this.preflight = { config, isBeforeStart: false, mayMarkHeading() {}, needsHeadingMark() {} };
    this.screens = new ScreenStack(this);
    this.scheduler.listeners.push(this.timing, this.screens);
    this.announcePorts();
  }

  /** The speed limits and gains under `robot.motion_pid`, like `config.motion`. */
  get motionPidConfig(): MotionConfig {
    return this.config.motion;
  }

  /** The Python name of the match clock: `synchronizer.getTime()` is `clock.matchS`. */
  get synchronizer(): { getTime(): number } {
    return { getTime: () => this.clock.matchS };
  }

  /** The motor on a port, whether or not the project defines it. */
  motor(port: number): Motor {
    return new Motor(port);
  }

  /** The servo on a port, whether or not the project defines it. */
  servo(port: number): Servo {
    return new Servo(port);
  }

  /** The one object of a class that this run has. It is made when it is first asked for. */
  getService<Service>(type: new (robot: Robot) => Service): Service {
    if (!this.services.has(type)) this.services.set(type, new type(this));
    return this.services.get(type) as Service;
  }

  /** A number from 0 up to 1. Unlike `Math.random`, it repeats with the run's seed. */
  random(): number {
    return this.randomStream.uniform();
  }

  /** Lets an `async` step wait for the next tick, a hundredth of a second from now. */
  nextTick(): Promise<void> {
    return this.scheduler.asyncSteps.nextTick();
  }

  /** @forDenkit The step on whose behalf hardware is being moved, or undefined if that step has ended. */
  commandingFrame(hardware: string): Frame | undefined {
    const frame = this.scheduler.asyncSteps.caller;
    if (!frame) {
      throw new MissionError(`Only a running step can move ${hardware}`, {
        fix: "Do it inside run((robot) => …).",
      });
    }
    if (!frame.hasEnded) return frame;
    if (!this.warnedFrames.has(frame)) {
      this.log.warn(`${frame.step.describe()} has ended, and can no longer move ${hardware}`);
    }
    this.warnedFrames.add(frame);
    return undefined;
  }

  /** @forDenkit The first part of a tick: takes in `inputs`. */
  sense(): void {
    const { clock, inputs, motors, imu, drive } = this;
    clock.advanceTo(inputs.timeS);
    motors.sense(inputs);
    imu.sense(inputs, clock.dtS, !clock.hasMatchStarted && drive.isIdle && !motors.isAnyTurning);
    this.wiring.sense();
    if (!this.isSimulated) this.frozenGyro.sense();
    this.odometry.sense(imu.headingRad, clock.dtS);
    drive.sense(clock.dtS);
    this.screens.sense();
  }

  /** @forDenkit The last part of a tick: continues position moves and servo glides, and so completes `outputs`. */
  act(): void {
    this.timing.tick();
    this.motors.steer();
    this.servos.steer();
    this.screens.publish();
    this.wiring.act();
  }

  private announcePorts(): void {
    for (const sensor of this.defs.analog_sensors) this.outputs.analogPortsInUse |= 1 << sensor.port;
    for (const definition of Object.values(this.config.definitions)) {
      const ports = definition.type === "ButtonGroup"
        ? definition.ports
        : definition.type === "DigitalSensor"
        ? [definition.port]
        : [];
      for (const port of ports) this.outputs.digitalPortsInUse |= 1 << port;
    }
  }
}
