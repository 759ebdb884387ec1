import { computed, signal } from "@preact/signals";
import type { VNode } from "preact";
import { useEffect } from "preact/hooks";
import type { PastRun, ReplayVerdict } from "../../../robot/cockpit/protocol.ts";
import { endText } from "../../../robot/record/trace/trace.ts";
import { listRuns, openRun, replayRun } from "../cockpit.server.ts";
import { Empty, ProblemNote } from "../controls.tsx";
import { formatSeconds, seekTick } from "../playback.ts";
import { attempt, isLive, state } from "../run.ts";

const TIME = new Intl.DateTimeFormat(undefined, {
  month: "short",
  day: "numeric",
  hour: "numeric",
  minute: "numeric",
  second: "numeric",
});

const runs = signal<PastRun[] | undefined>(undefined);
const replayed = signal<{ name: string; verdict?: ReplayVerdict } | undefined>(undefined);
const shownName = computed(() => state.value?.run?.name);

export function onFocused(): void {
  refresh();
}

export function setup(): VNode {
  const name = shownName.value;
  useEffect(() => void refresh(), [name, isLive.value]);
  const isReplaying = replayed.value !== undefined && !replayed.value.verdict;
  return (
    <div class="panel">
      <div class="toolbar">
        <button type="button" disabled={!name || isLive.value || isReplaying} onClick={() => replay(name!)}>
          Replay through today's code
        </button>
        <span class="spacer" />
        <button type="button" onClick={() => refresh()}>Refresh</button>
      </div>
      {replayed.value?.verdict && replayed.value.name === name && <Verdict {...replayed.value.verdict} />}
      {runs.value?.length === 0 && <Empty>There are no runs yet.</Empty>}
      <div class="runs">
        {runs.value?.map((run) => <Row key={run.name} run={run} isShown={run.name === name} />)}
      </div>
    </div>
  );
}

function Row({ run, isShown }: { run: PastRun; isShown: boolean }): VNode {
  const { name, startedAt, outcome, matchSeconds = 0, isSimulated, seed, success, hasRecording } = run;
  const isBad = success === false || outcome === "error" || outcome === "watchdog";
  return (
    <button
      type="button"
      aria-current={isShown}
      disabled={!hasRecording}
      title={hasRecording ? name : `${name} has no recording`}
      onClick={() => attempt(openRun(name))}
    >
      <time>{Number.isNaN(startedAt.getTime()) ? name : TIME.format(startedAt)}</time>
      <span>
        {outcome && (isSimulated ? <span class="muted">seed {seed}</span> : <strong>Robot</strong>)}
      </span>
      <span class={`badge shrinks ${isBad ? "bad" : outcome === "completed" ? "good" : "fair"}`}>
        {outcome ? endText({ outcome, matchSeconds }) : "No report"}
      </span>
    </button>
  );
}

function Verdict({ divergence, changed }: ReplayVerdict): VNode {
  if (!divergence) {
    return <div class="note good" role="status">Today's code gives the same outputs in every tick.</div>;
  }
  const { timeS, step, at, output, recorded, replayed } = divergence;
  const changes = [...changed.files, ...changed.settings];
  const problem = {
    message: `Different from ${formatSeconds(timeS)}${step ? `, in ${step}` : ""}`,
    at: at ?? undefined,
    why: `${output}: ${recorded} in the run, and ${replayed} today.`,
    fix: changes.length > 0 ? `Changed since: ${changes.join(", ")}.` : "No file has changed since.",
  };
  return <ProblemNote problem={problem} level="warning" />;
}

async function refresh(): Promise<void> {
  runs.value = await attempt(listRuns());
}

async function replay(name: string): Promise<void> {
  replayed.value = { name };
  const verdict = await attempt(replayRun(name));
  replayed.value = verdict && { name, verdict };
  if (verdict?.divergence && shownName.peek() === name) seekTick(verdict.divergence.tick);
}
