// The run that all panels show, kept in step with the process.
import { batch, computed, signal } from "@preact/signals";
import { onBroadcast, showBanner } from "vis";
import type { CockpitState, ShownRun, Sweep } from "../../robot/cockpit/protocol.ts";
import { type Path, pathOf } from "../../robot/record/trace/paths.ts";
import { type Trace, TraceBuilder } from "../../robot/record/trace/trace.ts";
import { getState, getSweep, readRecording } from "./cockpit.server.ts";

export const state = signal<CockpitState | undefined>(undefined);
/** Undefined until a run has its first tick. */
export const trace = signal<Trace | undefined>(undefined);
/** The id of the run in `trace`. */
export const traceId = signal(0);
/** The path of the run that was shown before this one. */
export const earlierPath = signal<Path>([]);
export const sweep = signal<Sweep | null>(null);

export const header = computed(() => trace.value?.header);
/** Whether the run takes real time, and has not ended. */
export const isLive = computed(() => {
  const run = state.value?.run;
  return Boolean(run?.isLive && run.source !== "simulator");
});
export const isRobotRunning = computed(() => isLive.value && state.value!.run!.source === "robot");

let reading = { id: 0, builder: new TraceBuilder(), byteCount: 0 };
let sweepId = 0;
let isCatchingUp = false;

export async function followProcess(): Promise<void> {
  onBroadcast<CockpitState>("state", takeState);
  takeState(await getState());
}

/** Shows in a banner why a call of the process failed. */
export async function attempt<Result>(call: Promise<Result>): Promise<Result | undefined> {
  try {
    return await call;
  } catch (error) {
    showBanner((error as Error).message, { level: "error", durationMs: 10_000 });
  }
}

function takeState(next: CockpitState): void {
  state.value = next;
  attempt(catchUp());
}

async function catchUp(): Promise<void> {
  if (isCatchingUp) return;
  isCatchingUp = true;
  try {
    let seen: CockpitState | undefined;
    while (seen !== state.peek()) {
      seen = state.peek()!;
      if (seen.run) await readRun(seen.run);
      if (seen.sweepId === sweepId) continue;
      sweepId = seen.sweepId;
      sweep.value = await getSweep();
    }
  } finally {
    isCatchingUp = false;
  }
}

async function readRun({ id, byteCount }: ShownRun): Promise<void> {
  if (reading.id !== id) reading = { id, builder: new TraceBuilder(), byteCount: 0 };
  if (reading.byteCount >= byteCount) return;
  while (reading.byteCount < byteCount) {
    const bytes = await readRecording(id, reading.byteCount);
    if (bytes.length === 0) return;
    reading.byteCount += bytes.length;
    reading.builder.push(bytes);
  }
  const [old, next] = [trace.peek(), reading.builder.current()];
  if (!next?.tickCount) return;
  batch(() => {
    if (old && traceId.peek() !== id) earlierPath.value = pathOf(old.truePose ?? old.believedPose);
    traceId.value = id;
    trace.value = next;
  });
}
