import type { TablePose } from "../../config/types.ts";
import { toDegrees, toRadians, wrapRadians } from "../../control/angles.ts";
import type { Outcome } from "../../runtime/match.ts";
import type { Failure } from "../../runtime/report.ts";
import type { SeedResult } from "./seed_runner.ts";
import type { AvoidingWait, Collision } from "../../sim/match_result.ts";
import type { ScoredStep } from "./score_watch.ts";
import { lostPoints } from "./lost_points.ts";

export interface Spread {
  mean: number;
  standardDeviation: number;
  min: number;
  p5: number;
  median: number;
  p95: number;
  max: number;
}

/** How many runs had some, and how many there were in all. */
export interface Incidents {
  runs: number;
  total: number;
}

export interface CollisionSummary extends Incidents {
  /** The share of runs with a collision. */
  rate: number;
  /** The steps of each run's first collision, the commonest first. */
  first: (Omit<Collision, "timeS" | "xCm" | "yCm"> & { runs: number; seed: number })[];
  /** For the commonest. Null if none helps, and undefined until one has been looked for. */
  avoidingWait?: AvoidingWait | null;
}

export interface SweepSummary {
  runs: number;
  successes: number;
  successRate: number;
  /** Wilson's 95 % interval for the success rate. */
  confidenceInterval: [low: number, high: number];
  /** Without any, success only means that every main mission ended. */
  hasExpectations: boolean;
  outcomes: Partial<Record<Outcome, number>>;
  matchSeconds: Spread;
  /** Headings are taken the short way round their mean, so a percentile may lie beyond ±180. */
  pose: Record<keyof TablePose, Spread>;
  wallHits: Incidents;
  stalls: Incidents;
  /** The commonest first, each with its lowest seed. */
  firstWrong: (NonNullable<SeedResult["firstWrong"]> & { runs: number; seed: number })[];
  /** The steps that an error, a watchdog or the time limit ended, the commonest first. */
  cutOff: (Pick<Failure, "step" | "mission" | "at" | "stuckOn"> & { runs: number; seed: number })[];
  /** The main missions that some runs never began, in their order. */
  neverBegan: { name: string; runs: number }[];
  /** Null where the table gives no points. */
  score: Spread | null;
  /** The costliest first. `meanPoints` is what it takes off the mean score, and `seed` the first in which it did. */
  costliestSteps: (Omit<ScoredStep, "points"> & { meanPoints: number; runs: number; seed: number })[];
  /** These two are null without a partner. */
  collisions: CollisionSummary | null;
  partnerSuccesses: number | null;
  /** Failures first, and then those that end farthest from the median end pose. */
  worstSeeds: { seed: number; success: boolean; offMedianCm: number }[];
}

const WORST_SEEDS = 5;
const Z_95 = 1.959964;

/** `results` are in the seeds' order, and there is at least one. */
export function summarize(results: readonly SeedResult[]): SweepSummary {
  const successes = results.filter(({ success }) => success).length;
  const pose = {
    xCm: spreadOf(results.map(({ pose }) => pose.xCm)),
    yCm: spreadOf(results.map(({ pose }) => pose.yCm)),
    headingDeg: spreadOf(aroundTheirMean(results.map(({ pose }) => pose.headingDeg))),
  };
  const outcomes = [...Map.groupBy(results, ({ outcome }) => outcome)];
  const ranked = results.map(({ seed, success, pose: { xCm, yCm } }) => {
    return { seed, success, offMedianCm: round(Math.hypot(xCm - pose.xCm.median, yCm - pose.yCm.median)) };
  }).sort((a, b) => Number(a.success) - Number(b.success) || b.offMedianCm - a.offMedianCm);
  return {
    runs: results.length,
    successes,
    successRate: successes / results.length,
    confidenceInterval: wilsonInterval(successes, results.length),
    hasExpectations: results.some(({ expectationCount }) => expectationCount > 0),
    outcomes: Object.fromEntries(outcomes.map(([outcome, { length }]) => [outcome, length])),
    matchSeconds: spreadOf(results.map(({ matchSeconds }) => matchSeconds)),
    pose,
    wallHits: incidentsOf(results.map(({ wallHits }) => wallHits)),
    stalls: incidentsOf(results.map(({ stalls }) => stalls)),
    firstWrong: tally(results, ({ firstWrong }) => firstWrong),
    cutOff: tally(
      results,
      ({ failure }) =>
        failure && { step: failure.step, mission: failure.mission, at: failure.at, stuckOn: failure.stuckOn },
    ),
    neverBegan: results[0].missions.map(({ name }, index) => ({
      name,
      runs: results.filter(({ missions }) => missions[index]?.ended === "notStarted").length,
    })).filter(({ runs }) => runs > 0),
    score: results[0].scoreStory ? spreadOf(results.map(({ score }) => score)) : null,
    costliestSteps: costliestSteps(results),
    collisions: results[0].partner ? collisionsOf(results) : null,
    partnerSuccesses: results[0].partner ? results.filter(({ partner }) => partner?.success).length : null,
    worstSeeds: ranked.slice(0, WORST_SEEDS),
  };
}

function costliestSteps(results: readonly SeedResult[]): SweepSummary["costliestSteps"] {
  const losses = lostPoints(results).map(({ seed, loss: { points, ...place } }) => ({ seed, points, place }));
  return Array.from(Map.groupBy(losses, ({ place }) => JSON.stringify(place)).values(), (alike) => ({
    ...alike[0].place,
    meanPoints: round(sum(alike.map(({ points }) => points)) / results.length),
    runs: new Set(alike.map(({ seed }) => seed)).size,
    seed: alike[0].seed,
  })).sort((a, b) => b.meanPoints - a.meanPoints);
}

function collisionsOf(results: readonly SeedResult[]): CollisionSummary {
  const incidents = incidentsOf(results.map(({ collisions }) => collisions.length));
  const first = tally(results, ({ collisions }) => {
    if (collisions.length === 0) return null;
    const { step, mission, at, partnerStep, partnerMission, partnerAt } = collisions[0];
    return { step, mission, at, partnerStep, partnerMission, partnerAt };
  });
  return { ...incidents, rate: incidents.runs / results.length, first };
}

/** The findings that the runs have, the commonest first, each with its lowest seed. */
function tally<Finding extends object>(
  results: readonly SeedResult[],
  findingOf: (result: SeedResult) => Finding | null | undefined,
): (Finding & { runs: number; seed: number })[] {
  const groups = Map.groupBy(results.filter(findingOf), (result) => JSON.stringify(findingOf(result)));
  return Array.from(
    groups.values(),
    (runs) => ({ ...findingOf(runs[0])!, runs: runs.length, seed: runs[0].seed }),
  )
    .sort((a, b) => b.runs - a.runs);
}

/** Unlike the usual normal interval, it stays honest when all runs succeed, or none. */
export function wilsonInterval(successes: number, runs: number): [low: number, high: number] {
  const zSquared = Z_95 ** 2;
  const centre = (successes + zSquared / 2) / (runs + zSquared);
  const reach = Z_95 * Math.sqrt(successes * (runs - successes) / runs + zSquared / 4) / (runs + zSquared);
  return [successes === 0 ? 0 : centre - reach, successes === runs ? 1 : centre + reach];
}

function spreadOf(values: number[]): Spread {
  const sorted = Float64Array.from(values).sort();
  const mean = sum(values) / values.length;
  const variance = sum(values.map((value) => (value - mean) ** 2)) / Math.max(1, values.length - 1);
  const at = (share: number): number => {
    const place = share * (sorted.length - 1);
    const below = sorted[Math.floor(place)];
    return round(below + (sorted[Math.ceil(place)] - below) * (place % 1));
  };
  return {
    mean: round(mean),
    standardDeviation: round(Math.sqrt(variance)),
    min: at(0),
    p5: at(0.05),
    median: at(0.5),
    p95: at(0.95),
    max: at(1),
  };
}

/** So that 179° and -179° lie two degrees apart. */
function aroundTheirMean(headingsDeg: number[]): number[] {
  const radians = headingsDeg.map(toRadians);
  const meanRad = Math.atan2(sum(radians.map(Math.sin)), sum(radians.map(Math.cos)));
  return radians.map((heading) => toDegrees(meanRad + wrapRadians(heading - meanRad)));
}

function incidentsOf(counts: number[]): Incidents {
  return { runs: counts.filter((count) => count > 0).length, total: sum(counts) };
}

function sum(values: number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

function round(value: number): number {
  return Math.round(value * 1000) / 1000 + 0;
}
