import { computed, signal } from "@preact/signals";
import type { VNode } from "preact";
import { useEffect } from "preact/hooks";
import type { PastRun, ReplayVerdict } from "../../../robot/cockpit/protocol.ts";
import { endText } from "../../../robot/record/trace/trace.ts";
import { keepRun, listRuns, openRun, releaseRun, replayRun } from "../cockpit.server.ts";
import { Empty, ProblemNote } from "../controls.tsx";
import { toneOf } from "../failures.ts";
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
const replayed = signal<{ name: string; saveCount: number; verdict?: ReplayVerdict } | undefined>(undefined);
const saveCount = computed(() => state.value?.saveCount ?? 0);
const shownName = computed(() => state.value?.run?.name);

export function onFocused(): void {
  refresh();
}

export function setup(): VNode {
  const name = shownName.value;
  useEffect(() => void refresh(), [name, isLive.value]);
  const isReplaying = replayed.value !== undefined && !replayed.value.verdict;
  // A verdict is about one run, and the code as it was then.
  const isCurrent = replayed.value?.name === name && replayed.value?.saveCount === saveCount.value;
  const shown = runs.value?.find((run) => run.name === name);
  return (
    <div class="panel">
      <div class="toolbar">
        <button type="button" disabled={!name || isLive.value || isReplaying} onClick={() => replay(name!)}>
          Replay through today's code
        </button>
        <span class="spacer" />
        <button type="button" onClick={() => refresh()}>Refresh</button>
      </div>
      {shown && <KeepBar key={`${shown.name} ${shown.label}`} run={shown} />}
      {isCurrent && replayed.value?.verdict && <Verdict {...replayed.value.verdict} />}
      {runs.value?.length === 0 && <Empty>There are no runs yet.</Empty>}
      <div class="runs">
        {runs.value?.map((run) => <Row key={run.name} run={run} isShown={run.name === name} />)}
      </div>
    </div>
  );
}

function KeepBar({ run: { name, label = "", isKept } }: { run: PastRun }): VNode {
  const keep = (event: SubmitEvent): void => {
    const typed = new FormData(event.currentTarget as HTMLFormElement).get("label");
    attempt(keepRun(name, String(typed))).then(refresh);
  };
  return (
    <form class="toolbar one-line" onSubmit={keep}>
      <input
        class="spacer"
        name="label"
        aria-label="Name of the run"
        placeholder="A name for this run"
        defaultValue={label}
      />
      <button type="submit">{isKept ? "Rename" : "Keep"}</button>
      {isKept && (
        <button type="button" onClick={() => attempt(releaseRun(name)).then(refresh)}>Stop keeping</button>
      )}
    </form>
  );
}

function Row({ run, isShown }: { run: PastRun; isShown: boolean }): VNode {
  const { name, startedAt, label, isKept, isSimulated, report, hasRecording } = run;
  return (
    <button
      type="button"
      aria-current={isShown}
      disabled={!hasRecording}
      title={hasRecording ? name : `${name} has no recording`}
      onClick={() => attempt(openRun(name))}
    >
      <time>{Number.isNaN(startedAt.getTime()) ? name : TIME.format(startedAt)}</time>
      {isSimulated ? <span class="muted">{report && `seed ${report.seed}`}</span> : <strong>Robot</strong>}
      {isKept && <strong class="kept">★ {label ?? "Kept"}</strong>}
      <span class={`badge ${report ? toneOf(report) : "fair"}`}>
        {report ? endText(report) : "No report"}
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
  const asked = replayed.value = { name, saveCount: saveCount.peek() };
  const verdict = await attempt(replayRun(name));
  replayed.value = verdict && { ...asked, verdict };
  if (verdict?.divergence && shownName.peek() === name) seekTick(verdict.divergence.tick);
}
