import { suggestName } from "../../../host/base/suggest.ts";
import { type Field, POSITIVE, REQUIRED } from "../field.ts";
import { MOTOR_KEYS, SAMPLES_PER_SECOND } from "../ports.ts";
import type { BoardConfig, DriveConfig, MotorPolarity } from "../types.ts";
import { checkNumbers, type Hardware } from "./definitions.ts";

const VELOCITY_AXES = ["vx", "vy", "wz"];

/** The drive type that a spelling such as `Mecanum` or `raccoon.MecanumKinematics` stands for. */
export function driveTypeOf(spelling: string): DriveConfig["type"] | undefined {
  return /(?:^|\.)(differential|mecanum)(?:kinematics)?$/.exec(spelling.toLowerCase())
    ?.[1] as DriveConfig["type"];
}

export function readBoard(robot: Field): BoardConfig {
  const polarity = robot.get("motor_polarity");
  return {
    motorPolarity: polarity.isGiven ? polarity.choice<MotorPolarity>("raccoon", ["raccoon", "kipr"]) : null,
    wiringCheck: robot.get("wiring_check").choice("stop", ["stop", "warn", "off"]),
    samplesPerSecond: SAMPLES_PER_SECOND,
  };
}

export function readDrive(robot: Field, hardware: Hardware): DriveConfig {
  const drive = robot.get("drive");
  const isOldLayout = !drive.isGiven && robot.get("kinematics").isGiven;
  const kinematics = (isOldLayout ? robot : drive.required()).get("kinematics").required();
  const written = kinematics.get("type").text(REQUIRED);
  const knownType = driveTypeOf(written);
  if (!knownType) {
    const fix = suggestName(written, Object.keys(MOTOR_KEYS));
    kinematics.get("type").error(`There is no drive type "${written}"`, { fix });
  }
  const type = knownType ?? "differential";
  const wheelbaseM = readMetres(kinematics.get("wheelbase"), 1);
  const gains = kinematics.get("velocity_command_gain");
  const [vx, vy, wz] = VELOCITY_AXES.map((axis) => gains.get(axis).number(1, POSITIVE));
  const config = {
    type,
    wheelRadiusM: readMetres(kinematics.get("wheel_radius"), 0.2),
    wheelbaseM,
    trackWidthM: type === "mecanum" ? readMetres(kinematics.get("track_width"), 1) : wheelbaseM,
    motors: knownType ? readMotors(kinematics, type, hardware) : [],
    commandGain: type === "mecanum" ? { vx, vy, wz } : { vx: 1, vy: 1, wz: 1 },
  };
  gains.checkKeys();
  kinematics.checkKeys({ also: ["track_width", ...MOTOR_KEYS.differential, ...MOTOR_KEYS.mecanum] });
  checkVelocityLoops(drive.get("vel_config"));
  drive.checkKeys({ also: ["limits"] });
  return config;
}

function readMetres(field: Field, plausibleM: number): number {
  const metres = field.number(REQUIRED, POSITIVE);
  if (metres > plausibleM) {
    field.warn(`${field.key} is ${metres} metres`, {
      fix: `If you meant centimetres, write ${metres / 100}.`,
    });
  }
  return metres;
}

function readMotors(kinematics: Field, type: DriveConfig["type"], hardware: Hardware): string[] {
  const names: string[] = [];
  for (const key of MOTOR_KEYS[type]) {
    const name = hardware.reference(kinematics.get(key), ["Motor"]);
    if (names.includes(name)) {
      kinematics.get(key).error(`${name} drives two wheels`, { fix: "Name another motor for each wheel." });
    }
    names.push(name);
    const motor = hardware.definitions.get(name);
    if (motor?.type === "Motor" && motor.ticksToRad >= 0.1 && motor.ticksToRad <= 2 * Math.PI) {
      hardware.section.get(name).get("calibration").get("ticks_to_rad").warn(
        `ticks_to_rad of the drive motor ${name} is ${motor.ticksToRad}, which looks like a placeholder`,
        { fix: "Calibrate the motor. Real values lie near 1.8e-05 or near 0.0036." },
      );
    }
  }
  return names;
}

function checkVelocityLoops(loops: Field): void {
  for (const axis of VELOCITY_AXES) {
    checkNumbers(loops.get(axis).get("pid"), ["kp", "ki", "kd"]);
    checkNumbers(loops.get(axis).get("ff"), ["kS", "kV", "kA"]);
    loops.get(axis).checkKeys();
  }
  loops.checkKeys();
}
