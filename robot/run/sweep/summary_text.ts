// A sweep's summary in words, for the terminal and the cockpit.
import type { StepPlace } from "../../record/expectation.ts";
import { avoidanceText, meetingText, namesText } from "../../record/verdict_text.ts";
import type { Trouble } from "./seed_runner.ts";
import type { Incidents, Spread, SweepSummary } from "./summary.ts";

export const TROUBLE_TEXTS: Record<Trouble, string> = {
  strayed: "ends far from where it does without noise",
  missed: "is missed",
  notReached: "is never reached",
  timeLimit: "is cut off by the time limit",
  watchdog: "is cut off by a watchdog",
  error: "fails",
};

export const NO_EXPECTATION_HINT =
  "No mission has an expectPose, so success only means that every mission ended.";

const MOST_CAUSES_SHOWN = 8;

/** To a tenth, but never rounded to all or none. */
export function percent(share: number): string {
  const tenths = Math.round(share * 1000);
  return `${(share > 0 && share < 1 ? Math.min(999, Math.max(1, tenths)) : tenths) / 10} %`;
}

export function successText({ successes, runs, successRate }: SweepSummary): string {
  return `${successes} of ${runs} ${runs === 1 ? "run" : "runs"} succeeded (${percent(successRate)})`;
}

export function confidenceText({ confidenceInterval: [low, high] }: SweepSummary): string {
  return `With 95 % confidence, the success rate is between ${percent(low)} and ${percent(high)}.`;
}

export function incidentsText({ runs, total }: Incidents): string {
  return runs === 0 ? "none" : `${total} in ${runs} ${runs === 1 ? "run" : "runs"}`;
}

/** The spreads as rows of cells, under a row of headings. */
export function spreadRows({ matchSeconds, pose, score }: SweepSummary): string[][] {
  const row = (label: string, { min, p5, median, p95, max, standardDeviation }: Spread) => [
    label,
    ...[min, p5, median, p95, max, standardDeviation].map((value) =>
      (Math.round(value * 10) / 10 + 0).toFixed(1)
    ),
  ];
  return [
    ["", "least", "5 %", "median", "95 %", "most", "std dev"],
    ...score ? [row("Score", score)] : [],
    row("Time (s)", matchSeconds),
    row("End x (cm)", pose.xCm),
    row("End y (cm)", pose.yCm),
    row("Heading (°)", pose.headingDeg),
  ];
}

export function summaryText(summary: SweepSummary): string {
  const { outcomes, wallHits, stalls, worstSeeds } = summary;
  const seeds = worstSeeds.map(({ seed, success, offMedianCm }) =>
    `  ${String(seed).padStart(6)}  ${success ? "succeeded" : "failed"}, ${
      offMedianCm.toFixed(1)
    } cm from the median end`
  );
  return [
    `${successText(summary)}.`,
    confidenceText(summary),
    ...summary.hasExpectations ? [] : [NO_EXPECTATION_HINT],
    ...summary.score ? [`The mean score is ${Number(summary.score.mean.toFixed(1))} points.`] : [],
    ...summary.collisions ? [partnerText(summary)] : [],
    "",
    ...spreadRows(summary).map(([label, ...cells]) =>
      label.padEnd(12) + cells.map((cell) => cell.padStart(9)).join("")
    ),
    "",
    `Outcomes:   ${Object.entries(outcomes).map(([outcome, count]) => `${count} ${outcome}`).join(", ")}`,
    `Wall hits:  ${incidentsText(wallHits)}`,
    `Stalls:     ${incidentsText(stalls)}`,
    ...findingLines(
      "Where runs first go wrong:",
      summary.firstWrong,
      ({ step, trouble }) => `${step} ${TROUBLE_TEXTS[trouble]}`,
    ),
    ...findingLines(
      "Where runs are cut off:",
      summary.cutOff,
      ({ step, stuckOn }) => `${step ?? "Between steps"}${stuckOn ? `, stuck on ${stuckOn}` : ""}`,
    ),
    ...neverBeganLines(summary),
    ...findingLines(
      "Steps that cost the most points:",
      summary.costliestSteps,
      ({ step, isPartner, meanPoints }) =>
        `${isPartner ? "The partner's " : ""}${step} takes ${
          Number(meanPoints.toPrecision(2))
        } off the mean score`,
    ),
    ...findingLines(
      "Where the robots first collide:",
      summary.collisions?.first ?? [],
      (first) => meetingText(first),
    ),
    ...summary.collisions?.avoidingWait === undefined ? [] : [avoidanceText(summary.collisions.avoidingWait)],
    "",
    "Worst seeds:",
    ...seeds,
    `Watch one by running again with --seed ${worstSeeds[0].seed} --ui in place of --runs.`,
  ].join("\n");
}

/** For a sweep with a partner. */
export function partnerText({ collisions, partnerSuccesses, runs }: SweepSummary): string {
  return `The robots collide in ${collisions!.runs} of ${runs} (${
    percent(collisions!.rate)
  }), and the partner succeeds in ${partnerSuccesses}.`;
}

function findingLines<Finding extends Omit<StepPlace, "step"> & { runs: number; seed: number }>(
  heading: string,
  findings: readonly Finding[],
  textOf: (finding: Finding) => string,
): string[] {
  if (findings.length === 0) return [];
  const lines = findings.slice(0, MOST_CAUSES_SHOWN).flatMap((finding) => {
    const { runs, at, mission, seed } = finding;
    const place = [mission ?? "outside the missions", ...at ? [`${at.file}:${at.line}`] : []].join(", ");
    return [counted(runs, textOf(finding)), `          ${place}, as with seed ${seed}`];
  });
  const others = findings.slice(MOST_CAUSES_SHOWN).reduce((sum, { runs }) => sum + runs, 0);
  return ["", heading, ...lines, ...others > 0 ? [counted(others, "elsewhere")] : []];
}

function neverBeganLines({ neverBegan }: SweepSummary): string[] {
  if (neverBegan.length === 0) return [];
  const groups = [...Map.groupBy(neverBegan, ({ runs }) => runs)];
  const lines = groups.map(([runs, missions]) => counted(runs, namesText(missions.map(({ name }) => name))));
  return ["", "Missions that never began:", ...lines];
}

function counted(runs: number, text: string): string {
  return `  ${String(runs).padStart(6)}  ${text}`;
}
