import type { DevtoolsPipe } from "./devtools_pipe.ts";

export type WindowState = "normal" | "maximized" | "fullscreen";

export interface Paper {
  widthMm: number;
  heightMm: number;
  landscape: boolean;
}

const MM_PER_INCH = 25.4;
const PRINT_LIMIT_MS = 300_000;

/** What pages cannot do to their own windows. A window goes by its page's `window.name`. */
export class WindowControl {
  #pipe: DevtoolsPipe;
  #sessions = new Map<string, Promise<string | undefined>>();
  #navigatedAtMs = -Infinity;

  constructor(pipe: DevtoolsPipe) {
    this.#pipe = pipe;
    pipe.onEvent = (method, params, session) => {
      if (method === "Target.detachedFromTarget") this.#sessions.delete(params.targetId as string);
      if (method === "Page.frameStartedNavigating" && this.#sessions.has(params.frameId as string)) {
        this.#navigatedAtMs = performance.now();
      }
      if (method === "Page.javascriptDialogOpening" && params.type === "beforeunload") {
        this.#keepOpen(session);
      }
    };
  }

  /**
   * From now on, where the page cancels `beforeunload`, the close button only sends it the event
   * `closerequest`, and it may take its time and show dialogs. False where the browser does not allow this.
   */
  async takeOverClosing(name: string): Promise<boolean> {
    const page = await this.#find(name);
    if (!page) return false;
    // Without a gesture, the browser does not let a page cancel.
    await this.#pipe.send("Runtime.evaluate", { expression: "0", userGesture: true }, page.session);
    return await this.#pipe.send("Page.enable", {}, page.session) !== undefined;
  }

  async raise(name: string): Promise<boolean> {
    const page = await this.#find(name);
    return page !== undefined && await this.#pipe.send("Page.bringToFront", {}, page.session) !== undefined;
  }

  async setState(name: string, windowState: WindowState): Promise<boolean> {
    const page = await this.#find(name);
    const found = page && await this.#pipe.send("Browser.getWindowForTarget", { targetId: page.targetId });
    if (!found) return false;
    const set = (state: WindowState) =>
      this.#pipe.send("Browser.setWindowBounds", {
        windowId: found.windowId,
        bounds: { windowState: state },
      });
    // The browser goes from one special state to another only by way of the normal one.
    if (windowState !== "normal") await set("normal");
    return await set(windowState) !== undefined;
  }

  /** What the window would print. A page's own `@page` size wins over `paper`. */
  async printToPdf(name: string, { widthMm, heightMm, landscape }: Paper): Promise<Uint8Array | undefined> {
    const page = await this.#find(name);
    const size = { paperWidth: widthMm / MM_PER_INCH, paperHeight: heightMm / MM_PER_INCH, landscape };
    // Tags for screen readers nearly double the time of a long table.
    const options = { ...size, preferCSSPageSize: true, printBackground: true, generateTaggedPDF: false };
    const pdf = page &&
      await this.#pipe.send<{ data: string }>("Page.printToPDF", options, page.session, PRINT_LIMIT_MS);
    return pdf && Uint8Array.fromBase64(pdf.data);
  }

  /** Gives the first window the screen's size. Without a window manager, nobody grants a full screen. */
  async coverScreen(): Promise<void> {
    const page = await this.#find();
    const expression = "[screen.width, screen.height, innerWidth]";
    const answer = await this.#pipe.send<{ result: { value: number[] } }>(
      "Runtime.evaluate",
      { expression, returnByValue: true },
      page?.session,
    );
    const found = page && await this.#pipe.send("Browser.getWindowForTarget", { targetId: page.targetId });
    const [width, height, shownWidth] = answer?.result.value ?? [];
    if (!found || shownWidth === width) return;
    for (
      const bounds of [{ windowState: "normal" }, { left: 0, top: 0, width, height }, {
        windowState: "fullscreen",
      }]
    ) {
      await this.#pipe.send("Browser.setWindowBounds", { windowId: found.windowId, bounds });
    }
  }

  async #keepOpen(session: string | undefined): Promise<void> {
    // A reload raises the same question, and that one is the user's to answer.
    if (performance.now() - this.#navigatedAtMs < 1000) return;
    await this.#pipe.send("Page.handleJavaScriptDialog", { accept: false }, session);
    const expression = `dispatchEvent(new Event("closerequest"))`;
    await this.#pipe.send("Runtime.evaluate", { expression }, session);
  }

  async #find(name?: string): Promise<{ targetId: string; session: string } | undefined> {
    const targets = await this.#pipe.send<{ targetInfos: { type: string; targetId: string }[] }>(
      "Target.getTargets",
    );
    for (const { type, targetId } of targets?.targetInfos ?? []) {
      const session = type === "page" ? await this.#attach(targetId) : undefined;
      if (session === undefined) continue;
      if (name === undefined) return { targetId, session };
      const answer = await this.#pipe.send<{ result: { value: unknown } }>(
        "Runtime.evaluate",
        { expression: "window.name" },
        session,
      );
      if (answer?.result.value === name) return { targetId, session };
    }
  }

  #attach(targetId: string): Promise<string | undefined> {
    if (!this.#sessions.has(targetId)) {
      const attached = this.#pipe.send<{ sessionId: string }>("Target.attachToTarget", {
        targetId,
        flatten: true,
      });
      this.#sessions.set(targetId, attached.then((result) => result?.sessionId));
    }
    return this.#sessions.get(targetId)!;
  }
}
