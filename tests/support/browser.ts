import { chromium } from "playwright-core";
import { captureProgram } from "../../host/base/programs.ts";
import { sleep } from "../../host/base/time.ts";
import { findBrowser } from "../../host/window/find_browser.ts";
import { tempDir } from "./files.ts";

export const CHROMIUM = findBrowser(Deno.build.os === "linux" ? "chromium" : undefined);
const QUIET = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--disable-quic",
];
const WAIT_LIMIT_MS = 30_000;

/** Options for a test that drives a browser: Playwright keeps timers and sockets between tests. */
export const BROWSER_TEST = { sanitizeOps: false, sanitizeResources: false };

/** Polls until `check` gives something truthy, and returns that. */
export async function waitFor(check, what = String(check)) {
  for (const deadline = Date.now() + WAIT_LIMIT_MS; Date.now() < deadline;) {
    const result = await check();
    if (result) return result;
    await sleep(20);
  }
  throw new Error(`Gave up waiting for ${what}`);
}

/** Headless Chromium, which `await using` closes. */
export function launchBrowser() {
  return chromium.launch({ executablePath: CHROMIUM, args: ["--disable-gpu", ...QUIET] });
}

/** A page with storage of its own. `page.errors` collects what it throws and does not catch. */
export async function openPage(browser, url, options = {}) {
  const context = await browser.newContext({ viewport: { width: 1200, height: 800 }, ...options });
  context.setDefaultTimeout(WAIT_LIMIT_MS);
  const page = await context.newPage();
  page.errors = [];
  page.on("pageerror", (error) => page.errors.push(error));
  await page.goto(url);
  return page;
}

export const xdotoolOn = (env) => async (...args) =>
  (await captureProgram(["xdotool", ...args.map(String)], { env })).stdout;

/** A virtual screen, which `await using` ends. It has no window manager. */
export async function startDisplay({ width = 1600, height = 1000 } = {}) {
  const server = new Deno.Command("Xvfb", {
    args: ["-displayfd", "1", "-screen", "0", `${width}x${height}x24`, "-nolisten", "tcp", "-noreset"],
    stdout: "piped",
    stderr: "null",
  }).spawn();
  const reader = server.stdout.getReader();
  const env = { DISPLAY: `:${new TextDecoder().decode((await reader.read()).value).trim()}` };
  return {
    env,
    xdotool: xdotoolOn(env),
    async [Symbol.asyncDispose]() {
      server.kill();
      await server.status;
      await reader.cancel();
    },
  };
}

/**
 * A stand-in for DENKIT_BROWSER that starts Chromium on `display` with a debugging port, so that a test can
 * drive the real windows that Denkit opens. Pass `env` to Denkit, or `program` to `openWindow`.
 */
export function observedBrowser(display) {
  const dir = tempDir();
  dir.write(
    "browser",
    `#!/bin/sh
folder=$(dirname "$0")
for argument; do case $argument in --user-data-dir=*) profile=\${argument#*=};; esac; done
rm -f "$profile/DevToolsActivePort"
printf '%s\\n' "$$" "$profile" "$@" > "$folder/starting" && mv "$folder/starting" "$folder/started"
DISPLAY=${display.env.DISPLAY} exec ${CHROMIUM} --remote-debugging-port=0 --disable-gpu "$@"
`,
  );
  Deno.chmodSync(dir.file("browser"), 0o755);
  return {
    program: dir.file("browser"),
    env: { ...display.env, DENKIT_BROWSER: dir.file("browser") },
    /** Waits for the next start. Gives its first page, its process id and its arguments. */
    async connect() {
      await waitFor(() => dir.has("started"), "the browser to start");
      const [pid, profile, ...args] = dir.read("started").trimEnd().split("\n");
      Deno.removeSync(dir.file("started"));
      const readPort = () => Deno.readTextFile(`${profile}/DevToolsActivePort`).then(parseInt, () => 0);
      const browser = await chromium.connectOverCDP(`http://127.0.0.1:${await waitFor(readPort)}`);
      const [context] = browser.contexts();
      context.setDefaultTimeout(WAIT_LIMIT_MS);
      // Without a listener, Playwright answers dialogs that are the host's to answer.
      context.on("dialog", () => {});
      const page = await waitFor(() => context.pages().find((page) => page.url().startsWith("http")));
      return { page, context, pid: Number(pid), profile, args };
    },
    [Symbol.dispose]: dir[Symbol.dispose],
  };
}

/** Steps that build on each other: the first to fail ends the test, so that the rest do not each time out. */
export function stepsOf(test) {
  return async (title, body) => {
    if (!await test.step(title, body)) throw new Error(`Stopped at: ${title}`);
  };
}
