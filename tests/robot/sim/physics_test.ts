import assert from "node:assert/strict";
import * as fc from "fast-check";
import * as raccoon from "../../../robot/mod.ts";
import { assertNear, assertPose, prepareSim, simulate, tableOf } from "../../support/sim.ts";
import { eachTick, push, withSettings } from "../../support/world.ts";

const {
  afterSeconds,
  driveForward,
  onBlack,
  run,
  setMotorPower,
  timeout,
  turnLeft,
  waitForSeconds,
} = raccoon;

/** Collects a value in each tick, for as long as `step` runs. */
function sampling(step, samples, read) {
  return eachTick(step, (robot) => samples.push(read(robot)));
}

Deno.test("one seed gives one report, and another seed another", async () => {
  const reportOf = async (seed) => {
    const { simulation } = prepareSim(() => [driveForward(40), turnLeft(90), driveForward(20)], {
      noise: 1,
      seed,
    });
    return { ...await simulation.run(), wallSeconds: 0 };
  };
  assert.deepEqual(await reportOf(5), await reportOf(5));
  assert.notDeepEqual((await reportOf(5)).pose, (await reportOf(6)).pose);
});

Deno.test("the true pose strays from the believed one, in proportion to the noise", async () => {
  const strayCm = async (noise) => {
    let sum = 0;
    for (let seed = 1; seed <= 10; seed++) {
      const { pose, estimatedPose } = await simulate(() => driveForward(100), { noise, seed });
      sum += Math.hypot(pose.xCm - estimatedPose.xCm, pose.yCm - estimatedPose.yCm);
    }
    return sum / 10;
  };
  const [none, usual, triple] = [await strayCm(0), await strayCm(1), await strayCm(3)];
  assert.ok(none < 0.15 && usual > 0.3, `${none}, ${usual}`);
  assertNear(triple / usual, 3, 0.5);
});

Deno.test("a motor answers one tick late, lags, and saturates", async () => {
  const counts = [];
  await simulate((
    Defs,
  ) => [
    setMotorPower(Defs.third_motor, 100),
    sampling(waitForSeconds(1), counts, ({ inputs }) => inputs.counters[2]),
  ]);
  assert.deepEqual(counts.slice(0, 2), [0, 0]);
  const unitsOver = (from) => (counts[from + 50] - counts[from]) / 119;
  assertNear(unitsOver(45), 1600, 25, "the top speed");
  assert.ok(counts[11] / 23.8 < 0.5 * unitsOver(45));

  const hopeful = (config) => Object.assign(config.motion.linear, { maxVelocity: 5, acceleration: 50 });
  const { pose } = await simulate(() => driveForward().until(afterSeconds(2)), { configure: hopeful });
  assert.ok(pose.xCm > 60 && pose.xCm < 100, `${pose.xCm}`);
});

Deno.test("the board's loop holds a speed goal at 0.95 ticks a second for each unit, and misses creeping", async () => {
  const ticksIn10s = async (units) => {
    const { robot, io } = await simulate((
      Defs,
    ) => [raccoon.setMotorVelocity(Defs.third_motor, units), waitForSeconds(10)]);
    return [robot.motors.ports[2].positionTicks, io.motors[2].angleRad];
  };
  assertNear((await ticksIn10s(1000))[0], 9520, 60);
  const [counted, turnedRad] = await ticksIn10s(25);
  assert.ok(counted === 0 && turnedRad > 0.9, `${counted}, ${turnedRad}`);
});

Deno.test("unequal motors make a robot veer at equal power", async () => {
  const { pose } = await simulate(
    (Defs) => [setMotorPower(Defs.left_motor, 60), setMotorPower(Defs.right_motor, 60), waitForSeconds(5)],
    { noise: 1, seed: 3 },
  );
  assert.ok(pose.xCm > 30 && Math.abs(pose.headingDeg) > 2, JSON.stringify(pose));
});

Deno.test("a servo's shaft takes time to follow", async () => {
  let halfway;
  const { simulation, io } = prepareSim((
    Defs,
  ) => [
    raccoon.servo(Defs.arm, 190, { blocking: false }),
    waitForSeconds(0.21),
    run(() => halfway = io.servoDeg[1]),
    waitForSeconds(0.3),
  ]);
  await simulation.run();
  assert.deepEqual([halfway, io.servoDeg[1]], [140, 190]);
});

Deno.test("an IR sensor sees the tape where the map has it, and a blurred edge", async () => {
  const map = tableOf([["line", 100, 0, 100, 400, 5]]);
  const seen = [];
  const report = await simulate((Defs) => [
    sampling(
      driveForward({ speed: 0.2 }).until(onBlack(Defs.left_ir, { threshold: 0.5 })),
      seen,
      () => Defs.left_ir.probabilityOfBlack(),
    ),
    driveForward({ speed: 0.2 }).until(raccoon.overLine(Defs.right_ir, { whiteThreshold: 0.5 })),
  ], { map, start: [70, 50, 0] });
  // The sensors are 10 cm ahead of the rotation centre.
  assertNear(report.steps[0].pose.xCm, 87.5, 0.15);
  assertNear(report.steps.at(-1).pose.xCm, 92.5, 0.15);
  assert.ok(seen.filter((share) => share > 0.05 && share < 0.5).length > 8);
});

Deno.test("stored IR levels and trims count as valid", async () => {
  const calibration = {
    "ir-calibration": { default_port0: { white_tresh: 900, black_tresh: 1900 } },
    "motion-trim": { default: { forward: 1.1 } },
  };
  const report = await simulate(() => driveForward(50), { calibration });
  assert.equal(report.robot.inputs.analog[0], 900);
  assertPose(report.pose, [50, 0, 0]);
});

Deno.test("a wall stops the body and jolts the accelerometer, while the wheels spin and the counters run on", async () => {
  const jolts = [];
  const map = tableOf([["wall", 100, 0, 100, 400, 0.25]]);
  const report = await simulate(
    () => sampling(driveForward(70), jolts, ({ imu }) => imu.getPlanarAcceleration()),
    { map, start: [50, 50, 0] },
  );
  assertPose(report.pose, [89.875, 50, 0], 0.3);
  assertNear(report.estimatedPose.xCm, 120, 0.5);
  assert.deepEqual([report.wallHits, report.stalls, report.io.body.stuckOn()], [
    1,
    1,
    "the wall from 100,0 to 100,400",
  ]);
  assert.ok(Math.max(...jolts.slice(100, 200)) < 0.2 && Math.max(...jolts) > 5);
});

Deno.test("pushing against the border squares a robot up", async () => {
  for (const robot of ["differential", "mecanum"]) {
    for (const headingDeg of [-20, 12]) {
      const { steps: [{ pose }] } = await simulate(() => push(3), {
        robot,
        map: tableOf([], 100, 100),
        start: [75, 50, headingDeg],
        noise: 1,
      });
      assertNear(pose.headingDeg, 0, 0.3, `${robot}: the heading`);
      assertNear(pose.xCm, 90, 0.15, `${robot}: x`);
    }
  }
});

Deno.test("the end of a wall stops the middle of the robot's front", async () => {
  const { pose } = await simulate(() => push(4), {
    map: tableOf([["wall", 100, 50, 200, 50, 2]]),
    start: [60, 50, 0],
  });
  assertPose(pose, [89, 50, 0], 0.4);
});

Deno.test("no way of driving gets the body through a thin wall or off the table", async () => {
  const speed = (most) => fc.double({ min: -most, max: most, noNaN: true });
  const moves = fc.array(fc.record({ vx: speed(0.3), vy: speed(0.3), wz: speed(2) }), {
    minLength: 4,
    maxLength: 8,
  });
  await fc.assert(
    fc.asyncProperty(
      moves,
      fc.constantFrom("differential", "mecanum"),
      fc.nat(),
      async (velocities, robot, seed) => {
        let deepestCm = 0;
        const { simulation, io } = prepareSim(
          () =>
            sampling(raccoon.seq(velocities.map((velocity) => push(1.5, velocity))), [], () => {
              const { xM, yM, cos, sin } = io.body.pose;
              const [reachX, reachY] = [
                10 * Math.abs(cos) + 9 * Math.abs(sin),
                10 * Math.abs(sin) + 9 * Math.abs(cos),
              ];
              deepestCm = Math.max(
                deepestCm,
                xM * 100 + reachX - 45,
                reachX - xM * 100,
                yM * 100 + reachY - 40,
                reachY - yM * 100,
              );
            }),
          {
            robot,
            seed,
            noise: 1,
            map: tableOf([["wall", 45, 0, 45, 40, 0]], 100, 40),
            start: [22, 20, 0],
          },
        );
        await simulation.run();
        assert.ok(deepestCm < 0.1, `${deepestCm} cm deep`);
      },
    ),
    { seed: 7, numRuns: 60 },
  );
});

Deno.test("a start across a wall is kept and warned of, and that wall still stops the centre", async () => {
  const options = { robot: "mecanum", map: tableOf([["wall", 0, 45, 200, 45, 0.25]]), start: [50, 50, 0] };
  const along = await simulate(() => driveForward(30), options);
  assertPose(along.pose, [80, 50, 0]);
  assert.match(along.io.warnings[0].message, /lies across a wall/);
  assertNear((await simulate(() => timeout(raccoon.strafeRight(30), 3), options)).pose.yCm, 45.3, 0.2);
  const back = await simulate(() => [raccoon.strafeLeft(10), timeout(raccoon.strafeRight(30), 3)], options);
  assertNear(back.pose.yCm, 54.1, 0.2);
});

Deno.test("a mecanum robot that pushes square against a wall does not creep along it", async () => {
  for (const noise of [0, 1]) {
    const options = { robot: "mecanum", map: tableOf([], 100, 200), start: [70, 100, 0], noise };
    const pushed = await simulate(() => raccoon.driveForward().until(raccoon.afterSeconds(20)), options);
    assertNear(pushed.pose.yCm, 100, 1);
  }
});

Deno.test("a mecanum robot that strafes a set distance into a wall ends flat against it", async () => {
  const { pose, outcome } = await simulate(() => raccoon.strafeRight().until(raccoon.afterCm(22)), {
    robot: "mecanum",
    map: tableOf([]),
    start: [200, 19, 0],
    noise: 1,
  });
  assert.equal(outcome, "completed");
  assertPose(pose, [200, 9, 0], 1, 0.5);
});

Deno.test("a long, narrow robot jams on one corner, where a wide one squares up", async () => {
  const headingAfter = async (widthCm, lengthCm) =>
    (await simulate(
      (Defs) => [setMotorPower(Defs.left_motor, 25), setMotorPower(Defs.right_motor, 25), waitForSeconds(8)],
      {
        map: tableOf([], 100, 400),
        start: [70, 100, 10],
        configure: ({ physical }) => Object.assign(physical, { widthCm, lengthCm }),
      },
    )).pose.headingDeg;
  assertNear(await headingAfter(24, 14), 0, 0.3);
  assertNear(await headingAfter(10, 40), 10, 3);
});

Deno.test("blocked wheels stall at low power, and spin at high power", async () => {
  const turnedRad = async (percent) =>
    (await simulate(
      (
        Defs,
      ) => [
        setMotorPower(Defs.left_motor, percent),
        setMotorPower(Defs.right_motor, percent),
        waitForSeconds(3),
      ],
      {
        map: tableOf([], 100, 100),
        start: [90, 50, 0],
      },
    )).io.motors[0].angleRad;
  assertNear(await turnedRad(30), 0, 0.1);
  assert.ok(await turnedRad(100) > 4);
});

Deno.test("the battery sags under load", async () => {
  const volts = [];
  const note = run(({ inputs }) => volts.push(inputs.batteryMv / 1000));
  await simulate(
    () => [note, raccoon.parallel(push(2), [waitForSeconds(0.5), note, waitForSeconds(1.4), note])],
    {
      map: tableOf([], 100, 100),
      start: [75, 50, 0],
    },
  );
  assert.ok(volts[0] === 6.7 && volts[1] < 6.695 && volts[2] < volts[1] - 0.1, `${volts}`);
});

Deno.test("a line sensor's white differs a little from its calibration in each run", async () => {
  const whites = [];
  for (let seed = 1; seed <= 12; seed++) {
    whites.push((await simulate(() => waitForSeconds(0.1), { noise: 1, seed })).robot.inputs.analog[0]);
  }
  const spread = Math.max(...whites) - Math.min(...whites);
  assert.ok(spread > 100 && spread < 400, `${whites}`);
});

Deno.test("a miswired motor turns the wrong wheel, the wrong way or not at all", async () => {
  const poseWith = async (wiring) =>
    (await simulate((Defs) => [setMotorPower(Defs.left_motor, 50), waitForSeconds(0.3)], {
      configure: withSettings({ wiring }),
    })).pose;
  const signsOf = ({ xCm, headingDeg }) => [Math.sign(xCm), Math.sign(headingDeg)];
  assert.deepEqual(signsOf(await poseWith({})), [1, -1]);
  assert.deepEqual(signsOf(await poseWith({ reversed: ["left_motor"] })), [-1, 1]);
  assert.deepEqual(signsOf(await poseWith({ swapped: ["left_motor", "right_motor"] })), [1, 1]);
  assert.deepEqual(signsOf(await poseWith({ unplugged: ["left_motor"] })), [0, 0]);
});
