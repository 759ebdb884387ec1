import { UserError } from "../base/errors.ts";
import { captureProgram } from "../base/programs.ts";
import { trySignal } from "../base/signals.ts";
import { type PipedChild, startPipedBrowser } from "../windows/piped_browser.ts";
import { DevtoolsPipe } from "./devtools_pipe.ts";
import { WindowControl } from "./window_control.ts";

const IS_WINDOWS = Deno.build.os === "windows";
const EXIT_LIMIT_MS = 4000;
const KEPT_OUTPUT_CHARACTERS = 600;
/** The browser wants its pipes as files 3 and 4, and Deno passes only 0 to 2. */
const MOVE_PIPES = 'exec "$0" "$@" --remote-debugging-pipe 3<&0 4>&1 </dev/null >/dev/null';

/** A browser that Denkit started. It exits when its pipe closes, so even a killed Denkit leaves none behind. */
export class BrowserProcess {
  readonly pipe: DevtoolsPipe;
  readonly control: WindowControl;
  /** Resolves when the process has ended, with an error where it failed. */
  readonly exited: Promise<UserError | undefined>;
  #child: PipedChild;
  #hasExited = false;

  constructor(program: string, args: string[]) {
    const streams = { stdin: "piped", stdout: "piped", stderr: "piped" } as const;
    const command = { args: ["-c", MOVE_PIPES, program, ...args], ...streams, detached: true };
    this.#child = IS_WINDOWS
      ? startPipedBrowser(program, args)
      : new Deno.Command("/bin/sh", command).spawn();
    this.pipe = new DevtoolsPipe(this.#child);
    this.control = new WindowControl(this.pipe);

    let output = "";
    const write = (chunk: Uint8Array) => {
      output = (output + new TextDecoder().decode(chunk)).slice(-KEPT_OUTPUT_CHARACTERS);
    };
    this.#child.stderr.pipeTo(new WritableStream({ write })).catch(() => {});
    this.exited = this.#child.status.then(({ success, code, signal }) => {
      this.#hasExited = true;
      return success ? undefined : new UserError(`The browser ${program} failed`, {
        why: output.trim() || `It ended with ${signal ?? code}.`,
        fix: "Check that there is a display. DENKIT_BROWSER names another browser; `none` prints an address.",
      });
    });
  }

  /** Asks first, so that the browser writes what pages have stored. */
  async close(): Promise<void> {
    if (!this.#hasExited) this.#askToExit().catch(() => {});
    const timer = setTimeout(() => this.#kill(), EXIT_LIMIT_MS);
    await this.exited;
    clearTimeout(timer);
    // Its helper processes linger for a moment after it.
    if (!IS_WINDOWS) this.#kill();
    this.pipe.close();
  }

  async #askToExit(): Promise<void> {
    if (await this.pipe.send("Browser.close") || this.#hasExited) return;
    if (IS_WINDOWS) await captureProgram(["taskkill", "/pid", String(this.#child.pid)]);
    else Deno.kill(this.#child.pid, "SIGTERM");
  }

  #kill(): void {
    // Windows has no process groups.
    trySignal(IS_WINDOWS ? this.#child.pid : -this.#child.pid, "SIGKILL");
  }
}
