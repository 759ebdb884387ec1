// The VIS host in real windows under Xvfb, from the built executable.
import { Hono } from "hono/tiny";
import { spawn } from "node:child_process";
import { browserArguments } from "../../host/window/mod.ts";
import { CHROMIUM, launchBrowser, openPage, startDisplay, waitFor } from "../support/browser.ts";
import { builtExecutable } from "../support/executable.ts";
import { visProject } from "../support/vis_app.ts";
import { processesWith } from "../support/processes.ts";
import { median, report } from "./report.ts";

const command = [await builtExecutable()];
const LAUNCHES = 11;
const SAVES = 15;
const CALLS = 1000;
const BARE_ECHO =
  'const echo = async (value) => (await fetch("/echo", { method: "POST", body: JSON.stringify(value) })).json()';

// Every page says that it has painted in the same way: by a request after its next frame.
let painted = Promise.withResolvers();
let timed = Promise.withResolvers();
const baseline = new Hono()
  .get("/painted", (context) => (painted.resolve(performance.now()), context.body(null)))
  .get("/", (context) => context.html(`<h1>Home</h1><script>${signalPaint()}</script>`))
  .get("/timed", (context) => (timed.resolve(Number(context.req.query("ms"))), context.body(null)))
  .get("/calls", (context) => context.html(`<script type="module">${BARE_ECHO}; ${timeCalls()}</script>`))
  .post("/echo", async (context) => context.json(await context.req.json()));
const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, baseline.fetch);
const origin = `http://127.0.0.1:${server.addr.port}`;

function signalPaint() {
  return `requestAnimationFrame(() => setTimeout(() => fetch("${origin}/painted", { mode: "no-cors" })))`;
}

// Pages time their own calls, with no Playwright attached: its watch on requests would slow the bare route.
function timeCalls() {
  return `(async () => {
    let startMs;
    for (let id = -${CALLS}; id < ${CALLS}; id++) {
      if (id === 0) startMs = performance.now();
      await echo({ id, name: "Work order", parts: [1, 2, 3] });
    }
    fetch("${origin}/timed?ms=" + (performance.now() - startMs) / ${CALLS}, { mode: "no-cors" });
  })()`;
}

async function msUntilPainted(start) {
  painted = Promise.withResolvers();
  const startMs = performance.now();
  const [paintedMs] = await Promise.all([painted.promise, start()]);
  return paintedMs - startMs;
}

const home = (heading) =>
  `import { useLayoutEffect } from "preact/hooks";
import { host } from "vis";
import { echo } from "./modules/Home/echo.server.ts";
Object.assign(globalThis, { host, echo });
export function setup(tab) {
  if (tab.args.includes("--calls")) ${timeCalls()};
  useLayoutEffect(() => void ${signalPaint()}, []);
  return <h1>${heading}</h1>;
}`;

function project(screenCount, env = {}) {
  const others = Array.from({ length: screenCount - 1 }, (_, index) => `Screen${index}`);
  const list = "export const setup = () => <ul>{Array.from({ length: 100 }, (_, n) => <li>{n}</li>)}</ul>;";
  return visProject({
    screens: Object.fromEntries(["Home", ...others].map((name) => [name, {}])),
    files: {
      "Home.tsx": home("Home"),
      "modules/Home/echo.server.ts": "export const echo = async (value) => value;",
      ...Object.fromEntries(others.flatMap((name) => [
        [`${name}.tsx`, `export * from "./Screens/${name}/f_list.tsx";`],
        [`Screens/${name}/f_list.tsx`, list],
        [`modules/${name}/m_list.ts`, ""],
      ])),
    },
    env,
    command,
  });
}

async function measureInWindows() {
  await using display = await startDisplay();
  const env = { ...display.env, DENKIT_BROWSER: CHROMIUM };
  await using small = project(3, env);
  await using large = project(100, env);
  const profileFolder = `${small.home}/static-page`;

  /** Opens a page of the baseline server with the host's own flags, and closes it after `until`. */
  async function inBareWindow(path, until) {
    const args = browserArguments({ oneTimeUrl: () => origin + path }, {
      profileFolder,
      size: { width: 1200, height: 800 },
    });
    let browser;
    const result = await until(() =>
      browser = spawn(CHROMIUM, args, { env: { ...Deno.env.toObject(), ...env }, stdio: "ignore" })
    );
    browser.kill();
    await waitFor(() => processesWith(profileFolder).length === 0);
    return result;
  }
  async function inHost(project, args, until) {
    const result = await until(() => project.start(...args));
    await project.vis("stop");
    return result;
  }
  const staticPage = () => inBareWindow("/", msUntilPainted);
  const app = (project) => inHost(project, [], msUntilPainted);
  await small.vis("release");
  async function releasedApp() {
    let child;
    const start = () =>
      void (child = new Deno.Command(small.file("dist/Shop/Shop"), { env: small.env }).spawn());
    const elapsedMs = await msUntilPainted(start);
    await small.vis("stop");
    await child.status;
    return elapsedMs;
  }

  // In turns, so that load on the machine hits all alike. The first round fills the caches.
  const rounds = [];
  for (let round = 0; round <= LAUNCHES; round++) {
    rounds.push([await staticPage(), await app(small), await app(large), await releasedApp()]);
  }
  const [staticMs, smallMs, largeMs, releasedMs] = [0, 1, 2, 3].map((column) =>
    median(rounds.slice(1).map((row) => row[column]))
  );
  const note = (a, b) => `(${Math.round(a)} ms against ${Math.round(b)} ms)`;
  report("Launch to first screen, over a static page", smallMs / staticMs, {
    unit: "x",
    atMost: 1.3,
    note: note(smallMs, staticMs),
  });
  report("Launch with 100 screens, over 3", largeMs / smallMs, {
    unit: "x",
    atMost: 1.2,
    note: note(largeMs, smallMs),
  });
  report("Launch of the released app, over the project", releasedMs / smallMs, {
    unit: "x",
    atMost: 1,
    note: note(releasedMs, smallMs),
  });

  async function msPerCall(start) {
    timed = Promise.withResolvers();
    await start();
    return await timed.promise;
  }
  const [oursMs, bareMs] = [
    await inHost(small, ["Home", "--calls"], msPerCall),
    await inBareWindow("/calls", msPerCall),
  ];
  report("Server function round trip, over a bare Hono route", oursMs / bareMs, {
    unit: "x",
    atMost: 1.5,
    note: `(${oursMs.toFixed(2)} ms against ${bareMs.toFixed(2)} ms)`,
  });
}

async function measureRunningHost() {
  await using app = project(3);
  await using browser = await launchBrowser();
  const page = await openPage(browser, await app.start());
  await page.getByRole("heading").waitFor();

  const savesMs = [];
  for (let save = 0; save < SAVES; save++) {
    await page.waitForTimeout(200);
    savesMs.push(await msUntilPainted(() => app.write("Home.tsx", home(`Save ${save}`))));
  }
  report("Save to updated screen", median(savesMs), {
    unit: "ms",
    atMost: 300,
    note: `(slowest ${Math.round(Math.max(...savesMs))} ms)`,
  });

  await page.evaluate(async (calls) => {
    for (let id = 0; id < calls; id++) await echo(id);
  }, CALLS);

  const residentMb = (pid) =>
    Number(/VmRSS:\s*(\d+)/.exec(Deno.readTextFileSync(`/proc/${pid}/status`))[1]) / 1024;
  const devtools = await page.context().newCDPSession(page);
  async function cycleTabs(count) {
    await page.evaluate(async (count) => {
      for (let tab = 0; tab < count; tab++) await (await host.open("Screen0")).close();
    }, count);
    await page.waitForTimeout(500);
    await devtools.send("HeapProfiler.collectGarbage");
    const { usedSize } = await devtools.send("Runtime.getHeapUsage");
    return { hostMb: residentMb(app.hostPid()), pageMb: usedSize / 2 ** 20 };
  }
  const [before, after] = [await cycleTabs(50), await cycleTabs(500)];
  report("Host process memory, after the saves, calls and tabs", after.hostMb, { unit: "MB", atMost: 100 });
  report("Its growth over 500 tabs", after.hostMb - before.hostMb, { unit: "MB", atMost: 5 });
  report("The page's heap growth over 500 tabs", after.pageMb - before.pageMb, { unit: "MB", atMost: 2 });
}

await measureInWindows();
await measureRunningHost();
await server.shutdown();
