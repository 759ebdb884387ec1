import assert from "node:assert/strict";
import * as raccoon from "../../../robot/mod.ts";
import {
  assertNear,
  assertPose,
  degreesApart,
  prepareSim,
  simulate,
  tableOf,
  withStickyTyres,
} from "../../support/sim.ts";

const { driveUntilImpact, lineup, wallAlignForward } = raccoon;

// Tape from x = 147.5 to 152.5. The sensors sit 10 cm ahead and 5 cm to each side.
const tape = tableOf([["line", 150, 0, 150, 400]]);
const box = tableOf([], 100, 100);
const assertFacing = ({ pose }, degrees, within = 1) =>
  assertNear(degreesApart(pose.headingDeg, degrees), 0, within, "the heading's error");

Deno.test("lineup squares the robot from either side, forward and backward, wherever the sensors sit", async () => {
  const staggered = ({ physical }) =>
    physical.sensors.left_ir = { forwardCm: 4, strafeCm: 2, clearanceCm: 1 };
  for (const configure of [undefined, staggered]) {
    for (const skewDeg of [-25, 0, 8, 40]) {
      const options = { map: tape, configure };
      assertFacing(
        await simulate(({ front }) => front.lineup(), { ...options, start: [110, 200, skewDeg] }),
        0,
      );
      const backward = ({ front }) => lineup(front.left, front.right, { forwardSpeed: -0.1 });
      assertFacing(await simulate(backward, { ...options, start: [170, 200, skewDeg] }), 0);
    }
  }
});

Deno.test("the named lineups go on to the edge of the other colour", async () => {
  const wide = tableOf([["line", 150, 0, 150, 400, 40]]);
  const cases = [
    ["lineupOnBlack", tape, 110, 143],
    ["backwardLineupOnBlack", tape, 170, 137],
    ["lineupOnWhite", tableOf([["line", 110, 0, 110, 400, 40], ["line", 150, 0, 150, 400]]), 100, 138],
    [
      "backwardLineupOnWhite",
      { ...wide, layers: tableOf([["line", 150, 0, 150, 400, 40], ["line", 100, 0, 100, 400]]).layers },
      145,
      92,
    ],
  ];
  for (const [method, map, fromCm, toCm] of cases) {
    const report = await simulate(({ front }) => front[method](), { map, start: [fromCm, 200, 12] });
    assertFacing(report, 0);
    assertNear(report.pose.xCm, toCm, 0.8, method);
  }
});

Deno.test("a sideways lineup squares the robot's side with the line", async () => {
  const configure = ({ physical }) =>
    physical.sensors.left_ir = { forwardCm: -10, strafeCm: -5, clearanceCm: 0 };
  for (
    const [step, headingDeg, toCm] of [["strafeRightLineupOnBlack", 90, 147.9], [
      "strafeLeftLineupOnBlack",
      -90,
      157.9,
    ]]
  ) {
    for (const skewDeg of [-8, 8]) {
      const options = { robot: "mecanum", map: tape, start: [110, 200, headingDeg + skewDeg], configure };
      const report = await simulate(({ left_ir, right_ir }) => raccoon[step](right_ir, left_ir), options);
      assertFacing(report, headingDeg);
      assertNear(report.pose.xCm, toCm, 0.8);
    }
  }
});

Deno.test("a lineup backs off when one sensor starts on the tape, and gives up on a line that the other misses", async () => {
  assertFacing(await simulate(({ front }) => front.lineup(), { map: tape, start: [139, 200, 20] }), 0);
  const map = tableOf([["line", 150, 0, 150, 200]]);
  const { log, pose } = await simulate(({ front }) => front.lineup(), { map, start: [110, 200, 0] });
  assert.ok(log.some(({ msg }) => msg.endsWith("gives up: left_ir has not found the line")));
  assertNear(pose.xCm, 166, 1.5);
});

Deno.test("a lineup needs its sensors' positions, side by side", () => {
  const problem = (configure) => prepareSim(({ front }) => front.lineup(), { configure }).problems[0].message;
  assert.match(
    problem(({ physical }) => delete physical.sensors.left_ir),
    /needs to know where left_ir sits/,
  );
  assert.match(problem(({ physical }) => physical.sensors.left_ir.strafeCm = -5), /cannot measure an angle/);
});

Deno.test("one sensor gives the size of the skew, and the caller its side", async () => {
  const forward = ({ left_ir }) => raccoon.forwardSingleLineup(left_ir);
  assertFacing(await simulate(forward, { map: tape, start: [110, 200, -30] }), 0, 2);
  const backward = ({ left_ir }) =>
    raccoon.backwardSingleLineup(left_ir, { correctionSide: raccoon.CorrectionSide.RIGHT });
  assertFacing(await simulate(backward, { map: tape, start: [170, 200, 30] }), 0, 2);
});

Deno.test("each wall align ends square against its wall, reports the bump, and is no stall", async () => {
  const ways = [["Forward", 90, 50], ["Backward", 10, 50], ["StrafeLeft", 50, 91], ["StrafeRight", 50, 9]];
  for (const [way, xCm, yCm] of ways) {
    const step = raccoon[`wallAlign${way}`]();
    const report = await simulate(() => step, { robot: "mecanum", map: box, start: [50, 50, 12], noise: 1 });
    assertFacing(report, 0, 0.5);
    assertNear(xCm === 50 ? report.pose.yCm - yCm : report.pose.xCm - xCm, 0, 0.2, way);
    assertNear(step.bumpResult.headingCorrectionDeg, -12, 1.5);
    assertNear(step.bumpResult.impactAngleDeg, 0, 30);
    assert.ok(step.bumpResult.accelMagnitude > 0.5 && report.matchSeconds < 3 && report.stalls === 0);
  }
});

Deno.test("wall align works a jammed corner free, which a mission tuned in Python does not", async () => {
  for (const skewDeg of [-28, 28]) {
    const options = { map: box, start: [65, 50, skewDeg], noise: 1, configure: withStickyTyres };
    assertFacing(await simulate(() => wallAlignForward(), options), 0);
    assertFacing(await simulate(() => wallAlignForward(), { ...options, movesLikePython: true }), skewDeg, 4);
  }
});

Deno.test("wall align takes m/s, is held to the top speed, and ends quietly where there is no wall", async () => {
  const step = wallAlignForward({ maxDuration: 2 });
  assertNear((await simulate(() => step, { noise: 1 })).pose.xCm, 39, 1.5);
  assert.equal(step.bumpResult, null);
  assertNear((await simulate(() => wallAlignForward().speed(0.1).maxDuration(2))).pose.xCm, 19.5, 1);
  assertNear(
    (await simulate(() => wallAlignForward({ speed: 0.1, wz: 20, maxDuration: 2 }))).pose.headingDeg,
    40,
    2,
  );
});

Deno.test("a wall that is met within the grace still ends the push, unless the threshold is out of reach", async () => {
  const touching = { map: box, start: [89.8, 50, 0], noise: 1 };
  assert.ok((await simulate(() => wallAlignForward(), touching)).matchSeconds < 1);
  const timed = await simulate(() => wallAlignForward({ accelThreshold: 99, maxDuration: 3 }), touching);
  assert.deepEqual([timed.matchSeconds, timed.stalls], [3, 0]);
});

Deno.test("driveUntilImpact ends at a jolt or at its distance, and says which", async () => {
  const run = (step) => simulate(() => step, { map: box, start: [60, 50, 0], noise: 1 });
  const hit = driveUntilImpact();
  assert.ok((await run(hit)).matchSeconds < 1.8);
  assert.ok(hit.result.impacted && hit.result.accelMagnitude > 0.5);
  assertNear(hit.result.forwardCm, 30, 1);
  const missed = driveUntilImpact({ maxCm: 20, backward: true });
  assertPose((await run(missed)).pose, [39.3, 50, 0], 1);
  assert.equal(missed.result.impacted, false);
  assertPose((await run(raccoon.driveUntilImpactBack(50, { clearanceCm: 10 }))).pose, [70, 50, 0], 1);
});

Deno.test("stop ends a drive in the background", async () => {
  const { background, driveForward, stop, waitForSeconds } = raccoon;
  const { pose } = await simulate(
    () => [background(driveForward(100)), waitForSeconds(1), stop({ hard: false }), waitForSeconds(1)],
  );
  assertNear(pose.xCm, 16.5, 1);
});
