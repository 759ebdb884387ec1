// The built executable's cockpit in headless Chromium, which draws without a graphics card.
import { launchBrowser, openPage } from "../support/browser.ts";
import { startCockpit } from "../support/cockpit.ts";
import { builtExecutable } from "../support/executable.ts";
import { fullMatchProject, LAP_FILE } from "../support/recorded.ts";
import { median, report } from "./report.ts";

const SAVES = 10;
const SCRUB_MOVES = 300;

using dir = fullMatchProject();
const command = [await builtExecutable()];
await using cockpit = await startCockpit(dir.path, ["run", "--sim", "--ui", "--runs", "100"], { command });
await using browser = await launchBrowser();
const page = await openPage(browser, cockpit.url, { viewport: { width: 1440, height: 900 } });
await page.getByRole("tab", { name: "Log" }).waitFor();
await page.locator("path.cloud").first().waitFor({ state: "attached" });
await page.waitForTimeout(1000);

// There and back over the whole match, with a sweep's cloud on the table.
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
report("Longest frame while scrubbing a full match", Math.max(...framesMs), {
  unit: "ms",
  atMost: 50,
  note: `(median ${median(framesMs).toFixed(1)} ms of ${framesMs.length})`,
});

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
