import { TICK_S } from "../io/robot_io.ts";

/** Sums of tick times are off in their last digits, which must not cost a whole tick. */
const ROUNDING_S = 1e-7;

/** The robot's time. It stands still within a tick, and runs fast in the simulator. Use it, not `Date`. */
export class Clock {
  /** The number of seconds since the program began. */
  nowS = 0;
  /** The number of seconds since the last tick. */
  dtS: number = TICK_S;
  /** When the start signal came. NaN before it. */
  startSignalS = NaN;

  /** Whether the start signal has come. */
  get hasMatchStarted(): boolean {
    return !Number.isNaN(this.startSignalS);
  }

  /** The number of seconds since the start signal. Before the signal it is `NaN`. */
  get matchS(): number {
    return this.nowS - this.startSignalS;
  }

  /** Whether `nowS` has reached `timeS`. */
  hasReached(timeS: number): boolean {
    return this.nowS >= timeS - ROUNDING_S;
  }

  advanceTo(timeS: number): void {
    const dtS = timeS - this.nowS;
    if (dtS > 0 && Math.abs(dtS - TICK_S) > ROUNDING_S) this.dtS = dtS;
    else this.dtS = TICK_S;
    this.nowS = timeS;
  }
}
