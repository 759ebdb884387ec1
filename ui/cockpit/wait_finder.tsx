import { useSignal } from "@preact/signals";
import type { VNode } from "preact";
import { avoidanceText } from "../../robot/record/verdict_text.ts";
import { findWait } from "./cockpit.server.ts";
import { attempt } from "./run.ts";

/** A button that turns into its answer. Give it a `key` that changes with the run or the sweep. */
export function WaitFinder({ of }: { of: "run" | "sweep" }): VNode {
  const answer = useSignal<string | undefined>(undefined);
  const find = async (): Promise<void> => {
    answer.value = "Playing the match again with other waits…";
    const wait = await attempt(findWait(of));
    answer.value = wait === undefined ? undefined : avoidanceText(wait);
  };
  return <p>{answer.value ?? <button type="button" onClick={find}>Find a wait that avoids it</button>}</p>;
}
