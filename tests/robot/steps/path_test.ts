import assert from "node:assert/strict";
import * as fc from "fast-check";
import * as raccoon from "../../../robot/mod.ts";
import { simulateWatching } from "../../support/accuracy.ts";
import { assertNear, assertPose, simulate, tableOf, withStickyTyres } from "../../support/sim.ts";

const { afterCm, background, driveBackward, driveForward, markHeadingReference, onBlack, optimize } = raccoon;
const { parallel, run, seq, smoothPath, spline, strafeLeft, turnLeft, turnRight, waitForSeconds } = raccoon;
const mecanum = { robot: "mecanum" };
const asList = ({ xCm, yCm, headingDeg }) => [xCm, yCm, headingDeg];

/** The report, with the slowest that the robot's centre moved between its first and last half second. */
async function withSlowest(mission, options = {}) {
  const speeds = [];
  let last;
  const report = await simulateWatching(mission, options, (pose) => {
    if (last) speeds.push(100 * last.distanceToM(pose));
    last = pose.copy();
  });
  return { ...report, slowestMps: Math.min(...speeds.slice(50, report.matchSeconds * 100 - 50)) };
}

Deno.test("speed is carried through legs, arcs and cut corners, in all directions of travel", async () => {
  const paths = [
    [[driveForward(20), driveForward(20, { speed: 0.6 }), raccoon.driveArcLeft(20, 90), driveForward(20)], [
      60,
      40,
      90,
    ]],
    [[driveForward(30), turnLeft(90), driveForward(20), turnRight(45), driveForward(20)], [44.14, 34.14, 45]],
    [[driveBackward(30), turnLeft(90), driveBackward(30)], [-30, -30, 90]],
    [[driveForward(30), strafeLeft(30), driveBackward(20)], [10, 30, 0], mecanum],
    [[strafeLeft(30), turnRight(90), strafeLeft(30)], [30, 30, -90], mecanum],
  ];
  for (const [steps, end, options] of paths) {
    const { pose, slowestMps } = await withSlowest(() => smoothPath(...steps, { cornerCutCm: 10 }), options);
    assertPose(pose, end);
    assert.ok(slowestMps > 0.07, `it slows to ${slowestMps} m/s`);
  }
});

Deno.test("any path ends where the plain sequence does, and is no slower", async () => {
  const cm = fc.integer({ min: 1, max: 40 });
  const degrees = fc.integer({ min: 1, max: 200 });
  const move = fc.oneof(
    {
      weight: 3,
      arbitrary: fc.tuple(fc.constantFrom("driveForward", "driveForward", "driveBackward", "strafeLeft"), cm),
    },
    { weight: 2, arbitrary: fc.tuple(fc.constantFrom("turnLeft", "turnRight", "turnToHeading"), degrees) },
    { weight: 1, arbitrary: fc.tuple(fc.constant("driveArcRight"), cm, degrees) },
  );
  const paths = fc.array(move, { minLength: 1, maxLength: 6 });
  const property = fc.asyncProperty(paths, fc.integer({ min: 0, max: 15 }), async (moves, cutCm) => {
    const options = moves.some(([name]) => name === "strafeLeft") ? mecanum : {};
    const steps = moves.map(([name, ...values]) => raccoon[name](...values));
    const plain = await simulate(() => [markHeadingReference(), ...steps], options);
    const smooth = await simulate(() => [markHeadingReference(), optimize(steps).cutCorners(cutCm)], options);
    assertPose(smooth.pose, asList(plain.pose), 1.5);
    assert.ok(
      smooth.matchSeconds < plain.matchSeconds + 0.15,
      `${smooth.matchSeconds} s against ${plain.matchSeconds} s`,
    );
  });
  await fc.assert(property, { seed: 7, numRuns: 120 });
});

Deno.test("explain shows what is joined, what is cut, and where the robot stops", () => {
  const path = optimize([
    driveForward(10),
    driveForward(20, { speed: 0.5 }),
    turnLeft(120),
    turnRight(30),
    background(waitForSeconds(1)),
    driveForward(15),
    turnRight(90),
    driveForward().until(afterCm(20).andThen(raccoon.afterSeconds(1))),
  ]);
  assert.deepEqual(path.cutCorners(10).explain().split("\n"), [
    "line 20 cm → arc 90° left, radius 10 cm → line 5 cm → stop",
    "beside: background(waitForSeconds(1))",
    "turn 90° right → stop",
    "line 20 cm → on at speed",
    "driveForward().until(afterSeconds(1))",
  ]);
  assert.equal(
    smoothPath(turnLeft(120), turnRight(30)).explain(),
    "turn 120° left → stop\nturn 30° right → stop",
  );
});

Deno.test("conditional legs and line followers join at speed, and optimize brakes for an afterCm", async () => {
  const options = {
    map: tableOf([["line", 162.5, 0, 162.5, 190], ["line", 20, 200, 380, 200]]),
    start: [100, 100, 0],
  };
  const toLine = ({ left_ir }) => driveForward().until(onBlack(left_ir).andThen(afterCm(20)));
  const exact = await withSlowest((Defs) => optimize([driveForward(20), toLine(Defs)]), options);
  assertPose(exact.pose, [170.4, 100, 0], 0.4);
  assert.ok(exact.slowestMps > 0.18);
  const cut = await withSlowest(
    (Defs) => optimize([driveForward(20), turnLeft(90), toLine(Defs)]).cutCorners(10, { cutUntil: true }),
    { ...options, start: [100, 150, 0] },
  );
  assertPose(cut.pose, [120, 207.9, 90]);
  assert.ok(cut.slowestMps > 0.07);
  const following = await withSlowest(
    ({ right_ir }) =>
      smoothPath(driveForward(20), raccoon.followLineSingle(right_ir, 30, { speed: 0.8 }), driveForward(20)),
    { ...options, start: [200, 207.5, 0] },
  );
  assertPose(following.pose, [270, 207.5, 0], 1.2);
  assert.ok(following.slowestMps > 0.13);
});

Deno.test("in a path, trims apply, a conditional turn passes 180°, and a background step keeps its name and lives on", async () => {
  const calibration = { "motion-trim": { default: { forward: 1.2 } } };
  const trimmed = await simulate(() => smoothPath(driveForward(20), driveForward(20, { speed: 0.5 })), {
    calibration,
  });
  assertPose(trimmed.pose, [40, 0, 0]);
  const turned = await simulate(() => smoothPath(turnLeft({ speed: 0.3 }).until(raccoon.afterDegrees(270))));
  assertPose(turned.pose, [0, 0, -89]);
  const { matchSeconds, slowestMps, steps } = await withSlowest(() => [
    smoothPath(driveForward(20), background(waitForSeconds(4), { name: "long" }), driveForward(20)),
    raccoon.waitForBackground("long"),
  ]);
  assertNear(matchSeconds, 5.2, 0.1);
  assert.ok(steps.every(({ ended }) => ended === "done") && slowestMps === 0);
  assertNear(steps[0].endS, 2.35, 0.1);
});

Deno.test("branches start on the way, queue for their hardware, and are awaited before a step that stands still", async () => {
  const { steps } = await simulate(({ claw, arm }) => [
    claw.open(),
    smoothPath(
      driveForward(20),
      parallel(driveForward(10), claw.closed({ speed: 50 })),
      parallel(claw.open(), [driveForward(5), driveForward(5)]),
      arm.up(),
      raccoon.defer(() => seq([driveForward(10), driveForward(10)])),
    ),
  ]);
  const [, drive, close, open, arm, deferred] = steps;
  assertNear(close.startS - drive.startS, 1.2, 0.1);
  assertNear(drive.endS - drive.startS, 2.35, 0.1);
  assert.deepEqual([open.startS, arm.startS, deferred.startS], [close.endS, open.endS, arm.endS]);
  assert.equal(deferred.name, "driveForward(10), driveForward(10)");
  assertPose(deferred.pose, [60, 0, 0]);
});

Deno.test("an error in a branch stops the path at once", async () => {
  const fail = run(() => assert.fail("jammed"));
  const { error, pose } = await simulate(
    () => smoothPath(parallel(driveForward(90), [waitForSeconds(1), fail]), turnLeft(9)),
    { mayFail: true },
  );
  assert.match(error, /jammed/);
  assertNear(pose.xCm, 16.5, 1);
});

Deno.test("a blocked leg is given up after four seconds, and the path goes on", async () => {
  const { pose, stalls, matchSeconds } = await simulate(
    () => smoothPath(driveForward(50), driveForward(10, { speed: 0.5 }), driveBackward(20)),
    { map: tableOf([], 100, 100), start: [80, 50, 0], configure: withStickyTyres },
  );
  assertPose(pose, [70, 50, 0]);
  assert.equal(stalls, 2);
  assertNear(matchSeconds, 10.2, 0.4);
});

Deno.test("legs keep to their headings from the reference, also through a cut corner", async () => {
  const { pose, slowestMps } = await withSlowest(() => [
    markHeadingReference({ originOffsetDeg: -5, positiveDirection: "right" }),
    optimize([
      driveForward(40, { heading: 0 }),
      raccoon.turnToHeadingLeft(90),
      driveForward(40, { heading: 90 }),
    ]).cutCorners(10),
  ], { start: [0, 0, 5] });
  assertPose(pose, [40, -40, -90]);
  assert.ok(slowestMps > 0.07);
  const kinked = await withSlowest(() => [
    markHeadingReference(),
    smoothPath(
      driveForward(40, { heading: 0 }),
      driveForward(40, { heading: 8 }),
      driveForward(40, { heading: -20 }),
    ),
  ]);
  assertPose(kinked.pose, [117.2, -8.1, -20], 2.2);
  assert.ok(kinked.slowestMps > 0.1);
});

Deno.test("absoluteHeading and toAbsolute undo a push between two legs", async () => {
  const push = run(({ imu, odometry }) => {
    imu.headingRad += 0.1;
    odometry.pose.yM += 0.02;
  });
  const path = optimize([driveForward(20), push, waitForSeconds(0.1), driveForward(60)]);
  const endOf = async (step) => (await simulate(() => step)).estimatedPose;
  assertPose(await endOf(path), [79.7, 8, 5.7], 0.4, 0.3);
  assertPose(await endOf(path.absoluteHeading()), [80, 2, 0], 0.4, 0.3);
  assertPose(await endOf(path.toAbsolute()), [80, 0, 0], 0.4, 0.3);
});

Deno.test("splinify drives one curve to the same end, and timeOptimal sets the pace", async () => {
  const legs = [
    driveForward(40),
    turnLeft(90),
    driveForward(30),
    turnRight(60),
    driveForward(30),
    turnLeft(20),
  ];
  const { pose, steps } = await simulate(() => smoothPath(...legs, { spline: true }));
  assertPose(pose, [65.98, 45, 50]);
  assert.equal(steps.length, 2);
  const seconds = async (options) =>
    (await simulate(() => optimize([driveForward(50)]).timeOptimal(options))).matchSeconds;
  assertNear(await seconds({ maxSpeedCmps: 10, accelCmps2: 10 }), 6, 0.15);
});

Deno.test("a path without a move, or with both a cut and a spline, is refused", () => {
  assert.throws(() => smoothPath(waitForSeconds(1)), /has no step that drives/);
  assert.throws(() => smoothPath(driveForward(9), { cornerCutCm: 5, spline: true }), /not both/);
  assert.throws(() => smoothPath(driveForward(9), { cornerCut: 5 }), /has no option "cornerCut"/);
  assert.throws(() => optimize(driveForward(9)), /takes an array/);
  assert.throws(() => spline([10, 0], [10, 0]), /point 2 is where the robot already is/);
  assert.throws(() => spline(10, 0), /must be \[forwardCm, leftCm\]/);
});

Deno.test("a spline passes through its points, left being positive", async () => {
  const shapes = [[[30, 0], [50, 20], [80, 20]], [[20, -15], [0, -40], [-30, -20]], [[-30, 5], [-50, 30]]];
  for (const robot of ["differential", "mecanum"]) {
    for (const points of shapes) {
      const missesCm = points.map(() => Infinity);
      const { pose } = await simulateWatching(
        () => spline(...points, { finalHeading: 45 }),
        { robot },
        ({ xM, yM }) => {
          points.forEach(([x, y], index) =>
            missesCm[index] = Math.min(missesCm[index], Math.hypot(100 * xM - x, 100 * yM - y))
          );
        },
      );
      assertPose(pose, [...points.at(-1), 45]);
      assertNear(Math.max(...missesCm), 0, 0.6);
    }
  }
  assertPose((await simulate(() => spline([20, 20, 0], [40, 0, 90]), mecanum)).pose, [40, 0, 90]);
  const absolute =
    () => [markHeadingReference(), turnLeft(40), spline([30, 10], [60, 10], { absoluteHeading: true })];
  assertPose((await simulate(absolute)).pose, [60, 10, 0]);
});

Deno.test("goto reaches a pose on the table, and gotoRelative one that is seen from the robot", async () => {
  const { goto, gotoRelative } = raccoon;
  for (const robot of ["differential", "mecanum"]) {
    const { steps } = await simulate(() => [
      goto(80, 90, { thetaDeg: 180 }),
      gotoRelative(30, { leftCm: 20, dthetaDeg: -90 }),
      gotoRelative(-25),
      goto(50.5, 45.5, 90),
    ], { robot, start: [30, 20, 90] });
    [[80, 90, 180], [50, 70, 90], [50, 45, 90], [50, 45, 90]].forEach((end, index) =>
      assertPose(steps[index].pose, end)
    );
    assert.equal(steps[3].endS, steps[3].startS);
  }
});

Deno.test("a cut corner travels at its legs' speed and turns at its turn's", async () => {
  const cornerS = async (speed, turnSpeed) => {
    const leg = driveForward(30, { speed });
    const path = smoothPath(leg, turnLeft(90, { speed: turnSpeed }), leg, { cornerCutCm: 5 });
    const { pose, matchSeconds } = await simulate(() => path);
    assertPose(pose, [30, 30, 90]);
    return matchSeconds - (await simulate(() => driveForward(50, { speed }))).matchSeconds;
  };
  // The outer wheel rolls 20.4 cm at its top speed of 20 cm/s, and a quarter turn at 0.3 rad/s takes 5.2 s.
  assertNear(await cornerS(0.5, 1), 1.05, 0.2);
  assertNear(await cornerS(0.5, 0.2), 5.2, 0.3);
});
