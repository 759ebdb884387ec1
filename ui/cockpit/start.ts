// Runs once, before the first panel: the menus, the keys and the first layout.
import { computed, effect } from "@preact/signals";
import { host, showBanner } from "vis";
import "./cockpit.css";
import { stopRun } from "./cockpit.server.ts";
import { failures } from "./failures.ts";
import { listenToKeys } from "./keys.ts";
import { showManual } from "./manual.ts";
import { finishTyping } from "./number_field.tsx";
import { seekStep, showWholeRun, togglePlaying } from "./playback.ts";
import { attempt, followProcess, isLive, simulate, state, trace } from "./run.ts";

attempt(followProcess());

host.defaultMenuSetup = (menubar) => {
  menubar.setProjectItems([
    { label: "Simulate", shortcut: "Ctrl+Enter", command: () => finishTyping() && simulate() },
    {
      label: "Simulate in real time, and attend it",
      command: () => simulate({}, { isAttended: true }),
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
  menubar.setProjectItems([
    { label: "Documentation", shortcut: "F1", command: () => showManual("the-cockpit") },
    { label: "Keyboard shortcuts", command: () => showManual("keys") },
  ], { label: "Help" });
};

// A robot that waits for an answer must not do so behind another tab.
const isAsking = computed(() => isLive.value && trace.value?.screens.at(-1)?.screen?.isAwaited === true);

host.ready.then(async ({ restored }) => {
  if (!restored) await openPanels();
  isAsking.subscribe((isAsked) => void (isAsked && host.open("Touchscreen")));
});

effect(() => {
  for (const { view } of host.windows) listenToKeys(view);
});

// The Table panel says what went wrong. While that is closed or covered, the status bar does.
const unseenFailure = computed(() => {
  const [first] = failures.value;
  if (!first || host.tabs.some((tab) => tab.screen === "Table" && tab.manager.activeTab === tab)) return "";
  const place = first.at && [first.at.file, first.at.line].filter(Boolean).join(":");
  return place ? `${place}: ${first.message}` : first.message;
});

effect(() => {
  if (!unseenFailure.value) return;
  showBanner(unseenFailure.value, { level: "error", durationMs: Infinity });
  return () => showBanner("", { durationMs: 0 });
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
