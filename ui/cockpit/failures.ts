import { computed } from "@preact/signals";
import type { Problem } from "../../host/base/errors.ts";
import { describeMiss } from "../../robot/record/expectation.ts";
import { endText, verdictLines } from "../../robot/record/verdict_text.ts";
import { state, trace } from "./run.ts";

const MOST_MISSES_SHOWN = 3;

/** Why the missions cannot run, or else what went wrong in the run. */
export const failures = computed<Problem[]>(() => {
  const [problems, end] = [state.value?.problems ?? [], trace.value?.end];
  if (problems.length > 0 || !end) return problems;
  const misses = (end.expectations ?? []).filter(({ isMet, timeS }) =>
    !isMet && (timeS !== null || !end.failure)
  )
    .slice(0, MOST_MISSES_SHOWN).map((missed) => ({
      message: describeMiss(missed),
      at: missed.at ?? undefined,
    }));
  if (!end.error && (!end.failure || end.outcome === "stopped")) return misses;
  const [message, ...details] = (end.error ?? endText(end)).split("\n");
  return [...misses, { message, why: [...details, ...verdictLines(end)].join("\n") }];
});

/** The tone of a badge that says how a run ended. */
export function toneOf(
  { outcome, success }: Pick<Parameters<typeof endText>[0], "outcome" | "success">,
): string {
  if (outcome === "stopped") return "fair";
  return success ?? outcome === "completed" ? "good" : "bad";
}
