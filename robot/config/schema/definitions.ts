import { formatLocation } from "../../../host/base/errors.ts";
import { isIdentifier } from "../../../host/base/names.ts";
import { nearestName, suggestName } from "../../../host/base/suggest.ts";
import { type Field, POSITIVE, REQUIRED, SHARE } from "../field.ts";
import { HIGHEST_PORT, type PortKind, servoRangeWarning } from "../ports.ts";
import type { Definition, MotorDefinition, RobotConfig, SensorGroupDefinition } from "../types.ts";
import { readArmChain } from "./arm_chain.ts";

type DefinitionType = Definition["type"];

export const ANALOG_TYPES: DefinitionType[] = ["IRSensor", "AnalogSensor", "ETSensor"];
const TYPES: DefinitionType[] = [
  "Motor",
  "Servo",
  "DigitalSensor",
  ...ANALOG_TYPES,
  "IMU",
  "ButtonGroup",
  "SensorGroup",
  "ArmChain",
];
const SERVO_MEMBERS = ["port", "label", "offset", "device", "positions"];
const START_LIGHT = "wait_for_light_sensor";
const GROUP_DEFAULTS = {
  threshold: 0.7,
  speed: 1,
  followSpeed: 0.8,
  followKp: 0.5,
  followKi: 0.02,
  followKd: 0,
};

/** A project's definitions, and the checks of what refers to them. */
export class Hardware {
  readonly definitions = new Map<string, Definition>();
  startLight: RobotConfig["startLight"] = null;
  /** Known before any definition is read, so that their order does not matter. */
  readonly types = new Map<string, DefinitionType | undefined>();
  #portUsers = new Map<string, Field>();

  constructor(readonly section: Field) {
    for (const entry of section.entries()) this.types.set(entry.key, readType(entry));
  }

  /** The name in `field`, which must be that of a definition of one of the types. */
  reference(field: Field, types: DefinitionType[]): string {
    const name = field.text(REQUIRED);
    const type = this.types.get(name);
    const fix = () => suggestName(name, this.namesOf(types));
    if (!this.types.has(name) && !this.section.isExcused) {
      field.error(`There is no definition named "${name}"`, { fix: fix() });
    } else if (type && !types.includes(type)) {
      field.error(`"${name}" is of type ${type}, and ${field.key} needs ${types.join(" or ")}`, {
        fix: fix(),
      });
    }
    return name;
  }

  namesOf(types: DefinitionType[]): string[] {
    return [...this.types].filter(([, type]) => type && types.includes(type)).map(([name]) => name);
  }

  claimPort(entry: Field, kind: PortKind): number {
    const field = entry.get("port");
    const port = readPort(field, kind);
    const user = this.#portUsers.get(`${kind} ${port}`);
    if (user) {
      field.error(`${entry.key} and ${user.key} both use ${kind} port ${port}`, {
        why: `${user.key} takes it at ${formatLocation(user.get("port").at)}.`,
        fix: "Give one of them the port that it is really plugged into.",
      });
    } else if (!Number.isNaN(port)) this.#portUsers.set(`${kind} ${port}`, entry);
    return port;
  }
}

export function readDefinitions(section: Field): Hardware {
  const hardware = new Hardware(section);
  const { definitions, types } = hardware;
  for (const entry of section.entries()) {
    const type = types.get(entry.key);
    if (!type) continue;
    definitions.set(entry.key, readDefinition(entry, type, hardware));
    if (entry.key === START_LIGHT) hardware.startLight = readStartLight(entry);
    entry.checkKeys();
    requireIdentifier(entry);
  }
  if (!types.has("button")) {
    const fix = "Add `button: { type: DigitalSensor, port: 10 }`.";
    section.get("button").error("There is no definition named button, which every robot needs", { fix });
  }
  requireType(hardware, "button", ["DigitalSensor"]);
  requireType(hardware, "imu", ["IMU"]);
  requireType(hardware, START_LIGHT, ANALOG_TYPES);
  if (!types.has(START_LIGHT)) warnOfMisspeltStartLight(hardware);
  if (!types.has("imu")) definitions.set("imu", { type: "IMU" });
  addSensorPairs(hardware);
  return hardware;
}

/** Any name is allowed for a sensor, so a slip in this one would show only when the lamp starts nothing. */
function warnOfMisspeltStartLight(hardware: Hardware): void {
  const spellings = [START_LIGHT, "wait_for_light"].map((name) => name.replaceAll("_", ""));
  for (const name of hardware.namesOf(ANALOG_TYPES)) {
    if (!nearestName(name.replaceAll("_", ""), spellings, { mostEdits: 2 })) continue;
    hardware.section.get(name).warn(
      `${name} does not watch the start light, so the button starts the match`,
      {
        fix: `Name it ${START_LIGHT}.`,
      },
    );
  }
}

/** Missions write these names after a dot. */
export function requireIdentifier(field: Field): void {
  if (isIdentifier(field.key) && field.key !== "__proto__") return;
  field.error(`"${field.key}" cannot be a name in a mission`, {
    fix: 'Use letters, digits and "_", and do not start with a digit: _45deg.',
  });
}

function readType(entry: Field): DefinitionType | undefined {
  if (
    entry.key.startsWith("_") && entry.node?.source !== entry.node?.slot?.source && !entry.get("type").isGiven
  ) {
    entry.error(`${entry.key} is not a definition`, {
      fix: "To add a file's definitions, use !include-merge.",
    });
  }
  const written = entry.get("type").text(REQUIRED);
  const type = TYPES.find((type) => type === written.split(".").at(-1));
  if (!type) entry.get("type").error(`There is no type "${written}"`, { fix: suggestName(written, TYPES) });
  return type;
}

function requireType({ section, types }: Hardware, name: string, allowed: DefinitionType[]): void {
  const type = types.get(name);
  if (!type || allowed.includes(type)) return;
  section.get(name).get("type").error(`${name} must be of type ${allowed.join(" or ")}, not ${type}`);
}

function readDefinition(entry: Field, type: DefinitionType, hardware: Hardware): Definition {
  switch (type) {
    case "Motor":
      return readMotor(entry, hardware.claimPort(entry, "motor"));
    case "Servo": {
      const port = hardware.claimPort(entry, "servo");
      const offsetDeg = entry.get("offset").number(0);
      const positions = entry.get("positions").entries().map((position) => {
        requireIdentifier(position);
        if (SERVO_MEMBERS.includes(position.key)) {
          position.warn(`A position named ${position.key} hides the servo's own ${position.key}`, {
            fix: 'Rename it or, if it is the servo\'s setting, indent it like "positions".',
          });
        }
        const degrees = position.number(REQUIRED);
        const what = `${entry.key}.${position.key}${offsetDeg ? " with the offset" : ""}`;
        const warning = servoRangeWarning(what, degrees + offsetDeg);
        if (warning) position.warn(warning.message, warning);
        return [position.key, degrees];
      });
      return {
        type,
        port,
        positions: Object.fromEntries(positions),
        offsetDeg: positions.length ? offsetDeg : 0,
      };
    }
    case "DigitalSensor":
      return { type, port: hardware.claimPort(entry, "digital") };
    case "IMU":
      return { type };
    case "ButtonGroup": {
      const ports = entry.get("ports").required().items().map((port) => readPort(port, "digital"));
      if (ports.length === 0) entry.get("ports").error(`${entry.key} lists no ports`);
      return { type, ports };
    }
    case "SensorGroup":
      return readSensorGroup(entry, hardware);
    case "ArmChain":
      return readArmChain(entry, hardware);
    default:
      return { type, port: hardware.claimPort(entry, "analog") };
  }
}

function readPort(field: Field, kind: PortKind): number {
  return field.number(REQUIRED, { min: 0, max: HIGHEST_PORT[kind], whole: true });
}

function readMotor(entry: Field, port: number): MotorDefinition {
  const calibration = entry.get("calibration");
  const ticks = calibration.get("ticks_to_rad");
  const motor: MotorDefinition = {
    type: "Motor",
    port,
    inverted: entry.get("inverted").boolean(false),
    ticksToRad: ticks.number(2 * Math.PI / 1440, POSITIVE),
    velLpfAlpha: calibration.get("vel_lpf_alpha").number(0.5, SHARE),
    calibrated: ticks.isGiven,
    staticFrictionPct: calibration.get("static_friction_pct").number(0, { min: 0, max: 100 }),
  };
  if (motor.ticksToRad > 2 * Math.PI) {
    ticks.warn(`ticks_to_rad is ${motor.ticksToRad}, which looks like a count of ticks`, {
      why: "It is the angle of one tick, in radians.",
      fix: `For ${motor.ticksToRad} ticks a turn, write ${
        (2 * Math.PI / motor.ticksToRad).toExponential(6)
      }.`,
    });
  }
  calibration.get("bemf_offset").number(0);
  checkNumbers(calibration.get("pid"), ["kp", "ki", "kd"]);
  calibration.checkKeys();
  return motor;
}

/** Checks keys that Python projects carry and that have no effect here. */
export function checkNumbers(field: Field, keys: string[]): void {
  for (const key of keys) field.get(key).number(0);
  field.checkKeys();
}

function readSensorGroup(entry: Field, hardware: Hardware): SensorGroupDefinition {
  const group: SensorGroupDefinition = {
    type: "SensorGroup",
    threshold: entry.get("threshold").number(GROUP_DEFAULTS.threshold, SHARE),
    speed: entry.get("speed").number(GROUP_DEFAULTS.speed, POSITIVE),
    followSpeed: entry.get("follow_speed").number(GROUP_DEFAULTS.followSpeed, POSITIVE),
    followKp: entry.get("follow_kp").number(GROUP_DEFAULTS.followKp),
    followKi: entry.get("follow_ki").number(GROUP_DEFAULTS.followKi),
    followKd: entry.get("follow_kd").number(GROUP_DEFAULTS.followKd),
  };
  for (const side of ["left", "right"] as const) {
    if (entry.get(side).isGiven) group[side] = hardware.reference(entry.get(side), ANALOG_TYPES);
  }
  if (group.left === undefined && group.right === undefined) {
    entry.error(`The group ${entry.key} has no sensor`, { fix: 'Give it "left:", "right:" or both.' });
  }
  return group;
}

function readStartLight(entry: Field): RobotConfig["startLight"] {
  return {
    mode: entry.get("mode").choice("auto", ["auto", "legacy"]),
    dropFraction: entry.get("drop_fraction").number(0.15, { above: 0, max: 1 }),
  };
}

// `front_left_ir` and `front_right_ir` make the group `front`, unless a second pair also claims that name.
function addSensorPairs(hardware: Hardware): void {
  const sensors = hardware.namesOf(ANALOG_TYPES);
  const pairs = sensors.flatMap((left) => {
    const [, prefix, suffix] = /^(.+?)_left_(.+)$/.exec(left) ?? [];
    const right = `${prefix}_right_${suffix}`;
    return prefix && sensors.includes(right) ? [{ prefix, left, right }] : [];
  });
  for (const [name, [{ left, right }, rival]] of Map.groupBy(pairs, ({ prefix }) => prefix)) {
    if (rival || hardware.definitions.has(name)) continue;
    hardware.definitions.set(name, { type: "SensorGroup", left, right, ...GROUP_DEFAULTS });
  }
}
