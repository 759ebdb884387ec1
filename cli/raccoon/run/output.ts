import type { TablePose } from "../../../robot/config/types.ts";
import { isSuccess, type LogRecord, type RunReport, type StepRecord } from "../../../robot/runtime/report.ts";

const MOST_STEP_LINES = 200;
const MOST_NAME_CHARACTERS = 64;

const printResult = console.log;

const OUTCOMES: Record<RunReport["outcome"], string> = {
  completed: "Completed",
  timeLimit: "Reached the time limit",
  watchdog: "Ended by a watchdog",
  stopped: "Stopped",
  error: "Failed",
};

/** Sends what missions print to standard error, so that standard output holds the report alone. */
export function keepStdoutForReport(): void {
  for (
    const method of ["log", "info", "debug", "dir", "table", "group", "count", "timeLog", "timeEnd"] as const
  ) {
    console[method] = console.error;
  }
}

export function printJson(value: unknown): void {
  printResult(JSON.stringify(value, null, 2));
}

/** Shows a log record on standard error. Debug records only go to the run folder. */
export function printLogRecord(record: LogRecord): void {
  if (record.level !== "debug") console.error(formatLogRecord(record));
}

export function formatLogRecord({ t, phase, level, msg }: Omit<LogRecord, "source">): string {
  const time = phase === "setup" ? "set-up" : `${t.toFixed(2)} s`;
  return `[${time.padStart(8)}] ${level === "info" ? "" : level === "warn" ? "warning: " : "error: "}${msg}`;
}

/** Prints a report on standard output, and returns the exit status that goes with it. */
export function printReport(report: RunReport, { json = false }): number {
  if (json) printJson(report);
  else printResult([...stepLines(report), ...summaryLines(report)].join("\n"));
  return isSuccess(report) ? 0 : 1;
}

export function formatPose({ xCm, yCm, headingDeg }: TablePose): string {
  const [x, y, heading] = [xCm, yCm, headingDeg].map((value) => (Math.round(value * 10) / 10 + 0).toFixed(1));
  return `x ${x} cm, y ${y} cm, heading ${heading}°`;
}

function stepLines({ steps, stepsOmitted }: RunReport): string[] {
  const shown = steps.slice(0, MOST_STEP_LINES);
  const nameOf = ({ name, ended }: StepRecord): string => ended === "done" ? name : `${name} (${ended})`;
  const width = Math.min(MOST_NAME_CHARACTERS, Math.max(...shown.map((step) => nameOf(step).length)));
  const lines = shown.flatMap((step, index) => {
    const times = `${step.startS.toFixed(2).padStart(8)} to ${step.endS.toFixed(2).padStart(6)} s`;
    const line = `${times}  ${nameOf(step).padEnd(width)}  ${step.pose ? formatPose(step.pose) : ""}`
      .trimEnd();
    return step.mission === shown[index - 1]?.mission ? [line] : [step.mission ?? "Start", line];
  });
  const hidden = steps.length - shown.length + stepsOmitted;
  if (hidden > 0) lines.push(`… and ${hidden} more steps`);
  return lines.length > 0 ? [...lines, ""] : [];
}

function summaryLines(
  { outcome, matchSeconds, pose, estimatedPose, wallHits, stalls, runFolder }: RunReport,
): string[] {
  const lines = [`${OUTCOMES[outcome]} after ${matchSeconds.toFixed(2)} s.`];
  if (pose) lines.push(`Final pose:     ${formatPose(pose)}`);
  lines.push(`Robot believes: ${formatPose(estimatedPose)}`);
  if (wallHits) lines.push(`Wall hits:      ${wallHits}`);
  if (stalls) lines.push(`Stalls:         ${stalls}`);
  if (runFolder) lines.push(`Run folder:     ${runFolder}`);
  return lines;
}
