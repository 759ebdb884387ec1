// Finds the wait that keeps two robots apart, by playing the match again with that wait in it.
import {
  type AvoidingWait,
  type Collision,
  LONGEST_WAIT_S,
  type Move,
  type Wait,
} from "../../sim/match_result.ts";
import type { SeedResult, SeedRunner } from "../sweep/seed_runner.ts";
import { muteConsole } from "../sweep/fresh_globals.ts";
import type { JudgedReport } from "../sweep/judged_run.ts";

type Collided = Pick<SeedResult, "seed" | "success" | "collisions" | "partner">;

/** In tenths of a second, like all waits here. */
const FIRST_TRIES = [5, 10, 20, 30, 50, 80, 130, 10 * LONGEST_WAIT_S];
/** The shortest wait that works leaves no room between the robots. */
const MARGIN = 3;
const LONGER_TRIES = [0, 3, 6, 10, 20, 40];
const MOST_SEEDS = 12;
/** A collision this much later, of two other steps, is a matter of its own. */
const UNRELATED_S = 3;

export const LOOKING_TEXT = "Looking for a wait that keeps the robots apart…";

/** For the commonest first collision among `results`. Null if there is none, or if no wait helps. */
export async function findAvoidingWait(
  runner: SeedRunner,
  results: readonly Collided[],
): Promise<AvoidingWait | null> {
  const collided = results.filter(({ collisions }) => collisions.length > 0);
  const [alike] = [...Map.groupBy(collided, ({ collisions }) => stepsOf(collisions[0])).values()].sort((
    a,
    b,
  ) => b.length - a.length);
  if (!alike) return null;
  using _ = muteConsole();
  const trials = new Map<string, Pick<JudgedReport, "collisions" | "success" | "partner">>();
  const avoids = async (
    result: Collided,
    move: Move,
    tenths: number,
    mayMeetLater: boolean,
  ): Promise<boolean> => {
    const key = JSON.stringify([result.seed, move, tenths]);
    if (!trials.has(key)) {
      trials.set(key, (await runner.tryWait(result.seed, { ...move, waitS: tenths / 10 })).report);
    }
    const { collisions: [first], success, partner } = trials.get(key)!;
    if (first) return mayMeetLater && isAnother(first, result.collisions[0], tenths / 10);
    return (success || !result.success) && (partner!.success || !result.partner!.success);
  };
  const [example] = alike;
  const { movesBefore } = await runner.tryWait(example.seed);
  const search = (mayMeetLater: boolean) =>
    shortestWait(movesBefore, (move, tenths) => avoids(example, move, tenths, mayMeetLater));
  const forGood = await search(false);
  const found = forGood ?? await search(true);
  if (!found) return null;
  const meetsLater = !forGood;

  // Seeds that meet early, late and in between.
  const byTime = alike.toSorted((a, b) => a.collisions[0].timeS - b.collisions[0].timeS);
  const triedRuns = Math.min(MOST_SEEDS, byTime.length);
  const tried = Array.from(
    { length: triedRuns },
    (_, index) => byTime[Math.round(index * (byTime.length - 1) / Math.max(1, triedRuns - 1))],
  );
  let best: AvoidingWait | undefined;
  for (const more of [...LONGER_TRIES.map((more) => more + MARGIN), 0]) {
    let avoidedRuns = 0;
    for (const [index, result] of tried.entries()) {
      const canBeBetter = avoidedRuns + triedRuns - index > (best?.avoidedRuns ?? 0);
      if (!canBeBetter) break;
      avoidedRuns += Number(await avoids(result, found.move, found.tenths + more, meetsLater));
    }
    const wait: Wait = { ...found.move, waitS: (found.tenths + more) / 10 };
    if (avoidedRuns > (best?.avoidedRuns ?? 0)) best = { ...wait, avoidedRuns, triedRuns, meetsLater };
    if (avoidedRuns === triedRuns) break;
  }
  return best ?? null;
}

/** A short wait of the partner goes before a long one of this robot. */
async function shortestWait(
  moves: Move[],
  avoids: (move: Move, tenths: number) => Promise<boolean>,
): Promise<{ move: Move; tenths: number } | undefined> {
  for (const [index, first] of FIRST_TRIES.entries()) {
    for (const move of moves) {
      if (!await avoids(move, first)) continue;
      let [tooShort, tenths] = [FIRST_TRIES[index - 1] ?? 0, first];
      while (tenths - tooShort > 1) {
        const middle = (tooShort + tenths) >> 1;
        if (await avoids(move, middle)) tenths = middle;
        else tooShort = middle;
      }
      return { move, tenths };
    }
  }
}

function isAnother(collision: Collision, original: Collision, waitS: number): boolean {
  const isOwnSame = collision.step === original.step && collision.mission === original.mission;
  const isPartnerSame = collision.partnerStep === original.partnerStep &&
    collision.partnerMission === original.partnerMission;
  return !isOwnSame && !isPartnerSame && collision.timeS > original.timeS + waitS + UNRELATED_S;
}

function stepsOf({ step, mission, partnerStep, partnerMission }: Collision): string {
  return JSON.stringify([step, mission, partnerStep, partnerMission]);
}
