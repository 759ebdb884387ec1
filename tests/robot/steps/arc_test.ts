import assert from "node:assert/strict";
import * as raccoon from "../../../robot/mod.ts";
import { simulateWatching } from "../../support/accuracy.ts";
import { assertNear, assertPose, prepareSim, robotConfig, simulate } from "../../support/sim.ts";

const { afterCm, afterDegrees, afterSeconds, customVelocity, driveAngle, driveArcLeft, driveArcRight } =
  raccoon;
const mecanum = { robot: "mecanum" };

Deno.test("each arc goes round the side that it names", async () => {
  for (const robot of ["differential", "mecanum"]) {
    assertPose((await simulate(() => driveArcLeft(30, 90), { robot })).pose, [30, 30, 90]);
    assertPose((await simulate(() => driveArcRight(20, 180), { robot })).pose, [0, -40, 180]);
    assertPose((await simulate(() => driveArcLeft(30, 90, { speed: -0.5 }), { robot })).pose, [-30, 30, -90]);
  }
  assertPose((await simulate(() => raccoon.strafeArcLeft(30, 90), mecanum)).pose, [30, -30, 90]);
  assertPose((await simulate(() => raccoon.strafeArcRight(30, 90), mecanum)).pose, [30, 30, -90]);
  assertPose((await simulate(() => raccoon.driveArcSegment(-90, 10 * Math.PI))).pose, [20, -20, -90]);
  assertPose((await simulate(() => raccoon.driveArcSegment(0, 25))).pose, [25, 0, 0]);
});

Deno.test("arcs of any radius and angle stay on their circle and end, also beyond half a turn", async () => {
  for (const [radiusCm, degrees] of [[1, 90], [5, 400], [30, 3], [30, 270], [300, 20]]) {
    let offCm = 0;
    const { pose } = await simulateWatching(() => driveArcLeft(radiusCm, degrees), {}, ({ xM, yM }) => {
      offCm = Math.max(offCm, Math.abs(Math.hypot(100 * xM, 100 * yM - radiusCm) - radiusCm));
    });
    const rad = degrees * Math.PI / 180;
    assertPose(pose, [radiusCm * Math.sin(rad), radiusCm * (1 - Math.cos(rad)), degrees]);
    assertNear(offCm, 0, 0.5, `the way off a circle of ${radiusCm} cm`);
  }
});

Deno.test("an arc that is entered too fast to stop comes back along its circle", async () => {
  const configure = (config) => config.motion.linear.maxVelocity = 0.24;
  const { steps } = await simulate(() => [raccoon.driveForward().until(afterCm(30)), driveArcLeft(5, 2)], {
    configure,
  });
  assertNear(steps[1].pose.xCm - steps[0].pose.xCm, 0.17, 0.45);
  assertNear(steps[1].pose.headingDeg, 2, 1);
});

Deno.test("an arc takes its values by place, by name or from its builder, and a condition", async () => {
  const forms = [
    driveArcLeft(30, 90, { speed: 0.5 }),
    driveArcLeft({ radiusCm: 30, degrees: 90, speed: 0.5 }),
    driveArcLeft().radiusCm(30).degrees(90).speed(0.5).skipTiming(),
  ];
  for (const step of forms) assertNear((await simulate(() => step)).matchSeconds, 6.1, 0.15);
  assertNear((await simulate(() => driveArcLeft(30, 90).until(afterDegrees(40)))).pose.headingDeg, 41, 1.5);
});

Deno.test("arcs and diagonals that cannot be driven are refused before the run", () => {
  assert.throws(() => driveArcLeft(0, 90), /radius must be a number above 0/);
  assert.throws(() => driveArcLeft(30, 90, { speed: 0 }), /never end/);
  assert.throws(() => driveArcLeft(30, 90, 0.5), /expected an options object/);
  assert.throws(() => driveArcLeft(30, { radiusCm: 20 }), /radiusCm is given twice/);
  const { problems } = prepareSim(
    () => [driveArcLeft().degrees(9), raccoon.strafeArcLeft(30, 9), driveAngle(45, 9), driveAngle(0)],
  );
  assert.deepEqual(problems.map(({ message }) => message), [
    "driveArcLeft(9) needs a radius and an angle",
    "strafeArcLeft(30, 9) needs a mecanum drive",
    "driveAngle(45, 9) needs a mecanum drive",
    "driveAngle(0) would never end",
  ]);
});

Deno.test("driveAngle counts to the right, keeps its heading, and steers back onto its line", async () => {
  assertPose((await simulate(() => driveAngle(30, 40), mecanum)).pose, [34.64, -20, 0]);
  assertPose((await simulate(() => driveAngle(-135, { cm: 20, speed: 0.5 }), mecanum)).pose, [
    -14.14,
    14.14,
    0,
  ]);
  assertPose((await simulate(() => raccoon.driveAngleLeft(30, 40), mecanum)).pose, [34.64, 20, 0]);
  assertPose((await simulate(() => raccoon.driveAngleRight(90).until(afterCm(20)), mecanum)).pose, [
    0,
    -20.5,
    0,
  ]);
  // These wheels strafe a fifth more than they are asked to.
  const configure = (config) => config.drive.commandGain.vy = 1.2;
  assertPose(
    (await simulate(() => driveAngle(45, 80), { ...mecanum, configure })).pose,
    [56.57, -56.57, 0],
    0.6,
  );
});

Deno.test("customVelocity scales its shares, with vy to the right, and afterCm counts its travel", async () => {
  const seen = new Set();
  const step = customVelocity((_robot, dtS) => (seen.add(dtS), [0.5, 0.25, 0])).until(afterSeconds(2));
  assertPose((await simulate(() => step, mecanum)).pose, [20, -10, 0]);
  assert.deepEqual([...seen], [0.01]);
  assertPose((await simulate(() => customVelocity(() => [0, 0, 0.5], { until: afterSeconds(2) }))).pose, [
    0,
    0,
    86,
  ]);
  assertPose((await simulate(() => customVelocity(() => [-0.5, 0, 0]).until(afterCm(15)))).pose, [
    -15.3,
    0,
    0,
  ]);
  await assert.rejects(simulate(() => customVelocity(() => 1)), /must return three numbers/);
  assert.throws(() => customVelocity([1, 0, 0]), /must be a function/);
});

Deno.test("toSimulationStep gives a move's change of pose, and its time on a robot", async () => {
  const { driveBackward, seq, strafeLeft, turnRight } = raccoon;
  assert.deepEqual(driveBackward(20).toSimulationStep().delta, { forward: -0.2, strafe: 0, angular: 0 });
  assert.deepEqual(strafeLeft(20).toSimulationStep().delta, { forward: 0, strafe: -0.2, angular: 0 });
  const moves = [driveArcLeft(30, 90), turnRight(180), driveAngle(30, 40), raccoon.waitForSeconds(1)];
  const { delta, averageDurationMs } = seq(moves).toSimulationStep(robotConfig("mecanum"));
  const { pose, matchSeconds } = await simulate(() => moves, mecanum);
  assertPose(pose, [100 * delta.forward, -100 * delta.strafe, delta.angular * 180 / Math.PI]);
  assertNear(averageDurationMs / 1000, matchSeconds, 0.6);
});

Deno.test("a step of the user's can drive with the library's controllers, and log", async () => {
  class Creep extends raccoon.MotionStep {
    pid = new raccoon.PidController(3, 0, 0);
    onUpdate(robot, dtS) {
      const leftM = 0.1 - robot.odometry.getDistanceFromOrigin().lateral;
      robot.drive.setVelocity(new raccoon.ChassisVelocity(0, this.pid.update(leftM, dtS), 0));
      return leftM < 0.004;
    }
    onStop() {
      this.info("crept");
    }
  }
  class Controlled extends raccoon.MotionStep {
    constructor(make) {
      super();
      this.make = make;
    }
    onStart({ drive }) {
      this.motion = this.make(drive);
    }
    onUpdate(_robot, dtS) {
      return this.motion.update(dtS);
    }
  }
  const { pose, log } = await simulate(() => [
    new Creep(),
    new Controlled((drive) => new raccoon.TurnMotion(drive, { angleRad: Math.PI / 2 })),
    new Controlled((drive) => new raccoon.LinearMotion(drive, { distanceM: 0.3 })),
  ], mecanum);
  assertPose(pose, [0, 20, 90]);
  assert.ok(log.some(({ msg }) => msg === "crept"));
});
