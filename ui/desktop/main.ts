// The script of the first window.
import * as signals from "@preact/signals";
import { createDockview } from "dockview";
import * as preact from "preact";
import * as hooks from "preact/hooks";
import * as jsxRuntime from "preact/jsx-runtime";
import type { PageCalls, PageData } from "../../host/desktop/protocol.ts";
import { Version } from "../../host/project/version.ts";
import { connectLive } from "../live.ts";
import * as vis from "../mod.ts";
import { setSystemLocale } from "../widgets/locale.ts";
import { closeFurtherWindows, mayQuit } from "./closing.ts";
import { followActiveWindow } from "./full_windows.ts";
import { answerRequest, followChanges, openFirstScreens, reportUncaught, showProblem } from "./lifecycle.ts";
import { builtInModules, earlyBundles } from "./loader.ts";
import { RunningProject } from "./project.ts";
import { saveLayout } from "./saved_layout.ts";
import { deliverBroadcast } from "./services.ts";
import { callHost, desktop } from "./state.ts";
import { explainingUnknownNames } from "./unknown_names.ts";
import { announceUpdate } from "./updates.ts";

const LOOPS_PER_SECOND = 30;
/** Nothing tells a page that its window has moved, so the layout is looked at this often. */
const SAVE_EVERY_MS = 500;

const data: PageData = JSON.parse(document.getElementById("page-data")!.textContent!);
Object.assign(globalThis, { createDockview });
Object.assign(builtInModules, {
  // Not in mod.ts, since the editor has these two names from the server's side.
  "vis": explainingUnknownNames({ ...vis, Project: RunningProject, Version }),
  "preact": preact,
  "preact/hooks": hooks,
  "preact/jsx-runtime": jsxRuntime,
  "@preact/signals": signals,
});
for (const [id, bundle] of Object.entries(data.bundles)) earlyBundles.set(id, bundle);
Object.assign(desktop, {
  missingScreens: data.missingScreens,
  dataFolder: data.dataFolder,
  isProject: data.isProject,
  hasUpdates: data.hasUpdates,
  projectFolder: data.projectFolder,
  denkitFolder: data.denkitFolder,
  layout: data.layout,
  windowSize: data.windowSize,
});
setSystemLocale(data.locale);
desktop.project.value = data.project;
desktop.theme.value = data.layout.theme ?? "system";

const calls: PageCalls = {
  request: answerRequest,
  changed: followChanges,
  broadcast: deliverBroadcast,
  problem: showProblem,
  mayCloseAll: mayQuit,
  updateReady: announceUpdate,
  hasFailed: () =>
    desktop.tabs.peek().length > 0 && desktop.tabs.peek().every(({ run }) => run?.failures.peek()),
};
desktop.link.resolve(connectLive({ ...calls }));
desktop.link.promise.then((peer) => peer.closed).catch(() => {}).then(() => {
  desktop.hasEnded.value = true;
  closeFurtherWindows();
});

followActiveWindow();
addEventListener("error", ({ error }) => error && reportUncaught(error));
addEventListener("unhandledrejection", ({ reason }) => reportUncaught(reason));

let [loops, countedFromMs] = [0, performance.now()];
setInterval(() => {
  for (const tab of desktop.tabs.peek()) tab.run?.tick();
  loops++;
  const elapsedMs = performance.now() - countedFromMs;
  if (elapsedMs < 1000) return;
  desktop.fps.value = loops * 1000 / elapsedMs;
  [loops, countedFromMs] = [0, performance.now()];
}, 1000 / LOOPS_PER_SECOND);

openFirstScreens(data).then(async () => {
  earlyBundles.clear();
  setInterval(saveLayout, SAVE_EVERY_MS);
  await callHost("ready");
  desktop.startsAtLogin.value = await callHost("startsAtLogin");
});
