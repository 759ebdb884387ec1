// Two runs side by side, as rows of times.
import type { Trace } from "../../../robot/record/trace/trace.ts";

export interface TimeRow {
  name: string;
  isMission: boolean;
  /** In the run on show, if it is in that one. */
  startTick?: number;
  /** How long it took in the pinned run, and in the one on show. Null where it did not run. */
  seconds: [pinned: number | null, shown: number | null];
}

interface Span {
  name: string;
  startTick: number;
  seconds: number;
}

type Run = Pick<Trace, "steps" | "timeS" | "tickCount">;

/** Each mission, and then its steps. A step whose arguments were changed is matched by its function's name. */
export function timeRows(pinned: Run, shown: Run): TimeRow[] {
  const [old, now] = [pinned, shown].map((run) =>
    new Map(
      Array.from(
        Map.groupBy(run.steps, ({ mission }) => mission ?? "Start"),
        ([mission, steps]) => [
          mission,
          steps.map((step) => spanOf(run, step.name, step.startTick, step.endTick)),
        ],
      ),
    )
  );
  return [...new Set([...now.keys(), ...old.keys()])].flatMap((mission) => {
    const sides = [old.get(mission) ?? [], now.get(mission) ?? []];
    const wholes = [pinned, shown].map((run, side) => wholeOf(run, mission, sides[side]));
    return [rowOf(wholes, true), ...paired(sides[0], sides[1]).map((pair) => rowOf(pair, false))];
  });
}

function spanOf({ timeS, tickCount }: Run, name: string, startTick: number, endTick: number | null): Span {
  return { name, startTick, seconds: timeS[endTick ?? tickCount - 1] - timeS[startTick] };
}

function wholeOf({ timeS }: Run, name: string, spans: Span[]): Span | undefined {
  if (spans.length === 0) return undefined;
  const { startTick } = spans[0];
  const endS = spans.reduce((latest, span) => Math.max(latest, timeS[span.startTick] + span.seconds), 0);
  return { name, startTick, seconds: endS - timeS[startTick] };
}

function rowOf([old, now]: (Span | undefined)[], isMission: boolean): TimeRow {
  const name = old && now && old.name !== now.name ? `${old.name} → ${now.name}` : (now ?? old)!.name;
  return {
    name,
    isMission,
    startTick: now?.startTick,
    seconds: [old?.seconds ?? null, now?.seconds ?? null],
  };
}

/** How far ahead a step's partner is looked for, past steps that were added or removed. */
const LOOK_AHEAD = 20;

function paired(old: Span[], now: Span[]): (Span | undefined)[][] {
  const pairs: (Span | undefined)[][] = [];
  const distanceTo = (span: Span, list: Span[], from: number): number =>
    list.slice(from, from + LOOK_AHEAD).findIndex(({ name }) => name === span.name) + 1 || Infinity;
  for (let [a, b] = [0, 0]; a < old.length || b < now.length;) {
    if (a === old.length || b === now.length) {
      pairs.push(a < old.length ? [old[a++], undefined] : [undefined, now[b++]]);
      continue;
    }
    const [inNow, inOld] = [distanceTo(old[a], now, b), distanceTo(now[b], old, a)];
    const isSameCall = old[a].name.split("(")[0] === now[b].name.split("(")[0];
    if (inNow === 1 || (isSameCall && Math.min(inNow, inOld) > 2)) pairs.push([old[a++], now[b++]]);
    else pairs.push(inNow < inOld ? [undefined, now[b++]] : [old[a++], undefined]);
  }
  return pairs;
}
