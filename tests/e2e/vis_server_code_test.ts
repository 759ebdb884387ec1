import assert from "node:assert/strict";
import { BROWSER_TEST, launchBrowser, openPage, stepsOf, waitFor } from "../support/browser.ts";
import { processesWith } from "../support/processes.ts";
import { DENKIT, visProject } from "../support/vis_app.ts";

const WORK = `import { broadcast, dataFolder, job } from "vis";
export const ping = async () => "pong";
export const ask = async (question, { onAnswer }) => onAnswer(await question("name") + "!");
let listener;
export const subscribe = async (heard) => void (listener = heard);
export const publish = async (value) => void await listener(value);
export const wait = (signal) => new Promise((resolve) => signal.onabort = () => resolve(signal.reason));
let hasCleanedUp = false;
export async function* count(failAt) {
  try {
    for (let number = 1;; number++) yield number === failAt ? JSON.parse("{") : number;
  } finally {
    hasCleanedUp = true;
  }
}
export const cleanedUp = async () => hasCleanedUp;
export const spin = job(async (onProgress, { signal, heeds }) => {
  onProgress(dataFolder());
  for (;;) if (heeds) signal.throwIfAborted();
});
export const squares = job(async function* (last) {
  broadcast("from", "job");
  for (let number = 1; number <= last; number++) yield number ** 2;
  throw new RangeError("No more");
});
export const inWorker = (text) => new Promise((resolve) => {
  const worker = new Worker(new URL("./shout.worker.ts", import.meta.url));
  worker.onmessage = ({ data }) => (resolve(data), worker.terminate());
  worker.postMessage(text);
});
export const crash = async () => Deno.exit(3);
`;

const lifelike = (word) =>
  `import { dataFolder, onStart, onStop } from "vis";
const note = (text) => Deno.writeTextFileSync(dataFolder("life.txt"), text + "\\n", { append: true });
const server = Deno.listen({ hostname: "127.0.0.1", port: Number(Deno.env.get("SHOP_PORT")) });
setInterval(() => Deno.writeTextFileSync(dataFolder("tick-${word}"), ""), 10);
onStart(async () => note("start ${word}"));
onStop(async () => { await new Promise((resolve) => setTimeout(resolve, 20)); note("stop ${word}"); });
process.on("exit", () => note("exit"));
new Deno.Command("sh", { args: ["-c", "sleep 976 & wait"] }).spawn();
`;

const APP = {
  screens: { Home: {}, Stock: {} },
  files: {
    "Home.tsx": `import { host, onBroadcast } from "vis";
import * as server from "./modules/work.server.ts";
import { startWorker } from "./Screens/Home/f_worker.ts";
Object.assign(globalThis, { host, server, startWorker, heard: [] });
onBroadcast("from", (who) => heard.push(who));
export const setup = () => <p>At home</p>;`,
    "Screens/Home/f_worker.ts":
      `export const startWorker = () => new Worker(\n  new URL("../../modules/echo.worker.ts", import.meta.url));`,
    "modules/echo.worker.ts":
      'import { loud } from "./loud.ts";\nonmessage = ({ data }) => postMessage(loud(data));',
    "modules/shout.worker.ts": `import { broadcast, dataFolder } from "vis";
import { loud } from "./loud.ts";
self.onmessage = ({ data }) => (broadcast("from", "worker"), self.postMessage([loud(data), dataFolder()]));`,
    "modules/loud.ts": "export const loud = (text: string) => text.toUpperCase();",
    "modules/work.server.ts": WORK,
    ".VIS/Host.server.ts": lifelike("one"),
    "Stock.tsx": 'import { stock } from "./modules/store.ts";\nexport const setup = () => <p>{stock}</p>;',
    "modules/store.ts": `import { signal } from "@preact/signals";
import { load } from "./stock.server.ts";
export const stock = signal("");
load().then((value) => stock.value = value, (error) => stock.value = error.message);`,
    "modules/stock.server.ts": "\nexport const load = async () => {;",
  },
};

function freePort() {
  using listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  return listener.addr.port;
}

Deno.test("server code does real work", BROWSER_TEST, async (test) => {
  const step = stepsOf(test);
  await using project = visProject({ ...APP, env: { SHOP_PORT: String(freePort()) } });
  await using browser = await launchBrowser();
  const page = await openPage(browser, await project.start());
  const data = `${project.appFolder}/data`;
  const life = () => Deno.readTextFile(`${data}/life.txt`).catch(() => "");
  const sleepers = () => processesWith("sleep\x00976");
  await page.getByText("At home").waitFor();

  await step("a callback can answer, and can be kept for later", async () => {
    const seen = await page.evaluate(async () => {
      const answer = await server.ask((what) => `my ${what}`, { onAnswer: (text) => text.length });
      const later = [];
      await server.subscribe((value) => later.push(value));
      await server.publish(new Date(3));
      return [answer, later[0].getTime()];
    });
    assert.deepEqual(seen, [8, 3]);
  });

  await step("a signal aborts with its reason", async () => {
    const reason = await page.evaluate(async () => {
      const controller = new AbortController();
      const waiting = server.wait(controller.signal);
      await server.ping();
      controller.abort("enough");
      return await waiting;
    });
    assert.equal(reason, "enough");
  });

  await step("a generator is read with for await, and leaving the loop ends it", async () => {
    const seen = await page.evaluate(async () => {
      const numbers = [];
      for await (const number of server.count()) if (numbers.push(number) === 3) break;
      return [
        numbers,
        await server.cleanedUp(),
        await Array.fromAsync(server.count(2)).catch((error) => error.name),
      ];
    });
    assert.deepEqual(seen, [[1, 2, 3], true, "SyntaxError"]);
  });

  for (const heeds of [true, false]) {
    await step(
      `a busy job lets other calls through, and ends if it ${heeds ? "heeds" : "ignores"} its signal`,
      async () => {
        const seen = await page.evaluate(async (heeds) => {
          const [controller, progress] = [new AbortController(), Promise.withResolvers()];
          const job = server.spin(progress.resolve, { signal: controller.signal, heeds });
          const meanwhile = [await Promise.race([progress.promise, job]), await server.ping()];
          controller.abort();
          return [...meanwhile, await job.catch((error) => error.name)];
        }, heeds);
        assert.deepEqual(seen, [data, "pong", "AbortError"]);
      },
    );
  }

  await step("a job may be a generator, and its error names its line", async () => {
    await page.evaluate(() =>
      void (async () => {
        for await (const square of server.squares(3)) heard.push(square);
      })()
    );
    await page.getByText("modules/work.server.ts:24 RangeError: No more").waitFor();
    assert.deepEqual(await page.evaluate(() => heard.splice(0)), ["job", 1, 4, 9]);
  });

  await step("workers work on both sides, and follow a saved file", async () => {
    const inPage = () =>
      page.evaluate(() =>
        new Promise((resolve) => {
          Object.assign(startWorker(), { onmessage: ({ data }) => resolve(data) }).postMessage("page");
        })
      );
    assert.equal(await inPage(), "PAGE");
    assert.deepEqual(await page.evaluate(() => server.inWorker("host")), ["HOST", data]);
    await page.waitForFunction(() => heard.includes("worker"));
    project.write("modules/loud.ts", "export const loud = (text: string) => text + '!';");
    await waitFor(async () => await inPage() === "page!");
    assert.equal((await page.evaluate(() => server.inWorker("host")))[0], "host!");
  });

  await step("a reload runs the hooks, and ends the old timers, sockets and children", async () => {
    const [oldChild] = await waitFor(() => sleepers().length === 1 && sleepers());
    Deno.removeSync(`${data}/life.txt`);
    project.write(".VIS/Host.server.ts", lifelike("two"));
    await waitFor(async () => await life() === "stop one\nexit\nstart two\n");
    for (const word of ["one", "two"]) await Deno.remove(`${data}/tick-${word}`).catch(() => {});
    await waitFor(() => Deno.stat(`${data}/tick-two`).catch(() => false));
    await waitFor(() => sleepers().length === 1 && sleepers()[0] !== oldChild);
    await assert.rejects(Deno.stat(`${data}/tick-one`));
  });

  await step("a broken server file names its line, and mending it is enough", async () => {
    await page.evaluate(() => void host.open("Stock"));
    await page.getByText("modules/stock.server.ts:2: Unexpected end of file").waitFor();
    project.write("modules/stock.server.ts", "\n\nnull.load;");
    await page.getByText("modules/stock.server.ts:3: Cannot read").waitFor();
    project.write("modules/stock.server.ts", "export const load = async () => 'Five left';");
    await page.getByText("Five left").waitFor();
  });

  await step("a start hook that fails shows until it is mended", async () => {
    const banner = page.getByRole("contentinfo").getByText(".VIS/Host.server.ts:9: No database");
    project.write(
      ".VIS/Host.server.ts",
      `${lifelike("three")}onStart(() => { throw new Error("No database"); });`,
    );
    await banner.waitFor();
    project.write(".VIS/Host.server.ts", lifelike("four"));
    await banner.waitFor({ state: "detached" });
    await page.getByText("Five left").waitFor();
  });

  await step("after a crash, the next call starts the server code again", async () => {
    assert.match(await page.evaluate(() => server.crash().catch(String)), /ended before it answered/);
    await page.getByText("The server code ended with status 3").waitFor();
    assert.equal(await page.evaluate(() => server.ping()), "pong");
  });

  await step("a host that is killed takes its server code and their children along", async () => {
    await waitFor(() => sleepers().length === 1);
    Deno.removeSync(`${data}/life.txt`);
    Deno.kill(project.hostPid(), "SIGKILL");
    await waitFor(() => sleepers().length === 0);
    await waitFor(async () => await life() === "stop four\nexit\n");
  });
});

Deno.test("--inspect lets a debugger attach to the server code", BROWSER_TEST, async () => {
  await using project = visProject({
    screens: { Home: {} },
    files: { "Home.tsx": "", ".VIS/Host.server.ts": 'globalThis.answer = 42;\nconsole.error("loaded");' },
  });
  const args = [...DENKIT.slice(1), "vis", "Shop", "--inspect=0"];
  await using host = new Deno.Command(DENKIT[0], {
    args,
    cwd: project.path,
    env: project.env,
    stdout: "null",
    stderr: "piped",
  }).spawn();
  let printed = "";
  host.stderr.pipeThrough(new TextDecoderStream()).pipeTo(
    new WritableStream({ write: (text) => void (printed += text) }),
  );
  await waitFor(() => printed.includes("loaded"));
  const socket = new WebSocket(/ws:\/\/127\.0\.0\.1:\S+/.exec(printed)[0]);
  const messages = [];
  socket.onmessage = ({ data }) => messages.push(JSON.parse(data));
  await new Promise((resolve) => socket.onopen = resolve);
  socket.send(JSON.stringify({ id: 1, method: "Debugger.enable" }));
  socket.send(JSON.stringify({ id: 2, method: "Runtime.evaluate", params: { expression: "answer" } }));
  assert.equal((await waitFor(() => messages.find(({ id }) => id === 2))).result.result.value, 42);
  const maps = messages.flatMap(({ params }) => params?.sourceMapURL?.split("base64,")[1] ?? []).map(atob);
  assert.ok(maps.some((map) => map.includes("/.VIS/Host.server.ts")));
  socket.close();
});
