// A run as MCAP with JSON messages. Poses, the table and the log use Foxglove's schemas, so its panels know them.
import { type IWritable, McapWriter } from "@mcap/core";
import { DENKIT_VERSION } from "../../../host/base/version.ts";
import type { TableMapData, TablePose } from "../../config/types.ts";
import { toRadians } from "../../control/angles.ts";
import type { LogLevel } from "../../runtime/logger.ts";
import { rounded } from "./csv.ts";
import { poseAt, type PoseTrack, type Series } from "./trace.ts";
import type { LongTrace, TracePart } from "./long_trace.ts";
import { clamp } from "../../control/numbers.ts";

interface Stamp {
  sec: number;
  nsec: number;
}

interface Topic {
  name: string;
  schemaName: string;
  /** Its schema is made from this. */
  example: object;
  messagesAt(tick: number, timestamp: Stamp): object[];
}

const ENCODER = new TextEncoder();
const SCRATCH = new Uint8Array(4096);
/** Keeps a time that makes no sense within what the format can hold. */
const MOST_SECONDS = 1e9;
const FRAME = "table";
const LOG_LEVELS: Record<LogLevel, number> = { debug: 1, info: 2, warn: 3, error: 4 };
const NO_TIME: Stamp = { sec: 0, nsec: 0 };
const ORIGIN: TablePose = { xCm: 0, yCm: 0, headingDeg: 0 };
const LINE_LIST = 2;
const COLOURS = {
  line: { r: 0.3, g: 0.3, b: 0.3, a: 1 },
  wall: { r: 0.7, g: 0.33, b: 0.04, a: 1 },
};

/** `startedAt` is the wall-clock time of the first tick. `write` must be done with its bytes when it returns. */
export async function writeMcap(
  run: LongTrace,
  startedAt: Date,
  write: (bytes: Uint8Array) => void,
): Promise<void> {
  let position = 0n;
  const writable: IWritable = {
    position: () => position,
    write(bytes) {
      position += BigInt(bytes.length);
      return Promise.resolve(write(bytes));
    },
  };
  const writer = new McapWriter({ writable });
  await writer.start({ profile: "", library: `denkit ${DENKIT_VERSION}` });
  const channels = new Map<string, { channelId: number; sequence: number }>();
  const { map } = run.header.config.simulation;
  const runTopics = [...map ? [tableTopic(map)] : [], stepsTopic(run), logTopic(run)];
  const startNs = BigInt(startedAt.getTime()) * 1_000_000n;
  for (const { trace, from, firstTick } of run.parts()) {
    const topics = [...measuredTopics(trace), ...runTopics];
    for (const topic of topics.filter(({ name }) => !channels.has(name))) {
      channels.set(topic.name, { channelId: await register(writer, topic), sequence: 0 });
    }
    for (let index = from; index < trace.tickCount; index++) {
      const logTime = startNs + BigInt(Math.round(clamp(trace.timeS[index] || 0, 0, MOST_SECONDS) * 1e9));
      const timestamp = { sec: Number(logTime / 1_000_000_000n), nsec: Number(logTime % 1_000_000_000n) };
      for (const topic of topics) {
        const channel = channels.get(topic.name)!;
        const tick = runTopics.includes(topic) ? firstTick + index - from : index;
        for (const message of topic.messagesAt(tick, timestamp)) {
          const [{ channelId }, sequence] = [channel, channel.sequence++];
          await writer.addMessage({
            channelId,
            sequence,
            logTime,
            publishTime: logTime,
            data: encode(message),
          });
        }
      }
    }
  }
  await writer.end();
}

async function register(writer: McapWriter, { name, schemaName, example }: Topic): Promise<number> {
  const schemaId = await writer.registerSchema({
    name: schemaName,
    encoding: "jsonschema",
    data: encode(schemaOf(example)).slice(),
  });
  return await writer.registerChannel({
    topic: name,
    schemaId,
    messageEncoding: "json",
    metadata: new Map(),
  });
}

/** The bytes are only valid until the next call. */
function encode(value: unknown): Uint8Array {
  const json = JSON.stringify(value);
  const { read, written } = ENCODER.encodeInto(json, SCRATCH);
  return read === json.length ? SCRATCH.subarray(0, written) : ENCODER.encode(json);
}

function measuredTopics({ truePose, believedPose, series }: TracePart["trace"]): Topic[] {
  return [
    ...truePose ? [poseTopic("/pose/true", truePose)] : [],
    poseTopic("/pose/believed", believedPose),
    ...Map.groupBy(series, ({ group }) => group).entries().map(([group, list]) => seriesTopic(group, list)),
  ];
}

function poseTopic(name: string, track: PoseTrack): Topic {
  const message = (pose: TablePose, timestamp: Stamp) => ({
    timestamp,
    frame_id: FRAME,
    pose: spatial(pose),
  });
  return {
    name,
    schemaName: "foxglove.PoseInFrame",
    example: message(ORIGIN, NO_TIME),
    messagesAt: (tick, timestamp) => [message(poseAt(track, tick), timestamp)],
  };
}

function seriesTopic(group: string, list: Series[]): Topic {
  // A dot would mean a nested field in Foxglove's paths.
  const fields = list.map(({ name, values }) => ({ key: name.replaceAll(".", "_"), values }));
  return {
    name: `/${group}`,
    schemaName: `denkit.${group}`,
    example: Object.fromEntries(fields.map(({ key }) => [key, 0])),
    messagesAt(tick) {
      const known = fields.filter(({ values }) => !Number.isNaN(values[tick]));
      return [Object.fromEntries(known.map(({ key, values }) => [key, rounded(values[tick])]))];
    },
  };
}

function stepsTopic({ steps }: LongTrace): Topic {
  const changes = steps.flatMap(({ name, mission, startTick, endTick, ended, at }) => {
    const step = { name, mission: mission ?? "", source: at ? `${at.file}:${at.line}` : "" };
    const start = { tick: startTick, message: { ...step, state: "started" } };
    return endTick === null ? [start] : [start, { tick: endTick, message: { ...step, state: ended! } }];
  });
  const byTick = Map.groupBy(changes, ({ tick }) => tick);
  return {
    name: "/steps",
    schemaName: "denkit.step",
    example: { name: "", mission: "", source: "", state: "" },
    messagesAt: (tick) => byTick.get(tick)?.map(({ message }) => message) ?? [],
  };
}

function logTopic({ log }: LongTrace): Topic {
  const byTick = Map.groupBy(log, ({ tick }) => tick);
  const example = { timestamp: NO_TIME, level: 0, message: "", name: "", file: "", line: 0 };
  return {
    name: "/log",
    schemaName: "foxglove.Log",
    example,
    messagesAt: (tick, timestamp) =>
      (byTick.get(tick) ?? []).map(({ level, msg, source }) => {
        return { ...example, timestamp, level: LOG_LEVELS[level], message: msg, name: source };
      }),
  };
}

function tableTopic({ widthCm, heightCm, layers }: TableMapData): Topic {
  const line = (kind: keyof typeof COLOURS, thicknessCm: number, zCm: number, corners: number[][]) => ({
    type: LINE_LIST,
    pose: spatial(ORIGIN),
    thickness: Math.max(thicknessCm, 1) / 100,
    scale_invariant: false,
    points: corners.map(([xCm, yCm]) => ({ x: xCm / 100, y: yCm / 100, z: zCm / 100 })),
    color: COLOURS[kind],
    colors: [],
    indices: [],
  });
  const [a, b, c, d] = [[0, 0], [widthCm, 0], [widthCm, heightCm], [0, heightCm]];
  const lines = layers.flatMap(({ segments, zCm }) =>
    segments.map(({ kind, widthCm, startX, startY, endX, endY }) =>
      line(kind, widthCm, zCm, [[startX, startY], [endX, endY]])
    )
  );
  const unused = ["metadata", "arrows", "cubes", "spheres", "cylinders", "triangles", "texts", "models"];
  const message = (timestamp: Stamp) => ({
    deletions: [],
    entities: [{
      timestamp,
      frame_id: FRAME,
      id: "table",
      lifetime: NO_TIME,
      frame_locked: false,
      lines: [line("wall", 1, 0, [a, b, b, c, c, d, d, a]), ...lines],
      ...Object.fromEntries(unused.map((key) => [key, []])),
    }],
  });
  return {
    name: "/table",
    schemaName: "foxglove.SceneUpdate",
    example: message(NO_TIME),
    messagesAt: (tick, timestamp) => tick === 0 ? [message(timestamp)] : [],
  };
}

/** In metres, with the heading as a quaternion. */
function spatial({ xCm, yCm, headingDeg }: TablePose) {
  const halfRad = toRadians(headingDeg) / 2;
  return {
    position: { x: rounded(xCm / 100), y: rounded(yCm / 100), z: 0 },
    orientation: { x: 0, y: 0, z: rounded(Math.sin(halfRad)), w: rounded(Math.cos(halfRad)) },
  };
}

function schemaOf(example: unknown): object {
  if (Array.isArray(example)) return { type: "array", items: schemaOf(example[0] ?? 0) };
  if (typeof example !== "object") return { type: typeof example };
  const properties = Object.entries(example!).map(([key, value]) => [key, schemaOf(value)]);
  return { type: "object", properties: Object.fromEntries(properties) };
}
