import type { VNode } from "preact";
import { poseAt, type Trace } from "../../../robot/record/trace/trace.ts";
import { endText, formatPose } from "../../../robot/record/verdict_text.ts";
import { pinRun } from "../cockpit.server.ts";
import { type TimeRow, timeRows } from "../compare/rows.ts";
import { Empty, NoRun } from "../controls.tsx";
import { formatSeconds, seekTick } from "../playback.ts";
import { attempt, hasScore, isLive, pinnedTrace, trace } from "../run.ts";

const MOST_ROWS = 1000;

export function setup(): VNode {
  const [pinned, shown] = [pinnedTrace.value, trace.value];
  if (!shown) return <NoRun />;
  return (
    <div class="panel">
      <div class="toolbar">
        <button type="button" disabled={isLive.value} onClick={() => attempt(pinRun(true))}>
          Pin the run on show
        </button>
        {pinned && <button type="button" onClick={() => attempt(pinRun(false))}>Unpin</button>}
      </div>
      {!pinned
        ? <Empty>Pin a run. Then change something, or open another run, to compare the two.</Empty>
        : isLive.value
        ? <Empty>The runs are compared when this one has ended.</Empty>
        : <Comparison runs={[pinned, shown]} />}
    </div>
  );
}

function Comparison({ runs }: { runs: [pinned: Trace, shown: Trace] }): VNode {
  const endPoseOf = (run: Trace) => poseAt(run.truePose ?? run.believedPose, run.tickCount - 1);
  const [from, to] = runs.map(endPoseOf);
  const texts = (label: string, textOf: (run: Trace) => string, change = ""): VNode => (
    <tr>
      <th scope="row">{label}</th>
      {runs.map((run, side) => <td key={side} class="words">{textOf(run)}</td>)}
      <td>{change}</td>
    </tr>
  );
  const numbers = (
    label: string,
    numberOf: (run: Trace) => number | null | undefined,
    unit = "",
  ): VNode | false => {
    const values = runs.map((run) => numberOf(run) ?? null);
    return values.some((value) => value !== null) && (
      <tr>
        <th scope="row">{label}</th>
        <Cells values={values} unit={unit} />
      </tr>
    );
  };
  return (
    <div class="compare">
      <table>
        <thead>
          <tr>
            <td />
            <th class="pinned">Pinned</th>
            <th>On show</th>
            <th>Change</th>
          </tr>
        </thead>
        <tbody>
          {texts("Run", ({ header }) =>
            header.isSimulated ? `Seed ${header.seed}, noise ${header.noise ?? 1}` : "Robot")}
          {texts("Ending", ({ end }) =>
            end ? endText(end) : "Cut short")}
          {numbers("Score", (run) => hasScore(run) ? run.end?.score : null)}
          {[...new Set(runs.flatMap(({ end }) => end?.scoreLines?.map(({ name }) => name) ?? []))].map((
            name,
          ) =>
            numbers(
              `· ${name}`,
              ({ end }) => end?.scoreLines?.find((line) => line.name === name)?.points ?? 0,
            )
          )}
          {numbers("Match time", ({ end }) => end?.matchSeconds, "s")}
          {numbers("Wall hits", ({ end }) => end?.wallHits)}
          {texts(
            "End pose",
            (run) => formatPose(endPoseOf(run)),
            `${Math.hypot(to.xCm - from.xCm, to.yCm - from.yCm).toFixed(1)} cm`,
          )}
          {timeRows(...runs).slice(0, MOST_ROWS).map((row, index) => <Times key={index} {...row} />)}
        </tbody>
      </table>
    </div>
  );
}

function Times({ name, isMission, startTick, seconds }: TimeRow): VNode {
  return (
    <tr
      class={isMission ? "mission" : "step"}
      onClick={() => startTick !== undefined && seekTick(startTick)}
    >
      <th scope="row">{name}</th>
      <Cells values={seconds} unit="s" />
    </tr>
  );
}

function Cells({ values, unit }: { values: (number | null)[]; unit: string }): VNode {
  const textOf = (value: number): string => unit === "s" ? formatSeconds(value) : `${value}`;
  const [old, now] = values;
  const change = old === null || now === null ? 0 : Math.round((now - old) * 100) / 100;
  return (
    <>
      {values.map((value, side) => <td key={side}>{value === null ? "–" : textOf(value)}</td>)}
      <td>{change !== 0 && <b>{change > 0 && "+"}{textOf(change)}</b>}</td>
    </>
  );
}
