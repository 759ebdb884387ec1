// How a run ended, in words. It touches no file, so the cockpit's page uses it too.
import type { TablePose } from "../config/types.ts";
import type { Outcome } from "../runtime/match.ts";
import type { Failure, RunReport } from "../runtime/report.ts";

/** A run of an older Denkit has no verdict. */
type Ending =
  & Pick<RunReport, "outcome" | "matchSeconds">
  & Partial<Pick<RunReport, "success" | "missions" | "failure">>;

const OUTCOME_TEXTS: Record<Outcome, string> = {
  completed: "Completed",
  timeLimit: "Reached the time limit",
  watchdog: "Ended by a watchdog",
  stopped: "Stopped",
  error: "Failed",
};
const MOST_NAMES = 8;

export function endText({ outcome, matchSeconds, failure, success }: Ending, digits = 1): string {
  const how = outcome === "timeLimit" && failure
    ? "Failed: cut off by the time limit"
    : OUTCOME_TEXTS[outcome];
  const but = success === false && !failure && ["completed", "timeLimit"].includes(outcome)
    ? ", but missed an expectation"
    : "";
  return `${how} after ${matchSeconds.toFixed(digits)} s${but}`;
}

/** Where a run failed, on what it was stuck and what it never began, each with its label. */
export function verdictRows({ failure, missions = [] }: Ending): [label: string, text: string][] {
  const notStarted = missions.filter(({ ended }) => ended === "notStarted").map(({ name }) => name);
  const rows: [string, string | false | null | undefined][] = [
    ["Mission", failure?.mission],
    ["Step", failure?.step && stepText(failure)],
    ["Stuck on", failure?.stuckOn],
    ["Never began", notStarted.length > 0 && namesText(notStarted)],
  ];
  return rows.filter((row): row is [string, string] => Boolean(row[1]));
}

export function verdictLines(end: Ending): string[] {
  return verdictRows(end).map(([label, text]) => `${label}: ${text}`);
}

export function namesText(names: readonly string[]): string {
  const more = names.length - MOST_NAMES;
  return names.slice(0, MOST_NAMES).join(", ") + (more > 0 ? ` and ${more} more` : "");
}

export function formatPose({ xCm, yCm, headingDeg }: TablePose): string {
  const [x, y, heading] = [xCm, yCm, headingDeg].map((value) => (Math.round(value * 10) / 10 + 0).toFixed(1));
  return `x ${x} cm, y ${y} cm, heading ${heading}°`;
}

function stepText({ step, at, startS, timeS }: Failure): string {
  const ran = timeS > startS ? `, which had run for ${(timeS - startS).toFixed(1)} s` : "";
  return `${step}${at ? ` at ${at.file}:${at.line}` : ""}${ran}`;
}
