import { type ChildProcess, spawn } from "node:child_process";
import type { Readable, Writable } from "node:stream";
import { UserError } from "../base/errors.ts";
import { DevtoolsPipe } from "./devtools_pipe.ts";
import { WindowControl } from "./window_control.ts";

const EXIT_LIMIT_MS = 4000;
const KEPT_OUTPUT_CHARACTERS = 600;

/** A browser that Denkit started. It exits when its pipe closes, so even a killed Denkit leaves none behind. */
export class BrowserProcess {
  readonly control?: WindowControl;
  /** Resolves when the process has ended, with an error where it failed. */
  readonly exited: Promise<UserError | undefined>;
  #child: ChildProcess;
  #pipe?: DevtoolsPipe;
  #hasExited = false;

  constructor(program: string, args: string[]) {
    // Windows passes no numbered pipes to a child, and has no process groups.
    const isUnix = Deno.build.os !== "windows";
    const child = this.#child = isUnix
      ? spawn(program, [...args, "--remote-debugging-pipe"], {
        stdio: ["ignore", "ignore", "pipe", "pipe", "pipe"],
        detached: true,
      })
      : spawn(program, args, { stdio: ["ignore", "ignore", "pipe"] });
    if (isUnix && child.pid !== undefined) {
      this.#pipe = new DevtoolsPipe(child.stdio[3] as Writable, child.stdio[4] as Readable);
      this.control = new WindowControl(this.#pipe);
    }

    let output = "";
    child.stderr?.on("data", (chunk) => output = (output + chunk).slice(-KEPT_OUTPUT_CHARACTERS));
    const failure = (why: string) =>
      new UserError(`The browser ${program} failed`, {
        why,
        fix: "Check that there is a display. DENKIT_BROWSER names another browser; `none` prints an address.",
      });
    this.exited = new Promise<UserError | undefined>((resolve) => {
      child.on("error", (error) => resolve(failure(error.message)));
      child.on("exit", (code, signal) => {
        resolve(code === 0 ? undefined : failure(output.trim() || `It ended with ${code ?? signal}.`));
      });
    }).finally(() => this.#hasExited = true);
  }

  /** Asks first, so that the browser writes what pages have stored. */
  async close(): Promise<void> {
    if (!this.#hasExited) this.#askToExit();
    const timer = setTimeout(() => this.#signal("SIGKILL"), EXIT_LIMIT_MS);
    await this.exited;
    clearTimeout(timer);
    // Its helper processes linger for a moment after it.
    if (this.#pipe) this.#signal("SIGKILL");
    this.#pipe?.close();
    for (const stream of this.#child.stdio) stream?.destroy();
  }

  async #askToExit(): Promise<void> {
    if (this.#pipe) {
      if (!await this.#pipe.send("Browser.close") && !this.#hasExited) this.#child.kill("SIGTERM");
    } else if (this.#child.pid !== undefined) {
      spawn("taskkill", ["/pid", String(this.#child.pid)], { stdio: "ignore" }).on("error", () => {});
    }
  }

  #signal(signal: Deno.Signal): void {
    const { pid } = this.#child;
    try {
      if (pid !== undefined) Deno.kill(this.#pipe ? -pid : pid, signal);
    } catch {
      // Nothing of it is left.
    }
  }
}
