import assert from "node:assert/strict";
import { BROWSER_TEST, launchBrowser, openPage } from "../support/browser.ts";
import { linkedRobot } from "../support/sshd.ts";

Deno.test(
  "the robot's screen and the cockpit open on the laptop, through the run's session",
  BROWSER_TEST,
  async () => {
    await using robot = await linkedRobot({
      top: 'const gap = new r.NumberParam({ name: "gap", persist: true });',
      steps: 'gap.ask("How wide is the gap?"), r.setMotorPower(Defs.left_motor, 60), r.waitForSeconds(1000)',
    });
    await using browser = await launchBrowser();
    const run = robot.start(["run", "--no-wait", "--screen", "--ui"]);
    await run.says(/http:[^]*http:\S+\n/);
    const [cockpitUrl, screenUrl] = run.stdout.match(/http:\S+/g);

    const screen = await openPage(browser, screenUrl, { viewport: { width: 800, height: 480 } });
    await screen.getByText("How wide is the gap?").first().waitFor();
    for (const name of ["4", "2"]) await screen.getByRole("button", { name, exact: true }).click();
    await screen.getByText("42").first().waitFor();
    await screen.getByRole("button", { name: /^(OK|Submit|Confirm)/ }).click();
    await robot.board.until((state) => state.isPowered);

    const cockpit = await openPage(browser, cockpitUrl);
    await cockpit.getByText("waitForSeconds(1000)").first().waitFor();
    await cockpit.getByRole("button", { name: /Stop/ }).first().click();
    await run.says(/Run folder/);
    assert.ok(!robot.board.read().isPowered);
    assert.match(robot.project.read("racoon.calibration.yml"), /value: 42/);
    assert.deepEqual([robot.wifi.connections, screen.errors, cockpit.errors], [1, [], []]);
  },
);
