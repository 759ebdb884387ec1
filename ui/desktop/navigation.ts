import type { ScreenEntry } from "../../host/project/registry.ts";
import { argumentList } from "./arg_handler.ts";
import { mayLose } from "./asking.ts";
import { removeRoot } from "./closing.ts";
import type { Placement } from "./dock.ts";
import { focusContent } from "./input.ts";
import { fetchBundle } from "./loader.ts";
import { showMessage } from "./message_box.tsx";
import type { Root } from "./root.ts";
import { showBanner } from "./services.ts";
import { desktop, screenEntry } from "./state.ts";
import { Tab } from "./tab.ts";
import type { TabManager } from "./tab_manager.ts";
import { createRoot } from "./windows.ts";

export interface OpenOptions {
  /** Words as on a command line, or values by flag. */
  args?: readonly string[] | Record<string, unknown>;
  /** Opens the tab in a new pane on that side. */
  split?: "left" | "right" | "up" | "down";
  /** With `split`: the new pane's part of the one that is split, from 0 to 1. */
  share?: number;
  /** The default is the pane that was used last. */
  pane?: TabManager;
  index?: number;
  /** The tab whose place the new one takes. */
  replacing?: Tab;
}

const SIDES = { left: "left", right: "right", up: "top", down: "bottom" } as const;
const BLOCKED = "The browser blocked a new window. Allow pop-ups for this page.";

let lastInTurn: Promise<unknown> = Promise.resolve();

/** Runs changes to the set of tabs one after another, so that limits hold and tabs open in the order asked. */
export function inTurn<Result>(change: () => Promise<Result>): Promise<Result> {
  const result = lastInTurn.then(change);
  lastInTurn = result.catch(() => {});
  return result;
}

/** The tab that shows the screen, or undefined where it was not opened. */
export async function openScreen(name: string, options: OpenOptions = {}): Promise<Tab | undefined> {
  const screen = screenEntry(name);
  if (!screen) return void console.warn(`There is no screen named "${name}"`);
  if (desktop.missingScreens.includes(name)) {
    const hint = `${name} is not installed. Run the installer again and choose it.`;
    const needy = desktop.tabs.peek().map((tab) => screenEntry(tab.screen))
      .find((open) => open?.warnMessage && open.requires.includes(name));
    return void showBanner(screen.warnMessage ?? needy?.warnMessage ?? hint);
  }
  const { replacing } = options;
  const staysOpen = screen.singleInstance && replacing?.screen === name;
  if (replacing && !staysOpen && !await mayLose(replacing, "Close")) return undefined;
  const tab = await inTurn(() => openNow(screen, options));
  if (tab && replacing && tab !== replacing) {
    replacing.dispose();
    if (replacing.root.standalone) await replacing.root.unload();
    tab.focus();
  }
  return tab;
}

async function openNow(screen: ScreenEntry, options: OpenOptions): Promise<Tab | undefined> {
  const { args = [], replacing, split, share } = options;
  const existing = screen.singleInstance && desktop.tabs.peek().find((tab) => tab.screen === screen.name);
  if (existing) {
    existing.focus();
    if (argumentList(args).length > 0) existing.receiveArgs(args);
    return existing;
  }
  const { maxTabs } = desktop.project.peek();
  const tabCount = desktop.tabs.peek().filter((tab) => tab !== replacing && !tab.root.standalone).length;
  if (screen.tabbed && maxTabs !== null && tabCount >= maxTabs) {
    showMessage("Tab limit reached", `At most ${maxTabs} tabs can be open. Close one first.`);
    return undefined;
  }

  const bundle = await fetchBundle(`screen:${screen.name}`);
  const inPlace = replacing?.isOpen && !replacing.root.standalone ? replacing.manager : undefined;
  const pane = inPlace ?? options.pane;
  const root = await windowFor(screen, pane);
  if (!root) return void showBanner(BLOCKED);
  const tab = new Tab(screen.name, root, options);
  const index = inPlace ? inPlace.tabs.indexOf(replacing!) + 1 : options.index;
  root.dock.add(tab, { side: split && SIDES[split], share, ...pane?.root === root && { pane, index } });
  tab.start(bundle);
  root.raise();
  focusContent(root);
  return tab;
}

async function windowFor(
  { name, tabbed }: ScreenEntry,
  pane: TabManager | undefined,
): Promise<Root | undefined> {
  const candidates = [pane?.root, desktop.activeRoot.peek(), ...desktop.roots.peek()];
  const withTabs = candidates.find((root) => root?.active && !root.standalone);
  if (tabbed) return withTabs ?? await createRoot(desktop.layout.windows[0]?.rect);
  const isFirst = !desktop.roots.peek().some((root) => root.standalone === name);
  // Where windows are blocked, a tab is better than nothing.
  return await createRoot(isFirst ? desktop.layout.standalone[name] : {}, name) ?? withTabs;
}

/** Moves a tab, with its state. A further window that it leaves empty closes. */
export function moveTab(tab: Tab, to: Root, placement?: Placement): void {
  const from = tab.root;
  if (!tab.isOpen || !to.active) return;
  to.dock.move(tab, placement);
  to.raise();
  focusContent(to);
  if (from.tabs.length === 0 && from.view !== window) removeRoot(from);
}

export async function moveToNewWindow(tab: Tab, place?: { x: number; y: number }): Promise<void> {
  if (tab.root.standalone) return;
  const { width, height } = tab.root.windowGeometry.getGeometry();
  const root = await inTurn(() => createRoot(place && { width, height, ...place }));
  if (root) moveTab(tab, root);
  else showBanner(BLOCKED);
}
