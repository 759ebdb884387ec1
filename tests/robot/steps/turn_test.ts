import assert from "node:assert/strict";
import * as r from "../../../robot/mod.ts";
import { assertNear, simulate } from "../../support/sim.ts";

/** How far the body truly turned, to the left, with whole turns counted. */
async function turnedDeg(...steps) {
  return (await simulate(() => steps)).io.body.pose.headingRad * 180 / Math.PI;
}

Deno.test("a turn of more than a circle goes all the way round", async () => {
  assertNear(await turnedDeg(r.turnLeft(450)), 450, 1);
  assertNear(await turnedDeg(r.turnRight(720)), -720, 1);
});

Deno.test("a turn to a heading takes the shorter way, also across ±180°", async () => {
  const mark = r.markHeadingReference();
  assertNear(await turnedDeg(mark, r.turnToHeading(170), r.turnToHeading(-170)), 190, 1);
  assertNear(await turnedDeg(mark, r.turnToHeadingLeft(270)), -90, 1);
  assertNear(await turnedDeg(mark, r.turnToHeadingRight(45)), -45, 1);
});

Deno.test("a forced direction takes the longer way, but never a whole circle", async () => {
  const mark = r.markHeadingReference();
  assertNear(await turnedDeg(mark, r.turnToHeadingLeft(90, { forceDirection: "right" })), -270, 1);
  assertNear(await turnedDeg(mark, r.turnLeft(0.5), r.turnToHeading(0, { forceDirection: "left" })), 0, 1);
});

Deno.test("the reference takes an offset and a positive direction, and the last mark counts", async () => {
  assertNear(await turnedDeg(r.markHeadingReference({ originOffsetDeg: -30 }), r.turnToHeading(0)), -30, 1);
  const clockwise = r.markHeadingReference({ positiveDirection: "right" });
  assertNear(await turnedDeg(clockwise, r.turnToHeading(40)), -40, 1);
  const mark = r.markHeadingReference();
  assertNear(await turnedDeg(mark, r.turnLeft(50), mark, r.turnToHeading(10)), 60, 1);
});

Deno.test("the heading service has no reference until it is marked", async () => {
  const { robot } = await simulate(() => r.turnLeft(30));
  const service = robot.getService(r.HeadingReferenceService);
  assert.equal(service.referenceDeg, null);
  assert.throws(() => service.computeTurn(0), /No heading reference/);
  service.mark({ originOffsetDeg: 10 });
  assertNear(service.referenceDeg, 40, 1);
  assertNear(service.currentRelativeDeg(), -10, 1e-9);
  assertNear(service.computeTurn(200), -150, 1e-9);
});

Deno.test("a turn without an angle goes on until its condition", async () => {
  assertNear(await turnedDeg(r.turnRight({ speed: 0.3 }).until(r.afterDegrees(400))), -401, 1.5);
});
