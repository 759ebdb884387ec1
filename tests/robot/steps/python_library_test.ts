// What imported Python missions need: the library's other names, and its ways of moving.
import assert from "node:assert/strict";
import * as raccoon from "../../../robot/mod.ts";
import { assertNear, assertPose, prepareSim, simulate, tableOf } from "../../support/sim.ts";
import { eachTick } from "../../support/world.ts";

const { afterCm, driveForward, markHeadingReference, run, waitForSeconds } = raccoon;

/** The reports of one mission as Denkit runs it, and as Python does. */
async function bothWays(mission, options = {}) {
  return [await simulate(mission, options), await simulate(mission, { ...options, movesLikePython: true })];
}

Deno.test("with movesLikePython, a mecanum drive to another heading curves and stays off its line", async () => {
  const [own, python] = await bothWays(() => [markHeadingReference(), driveForward(30, { heading: 90 })], {
    robot: "mecanum",
  });
  assertPose(own.pose, [0, 30, 90]);
  assertNear(python.pose.yCm, 30, 0.8);
  assert.ok(python.pose.xCm > 1.2, `it is ${python.pose.xCm} cm off the line`);
});

Deno.test("with movesLikePython, and() ignores a line that comes before its first condition holds", async () => {
  const map = tableOf([["line", 50, 0, 50, 400], ["line", 100, 0, 100, 400]]);
  const [own, python] = await bothWays(
    ({ left_ir }) => driveForward().until(afterCm(40).and(raccoon.overLine(left_ir))),
    { map, start: [20, 50, 0] },
  );
  assertNear(own.pose.xCm, 60, 2);
  assertNear(python.pose.xCm, 93, 2);
});

Deno.test("with movesLikePython, a follower is the plain PID unless it asks for assist", async () => {
  const map = tableOf([["line", 0, 50, 400, 50], ["line", 60, 0, 60, 400], ["line", 90, 0, 90, 400]]);
  const follow = (options) => ({ left_ir }) =>
    raccoon.followLineSingle(left_ir, { distanceCm: 100, ...options });
  const table = { map, start: [20, 47.5, 0] };
  const [assisted, python] = await bothWays(follow(), table);
  const [plain] = await bothWays(follow({ assist: false }), table);
  const [, pythonAssisted] = await bothWays(follow({ assist: true }), table);
  assert.ok(assisted.matchSeconds > plain.matchSeconds + 0.2);
  assertNear(python.matchSeconds, plain.matchSeconds, 0.1);
  assert.ok(pythonAssisted.matchSeconds > plain.matchSeconds + 0.2);
});

Deno.test("a motor speed above 1500 is kept with movesLikePython, and else cut with a warning", async () => {
  const speeds = [];
  const [own, python] = await bothWays(({ third_motor }) => [
    raccoon.setMotorVelocity(third_motor, 1700),
    run(({ outputs }) => speeds.push(Math.abs(outputs.motorValues[2]))),
  ]);
  assert.deepEqual(speeds, [1500, 1700]);
  assert.match(own.log.find(({ level }) => level === "warn").msg, /1700\) runs at 1500/);
  assert.ok(python.log.every(({ level }) => level !== "warn"));
});

Deno.test("with movesLikePython, onLevel holds at once on a gentle slope, since its filter starts at 0", () => {
  const holds = [false, true].map((movesLikePython) => {
    const { robot } = prepareSim(() => []);
    robot.getService(raccoon.HeadingReferenceService).mark();
    Object.defineProperty(robot.imu, "tiltRad", { value: 13 * Math.PI / 180 });
    robot.drive.movesLikePython = movesLikePython;
    return raccoon.onLevel(3).watch(robot)();
  });
  assert.deepEqual(holds, [false, true]);
});

Deno.test("with movesLikePython, a wait for progress gives up on a robot that never moves", async () => {
  const [own, python] = await bothWays(() => raccoon.timeout(raccoon.waitUntilDistance(10), 3));
  assertNear(own.matchSeconds, 3, 0.05);
  assertNear(python.matchSeconds, 0.5, 0.05);
});

Deno.test("the log functions and methods show values, and write nothing while missions are checked", async () => {
  class Counter extends raccoon.RobotService {}
  const { log } = await simulate(() => {
    raccoon.info("built");
    return run((robot) => {
      raccoon.warn("a", 1);
      robot.info({ x: 1, list: [2] });
      robot.getService(Counter).error(new Error("b"));
    });
  });
  assert.deepEqual(log.filter(({ level }) => level !== "debug").map(({ level, msg }) => `${level} ${msg}`), [
    "info built",
    "warn a 1",
    "info { x: 1, list: [ 2 ] }",
    "error Error: b",
  ]);
  const thrower = run(() => {
    throw { code: 3 };
  });
  assert.match((await simulate(() => thrower, { mayFail: true })).error, /\{ code: 3 \}/);
});

Deno.test("getEnv reads the run's variables and switches, and flags.env is always there", async () => {
  const seen = [];
  const look = () =>
    run(({ flags }) => {
      const { getEnv } = raccoon;
      seen.push([getEnv("SIDE"), getEnv("toString", "x"), getEnv("LIBSTP_NO_CALIBRATE"), flags.env.SIDE]);
    });
  await simulate(look);
  await simulate(look, { flags: { env: { SIDE: "B" }, noCalibrate: true } });
  assert.deepEqual(seen, [[undefined, "x", undefined, undefined], ["B", "x", "1", "B"]]);
});

Deno.test("a StepBuilder builds once, after its setters, and its step is checked and run", async () => {
  let builds = 0;
  class Nudge extends raccoon.StepBuilder {
    #cm = 2;
    cm(cm) {
      this.#cm = cm;
      return this;
    }
    build() {
      builds++;
      this.debug("building");
      return driveForward(this.#cm);
    }
  }
  const nudge = new Nudge().cm(10);
  const { pose, steps } = await simulate(() => [nudge, nudge]);
  assertPose(pose, [20, 0, 0]);
  assert.deepEqual([builds, ...steps.map(({ name }) => name)], [1, "driveForward(10)", "driveForward(10)"]);
  assert.throws(() => raccoon.parallel(new Nudge(), driveForward(3)), /at the same time/);
  assert.equal(prepareSim(() => new Nudge().cm(-1)).problems.length, 1);
});

Deno.test("a ParamSet lists its parameters, which read what Python stored for the last table", async () => {
  class Params extends raccoon.ParamSet {
    static gap = new raccoon.NumberParam({ name: "gap", default: 26, persist: true, scoped: true });
    static other = 3;
  }
  assert.deepEqual(Params.all().map(({ key }) => key), ["gap"]);
  const params = { _active_profile: { value: { table: "4", side: "B" } }, "4::B::gap": { value: 12 } };
  const { pose } = await simulate(() => driveForward(Params.gap.get()), { calibration: { params } });
  assertPose(pose, [12, 0, 0]);
});

Deno.test("a line sensor takes levels that a step gives it or fits", async () => {
  assert.deepEqual(new raccoon.KMeans().fit([1, 3, 10, 14]), { centroid1: 2, centroid2: 12 });
  assert.deepEqual(new raccoon.KMeans().fit([]), { centroid1: 0, centroid2: 0 });
  await simulate(({ left_ir }) =>
    run(() => {
      left_ir.setCalibration(left_ir.read() + 100, left_ir.read() - 100);
      assert.equal(left_ir.probabilityOfBlack(), 0.5);
      assert.equal(left_ir.calibrate(Array(30).fill(7)), false);
      assert.equal(left_ir.calibrate([...Array(15).fill(200), ...Array(15).fill(3000)]), true);
      assert.deepEqual([left_ir.whiteThreshold, left_ir.blackThreshold], [200, 3000]);
      assert.throws(() => left_ir.setCalibration(200, 3000), /above 3000/);
    })
  );
});

Deno.test("the controllers can be made and asked in the Python library's way", async () => {
  const drive = (type, config) =>
    run(async (robot) => {
      const motion = new type(robot.drive, robot.odometry, robot.motionPidConfig, config);
      motion.start();
      while (!motion.isFinished()) {
        motion.update(0.01);
        await robot.nextTick();
      }
    });
  const { pose, robot } = await simulate(() => [
    drive(raccoon.LinearMotion, {
      ...new raccoon.LinearConfig(),
      axis: raccoon.LinearAxis.Lateral,
      distanceM: -0.2,
    }),
    drive(raccoon.TurnMotion, { ...new raccoon.TurnConfig(), targetAngleRad: 1 }),
    waitForSeconds(0.1),
  ], { robot: "mecanum" });
  assertPose(pose, [0, 20, 57.3]);
  assertNear(robot.odometry.getPose().position[1], 0.2, 0.01);
  assert.equal(new raccoon.PidController(new raccoon.PidConfig(2, 0, 0)).update(0.5, 0.01), 1);
});

Deno.test("a Python move that turns back at a line does not first run on past it", async () => {
  const furthestCm = async (movesLikePython) => {
    let mostCm = 0;
    await simulate(
      () =>
        eachTick(
          raccoon.seq([raccoon.strafeLeft().until(raccoon.afterCm(20)), raccoon.strafeRight(10)]),
          ({ odometry }) => mostCm = Math.max(mostCm, 100 * odometry.pose.yM),
        ),
      { robot: "mecanum", movesLikePython },
    );
    return mostCm - 20;
  };
  const [own, python] = [await furthestCm(false), await furthestCm(true)];
  assert.ok(python < 1.2 && own > 3, `${own}, ${python}`);
});
