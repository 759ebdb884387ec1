import { TICKS_PER_SECOND } from "../../io/robot_io.ts";
import type { LoopStatistics } from "../../log/report.ts";
import { monotonicMs, sleepUntil } from "../posix.ts";

const TICK_MS = 1000 / TICKS_PER_SECOND;
const BINS_PER_MS = 200;
/** Anything later counts as this. */
const MOST_LATE_MS = 100;

export interface Timebase {
  nowMs(): number;
  sleepUntil(timeMs: number): void;
}

/** Keeps ticks on absolute deadlines, so that lateness never adds up. Missed deadlines are skipped. */
export class Metronome {
  overruns = 0;
  private dueMs: number;
  private tickStartMs: number;
  private readonly lateCounts = new Int32Array(MOST_LATE_MS * BINS_PER_MS + 1);
  private waits = 0;

  constructor(private readonly time: Timebase = { nowMs: monotonicMs, sleepUntil }) {
    this.dueMs = this.tickStartMs = time.nowMs();
  }

  /** Blocks until the next tick. Returns by how many ms the last one ran past that tick's deadline, or 0. */
  awaitTick(): number {
    const { time } = this;
    const wantedMs = this.dueMs + TICK_MS;
    const nowMs = time.nowMs();
    // A tick that is less than half late still runs, but never hard on the heels of the one before.
    const earliestMs = Math.max(nowMs - TICK_MS / 2, this.tickStartMs + TICK_MS / 2);
    this.dueMs = wantedMs + Math.max(0, Math.ceil((earliestMs - wantedMs) / TICK_MS)) * TICK_MS;
    time.sleepUntil(this.dueMs);
    this.tickStartMs = time.nowMs();
    const lateMs = Math.min(Math.max(0, this.tickStartMs - wantedMs), MOST_LATE_MS);
    this.lateCounts[Math.ceil(lateMs * BINS_PER_MS)]++;
    this.waits++;
    if (nowMs <= wantedMs && this.dueMs === wantedMs) return 0;
    this.overruns++;
    return (nowMs > wantedMs ? nowMs : this.dueMs) - wantedMs;
  }

  statistics(ticks: number): LoopStatistics {
    return { ticks, lateP50Ms: this.lateMs(0.5), lateP99Ms: this.lateMs(0.99), overruns: this.overruns };
  }

  private lateMs(share: number): number {
    let bin = 0;
    for (let count = this.lateCounts[0]; count < share * this.waits;) count += this.lateCounts[++bin];
    return bin / BINS_PER_MS;
  }
}
