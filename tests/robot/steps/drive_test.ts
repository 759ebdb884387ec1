import assert from "node:assert/strict";
import * as r from "../../../robot/mod.ts";
import { assertNear, assertPose, prepareSim, simulate } from "../../support/sim.ts";

Deno.test("a drive holds its heading where it crosses ±180°", async () => {
  for (let seed = 1; seed <= 5; seed++) {
    const steps = () => [r.markHeadingReference(), r.turnLeft(180), r.driveForward(60, { heading: -180 })];
    assertPose((await simulate(steps, { seed, noise: 1 })).pose, [-60, 0, 180], 2, 2);
  }
});

Deno.test("a distance or an angle of zero ends at once, and no wheel turns", async () => {
  const { matchSeconds, pose } = await simulate(
    () => [r.driveForward(0), r.strafeLeft(0), r.turnRight(0), r.defer(() => r.driveBackward(5 - 5))],
    { robot: "mecanum" },
  );
  assert.equal(matchSeconds, 0);
  assertPose(pose, [0, 0, 0], 0, 0);
});

Deno.test("a move too short to reach cruise speed never overshoots", async () => {
  let furthestM = 0;
  const watch = r.loopForever(r.run(({ odometry }) => furthestM = Math.max(furthestM, odometry.pose.xM)));
  await simulate(() => r.doWhileActive(r.driveForward(2), watch));
  assertNear(furthestM, 0.02, 0.002);
});

Deno.test("speed scales the cruise, whether it is an option or a builder method", async () => {
  for (const step of [r.driveForward(100, { speed: 0.5 }), r.driveForward().cm(100).speed(0.5)]) {
    const { matchSeconds, pose } = await simulate(() => step);
    assertNear(matchSeconds, 10.2, 0.3);
    assertPose(pose, [100, 0, 0]);
  }
});

Deno.test("of a distance and a condition, the first to be met ends the drive", async () => {
  assertPose((await simulate(() => r.driveForward(20).until(r.afterCm(50)))).pose, [20, 0, 0]);
  assertPose((await simulate(() => r.driveForward(50, { until: r.afterCm(20) }))).pose, [20.5, 0, 0]);
});

Deno.test("a condition that holds at the start ends the step without a twitch", async () => {
  const { matchSeconds, pose } = await simulate((Defs) => r.driveForward(50).until(r.onWhite(Defs.left_ir)));
  assert.equal(matchSeconds, 0);
  assertPose(pose, [0, 0, 0], 0, 0);
});

Deno.test("with a heading, the robot turns as it goes, and the distance counts along that heading", async () => {
  const { pose } = await simulate(() => [r.markHeadingReference(), r.driveForward(50, { heading: 90 })]);
  assertNear(pose.yCm, 50, 0.8);
  assertNear(pose.headingDeg, 90, 1);
  assert.ok(Math.abs(pose.xCm) < 10);
});

Deno.test("a mecanum robot strafes to the side that is named, in its own frame", async () => {
  const options = { robot: "mecanum", start: [0, 0, 90] };
  assertPose((await simulate(() => r.strafeLeft(20), options)).pose, [-20, 0, 90]);
  assertPose((await simulate(() => r.strafeRight(20), options)).pose, [20, 0, 90]);
});

Deno.test("values that no robot could use are refused as the step is built", () => {
  assert.throws(() => r.driveForward(-5), /distance.*-5/);
  assert.throws(() => r.driveForward(NaN), /distance.*NaN/);
  assert.throws(() => r.driveForward(5, { speed: 0 }), /speed/);
  assert.throws(() => r.driveForward(5).speed(80), /speed/);
  assert.throws(() => r.driveForward(5, { sped: 1 }), /sped/);
  assert.throws(() => r.turnLeft(-90), /angle/);
});

Deno.test("moves that this robot cannot make are found before the run", () => {
  const messageFor = (step) => prepareSim(() => step).problems.map(({ message }) => message).join();
  assert.match(messageFor(r.strafeLeft(5)), /needs a mecanum drive/);
  assert.match(messageFor(r.driveForward()), /would never end/);
  assert.match(messageFor(r.driveForward(5, { heading: 0 })), /heading reference/);
});
