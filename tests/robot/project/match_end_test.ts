import assert from "node:assert/strict";
import { join } from "node:path";
import { loadProject } from "../../../robot/config/load.ts";
import * as r from "../../../robot/mod.ts";
import { lateMovementWarning } from "../../../robot/project/match_end.ts";
import { prepareProgram } from "../../../robot/project/prepare.ts";
import { createDefs } from "../../../robot/steps/hardware.ts";
import { REPO, tempCopy } from "../../support/files.ts";
import { robotConfig, simulate } from "../../support/sim.ts";

function warningFor(shutdownInS, build, timeBudget) {
  const config = { ...robotConfig(), shutdownInS };
  const mission = { timeBudget, sequence: () => r.seq(build(createDefs(config))) };
  return lateMovementWarning(config, { main: [], shutdown: build && { name: "Shutdown", mission } });
}

const SHUTDOWNS = {
  none: undefined,
  claw: (defs) => [defs.claw.open(), r.fullyDisableServos()],
  slowArm: (defs) => [defs.arm.up(), defs.arm.down({ speed: 40 })],
  drive: (defs) => [r.motorOff(defs.third_motor), r.waitForSeconds(1), r.driveBackward(20), r.turnLeft(90)],
};

Deno.test("with the shutdown_in that the warning names, the robot has ended before 120 s", async () => {
  for (const [name, shutdown] of Object.entries(SHUTDOWNS)) {
    const shutdownIn = Number(/shutdown_in to ([\d.]+\d)/.exec(warningFor(120, shutdown).fix)[1]);
    assert.equal(warningFor(shutdownIn, shutdown), undefined, name);
    assert.ok(warningFor(shutdownIn + 0.5, shutdown), name);
    const main = () => [r.waitForSeconds(110), r.driveForward(1000)];
    const { robot } = await simulate(main, { shutdownIn, shutdown, noise: 1 });
    assert.ok(robot.clock.matchS < 120 && robot.clock.matchS > 116, `${name}: ${robot.clock.matchS}`);
  }
});

Deno.test("a shutdown mission of unknown length counts with its time budget, and waiting alone with nothing", () => {
  const own = () => [r.run(() => {})];
  assert.match(warningFor(115, own).fix, /shutdown_in to 109.5/);
  assert.equal(warningFor(115, own, 4), undefined);
  const readsHardware = (defs) => [r.driveForward(defs.left_ir.read())];
  assert.match(warningFor(115, readsHardware).fix, /shutdown_in to 109.5/);
  assert.equal(warningFor(119, () => [r.waitForSeconds(5)]), undefined);
  assert.match(warningFor(0, SHUTDOWNS.claw).why, /no limit/);
});

Deno.test("a new project leaves room for its shutdown mission", {
  sanitizeOps: false,
  sanitizeResources: false,
}, async () => {
  using folder = tempCopy(join(REPO, "templates/raccoon/demo"));
  const project = loadProject(folder.path);
  const { plan } = await prepareProgram(project, {});
  assert.equal(lateMovementWarning(project.config, plan), undefined);
  assert.match(
    lateMovementWarning({ ...project.config, shutdownInS: 120 }, plan).message,
    /shutdown mission/,
  );
});
