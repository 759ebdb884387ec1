// The run that all panels show, kept in step with the process.
import { batch, computed, signal } from "@preact/signals";
import { onBroadcast, showBanner } from "vis";
import type { CockpitCalls, CockpitState, ShownRun, Sweep } from "../../robot/cockpit/protocol.ts";
import { type Path, routeOf } from "../../robot/record/trace/paths.ts";
import { scoreAt, type Trace, TraceBuilder } from "../../robot/record/trace/trace.ts";
import * as server from "./cockpit.server.ts";

export const state = signal<CockpitState | undefined>(undefined);
/** Undefined until a run has its first tick. */
export const trace = signal<Trace | undefined>(undefined);
/** The id of the run in `trace`. */
export const traceId = signal(0);
export const partnerTrace = signal<Trace | undefined>(undefined);
export const pinnedTrace = signal<Trace | undefined>(undefined);
/** The path of the last run that went another way than this one. */
const earlierPath = signal<Path>([]);
/** Whether the page is still fetching what the process has. */
export const isCatchingUp = signal(false);
export const sweep = signal<Sweep | null>(null);

/** The pinned run's path, or else the earlier one. */
export const comparedPath = computed(() =>
  pinnedTrace.value ? drivenPath(pinnedTrace.value) : earlierPath.value
);
export const header = computed(() => trace.value?.header);
/** Whether the run takes real time, and has not ended. */
export const isLive = computed(() => {
  const run = state.value?.run;
  return Boolean(run?.isLive && run.source !== "simulator");
});
export const isRobotRunning = computed(() => isLive.value && state.value!.run!.source === "robot");

/** Fetches one run's recording after another, each as far as it has come. */
class RunReader {
  private reading = { id: 0, builder: new TraceBuilder(), byteCount: 0 };

  /** Undefined if there is nothing new. */
  async read({ id, byteCount }: ShownRun): Promise<Trace | undefined> {
    if (this.reading.id !== id) this.reading = { id, builder: new TraceBuilder(), byteCount: 0 };
    const { reading } = this;
    if (reading.byteCount >= byteCount) return undefined;
    while (reading.byteCount < byteCount) {
      const bytes = await server.readRecording(id, reading.byteCount);
      if (bytes.length === 0) return undefined;
      reading.byteCount += bytes.length;
      reading.builder.push(bytes);
    }
    const next = reading.builder.current();
    return next?.tickCount ? withScoreSeries(next) : undefined;
  }
}

const readers = { shown: new RunReader(), partner: new RunReader(), pinned: new RunReader() };
let sweepId = 0;

export async function followProcess(): Promise<void> {
  onBroadcast<CockpitState>("state", takeState);
  takeState(await server.getState());
}

/** Resolves once `state` holds the new settings. */
export async function simulate(...request: Parameters<CockpitCalls["simulate"]>): Promise<void> {
  const next = await attempt(server.simulate(...request));
  if (next) takeState(next);
}

/** Whether its table gives points at all. */
export function hasScore({ scores, header: { config: { simulation } } }: Trace): boolean {
  return scores.some(({ points }) => points !== 0) ||
    Boolean(simulation.map?.builtIn ?? simulation.settings.zones);
}

function withScoreSeries(run: Trace): Trace {
  if (!run.truePose || !hasScore(run)) return run;
  const values = Float32Array.from(run.timeS, (_, tick) => scoreAt(run, tick));
  return { ...run, series: [...run.series, { name: "score", group: "score", unit: "points", values }] };
}

function drivenPath(run: Trace): Path {
  return routeOf(run, run.truePose ?? run.believedPose);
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
  if (isCatchingUp.peek()) return;
  isCatchingUp.value = true;
  try {
    let seen: CockpitState | undefined;
    while (seen !== state.peek()) {
      seen = state.peek()!;
      if (seen.run) await readRun(seen.run);
      if (!seen.pinned) [pinnedTrace.value, readers.pinned] = [undefined, new RunReader()];
      else pinnedTrace.value = await readers.pinned.read(seen.pinned) ?? pinnedTrace.peek();
      if (seen.sweepId === sweepId) continue;
      sweepId = seen.sweepId;
      sweep.value = await server.getSweep();
    }
  } finally {
    isCatchingUp.value = false;
  }
}

async function readRun(run: ShownRun): Promise<void> {
  const [old, next] = [trace.peek(), await readers.shown.read(run)];
  const partner = run.partner && await readers.partner.read(run.partner);
  if (!next) return void (partner && (partnerTrace.value = partner));
  batch(() => {
    if (partner || traceId.peek() !== run.id) partnerTrace.value = partner;
    const oldPath = old && traceId.peek() !== run.id && drivenPath(old);
    if (oldPath && String(oldPath) !== String(drivenPath(next))) earlierPath.value = oldPath;
    traceId.value = run.id;
    trace.value = next;
  });
}
