import assert from "node:assert/strict";
import * as raccoon from "../../../robot/mod.ts";
import { FOLLOWERS, measureFollowing, simulateWatching } from "../../support/accuracy.ts";
import { assertNear, assertPose, prepareSim, simulate, tableOf } from "../../support/sim.ts";

const { afterCm, followLine, followLineSingle, lineFollow, LineSide } = raccoon;

// The tape's left edge is at y = 202.5. The sensors sit 10 cm ahead and 5 cm to each side.
const TAPE = ["line", 20, 200, 380, 200];
const along = (start, options) => ({ map: tableOf([TAPE]), start, robot: "mecanum", ...options });
const warnings = ({ log }) => log.filter(({ level }) => level === "warn").map(({ msg }) => msg);

Deno.test("a side means one edge to a steering follower, and the other to a strafing one", async () => {
  const edges = [
    [(sensor) => followLineSingle(sensor, 80), 202.5],
    [(sensor) => followLineSingle(sensor, { distanceCm: 80, side: LineSide.RIGHT }), 197.5],
    [(sensor) => raccoon.directionalFollowLineSingle(sensor, { distanceCm: 80, headingSpeed: 0.6 }), 202.5],
    [(sensor) => lineFollow().single(sensor).move({ forward: 0.6 }).correctionSign(-1).distanceCm(80), 197.5],
    [(sensor) => raccoon.strafeFollowLineSingle(sensor, 80), 197.5],
    [
      (sensor) => raccoon.strafeFollowLineSingle(sensor).side(LineSide.RIGHT).speed(0.8).distanceCm(80),
      202.5,
    ],
    [
      (sensor) =>
        lineFollow().single(sensor, LineSide.RIGHT).forwardSpeed(1).correctLateral().pid(0.5, 0, 0)
          .distanceCm(80),
      202.5,
    ],
  ];
  for (const [follow, edgeCm] of edges) {
    const { pose } = await simulate(({ right_ir }) => follow(right_ir), along([100, 205, 0]));
    assertPose(pose, [180, edgeCm + 5, 0]);
  }
  const backward = await simulate(
    ({ right_ir }) => raccoon.strafeFollowLineSingle(right_ir, 50, { speed: -0.5 }),
    along([100, 205, 0]),
  );
  assertPose(backward.pose, [50, 202.5, 0]);
  assertPose((await simulate(({ front }) => front.followRightEdge(80), along([100, 205, 0]))).pose, [
    180,
    202.5,
    0,
  ]);
});

Deno.test("a sideways follower rides the edge on the right of its travel, either way", async () => {
  for (const [speed, xCm, edgeCm] of [[0.5, 150, 197.5], [-0.5, 50, 202.5]]) {
    const { pose } = await simulate(
      ({ right_ir }) => raccoon.lateralFollowLineSingle(right_ir, { distanceCm: 50, speed }),
      along([100, 190, 90]),
    );
    assertPose(pose, [xCm, edgeCm - 10, 90]);
  }
  const built = ({ right_ir }) =>
    lineFollow().single(right_ir).move({ strafe: 0.5 }).correctForward().distanceCm(50);
  assertPose((await simulate(built, along([100, 190, 90]))).pose, [150, 187.5, 90]);
});

Deno.test("two sensors keep the line between them: each follower moves toward the one on black", async () => {
  const followers = [
    followLine,
    raccoon.strafeFollowLine,
    (left, right) => raccoon.directionalFollowLine(left, right, { headingSpeed: 0.8 }),
    (left, right) => lineFollow().dual(left, right).move(0.5).correctLateral(),
  ];
  for (const follow of followers) {
    for (const headingDeg of [-10, 10]) {
      const report = await simulate(
        ({ front }) => follow(front.left, front.right).distanceCm(150),
        along([100, 200, headingDeg], { noise: 1 }),
      );
      assertNear(report.pose.yCm + 10 * Math.sin(report.pose.headingDeg * Math.PI / 180), 200, 3);
      assertNear(report.pose.xCm, 250, 2);
      assert.deepEqual(warnings(report), []);
    }
  }
  const configure = ({ physical }) =>
    physical.sensors.right_ir = { ...physical.sensors.left_ir, forwardCm: 2 };
  for (const speed of [0.5, -0.5]) {
    const { pose } = await simulate(
      ({ left_ir, right_ir }) =>
        raccoon.lateralFollowLine(...(speed > 0 ? [left_ir, right_ir] : [right_ir, left_ir]), {
          distanceCm: 80,
          speed,
        }),
      along([200, 194, 98], { configure }),
    );
    assertNear(pose.yCm, 194.7, 2);
  }
});

Deno.test("a strafing follower holds a heading from the reference", async () => {
  const { pose } = await simulate(({ right_ir }) => [
    raccoon.markHeadingReference({ originOffsetDeg: -8 }),
    lineFollow().single(right_ir).move({ forward: 0.5 }).correctLateral().holdHeading(0).until(afterCm(50)),
  ], along([100, 202, 8]));
  assertPose(pose, [150, 202.5, 0]);
});

const KINDS = [
  ["differential", FOLLOWERS.steering],
  ["mecanum", FOLLOWERS.steering],
  ["mecanum", FOLLOWERS.strafing],
];

Deno.test("a follower keeps either edge over crossings, also a slanted one and one right after its start", async () => {
  const map = tableOf([TAPE, ...[115, 150].map((x) => ["line", x, 100, x, 300]), [
    "line",
    170,
    150,
    230,
    250,
  ]]);
  for (const [robot, follow] of KINDS) {
    for (const [speed, edge, seed] of [[0.5, 1, 1], [0.5, -1, 2], [1, 1, 3], [1, -1, 4]]) {
      const yCm = 205 + 2.5 * edge;
      let offCm = 0;
      const report = await simulateWatching(
        ({ right_ir }) => follow(right_ir, edge).speed(speed),
        { robot, map, start: [100, yCm, 0], noise: 1, seed },
        (pose) => offCm = Math.max(offCm, Math.abs(100 * pose.yM - yCm)),
      );
      assertNear(offCm, 0, 2.5);
      assertPose(report.pose, [250, yCm, 0], 2);
      assert.deepEqual(warnings(report), []);
    }
  }
});

Deno.test("a follower that starts on a crossing does not take that line's far side for its edge", async () => {
  for (const [robot, follow] of KINDS) {
    for (const [xCm, headingDeg] of [[110, 6], [112, 6], [112, -6]]) {
      const map = tableOf([TAPE, ["line", xCm, 100, xCm, 300]]);
      const report = await simulate(({ right_ir }) => follow(right_ir, 1).speed(1).distanceCm(60), {
        robot,
        map,
        start: [100, 207.5 - 10 * Math.sin(headingDeg * Math.PI / 180), headingDeg],
      });
      assert.deepEqual(warnings(report), []);
      assertNear(report.pose.yCm, 207.5, 1.5);
    }
  }
});

Deno.test("a follower takes a bend of 45° toward either colour, at full speed", async () => {
  for (const [robot, follow] of KINDS) {
    for (let seed = 0; seed < 8; seed++) {
      const atFullSpeed = (sensor, edge) => follow(sensor, edge).speed(1);
      const { cm, lost } = await measureFollowing(atFullSpeed, 45, { robot, seed, noise: 1 });
      assert(cm < 1.5 && !lost, `${robot}, seed ${seed}: ${cm} cm off`);
    }
  }
});

Deno.test("the move after a follower that ends on a crossing goes on along the line", async () => {
  const map = tableOf([TAPE, ["line", 150, 100, 150, 300]]);
  const { pose, steps } = await simulate(({ left_ir, right_ir }) => [
    followLineSingle(right_ir).until(raccoon.onBlack(left_ir).andThen(raccoon.afterCm(1))),
    raccoon.driveForward(50),
  ], { map, start: [100, 207.5, 0] });
  assert(Math.abs(steps[0].pose.headingDeg) > 3, "the follower ends in its swerve");
  assertPose(pose, [188.5, 207.5, 0], 2, 2);
});

Deno.test("a follower bridges a gap, after following the round end of the tape for a bit", async () => {
  const map = tableOf([["line", 20, 200, 175, 200], ["line", 185, 200, 380, 200]]);
  for (const [robot, follow] of [["differential", FOLLOWERS.steering], ["mecanum", FOLLOWERS.strafing]]) {
    for (const speed of [0.5, 1]) {
      let offCm = 0;
      const options = { robot, map, start: [100, 207.5, 0], noise: 1 };
      const report = await simulateWatching(
        ({ right_ir }) => follow(right_ir, 1).speed(speed),
        options,
        ({ yM }) => {
          offCm = Math.max(offCm, Math.abs(100 * yM - 207.5));
        },
      );
      assertNear(offCm, 0, 3.2);
      assertPose(report.pose, [250, 207.5, 0], 2);
      assert.deepEqual(warnings(report), []);
    }
  }
});

Deno.test("followers take a bend wherever the sensor sits, over the gains and speeds that teams use", async () => {
  let seed = 0;
  for (const [forwardCm, strafeCm] of [[0, 0], [3, -8], [6, 8], [12, 0], [25, -5]]) {
    for (const [speed, kp, kd] of [[0.5, 0.2, 0], [1, 0.4, 0.1], [0.8, 0.5, 0], [0.8, 1, 0.3], [1, 2, 0]]) {
      const configure = ({ physical }) =>
        physical.sensors.right_ir = { forwardCm, strafeCm, clearanceCm: 0.5 };
      for (const [robot, follow] of [["differential", FOLLOWERS.steering], ["mecanum", FOLLOWERS.strafing]]) {
        const tuned = (sensor, edge) => follow(sensor, edge).speed(speed).kp(kp).kd(kd);
        const { cm, lost } = await measureFollowing(tuned, 30, {
          robot,
          configure,
          seed: seed++ >> 1,
          noise: 1,
        });
        assert.ok(cm < 1.5 && !lost, `${robot}, ${[forwardCm, strafeCm, speed, kp, kd]}: ${cm} cm`);
      }
    }
  }
});

Deno.test("a follower that has lost its line says so once, and ends there if it is told to", async () => {
  const options = { map: tableOf([["line", 20, 200, 150, 200]]), start: [100, 207.5, 0] };
  const lost = "followLineSingle(right_ir, 90) has lost its line: it has not seen an edge for 20 cm";
  const goingOn = await simulate(({ right_ir }) => followLineSingle(right_ir, 90), options);
  assert.deepEqual(warnings(goingOn), [lost]);
  const stopping = await simulate(({ right_ir }) => followLineSingle(right_ir, 90).stopWhenLost(), options);
  assert.deepEqual(warnings(stopping), [lost]);
  assert.ok(stopping.matchSeconds < goingOn.matchSeconds - 2);
  const configure = ({ physical: { sensors } }) =>
    [sensors.left_ir.strafeCm, sensors.right_ir.strafeCm] = [2, -2];
  const pair = await simulate(({ front }) => followLine(front.left, front.right, { stopWhenLost: true }), {
    ...options,
    start: [100, 200, 0],
    configure,
  });
  assertNear(pair.pose.xCm, 162, 1.5);
});

Deno.test("without assistance the gains act alone, as 0.4 rad/s for an error of 1, and distance counts along the path", async () => {
  // On white, half the top speed and 0.2 rad/s to the right make a circle of 50 cm.
  const { pose } = await simulate(({ right_ir }) =>
    followLineSingle(right_ir, 50 * Math.PI, { assist: false })
  );
  assertPose(pose, [-1, -99.5, 177], 2.5, 3);
  const circling = await simulate(({ right_ir }) => lineFollow().single(right_ir).move(0.5).distanceCm(150));
  assert.equal(circling.outcome, "completed");
});

Deno.test("followRightUntilBlack ends where the left sensor meets a crossing line", async () => {
  const map = tableOf([TAPE, ["line", 162.5, 200, 162.5, 300]]);
  const { pose } = await simulate(({ front }) => front.followRightUntilBlack(), {
    map,
    start: [100, 202.5, 0],
    noise: 1,
  });
  assertPose(pose, [151.5, 202.5, 0], 1.5);
});

Deno.test("followers that cannot work are refused before the run", () => {
  const refusals = [
    [({ left_ir }) => followLineSingle(left_ir, 50, { speed: -0.5 }), /speed must be a number above 0/],
    [({ left_ir }) => followLineSingle(left_ir), /would never end/],
    [({ left_ir }) => followLine(left_ir, left_ir, 9), /needs two sensors/],
    [({ left_ir }) => followLineSingle(left_ir, { side: "top" }), /side must be "left" or "right"/],
    [({ left_ir }) => raccoon.strafeFollowLineSingle(left_ir, 9), /needs a mecanum drive/],
    [() => lineFollow().move(1).distanceCm(9), /has no sensor/],
    [({ left_ir }) => lineFollow().single(left_ir).distanceCm(9), /has no speed/],
    [
      ({ left_ir }) => lineFollow().single(left_ir).move(1).correctForward().distanceCm(9),
      /along the axis that corrects/,
    ],
  ];
  for (const [mission, message] of refusals) assert.match(prepareSim(mission).problems[0].message, message);
});
