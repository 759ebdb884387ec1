// A checksum says that a chunk is as it was written. These checks say that Denkit could have written it.
import { nextScreenJson, type Note, type RecordingHeader } from "./format.ts";

/** A type's name, a test, a list of one shape, or an object that has at least these keys. */
type Shape = "string" | "number" | "boolean" | ((value: unknown) => boolean) | [Shape] | {
  [key: string]: Shape;
};

const optional = (shape: Shape): Shape => (value) =>
  value === undefined || value === null || fits(value, shape);
const valuesOf = (shape: Shape): Shape => (value) => fits(value, {}) && fits(Object.values(value!), [shape]);
const jsonOf = (shape: Shape): Shape => (value) => typeof value === "string" && fits(parseJson(value), shape);

const POSE: Shape = { xCm: "number", yCm: "number", headingDeg: "number" };
const LINE: Shape = optional({ file: "string", line: "number" });
const MESSAGES: Shape = { messages: [{ service: "string", json: jsonOf({}) }] };
const MISSION_START: Shape = {
  mission: "string",
  matchS: "number",
  pose: POSE,
  world: optional({ place: ["number"], servoDeg: ["number"], pieces: [{ place: ["number"] }] }),
  fromStart: POSE,
  heading: optional({ originOffsetDeg: "number", positiveDirection: "string" }),
  servoDeg: [optional("number")],
  motorCounts: ["number"],
  irLevels: [optional({})],
};

const HEADER: Shape = {
  seed: "number",
  flags: {
    env: optional(valuesOf("string")),
    skipMissions: optional(["number"]),
    stepTimings: optional(valuesOf(["number"])),
  },
  isSimulated: "boolean",
  maxSpeedUnits: "number",
  startPose: POSE,
  calibration: {},
  config: {
    name: "string",
    missions: [{}],
    definitions: valuesOf({ type: "string" }),
    drive: { motors: ["string"] },
    physical: { sensors: valuesOf({}), rotationCenter: {} },
    simulation: {
      startPose: POSE,
      map: optional({
        widthCm: "number",
        heightCm: "number",
        layers: [{ segments: [{}] }],
        transitions: [{}],
      }),
    },
  },
  sources: valuesOf("string"),
  from: optional(MISSION_START),
};

/** A kind that is not here is from a later version, and is passed over by whoever does not know it. */
const NOTES = new Map<unknown, Shape>([
  ["step", { name: "string", mission: optional("string"), branch: "number", at: LINE }],
  ["stepEnd", { step: Number.isInteger, ended: "string" }],
  ["events", { json: jsonOf([{}]) }],
  ["screen", { head: "number", tail: "number", text: "string" }],
  ["outside", { name: "string", value: {} }],
  ["pieces", {
    pieces: [{ name: "string", kind: "string", sizeCm: ["number"], xCm: "number", yCm: "number" }],
  }],
  ["score", { points: "number" }],
  ["layer", { layer: "string" }],
  ["heard", MESSAGES],
  ["told", MESSAGES],
  ["log", { record: { t: "number", level: "string", source: "string", msg: "string" } }],
  ["start", { timeS: "number" }],
  ["mission", { start: MISSION_START }],
  ["end", {
    end: {
      outcome: "string",
      matchSeconds: "number",
      expectations: optional([{ expected: {} }]),
      missions: optional([{}]),
      collisions: optional([{ timeS: "number" }]),
    },
  }],
]);

export function parseHeader(json: string): RecordingHeader | undefined {
  const header = parseJson(json) as RecordingHeader;
  if (!fits(header, HEADER)) return undefined;
  const { definitions, drive } = header.config;
  const hasPorts = Object.values(definitions).every((each) =>
    each.type !== "ButtonGroup" || fits(each.ports, ["number"])
  );
  return hasPorts && drive.motors.every((name) => definitions[name]?.type === "Motor") ? header : undefined;
}

/** Reads the notes of one chunk after the other. */
export class NoteParser {
  private steps = 0;
  private screenJson = "null";

  parse(json: string): Note[] | undefined {
    const notes = parseJson(json) as Note[];
    const isSound = fits(notes, [{ tick: Number.isInteger }]) &&
      notes.every((note) => fits(note, NOTES.get(note.kind) ?? {}) && this.follows(note));
    return isSound ? notes : undefined;
  }

  private follows(note: Note): boolean {
    if (note.kind === "step") this.steps++;
    if (note.kind === "stepEnd") return note.step >= 0 && note.step < this.steps;
    return note.kind !== "screen" ||
      parseJson(this.screenJson = nextScreenJson(this.screenJson, note)) !== undefined;
  }
}

function fits(value: unknown, shape: Shape): boolean {
  // deno-lint-ignore valid-typeof
  if (typeof shape === "string") return typeof value === shape;
  if (typeof shape === "function") return shape(value);
  if (Array.isArray(shape)) return Array.isArray(value) && value.every((item) => fits(item, shape[0]));
  if (typeof value !== "object" || value === null || Array.isArray(value)) return false;
  for (const key in shape) if (!fits((value as Record<string, unknown>)[key], shape[key])) return false;
  return true;
}

function parseJson(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    return undefined;
  }
}
