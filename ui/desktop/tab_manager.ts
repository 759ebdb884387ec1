import type { MenuEntry } from "./host_menu.ts";
import { type OpenOptions, openScreen } from "./navigation.ts";
import type { Root } from "./root.ts";
import type { Tab, TabInfo } from "./tab.ts";

/** A pane: one bar of tabs. Its methods name a tab by its label. */
export class TabManager {
  onTabActivate?: (label: string, tab: Tab) => void;
  /** With null when the pane has no tab left. */
  onTabDeactivate?: (label: string | null) => void;
  /** "Open in new window" was chosen. */
  onTabPopout?: (label: string) => void;
  /** A tab was dragged out of every window. */
  onTabDetach?: (label: string) => void;
  onTabRefresh?: (label: string) => void;
  #announced?: Tab;

  /** @internal */
  constructor(readonly root: Root, readonly id: string) {}

  get tabs(): Tab[] {
    return this.root.dock.tabsOf(this);
  }

  get activeTab(): Tab | undefined {
    return this.root.dock.activeTabOf(this);
  }

  /** The active tab's label. */
  get active(): string | undefined {
    return this.activeTab?.label;
  }

  get tabBar(): HTMLElement | undefined {
    return this.root.dock.tabBarOf(this);
  }

  /** Opens a screen here, at `index` or else last. False where it only focused the tab that was here. */
  async openTab(screen: string, { args, index }: Pick<OpenOptions, "args" | "index"> = {}): Promise<boolean> {
    if (this.focusTab(screen)) return false;
    return await openScreen(screen, { args, index, pane: this }) !== undefined;
  }

  async closeTab(label: string): Promise<boolean> {
    return await this.#find(label)?.close() ?? false;
  }

  focusTab(label: string): boolean {
    this.#find(label)?.focus();
    return this.hasTab(label);
  }

  hasTab(label: string): boolean {
    return this.#find(label) !== undefined;
  }

  async forceRefreshTab(label: string): Promise<boolean> {
    const tab = this.#find(label);
    const before = tab?.run;
    await tab?.refresh();
    return this.hasTab(label) && tab?.run !== before;
  }

  setTabInfo(label: string, info: TabInfo): void {
    this.#find(label)?.setInfo(info);
  }

  /** Replaces the active tab. */
  navigate(screen: string, { args }: Pick<OpenOptions, "args"> = {}): Promise<Tab | undefined> {
    return openScreen(screen, { args, pane: this, replacing: this.activeTab });
  }

  addCascade(label: string, items: MenuEntry[]): void {
    this.root.menubar.setScreenItems(items, { label });
  }

  registerMenuItem(label: string, command: () => unknown): void {
    this.root.menubar.setScreenItems([{ label, command }], { label });
  }

  /** Calls the callbacks if the active tab is not the one of last time. @internal */
  announce(): void {
    const [before, now] = [this.#announced, this.activeTab];
    if (before === now) return;
    this.#announced = now;
    try {
      if (before) this.onTabDeactivate?.(now ? before.label : null);
      if (now) this.onTabActivate?.(now.label, now);
    } catch (error) {
      reportError(error);
    }
  }

  #find(label: string): Tab | undefined {
    return this.tabs.find((tab) => tab.label === label);
  }
}
