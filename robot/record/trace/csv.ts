import { stepNamesByTick } from "./steps.ts";
import type { LongTrace } from "./long_trace.ts";
import type { PoseTrack } from "./trace.ts";

/** One row for each tick, in pieces. A column's heading ends in its unit, and a cell is empty where there is no value. */
export function* csvOf({ startSignalS, steps, parts }: LongTrace): Generator<string> {
  const stepNames = stepNamesByTick(steps);
  for (const { trace: { tickCount, timeS, truePose, believedPose, series }, from, firstTick } of parts()) {
    const columns = [
      ...truePose ? poseColumns("true", truePose) : [],
      ...poseColumns("believed", believedPose),
      ...series,
    ];
    const headings = columns.map(({ name, unit }) => textCell(unit ? `${name} (${unit})` : name));
    const lines = firstTick === 0 ? [["tick", "time (s)", "step", ...headings].join(",")] : [];
    for (let index = from; index < tickCount; index++) {
      const cells = columns.map(({ values }) => Number.isNaN(values[index]) ? "" : rounded(values[index]));
      const matchS = rounded(timeS[index] - (startSignalS ?? 0));
      lines.push([firstTick + index - from, matchS, textCell(stepNames.next().value), ...cells].join(","));
    }
    yield `${lines.join("\n")}\n`;
  }
}

/** To the digits that mean something. */
export function rounded(value: number): number {
  return Math.round(value * 10_000) / 10_000 + 0;
}

function poseColumns(prefix: string, { xCm, yCm, headingDeg }: PoseTrack) {
  return [
    { name: `${prefix}.x`, unit: "cm", values: xCm },
    { name: `${prefix}.y`, unit: "cm", values: yCm },
    { name: `${prefix}.heading`, unit: "deg", values: headingDeg },
  ];
}

function textCell(text: string): string {
  // A spreadsheet would take a cell that begins like this for a formula.
  const inert = /^[=+\-@\t\r]/.test(text) ? `'${text}` : text;
  return /[",\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}
