import { computed } from "@preact/signals";
import type { VNode } from "preact";
import { PastReadings } from "../../touchscreen/context.ts";
import "../../touchscreen/touchscreen.css";
import { Touchscreen } from "../../touchscreen/touchscreen.tsx";
import { sendScreenEvent, stopRun } from "../cockpit.server.ts";
import { isAtEnd, tick } from "../playback.ts";
import { attempt, isLive, isRobotRunning, simulate, state, trace } from "../run.ts";

/** Only the screen that the robot shows now can be answered. */
const isAnswerable = computed(() => isLive.value && isAtEnd.value);

const changeIndex = computed(() => {
  const now = tick.value;
  return trace.value?.screens.findLastIndex((change) => change.tick <= now) ?? -1;
});

const screen = computed(() => {
  const attended = isAnswerable.value ? state.value?.run?.screen : undefined;
  return attended ?? trace.value?.screens[changeIndex.value]?.screen ?? null;
});

/** So that a graph shows what it did on the robot, however the cursor came there. */
const pastReadings = computed(() => {
  const changes = trace.value?.screens.slice(0, changeIndex.value + 1) ?? [];
  const first = changes.findLastIndex((change) => change.screen?.id !== screen.value?.id) + 1;
  return changes.slice(first).flatMap((change) => change.screen?.readings ?? [])
    .filter(({ sample }, index, all) => sample !== all[index - 1]?.sample);
});

export function setup(): VNode {
  return (
    <div class="panel">
      <div class="toolbar one-line">
        <span class="muted shrinks">{caption()}</span>
        <span class="spacer" />
        {isLive.value
          ? <button type="button" class="stop" onClick={() => attempt(stopRun())}>Stop the robot</button>
          : (
            <button type="button" onClick={() => simulate({}, { isAttended: true })}>
              Attend a run
            </button>
          )}
      </div>
      <div class="touchscreen-holder" inert={!isAnswerable.value}>
        <PastReadings.Provider value={pastReadings.value}>
          <Touchscreen screen={screen.value} onEvent={(event) => attempt(sendScreenEvent(event))} />
        </PastReadings.Provider>
      </div>
    </div>
  );
}

function caption(): string {
  if (!isAnswerable.value) return "The screen as it was at the cursor.";
  return isRobotRunning.value
    ? "Live: a tap here reaches the robot."
    : "You work the screen, the button and the lamp.";
}
