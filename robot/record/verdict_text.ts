// How a run ended, in words. It touches no file, so the cockpit's page uses it too.
import type { TablePose } from "../config/types.ts";
import type { Outcome } from "../runtime/match.ts";
import type { Failure, RunReport, SourceLine } from "../runtime/report.ts";
import { type AvoidingWait, type Collision, LONGEST_WAIT_S, type MatchResult } from "../sim/match_result.ts";

/** A run of an older Denkit has no verdict. */
type Ending =
  & Pick<RunReport, "outcome" | "matchSeconds">
  & Partial<Pick<RunReport, "success" | "missions" | "failure" | "steps">>;

const OUTCOME_TEXTS: Record<Outcome, string> = {
  completed: "Completed",
  timeLimit: "Reached the time limit",
  watchdog: "Ended by a watchdog",
  stopped: "Stopped",
  error: "Failed",
};
const MOST_NAMES = 8;
/** A step that takes this share of a match may be why the time ran out. */
const LONG_STEP_SHARE = 0.25;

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
export function verdictRows(end: Ending): [label: string, text: string][] {
  const { failure, missions = [] } = end;
  const notStarted = missions.filter(({ ended }) => ended === "notStarted").map(({ name }) => name);
  const rows: [string, string | false | null | undefined][] = [
    ["Mission", failure?.mission],
    ["Step", failure?.step && stepText(failure)],
    ["Stuck on", failure?.stuckOn],
    ["Longest step", longestStepText(end)],
    ["Never began", notStarted.length > 0 && namesText(notStarted)],
  ];
  return rows.filter((row): row is [string, string] => Boolean(row[1]));
}

export function verdictLines(end: Ending): string[] {
  return verdictRows(end).map(([label, text]) => `${label}: ${text}`);
}

/** The score, the partner and the collisions of a simulated match, each with its label. */
export function matchRows(
  { score, scoreLines = [], partner, collisions = [] }: Partial<MatchResult>,
): [label: string, text: string][] {
  const rows: [string, string][] = [];
  const lines = scoreLines.map(({ name, points }) => `${name} ${points}`);
  if (score !== undefined && lines.length > 0) rows.push(["Score", `${score} (${namesText(lines)})`]);
  if (!partner) return rows;
  rows.push(["Partner", `${partner.name}: ${endText(partner)}`]);
  for (const [label, text] of verdictRows(partner)) rows.push([`  ${label}`, text]);
  for (const collision of collisions.slice(0, MOST_NAMES)) {
    rows.push([
      "Collision",
      `at ${collision.timeS.toFixed(1)} s, ${meetingText(collision, { withLine: true })}`,
    ]);
  }
  if (collisions.length > MOST_NAMES) rows.push(["Collisions", `${collisions.length} in all`]);
  return collisions.length > 0 ? rows : [...rows, ["Collisions", "none"]];
}

export function meetingText(
  { step, at, partnerStep, partnerAt }: Pick<Collision, "step" | "at" | "partnerStep" | "partnerAt">,
  { withLine = false } = {},
): string {
  return `${step}${withLine ? lineText(at) : ""} meets the partner's ${partnerStep}${lineText(partnerAt)}`;
}

export function avoidanceText(wait: AvoidingWait | null): string {
  if (!wait) {
    return `No wait of up to ${LONGEST_WAIT_S} s before either robot's last moves avoids it. Change a route, or a start pose.`;
  }
  const { waitS, step, at, mission, occurrence, isPartner, avoidedRuns, triedRuns } = wait;
  const which = `${isPartner ? "the partner's " : ""}${step}${
    occurrence > 1 ? ` (number ${occurrence} of that name)` : ""
  }`;
  const seeds = triedRuns > 1 ? ` in ${avoidedRuns} of the ${triedRuns} seeds that were tried` : "";
  return `A wait of ${waitS} s before ${which} in ${mission}${lineText(at)} avoids it${seeds}.${
    wait.meetsLater ? " The robots then meet later, in other steps." : ""
  }`;
}

function lineText(at: SourceLine | null): string {
  return at ? ` at ${at.file}:${at.line}` : "";
}

export function namesText(names: readonly string[]): string {
  const more = names.length - MOST_NAMES;
  return names.slice(0, MOST_NAMES).join(", ") + (more > 0 ? ` and ${more} more` : "");
}

export function formatPose({ xCm, yCm, headingDeg }: TablePose): string {
  const [x, y, heading] = [xCm, yCm, headingDeg].map((value) => (Math.round(value * 10) / 10 + 0).toFixed(1));
  return `x ${x} cm, y ${y} cm, heading ${heading === "-180.0" ? "180.0" : heading}°`;
}

/** The step that used up the time, if that is not the one which was cut off. */
function longestStepText({ outcome, failure, matchSeconds, steps = [] }: Ending): string | undefined {
  if (outcome !== "timeLimit" || !failure) return undefined;
  const leastS = Math.max(LONG_STEP_SHARE * matchSeconds, failure.timeS - failure.startS);
  const [longest] = steps.filter(({ ended, startS }) => ended === "done" && startS >= 0)
    .map((step) => ({ ...step, tookS: step.endS - step.startS }))
    .filter(({ tookS }) => tookS > leastS).sort((a, b) => b.tookS - a.tookS);
  return longest && `${longest.name} in ${longest.mission}, which took ${longest.tookS.toFixed(1)} s`;
}

function stepText({ step, at, startS, timeS }: Failure): string {
  const ran = timeS > startS ? `, which had run for ${(timeS - startS).toFixed(1)} s` : "";
  return `${step}${lineText(at)}${ran}`;
}
