import type { Root } from "./root.ts";
import { saveLayout } from "./saved_layout.ts";
import { callHost, desktop } from "./state.ts";

const closings = new WeakMap<Root, Promise<boolean>>();
let quitting: Promise<boolean> | undefined;

/** Closes a window's tabs that agree, and then the window if all did. The last window takes the host along. */
export function closeRoot(root: Root): Promise<boolean> {
  if (!closings.has(root)) closings.set(root, askAndClose(root).finally(() => closings.delete(root)));
  return closings.get(root)!;
}

/** Closes the windows' tabs in order of creation, up to the first window where one objects. */
export function quit(): Promise<boolean> {
  return quitting ??= keepingLayout(async () => {
    for (const root of desktop.roots.peek()) if (!await closeTabs(root)) return false;
    end();
    return true;
  }).finally(() => quitting = undefined);
}

function askAndClose(root: Root): Promise<boolean> {
  if (!root.active) return Promise.resolve(true);
  const close = async () => {
    if (!await closeTabs(root)) return false;
    // An exit action may have opened a screen in this very window.
    if (root.tabs.length === 0) removeRoot(root);
    return true;
  };
  saveLayout();
  const isLastWithTabs = desktop.roots.peek().every((other) => other === root || other.standalone);
  return isLastWithTabs ? keepingLayout(close) : close();
}

async function keepingLayout(closeAll: () => Promise<boolean>): Promise<boolean> {
  saveLayout();
  desktop.isQuitting = true;
  try {
    return await closeAll();
  } finally {
    desktop.isQuitting = false;
  }
}

async function closeTabs(root: Root): Promise<boolean> {
  const { tabs } = root;
  const willing = [];
  for (const tab of tabs) if (await tab.mayClose()) willing.push(tab);
  // Hidden tabs go first, so that none gets the focus just to lose it.
  willing.sort((a, b) => Number(a.run?.isFocused ?? false) - Number(b.run?.isFocused ?? false));
  for (const tab of willing) tab.dispose();
  if (willing.length < tabs.length) return false;
  await root.exitAct().catch(reportError);
  return true;
}

/** Removes a window that has no tabs. */
export function removeRoot(root: Root): void {
  const others = desktop.roots.peek().filter((other) => other !== root);
  if (others.length === 0) return end();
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

function end(): void {
  desktop.hasEnded.value = true;
  // After the answer to a request to quit has gone out.
  setTimeout(() => callHost("exit").catch(() => {}).then(closeFurtherWindows));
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
