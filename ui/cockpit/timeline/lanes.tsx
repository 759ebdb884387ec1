import type { ComponentChildren, VNode } from "preact";
import type { TraceStep } from "../../../robot/record/trace/steps.ts";
import { multiples, roundStep } from "../../../robot/record/trace/table_shapes.ts";
import type { Trace } from "../../../robot/record/trace/trace.ts";
import { scrubHandlers } from "../controls.tsx";
import { currentSteps, formatSeconds, percentOf, secondsAt, type TimeRange, view } from "../playback.ts";

const ROW_PX = 26;
/** Steps in further lanes share the last. */
const MOST_LANES = 12;
/** Of the bars that begin within this share of the view in one lane, one is drawn. */
const FINEST_SHARE = 1 / 1500;
const MOST_MARKS = 200;

/** Steps are coloured by their mission. */
const HUES = [220, 200, 165, 255, 185, 290];

interface Rows {
  labels: string[];
  of(step: TraceStep): number;
}

/** A ruler, the missions, and a row for each lane of steps. `children` lie over all of them. */
export function Lanes({ run, children }: { run: Trace; children: ComponentChildren }): VNode {
  const range = view.value;
  const rows = rowsOf(run.steps);
  const missions = missionsOf(run);
  const hueOf = (mission: string | null) =>
    HUES[Math.max(0, missions.findIndex(({ name }) => name === mission)) % HUES.length];
  const taken = new Set<string>();
  const isDrawn = (step: TraceStep): boolean => {
    const [fromS, toS] = spanOf(run, step);
    const place = `${rows.of(step)} ${Math.round(fromS / (range[1] - range[0]) / FINEST_SHARE)}`;
    const isTiny = toS - fromS < (range[1] - range[0]) * FINEST_SHARE && step.ended === "done";
    if (toS < range[0] || fromS > range[1] || (isTiny && taken.has(place))) return false;
    taken.add(place);
    return true;
  };
  return (
    <div class="lanes">
      <div class="lane-labels">{rows.labels.map((label, index) => <div key={index}>{label}</div>)}</div>
      <div class="lane-area" style={{ minHeight: `${rows.labels.length * ROW_PX}px` }} {...scrubHandlers()}>
        <Ruler run={run} range={range} />
        {missions.map((mission, index) => (
          <div
            key={index}
            class="bar mission"
            title={mission.name}
            style={{ ...boxOf(spanOf(run, mission), range, 1), "--hue": hueOf(mission.name) }}
          >
            <span>{mission.name}</span>
          </div>
        ))}
        {run.steps.map((step, index) =>
          isDrawn(step) && (
            <div
              key={index}
              class={`bar step ${step.ended ?? "running"}${
                step.startTick === step.endTick ? " instant" : ""
              }`}
              title={describe(run, step)}
              style={{ ...boxOf(spanOf(run, step), range, rows.of(step)), "--hue": hueOf(step.mission) }}
            >
              <span>{step.name}</span>
            </div>
          )
        )}
        <Marks run={run} range={range} />
        <Highlights run={run} rows={rows} />
        {children}
      </div>
    </div>
  );
}

function Ruler({ run, range }: { run: Trace; range: TimeRange }): VNode {
  const stepS = roundStep((range[1] - range[0]) / 16);
  const limitS = run.header.config.shutdownInS;
  return (
    <>
      {run.startSignalS !== null && range[0] < 0 && (
        <div
          class="set-up"
          title="Set-up, before the start signal"
          style={{ width: percentOf(Math.min(0, range[1]), range) }}
        />
      )}
      {multiples(stepS, ...range).map((seconds) => (
        <div key={seconds} class="ruler-mark" style={{ left: percentOf(seconds, range) }}>
          {Number(seconds.toFixed(2))} s
        </div>
      ))}
      {run.startSignalS !== null && limitS > 0 && limitS <= range[1] && (
        <div class="time-limit" title="The time limit" style={{ left: percentOf(limitS, range) }} />
      )}
    </>
  );
}

/** Warnings, errors and expectations, on the ruler. */
function Marks({ run, range }: { run: Trace; range: TimeRange }): VNode {
  const marks = [
    ...run.log.filter(({ level }) => level === "warn" || level === "error")
      .map(({ tick, level, msg }) => ({
        seconds: secondsAt(run, tick),
        tone: level === "warn" ? "fair" : "bad",
        text: msg,
      })),
    ...(run.end?.expectations ?? []).flatMap(({ timeS, isMet, step }) =>
      timeS === null
        ? []
        : { seconds: timeS, tone: isMet ? "good" : "bad", text: `${step} was ${isMet ? "met" : "missed"}` }
    ),
  ].filter(({ seconds }) => seconds >= range[0] && seconds <= range[1]).slice(-MOST_MARKS);
  return (
    <>
      {marks.map(({ seconds, tone, text }, index) => (
        <div key={index} class={`mark ${tone}`} title={text} style={{ left: percentOf(seconds, range) }} />
      ))}
    </>
  );
}

function Highlights({ run, rows }: { run: Trace; rows: Rows }): VNode {
  return (
    <div class="highlights">
      {currentSteps.value.slice(0, 2 * MOST_LANES).map((step, index) => (
        <div key={index} class="bar" style={boxOf(spanOf(run, step), view.value, rows.of(step))} />
      ))}
    </div>
  );
}

function rowsOf(steps: readonly TraceStep[]): Rows {
  const count = (isBackground: boolean): number =>
    Math.min(
      MOST_LANES,
      steps.reduce(
        (most, step) => step.isBackground === isBackground ? Math.max(most, step.lane + 1) : most,
        0,
      ),
    );
  const [foreground, background] = [Math.max(1, count(false)), count(true)];
  const above = ["", "Mission"];
  return {
    labels: [
      ...above,
      "Steps",
      ...Array(foreground - 1).fill("Parallel"),
      ...Array(background).fill("Background"),
    ],
    of: ({ isBackground, lane }) =>
      above.length + (isBackground ? foreground : 0) + Math.min(lane, MOST_LANES - 1),
  };
}

/** Each mission, from its first step to its last. */
function missionsOf({ steps, tickCount }: Trace): { name: string; startTick: number; endTick: number }[] {
  const missions: ReturnType<typeof missionsOf> = [];
  for (const { mission: name, startTick, endTick, isBackground } of steps) {
    if (name === null || isBackground) continue;
    if (missions.at(-1)?.name !== name) missions.push({ name, startTick, endTick: startTick });
    missions.at(-1)!.endTick = Math.max(missions.at(-1)!.endTick, endTick ?? tickCount - 1);
  }
  return missions;
}

function spanOf(run: Trace, { startTick, endTick }: Pick<TraceStep, "startTick" | "endTick">): TimeRange {
  return [secondsAt(run, startTick), secondsAt(run, endTick ?? run.tickCount - 1)];
}

/** Cut to the view, so that a long bar's name stays in sight. */
function boxOf([fromS, toS]: TimeRange, range: TimeRange, row: number): Record<string, string> {
  const [startS, endS] = [Math.max(fromS, range[0]), Math.min(toS, range[1])];
  if (endS < startS) return { display: "none" };
  return {
    left: percentOf(startS, range),
    width: percentOf(range[0] + endS - startS, range),
    top: `${row * ROW_PX}px`,
  };
}

function describe(run: Trace, step: TraceStep): string {
  const { name, ended, at } = step;
  const times = spanOf(run, step).map(formatSeconds).join(" to ");
  return `${name}\n${times}${ended && ended !== "done" ? `, ${ended}` : ""}${
    at ? `\n${at.file}:${at.line}\n${at.text}` : ""
  }`;
}
