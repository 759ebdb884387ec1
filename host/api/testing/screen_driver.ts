// Acts in a test's page as a user does: with the mouse, and key by key.
import { dirname } from "node:path";
import { discard } from "../../base/files.ts";
import { sleep, within } from "../../base/time.ts";
import type { Host } from "../../desktop/host.ts";
import { type Registry, requireScreen } from "../../project/registry.ts";
import { findInPage, type PageAnswer, type PageQuestion } from "./find_in_page.ts";
import type { HeadlessBrowser } from "./headless_browser.ts";
import type { Target, TestScreen } from "./test_screen.ts";

const WAIT_LIMIT_MS = 5000;
const OPEN_LIMIT_MS = 30_000;
const POLL_MS = 25;
const SHOWN_CHARACTERS = 400;
const VIEW = { width: 1200, height: 800, deviceScaleFactor: 1, mobile: false };
const MODIFIERS: Record<string, number> = { Alt: 1, Ctrl: 2, Meta: 4, Shift: 8 };
const KEY_CODES: Record<string, number> = {
  ...{ Backspace: 8, Tab: 9, Enter: 13, Escape: 27, " ": 32, PageUp: 33, PageDown: 34, End: 35, Home: 36 },
  ...{ ArrowLeft: 37, ArrowUp: 38, ArrowRight: 39, ArrowDown: 40, Delete: 46 },
  ...Object.fromEntries(Array.from({ length: 12 }, (_, at) => [`F${at + 1}`, 112 + at])),
};
/** Preact draws after a change, and runs effects after the next frame. */
const SETTLED = "new Promise((done) => requestAnimationFrame(() => setTimeout(done)))";

export class ScreenDriver implements TestScreen {
  #page?: Awaited<ReturnType<HeadlessBrowser["newPage"]>>;

  constructor(
    private browser: HeadlessBrowser,
    private host: Host,
    private registry: Registry,
    private layoutFile: string,
  ) {}

  async open(screen: string, args: string[]): Promise<void> {
    requireScreen(this.registry, screen);
    await this.close();
    const { send } = this.#page = await this.browser.newPage();
    await send("Emulation.setDeviceMetricsOverride", VIEW);
    await send("Emulation.setFocusEmulationEnabled", { enabled: true });
    discard(this.layoutFile);
    const isReady = this.host.expectPage({ action: "open", screen, args });
    await send("Page.navigate", { url: this.host.shownUrl });
    if (!await within(OPEN_LIMIT_MS, isReady)) throw new Error(`${screen} did not open`);
    await this.#evaluate(SETTLED);
  }

  async close(): Promise<void> {
    await this.#page?.close();
    this.#page = undefined;
  }

  /** Throws what the screen shows of an error that it did not catch. */
  async checkForErrors(): Promise<void> {
    const errors = await this.#wait<string[]>({ ask: "errors" });
    if (errors.length > 0) throw new Error(`The screen shows an error: ${errors.join("\n")}`);
  }

  async click(target: Target, { count = 1, button = "left" } = {}): Promise<void> {
    await this.#clickAt(await this.#wait({ ask: "point", target }), count, button);
  }

  async type(target: Target, text: string): Promise<void> {
    await this.#clickAt(await this.#wait({ ask: "field", target }), 1, "left");
    await this.#evaluate('document.execCommand("selectAll")');
    if (text === "") await this.#stroke("Backspace");
    for (const letter of String(text)) {
      await this.#stroke(letter === "\n" ? "Enter" : letter === "\t" ? "Tab" : letter);
    }
    await this.#evaluate(SETTLED);
  }

  async press(keys: string): Promise<void> {
    const names = keys.split(/\+(?!$)/);
    const key = names.pop()!.replace(/^Space$/, " ");
    const unknown = names.find((name) => !(name in MODIFIERS)) ??
      ([...key].length > 1 && !(key in KEY_CODES) && key);
    if (unknown) {
      throw new Error(`There is no key named "${unknown}". Write as in Ctrl+Shift+S, Enter or ArrowDown.`);
    }
    const isLowered = key.length === 1 && names.length > 0 && !names.includes("Shift");
    await this.#stroke(
      isLowered ? key.toLowerCase() : key,
      names.reduce((sum, name) => sum | MODIFIERS[name], 0),
    );
    await this.#evaluate(SETTLED);
  }

  async choose(target: Target, option: string): Promise<void> {
    await this.#wait({ ask: "choose", target, option });
    await this.#evaluate(SETTLED);
  }

  read(target?: Target): Promise<string> {
    return this.#wait(target === undefined ? { ask: "text" } : { ask: "value", target });
  }

  readAll(target: Target): Promise<string[]> {
    return this.#wait({ ask: "values", target });
  }

  async see(target: Target): Promise<void> {
    await this.#wait<string[]>(
      { ask: "values", target },
      (all) => all.length === 0 && "is not on the screen",
    );
  }

  async seeNo(target: Target): Promise<void> {
    await this.#wait<string[]>(
      { ask: "values", target },
      (all) => all.length > 0 && "is still on the screen",
    );
  }

  async screenshot(path: string): Promise<void> {
    const picture = await this.#page?.send<{ data: string }>("Page.captureScreenshot");
    if (!picture) throw new Error("The browser gave no picture");
    Deno.mkdirSync(dirname(path), { recursive: true });
    Deno.writeFileSync(path, Uint8Array.fromBase64(picture.data));
  }

  /** Asks until there is an answer to which `objection` has none. */
  async #wait<Answer>(
    question: PageQuestion,
    objection?: (answer: Answer) => string | false,
  ): Promise<Answer> {
    for (const deadline = Date.now() + WAIT_LIMIT_MS;; await sleep(POLL_MS)) {
      const reply = await this.#evaluate<PageAnswer>(`(${findInPage})(${JSON.stringify(question)})`) ??
        { problem: "cannot be looked for, since the page does not answer" };
      const problem = "problem" in reply ? reply.problem : objection?.(reply.answer as Answer);
      if (!problem) return (reply as { answer: Answer }).answer;
      if (Date.now() < deadline) continue;
      if (!("target" in question)) throw new Error("The page does not answer");
      await this.checkForErrors();
      const text = (await this.read()).replace(/\s+/g, " ").slice(0, SHOWN_CHARACTERS);
      throw new Error(`${JSON.stringify(question.target)} ${problem}.\nThe screen says: ${text}`);
    }
  }

  async #evaluate<Value>(expression: string): Promise<Value | undefined> {
    const reply = await this.#page?.send<{ result: { value: Value; subtype?: string; description: string } }>(
      "Runtime.evaluate",
      { expression, returnByValue: true, awaitPromise: true },
    );
    if (reply?.result.subtype === "error") throw new Error(reply.result.description.split("\n")[0]);
    return reply?.result.value;
  }

  async #clickAt(point: { x: number; y: number }, count: number, button: string): Promise<void> {
    const send = (type: string, more = {}) =>
      this.#page!.send("Input.dispatchMouseEvent", { type, ...point, ...more });
    await send("mouseMoved");
    for (let clickCount = 1; clickCount <= count; clickCount++) {
      for (const type of ["mousePressed", "mouseReleased"]) await send(type, { button, clickCount });
    }
    await this.#evaluate(SETTLED);
  }

  async #stroke(key: string, modifiers = 0): Promise<void> {
    const isPlain = /^[a-z0-9]$/i.test(key);
    const windowsVirtualKeyCode = KEY_CODES[key] ?? (isPlain ? key.toUpperCase().charCodeAt(0) : 0);
    const code = isPlain
      ? `${/\d/.test(key) ? "Digit" : "Key"}${key.toUpperCase()}`
      : key === " "
      ? "Space"
      : key;
    const typed = key === "Enter" ? "\r" : [...key].length === 1 ? key : undefined;
    const text = modifiers & ~MODIFIERS.Shift ? undefined : typed;
    const event = { key, code, windowsVirtualKeyCode, modifiers };
    await this.#page!.send("Input.dispatchKeyEvent", {
      ...event,
      type: text ? "keyDown" : "rawKeyDown",
      text,
    });
    await this.#page!.send("Input.dispatchKeyEvent", { ...event, type: "keyUp" });
  }
}
