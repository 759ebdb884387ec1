import assert from "node:assert/strict";
import { join } from "node:path";
import { GALLERY_PAGES } from "../../robot/touchscreen/gallery_pages.ts";
import { tscPath } from "../../tools/declarations.ts";
import { BROWSER_TEST, launchBrowser, stepsOf, waitFor } from "../support/browser.ts";
import { denkit } from "../support/cli.ts";
import { builtExecutable } from "../support/executable.ts";
import { REPO, tempDir } from "../support/files.ts";
import { layoutFlaws } from "../support/screen_layout.ts";
import { standinRobot } from "../support/standin/robot.ts";
import { openInBrowser, screenProject } from "../support/touchscreen.ts";

const ignore = Deno.build.os === "windows";
const EXAMPLES = {
  top: 'import * as examples from "./examples.ts";',
  files: {
    "src/missions/examples.ts": Deno.readTextFileSync(
      join(REPO, "tests/robot/runtime/screens/reference_examples.ts"),
    ),
  },
};
const TAPE = JSON.stringify({
  format: "flowchart-table-map",
  version: 1,
  table: { widthCm: 200, heightCm: 100 },
  lines: [{ kind: "line", startX: 65, startY: 0, endX: 65, endY: 100, widthCm: 5 }],
});

Deno.test("the touchscreen in Chromium", { ...BROWSER_TEST, ignore }, async (test) => {
  await using browser = await launchBrowser();
  const step = stepsOf(test);

  await step("the gallery turns its pages, and its inputs work", async () => {
    using folder = tempDir();
    await using gallery = await openInBrowser(browser, ["screens", "text"], folder);
    const { page, tap, sees } = gallery;
    const gave = (text) => waitFor(() => gallery.output.stderr.includes(text), text);
    const turnTo = async (name) => {
      await sees("Widgets and screens");
      await tap(name);
    };
    for (const name of Object.keys(GALLERY_PAGES)) {
      const body = await page.locator(".ts-body").elementHandle();
      assert.deepEqual(await page.evaluate(layoutFlaws), [], name);
      await page.getByLabel("Next page").dispatchEvent("click");
      await page.waitForFunction((body) => !body.isConnected, body);
    }
    const icon = (name) =>
      page.evaluate((name) => fetch(`/touchscreen/icons/${name}`).then((got) => got.text()), name);
    assert.equal(await icon("done"), await icon("check"));
    assert.notEqual(await icon("rocket_launch"), await icon("no_such_icon"));

    await tap("All pages");
    await turnTo("text-input");
    await page.getByRole("textbox").click();
    await page.getByLabel("Shift").waitFor();
    assert.deepEqual(await page.evaluate(layoutFlaws), []);
    for (const key of ["Shift", "B", "o", "x", "Backspace", "#+=", "<", "Done"]) await tap(key);
    await gave('"value":"Bo<"');

    await turnTo("slider-input");
    await page.getByRole("slider").click({ position: { x: 1, y: 28 } });
    for (const key of ["More", "OK"]) await tap(key);
    await gave('"value":1}');

    await turnTo("buttons");
    await page.getByRole("combobox").click();
    await page.getByRole("option", { name: "Side B" }).click();
    await page.getByRole("checkbox", { checked: true }).click();
    await page.getByRole("checkbox", { checked: false }).waitFor();
    assert.equal(await page.getByRole("combobox").textContent(), "Side B");
    await tap("Next page");
    await page.getByRole("slider", { name: "Claw" }).click({ position: { x: 100, y: 24 } });
    await page.locator("[aria-valuenow='90']").waitFor();
    assert.deepEqual(page.errors, []);
  });

  await step("a person calibrates, arms and starts a simulated robot, and the run replays", async () => {
    using project = screenProject("r.calibrate()", {
      yaml: "simulation:\n  wheel_scale: { left_motor: 1.08, right_motor: 1.05 }\n",
      files: { "tape.ftmap": TAPE },
    });
    const before = project.read("raccoon.project.yml");
    const args = ["run", "--sim", "--screen", "--json", "--map", "tape.ftmap", "--start", "40,50,0"];
    await using run = await openInBrowser(browser, args, project);
    const { page, tap, sees } = run;
    const shows = async (text) => {
      await sees(text);
      assert.deepEqual(await page.evaluate(layoutFlaws), [], text);
    };
    await shows("Mark where the robot stands");
    assert.match(await page.getByRole("timer").textContent(), /^[12]:\d\d$/);
    await tap("Button");
    await shows("Measure how far");
    for (const key of "300") await tap(key);
    await shows("The wheels counted");

    await page.reload();
    await sees("The wheels counted");
    const [tape] = /[\d.]+/.exec(await page.getByText("Tape:").textContent());
    for (const key of [...Array(3).fill("Backspace"), ...tape, "OK"]) await tap(key);
    await shows("Counted and measured");
    await tap("Use this");
    await shows("right_ir");
    await tap("Use this");

    await shows("start position");
    await tap("Button");
    await shows("Switch the lamp on");
    await tap("Lamp");
    await shows("switch the lamp off");
    await tap("Lamp");
    await sees("to arm");
    await tap("Arm");
    await shows("Hands off");
    await page.waitForFunction(() => document.querySelector("polyline").points.length > 5);
    await tap("Lamp");
    const { code, stdout, stderr } = await run.ended();
    assert.equal(code, 0, stderr);
    const { pose } = JSON.parse(stdout.slice(stdout.indexOf("{")));
    assert.ok(Math.abs(pose.xCm - 40 - 10) < 0.8, `${pose.xCm} after ${tape}`);
    assert.deepEqual([project.read("raccoon.project.yml"), project.has("racoon.calibration.yml")], [
      before,
      false,
    ]);
    await sees("Completed after");

    const replayed = await denkit(["raccoon", "replay", "--json"], {
      cwd: project.path,
      command: [await builtExecutable()],
    });
    assert.equal(JSON.parse(replayed.stdout).divergence, null, replayed.stderr);
  });

  await step("Stop ends a drive that shows no screen, and the end of a run says how it ended", async () => {
    using driving = screenProject("r.driveForward(2000)");
    await using run = await openInBrowser(browser, ["run", "--sim", "--screen", "--json"], driving);
    await run.sees("Setting up");
    await run.tap("Stop");
    await run.sees("Stopped after");
    assert.match((await run.ended()).stdout, /"outcome": "stopped"/);

    using failing = screenProject(
      "r.waitForButton('Ready?'), r.run(() => { throw new Error('The claw is stuck'); })",
    );
    await using failed = await openInBrowser(browser, ["run", "--sim", "--screen"], failing);
    await failed.sees("Ready?");
    await failed.tap("Button");
    await failed.ended();
    await failed.sees("The claw is stuck");
  });

  await step("Stop switches a real robot's motors off", async () => {
    await using robot = await standinRobot({ steps: "r.driveForward(2000)" });
    const args = ["run", "--local", "--no-wait", "--no-calibrate", "--screen"];
    await using run = await openInBrowser(browser, args, robot.project, robot.board.env);
    await robot.board.until(({ isPowered }) => isPowered);
    await run.tap("Stop");
    await robot.untilOff();
    await run.sees("Stopped after");
  });

  await step("a tap that spans two screens, or bounces, does not answer the second", async () => {
    const top = `class Ask extends r.UIStep {
      async executeStep(robot) {
        for (const text of ["First <b>", "Second", "Third"]) robot.log.info(text + ": " + await this.confirm(text));
      }
    }`;
    using project = screenProject("new Ask()", { top });
    await using run = await openInBrowser(browser, ["run", "--sim", "--screen", "--no-wait"], project);
    const { page, tap, sees } = run;
    await sees("First <b>");
    await page.getByRole("button", { name: "No" }).hover();
    await page.mouse.down();
    await page.getByRole("button", { name: "Button" }).dispatchEvent("click");
    await sees("Second");
    await page.mouse.up();
    // The page's own clock stands still, so the second landing is within the bounce however slow this is.
    await page.clock.install();
    await page.clock.pauseAt(Date.now() + 60_000);
    await page.getByRole("button", { name: "Yes" }).dispatchEvent("click");
    await sees("Third");
    await page.mouse.down();
    await page.mouse.up();
    await page.clock.resume();
    await tap("Yes");
    assert.match((await run.ended()).stderr, /First <b>: true[^]*Second: true[^]*Third: true/);
  });
});

Deno.test("missions with decorators pass the type checker, and the simulated operator answers them", {
  ignore,
}, async () => {
  const steps = ["Helpers", "BuiltIns", "DisplayModes", "MeasureUntilContent"].map((name) =>
    `new examples.${name}()`
  );
  using project = screenProject(steps.join(), EXAMPLES);
  const run = await denkit(["raccoon", "run", "--sim", "--json"], {
    cwd: project.path,
    command: [await builtExecutable()],
  });
  assert.equal(JSON.parse(run.stdout).outcome, "completed", run.stderr);
  await denkit(["raccoon", "codegen"], { cwd: project.path, command: [await builtExecutable()] });
  const checked = await denkit(["--pretty", "false"], { cwd: project.path, command: [tscPath()] });
  assert.deepEqual([checked.code, checked.stdout], [0, ""]);
});

Deno.test(
  "`raccoon screens` prints its pages for a terminal, and names a wrong page",
  { ignore },
  async () => {
    const command = [await builtExecutable()];
    const { stdout } = await denkit(["raccoon", "screens", "--terminal"], { command });
    assert.deepEqual(stdout.match(/(?<=^└ ).*/gm), Object.keys(GALLERY_PAGES));
    const wrong = await denkit(["raccoon", "screens", "confrim"], {
      command,
      env: { DENKIT_BROWSER: "none" },
    });
    assert.deepEqual([wrong.code, /no page "confrim"[^]*confirm/.test(wrong.stderr)], [1, true]);
  },
);
