import assert from "node:assert/strict";
import { join } from "node:path";
import { BROWSER_TEST, launchBrowser, openPage, stepsOf, waitFor } from "../support/browser.ts";
import {
  button,
  openCockpitPage,
  pagePoint,
  seekTo,
  shownPose,
  showTab,
  startCockpit,
  untilPose,
} from "../support/cockpit.ts";
import { builtExecutable } from "../support/executable.ts";
import { REPO } from "../support/files.ts";
import { FIRST_STEP_LINE, MISSION_FILE, projectOf } from "../support/recorded.ts";
import { standinRobot } from "../support/standin/robot.ts";
import { screenProject } from "../support/touchscreen.ts";

const TABLE = JSON.stringify({
  format: "flowchart-table-map",
  version: 1,
  table: { widthCm: 200, heightCm: 100 },
  lines: [{ kind: "line", startX: 70, startY: 0, endX: 70, endY: 100, widthCm: 5 }],
});
const SIMULATION = `simulation:
  scene: table.ftmap
  start_pose: { x_cm: 30, y_cm: 50, theta_deg: 0 } # by the wall
`;
const STEPS = [
  "r.background(Defs.arm.down({ speed: 30 }))",
  "r.driveForward().until(r.onBlack(Defs.left_ir))",
  `r.run((robot) => robot.log.warn("<b>On the line</b>"))`,
  "r.parallel(r.driveForward(20), Defs.claw.open())",
  "r.expectPose({ xCm: [70, 90] })",
];

Deno.test("the cockpit", BROWSER_TEST, async (t) => {
  const step = stepsOf(t);
  const command = [await builtExecutable()];
  const env = { XDG_CACHE_HOME: join(REPO, ".cache", "test-user-cache") };
  using dir = projectOf(STEPS, SIMULATION);
  dir.write("table.ftmap", TABLE);
  await using browser = await launchBrowser();
  await using cockpit = await startCockpit(dir.path, ["run", "--sim", "--ui"], { command, env });
  let page = await openCockpitPage(browser, cockpit.url);

  await step("shows the run, with its lanes", async () => {
    await page.getByRole("status").getByText(/^Completed after/).waitFor();
    await untilPose(page, [79, 50]);
    assert.deepEqual(await page.locator(".lane-labels > div").allTextContents(), [
      "",
      "Mission",
      "Steps",
      "Parallel",
      "Background",
    ]);
  });

  await step("does not say that there is no run while it loads one", async () => {
    const loaded = Promise.withResolvers();
    const slow = await openPage(browser, "about:blank");
    await slow.routeWebSocket(/./, (socket) => {
      const server = socket.connectToServer();
      socket.onMessage(async (message) => {
        if (String(message).includes("readRecording")) await loaded.promise;
        server.send(message);
      });
    });
    await slow.goto(cockpit.url);
    await slow.getByText("Waiting for the run…").first().waitFor();
    loaded.resolve();
    await untilPose(slow, [79, 50]);
    await slow.close();
  });

  await step("has one cursor for the table, the source, the plots and the log", async () => {
    await seekTo(page, 1);
    await untilPose(page, [46, 50]);
    await page.locator(`.listing mark[data-line="${FIRST_STEP_LINE + 1}"]`).waitFor();
    const sensor = page.locator(".robot [data-sensor=left_ir]");
    const unlit = await sensor.evaluate((circle) => getComputedStyle(circle).fill);
    await showTab(page, "Log");
    await page.getByRole("button", { name: "<b>On the line</b>" }).click();
    await untilPose(page, [59, 50]);
    assert.notEqual(await sensor.evaluate((circle) => getComputedStyle(circle).fill), unlit);
    assert.ok(
      Number(await page.locator("figcaption > span", { hasText: "left_ir" }).locator("b").textContent()) >
        1500,
    );
    await page.getByLabel("Speed", { exact: true }).selectOption("10");
    await button(page, "Play").click();
    await untilPose(page, [79, 50]);
    await button(page, "Play").waitFor();
  });

  await step("plots any signal", async () => {
    await page.getByRole("combobox", { name: "Add a signal" }).fill("forward_err");
    await page.getByRole("option", { name: "drive.forward_error" }).click();
    await page.locator("figcaption", { hasText: "drive.forward_error" }).waitFor();
  });

  await step(
    "runs a saved mission again, over the old path, and survives a mistake or an endless loop",
    async () => {
      dir.setSteps([...STEPS, "r.driveForwar(30)"]);
      await page.getByRole("alert").getByText(`${MISSION_FILE}:${FIRST_STEP_LINE + 5}`).waitFor();
      dir.setSteps(["r.run(() => { for (;;); })"]);
      await page.locator(".note.error").waitFor({ state: "detached" });
      dir.setSteps([...STEPS, "r.driveForward(30)"]);
      await untilPose(page, [109, 50]);
      assert.match(await page.locator("path.earlier").getAttribute("d"), / [78]\d(\.\d+)? [45]\d(\.\d+)?$/);
    },
  );

  await step("sets the start pose by dragging, and saves it with the file's comment", async () => {
    await page.mouse.move(...await pagePoint(page, 30, 50));
    await page.mouse.down();
    await page.mouse.move(...await pagePoint(page, 25, 70), { steps: 3 });
    await page.mouse.up();
    await untilPose(page, [109, 70]);
    assert.ok(dir.read("raccoon.project.yml").includes(SIMULATION));
    await button(page, "Save to YAML").click();
    await waitFor(() =>
      dir.read("raccoon.project.yml").includes("{ x_cm: 25, y_cm: 70, theta_deg: 0 } # by the wall")
    );
  });

  await step("finds the odds, and draws the cloud", async () => {
    await showTab(page, "Odds");
    await page.getByLabel("Seeds", { exact: true }).fill("6");
    await button(page, "Find the odds").click();
    await page.getByText("succeed: 6 of 6").waitFor();
    assert.equal(await page.locator("path.cloud").count(), 6);
  });

  await step("lets a person start an attended run, and stop it", async () => {
    await showTab(page, "Touchscreen");
    await button(page, "Attend a run").click();
    await page.locator(".touchscreen-holder:not([inert]) .ts-body:not(.ts-idle)").waitFor();
    await page.getByRole("group", { name: "Simulator" }).getByRole("button", { name: "Button" }).click();
    await waitFor(async () => (await shownPose(page))[0] > 28, "the robot to drive off");
    await button(page, "Stop the robot").click();
    await page.getByRole("status").getByText(/^Stopped after/).waitFor();
  });

  await step("ends on Ctrl+C", async () => {
    assert.deepEqual(page.errors, []);
    assert.equal((await cockpit.stop("SIGINT")).code, 0, cockpit.output());
    await page.close();
  });

  await step("raccoon web opens a past run, and replays it through today's code", async () => {
    dir.setSteps(STEPS.with(3, "r.parallel(r.driveForward(10), Defs.claw.open())"));
    await using web = await startCockpit(dir.path, ["web"], { command, env });
    page = await openCockpitPage(browser, web.url);
    await page.getByRole("status").getByText(/^Stopped after/).waitFor();
    await showTab(page, "Runs");
    await page.locator(".runs > button").last().click();
    await untilPose(page, [79, 50]);
    await button(page, "Replay through today's code").click();
    await page.getByText(/Different from .* in driveForward\(10\)/).waitFor();
    assert.deepEqual(page.errors, []);
    await page.close();
  });

  await step("draws a past screen's graph from the readings that led up to the cursor", async () => {
    using lit = screenProject("r.waitForSeconds(0.1)");
    await using past = await startCockpit(lit.path, ["run", "--sim", "--ui"], { command, env });
    page = await openCockpitPage(browser, past.url);
    await showTab(page, "Touchscreen");
    await seekTo(page, -0.2);
    const points = await page.locator(".ts-plot polyline").getAttribute("points");
    assert.ok(points.split(" ").length > 10, points);
    await page.close();
  });

  await step("follows a robot live, stops it, and that run replays bit for bit", async () => {
    await using robot = await standinRobot({
      steps: "r.run(async (robot) => { await r.turnLeft(20).runStep(robot); }), r.driveForward(2000)",
    });
    const args = ["run", "--local", "--no-wait", "--no-calibrate", "--ui"];
    await using live = await startCockpit(robot.project.path, args, {
      command,
      env: { ...env, ...robot.board.env },
    });
    page = await openCockpitPage(browser, live.url);
    await waitFor(async () => (await shownPose(page, "believed"))[0] > 28, "the robot to drive");
    await button(page, "Stop the robot").click();
    await page.getByRole("status").getByText(/^Stopped after/).waitFor();
    await robot.untilOff();
    await waitFor(() => live.output().includes("The cockpit is open"));
    const { report, stderr } = await robot.raccoon("replay", "--json");
    assert.deepEqual([report?.divergence, report?.outcome, report?.pose], [null, "stopped", null], stderr);
    assert.deepEqual(page.errors, []);
  });
});
