// Tells a start lamp from the rest of a hall's light. More light reads lower.
//
// The end of a shadow looks much like a lamp. Two things tell them apart: a shadow's end is never brighter than
// the hall was before it, and a shadow that lasted long enough to pass for the hall does not end in an instant.
import { LightHistory } from "./light_history.ts";

/** A hand that passes has edges as sharp as a lamp's, and is gone within this time. */
const QUICK_SHADOW_TICKS = 100;
/** Such a shadow darkens the light by this factor within `QUICK_EDGE_TICKS`. */
const QUICK_DARKENING = 1.12;
const QUICK_EDGE_TICKS = 5;
/** Once the lamp is tested, a darker hall is believed at this share a tick, which takes about a minute. */
const DARKENING_RATE = 1 / 6000;
/** The match starts at once if the reading goes this share of the way to the tested lamp's... */
const SURE_SHARE = 0.6;
/** ...of which this share must lie beyond the hall's light, if it began in a shadow... */
const LEAST_SHARE = 0.4;
/** ...and after `LEVEL_TICKS` if it goes this share, however slowly. */
const LEVEL_SHARE = 0.9;
const LEVEL_TICKS = 15;
/** The lamp counts as off after this long, and has faded after that long. */
const OFF_TICKS = 5;
const FADED_TICKS = 50;
/** Steady light that reads this many times the lamp's is the hall, which was in a shadow until now. */
const FAR_DARKER = 1.8;
const STEADY_SPREAD = 1.15;
const SAME_LIGHT = 1.04;
/** The lamp blinks in a match's last seconds. It is off for less than this between two blinks. */
const BLINK_TICKS = 120;

export type LightState = "warmUp" | "test" | "armed" | "go";

export interface LightSettings {
  dropFraction: number;
  confirmCount: number;
  warmUpTicks: number;
}

/** The start light's states. Give it one reading a tick. */
export class LightDetector {
  state: LightState = "warmUp";
  /** The hall's light without lamp or shadow: the brightest that has lately been steady. */
  baseline = NaN;
  /** How often the lamp was seen before arming. */
  tests = 0;
  /** The lowest steady reading of those tests. */
  lampReading = Infinity;
  /** Whether the lamp has been seen, and has not gone off since. */
  isLampOn = false;
  private readonly history: LightHistory;
  private ticks = 0;
  private baselineTick = 0;
  private quickShadowTick = -Infinity;
  private lampOffTick = -Infinity;
  private hasBlinked = false;
  private darkestSteady = 0;
  /** The lowest steady reading since the lamp came on. */
  private litReading = Infinity;
  private unlitTicks = 0;
  /** Whether the lamp has been off since arming. */
  private hasBeenDark = false;

  constructor(private readonly settings: LightSettings) {
    this.history = new LightHistory(settings.confirmCount + 1);
  }

  /** A reading below this is lit. */
  get threshold(): number {
    return this.baseline * (1 - this.settings.dropFraction);
  }

  get isBlinking(): boolean {
    return this.hasBlinked && (this.isLampOn || this.ticks - this.lampOffTick < BLINK_TICKS);
  }

  /** Whether the light has grown in a way that was not counted, and only a person can say that it is the lamp. */
  get mayBeLamp(): boolean {
    return this.state === "test" && this.tests === 0 &&
      this.history.darkest() < this.darkestSteady * (1 - this.settings.dropFraction);
  }

  /** Takes a person's word that the lamp is on. */
  confirmLamp(): void {
    if (!this.mayBeLamp) return;
    this.baseline = this.darkestSteady;
    this.countTest();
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
    const { history } = this;
    history.add(reading);
    if (this.ticks++ === 0) this.baseline = history.ago(0);
    this.unlitTicks = history.ago(0) < this.threshold ? 0 : this.unlitTicks + 1;
    if (this.unlitTicks >= OFF_TICKS) this.hasBeenDark = true;

    if (this.state === "warmUp") {
      if (this.ticks >= this.settings.warmUpTicks) this.state = "test";
    } else if (this.isLampOn) this.watchLitLamp();
    else if (this.state === "armed" && this.hasBeenDark && !this.isBlinking) {
      if (this.isTestedLampComingOn() || this.hasLampComeOn()) this.state = "go";
    } else if (this.hasLampComeOn()) this.countTest();
    if (!this.isLampOn) this.followHall();
  }

  /** The reading that lies `share` of the way from `hall` to the tested lamp. Light counts in ratios. */
  private toward(hall: number, share: number): number {
    return Math.min(this.threshold, hall * (this.lampReading / hall) ** share);
  }

  /** The quick way to a start, which only a lamp about as bright as the tested one can take. */
  private isTestedLampComingOn(): boolean {
    const { history } = this;
    // Two flashes in a row can fall for three readings, so the edge must last one more than is asked for.
    const ticks = this.settings.confirmCount + 1;
    if (history.ago(1) >= this.threshold || !history.hasFallenFor(ticks)) return false;
    const sure = Math.min(
      this.toward(history.ago(ticks), SURE_SHARE),
      this.toward(this.baseline, LEAST_SHARE),
    );
    return history.ago(0) < sure;
  }

  private hasLampComeOn(): boolean {
    const { history } = this;
    if (this.unlitTicks > 0 || history.darkest(this.settings.confirmCount) >= this.threshold) return false;
    if (this.tests > 0 && history.darkest(LEVEL_TICKS) < this.toward(this.baseline, LEVEL_SHARE)) return true;
    return this.ticks - this.quickShadowTick > QUICK_SHADOW_TICKS && history.wasSwitchedOn(this.threshold);
  }

  private countTest(): void {
    this.tests++;
    this.isLampOn = true;
    this.hasBlinked = this.ticks - this.lampOffTick < BLINK_TICKS;
    this.litReading = Infinity;
    this.watchLitLamp();
  }

  private watchLitLamp(): void {
    const { history } = this;
    this.litReading = Math.min(this.litReading, history.darkest(OFF_TICKS));
    this.lampReading = Math.min(this.lampReading, this.litReading);
    const brightest = history.brightest();
    const isHall = brightest > FAR_DARKER * this.litReading && history.darkest() < brightest * STEADY_SPREAD;
    if (isHall) this.baseline = Math.min(this.baseline, history.darkest());
    if (!isHall && this.unlitTicks < OFF_TICKS) return;
    this.isLampOn = false;
    this.lampOffTick = this.ticks;
  }

  private followHall(): void {
    const { history, ticks } = this;
    if (ticks - this.lampOffTick < FADED_TICKS) return;
    // Against the darker of several readings, so that the end of a flash is no shadow.
    if (history.brightest(2) > history.darkest(QUICK_EDGE_TICKS, QUICK_EDGE_TICKS) * QUICK_DARKENING) {
      this.quickShadowTick = ticks;
    }
    const steady = history.darkest();
    this.darkestSteady = Math.max(this.darkestSteady, history.brightest());
    if (steady < this.baseline * SAME_LIGHT) this.baselineTick = ticks;
    // Until a test, what seemed the hall may have been the lamp, and so it is soon forgotten.
    if (steady <= this.baseline || (this.tests === 0 && ticks - this.baselineTick > QUICK_SHADOW_TICKS)) {
      this.baseline = steady;
    } else this.baseline += DARKENING_RATE * (steady - this.baseline);
  }
}
