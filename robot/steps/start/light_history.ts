// The shape of the last third of a second of light. More light reads lower.

const KEPT_TICKS = 36;
/** Near 0 the sensor's noise is as large as its reading, and ratios mean nothing. */
const LEAST_READING = 60;
/** A lamp makes this share of its change within `EDGE_TICKS`. Somebody who steps out of the light is slower. */
const EDGE_SHARE = 0.72;
const EDGE_TICKS = 5;
/** An edge is judged once the light has stayed this long, by when a flash has faded and a slow change has gone on. */
const HELD_TICKS = 20;
/** A reading that falls by this share is the beginning of an edge. */
const ONSET_SHARE = 0.03;
/** A reading that comes back by this share of its drop was a flash. */
const REBOUND_SHARE = 0.15;

export class LightHistory {
  private readonly readings: Float64Array;
  private count = 0;

  /** `longestFallTicks` is the most that `hasFallenFor` will be asked. */
  constructor(longestFallTicks: number) {
    this.readings = new Float64Array(Math.max(KEPT_TICKS, longestFallTicks + 1));
  }

  add(reading: number): void {
    const level = Math.max(reading, LEAST_READING);
    if (this.count === 0) this.readings.fill(level);
    this.readings[this.count++ % this.readings.length] = level;
  }

  ago(ticks: number): number {
    const { readings } = this;
    return readings[(this.count - 1 - ticks + readings.length) % readings.length];
  }

  /** The highest of some readings in a row, which no flash can have changed. */
  darkest(ticks: number = KEPT_TICKS, endingAgo = 0): number {
    let level = 0;
    for (let back = endingAgo; back < endingAgo + ticks; back++) level = Math.max(level, this.ago(back));
    return level;
  }

  brightest(ticks: number = KEPT_TICKS): number {
    let level = Infinity;
    for (let back = 0; back < ticks; back++) level = Math.min(level, this.ago(back));
    return level;
  }

  /** Whether the newest readings are all below the one before them, and none has come back. */
  hasFallenFor(ticks: number): boolean {
    const before = this.ago(ticks);
    let lowest = this.ago(ticks - 1);
    if (lowest > before * (1 - ONSET_SHARE)) return false;
    for (let back = ticks - 2; back >= 0; back--) {
      if (this.ago(back) - lowest > REBOUND_SHARE * (before - lowest)) return false;
      lowest = Math.min(lowest, this.ago(back));
    }
    return true;
  }

  /** Whether the light jumped to below `threshold` a moment ago, as at a switch, and has stayed there. */
  wasSwitchedOn(threshold: number): boolean {
    const after = this.darkest(HELD_TICKS);
    const beforeAgo = HELD_TICKS - 1 + EDGE_TICKS;
    const before = this.ago(beforeAgo);
    if (after >= threshold || after >= before) return false;
    // Each end of the whole change is the darker of several readings, so that a flash does not stretch it.
    const whole = this.darkest(KEPT_TICKS - beforeAgo, beforeAgo) / this.darkest(3);
    return before > threshold && Math.log(before / after) >= EDGE_SHARE * Math.log(whole);
  }
}
