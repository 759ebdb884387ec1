// The touchscreen in Chromium, on a robot that runs on the stand-in library. `deno task bench touchscreen`.
import { launchBrowser, openPage } from "../support/browser.ts";
import { standinRobot } from "../support/standin/robot.ts";
import { DISPLAY } from "../support/touchscreen.ts";
import { median, percentile, report } from "./report.ts";

const TAPS = 200;
const LOOP_S = 30;
const top = `
class Counter extends r.UIScreen {
  count = 0;
  build() {
    return r.Column([r.SensorValue(0), r.SensorGraph(0, { maxPoints: 200 }), r.Button("more", String(this.count))]);
  }
  @r.onClick("more") more() { if (++this.count > ${TAPS}) this.close(); }
}
class Show extends r.UIStep { async executeStep() { await this.show(new Counter()); } }`;

/** Runs the steps with a window on their screen, does `work` in it, and gives the loop's figures. */
async function watched(browser, steps, work) {
  await using robot = await standinRobot({ steps, top, imuNoise: 1 });
  const run = robot.startMatch("--screen");
  await run.says(/http:\S+\n/);
  const page = await openPage(browser, /http:\S+/.exec(run.stdout + run.stderr)[0], DISPLAY);
  await work(page);
  const { stdout } = await run.ended;
  await page.close();
  return JSON.parse(stdout.slice(stdout.indexOf("{"))).loop;
}

/** From each click's event to the end of the frame that shows its answer. It runs in the page. */
function watchTaps() {
  const timesMs = globalThis.timesMs = [];
  let tappedMs;
  addEventListener("click", ({ timeStamp }) => tappedMs = timeStamp, true);
  const note = () =>
    requestAnimationFrame(() => setTimeout(() => timesMs.push(performance.now() - tappedMs)));
  new MutationObserver(note).observe(document.querySelector(".ts-button"), {
    subtree: true,
    characterData: true,
    childList: true,
  });
}

const tapping = (browser) =>
  watched(browser, "new Show()", async (page) => {
    await page.locator(".ts-button").hover();
    await page.evaluate(watchTaps);
    const click = () => page.mouse.down().then(() => page.mouse.up());
    for (let tap = 0; tap < TAPS; tap++) {
      await click();
      // Longer than a bounce, and uneven, so that the taps fall on every part of a tick and of a frame.
      await new Promise((resolve) => setTimeout(resolve, 170 + tap * 7 % 23));
      await page.waitForFunction((tap) => globalThis.timesMs.length > tap, tap);
    }
    const timesMs = await page.evaluate(() => globalThis.timesMs);
    await click();
    report(`Tap to redrawn screen, p95 of ${TAPS}`, percentile(timesMs, 0.95), {
      unit: "ms",
      atMost: 50,
      note: `(median ${median(timesMs).toFixed(0)})`,
    });
  });

async function lateness(browser) {
  const blank = await watched(browser, `r.waitForSeconds(${LOOP_S})`, () => {});
  const live = await watched(
    browser,
    `r.timeout(new Show(), ${LOOP_S})`,
    (page) => page.locator("polyline").waitFor({ state: "attached" }),
  );
  for (const [name, key, atMost] of [["p50", "lateP50Ms", 0.2], ["p99", "lateP99Ms", 0.5]]) {
    report(`Tick lateness with a live graph, ${name}`, live[key], {
      unit: "ms",
      atMost,
      note: `(no screen: ${blank[key]} ms)`,
    });
  }
}

await using browser = await launchBrowser();
const parts = { tapping, lateness };
for (const name of Deno.args.length > 0 ? Deno.args : Object.keys(parts)) await parts[name](browser);
