// Looking into a failed run in the cockpit, on a small laptop's screen.
import assert from "node:assert/strict";
import { RunStore } from "../../robot/record/run_store.ts";
import { BROWSER_TEST, launchBrowser, stepsOf, waitFor } from "../support/browser.ts";
import { denkit } from "../support/cli.ts";
import {
  button,
  dragOnTable,
  openCockpitPage,
  shownPose,
  showTab,
  startCockpit,
  untilPose,
} from "../support/cockpit.ts";
import { builtExecutable } from "../support/executable.ts";
import { FIRST_STEP_LINE, MISSION_FILE, projectOf } from "../support/recorded.ts";

const STEPS = ["r.driveForward(40)", "r.expectPose({ xCm: [20, 30] })", "r.driveForward(30)"];
const TABLE = JSON.stringify({
  format: "flowchart-table-map",
  version: 1,
  table: { widthCm: 200, heightCm: 100 },
});
const SIMULATION = `simulation:
  scene: table.ftmap
  start_pose: { x_cm: 30, y_cm: 50, theta_deg: 0 }
`;

/** Runs in the page: the controls and verdicts that reach out of their panel. */
function cutOff() {
  return [...document.querySelectorAll(".toolbar :is(button, input, .badge), .current-step .muted")].filter(
    (element) => {
      const [box, panel] = [element, element.closest(".panel")].map((each) => each.getBoundingClientRect());
      return box.right > panel.right + 1 ||
        (!element.matches("input") && element.scrollWidth > element.clientWidth + 1);
    },
  ).map(({ outerHTML }) => outerHTML);
}

Deno.test("a failed run in the cockpit", BROWSER_TEST, async (t) => {
  const step = stepsOf(t);
  const command = [await builtExecutable()];
  using dir = projectOf(STEPS, SIMULATION);
  dir.write("table.ftmap", TABLE);
  await denkit("raccoon run --sim --seed 7 --noise 3 --start 40,40,0".split(" "), { cwd: dir.path, command });
  await using browser = await launchBrowser();
  await using cockpit = await startCockpit(dir.path, ["web"], { command });
  const page = await openCockpitPage(browser, cockpit.url, { width: 1366, height: 768 });
  const field = (name) => page.getByLabel(name, { exact: true });
  const sees = (text) => page.getByText(text).filter({ visible: true }).first().waitFor();
  const store = new RunStore(dir.path);
  /** Does something that simulates, and waits until the page has that run. */
  const simulated = async (act) => {
    const before = await page.locator("[data-run]").getAttribute("data-run");
    await act();
    await page.locator(`[data-run]:not([data-run="${before}"])`).waitFor({ state: "attached" });
  };
  const type = async (name, text, key) => {
    await field(name).selectText();
    await page.keyboard.type(text);
    await page.keyboard.press(key);
  };

  await step("opens at its failure, with its own seed, noise and start, also after a save", async () => {
    for (const _ of ["opened", "saved"]) {
      await untilPose(page, [80, 40]);
      await page.locator(`.listing mark[data-line="${FIRST_STEP_LINE + 1}"]`).waitFor();
      await page.locator(".current-step").getByText("expectPose").first().waitFor();
      assert.deepEqual(
        await Promise.all(["Seed", "Noise", "x (cm)"].map((name) => field(name).inputValue())),
        ["7", "3", "40"],
      );
      await simulated(() => dir.setSteps(STEPS));
    }
    await showTab(page, "Runs");
    await page.locator(".runs .badge.bad").getByText("missed an expectation").first().waitFor();
    assert.deepEqual(await page.evaluate(cutOff), []);
  });

  await step("keeps and names a run, and trials push out no other", async () => {
    await waitFor(() => store.list().length === 3);
    await field("Name of the run").fill("Too far <b>");
    await page.keyboard.press("Enter");
    await sees("★ Too far <b>");
    await waitFor(() => store.list().some(({ name }) => name === "Too far <b>"));
    assert.deepEqual(store.list().map(({ kind }) => kind), ["trial", "trial", "simulated"]);
  });

  await step("simulates with what the fields show", async () => {
    await type("Seed", "12", "Control+Enter");
    await sees("Simulated, seed 12");
    await type("Noise", "25", "Control+Enter");
    await sees("Noise stays 3");
    assert.equal(await field("Noise").inputValue(), "3");
  });

  await step("keeps the path to compare with, and drops a replay's verdict at the next save", async () => {
    await simulated(() => dir.setSteps(STEPS.with(2, "r.driveForward(60)")));
    const earlier = await page.locator("path.earlier").getAttribute("d");
    await simulated(() => dir.setSteps(STEPS.with(2, "r.driveForward(60)")));
    assert.equal(await page.locator("path.earlier").getAttribute("d"), earlier);
    await simulated(() => page.locator(".runs > button").last().click());
    await button(page, "Replay through today's code").click();
    await sees("Different from");
    await simulated(() => dir.setSteps(STEPS));
    assert.equal(await page.getByText("Different from").count(), 0);
  });

  await step("compares with a pinned run", async () => {
    await button(page, "Pin").click();
    await simulated(() => dir.setSteps(STEPS.with(2, "r.driveForward(60)")));
    await page.getByRole("row", { name: /driveForward\(30\) → driveForward\(60\).*\+\d/ }).waitFor();
    await sees("The pinned run");
    await showTab(page, "Plots");
    await page.locator("figcaption .pinned").first().waitFor();
    await page.getByRole("combobox", { name: "Add a signal" }).pressSequentially("drive.forward_error");
    await page.keyboard.press("Enter");
    await page.locator("figcaption", { hasText: "drive.forward_error" }).waitFor();
  });

  await step(
    "takes the odds as true again when the noise is put back, and opens a seed as it ran",
    async () => {
      await showTab(page, "Odds");
      await type("Seeds", "2", "Enter");
      await sees("succeed: 0 of 2");
      await type("Noise", "0", "Enter");
      await sees("has changed since");
      await page.locator(".odds").getByRole("button").first().click();
      await page.getByText("has changed since").waitFor({ state: "detached" });
      assert.equal(await field("Noise").inputValue(), "3");
    },
  );

  await step("plays with K and Space after a click on a control", async () => {
    for (
      const [control, key] of [[field("Seed"), "k"], [page.getByRole("tab", { name: "Odds" }), " "], [
        button(page, "Go to the failure"),
        " ",
      ]]
    ) {
      await field("Speed").selectOption("0.1");
      await control.click({ position: { x: 12, y: 12 } });
      await page.keyboard.press(key);
      await button(page, "Pause").waitFor();
      await page.keyboard.press(key);
      await button(page, "Play").waitFor();
    }
  });

  await step(
    "leaves the robot where it is dropped, and asks before it saves a start off the table",
    async () => {
      await untilPose(page, [80, 40]);
      const [x, y] = await shownPose(page);
      await simulated(() => dragOnTable(page, [x, y], [120, 98]));
      await untilPose(page, [120, 98]);
      assert.deepEqual(await page.evaluate(cutOff), []);
      await button(page, "Save to YAML").click();
      await sees("does not stand wholly on the table");
      await button(page, "Cancel").click();
      assert.ok(dir.read("raccoon.project.yml").includes(SIMULATION));
      await simulated(() => button(page, "Put back").click());
    },
  );

  await step("names where the time limit cut the match off", async () => {
    await simulated(() => dir.setSteps(["r.driveForward().until(r.onBlack(Defs.left_ir))"]));
    await page.getByRole("alert").getByText(/Mission: .*Step: driveForward.*Stuck on: /s).waitFor();
  });

  await step("has its manual, with all keys, and needs no network for it", async () => {
    await page.keyboard.press("F1");
    await page.getByRole("row", { name: /Space or K/ }).waitFor();
    assert.equal(await page.locator(".manual :is(a, img)").count(), 0);
  });

  await step("shows a mistake with the Table closed, and recovers when a missing folder comes", async () => {
    await showTab(page, "Table");
    await page.keyboard.press("Control+w");
    dir.setSteps(STEPS);
    dir.write(MISSION_FILE, `import "../new/deep/helper.ts";${dir.read(MISSION_FILE)}`);
    await sees("Could not resolve");
    dir.write("src/new/deep/helper.ts", "");
    await page.getByText("Could not resolve").waitFor({ state: "detached" });
    assert.deepEqual(page.errors, []);
  });
});
