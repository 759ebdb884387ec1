// Tells a start lamp from the rest of a hall's light. More light reads lower.

// The baseline's Kalman filter. The process noise is for one sample in 5 ms, and a tick is two of those.
const SENSOR_VARIANCE = 50;
const WARM_UP_DRIFT = 2 * 0.01;
const SETTLED_DRIFT = 2 * 0.001;

/** A reading this much above the baseline is a shadow. Were it followed, its end would look like a lamp. */
const SHADOW_SHARE = 0.05;
/** Before arming, a darker level is the new normal once it has lasted this long. */
const DARKER_FOR_GOOD_TICKS = 200;
/** Reading this many times the baseline means that the lamp was on during the warm-up. */
const FAR_DARKER = 2;
/** A lamp comes on within this time. Someone who steps out of the light takes longer. */
const EDGE_TICKS = 8;
/** Brighter light that is not the lamp becomes the baseline after this long. */
const BRIGHTER_FOR_GOOD_TICKS = 50;
/** A drop by this share of the baseline is a test, however slowly it came. */
const SURE_TEST_DROP = 0.5;
/** The start needs this share of the drop that the test showed... */
const TESTED_SHARE = 0.6;
/** ...or else a sharp edge and then this long, for a lamp that is dimmer than the one tested. */
const DIM_LAMP_TICKS = 15;
/** A reading that comes back by this share of its drop was a flash. */
const REBOUND_SHARE = 0.15;
/** A reading that falls by this share in one tick is the beginning of an edge. */
const ONSET_SHARE = 0.03;
/** The lamp counts as off after this long. */
const OFF_TICKS = 5;

export type LightState = "warmUp" | "test" | "armed" | "go";

export interface LightSettings {
  dropFraction: number;
  confirmCount: number;
  warmUpTicks: number;
}

/** The start light's states. Give it one reading a tick. */
export class LightDetector {
  state: LightState = "warmUp";
  baseline = NaN;
  /** How often the lamp was seen before arming. */
  tests = 0;
  /** The lowest steady reading of those tests. */
  lampReading = Infinity;
  /** Whether the lamp has been seen, and has not gone off since. */
  isLampOn = false;
  private variance = SENSOR_VARIANCE;
  private ticks = 0;
  private readonly recent = new Float64Array(EDGE_TICKS);
  private litTicks = 0;
  private unlitTicks = 0;
  private darkerTicks = 0;
  /** Lit readings in a row without a rebound, and whether the reading before them was already falling. */
  private steadyTicks = 0;
  private hadOnset = false;
  private lowest = Infinity;
  private hadSharpEdge = false;
  /** Whether the lamp has been off since arming. */
  private hasBeenDark = false;

  constructor(private readonly settings: LightSettings) {}

  /** A reading below this is lit. */
  get threshold(): number {
    return this.baseline * (1 - this.settings.dropFraction);
  }

  /** A reading below this starts the match without further delay. */
  get sureThreshold(): number {
    const drop = this.tests > 0 ? TESTED_SHARE * (this.baseline - this.lampReading) : 0;
    return Math.min(this.threshold, this.baseline - drop);
  }

  /** Only a tested lamp can be armed. If it is still on, it has to go off before it can start the match. */
  arm(): void {
    if (this.state !== "test" || this.tests === 0) return;
    this.state = "armed";
    this.hasBeenDark = false;
    this.unlitTicks = 0;
  }

  disarm(): void {
    if (this.state === "armed") this.state = "test";
  }

  update(reading: number): void {
    if (this.state === "go") return;
    if (this.ticks === 0) this.recent.fill(this.baseline = reading);
    if (this.state === "warmUp") {
      this.follow(reading, WARM_UP_DRIFT);
      if (this.ticks + 1 >= this.settings.warmUpTicks) this.state = "test";
    } else if (reading < this.threshold) this.takeLit(reading);
    else this.takeUnlit(reading);
    this.recent[this.ticks++ % EDGE_TICKS] = reading;
  }

  private ago(ticks: number): number {
    return this.recent[(this.ticks + EDGE_TICKS - ticks) % EDGE_TICKS];
  }

  private follow(reading: number, drift: number): void {
    const predicted = this.variance + drift;
    const gain = predicted / (predicted + SENSOR_VARIANCE);
    this.baseline += gain * (reading - this.baseline);
    this.variance = (1 - gain) * predicted;
  }

  private takeUnlit(reading: number): void {
    this.litTicks = 0;
    if (++this.unlitTicks >= OFF_TICKS) {
      this.isLampOn = false;
      this.hasBeenDark = true;
    }
    const isDarker = reading > this.baseline * (1 + SHADOW_SHARE);
    this.darkerTicks = isDarker ? this.darkerTicks + 1 : 0;
    if (!isDarker) return this.follow(reading, SETTLED_DRIFT);
    if (this.state === "armed") return;
    const isFarDarker = reading > this.baseline * FAR_DARKER && this.darkerTicks > EDGE_TICKS;
    // Trusting the baseline no more than one sample lets it catch up at once.
    if (isFarDarker || this.darkerTicks > DARKER_FOR_GOOD_TICKS) {
      this.variance = SENSOR_VARIANCE;
      this.baseline = reading;
    }
  }

  private takeLit(reading: number): void {
    const { baseline, settings: { confirmCount, dropFraction } } = this;
    this.unlitTicks = this.darkerTicks = 0;
    const isRebound = this.litTicks > 0 && reading - this.lowest > REBOUND_SHARE * (baseline - this.lowest);
    // The hall itself may be below the threshold for a while, and then an edge counts from its own beginning.
    const isNewEdge = this.litTicks > confirmCount && !this.hadSharpEdge &&
      reading < this.ago(1) * (1 - ONSET_SHARE);
    if (this.litTicks++ === 0 || isRebound || isNewEdge) {
      this.hadSharpEdge = false;
      this.steadyTicks = 0;
      this.hadOnset = !isRebound && this.ago(1) < this.ago(2) * (1 - ONSET_SHARE);
      this.lowest = reading;
    }
    this.lowest = Math.min(this.lowest, reading);
    this.steadyTicks++;
    this.hadSharpEdge ||= reading < this.ago(EDGE_TICKS) * (1 - dropFraction);
    const isLampLike = this.hadSharpEdge || reading < baseline * (1 - SURE_TEST_DROP);

    if (this.state === "armed" && this.hasBeenDark) {
      const isDimLamp = this.hadSharpEdge && this.steadyTicks >= Math.max(confirmCount, DIM_LAMP_TICKS);
      // Two flashes in a row can fall for three readings, so the edge must last one more than is asked for.
      const isConfirmed = this.steadyTicks + Number(this.hadOnset) > confirmCount;
      if ((isConfirmed && reading < this.sureThreshold) || isDimLamp) this.state = "go";
    } else if (this.steadyTicks >= confirmCount && (isLampLike || this.isLampOn)) {
      if (!this.isLampOn) this.tests++;
      this.isLampOn = true;
      // The highest of four readings, so that a flash does not make the lamp seem brighter.
      this.lampReading = Math.min(this.lampReading, Math.max(reading, this.ago(1), this.ago(2), this.ago(3)));
    }
    if (!this.isLampOn && this.litTicks > BRIGHTER_FOR_GOOD_TICKS) this.follow(reading, SETTLED_DRIFT);
  }
}
