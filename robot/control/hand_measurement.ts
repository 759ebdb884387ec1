// Judges what was measured by turning a wheel, or the whole robot, by hand.
import { COUNTS_PER_MOTOR_TICK, SAMPLES_PER_SECOND, ticksToRadLike } from "./motor_scale.ts";

/** KIPR's motors have about 1500. */
const TICKS_PER_TURN = { least: 900, most: 2400 };
const MOST_SPREAD = 0.15;
/** Further from 1 than this, a miscounted turn is likelier than such a gyro. KIPR's own figure would be 0.5. */
const LIKELY_GYRO_SCALES = [{ least: 0.85, most: 1.15 }, { least: 0.47, most: 0.53 }];
const SIGNIFICANT_DIGITS = 7;

/** Why a wheel's count for one turn cannot be right, or undefined if it can. */
export function doubtAboutTurn(counts: number): string | undefined {
  const ticks = Math.round(Math.abs(counts) / COUNTS_PER_MOTOR_TICK);
  if (ticks >= TICKS_PER_TURN.least && ticks <= TICKS_PER_TURN.most) return undefined;
  const hint = ticks < TICKS_PER_TURN.least
    ? "Is it the right wheel? Turn it briskly, since the board misses creeping."
    : "Count the turns again.";
  return `That was ${ticks} ticks for a turn, and a motor has about 1500. ${hint}`;
}

export function doubtAboutTrials(counts: number[]): string | undefined {
  const spread = (Math.max(...counts) - Math.min(...counts)) / Math.abs(mean(counts));
  if (spread <= MOST_SPREAD) return undefined;
  return counts.some((each) => each * counts[0] < 0)
    ? "The wheel was turned both ways."
    : `The trials differ by ${Math.round(spread * 100)} %.`;
}

/** The `ticks_to_rad` for these counts of one turn each, in the scale of the value that it replaces. */
export function ticksToRadFromTurns(replaced: number, counts: number[]): number {
  const radPerSecondPerUnit = 2 * Math.PI * SAMPLES_PER_SECOND / Math.abs(mean(counts));
  return Number(ticksToRadLike(replaced, radPerSecondPerUnit).toPrecision(SIGNIFICANT_DIGITS));
}

/** The factor that corrects a gyro which measured this for so many full turns. Undefined if it cannot be right. */
export function gyroScaleFromTurns(turns: number, measuredDeg: number): number | undefined {
  const scale = Number((360 * turns / measuredDeg).toFixed(4));
  return LIKELY_GYRO_SCALES.some(({ least, most }) => scale >= least && scale <= most) ? scale : undefined;
}

function mean(values: number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}
