import type { UserError } from "../base/errors.ts";
import { IN_BACKGROUND, sleep } from "../base/time.ts";
import type { LocalServer } from "../server/server.ts";
import { BrowserProcess } from "./browser_process.ts";
import { findBrowser } from "./find_browser.ts";
import { openUrl } from "./open_url.ts";
import { prepareProfile } from "./profile.ts";
import type { WindowControl } from "./window_control.ts";

export { findBrowser, openUrl };
export type { WindowControl, WindowState } from "./window_control.ts";

export interface WindowOptions {
  /** Where the browser keeps this app's storage. One folder serves one running browser. */
  profileFolder: string;
  /** What the task bar groups the windows under, in place of the browser. */
  appName?: string;
  size?: { width: number; height: number };
  /** Covers the whole screen, with no frame and no way out: for a touchscreen. */
  fullscreen?: boolean;
  /** A program, or `none`. The default is `DENKIT_BROWSER`, else the first browser found. */
  browser?: string;
  /** Gets the address where no window can be opened. The default prints it on standard output. */
  showUrl?: (url: string) => void;
}

export interface AppWindow {
  /** `app` is a browser of our own, `default` a tab in the user's, and with `none` the address was shown. */
  kind: "app" | "default" | "none";
  /** Resolves when the user has closed the last window. Rejects where the browser fails before showing one. */
  closed: Promise<void>;
  control?: WindowControl;
  /** Ends a browser of our own with all its processes. Call it even after `closed`. */
  close(): Promise<void>;
}

/** How long a server may be without a page before its window counts as closed. A reload takes less. */
const RELOAD_GRACE_MS = 5000;
const FIRST_PAGE_LIMIT_MS = 120_000;

const FLAGS = [
  "--no-first-run",
  "--no-default-browser-check",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--disable-quic",
  "--disable-extensions",
  "--disable-breakpad",
  "--disable-features=Translate,MediaRouter,OptimizationHints,SpareRendererForSitePerProcess",
  "--disable-popup-blocking",
  "--hide-crash-restore-bubble",
  // No prompt for the system's keyring.
  "--password-store=basic",
  "--use-mock-keychain",
  // A hidden window may run the code of one that shows.
  "--disable-background-timer-throttling",
  "--disable-backgrounding-occluded-windows",
  "--disable-renderer-backgrounding",
];

/** Shows a server's first page. The page must join the live channel: that is how its closing is seen. */
export function openWindow(server: LocalServer, options: WindowOptions): AppWindow {
  const { browser = Deno.env.get("DENKIT_BROWSER"), showUrl = console.log } = options;
  const deserted = server.live.deserted(RELOAD_GRACE_MS);
  const program = browser === "none" ? undefined : findBrowser(browser);
  if (browser !== "none") Deno.mkdirSync(options.profileFolder, { recursive: true, mode: 0o700 });
  if (program === undefined) {
    const isOpen = browser !== "none" && openUrl(server.oneTimeUrl());
    if (!isOpen) showUrl(server.url);
    return { kind: isOpen ? "default" : "none", closed: deserted, close: () => Promise.resolve() };
  }

  prepareProfile(options.profileFolder, `http://127.0.0.1:${server.preferredPort}`);
  const child = new BrowserProcess(program, browserArguments(server, options));
  if (options.fullscreen) server.live.firstPeer.then(() => child.control?.coverScreen());
  let hasShownPage = false;
  server.live.firstPeer.then(() => hasShownPage = true);
  const ended = child.exited.then(async (failure: UserError | undefined) => {
    if (hasShownPage) return;
    if (failure) throw failure;
    // The program handed the page to a browser that was already running.
    await sleep(FIRST_PAGE_LIMIT_MS, IN_BACKGROUND);
    if (hasShownPage) await deserted;
  });
  const closed = Promise.race([deserted, ended]);
  // A caller that only closes the window need not hear how it ended.
  closed.catch(() => {});
  return { kind: "app", closed, control: child.control, close: () => child.close() };
}

/** For a browser that shows no window. */
export function headlessArguments(profileFolder: string): string[] {
  const own = ["--headless", "--disable-gpu", "--no-startup-window", `--user-data-dir=${profileFolder}`];
  return [...own, ...FLAGS, ...sandboxFlags()];
}

/** Chromium does not start as root with its sandbox. */
function sandboxFlags(): string[] {
  return Deno.build.os === "linux" && Deno.uid() === 0 ? ["--no-sandbox"] : [];
}

export function browserArguments(
  server: LocalServer,
  { profileFolder, appName, size, fullscreen }: WindowOptions,
): string[] {
  const { port, preferredPort } = server;
  const args = [
    `--app=${server.oneTimeUrl({ port: preferredPort })}`,
    `--user-data-dir=${profileFolder}`,
    ...FLAGS,
  ];
  if (appName) args.push(`--class=${appName}`);
  if (size) args.push(`--window-size=${Math.round(size.width)},${Math.round(size.height)}`);
  if (fullscreen) args.push("--kiosk", "--disable-pinch", "--overscroll-history-navigation=0");
  const warnedAbout = sandboxFlags();
  // The page keeps its usual origin, and so its storage, while another program has that port.
  if (port !== preferredPort) {
    warnedAbout.push(`--host-resolver-rules=MAP 127.0.0.1:${preferredPort} 127.0.0.1:${port}`);
  }
  return warnedAbout.length > 0 ? [...args, ...warnedAbout, "--test-type"] : args;
}
