import assert from "node:assert/strict";
import * as r from "../../../robot/mod.ts";
import { assertNear, simulate } from "../../support/sim.ts";

const poseAfter = ({ steps }, name) => steps.find((step) => step.name.startsWith(name)).pose;

Deno.test("waits last their time to the tick, and do not add up an error", async () => {
  assert.equal((await simulate(() => r.waitForSeconds(0))).matchSeconds, 0);
  assert.equal((await simulate(() => r.loopFor(r.waitForSeconds(0.07), 100))).matchSeconds, 7);
});

Deno.test("waitUntilDistance waits for a drive that starts late", async () => {
  const report = await simulate(() =>
    r.parallel([r.waitForSeconds(2), r.driveBackward(40)], r.waitUntilDistance(25))
  );
  assertNear(poseAfter(report, "waitUntilDistance").xCm, -25, 0.4);
});

Deno.test("waitUntilDistance gives up, with an error in the log, once the robot has stopped short", async () => {
  const { outcome, log } = await simulate(() => r.parallel(r.driveForward(10), r.waitUntilDistance(25)));
  assert.equal(outcome, "completed");
  assert.match(log.find(({ level }) => level === "error").msg, /stopped short/);
});

Deno.test("waitUntilDegrees does not end early across ±180°", async () => {
  const report = await simulate(() => [r.turnLeft(170), r.parallel(r.turnLeft(90), r.waitUntilDegrees(45))]);
  assertNear(poseAfter(report, "waitUntilDegrees").headingDeg, -145, 1.5);
});

Deno.test("waitUntilDegrees can measure from the heading reference", async () => {
  const wait = r.waitUntilDegrees(45, { origin: r.HeadingOrigin.HEADING_REFERENCE });
  const report = await simulate(
    () => [r.markHeadingReference(), r.turnLeft(30), r.parallel(r.turnLeft(60), wait)],
  );
  assertNear(poseAfter(report, "waitUntilDegrees").headingDeg, 45, 1.5);
});
