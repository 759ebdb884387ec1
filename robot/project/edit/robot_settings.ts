// The handful of settings that the wizard asks for, read from and written to a project's YAML.
import { problemsOf, UsageError, UserError, UserErrors } from "../../../host/base/errors.ts";
import type { YamlEdit } from "../../config/edit.ts";
import { readProject } from "../../config/load.ts";
import { MOTOR_KEYS } from "../../config/ports.ts";
import { driveTypeOf } from "../../config/schema/drive.ts";
import type { DriveConfig } from "../../config/types.ts";

type DriveType = DriveConfig["type"];

export const WHEELS = {
  differential: ["left", "right"],
  mecanum: ["front-left", "front-right", "back-left", "back-right"],
};

export interface RobotSettings {
  name: string;
  /** Empty for no robot. */
  address: string;
  drive: DriveType;
  /** In the order of `WHEELS`. */
  motorPorts: number[];
  /** Names from `WHEELS`. */
  inverted: string[];
  buttonPort: number;
  wheelDiameterMm: number;
  /** From the left wheels to the right. */
  trackCm: number;
  /** From the front axle to the rear, on a mecanum robot. */
  wheelbaseCm: number;
  filterAlpha: number;
  /** Absent: the motors keep their calibration. */
  ticksPerTurn?: number;
}

const AXIS_LIMITS = {
  linear: { max_velocity: 0.22, acceleration: 0.6, deceleration: 0.8 },
  lateral: { max_velocity: 0.2, acceleration: 0.5, deceleration: 0.6 },
  angular: { max_velocity: 1.3, acceleration: 6, deceleration: 6 },
};
const TYPICAL_TICKS_TO_RAD = 1.8e-5;

/** The project's present settings, as they would be with the given drive. Gaps get usual values. */
export function currentSettings(
  edit: YamlEdit,
  drive: DriveType = currentDrive(edit) ?? "mecanum",
): RobotSettings {
  const number = (path: string[]) => numberAt(edit, path);
  const scaled = (key: string, factor: number) => {
    const value = number([...kinematicsPath(edit), key]);
    return value ? tidy(value * factor) : undefined;
  };
  const motors = motorNames(edit, drive).map((name) => ["definitions", name]);
  const free = [0, 1, 2, 3].filter((port) => !motorPortUsers(edit).has(port));
  const wasMecanum = currentDrive(edit) === "mecanum";
  return {
    name: String(edit.get(["name"]) ?? "Robot"),
    address: String(edit.get(["connection", "pi_address"]) ?? ""),
    drive,
    motorPorts: motors.map((motor, index) => number([...motor, "port"]) ?? free.shift() ?? index),
    inverted: WHEELS[drive].filter((wheel, index) => {
      if (edit.get(motors[index]) === undefined) return wheel.endsWith("right");
      return /^(true|yes|on|1)$/i.test(String(edit.get([...motors[index], "inverted"])));
    }),
    buttonPort: number(["definitions", "button", "port"]) ?? 10,
    wheelDiameterMm: scaled("wheel_radius", 2000) ?? 75,
    trackCm: scaled(wasMecanum ? "track_width" : "wheelbase", 100) ?? 20,
    wheelbaseCm: (wasMecanum ? scaled("wheelbase", 100) : undefined) ?? 15,
    filterAlpha: number([...motors[0], "calibration", "vel_lpf_alpha"]) ?? 0.8,
  };
}

/** The name of the motor on each port, leaving out the wheels of `drive`. */
export function motorPortUsers(edit: YamlEdit, drive?: DriveType): Map<number, string> {
  const wheels = drive ? motorNames(edit, drive) : [];
  const names = Object.keys(edit.get(["definitions"]) ?? {})
    .filter((name) => edit.get(["definitions", name, "type"]) === "Motor" && !wheels.includes(name));
  return new Map(names.map((name) => [numberAt(edit, ["definitions", name, "port"]) ?? NaN, name]));
}

/** Writes the settings that differ, and refuses any that would give the project a new problem. */
export function applyRobotSettings(root: string, edit: YamlEdit, chosen: Partial<RobotSettings>): void {
  const known = problemMessages(root, edit);
  const old = currentSettings(edit, chosen.drive);
  const settings = { ...old, ...chosen };
  checkWheels(chosen, settings.drive);
  if (settings.name !== old.name || !edit.get(["name"])) edit.set(["name"], settings.name);
  if (!edit.get(["uuid"])) edit.set(["uuid"], crypto.randomUUID());
  if (settings.address !== old.address) edit.set(["connection", "pi_address"], settings.address || null);
  if (!edit.get(["definitions", "button"])) edit.set(["definitions", "button", "type"], "DigitalSensor");
  edit.set(["definitions", "button", "port"], settings.buttonPort);
  const motors = motorNames(edit, settings.drive);
  writeMotors(edit, motors, settings, {
    ...old,
    filterAlpha: chosen.filterAlpha === undefined ? old.filterAlpha : NaN,
  });
  writeDrive(edit, motors, settings);
  const added = problemMessages(root, edit).filter((message) => !known.includes(message));
  if (added.length > 0) {
    throw new UserErrors(added.map((message) => ({ message: `Nothing was changed: ${message}` })));
  }
}

function checkWheels(
  { motorPorts, inverted = [], wheelbaseCm }: Partial<RobotSettings>,
  drive: DriveType,
): void {
  const fix = `The wheels of a ${drive} robot are ${WHEELS[drive].join(", ")}.`;
  if (motorPorts && motorPorts.length !== WHEELS[drive].length) {
    throw new UsageError(`Give ${WHEELS[drive].length} motor ports, one for each wheel`, { fix });
  }
  const stranger = inverted.find((wheel) => !WHEELS[drive].includes(wheel));
  if (stranger !== undefined) throw new UsageError(`There is no wheel "${stranger}"`, { fix });
  if (wheelbaseCm !== undefined && drive === "differential") {
    throw new UsageError("A differential robot has one axle", {
      fix: "Give the wheels' distance as --track-cm.",
    });
  }
}

function writeMotors(edit: YamlEdit, motors: string[], settings: RobotSettings, old: RobotSettings): void {
  const firstTicks = numberAt(edit, ["definitions", motors[0], "calibration", "ticks_to_rad"]);
  motors.forEach((name, index) => {
    const path = ["definitions", name];
    const wheel = WHEELS[settings.drive][index];
    const [port, inverted] = [settings.motorPorts[index], settings.inverted.includes(wheel)];
    if (edit.get(path) === undefined) {
      const calibration = {
        ticks_to_rad: firstTicks ?? TYPICAL_TICKS_TO_RAD,
        vel_lpf_alpha: settings.filterAlpha,
      };
      edit.set(path, { type: "Motor", port, inverted, calibration }, { beside: motors[0] });
    }
    edit.set([...path, "port"], port);
    if (inverted !== old.inverted.includes(wheel)) edit.set([...path, "inverted"], inverted);
    if (settings.ticksPerTurn) {
      edit.set([...path, "calibration", "ticks_to_rad"], 2 * Math.PI / settings.ticksPerTurn);
    }
    if (settings.filterAlpha !== old.filterAlpha) {
      edit.set([...path, "calibration", "vel_lpf_alpha"], settings.filterAlpha);
    }
  });
}

function writeDrive(edit: YamlEdit, motors: string[], settings: RobotSettings): void {
  const { drive } = settings;
  const path = kinematicsPath(edit);
  const oldDrive = currentDrive(edit);
  if (oldDrive !== drive) edit.set([...path, "type"], drive);
  if (oldDrive && oldDrive !== drive) {
    MOTOR_KEYS[oldDrive].forEach((key, index) => {
      const isReusable = index < 2 && edit.get([...path, key]) &&
        !edit.get([...path, MOTOR_KEYS[drive][index]]);
      if (isReusable) edit.rename([...path, key], MOTOR_KEYS[drive][index]);
      else edit.remove([...path, key]);
    });
    if (drive === "differential") edit.remove([...path, "track_width"]);
  }
  MOTOR_KEYS[drive].forEach((key, index) => edit.set([...path, key], motors[index]));
  const setMetres = (key: string, metres: number) => {
    if (tidy(numberAt(edit, [...path, key]) ?? 0) !== tidy(metres)) edit.set([...path, key], tidy(metres));
  };
  setMetres("wheel_radius", settings.wheelDiameterMm / 2000);
  setMetres("wheelbase", (drive === "mecanum" ? settings.wheelbaseCm : settings.trackCm) / 100);
  if (drive === "mecanum") setMetres("track_width", settings.trackCm / 100);

  if (edit.get(["robot", "shutdown_in"]) === undefined) edit.set(["robot", "shutdown_in"], 118);
  for (const [axis, limits] of Object.entries(AXIS_LIMITS)) {
    const isNeeded = oldDrive !== drive && (axis !== "lateral" || drive === "mecanum");
    if (isNeeded && !numberAt(edit, ["robot", "motion_pid", axis, "max_velocity"])) {
      edit.set(["robot", "motion_pid", axis], limits);
    }
  }
  // Four wheels at the corners must roll about twice as fast for the same turn.
  const turnRate = ["robot", "motion_pid", "angular", "max_velocity"];
  if (oldDrive === "differential" && drive === "mecanum") {
    edit.set(turnRate, Math.min(numberAt(edit, turnRate)!, AXIS_LIMITS.angular.max_velocity));
  }
}

function kinematicsPath(edit: YamlEdit): string[] {
  const isOldLayout = !edit.get(["robot", "drive"]) && edit.get(["robot", "kinematics"]);
  return isOldLayout ? ["robot", "kinematics"] : ["robot", "drive", "kinematics"];
}

function currentDrive(edit: YamlEdit): DriveType | undefined {
  return driveTypeOf(String(edit.get([...kinematicsPath(edit), "type"])));
}

/** A change of drive keeps the two motors that were there, with their calibration, as the front ones. */
function motorNames(edit: YamlEdit, drive: DriveType): string[] {
  const oldKeys: readonly string[] = MOTOR_KEYS[currentDrive(edit) ?? drive];
  return MOTOR_KEYS[drive].map((key, index) => {
    const named = oldKeys[index] && edit.get([...kinematicsPath(edit), oldKeys[index]]);
    if (named) return String(named);
    const alternative = key.replace("back_", "rear_");
    return edit.get(["definitions", alternative]) ? alternative : key;
  });
}

function numberAt(edit: YamlEdit, path: string[]): number | undefined {
  const value = Number(edit.get(path) ?? NaN);
  return Number.isFinite(value) ? value : undefined;
}

/** Without the binary noise of a change of unit. */
function tidy(value: number): number {
  return Number(value.toPrecision(12));
}

function problemMessages(root: string, edit: YamlEdit): string[] {
  try {
    readProject(root, edit.tree);
    return [];
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return problemsOf(error).map(({ message }) => message);
  }
}
