import { batch, signal } from "@preact/signals";
import { h, render } from "preact";
import type { WindowState } from "../../host/window/window_control.ts";
import { Layout } from "../widgets/layout.ts";
import { Chrome } from "./chrome.tsx";
import { closeRoot, watchClosing } from "./closing.ts";
import { Dock } from "./dock.ts";
import { shareDocument } from "./full_windows.ts";
import { browserWindow, WindowGeometry } from "./geometry.ts";
import { HostMenu, type MenuEntry } from "./host_menu.ts";
import { listenToUser } from "./input.ts";
import { mirrorStyles } from "./mirrored_styles.ts";
import { bodyOf, hasFocus } from "./own_document.ts";
import { tabAtWork } from "./owner.ts";
import { watchPrinting } from "./printing.ts";
import { RunningProject } from "./project.ts";
import type { ScreenRun } from "./screen_run.ts";
import { callHost, desktop } from "./state.ts";
import type { Tab } from "./tab.ts";
import type { TabManager } from "./tab_manager.ts";

export interface BannerOptions {
  durationMs?: number;
  level?: "info" | "warn" | "error";
}

/** A window of the app, with its menu bar, panes and status bar. The host makes them. */
export class Root {
  readonly menubar = new HostMenu();
  readonly windowGeometry = new WindowGeometry(browserWindow(() => this.view));
  /** @internal */
  readonly dock: Dock = new Dock(this);
  /** What the window's frame shows. @internal */
  readonly shown = {
    tab: signal<Tab | undefined>(undefined),
    title: signal<string | undefined>(undefined),
    icon: signal<string | undefined>(undefined),
    banner: signal<{ text: string; level: string } | undefined>(undefined),
    contextMenu: signal<{ entries: MenuEntry[]; x: number; y: number } | undefined>(undefined),
  };
  #listeners = new AbortController();
  #container?: HTMLElement;
  #project?: RunningProject;
  #emptyLayout = new Layout();
  #menuOwner?: ScreenRun;
  #bannerTimer?: ReturnType<typeof setTimeout>;
  #exitActions: (() => unknown)[] = [];
  #updating: "no" | "now" | "again" = "no";
  #isUpdateQueued = false;

  /** `standalone` names the one screen of a window without tabs. @internal */
  constructor(public view: Window, readonly standalone?: string) {
    desktop.roots.value = [...desktop.roots.peek(), this];
    desktop.activeRoot.value = this;
    this.attach(view);
  }

  /** False once the window has closed. Setting it to false closes the window. */
  get active(): boolean {
    return desktop.roots.peek().includes(this);
  }

  set active(isActive: boolean) {
    if (!isActive) this.unload();
  }

  /** The pane that was used last. */
  get tabManager(): TabManager | undefined {
    return this.dock.activePane;
  }

  get tabs(): Tab[] {
    return this.dock.tabs;
  }

  /** Divides a screen among its `Cell`s. Each screen has its own, so tabs do not disturb each other. */
  get Layout(): Layout {
    return this.#ownTab()?.run?.layout ?? this.#emptyLayout;
  }

  /** The same as `Layout`. */
  get layout(): Layout {
    return this.Layout;
  }

  /** The project, with the methods that open and describe its screens. */
  get Project(): RunningProject {
    return this.#project ??= new RunningProject(() => this.#ownTab());
  }

  /** The same as `Project`. */
  get project(): RunningProject {
    return this.Project;
  }

  /** Sets the window's title, until another tab becomes active. */
  screenTitle(screen: string, { title = screen }: { title?: string } = {}): void {
    this.#followActiveTab();
    this.shown.title.value = title;
  }

  /** Sets the window's icon to a file in `Icons/`. */
  setIcon(name: string): void {
    this.shown.icon.value = name;
  }

  /** Maximises the window, or with `absolute` gives it the whole screen without a frame. */
  async fullscreen({ absolute = false } = {}): Promise<void> {
    if (await this.#setState(absolute ? "fullscreen" : "maximized")) return;
    if (absolute) await this.view.document.documentElement.requestFullscreen();
    else this.windowGeometry.setGeometry({ width: 100, height: 100, sizeStyle: "screen_relative" });
  }

  async unfullscreen(): Promise<void> {
    if (this.view.document.fullscreenElement) await this.view.document.exitFullscreen();
    await this.#setState("normal");
  }

  /** Covers the status bar with a message. A new one replaces the old. */
  showBanner(text: string, { durationMs = 5000, level = "warn" }: BannerOptions = {}): void {
    clearTimeout(this.#bannerTimer);
    this.shown.banner.value = { text: String(text), level };
    if (Number.isFinite(durationMs)) {
      this.#bannerTimer = setTimeout(() => this.shown.banner.value = undefined, durationMs);
    }
  }

  /** Closes the window, as its close button does. False where a screen objects. */
  unload(): Promise<boolean> {
    return closeRoot(this);
  }

  /** Has `action` run when the window closes, in time to open another screen. */
  exitQueue<Args extends unknown[]>(action: (...args: Args) => unknown, ...args: Args): void {
    this.#exitActions.push(() => action(...args));
  }

  /** Runs the queued actions now. */
  async exitAct(): Promise<void> {
    for (const action of this.#exitActions.splice(0)) await action();
  }

  /** Brings the window to the front. */
  raise(): void {
    desktop.activeRoot.value = this;
    if (hasFocus(this.view)) return;
    this.view.focus();
    callHost("raiseWindow", this.view.name).catch(() => {});
  }

  /** @internal */
  get hasExitActions(): boolean {
    return this.#exitActions.length > 0;
  }

  /** Draws the window's content in a browser window. @internal */
  attach(view: Window): void {
    this.view = view;
    view.name ||= crypto.randomUUID();
    this.#listeners = new AbortController();
    const container = this.#container = view.document.createElement("div");
    container.className = "vis-frame";
    bodyOf(view).prepend(container);
    render(h(Chrome, { root: this }), container);
    this.dock.mount(container.querySelector(".vis-dock")!);
    listenToUser(this, this.#listeners.signal);
    watchClosing(this, this.#listeners.signal);
    watchPrinting(this, this.#listeners.signal);
    if (view === window) return;
    mirrorStyles(view, this.#listeners.signal);
    shareDocument(view, this.#listeners.signal);
  }

  /** Leaves the browser window empty. @internal */
  detach(): void {
    this.#listeners.abort();
    for (const dialog of this.view.document.querySelectorAll("dialog")) dialog.close();
    this.dock.unmount();
    render(null, this.#container!);
    this.#container!.remove();
  }

  /** @internal */
  updateSoon(): void {
    if (this.#isUpdateQueued) return;
    this.#isUpdateQueued = true;
    queueMicrotask(() => {
      this.#isUpdateQueued = false;
      this.update();
    });
  }

  /** Runs the hooks that the tabs' present places call for. A hook may itself move tabs. @internal */
  update(): void {
    if (this.#updating !== "no") return void (this.#updating = "again");
    try {
      do {
        this.#updating = "now";
        this.#runHooks();
      } while (this.#updating as string === "again");
    } finally {
      this.#updating = "no";
    }
  }

  /** The tab whose code is asking, or else the active one. */
  #ownTab(): Tab | undefined {
    return tabAtWork() ?? this.tabManager?.activeTab;
  }

  #runHooks(): void {
    const { panes, tabs } = this.dock;
    const visible = panes.flatMap((pane) => pane.activeTab ?? []);
    for (const tab of tabs) if (!visible.includes(tab)) tab.run?.setFocused(false);
    const run = this.tabManager?.activeTab?.run;
    const menuOwner = run?.isReady ? run : undefined;
    const hasNewOwner = menuOwner !== this.#menuOwner;
    this.#menuOwner = menuOwner;
    if (hasNewOwner) {
      this.menubar.clearScreenItems();
      this.menubar.resetOverrides();
    }
    for (const tab of visible) {
      tab.restoreScrolls();
      tab.run?.setFocused(true);
    }
    this.#followActiveTab();
    if (hasNewOwner && menuOwner) {
      menuOwner.attempt((hooks) => hooks.configureMenu?.(this.menubar, menuOwner.tab));
      menuOwner.attempt((hooks) => hooks.MENU_OVERRIDES && this.menubar.applyOverrides(hooks.MENU_OVERRIDES));
    }
    for (const pane of panes) pane.announce();
  }

  #followActiveTab(): void {
    const tab = this.tabManager?.activeTab;
    if (tab === this.shown.tab.peek()) return;
    batch(() => {
      this.shown.tab.value = tab;
      this.shown.title.value = undefined;
    });
  }

  #setState(state: WindowState): Promise<boolean> {
    return callHost("setWindowState", this.view.name, state);
  }
}
