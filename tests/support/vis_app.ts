import { waitFor } from "./browser.ts";
import { CHECKOUT, denkit } from "./cli.ts";
import { tempDir } from "./files.ts";
import { processesWith } from "./processes.ts";

/** The built executable where DENKIT_BIN names one, or else this checkout. */
export const DENKIT = Deno.env.get("DENKIT_BIN") ? [Deno.env.get("DENKIT_BIN")] : CHECKOUT;

/**
 * A VIS project titled Shop, with a home and a temp folder of its own. Its first screen is the default one.
 * `await using` stops its host and removes it.
 */
export function visProject({ screens, files = {}, defaults = {}, env: moreEnv = {}, command = DENKIT }) {
  const entries = Object.entries(screens)
    .map(([name, fields]) => [name, { script: `${name}.tsx`, version: "1.0.0", tabbed: true, ...fields }]);
  const Shop = {
    Screens: Object.fromEntries(entries),
    defaults: { icon: "VIS", default_screen: entries[0][0], ...defaults },
    metadata: { company: "A <b>&</b> B", version: "1.2.0" },
  };
  const dir = tempDir({ ".VIS/project.json": JSON.stringify({ Shop }), ...files });
  // Chromium puts a socket in the temp folder, and a socket's path must be short.
  const home = Deno.makeTempDirSync({ prefix: "vis" });
  // With its profile below XDG_CONFIG_HOME, Chromium would keep its cache in the real ~/.cache.
  const env = {
    DENKIT_HOME: home,
    TMPDIR: home,
    XDG_CONFIG_HOME: `${home}/config`,
    DENKIT_BROWSER: "none",
    ...moreEnv,
  };
  const vis = (...args) => denkit(["vis", ...args], { cwd: dir.path, env, command });
  const appFolder = `${home}/settings/apps/Shop/project`;
  const hostPid = () => JSON.parse(Deno.readTextFileSync(`${appFolder}/host.json`)).pid;
  return {
    ...dir,
    home,
    env,
    appFolder,
    portFile: `${home}/Shop_vis_host.port`,
    vis,
    hostPid,
    /** Launches the app, and gives the address that it printed, if any. */
    async start(...args) {
      const { code, stdout, stderr } = await vis("Shop", ...args);
      if (code !== 0) throw new Error(stderr);
      return stdout.trim();
    },
    /** Waits until the host with this id, and every process of its browser, has gone. */
    ended: (pid) =>
      waitFor(() => !processesWith("vis").includes(pid) && processesWith(appFolder).length === 0),
    async [Symbol.asyncDispose]() {
      const pid = await Promise.try(hostPid).catch(() => undefined);
      if (processesWith("vis").includes(pid)) Deno.kill(pid, "SIGTERM");
      await this.ended(pid);
      dir[Symbol.dispose]();
      Deno.removeSync(home, { recursive: true });
    },
  };
}

/** A screen with a counter, a text field and a long list, whose hooks write to `globalThis.log`. */
export function loggingScreen(name, more = "") {
  return `import { signal } from "@preact/signals";
import * as vis from "vis";
globalThis.vis = vis;
const log = (text) => void (globalThis.log ??= []).push(text);
const count = signal(0);
new vis.ArgHandler().newFlag("load", (words) => log("${name} load " + words.join("|")));
export function setup(tab) {
  log("${name} setup");
  tab.setInfo(tab.args.includes("--info") ? count : "");
  return <div>
    <button onClick={() => count.value++}>${name} count {count}</button>
    <input aria-label="${name} text" />
    <p style="height: 3000px">${name} body</p>
  </div>;
}
export const onFocused = () => log("${name} focused");
export const onUnfocused = () => log("${name} unfocused");
export function onQuit() {
  log("${name} quit");
  return globalThis.answers?.${name}?.();
}
${more}`;
}

/** What the hooks have logged since the last call. */
export const takeLog = (page) => page.evaluate(() => globalThis.log.splice(0));

/** The labels of a window's tabs, pane by pane. */
function panesOf(page) {
  return page.getByRole("tablist").evaluateAll((bars) =>
    bars.map((bar) => Array.from(bar.querySelectorAll("[role=tab]"), (tab) => tab.ariaLabel))
  );
}

export async function expectPanes(page, expected) {
  let seen;
  const matches = async () => (seen = JSON.stringify(await panesOf(page))) === JSON.stringify(expected);
  await waitFor(matches).catch(() => {
    throw new Error(`The panes are ${seen}, not ${JSON.stringify(expected)}`);
  });
}
