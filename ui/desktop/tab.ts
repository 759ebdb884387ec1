import { computed, type ReadonlySignal, signal } from "@preact/signals";
import { h, render } from "preact";
import type { Bundle } from "../../host/desktop/protocol.ts";
import { argumentList } from "./arg_handler.ts";
import { mayLose } from "./asking.ts";
import { focusContent } from "./input.ts";
import { fetchBundle } from "./loader.ts";
import { moveToNewWindow, type OpenOptions, openScreen } from "./navigation.ts";
import { type PdfOptions, printTab, saveTabAsPdf } from "./printing.ts";
import type { Root } from "./root.ts";
import { ScreenRun } from "./screen_run.ts";
import { ScreenView } from "./screen_view.tsx";
import { desktop } from "./state.ts";
import type { TabManager } from "./tab_manager.ts";

export type TabInfo = string | ReadonlySignal<unknown> | null | undefined;

let lastId = 0;

/** An open screen. */
export class Tab {
  readonly id: number = ++lastId;
  /** The screen's name, with a number after it for a second tab of the screen. */
  readonly label: string;
  /** Holds the screen, and moves with it from window to window. */
  readonly element: HTMLElement = Object.assign(document.createElement("div"), {
    className: "vis-tab-content",
  });
  /** The label and the info text. */
  readonly title: ReadonlySignal<string>;
  /** @internal */
  run?: ScreenRun;
  /** Grows whenever the user changes a field. @internal */
  inputCount = 0;
  /** The control that had the keyboard last. @internal */
  lastFocused?: HTMLElement;
  #args: string[];
  #info = signal<TabInfo>("");
  #scrolls = new Map<Element, ScrollToOptions>();
  #isOpen = true;

  /** @internal */
  constructor(readonly screen: string, public root: Root, { args = [], replacing }: OpenOptions = {}) {
    const taken = new Set(desktop.tabs.peek().filter((tab) => tab !== replacing).map((tab) => tab.label));
    this.label = screen;
    for (let number = 2; taken.has(this.label); number++) this.label = `${screen} (${number})`;
    this.#args = argumentList(args);
    this.title = computed(() => {
      const info = this.#info.value;
      const text = String((typeof info === "object" ? info?.value : info) ?? "");
      return text === "" ? this.label : `${this.label} — ${text}`;
    });
    this.element.addEventListener("scroll", ({ target }) => this.#noteScroll(target as Element), true);
    this.element.addEventListener("input", () => this.inputCount++, true);
    this.element.addEventListener("focusin", ({ target }) => this.lastFocused = target as HTMLElement);
    desktop.tabs.value = [...desktop.tabs.peek(), this];
  }

  /** The arguments that the screen was last opened with. */
  get args(): readonly string[] {
    return this.#args;
  }

  /** The pane that holds the tab. */
  get manager(): TabManager {
    return this.root.dock.paneOf(this);
  }

  get isOpen(): boolean {
    return this.#isOpen;
  }

  /** Shows text after the label. A signal keeps it up to date. */
  setInfo(info: TabInfo): void {
    this.#info.value = info;
  }

  focus(): void {
    if (!this.#isOpen) return;
    this.root.dock.activate(this);
    this.root.raise();
  }

  /** Closes the tab unless the screen or its user objects. */
  async close(): Promise<boolean> {
    if (!await mayLose(this, "Close")) return false;
    this.dispose();
    if (this.root.standalone) await this.root.unload();
    return true;
  }

  /** Loads the screen's code again and runs `setup`, in the same place, unless the screen or its user objects. */
  async refresh(): Promise<void> {
    if (!await mayLose(this, "Refresh")) return;
    this.start(await fetchBundle(`screen:${this.screen}`));
    if (this.#isOpen) this.manager.onTabRefresh?.(this.label);
  }

  /** Opens the print dialog for this screen alone, with all that it scrolls. */
  print(): void {
    printTab(this);
  }

  /** Writes what `print` would print as a PDF. Gives the file's path, or null where the user cancelled. */
  savePdf(options?: PdfOptions): Promise<string | null> {
    return saveTabAsPdf(this, options);
  }

  /** Puts another screen in this tab's place, unless this one objects to closing. */
  navigate(screen: string, { args }: Pick<OpenOptions, "args"> = {}): Promise<Tab | undefined> {
    return openScreen(screen, { args, replacing: this });
  }

  /** Moves the tab to a new pane beside its own. False for a pane's only tab. */
  split(direction: "right" | "down"): boolean {
    if (!this.#isOpen || this.manager.tabs.length < 2) return false;
    this.root.dock.move(this, { pane: this.manager, side: direction === "down" ? "bottom" : "right" });
    focusContent(this.root);
    return true;
  }

  /** Moves the tab to a window of its own. */
  async popOut(): Promise<void> {
    this.manager.onTabPopout?.(this.label);
    await moveToNewWindow(this);
  }

  /** @internal */
  start(bundle: Bundle): void {
    if (!this.#isOpen) return;
    this.#stop();
    this.#info.value = "";
    const run = this.run = new ScreenRun(this, bundle);
    const begin = () => {
      run.deliverArgs();
      this.root.update();
    };
    const onLateSetup = () => {
      run.isReady = this.run === run;
      begin();
    };
    render(h(ScreenView, { run, onLateSetup }), this.element);
    begin();
  }

  /** @internal */
  receiveArgs(args: NonNullable<OpenOptions["args"]>): void {
    this.#args = argumentList(args);
    this.run?.deliverArgs();
  }

  /** @deprecated `close()` asks by itself. */
  mayClose(): Promise<boolean> {
    return mayLose(this, "Close");
  }

  /** Closes the tab without asking. @internal */
  dispose(): void {
    if (!this.#isOpen) return;
    this.#stop();
    this.#isOpen = false;
    desktop.tabs.value = desktop.tabs.peek().filter((tab) => tab !== this);
    this.root.dock.remove(this);
  }

  /** The browser forgets scroll positions when an element leaves the page or moves. @internal */
  restoreScrolls(): void {
    for (const [element, position] of this.#scrolls) {
      if (this.element.contains(element)) element.scrollTo({ ...position, behavior: "instant" });
      else this.#scrolls.delete(element);
    }
  }

  #noteScroll(element: Element): void {
    if (element.isConnected) this.#scrolls.set(element, { left: element.scrollLeft, top: element.scrollTop });
  }

  #stop(): void {
    const { run } = this;
    if (!run) return;
    this.run = undefined;
    run.end();
    try {
      render(null, this.element);
    } catch (error) {
      console.error(error);
    }
  }
}
