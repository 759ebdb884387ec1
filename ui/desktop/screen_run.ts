import { signal, untracked } from "@preact/signals";
import type { ComponentChildren } from "preact";
import type { Problem } from "../../host/base/errors.ts";
import type { Bundle } from "../../host/desktop/protocol.ts";
import { Layout } from "../widgets/layout.ts";
import type { ArgHandler } from "./arg_handler.ts";
import type { HostMenu, MenuOverrides } from "./host_menu.ts";
import { evaluate, restyle, signatureOf } from "./loader.ts";
import { noteTabAtWork, type Owner, withOwner } from "./owner.ts";
import { problemOf } from "./problems.tsx";
import type { Tab } from "./tab.ts";

export interface ScreenHooks {
  setup?(tab: Tab): ComponentChildren | Promise<ComponentChildren>;
  configureMenu?(menubar: HostMenu, tab: Tab): unknown;
  MENU_OVERRIDES?: MenuOverrides;
  onFocused?(tab: Tab): unknown;
  onUnfocused?(tab: Tab): unknown;
  hasUnsaved?(tab: Tab): unknown;
  onQuit?(tab: Tab): unknown;
  loop?(tab: Tab): unknown;
}

/** One life of a screen in a tab: from loading its code until it is refreshed or closed. */
export class ScreenRun implements Owner {
  readonly argHandlers: ArgHandler[] = [];
  readonly cleanups: (() => void)[] = [];
  readonly layout: Layout = new Layout();
  /** Of the newest code that the tab has been offered, whether or not its user let it reload. */
  signature: string;
  readonly unitHashes: string[] = [];
  readonly serverFiles: string[] = [];
  /** Why the screen cannot show. */
  readonly failures = signal<Problem[] | undefined>(undefined);
  /** The last error that the screen survived. */
  readonly mishap = signal<Problem | undefined>(undefined);
  hooks: ScreenHooks = {};
  /** Whether `setup` has finished, so that other hooks may run. */
  isReady = false;
  isFocused = false;
  #isLooping = false;
  #bundle: Bundle;

  constructor(readonly tab: Tab, bundle: Bundle) {
    const id = `screen:${tab.screen}`;
    this.signature = signatureOf(bundle, id);
    this.#bundle = bundle;
    if ("problems" in bundle) {
      this.failures.value = bundle.problems;
      return;
    }
    this.unitHashes = Object.values(bundle.units).map((unit) => unit.hash);
    this.serverFiles = Object.values(bundle.units).flatMap((unit) => unit.serverImports);
    try {
      const files = withOwner(this, () => evaluate(id, bundle.units)) as Record<
        "script" | "hooks",
        ScreenHooks
      >;
      this.hooks = { ...files.script, ...files.hooks };
      if (typeof this.hooks.setup === "function") return;
      const fix = "Add `export function setup() { return <p>Hello</p>; }` to its script.";
      this.failures.value = [{ message: `${tab.screen} exports no setup()`, fix }];
    } catch (error) {
      this.fail(error);
    }
  }

  /** Takes on a bundle's styles without starting again. False where its code differs too. */
  restyle(bundle: Bundle): boolean {
    if (!restyle(this.#bundle, bundle)) return false;
    this.#bundle = bundle;
    return true;
  }

  async fail(error: unknown): Promise<void> {
    console.error(error);
    this.failures.value = [];
    this.failures.value = [await problemOf(error)];
  }

  async report(error: unknown): Promise<void> {
    console.error(error);
    this.mishap.value = await problemOf(error);
  }

  /** Runs a screen's code once `setup` is done. What it throws shows in the tab and goes no further. */
  attempt(action: (hooks: ScreenHooks) => unknown): void {
    if (!this.isReady) return;
    noteTabAtWork(this.tab);
    try {
      const result = untracked(() => action(this.hooks));
      if (result instanceof Promise) result.catch((error) => this.report(error));
    } catch (error) {
      this.report(error);
    }
  }

  deliverArgs(): void {
    for (const handler of this.argHandlers) this.attempt(() => handler.handleOnce(this.tab.args));
  }

  setFocused(isFocused: boolean): void {
    if (!this.isReady || isFocused === this.isFocused) return;
    this.isFocused = isFocused;
    this.attempt((hooks) => hooks[isFocused ? "onFocused" : "onUnfocused"]?.(this.tab));
  }

  /** A `loop` that is still busy is not called again, and one that throws is never called again. */
  tick(): void {
    if (!this.hooks.loop || this.#isLooping) return;
    this.attempt(async (hooks) => {
      this.#isLooping = true;
      await hooks.loop!(this.tab);
      this.#isLooping = false;
    });
  }

  end(): void {
    this.setFocused(false);
    this.isReady = false;
    for (const cleanup of this.cleanups.splice(0)) cleanup();
  }
}
