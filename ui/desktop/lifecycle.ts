// How the page starts, and what it does when the host tells it something.
import type { HostRequest, OpenRequest, PageData, ProjectInfo } from "../../host/desktop/protocol.ts";
import { mayLose } from "./asking.ts";
import { host, hostStart } from "./host.ts";
import { evaluate, fetchBundle, serverErrors, signatureOf } from "./loader.ts";
import { inTurn } from "./navigation.ts";
import { problemOf, problemText } from "./problems.tsx";
import { restoreLayout } from "./saved_layout.ts";
import { showBanner } from "./services.ts";
import { desktop, screenEntry } from "./state.ts";
import type { Tab } from "./tab.ts";
import { createRoot, setUpMenus } from "./windows.ts";

const ERROR_BANNER = { level: "error", durationMs: 30_000 } as const;

let hostScript: { id: string; signature?: string } | undefined;
let shownProblem: string | undefined;
const reloading = new Set<Tab>();

export async function openFirstScreens({ request, hostScript: id }: PageData): Promise<void> {
  const { screen, args = [] } = request ?? {};
  // Arguments without a screen are the default screen's.
  const wanted = screen ?? (args.length > 0 ? host.project.defaultScreen : null);
  let wantedTab: Tab | undefined;
  await inTurn(async () => {
    hostScript = id === undefined ? undefined : { id };
    await runHostScript();
    if (screenEntry(screen)?.tabbed === false) return;
    await restoreLayout((tab) => {
      if (tab.screen !== wanted || wantedTab) return;
      wantedTab = tab;
      tab.receiveArgs(args);
    });
  });
  const restored = desktop.tabs.peek().length > 0;
  const first = wanted ?? (restored ? null : host.project.defaultScreen);
  if (wantedTab) wantedTab.focus();
  else if (first !== null) await host.open(first, { args });
  await inTurn(async () => desktop.roots.peek().length > 0 || await createRoot());
  hostStart.resolve({ restored });
}

export async function answerRequest(request: HostRequest): Promise<boolean> {
  if (request.action === "quit") return await host.quit();
  if (request.action === "close") return await host.close(request.screen);
  await open(request);
  return true;
}

async function open({ screen, args }: OpenRequest): Promise<void> {
  const name = screen ?? host.project.defaultScreen;
  // A bare second launch brings the app forward, and adds no second tab of the default screen.
  const isBare = screen === undefined && args.length === 0;
  const existing = isBare ? host.tabs.find((tab) => tab.screen === name) : undefined;
  if (existing) existing.focus();
  else if (name === null || !await host.open(name, { args })) host.activeWindow?.raise();
}

/** Reloads the screens whose code has changed, and no others. New styles alone need no reload. */
export async function followChanges(project: ProjectInfo, changedServerFiles: string[]): Promise<void> {
  if (JSON.stringify(project) !== JSON.stringify(desktop.project.peek())) desktop.project.value = project;
  clearProblem();
  const stale: Tab[] = [];
  await inTurn(async () => {
    const screens = [...new Set(desktop.tabs.peek().map((tab) => tab.screen))];
    await Promise.all([
      runHostScript(),
      ...screens.map(async (screen) => {
        const id = `screen:${screen}`;
        const bundle = await fetchBundle(id);
        for (const tab of desktop.tabs.peek().filter((tab) => tab.screen === screen)) {
          const { run } = tab;
          const callsChangedCode = run?.serverFiles.some((file) => changedServerFiles.includes(file));
          const hasNewCode = run?.signature !== signatureOf(bundle, id) && !run?.restyle(bundle);
          if (run) run.signature = signatureOf(bundle, id);
          if (!callsChangedCode && !hasNewCode) continue;
          if (run?.isReady && (run.hooks.hasUnsaved || run.hooks.onQuit)) stale.push(tab);
          else tab.start(bundle);
        }
      }),
    ]);
  });
  // Not in turn, since a screen may open another before it answers.
  for (const tab of stale) await reload(tab);
}

async function reload(tab: Tab): Promise<void> {
  // One question serves all the saves that are made while it shows.
  if (reloading.has(tab)) return;
  reloading.add(tab);
  const agrees = await mayLose(tab, "Reload").finally(() => reloading.delete(tab));
  if (agrees) await inTurn(async () => tab.start(await fetchBundle(`screen:${tab.screen}`)));
  else tab.root.showBanner(`${tab.label} still runs its old code. F5 loads the new.`, { level: "info" });
}

/** Shows a fault of the project's code, until the next change of the code. */
export function showProblem(text: string): void {
  shownProblem = text;
  showBanner(text, ERROR_BANNER);
}

function clearProblem(): void {
  for (const { shown: { banner } } of desktop.roots.peek()) {
    if (banner.peek()?.text === shownProblem) banner.value = undefined;
  }
}

async function runHostScript(): Promise<void> {
  if (!hostScript) return;
  const bundle = await fetchBundle(hostScript.id);
  const signature = signatureOf(bundle, hostScript.id);
  if ("problems" in bundle) return showProblem(problemText(bundle.problems[0]));
  if (signature === hostScript.signature) return;
  hostScript.signature = signature;
  try {
    host.defaultMenuSetup = undefined;
    evaluate(hostScript.id, bundle.units);
  } catch (error) {
    problemOf(error).then((problem) => showProblem(problemText(problem)));
  }
  for (const root of desktop.roots.peek()) {
    root.menubar.clearLastingMenus();
    setUpMenus(root);
  }
}

/** Shows an error from an event handler, a timer or a promise in the tab whose code it came from. */
export async function reportUncaught(error: unknown): Promise<void> {
  // A call that was cancelled has not failed.
  if (desktop.hasEnded.peek() || Object(error).name === "AbortError") return;
  const trail = `${Object(error).stack} ${serverErrors.get(Object(error))?.callerHash}`;
  // Of two tabs with the same code, the one in use is the likelier source.
  const tabs = [host.activeTab ?? [], desktop.tabs.peek()].flat();
  const cameFrom = (hashes: string[] = []) => hashes.some((hash) => trail.includes(hash));
  const source = tabs.find((tab) => cameFrom(tab.run?.unitHashes.slice(0, 1))) ??
    tabs.find((tab) => cameFrom(tab.run?.unitHashes));
  const problem = await problemOf(error);
  if (source?.run) source.run.mishap.value = problem;
  else showProblem(problemText(problem));
}
