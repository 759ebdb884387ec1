// Writes the reference of the robot, its devices and the errors, and of all exports that the step reference leaves out.
import { join } from "node:path";
import * as library from "../../robot/mod.ts";
import { REPO } from "../files.ts";
import {
  type Declaration,
  deprecatedExports,
  type Member,
  membersOf,
  returnedClass,
} from "./declarations.ts";
import type { Reference } from "./page.ts";
import { asSentence, fillFrame, link, listed } from "./sentences.ts";

export const ROBOT_PAGE = join(REPO, "docs", "robot.md");

/** The parts of the robot, with those of their members that are meant for missions. By default, all are. */
const PARTS: [path: string, type: string, members?: string][] = [
  ["robot", "Robot"],
  ["robot.clock", "Clock", "nowS matchS dtS hasMatchStarted hasReached"],
  [
    "robot.odometry",
    "Odometry",
    "getPose getHeading getDistanceFromOrigin getPathLength reset forwardMps leftMps turnRadPerS",
  ],
  ["robot.drive", "Drivetrain", "setVelocity hardStop getMotors stalledS"],
  ["robot.log", "Logger", "debug info warn error"],
  ["robot.flags", "RunFlags", "noWait noCalibrate noCheckpoints dev debug env args"],
  ["robot.watchdogs", "WatchdogManager", "arm feed disarm"],
];

const DEVICES = [
  ["motor", "Motor"],
  ["servo", "Servo"],
  ["servo", "ServoPreset"],
  ["sensor", "DigitalSensor"],
  ["group", "ButtonGroup"],
  ["sensor", "AnalogSensor"],
  ["sensor", "IRSensor"],
  ["sensor", "ETSensor"],
  ["imu", "IMU"],
];

const exported = new Map<string, unknown>(Object.entries(library));

export function writeRobotPage(steps: Reference): string {
  const find = (name: string): Declaration =>
    steps.all.find((each) => each.name === name && each.kind !== "type")!;
  const deprecated = deprecatedExports();
  // The page on the touchscreen has the widgets, and the one on Python has `py`.
  const others = steps.all.filter(({ name, kind, file }) =>
    exported.has(name) && !deprecated.includes(name) && (kind === "class" || kind === "const") &&
    /^robot\/(config|control|runtime|steps)\/(?!screens)/.test(file) && !steps.entries.some((entry) =>
      entry.name === name
    ) &&
    !DEVICES.some(([, device]) => device === name) && !PARTS.some(([, type]) => type === name)
  );
  const isKindOf = (base: abstract new (...args: never[]) => unknown) => ({ name }: Declaration) =>
    (exported.get(name) as { prototype?: unknown }).prototype instanceof base;
  const [errors, stepClasses] = [others.filter(isKindOf(Error)), others.filter(isKindOf(library.Step))];
  const values = others.filter((each) => !errors.includes(each) && !stepClasses.includes(each));
  return fillFrame("robot_frame.md", {
    robot: PARTS.map(([path, type, members]) => section(path, path, find(type), members?.split(" "))).join(
      "\n\n",
    ),
    devices: DEVICES.map(([variable, type]) => section(type, variable, find(type))).join("\n\n"),
    errors: errors.map((each) => `- ${describe(each)}${baseOf(each)}`).join("\n"),
    values: values.map((each) => `- ${describe(each)}${valuesOf(each)}${aliasesOf(each, deprecated)}`).join(
      "\n",
    ),
    classes: stepClasses.map((each) => `| \`${each.name}\` | ${makersOf(each, steps)} |`).sort().join("\n"),
  });
}

function section(title: string, variable: string, type: Declaration, names?: string[]): string {
  const all = membersOf(type);
  const members = names?.map((name) => all.find((each) => each.name === name) ?? { name, text: "" }) ?? all;
  const rows = members.map((member) => `- ${describeMember(variable, member)}`);
  return [`### ${title}`, describe(type, title) + baseOf(type), rows.join("\n")].filter(Boolean).join("\n\n");
}

function describe({ name, text }: Declaration, subject = name): string {
  return asSentence(`\`${subject}\``, text) ?? `\`${subject}\`: ${text}`;
}

function describeMember(variable: string, { name, parameters = "", text }: Member): string {
  return asSentence(`\`${variable}.${name}${parameters}\``, text) ?? `\`${variable}.${name}\`: ${text}`;
}

function baseOf({ source }: Declaration): string {
  const base = /^ extends (\w+)/.exec(source)?.[1];
  return base && exported.has(base) ? ` It is a kind of \`${base}\`.` : "";
}

function valuesOf({ name, kind }: Declaration): string {
  const value = exported.get(name);
  if (kind !== "const") return "";
  if (typeof value !== "object") return ` It is \`${JSON.stringify(value)}\`.`;
  return ` Its members are ${listed(Object.keys(value!).map((key) => `\`${key}\``))}.`;
}

function aliasesOf({ name }: Declaration, deprecated: string[]): string {
  const value = exported.get(name);
  return [...exported].filter(([other, each]) =>
    each === value && other !== name && !deprecated.includes(other)
  )
    .map(([other]) => ` It is also named \`${other}\`.`).join("");
}

/** The functions that give a step of this class, or else of its kinds. */
function makersOf({ name }: Declaration, { entries }: Reference): string {
  const type = exported.get(name) as new () => unknown;
  const functions = entries.filter(({ kind }) => kind === "function");
  const exact = functions.filter((each) =>
    returnedClass(each) === name || each.source.includes(`new ${name}(`)
  );
  const near = functions.filter((each) =>
    each.name.toLowerCase() === name.toLowerCase() ||
    (exported.get(returnedClass(each) ?? "") as { prototype?: unknown })?.prototype instanceof type
  );
  const makers = exact.length > 0 ? exact : near;
  return makers.slice(0, 4).map((each) => link(each.name, "steps.md")).join(", ") +
    (makers.length > 4 ? " and others" : "");
}
