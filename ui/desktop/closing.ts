import { mayCloseAll } from "./asking.ts";
import type { Root } from "./root.ts";
import { saveLayout } from "./saved_layout.ts";
import { callHost, desktop } from "./state.ts";

const closings = new WeakMap<Root, Promise<boolean>>();
let quitting: Promise<boolean> | undefined;

/** Closes a window if all of its tabs agree. The last window takes the host along. */
export function closeRoot(root: Root): Promise<boolean> {
  if (closings.has(root)) showOpenQuestion();
  else closings.set(root, askAndClose(root).finally(() => closings.delete(root)));
  return closings.get(root)!;
}

/** Ends the app if all tabs agree. Otherwise it closes none. */
export function quit(): Promise<boolean> {
  if (quitting) showOpenQuestion();
  return quitting ??= askAndQuit().finally(() => quitting = undefined);
}

/** Asks every tab, window by window, and closes none. */
export function mayQuit(): Promise<boolean> {
  saveLayout();
  return mayCloseAll(() => desktop.roots.peek().flatMap((root) => root.tabs));
}

function showOpenQuestion(): void {
  desktop.askingTabs.at(-1)?.focus();
}

async function askAndQuit(): Promise<boolean> {
  if (!await mayQuit()) return false;
  await keepingLayout(async () => {
    for (const root of desktop.roots.peek()) await closeTabs(root);
    end("quit");
  });
  return true;
}

async function askAndClose(root: Root): Promise<boolean> {
  if (!await mayCloseAll(() => root.tabs)) return false;
  if (!root.active) return true;
  const close = async () => {
    await closeTabs(root);
    // An exit action may have opened a screen in this very window.
    if (root.tabs.length === 0) removeRoot(root);
  };
  saveLayout();
  const isLastWithTabs = desktop.roots.peek().every((other) => other === root || other.standalone);
  await (isLastWithTabs ? keepingLayout(close) : close());
  return true;
}

async function keepingLayout(closeAll: () => Promise<void>): Promise<void> {
  saveLayout();
  desktop.isQuitting = true;
  try {
    await closeAll();
  } finally {
    desktop.isQuitting = false;
  }
}

async function closeTabs(root: Root): Promise<void> {
  // Hidden tabs go first, so that none gets the focus just to lose it.
  const tabs = root.tabs.sort((a, b) =>
    Number(a.run?.isFocused ?? false) - Number(b.run?.isFocused ?? false)
  );
  for (const tab of tabs) tab.dispose();
  await root.exitAct().catch(reportError);
}

/** Removes a window that has no tabs. */
export function removeRoot(root: Root): void {
  const others = desktop.roots.peek().filter((other) => other !== root);
  if (others.length === 0) return end("lastWindow");
  forget(root);
  if (root.view !== window) return root.view.close();

  // The first browser window runs the code of all, so it stays, and takes the place and content of another.
  const [heir] = others;
  const [oldView, rect, { dock }] = [heir.view, heir.windowGeometry.getGeometry(), heir.dock.save()];
  heir.detach();
  heir.attach(window);
  heir.dock.restore(dock);
  oldView.close();
  heir.windowGeometry.setGeometry(rect);
  heir.update();
}

function forget(root: Root): void {
  root.detach();
  desktop.roots.value = desktop.roots.peek().filter((other) => other !== root);
  if (desktop.activeRoot.peek() === root) desktop.activeRoot.value = desktop.roots.peek().at(-1);
}

function end(reason: "quit" | "lastWindow"): void {
  desktop.hasEnded.value = true;
  // After the answer to a request to quit has gone out.
  setTimeout(() => callHost("exit", reason).catch(() => {}).then(closeFurtherWindows));
}

export function closeFurtherWindows(): void {
  for (const { view } of desktop.roots.peek()) if (view !== window) view.close();
}

/** Gives screens their say when the user presses a window's close button. */
export function watchClosing(root: Root, signal: AbortSignal): void {
  const { view } = root;
  let isHostWatching = false;
  const takeOver = async () =>
    isHostWatching = await callHost("takeOverClosing", view.name).catch(() => false);
  // After the first screen is drawn, which this would delay.
  view.requestIdleCallback?.(takeOver, { timeout: 500 });
  view.addEventListener("closerequest", () => closeRoot(root), { signal });

  view.addEventListener("beforeunload", (event) => {
    if (desktop.hasEnded.peek()) return;
    saveLayout();
    const runsOthers = view === window && desktop.roots.peek().length > 1;
    const runs = root.tabs.flatMap((tab) => tab.run?.isReady ? tab.run : []);
    const hasSay = runs.some(({ hooks }) => hooks.onQuit || hooks.hasUnsaved) || root.hasExitActions;
    // In a browser that is not ours there is no waiting, only the browser's own question.
    if (runsOthers || (hasSay && (isHostWatching || objectsAtOnce(root)))) event.preventDefault();
  }, { signal });

  view.addEventListener("pagehide", () => {
    if (view === window) desktop.hasEnded.value = true;
    for (const tab of root.tabs) tab.dispose();
    if (view === window) return closeFurtherWindows();
    forget(root);
    view.close();
  }, { signal });
}

function objectsAtOnce(root: Root): boolean {
  return root.tabs.filter((tab) => {
    let objects = true;
    tab.run?.attempt((hooks) => {
      const answer = hooks.hasUnsaved?.(tab) ? false : hooks.onQuit?.(tab);
      objects = answer === false || answer instanceof Promise;
      return answer;
    });
    return objects && tab.run?.isReady;
  }).length > 0;
}
