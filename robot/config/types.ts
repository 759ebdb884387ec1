// A project's configuration after loading: checked, with every default filled in. It is plain JSON data,
// so that it can be cached, sent to a worker and stored with a run.
import type { Problem, SourceLocation } from "../../host/base/errors.ts";
import type { ServoArm } from "./arm/kinematics.ts";

export interface PidGains {
  kp: number;
  ki: number;
  kd: number;
  integralMax: number;
  integralMin: number;
  integralDeadband: number;
  derivativeLpfAlpha: number;
  outputMin: number;
  outputMax: number;
}

/** In metres or radians, per second and per second squared. A deceleration of 0 means the acceleration. */
export interface AxisLimits {
  maxVelocity: number;
  acceleration: number;
  deceleration: number;
}

export type Axis = "linear" | "lateral" | "angular";

export interface MotionConfig extends Record<Axis, AxisLimits> {
  distance: PidGains;
  heading: PidGains;
  velocityFf: number;
  distanceToleranceM: number;
  angleToleranceRad: number;
  /** 0 is off. */
  headingSlewRadPerS2: number;
  /** `robot.turn.kS`. */
  turnStaticRadPerS: number;
}

export interface DriveConfig {
  type: "differential" | "mecanum";
  wheelRadiusM: number;
  /** Differential: from the left wheel to the right. Mecanum: from the front axle to the rear. */
  wheelbaseM: number;
  /** From the left wheels to the right. On a differential robot it equals `wheelbaseM`. */
  trackWidthM: number;
  /** Definition names: left and right, or front left, front right, back left and back right. */
  motors: string[];
  commandGain: { vx: number; vy: number; wz: number };
}

/** Whose firmware the `inverted` values are meant for. Each turns every motor the other way. */
export type MotorPolarity = "raccoon" | "kipr";

/** How the runtime treats the Wombat's board. */
export interface BoardConfig {
  /** Null where the project does not say, which counts as "raccoon". */
  motorPolarity: MotorPolarity | null;
  /** What follows when the wheels and the gyro show that the robot is miswired. */
  wiringCheck: "stop" | "warn" | "off";
  samplesPerSecond: number;
}

/** An offset from the centre of the body. Left is positive. */
export interface BodyOffset {
  forwardCm: number;
  strafeCm: number;
}

export interface SensorPosition extends BodyOffset {
  clearanceCm: number;
}

/** A pose on the table: origin bottom-left, heading 0 along +x, counter-clockwise positive. */
export interface TablePose {
  xCm: number;
  yCm: number;
  headingDeg: number;
}

export interface PhysicalConfig {
  /** 0 where the project gives no body. */
  widthCm: number;
  lengthCm: number;
  rotationCenter: BodyOffset;
  /** By definition name. */
  sensors: Record<string, SensorPosition>;
  startPose: TablePose;
  tableMap: TableMapData | null;
}

/** In the table frame: the file's downward y is already turned upward. */
export interface EdgeData {
  startX: number;
  startY: number;
  endX: number;
  endY: number;
}

export interface SegmentData extends EdgeData {
  kind: "line" | "wall";
  widthCm: number;
  name?: string;
  /** Of a wall, above its layer. Without one, it stops all that is on its layer, and nothing else. */
  heightCm?: number;
}

export interface LayerData {
  id: string;
  name: string;
  zCm: number;
  segments: SegmentData[];
}

export interface TransitionData {
  id: string;
  name?: string;
  fromLayer: string;
  toLayer: string;
  from: EdgeData;
  to: EdgeData;
  bidirectional: boolean;
  costMultiplier: number;
  widthCm?: number;
}

/** An upright rectangle on the table. */
export interface AreaData {
  name: string;
  xCm: [number, number];
  yCm: [number, number];
}

/** A block that things rest on, run into or pass under. Its heights count from the table's floor. */
export interface PlatformData extends AreaData {
  bottomCm: number;
  topCm: number;
  layer: string;
}

export interface ZoneData extends AreaData {
  /** Without one, it holds on every layer. */
  layer?: string;
  /** For each piece in it: by the piece's name, by its colour and kind, or by its kind. */
  points: Record<string, number>;
  /** A robot must stay within it until the start signal. */
  isStartBox?: boolean;
}

/** A game piece as the match begins. It rests on whatever lies at its place and was listed before it. */
export interface PieceData {
  name: string;
  kind: string;
  color: string;
  shape: "box" | "round";
  /** Length along its heading, width and height. */
  sizeCm: [number, number, number];
  massG: number;
  isSoft: boolean;
  isContainer: boolean;
  xCm: number;
  yCm: number;
  headingDeg: number;
  layer: string;
  /** Pieces with the same word here trade places at random. */
  shuffle?: string;
  /** It comes onto the table this long after the start signal. */
  appearsS?: number;
}

/** A version 1 map has one layer. */
export interface TableMapData {
  version: 1 | 2;
  widthCm: number;
  heightCm: number;
  layers: LayerData[];
  transitions: TransitionData[];
  /** Always the id of one of the layers. */
  activeLayerId: string;
  /** The name of a built-in table. Only those have the rest. */
  builtIn?: string;
  /** Its own walls enclose it. */
  hasOwnBorder?: boolean;
  platforms?: PlatformData[];
  pieces?: PieceData[];
  zones?: ZoneData[];
}

export interface MotorDefinition {
  type: "Motor";
  port: number;
  inverted: boolean;
  /** As the file has it, in either of its two scales. */
  ticksToRad: number;
  velLpfAlpha: number;
  /** Whether the file gives `ticks_to_rad`. */
  calibrated: boolean;
  staticFrictionPct: number;
}

export interface ServoDefinition {
  type: "Servo";
  port: number;
  /** Degrees, without the offset. */
  positions: Record<string, number>;
  offsetDeg: number;
}

export interface DigitalSensorDefinition {
  type: "DigitalSensor";
  port: number;
}

export interface AnalogSensorDefinition {
  type: "AnalogSensor" | "IRSensor" | "ETSensor";
  port: number;
}

export interface ButtonGroupDefinition {
  type: "ButtonGroup";
  ports: number[];
}

export interface SensorGroupDefinition {
  type: "SensorGroup";
  left?: string;
  right?: string;
  threshold: number;
  speed: number;
  followSpeed: number;
  followKp: number;
  followKi: number;
  followKd: number;
}

export interface ArmChainDefinition {
  type: "ArmChain";
  /** The servos' definition names, from the base outward. */
  servos: string[];
  /** Each named position, solved to one angle in degrees for each servo. */
  positions: Record<string, number[]>;
  /** Only the recordings of the first release lack it. */
  arm?: ServoArm;
}

export type Definition =
  | MotorDefinition
  | ServoDefinition
  | DigitalSensorDefinition
  | AnalogSensorDefinition
  | ButtonGroupDefinition
  | SensorGroupDefinition
  | ArmChainDefinition
  | { type: "IMU" };

export interface MissionEntry {
  name: string;
  role: "setup" | "main" | "shutdown";
  at: SourceLocation;
}

/** The `simulation` section, with `robot.physical` standing in for what it leaves out. */
export interface SimulationConfig {
  map: TableMapData | null;
  startPose: TablePose;
  /** The section's other keys, as written. The simulator reads and checks them. */
  settings: Record<string, unknown>;
}

/** What the runtime and the simulator need to know of a project. */
export interface RobotConfig {
  name: string;
  /** 0 is no limit. */
  shutdownInS: number;
  /** Only the recordings of the first release lack it. */
  board?: BoardConfig;
  drive: DriveConfig;
  motion: MotionConfig;
  physical: PhysicalConfig;
  /** By name, with `imu` and the derived sensor pairs added. */
  definitions: Record<string, Definition>;
  /** The extra keys of `wait_for_light_sensor`, or null where there is no such definition. */
  startLight: { mode: "auto" | "legacy"; dropFraction: number } | null;
  missions: MissionEntry[];
  simulation: SimulationConfig;
  /** Where each key stands, by dotted path such as `robot.motion_pid.lateral.max_velocity`. */
  locations: Record<string, SourceLocation>;
}

/** The `root` of `racoon.calibration.yml`: section, key, field. */
export type CalibrationData = Record<string, Record<string, Record<string, unknown>>>;

export interface ConnectionConfig {
  /** Null where the project names no robot. */
  piAddress: string | null;
  piPort: number;
  piUser: string;
  /** Null leaves the port to ssh and its configuration. */
  sshPort: number | null;
  remotePath: string | null;
  autoConnect: boolean;
}

/** A named set of `raccoon run` flags. */
export interface RunConfiguration {
  name: string;
  description: string;
  target: "auto" | "local" | "remote" | "simulated";
  dev: boolean;
  noCalibrate: boolean;
  noCheckpoints: boolean;
  debug: boolean;
  noCodegen: boolean;
  noSync: boolean;
  recordLocalization: boolean;
  profile: boolean;
  recordHz: number | null;
  args: string[];
  env: Record<string, string>;
}

/** A program that runs on the robot beside the missions. Exactly one of `module` and `command` is set. */
export interface ServiceConfig {
  /** A Python module. */
  module: string | null;
  command: string | string[] | null;
  user: string;
  group: string | null;
  env: Record<string, string>;
  restart: string;
  restartS: number;
  afterSync: "restart_if_changed" | "restart" | "leave_running";
  /** Paths from the project's root, or null for the whole project. */
  watch: string[] | null;
  requiredForRun: boolean;
}

/** Everything that a project's YAML files and maps say. */
export interface Project {
  root: string;
  config: RobotConfig;
  uuid: string;
  formatVersion: number;
  autoCheckpoints: boolean;
  connection: ConnectionConfig;
  /** By name, with the built-in ones that the project neither hides nor replaces. */
  runConfigurations: Record<string, RunConfiguration>;
  services: Record<string, ServiceConfig>;
  warnings: Problem[];
  /** The absolute path of every file that was read. */
  files: string[];
}
