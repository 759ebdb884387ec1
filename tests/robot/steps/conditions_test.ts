import assert from "node:assert/strict";
import * as r from "../../../robot/mod.ts";
import { assertNear, assertPose, simulate, tableOf } from "../../support/sim.ts";

// Tape from x = 97.5 to 102.5 and from 147.5 to 152.5, and a wall at 200. The sensors are 10 cm ahead.
const map = tableOf([["line", 100, 0, 100, 400], ["line", 150, 0, 150, 400], [
  "wall",
  200,
  0,
  200,
  400,
  0.2,
]]);

/** Where the robot's front is when a slow drive ends. */
async function endsAtCm(condition, startCm = 50) {
  const step = (Defs) => r.driveForward({ speed: 0.5 }).until(condition(Defs));
  return (await simulate(step, { map, start: [startCm, 200, 0] })).steps.at(-1).pose.xCm + 10;
}

const secondsOf = async (condition) => (await simulate((Defs) => r.waitFor(condition(Defs)))).matchSeconds;

Deno.test("colour conditions hold at the tape's edges", async () => {
  assertNear(await endsAtCm((Defs) => r.onBlack(Defs.front.left)), 97.8, 0.4);
  assertNear(await endsAtCm((Defs) => r.onWhite(Defs.front.right), 90), 102.8, 0.4);
  assertNear(await endsAtCm((Defs) => r.overLine(Defs.left_ir)), 102.8, 0.4);
  assertNear(await endsAtCm((Defs) => r.onAnalogAbove(Defs.left_ir, 1700)), 97.6, 0.4);
  assertNear(await endsAtCm((Defs) => r.onAnalogBelow(Defs.left_ir, 1700), 90), 102.6, 0.4);
});

Deno.test("a lower threshold holds sooner", async () => {
  const at = (threshold) => endsAtCm((Defs) => r.onBlack(Defs.left_ir, { threshold }));
  assert.ok(await at(0.1) + 0.5 < await at(0.95));
});

Deno.test("andThen measures from where the first held, and one object can be both stages", async () => {
  assertNear(await endsAtCm((Defs) => r.onBlack(Defs.left_ir).andThen(r.afterCm(20))), 117.8, 0.5);
  const twice = (Defs, crossing = r.overLine(Defs.left_ir)) => crossing.andThen(crossing);
  assertNear(await endsAtCm(twice), 152.8, 0.4);
});

Deno.test("or takes the first, and `and` needs both in one tick", async () => {
  assert.equal(await secondsOf(() => r.afterSeconds(2).or(r.afterSeconds(1))), 1);
  assert.equal(await secondsOf(() => r.afterSeconds(2).and(r.afterSeconds(1))), 2);
  assertNear(await endsAtCm((Defs) => r.onBlack(Defs.left_ir).and(r.afterCm(60))), 147.8, 0.4);
});

Deno.test("a condition is not a promise, and starts afresh in each round of a loop", async () => {
  const condition = await r.afterSeconds(0.5);
  assert.equal((await simulate(() => r.loopFor(r.waitFor(condition), 3))).matchSeconds, 1.5);
});

Deno.test("afterCm counts the path in any direction, and with absolute also what went before", async () => {
  const after = (options) => () => [r.driveForward(20), r.driveBackward().until(r.afterCm(30, options))];
  assertPose((await simulate(after())).pose, [-10.5, 0, 0], 1);
  assertPose((await simulate(after({ absolute: true }))).pose, [9.5, 0, 0], 1);
});

Deno.test("displacements are signed, right is positive, and the axis stays where it began", async () => {
  const robot = "mecanum";
  const back = await simulate(() => r.driveBackward().until(r.afterForwardCm(-15)), { robot });
  assertPose(back.pose, [-15.5, 0, 0], 1);
  const right = await simulate(() => r.strafeRight(40).until(r.afterLateralCm(15)), { robot });
  assertPose(right.pose, [0, -15.5, 0], 1);
  const wrongWay = await simulate(() => r.strafeLeft(40).until(r.afterLateralCm(15)), { robot });
  assertPose(wrongWay.pose, [0, 40, 0], 1);
  const slanted = r.seq([r.turnLeft(60), r.driveForward(100)]);
  assertNear(
    (await simulate(() => r.doWhileActive(r.waitFor(r.afterForwardCm(20)), slanted))).pose.xCm,
    20,
    1,
  );
});

Deno.test("afterDegrees adds up turns both ways, and no gyro noise", async () => {
  const wiggle = r.loopForever(r.seq([r.turnLeft(30), r.turnRight(30)]));
  const { steps } = await simulate(() => r.doWhileActive(r.waitFor(r.afterDegrees(75)), wiggle));
  assertNear(steps.at(-1).pose.headingDeg, 15, 2);
  const still = await simulate(() => r.waitFor(r.afterDegrees(5).or(r.afterSeconds(30))), { noise: 1 });
  assert.equal(still.matchSeconds, 30);
});

Deno.test("stallDetected holds at a wall, and not while the motor turns", async () => {
  assertNear(await endsAtCm((Defs) => r.stallDetected(Defs.left_motor)), 199.9, 0.2);
});

Deno.test("onDigital waits for the level that it is given, and custom for its function", async () => {
  assert.equal(await secondsOf((Defs) => r.onDigital(Defs.bumper).or(r.afterSeconds(1))), 1);
  assert.equal(await secondsOf((Defs) => r.onDigital(Defs.bumper, { pressed: false })), 0);
  assertNear(await secondsOf(() => r.custom(({ clock }) => clock.matchS > 0.695)), 0.7, 1e-9);
});

Deno.test("a function, the wrong kind of sensor or an async check is refused", async () => {
  assert.throws(() => r.driveForward().until(() => true), /must be a stop condition/);
  assert.throws(() => r.onBlack(new r.DigitalSensor(1)), /IRSensor/);
  await assert.rejects(secondsOf(() => r.custom(() => Promise.resolve(false))), /must answer at once/);
});
