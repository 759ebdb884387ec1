// The built executable's cockpit in headless Chromium, which draws without a graphics card.
import { launchBrowser, openPage } from "../support/browser.ts";
import { showTab, startCockpit } from "../support/cockpit.ts";
import { builtExecutable } from "../support/executable.ts";
import { fullMatchProject, LAP_FILE, projectOf } from "../support/recorded.ts";
import { median, report } from "./report.ts";

const SAVES = 10;
const SCRUB_MOVES = 300;

const VIEWPORT = { viewport: { width: 1440, height: 900 } };
const command = [await builtExecutable()];
await using browser = await launchBrowser();

async function openWithCloud(cockpit) {
  const page = await openPage(browser, cockpit.url, VIEWPORT);
  await page.getByRole("tab", { name: "Log" }).waitFor();
  await page.locator("path.cloud").first().waitFor({ state: "attached" });
  await page.waitForTimeout(1000);
  return page;
}

/** There and back over the whole match. */
async function scrub(page, what) {
  const { x, y, width } = await page.getByRole("slider").boundingBox();
  await page.evaluate(() => {
    globalThis.frameTimesMs = [];
    requestAnimationFrame(function note() {
      globalThis.frameTimesMs?.push(performance.now()) && requestAnimationFrame(note);
    });
  });
  await page.mouse.move(x + 1, y + 5);
  await page.mouse.down();
  for (const toX of [x + width - 1, x + 1]) await page.mouse.move(toX, y + 5, { steps: SCRUB_MOVES / 2 });
  await page.mouse.up();
  const timesMs = await page.evaluate(() => [globalThis.frameTimesMs, delete globalThis.frameTimesMs][0]);
  const framesMs = timesMs.slice(1).map((timeMs, index) => timeMs - timesMs[index]);
  report(`Longest frame while scrubbing ${what}`, Math.max(...framesMs), {
    unit: "ms",
    atMost: 50,
    note: `(median ${median(framesMs).toFixed(1)} ms of ${framesMs.length})`,
  });
}

/** For two minutes, it ploughs to and fro through the poms of the 2026 table. */
function ploughing(start, layer, lengthCm) {
  const lap = `r.driveForward(${lengthCm}), r.turnLeft(8), r.turnRight(8), r.driveBackward(${lengthCm})`;
  return projectOf(
    [`r.loopForever(r.seq([${lap}]))`],
    `simulation:\n  scene: botball-2026\n  start_pose: { ${start} }\n  start_layer: ${layer}\n`,
  );
}

{
  using own = ploughing("x_cm: 130, y_cm: 66, theta_deg: 170", "ground", 95);
  using partner = ploughing("x_cm: 224, y_cm: 14, theta_deg: 180", "upper", 80);
  const args = ["run", "--sim", "--ui", "--runs", "4", "--with", partner.path];
  await using cockpit = await startCockpit(own.path, args, { command });
  const page = await openWithCloud(cockpit);
  await page.getByRole("button", { name: "Pin", exact: true }).click();
  await showTab(page, "Plots");
  await page.waitForTimeout(1000);
  await scrub(page, `two robots, ${await page.locator(".piece").count()} pieces and a pinned run`);
  await page.close();
}

using dir = fullMatchProject();
await using cockpit = await startCockpit(dir.path, ["run", "--sim", "--ui", "--runs", "100"], { command });
const page = await openWithCloud(cockpit);
await scrub(page, "a full match over a cloud of 100 seeds");

const delaysMs = [];
for (let save = 1; save <= SAVES; save++) {
  await page.evaluate(() => {
    globalThis.drawnAtMs = new Promise((resolve) => {
      // A task that is queued in a frame's callback runs once that frame is painted.
      const afterPaint = () => requestAnimationFrame(() => setTimeout(() => resolve(Date.now())));
      new MutationObserver(afterPaint).observe(document.querySelector("path.whole"), { attributes: true });
    });
  });
  const savedAtMs = Date.now();
  dir.replaceIn(LAP_FILE, /driveForward\(\d+\)/, `driveForward(${40 + save})`);
  delaysMs.push(await page.evaluate(() => globalThis.drawnAtMs) - savedAtMs);
  await page.waitForTimeout(500);
}
report("Save to new path on screen, slowest of ten", Math.max(...delaysMs), {
  unit: "ms",
  atMost: 500,
  note: `(median ${median(delaysMs)} ms)`,
});
