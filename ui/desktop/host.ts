import type { ProjectInfo } from "../../host/desktop/protocol.ts";
import { quit } from "./closing.ts";
import type { HostMenu } from "./host_menu.ts";
import { type OpenOptions, openScreen } from "./navigation.ts";
import type { Root } from "./root.ts";
import { callHost, desktop, type Theme } from "./state.ts";
import type { Tab } from "./tab.ts";
import type { TabManager } from "./tab_manager.ts";

/** @internal */
export const hostStart: PromiseWithResolvers<{ restored: boolean }> = Promise.withResolvers();

/** The running app. A component that reads `tabs`, `windows` or `activeTab` follows their changes. */
export class Host {
  /** Fills the menu bar of each new window. Set it in `.VIS/Host.ts`. */
  defaultMenuSetup?: (menubar: HostMenu) => void;
  /** Resolves when the first screens are open, and tells whether they are those of last time. */
  readonly ready: Promise<{ restored: boolean }> = hostStart.promise;

  get project(): ProjectInfo {
    return desktop.project.value;
  }

  /** The app's folder for this user's data. Server functions can read and write there. */
  get dataFolder(): string {
    return desktop.dataFolder;
  }

  get active(): boolean {
    return !desktop.hasEnded.value;
  }

  get windows(): Root[] {
    return desktop.roots.value;
  }

  get tabs(): Tab[] {
    return desktop.tabs.value;
  }

  get tabManagers(): TabManager[] {
    return this.windows.flatMap((root) => root.dock.panes);
  }

  get activeWindow(): Root | undefined {
    return desktop.activeRoot.value;
  }

  get activeTabManager(): TabManager | undefined {
    return this.activeWindow?.tabManager;
  }

  get activeTab(): Tab | undefined {
    return this.activeWindow?.shown.tab.value;
  }

  /** How often `loop` ran in the last second. */
  get fps(): number {
    return desktop.fps.value;
  }

  /** Text for the middle of the status bar, in place of the copyright. */
  get status(): string | undefined {
    return desktop.status.value;
  }

  set status(text: string | undefined) {
    desktop.status.value = text;
  }

  get theme(): Theme {
    return desktop.theme.value;
  }

  set theme(theme: Theme) {
    desktop.theme.value = theme;
  }

  /** Opens a tabbed screen as a tab and a standalone one as a window. Undefined where it did not open. */
  open(screen: string, options?: OpenOptions): Promise<Tab | undefined> {
    return openScreen(screen, options);
  }

  /** Closes a screen's first tab or window. False where there is none, or it objects. */
  async close(screen: string): Promise<boolean> {
    return await desktop.tabs.peek().find((tab) => tab.screen === screen)?.close() ?? false;
  }

  /** Ends the app. False where a screen objects. */
  quit(): Promise<boolean> {
    return quit();
  }

  /** Has the app start when this user logs in. */
  async registerStartup(): Promise<void> {
    await callHost("setStartAtLogin", true);
    desktop.startsAtLogin.value = true;
  }

  async unregisterStartup(): Promise<void> {
    await callHost("setStartAtLogin", false);
    desktop.startsAtLogin.value = false;
  }
}

export const host: Host = new Host();
