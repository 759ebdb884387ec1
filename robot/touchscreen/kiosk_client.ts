import { join } from "node:path";
import { selfCommand } from "../../host/base/assets.ts";
import { statOrNull } from "../../host/base/files.ts";
import { IN_BACKGROUND, sleep, within } from "../../host/base/time.ts";
import { cacheFolder } from "../../host/base/user_folders.ts";
import { DENKIT_VERSION } from "../../host/base/version.ts";
import { startDetached } from "../../host/desktop/detached.ts";
import { findBrowser } from "../../host/window/find_browser.ts";
import { parseScreenEvent, type ScreenState } from "../io/screen_protocol.ts";
import { JsonLines } from "../../host/base/json_lines.ts";
import { LAST_SCREEN_MS, NEVER, type OnScreenEvent, type Touchscreen } from "./touchscreen.ts";

const RETRY_MS = 100;
const START_LIMIT_MS = 60_000;
/** A display that dies this often in one run is left alone, so that restarts do not starve the robot. */
const MOST_STARTS = 4;

/** The files of the process that owns the robot's display. Each version of Denkit has its own. */
export function kioskFiles(): { folder: string; socket: string; lock: string; log: string; profile: string } {
  const folder = join(cacheFolder(), "touchscreen", DENKIT_VERSION);
  const [socket, lock, log, profile] = ["socket", "lock", "log", "kiosk"].map((name) => join(folder, name));
  return { folder, socket, lock, log, profile };
}

/** The robot's own display, or undefined if it has none, or no browser. */
export async function connectToKiosk(onEvent: OnScreenEvent): Promise<Touchscreen | undefined> {
  const browser = Deno.env.get("DENKIT_BROWSER");
  const display = localDisplay();
  if (browser === "none" || !display || !findBrowser(browser)) return undefined;
  const client = new KioskClient(display, onEvent);
  await client.connect();
  return client;
}

// Over SSH, DISPLAY is unset, or names the laptop's.
function localDisplay(): string | undefined {
  const display = Deno.env.get("DISPLAY");
  if (display?.startsWith(":")) return display;
  return statOrNull("/tmp/.X11-unix/X0") ? ":0" : undefined;
}

class KioskClient implements Touchscreen {
  readonly closedByUser = NEVER;
  private state: ScreenState | null = null;
  private lines: JsonLines | undefined;
  private starts = 0;
  private isClosed = false;

  constructor(private readonly display: string, private readonly onEvent: OnScreenEvent) {}

  get place(): "robot" | "nowhere" {
    return this.lines ? "robot" : "nowhere";
  }

  show(state: ScreenState | null): void {
    this.state = state;
    this.lines?.sendNewest(state);
  }

  async close(): Promise<void> {
    this.isClosed = true;
    if (this.lines) await within(LAST_SCREEN_MS, this.lines.sendNewest(this.state));
    this.lines?.close();
  }

  async connect(): Promise<void> {
    const lines = this.lines = new JsonLines(await tryConnecting() ?? await this.startKiosk());
    if (this.isClosed) return lines.close();
    lines.sendNewest(this.state);
    lines.receive((data) => {
      const event = parseScreenEvent(data);
      if (event) this.onEvent(event);
    }).then(async () => {
      this.lines = undefined;
      await sleep(RETRY_MS, IN_BACKGROUND);
      if (!this.isClosed && this.starts < MOST_STARTS) await this.connect();
    }).catch(() => {
      // The run goes on without a display: the physical button still works.
    });
  }

  private async startKiosk(): Promise<Deno.Conn> {
    const { folder, log } = kioskFiles();
    Deno.mkdirSync(folder, { recursive: true, mode: 0o700 });
    Deno.writeTextFileSync(log, "");
    this.starts++;
    let hasEnded = false;
    // The browser inherits the low priority, and so never takes a core from the tick loop.
    await startDetached(["nice", ...selfCommand(), "raccoon", "screens", "--kiosk"], {
      cwd: folder,
      env: { DISPLAY: this.display },
      logFile: log,
      onEnd: () => hasEnded = true,
    });
    for (const limit = Date.now() + START_LIMIT_MS; !hasEnded && !this.isClosed && Date.now() < limit;) {
      await sleep(RETRY_MS);
      const connection = await tryConnecting();
      if (connection) return connection;
    }
    throw new Error(`The program that draws the screens did not start. Its messages are in ${log}.`);
  }
}

function tryConnecting(): Promise<Deno.Conn | undefined> {
  return Deno.connect({ transport: "unix", path: kioskFiles().socket }).catch(() => undefined);
}
