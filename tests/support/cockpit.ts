import { CHECKOUT } from "./cli.ts";
import { openPage, waitFor } from "./browser.ts";
import { tempDir } from "./files.ts";
import { followOutput } from "./processes.ts";

/** Starts `raccoon …` with no window, and waits for the cockpit's address. `await using` ends it. */
export async function startCockpit(cwd, args, { command = CHECKOUT, env = {} } = {}) {
  const home = tempDir();
  const child = new Deno.Command(command[0], {
    args: [...command.slice(1), "raccoon", ...args],
    cwd,
    env: { NO_COLOR: "1", DENKIT_HOME: home.path, TMPDIR: home.path, DENKIT_BROWSER: "none", ...env },
    stdin: "null",
    stdout: "piped",
    stderr: "piped",
  }).spawn();
  let [output, hasEnded] = ["", false];
  const ended = followOutput(child, (text) => output += text).finally(() => hasEnded = true);
  const address = () => /http:\/\/127\.0\.0\.1:\d+\/\?token=\w+/.exec(output)?.[0];
  const stop = (signal) => (hasEnded || child.kill(signal), ended);
  const dispose = async () => {
    await stop("SIGKILL");
    home[Symbol.dispose]();
  };
  await waitFor(() => address() || hasEnded, "the cockpit's address").catch(() => {});
  if (!address()) {
    await dispose();
    throw new Error(`The cockpit did not open:\n${output}`);
  }
  return { url: address(), output: () => output, stop, [Symbol.asyncDispose]: dispose };
}

export async function openCockpitPage(browser, url, viewport = { width: 1440, height: 900 }) {
  const page = await openPage(browser, url, { viewport });
  await page.getByRole("tab", { name: "Log" }).waitFor();
  await page.getByRole("slider", { name: "Time" }).waitFor();
  return page;
}

export const showTab = (page, name) => page.getByRole("tab", { name }).click({ position: { x: 14, y: 14 } });
export const button = (page, name) => page.getByRole("button", { name, exact: true }).first();

export function untilPose(page, [x, y], withinCm = 4) {
  const isThere = ([shownX, shownY]) => Math.hypot(shownX - x, shownY - y) < withinCm;
  return waitFor(async () => isThere(await shownPose(page)), `the robot at ${x}, ${y}`);
}

/** Drags from one point of the table to another. */
export async function dragOnTable(page, from, to) {
  await page.mouse.move(...await pagePoint(page, ...from));
  await page.mouse.down();
  await page.mouse.move(...await pagePoint(page, ...to), { steps: 3 });
  await page.mouse.up();
}

/** The true pose that the table shows at the cursor, or the believed one, as [x, y, heading]. */
export async function shownPose(page, which = "true") {
  const text = await page.locator(`[data-reading=${which}]`).textContent();
  return text.match(/-?[\d.]+/g).map(Number);
}

/** Where a point of the table lies in the page. */
export function pagePoint(page, xCm, yCm) {
  return page.locator(".moving").filter({ visible: true }).locator("> g").evaluate((frame, [x, y]) => {
    const point = new DOMPoint(x, y).matrixTransform(frame.getScreenCTM());
    return [point.x, point.y];
  }, [xCm, yCm]);
}

/** Clicks the timeline at a time, counted from the start signal. */
export async function seekTo(page, seconds) {
  const slider = page.getByRole("slider", { name: "Time" });
  const [min, max] = await Promise.all(
    ["min", "max"].map(async (end) => Number(await slider.getAttribute(`aria-value${end}`))),
  );
  const { x, y, width } = await slider.boundingBox();
  await page.mouse.click(x + width * (seconds - min) / (max - min), y + 5);
}
