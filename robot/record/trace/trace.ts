// A run as plain data, for showing and exporting. It needs only the recording, and touches no file.
import type { TablePose } from "../../config/types.ts";
import { toDegrees, toRadians, wrapRadians } from "../../control/angles.ts";
import { Pose } from "../../control/pose.ts";
import { Column, type RecordingHeader, type RunEnd } from "../recording/format.ts";
import { nextScreenJson, Recording } from "../recording/recording.ts";
import { TICK_S } from "../../io/robot_io.ts";
import type { LogRecord } from "../../runtime/report.ts";
import type { ScreenEvent, ScreenState } from "../../io/screen_protocol.ts";
import { type SeriesSource, seriesSources } from "./series.ts";
import { StepLanes, type TraceStep } from "./steps.ts";
import type { PieceState } from "../../sim/piece_state.ts";

/** A pose for each tick, in the table's frame. The heading counts whole turns, so that it plots smoothly. */
export type PoseTrack = Record<keyof TablePose, Float32Array>;

export interface Series extends Omit<SeriesSource, "valueAt"> {
  /** One for each tick. NaN where there is none. */
  values: Float32Array;
}

export interface Trace {
  /** The robot, the table, the calibration and the code, as they were in this run. */
  header: RecordingHeader;
  tickCount: number;
  /** For each tick, on the run's clock. Subtract `startSignalS` for match time. */
  timeS: Float64Array;
  /** Null until the match has started. */
  startSignalS: number | null;
  /** Null on hardware. */
  truePose: PoseTrack | null;
  believedPose: PoseTrack;
  series: Series[];
  /** In order of starting. */
  steps: TraceStep[];
  /** Each change of the touchscreen. */
  screens: { tick: number; screen: ScreenState | null }[];
  events: { tick: number; event: ScreenEvent }[];
  log: (LogRecord & { tick: number })[];
  /** These three are empty on hardware. Each has an entry for every change. Pieces go by their names. */
  pieces: Map<string, { tick: number; piece: PieceState }[]>;
  scores: { tick: number; points: number }[];
  layers: { tick: number; layer: string }[];
  /** Null while the run is under way, and if its recording was cut short. */
  end: RunEnd | null;
}

/** Follows a run as its recording arrives. Each tick is worked out once. */
export class TraceBuilder {
  private trace: Trace | undefined;
  private sources: SeriesSource[] = [];
  private lanes: StepLanes | undefined;
  private notesTaken = 0;
  private screenJson = "null";

  constructor(readonly recording: Recording = new Recording()) {}

  /** Takes a recorder's next bytes, cut anywhere. */
  push(bytes: Uint8Array): this {
    this.recording.push(bytes);
    return this;
  }

  /** The run so far, or undefined before the header has come. Later calls extend its lists. */
  current(): Trace | undefined {
    const { header, tickCount, startSignalS = null, end = null } = this.recording;
    if (!header) return undefined;
    const old = this.trace ?? this.begin(header);
    const trace = this.trace = {
      ...old,
      tickCount,
      startSignalS,
      end,
      timeS: extended(old.timeS, tickCount),
      truePose: old.truePose && extendedTrack(old.truePose, tickCount),
      believedPose: extendedTrack(old.believedPose, tickCount),
      series: old.series.map((series) => ({ ...series, values: extended(series.values, tickCount) })),
    };
    this.fillPoses(trace, old.tickCount);
    this.sources.forEach(({ valueAt }, index) => {
      const { values } = trace.series[index];
      for (let tick = old.tickCount; tick < tickCount; tick++) values[tick] = valueAt(tick);
    });
    this.takeNotes(trace);
    return trace;
  }

  private begin(header: RecordingHeader): Trace {
    const none = () => new Float32Array(0);
    const track = (): PoseTrack => ({ xCm: none(), yCm: none(), headingDeg: none() });
    this.lanes = new StepLanes(header.sources);
    this.sources = seriesSources(this.recording, header.config);
    if (header.isSimulated) this.sources.push(...this.odometryErrors());
    return {
      header,
      tickCount: 0,
      timeS: new Float64Array(0),
      startSignalS: null,
      truePose: header.isSimulated ? track() : null,
      believedPose: track(),
      series: this.sources.map(({ name, group, unit }) => ({ name, group, unit, values: none() })),
      steps: this.lanes.steps,
      screens: [],
      events: [],
      log: [],
      pieces: new Map(),
      scores: [],
      layers: [],
      end: null,
    };
  }

  /** How far the robot's belief is from the truth. */
  private odometryErrors(): SeriesSource[] {
    const off = (part: keyof TablePose, tick: number): number =>
      this.trace!.believedPose[part][tick] - this.trace!.truePose![part][tick];
    const distanceCm = (tick: number): number => Math.hypot(off("xCm", tick), off("yCm", tick));
    const turnDeg = (tick: number): number => toDegrees(wrapRadians(toRadians(off("headingDeg", tick))));
    return [
      { name: "odometry.position_error", group: "errors", unit: "cm", valueAt: distanceCm },
      { name: "odometry.heading_error", group: "errors", unit: "deg", valueAt: turnDeg },
    ];
  }

  private fillPoses({ header, tickCount, timeS, truePose, believedPose }: Trace, fromTick: number): void {
    const { recording } = this;
    const start = Pose.fromTable(header.startPose);
    for (let tick = fromTick; tick < tickCount; tick++) {
      timeS[tick] = recording.floatAt(tick, Column.timeS);
      putPose(believedPose, tick, start.compose(recording.poseAt(tick, Column.odometry)));
      if (truePose) putPose(truePose, tick, recording.poseAt(tick, Column.truth));
    }
  }

  private takeNotes(trace: Trace): void {
    for (const note of this.recording.notes.slice(this.notesTaken)) {
      // What happens as the run is wound up comes after the last tick.
      const tick = Math.max(0, Math.min(note.tick, trace.tickCount - 1));
      if (note.kind === "log") trace.log.push({ ...note.record, tick });
      if (note.kind === "score") trace.scores.push({ tick, points: note.points });
      if (note.kind === "layer") trace.layers.push({ tick, layer: note.layer });
      for (const piece of note.kind === "pieces" ? note.pieces : []) {
        trace.pieces.set(piece.name, trace.pieces.get(piece.name) ?? []).get(piece.name)!.push({
          tick,
          piece,
        });
      }
      if (note.kind === "events") {
        for (const event of JSON.parse(note.json)) trace.events.push({ tick, event });
      }
      if (note.kind === "screen") {
        this.screenJson = nextScreenJson(this.screenJson, note);
        trace.screens.push({ tick, screen: JSON.parse(this.screenJson) });
      }
      this.lanes!.take(note, tick);
      this.notesTaken++;
    }
  }
}

/** The trace of a recording that is all there, or all that there will be. */
export function traceOf(recording: Recording): Trace {
  const trace = new TraceBuilder(recording).current();
  if (trace) return trace;
  throw new Error("The recording ends before its first tick");
}

export { endText } from "../verdict_text.ts";

/** Where a run first went wrong: at a missed expectation, or where it was cut off. Null if it did not. */
export function failureTick(trace: Trace): number | null {
  const { end, startSignalS, timeS, tickCount } = trace;
  const missedS = end?.expectations?.find(({ isMet, timeS }) => !isMet && timeS !== null)?.timeS;
  const wrongS = missedS ?? end?.failure?.timeS;
  if (wrongS === undefined) return end?.error ? tickCount - 1 : null;
  // The step that is cut off is still running one tick earlier.
  const zeroS = startSignalS ?? timeS[tickCount - 1];
  return tickAt(trace, zeroS + wrongS + (missedS === undefined ? -TICK_S : TICK_S) / 2);
}

/** The last tick at or before a time on the run's clock, or the first. */
export function tickAt({ timeS }: Trace, seconds: number): number {
  return Math.max(0, lastIndexWith(timeS.length, (tick) => timeS[tick] <= seconds));
}

/** Those that are on the table at a tick. */
export function piecesAt({ pieces }: Trace, tick: number): PieceState[] {
  return [...pieces.values()].flatMap((changes) => changeAt(changes, tick)?.piece ?? []);
}

export function scoreAt({ scores }: Trace, tick: number): number {
  return changeAt(scores, tick)?.points ?? 0;
}

export function layerAt({ layers }: Trace, tick: number): string | undefined {
  return changeAt(layers, tick)?.layer;
}

function changeAt<Change extends { tick: number }>(
  changes: readonly Change[],
  tick: number,
): Change | undefined {
  return changes[lastIndexWith(changes.length, (index) => changes[index].tick <= tick)];
}

/** For a test that holds up to some index, and not after it. -1 if it never holds. */
function lastIndexWith(length: number, holds: (index: number) => boolean): number {
  let [low, high] = [-1, length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (holds(middle)) low = middle;
    else high = middle - 1;
  }
  return low;
}

export function poseAt(track: PoseTrack, tick: number): TablePose {
  return { xCm: track.xCm[tick], yCm: track.yCm[tick], headingDeg: track.headingDeg[tick] };
}

function putPose(track: PoseTrack, tick: number, { xM, yM, headingRad }: Pose): void {
  track.xCm[tick] = xM * 100;
  track.yCm[tick] = yM * 100;
  track.headingDeg[tick] = toDegrees(headingRad);
}

function extendedTrack({ xCm, yCm, headingDeg }: PoseTrack, length: number): PoseTrack {
  return { xCm: extended(xCm, length), yCm: extended(yCm, length), headingDeg: extended(headingDeg, length) };
}

/** A longer view of the same values. The buffer behind it doubles, so that a live run costs linear time. */
function extended<Values extends Float32Array | Float64Array>(values: Values, length: number): Values {
  const Type = values.constructor as new (buffer: ArrayBufferLike, offset: number, length: number) => Values;
  const neededBytes = length * values.BYTES_PER_ELEMENT;
  if (neededBytes <= values.buffer.byteLength) return new Type(values.buffer, 0, length);
  const longer = new Type(new ArrayBuffer(Math.max(neededBytes, values.buffer.byteLength * 2)), 0, length);
  longer.set(values);
  return longer;
}
