import { stepNamesByTick } from "./steps.ts";
import type { PoseTrack, Trace } from "./trace.ts";

/** One row for each tick. A column's heading ends in its unit, and a cell is empty where there is no value. */
export function traceToCsv(trace: Trace): string {
  const { tickCount, timeS, startSignalS, truePose, believedPose, series, steps } = trace;
  const columns = [
    ...truePose ? poseColumns("true", truePose) : [],
    ...poseColumns("believed", believedPose),
    ...series,
  ];
  const headings = columns.map(({ name, unit }) => textCell(unit ? `${name} (${unit})` : name));
  const lines = [["tick", "time (s)", "step", ...headings].join(",")];
  const stepNames = stepNamesByTick(steps, tickCount);
  for (let tick = 0; tick < tickCount; tick++) {
    const cells = columns.map(({ values }) => Number.isNaN(values[tick]) ? "" : rounded(values[tick]));
    lines.push(
      [tick, rounded(timeS[tick] - (startSignalS ?? 0)), textCell(stepNames[tick]), ...cells].join(","),
    );
  }
  return `${lines.join("\n")}\n`;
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
