// Runs once, before the first panel: the menus, the keys and the first layout.
import { computed, effect } from "@preact/signals";
import { host } from "vis";
import "./cockpit.css";
import { simulate, stopRun } from "./cockpit.server.ts";
import { seekStep, seekTick, showWholeRun, tick, togglePlaying } from "./playback.ts";
import { attempt, followProcess, isLive, state, trace } from "./run.ts";

const FAST_STEP_TICKS = 100;

attempt(followProcess());

host.defaultMenuSetup = (menubar) => {
  menubar.setProjectItems([
    { label: "Simulate", shortcut: "Ctrl+Enter", command: () => attempt(simulate()) },
    {
      label: "Simulate in real time, and attend it",
      command: () => attempt(simulate({}, { isAttended: true })),
    },
    { label: "Stop", shortcut: "Ctrl+.", command: () => attempt(stopRun()) },
  ], { label: "Run" });
  menubar.setProjectItems([
    { label: "Play or pause", shortcut: "K", command: togglePlaying },
    { label: "Step before", shortcut: "J", command: () => seekStep(-1) },
    { label: "Next step", shortcut: "L", command: () => seekStep(1) },
    { label: "Show the whole run", shortcut: "0", command: showWholeRun },
    { separator: true },
    { label: "Reset the panels", command: resetPanels },
  ], { label: "View" });
};

// A robot that waits for an answer must not do so behind another tab.
const isAsking = computed(() => isLive.value && trace.value?.screens.at(-1)?.screen?.isAwaited === true);

host.ready.then(async ({ restored }) => {
  if (!restored) await openPanels();
  isAsking.subscribe((isAsked) => void (isAsked && host.open("Touchscreen")));
});

effect(() => {
  for (const { view } of host.windows) view.addEventListener("keydown", onKey);
});

effect(() => {
  if (!state.value) return;
  const { projectName, isSimulating, isWatching, problems, run } = state.value;
  const activity = run?.isLive && run.source === "robot"
    ? "the robot is running"
    : isSimulating
    ? "simulating…"
    : problems.length > 0
    ? "the missions cannot run"
    : isWatching && "saving a file runs the missions again";
  host.status = activity ? `${projectName}: ${activity}` : projectName;
});

async function openPanels(): Promise<void> {
  const table = (await host.open("Table"))!;
  await host.open("Timeline", { split: "down", share: 0.27 });
  const plots = (await host.open("Plots", { pane: table.manager, split: "right", share: 0.4 }))!;
  const source = (await host.open("Source", { pane: plots.manager, split: "down", share: 0.37 }))!;
  for (const name of ["Odds", "Touchscreen", "Runs"]) await host.open(name, { pane: plots.manager });
  await host.open("Log", { pane: source.manager });
  for (const tab of [source, plots, table]) tab.focus();
}

async function resetPanels(): Promise<void> {
  for (const further of host.windows.slice(1)) await further.unload();
  for (const tab of host.tabs) await tab.close();
  await openPanels();
}

// These keys mean something else on a field, a button, a tab or a menu, so they are no menu shortcuts.
function onKey(event: KeyboardEvent): void {
  const { key, target, shiftKey, ctrlKey, metaKey, altKey, defaultPrevented } = event;
  if (defaultPrevented || ctrlKey || metaKey || altKey) return;
  if ((target as Element).closest?.("input, select, textarea, dialog, [role=tab], [role^=menu]")) return;
  const ticks = shiftKey ? FAST_STEP_TICKS : 1;
  if (key === " " && !(target as Element).closest?.("button")) togglePlaying();
  else if (key === "ArrowLeft" || key === "ArrowRight") {
    seekTick(tick.peek() + (key === "ArrowLeft" ? -ticks : ticks));
  } else if (key === "Home" || key === "End") seekTick(key === "Home" ? 0 : Infinity);
  else return;
  event.preventDefault();
}
