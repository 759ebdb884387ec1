// A DataGrid of 100,000 rows in a real window under Xvfb, with no test driver attached.
import { processesWith } from "../support/processes.ts";
import { startDesktop } from "../support/desktop.ts";
import { median, report } from "./report.ts";

const SCREEN = `import { DataGrid } from "vis";
let seed = 1;
const random = (below) => (seed = seed * 48271 % 2147483647) % below;
const pick = (words) => words[random(words.length)];
const rows = Array.from({ length: 100_000 }, (_, id) => ({
  id,
  name: pick(["Bolt", "washer", "Écrou", "Spring", "Öse", "bearing"]) + " " + pick(["steel", "brass", "PVC"]) + " " + random(1e6),
  code: random(2 ** 30).toString(36),
  store: pick(["North", "South", "East"]),
  price: random(1e6) / 100,
  added: new Date(2020, 0, random(2000)),
}));
export const setup = () => <DataGrid rows={rows} />;`;

await using desktop = await startDesktop({ screens: { Parts: {} }, files: { "Parts.tsx": SCREEN } });
const { read, until } = desktop;
await desktop.project.start();

async function startAfresh() {
  await read(async () => {
    await vis.host.ready;
    await vis.host.activeTab.refresh();
    globalThis.painted = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    globalThis.msUntilPainted = async (action) => {
      await painted();
      const startMs = performance.now();
      action();
      await painted();
      return performance.now() - startMs;
    };
  });
  await until(() => document.querySelector("[role=gridcell]") !== null);
}

/** Of the page's main thread. Unlike the time on the clock, it does not grow while other programs run. */
function pageCpuMs() {
  const renderers = processesWith("--type=renderer");
  return processesWith(desktop.project.appFolder).filter((pid) => renderers.includes(pid))
    .reduce((sum, pid) => sum + parseInt(Deno.readTextFileSync(`/proc/${pid}/schedstat`)) / 1e6, 0);
}

async function withCpu(code, argument) {
  const beforeMs = pageCpuMs();
  return { result: await read(code, argument), cpuMs: pageCpuMs() - beforeMs };
}

const times = {};
for (let round = 0; round < 5; round++) {
  await startAfresh();
  for (const [index, name] of ["names", "codes", "three values", "prices", "dates"].entries()) {
    const sort = (index) => msUntilPainted(() => document.querySelectorAll("th > button")[index].click());
    (times[name] ??= []).push(await withCpu(sort, index + 1));
  }
  for (const [name, text] of [["first key of a search", "b"], ["next key", "bo"]]) {
    const search = (text) =>
      msUntilPainted(() =>
        Object.assign(document.querySelector("[type=search]"), { value: text }).dispatchEvent(
          new Event("input"),
        )
      );
    (times[name] ??= []).push(await withCpu(search, text));
  }
}
for (const [name, samples] of Object.entries(times)) {
  const isSort = !name.includes("key");
  report(
    isSort ? `First sort by ${name}, click to paint` : `The ${name}, to paint`,
    median(samples.map(({ result }) => result)),
    {
      note: `CPU ${median(samples.map(({ cpuMs }) => cpuMs)).toFixed(0)} ms`,
      unit: "ms",
      atMost: isSort ? 300 : Infinity,
    },
  );
}

await startAfresh();
for (const [how, stepPx] of [["by 120 px a frame", 120], ["through all rows in 150 frames", 22_600]]) {
  const { result: gapsMs, cpuMs } = await withCpu(async (stepPx) => {
    const scroller = document.querySelector(".vis-grid-scroller");
    await new Promise((resolve) => setTimeout(resolve, 500));
    const stamps = [];
    for (let frame = 0; frame <= 150; frame++) {
      await new Promise(requestAnimationFrame);
      stamps.push(performance.now());
      scroller.scrollTop = frame * stepPx;
    }
    return stamps.slice(1).map((stamp, index) => stamp - stamps[index]);
  }, stepPx);
  const note = `median ${median(gapsMs).toFixed(1)} ms, CPU ${(cpuMs / gapsMs.length).toFixed(1)} ms a frame`;
  report(`Longest frame, scrolling ${how}`, Math.max(...gapsMs), { unit: "ms", atMost: 50, note });
}
