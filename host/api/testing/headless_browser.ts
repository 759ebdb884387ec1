import { UserError } from "../../base/errors.ts";
import { BrowserProcess } from "../../window/browser_process.ts";
import { findBrowser, headlessArguments } from "../../window/mod.ts";

/** Sends a command of the DevTools protocol to one page. Undefined where it failed. */
export type PageSession = <Result>(
  method: string,
  params?: Record<string, unknown>,
) => Promise<Result | undefined>;

/** A busy computer may take long over the browser's first answer. */
const START_ATTEMPTS = 6;

/** One browser for a whole run of tests. It starts when the first test opens a screen. */
export class HeadlessBrowser implements AsyncDisposable {
  #process?: BrowserProcess;

  constructor(private profileFolder: string) {}

  /** A page with empty storage of its own. */
  async newPage(): Promise<{ send: PageSession; close(): Promise<unknown> }> {
    const { pipe, exited } = this.#process ??= this.#start();
    let context;
    for (let attempt = 0; !context && attempt < START_ATTEMPTS; attempt++) {
      context = await pipe.send("Target.createBrowserContext");
    }
    if (!context) {
      await this[Symbol.asyncDispose]();
      throw new Error((await exited)?.why ?? "The browser does not let itself be driven");
    }
    const target = await pipe.send("Target.createTarget", { url: "about:blank", ...context });
    const { sessionId } =
      await pipe.send<{ sessionId: string }>("Target.attachToTarget", { ...target, flatten: true }) ?? {};
    return {
      send: (method, params) => pipe.send(method, params, sessionId),
      close: () => pipe.send("Target.disposeBrowserContext", context),
    };
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.#process?.close();
    this.#process = undefined;
  }

  #start(): BrowserProcess {
    const named = Deno.env.get("DENKIT_BROWSER");
    const program = findBrowser(named === "none" ? undefined : named);
    if (!program) throw new UserError("A test of a screen needs Chrome, Chromium, Edge or Brave");
    return new BrowserProcess(program, headlessArguments(this.profileFolder));
  }
}
