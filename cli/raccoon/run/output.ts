import { endText, formatPose, matchRows, verdictRows } from "../../../robot/record/verdict_text.ts";
import {
  hasEndedInOrder,
  type LogRecord,
  type RunReport,
  type StepRecord,
} from "../../../robot/runtime/report.ts";
import type { MatchResult } from "../../../robot/sim/match_result.ts";

/** Of a longer list, the middle is left out. Trouble shows at its end. */
const FIRST_STEP_LINES = 60;
const LAST_STEP_LINES = 140;
const MOST_NAME_CHARACTERS = 64;

const printResult = console.log;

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

/** Run by run, since all of a large sweep would not fit in one string. */
export function printSweepJson(runs: readonly object[], summary: object): void {
  const indented = (value: object, indent: string): string =>
    JSON.stringify(value, null, 2).replaceAll("\n", `\n${indent}`);
  printResult('{\n  "runs": [');
  runs.forEach((run, index) =>
    printResult(`    ${indented(run, "    ")}${index < runs.length - 1 ? "," : ""}`)
  );
  printResult(`  ],\n  "summary": ${indented(summary, "  ")}\n}`);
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
  return hasEndedInOrder(report) ? 0 : 1;
}

function stepLines({ steps, stepsOmitted }: RunReport): string[] {
  const hidden = Math.max(0, steps.length - FIRST_STEP_LINES - LAST_STEP_LINES);
  const shown = steps.toSpliced(FIRST_STEP_LINES, hidden);
  const nameOf = ({ name, ended }: StepRecord): string => ended === "done" ? name : `${name} (${ended})`;
  const width = Math.min(MOST_NAME_CHARACTERS, Math.max(...shown.map((step) => nameOf(step).length)));
  const lines = shown.flatMap((step, index) => {
    const times = `${step.startS.toFixed(2).padStart(8)} to ${step.endS.toFixed(2).padStart(6)} s`;
    const line = `${times}  ${nameOf(step).padEnd(width)}  ${step.pose ? formatPose(step.pose) : ""}`
      .trimEnd();
    const isAfterGap = hidden > 0 && index === FIRST_STEP_LINES;
    const gap = isAfterGap ? [`… ${hidden + stepsOmitted} more steps …`] : [];
    const isNewMission = isAfterGap || step.mission !== shown[index - 1]?.mission;
    return [...gap, ...isNewMission ? [step.mission ?? "Start"] : [], line];
  });
  return lines.length > 0 ? [...lines, ""] : [];
}

function summaryLines(report: RunReport): string[] {
  const { pose, estimatedPose, wallHits, stalls, runFolder } = report;
  const rows = [
    ...verdictRows(report),
    ...matchRows(report as Partial<MatchResult>),
    ["Final pose", pose && formatPose(pose)],
    ["Robot believes", formatPose(estimatedPose)],
    ["Wall hits", wallHits],
    ["Stalls", stalls],
    ["Run folder", runFolder],
  ];
  return [
    `${endText(report, 2)}.`,
    ...rows.filter(([, value]) => value).map(([label, value]) => `${label}:`.padEnd(16) + value),
  ];
}
