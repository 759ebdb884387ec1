import { TICKS_PER_SECOND } from "../../io/robot_io.ts";
import type { LoopStatistics } from "../../runtime/report.ts";
import { monotonicMs, sleepUntil } from "../supervisor/posix.ts";

const TICK_MS = 1000 / TICKS_PER_SECOND;
const BINS_PER_MS = 200;
/** Anything longer counts as this. */
const MOST_MS = 100;

export interface Timebase {
  nowMs(): number;
  sleepUntil(timeMs: number): void;
}

/** Keeps ticks on absolute deadlines, so that lateness never adds up. Missed deadlines are skipped. */
export class Metronome {
  overruns = 0;
  /** How long the last tick took. */
  busyMs = 0;
  private dueMs: number;
  private tickStartMs: number;
  private readonly late = new Histogram();
  private readonly busy = new Histogram();

  constructor(private readonly time: Timebase = { nowMs: monotonicMs, sleepUntil }) {
    this.dueMs = this.tickStartMs = time.nowMs();
  }

  /**
   * Blocks until the next tick. Returns by how many ms the last one ran past that tick's deadline, or 0.
   * `fillWait` may use the time until then.
   */
  awaitTick(fillWait?: (dueMs: number) => void): number {
    const { time } = this;
    const wantedMs = this.dueMs + TICK_MS;
    this.busy.add(this.busyMs = time.nowMs() - this.tickStartMs);
    fillWait?.(wantedMs);
    const nowMs = time.nowMs();
    // A tick that is less than half late still runs, but never hard on the heels of the one before.
    const earliestMs = Math.max(nowMs - TICK_MS / 2, this.tickStartMs + TICK_MS / 2);
    this.dueMs = wantedMs + Math.max(0, Math.ceil((earliestMs - wantedMs) / TICK_MS)) * TICK_MS;
    time.sleepUntil(this.dueMs);
    this.tickStartMs = time.nowMs();
    this.late.add(this.tickStartMs - wantedMs);
    if (nowMs <= wantedMs && this.dueMs === wantedMs) return 0;
    this.overruns++;
    return (nowMs > wantedMs ? nowMs : this.dueMs) - wantedMs;
  }

  statistics(ticks: number): LoopStatistics {
    const { late, busy, overruns } = this;
    const [lateP50Ms, lateP99Ms] = [late.quantileMs(0.5), late.quantileMs(0.99)];
    return {
      ticks,
      lateP50Ms,
      lateP99Ms,
      overruns,
      busyP50Ms: busy.quantileMs(0.5),
      busyP99Ms: busy.quantileMs(0.99),
    };
  }
}

/** Durations, rounded up. */
class Histogram {
  private readonly counts = new Int32Array(MOST_MS * BINS_PER_MS + 1);
  private total = 0;

  add(durationMs: number): void {
    this.counts[Math.ceil(Math.min(Math.max(0, durationMs), MOST_MS) * BINS_PER_MS)]++;
    this.total++;
  }

  quantileMs(share: number): number {
    let bin = 0;
    for (let count = this.counts[0]; count < share * this.total;) count += this.counts[++bin];
    return bin / BINS_PER_MS;
  }
}
