// An app's server code, from the built executable: calls during a job, and memory over reloads.
import { launchBrowser, openPage, waitFor } from "../support/browser.ts";
import { builtExecutable } from "../support/executable.ts";
import { visProject } from "../support/vis_app.ts";
import { median, report } from "./report.ts";

const JOB_MS = 5000;
const ROUNDS = 3;
const RELOADS = 100;

const serverFile = (edition) =>
  `import { job } from "vis";
const table = Array.from({ length: 100_000 }, (_, id) => ({ id, name: "Part " + id }));
setInterval(() => table.length, 1000);
export const edition = async () => ${edition};
export const pid = async () => Deno.pid;
export const rows = async () => table.slice(0, 50_000);
export const work = job(async (onStart) => {
  onStart();
  for (const endMs = Date.now() + ${JOB_MS}; Date.now() < endMs;);
});`;

await using app = visProject({
  screens: { Home: {} },
  files: {
    "Home.tsx":
      'import * as server from "./work.server.ts";\nglobalThis.server = server;\nexport const setup = () => <h1>Home</h1>;',
    "work.server.ts": serverFile(0),
  },
  command: [await builtExecutable()],
});
await using browser = await launchBrowser();
const page = await openPage(browser, await app.start());
await page.getByRole("heading").waitFor();

const rounds = [];
for (let round = 0; round < ROUNDS; round++) {
  rounds.push(
    await page.evaluate(async (jobMs) => {
      async function meanCallMs(forMs) {
        const startMs = performance.now();
        let calls = 0;
        for (; performance.now() - startMs < forMs; calls++) await server.edition();
        return (performance.now() - startMs) / calls;
      }
      await meanCallMs(500);
      const idleMs = await meanCallMs(jobMs / 2);
      const started = Promise.withResolvers();
      const job = server.work(started.resolve);
      await started.promise;
      const busyMs = await meanCallMs(jobMs - 500);
      await job;
      return [idleMs, busyMs];
    }, JOB_MS),
  );
}
const [idleMs, busyMs] = [0, 1].map((column) => median(rounds.map((round) => round[column])));
report("A quick call during a 5 s job, over an idle host", busyMs / idleMs, {
  unit: "x",
  atMost: 3,
  note: `(${busyMs.toFixed(2)} ms against ${idleMs.toFixed(2)} ms)`,
});

const residentMb = (pid) =>
  Number(/VmRSS:\s*(\d+)/.exec(Deno.readTextFileSync(`/proc/${pid}/status`))[1]) / 1024;
let edition = 0;
const reloadsMs = [];
async function memoryAfter(reloads) {
  for (const last = edition + reloads; edition < last;) {
    const startMs = performance.now();
    app.write("work.server.ts", serverFile(++edition));
    await waitFor(async () => await page.evaluate(() => server.edition().catch(() => {})) === edition);
    reloadsMs.push(performance.now() - startMs);
  }
  return [residentMb(app.hostPid()), residentMb(await page.evaluate(() => server.pid()))];
}
const [before, after] = [await memoryAfter(10), await memoryAfter(RELOADS)];
report(
  "Growth of the host and its server process over 100 reloads",
  after[0] + after[1] - before[0] - before[1],
  {
    unit: "MB",
    atMost: 10,
    note: `(${after.map(Math.round).join(" and ")} MB, from ${before.map(Math.round).join(" and ")})`,
  },
);
report("Save of a server file to its new answer", median(reloadsMs), { unit: "ms" });

const timesMs = await page.evaluate(async () => {
  const timesMs = [];
  for (let call = 0; call < 7; call++) {
    const startMs = performance.now();
    await server.rows();
    timesMs.push(performance.now() - startMs);
  }
  return timesMs;
});
report("A call that returns 50,000 rows", median(timesMs), { unit: "ms" });
