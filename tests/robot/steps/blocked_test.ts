import assert from "node:assert/strict";
import { GroundSpeed } from "../../../robot/control/ground_speed.ts";
import { SeededRandom } from "../../../robot/control/random.ts";
import * as r from "../../../robot/mod.ts";
import { assertNear, assertPose, simulate, tableOf, withStickyTyres } from "../../support/sim.ts";

const box = tableOf([], 100, 100);

Deno.test("a blocked move reports its stall and pushes on, unless it is told to give up", async () => {
  for (
    const [configure, wheels] of [[withStickyTyres, "do not turn"], [undefined, "spin, but the robot stands"]]
  ) {
    const options = { map: box, start: [80, 50, 0], noise: 1, shutdownIn: 8, configure };
    const run = (...steps) => simulate(() => [...steps, r.driveBackward(20)], options);
    const pushing = await run(r.driveForward(500));
    assert.deepEqual([pushing.outcome, pushing.stalls], ["timeLimit", 1]);
    assert.ok(pushing.log.some(({ msg }) => msg === `driveForward(500) is stalled: the wheels ${wheels}`));
    const givingUp = [
      [[r.driveForward(50).stallLimit(0.5)], 0.5, 1],
      [[r.setStallLimit(2), r.driveArcLeft(5000, 1)], 2, 1],
      [[r.driveForward(50).until(r.onStall({ duration: 0.3 }))], 0.3, 0],
    ];
    for (const [steps, limitS, stalls] of givingUp) {
      const report = await run(...steps);
      assertNear(report.steps.at(-1).startS, 0.8 + limitS, 0.2);
      assertNear(report.pose.xCm, 70, 1);
      assert.equal(report.stalls, stalls);
    }
  }
});

Deno.test("a robot gives up whichever way it is blocked, at any seed", async () => {
  const blocked = [
    ["differential", [90, 50, 0], r.driveForward(500)],
    ["differential", [75, 50, 12], r.driveForward(500, { speed: 0.3 })],
    ["differential", [25, 50, 0], r.driveArcLeft(80, 360, { speed: -1 })],
    ["mecanum", [75, 75, 45], r.driveForward(500)],
    ["mecanum", [50, 80, 3], r.strafeLeft(500)],
    ["mecanum", [70, 70, 0], r.driveAngleLeft(40, 500)],
  ];
  for (const [robot, start, step] of blocked) {
    for (let seed = 1; seed <= 8; seed++) {
      const options = { robot, start, seed, map: box, noise: 1, shutdownIn: 8 };
      const { outcome, stalls } = await simulate(() => step.stallLimit(1), options);
      assert.deepEqual([outcome, stalls], ["completed", 1], `${step.describe()} from ${start}, seed ${seed}`);
    }
  }
});

Deno.test("a move with a stall limit that only its spinning wheels complete counts as stalled", async () => {
  for (let seed = 1; seed <= 6; seed++) {
    const options = { robot: "sweeper", map: box, start: [30, 50, 180], noise: 1, seed };
    assert.equal((await simulate(() => r.driveForward(30).stallLimit(1), options)).stalls, 1);
  }
});

Deno.test("a turn that is wedged between two walls gives up", async () => {
  const options = { map: tableOf([], 100, 19), start: [50, 9.5, 0], noise: 1, shutdownIn: 8 };
  assert.equal((await simulate(() => r.turnLeft(90).stallLimit(1), options)).outcome, "completed");
});

Deno.test("a strafe by afterCm into a wall ends flat against it, says so, and the next move is exact", async () => {
  const mission = () => [r.strafeLeft().until(r.afterCm(22)), r.strafeRight(10)];
  const { steps, log, stalls } = await simulate(mission, { robot: "mecanum", map: box, start: [50, 81, 1] });
  assertPose(steps[0].pose, [49.8, 91, 0], 0.5, 0.5);
  assertNear(steps[1].pose.yCm, 81, 0.5);
  assert.ok(stalls === 0 && log.some(({ msg }) => msg.includes("ends against something")));
});

Deno.test("free driving never counts as blocked, also slowly and with much noise", async () => {
  for (const robot of ["differential", "mecanum"]) {
    for (const [speed, noise] of [[1, 1], [1, 5], [0.3, 3], [0.1, 1], [0.1, 0]]) {
      const moves = [r.turnLeft(60), r.driveForward(30), r.driveBackward(10), r.driveArcRight(15, 90)];
      const mission = () => [r.setStallLimit(0.4), ...moves.map((move) => move.speed(speed))];
      assert.equal(
        (await simulate(mission, { robot, noise })).stalls,
        0,
        `${robot} at ${speed}, noise ${noise}`,
      );
    }
  }
});

Deno.test("the ground speed copes with an upright Wombat that shakes and has a bias", () => {
  const random = new SeededRandom(1, 0);
  const ground = new GroundSpeed(0.08);
  const shake = () => 0.6 * (random.uniform() - 0.5);
  // The chip's y points up, and the robot drives along its -z.
  ground.settle(Float64Array.of(0, 9.81, 0), Float64Array.of(0, 1, 0));
  const shares = [];
  let lastMps = 0;
  for (let tick = 0; tick < 900; tick++) {
    const forwardMps = Math.min(0.2, tick * 0.005);
    const trueMps = tick < 600 ? forwardMps : 0;
    const accel = Float64Array.of(shake(), 9.81 + shake(), 0.03 - (trueMps - lastMps) * 100 + shake());
    lastMps = trueMps;
    ground.update({ forwardMps, leftMps: 0, turnRadPerS: 0 }, accel, new Float64Array(3), 0, 0.01);
    shares.push(ground.share);
  }
  assert.ok(Math.min(...shares.slice(20, 600)) > 0.7 && Math.max(...shares.slice(620)) < 0.15);
});
