import { computed, signal } from "@preact/signals";
import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { Choice, Empty, NoRun, observeSize } from "../controls.tsx";
import { formatSeconds, secondsAt, seekTick, textTick } from "../playback.ts";
import { trace } from "../run.ts";

const LEVELS = { debug: "Everything", info: "Info and worse", warn: "Warnings and errors", error: "Errors" };
/** A log may have 50,000 records, of which this many around the cursor are in the page. */
const RECORDS_SHOWN = 100;

const leastLevel = signal("info");
const wanted = signal("");

const records = computed(() => {
  const levels = Object.keys(LEVELS).slice(Object.keys(LEVELS).indexOf(leastLevel.value));
  const text = wanted.value.toLowerCase();
  return (trace.value?.log ?? []).filter(({ level, msg }) =>
    levels.includes(level) && msg.toLowerCase().includes(text)
  );
});
const pastCount = computed(() => {
  const now = textTick.value;
  return records.value.findLastIndex((record) => record.tick <= now) + 1;
});

export function setup(): VNode {
  if (!trace.value) return <NoRun />;
  return (
    <div class="panel">
      <div class="toolbar">
        <Choice
          label="Level"
          value={leastLevel.value}
          options={Object.entries(LEVELS)}
          onChange={(level) => leastLevel.value = level}
        />
        <input
          class="spacer"
          type="search"
          aria-label="Search the log"
          placeholder="Search…"
          value={wanted.value}
          onInput={(event) => wanted.value = event.currentTarget.value}
        />
      </div>
      {records.value.length > 0
        ? <Records />
        : <Empty>Nothing was logged here. A mission logs with robot.log.info("…").</Empty>}
    </div>
  );
}

function Records(): VNode {
  const box = useRef<HTMLDivElement>(null);
  const [all, past, run] = [records.value, pastCount.value, trace.value!];
  const first = Math.max(0, Math.min(past - RECORDS_SHOWN / 2, all.length - RECORDS_SHOWN));
  const later = Math.max(0, all.length - first - RECORDS_SHOWN);
  useLayoutEffect(() => {
    const element = box.current!;
    return observeSize(element, () => element.querySelector(".latest")?.scrollIntoView({ block: "nearest" }));
  }, [past]);
  return (
    <div ref={box} class="log">
      {first > 0 && (
        <button type="button" onClick={() => seekTick(all[first - 1].tick)}>{first} earlier…</button>
      )}
      {all.slice(first, first + RECORDS_SHOWN).map(({ tick, level, source, msg }, offset) => (
        <button
          type="button"
          key={offset}
          class={`${level}${
            first + offset >= past ? " future" : first + offset === past - 1 ? " latest" : ""
          }`}
          title={source}
          onClick={() => seekTick(tick)}
        >
          <time>{formatSeconds(secondsAt(run, tick))}</time>
          <span>{msg}</span>
        </button>
      ))}
      {later > 0 && (
        <button type="button" onClick={() => seekTick(all.at(-later)!.tick)}>{later} later…</button>
      )}
    </div>
  );
}
