import type { SavedWindow } from "../../host/desktop/protocol.ts";
import { fetchBundle } from "./loader.ts";
import type { Root } from "./root.ts";
import { callHost, desktop, screenEntry } from "./state.ts";
import { Tab } from "./tab.ts";
import { createRoot } from "./windows.ts";

let lastSaved = "";

/** Sends the layout to the host if it has changed. */
export function saveLayout(): void {
  if (desktop.isQuitting || desktop.hasEnded.peek()) return;
  const { layout } = desktop;
  const roots = desktop.roots.peek();
  const theme = desktop.theme.peek();
  layout.theme = theme === "system" ? undefined : theme;
  const tabbed = roots.filter((root) => !root.standalone);
  // While only standalone screens are open, the tabs of last time are kept.
  if (tabbed.length > 0) {
    layout.windows = tabbed.map((root) => ({ rect: root.windowGeometry.getGeometry(), ...root.dock.save() }));
  }
  for (const root of roots) {
    if (root.standalone) layout.standalone[root.standalone] = root.windowGeometry.getGeometry();
  }
  const text = JSON.stringify(layout);
  if (text === lastSaved) return;
  lastSaved = text;
  callHost("saveLayout", JSON.parse(text)).catch(() => lastSaved = "");
}

/** Opens the windows and tabs of last time. `prepare` may give a tab arguments before its screen starts. */
export async function restoreLayout(prepare: (tab: Tab) => void): Promise<void> {
  for (const saved of desktop.layout.windows) {
    if (!Object.values(saved.screens).some(canRestore)) continue;
    const root = await createRoot(saved.rect);
    const tabs = root ? restoreTabs(root, saved) : gatherInFirstWindow(saved);
    const isVisible = (tab: Tab) => Number(tab.manager.activeTab === tab);
    for (const tab of tabs.sort((a, b) => isVisible(b) - isVisible(a))) {
      prepare(tab);
      tab.start(await fetchBundle(`screen:${tab.screen}`));
    }
  }
}

function restoreTabs(root: Root, { screens, dock }: SavedWindow): Tab[] {
  const tabs = new Map<string, Tab>();
  for (const [id, screen] of Object.entries(screens)) {
    if (canRestore(screen)) tabs.set(id, new Tab(screen, root));
  }
  root.dock.restore(dock, tabs);
  return [...tabs.values()];
}

/** For a browser that opens no window without a click. */
function gatherInFirstWindow({ screens }: SavedWindow): Tab[] {
  const [root] = desktop.roots.peek();
  return Object.values(screens).flatMap((screen) => {
    if (!canRestore(screen)) return [];
    const tab = new Tab(screen, root);
    root.dock.add(tab);
    return tab;
  });
}

/** The project may have changed since the layout was saved. */
function canRestore(name: string): boolean {
  const [screen, tabs] = [screenEntry(name), desktop.tabs.peek()];
  if (!screen?.tabbed || desktop.missingScreens.includes(name)) return false;
  if (screen.singleInstance && tabs.some((tab) => tab.screen === name)) return false;
  return tabs.length < (desktop.project.peek().maxTabs ?? Infinity);
}
