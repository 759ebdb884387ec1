// Keys that work wherever the focus is, unless the control that has it needs them.
import { seekStep, seekTick, tick, togglePlaying } from "./playback.ts";

const FAST_STEP_TICKS = 100;
const TAKES_ALL_KEYS =
  "input:not([type=number], [type=checkbox], [type=range]), textarea, dialog, [role^=menu]";
const TAKES_ARROWS = "input, select, [role=tab], [data-takes-arrows]";
const TAKES_SPACE = "button, select, summary, [role=tab], [type=checkbox]";

/** A control that was clicked has the focus only by the way, and one that was reached by key on purpose. */
let isFocusByKey = false;

export function listenToKeys(view: Window): void {
  view.addEventListener("pointerdown", onPointerDown, { capture: true });
  view.addEventListener("keydown", onKey, { capture: true });
}

function onPointerDown(): void {
  isFocusByKey = false;
}

function onKey(event: KeyboardEvent): void {
  const { key, shiftKey, ctrlKey, metaKey, altKey } = event;
  const isOn = (controls: string): boolean => Boolean((event.target as Element).closest?.(controls));
  if (key === "Tab" || key === "F6") isFocusByKey = true;
  if (ctrlKey || metaKey || altKey || isOn(TAKES_ALL_KEYS)) return;
  const ticks = shiftKey ? FAST_STEP_TICKS : 1;
  const commands: Record<string, false | (() => void)> = {
    " ": !(isFocusByKey && isOn(TAKES_SPACE)) && togglePlaying,
    k: togglePlaying,
    j: () => seekStep(-1),
    l: () => seekStep(1),
    ...!isOn(TAKES_ARROWS) && {
      arrowleft: () => seekTick(tick.peek() - ticks),
      arrowright: () => seekTick(tick.peek() + ticks),
      home: () => seekTick(0),
      end: () => seekTick(Infinity),
    },
  };
  const command = commands[key?.toLowerCase()];
  if (!command) return;
  event.preventDefault();
  event.stopPropagation();
  command();
}
