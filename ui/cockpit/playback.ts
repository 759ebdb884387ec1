// The one time cursor of all panels. Times are match times: 0 is the start signal.
import { computed, effect, signal } from "@preact/signals";
import type { TraceStep } from "../../robot/record/trace/steps.ts";
import { failureTick, tickAt, type Trace } from "../../robot/record/trace/trace.ts";
import { isLive, trace, traceId } from "./run.ts";

export type TimeRange = readonly [fromS: number, toS: number];

export const SPEEDS = [0.1, 0.25, 0.5, 1, 2, 4, 10];
const SHORTEST_VIEW_S = 0.3;
/** So that a time that was worked out from a tick leads back to that tick. */
const ROUNDING_S = 1e-6;
/** A live run's time axis grows in steps of this, so that it does not creep. */
const LIVE_GROWTH_S = 15;
const TEXT_GAP_MS = 80;

export const isPlaying = signal(false);
export const speed = signal(1);
/** Infinity stays at the end, also of a run that grows or is replaced. */
const wantedS = signal(Infinity);
const lateTick = signal(0);
/** What last put the cursor where it is. */
let cursorOwner: "user" | "failure" | "start" = "user";
const zoom = signal<TimeRange | undefined>(undefined);

export const tick = computed(() =>
  trace.value ? tickAt(trace.value, wantedS.value + zeroOf(trace.value) + ROUNDING_S) : 0
);
export const cursorS = computed(() => trace.value ? secondsAt(trace.value, tick.value) : 0);
/** Follows `tick` only as fast as anyone can read. Laying out new text is the dearest part of a frame. */
export const textTick = computed(() => Math.min(lateTick.value, (trace.value?.tickCount ?? 1) - 1));
export const isAtEnd = computed(() => tick.value >= (trace.value?.tickCount ?? 0) - 1);
export const isZoomed = computed(() => zoom.value !== undefined);

const firstS = computed(() => trace.value ? secondsAt(trace.value, 0) : 0);
const lastS = computed(() => {
  const endS = trace.value ? secondsAt(trace.value, trace.value.tickCount - 1) : 0;
  const roomyS = isLive.value ? (Math.floor(endS / LIVE_GROWTH_S) + 1) * LIVE_GROWTH_S : endS;
  return Math.max(roomyS, firstS.value + SHORTEST_VIEW_S);
});

/** The stretch of time that the timeline and the plots show. */
export const view = computed<TimeRange>(() => {
  const [fromS, toS] = zoom.value ?? [firstS.value, lastS.value];
  const spanS = Math.min(toS - fromS, lastS.value - firstS.value);
  const startS = Math.max(firstS.value, Math.min(fromS, lastS.value - spanS));
  return [startS, startS + spanS];
});

/** The tick in which the run first went wrong or met its partner, if it did. */
export const wrongTick = computed(() => {
  const run = trace.value;
  const collisionS = run?.end?.collisions?.[0]?.timeS;
  const first = run
    ? Math.min(failureTick(run) ?? Infinity, collisionS === undefined ? Infinity : tickIn(run, collisionS))
    : Infinity;
  return first === Infinity ? null : first;
});
const failurePlace = computed(() => {
  const { expectations, failure } = trace.value?.end ?? {};
  return (expectations?.find(({ isMet, timeS }) => !isMet && timeS !== null) ?? failure)?.at;
});

/** The steps at the cursor: one that failed, and then the newest first. At the end of a run, its last step. */
export const currentSteps = computed<TraceStep[]>(() => {
  const [steps, now] = [trace.value?.steps ?? [], textTick.value];
  const running = steps.filter(({ startTick, endTick }) =>
    startTick === now || (startTick < now && now < (endTick ?? Infinity))
  );
  if (running.length > 0) {
    const failedAt = failurePlace.value;
    const rank = ({ at, isBackground }: TraceStep): number =>
      at && at.line === failedAt?.line && at.file === failedAt.file ? -1 : Number(isBackground);
    return running.reverse().sort((a, b) => rank(a) - rank(b));
  }
  return steps.filter(({ startTick }) => startTick <= now).slice(-1);
});

export function secondsAt(run: Trace, tick: number): number {
  return run.timeS[tick] - zeroOf(run);
}

/** The tick of another run at the cursor's match time, or its nearest. */
export function tickIn(other: Trace, seconds: number = cursorS.value): number {
  return tickAt(other, seconds + zeroOf(other) + ROUNDING_S);
}

/** Goes to the very beginning, and stays there for the next run, even if that fails. */
export function stayAtStart(): void {
  isPlaying.value = false;
  wantedS.value = -Infinity;
  cursorOwner = "start";
}

export function seek(seconds: number): void {
  cursorOwner = "user";
  wantedS.value = seconds;
  if (isAtEnd.peek()) wantedS.value = Infinity;
  keepCursorInView();
}

export function seekMatchTime(seconds: number): void {
  seekTick(tickIn(trace.peek()!, seconds));
}

export function seekTick(wanted: number): void {
  const run = trace.peek();
  isPlaying.value = false;
  if (run) seek(secondsAt(run, Math.max(0, Math.min(wanted, run.tickCount - 1))));
}

/** Goes to the start of the next step, or of the one before. */
export function seekStep(direction: 1 | -1): void {
  const starts = trace.peek()?.steps.map(({ startTick }) => startTick) ?? [];
  const now = tick.peek();
  seekTick(
    direction > 0
      ? starts.find((start) => start > now) ?? Infinity
      : starts.findLast((start) => start < now) ?? 0,
  );
}

export function togglePlaying(): void {
  if (!trace.peek()) return;
  // A live run plays by itself for as long as the cursor is at its end.
  if (isAtEnd.peek() && isLive.peek()) return seekTick(tick.peek() - 1);
  if (isAtEnd.peek()) seek(0);
  isPlaying.value = !isPlaying.peek();
}

/** Scales the view about a time, and then shifts it by a share of its width. */
export function moveView(aboutS: number, factor: number, shiftShare: number): void {
  const [fromS, toS] = view.peek();
  const spanS = Math.max(SHORTEST_VIEW_S, (toS - fromS) * factor);
  const startS = aboutS - (aboutS - fromS) / (toS - fromS) * spanS + shiftShare * spanS;
  zoom.value = spanS >= lastS.peek() - firstS.peek() ? undefined : [startS, startS + spanS];
}

export function showWholeRun(): void {
  zoom.value = undefined;
}

/** A time within the view, as a CSS percentage of its width. */
export function percentOf(seconds: number, [fromS, toS]: TimeRange): string {
  return `${((seconds - fromS) / (toS - fromS) * 100).toFixed(3)}%`;
}

export function formatSeconds(seconds: number): string {
  return `${formatNumber(seconds, 2)} s`;
}

/** As `toFixed`, but never "-0.0". */
export function formatNumber(value: number, digits: number): string {
  return (Math.round(value * 10 ** digits) / 10 ** digits + 0).toFixed(digits);
}

function zeroOf({ startSignalS }: Trace): number {
  return startSignalS ?? 0;
}

function keepCursorInView(): void {
  const [[fromS, toS], nowS] = [view.peek(), cursorS.peek()];
  if (!zoom.peek() || (nowS >= fromS - 0.01 && nowS <= toS)) return;
  const spanS = toS - fromS;
  zoom.value = [nowS - spanS / 10, nowS + spanS * 9 / 10];
}

effect(() => {
  if (!isPlaying.value) return;
  let lastMs = performance.now();
  let frame = requestAnimationFrame(function advance() {
    const nowMs = performance.now();
    frame = requestAnimationFrame(advance);
    seek(Math.max(wantedS.peek(), firstS.peek()) + (nowMs - lastMs) / 1000 * speed.peek());
    lastMs = nowMs;
    if (isAtEnd.peek()) isPlaying.value = false;
  });
  return () => cancelAnimationFrame(frame);
});

effect(() => {
  if (!isLive.value) return;
  wantedS.value = Infinity;
  zoom.value = undefined;
});

// A failed run opens at its failure. Once that is mended, the run opens at its end again.
traceId.subscribe(() => {
  const [wrong, owner] = [wrongTick.peek(), cursorOwner];
  if (owner === "start") cursorOwner = "user";
  else if (wrong !== null) {
    seekTick(wrong);
    cursorOwner = "failure";
  } else if (owner === "failure") seek(Infinity);
});

let textTimer: ReturnType<typeof setTimeout> | undefined;
tick.subscribe(function follow() {
  if (textTimer !== undefined || lateTick.peek() === tick.peek()) return;
  lateTick.value = tick.peek();
  textTimer = setTimeout(() => {
    textTimer = undefined;
    follow();
  }, TEXT_GAP_MS);
});
