/** Prints one measured figure beside its target. A miss makes the benchmark exit with status 1. */
export function report(
  measure,
  value,
  { unit = "", atMost = Infinity, atLeast = -Infinity, note = "" } = {},
) {
  const met = value <= atMost && value >= atLeast;
  const target = atMost < Infinity ? `at most ${atMost}` : atLeast > -Infinity ? `at least ${atLeast}` : "";
  const verdict = target ? `${met ? "met" : "MISSED"}: ${target}` : "";
  const figure = `${Number(value.toPrecision(3))} ${unit}`;
  console.log(`  ${measure.padEnd(62)} ${figure.padEnd(12)} ${verdict} ${note}`.trimEnd());
  if (!met) Deno.exitCode = 1;
}

/** The value below which the given share (0 to 1) of the samples lie. */
export function percentile(samples, share) {
  const sorted = [...samples].sort((a, b) => a - b);
  return sorted[Math.min(sorted.length - 1, Math.floor(share * sorted.length))];
}

export const median = (samples) => percentile(samples, 0.5);
