// Which steps cost a sweep its points.
import type { StepPlace } from "../../record/expectation.ts";
import type { ScoredStep } from "./score_watch.ts";
import type { SeedResult } from "./seed_runner.ts";

export interface ScoreStory {
  gains: ScoredStep[];
  /** Those of the run without noise, if that did better. */
  usualGains?: ScoredStep[];
  /** In each mission, the first move that ended far from where it does without noise. */
  strayed: StepPlace[];
}

/** What each run lost against the best, put down to what was cut off, or else to a move of that mission that strayed. */
export function lostPoints(results: readonly SeedResult[]): { seed: number; loss: ScoredStep }[] {
  const best = results.flatMap(({ scoreStory }) =>
    scoreStory ? [scoreStory.usualGains ?? scoreStory.gains] : []
  )
    .reduce((best, gains) => peakOf(gains).points > peakOf(best).points ? gains : best, []);
  return results.flatMap(({ seed, scoreStory, failure, missions }) =>
    shortfalls(scoreStory?.gains ?? [], best).map((loss) => {
      if (loss.isPartner) return { seed, loss };
      const isCutOff = failure &&
        missions.some(({ name, ended }) => name === loss.mission && ended !== "done");
      const cause = isCutOff
        ? { step: failure.step ?? "The mission", mission: failure.mission, at: failure.at }
        : scoreStory!.strayed.find(({ mission }) => mission === loss.mission);
      return { seed, loss: { ...loss, ...cause } };
    })
  );
}

/** The most points that a run ever had, and after how many of its gains. */
export function peakOf(gains: readonly ScoredStep[]): { points: number; steps: number } {
  let [points, peak] = [0, { points: 0, steps: 0 }];
  for (const [index, gain] of gains.entries()) {
    points += gain.points;
    if (points > peak.points) peak = { points, steps: index + 1 };
  }
  return peak;
}

/**
 * Where a run fell short of the most that the `best` one ever had. Points that only came a
 * step earlier or later cost nothing.
 */
export function shortfalls(gains: readonly ScoredStep[], best: readonly ScoredStep[]): ScoredStep[] {
  const owed = new Map<string, ScoredStep>();
  const add = ({ points, ...place }: ScoredStep, sign: number): void => {
    const key = JSON.stringify(place);
    owed.set(key, { ...place, points: (owed.get(key)?.points ?? 0) + sign * points });
  };
  for (const gain of best.slice(0, peakOf(best).steps)) add(gain, 1);
  for (const gain of gains) add(gain, -1);
  const short = [...owed.values()].filter(({ points }) => points > 0);
  for (const { mission, points } of [...owed.values()].filter(({ points }) => points < 0)) {
    let surplus = -points;
    for (
      const each of short.toSorted((a, b) => Number(b.mission === mission) - Number(a.mission === mission))
    ) {
      const paid = Math.min(surplus, each.points);
      each.points -= paid;
      surplus -= paid;
    }
  }
  return short.filter(({ points }) => points > 1e-6);
}
