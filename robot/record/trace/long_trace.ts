// A run for exporting, which is read in parts so that an hour takes no more memory than a match.
import { Recording } from "../recording/recording.ts";
import { SPEED_WINDOW_TICKS } from "./series.ts";
import { StepLanes } from "./steps.ts";
import { type Trace, traceOf } from "./trace.ts";

/** The ticks from `firstTick` on, which lie at `from` and after in the lists of `trace`. */
export interface TracePart {
  trace: Pick<Trace, "tickCount" | "timeS" | "truePose" | "believedPose" | "series">;
  from: number;
  firstTick: number;
}

export interface LongTrace
  extends Pick<Trace, "header" | "tickCount" | "startSignalS" | "steps" | "log" | "end"> {
  isDamaged: boolean;
  parts(): Generator<TracePart, void>;
}

/** `read` gives the recording's bytes in pieces, anew with each call. Its `header` is undefined if none came. */
export function longTraceOf(read: () => Iterable<Uint8Array>): LongTrace {
  const recording = new Recording();
  const log: Trace["log"] = [];
  let lanes: StepLanes | undefined;
  let tickCount = 0;
  for (const { from } of windowsOf(recording, read())) {
    tickCount += recording.tickCount - from;
    lanes ??= new StepLanes(recording.header!.sources);
    for (const note of recording.notes.splice(0)) {
      // What happens as the run is wound up comes after the last tick.
      const tick = Math.max(0, Math.min(note.tick, tickCount - 1));
      if (note.kind === "log") log.push({ ...note.record, tick });
      lanes.take(note, tick);
    }
  }
  const { header, startSignalS = null, end = null, isDamaged } = recording;
  return {
    header: header!,
    tickCount,
    startSignalS,
    steps: lanes?.steps ?? [],
    log,
    end,
    isDamaged,
    parts: () => partsOf(read(), tickCount),
  };
}

function* partsOf(pieces: Iterable<Uint8Array>, tickCount: number): Generator<TracePart, void> {
  const recording = new Recording();
  let firstTick = 0;
  for (const { from } of windowsOf(recording, pieces)) {
    recording.notes.length = 0;
    // A run that is under way may have grown since the first reading.
    const count = Math.min(recording.tickCount - from, tickCount - firstTick);
    if (count > 0) yield { trace: { ...traceOf(recording), tickCount: from + count }, from, firstTick };
    firstTick += count;
  }
}

/** After each piece, the recording holds the new ticks from `from` on, and the earlier ones that series need. */
function* windowsOf(recording: Recording, pieces: Iterable<Uint8Array>): Generator<{ from: number }> {
  for (const bytes of pieces) {
    recording.forgetAllBut(SPEED_WINDOW_TICKS);
    const from = recording.tickCount;
    if (recording.push(bytes).header) yield { from };
    if (recording.isDamaged) return;
  }
}
