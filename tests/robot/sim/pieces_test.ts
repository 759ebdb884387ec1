import assert from "node:assert/strict";
import * as fc from "fast-check";
import * as raccoon from "../../../robot/mod.ts";
import { assertNear, assertPose, prepareSim, simulate, tableOf } from "../../support/sim.ts";
import { eachTick, pieceOf, push, withSettings } from "../../support/world.ts";

const { driveBackward, driveForward, run, waitForSeconds } = raccoon;

const crate = (x_cm, y_cm, more) => ({ name: "crate", kind: "cube", size_cm: 5, x_cm, y_cm, ...more });
const box = tableOf([], 100, 100);

Deno.test("a robot pushes a loose piece along, which stops when the robot does", async () => {
  const report = await simulate(() => [driveForward(40), driveBackward(10)], {
    configure: withSettings({ pieces: [crate(30, 0)] }),
  });
  assertPose(pieceOf(report, "crate"), [52.5, 0, 0], 0.5);
  assertPose(report.pose, [30, 0, 0]);
  assert.equal(report.wallHits, 0);
});

Deno.test("a cube between robot and wall holds the robot off, and a pom is squashed", async () => {
  for (const [kind, xCm] of [["cube", 85], ["pom", 88.5]]) {
    const report = await simulate(() => push(4), {
      map: box,
      start: [60, 50, 0],
      configure: withSettings({ pieces: [crate(80, 50, { kind })] }),
    });
    assertNear(report.steps[0].pose.xCm, xCm, 0.15, kind);
    assert.equal(report.io.body.stuckOn(), "crate");
  }
});

Deno.test("a stack slides as one, and a piece that is pushed off a platform falls", async () => {
  const report = await simulate(() => driveForward(50), {
    configure: withSettings({
      body: { parts: [{ x_cm: [0, 18], y_cm: [20, 70], bottom_cm: 5 }] },
      platforms: [{ name: "dock", x_cm: [70, 90], y_cm: [-20, 20], top_cm: 4 }],
      pieces: [crate(80, 0), crate(80, 0, { name: "top" })],
    }),
  });
  const [low, top] = [pieceOf(report, "crate"), pieceOf(report, "top")];
  assert.deepEqual([low.zCm, low.restsOn, top.zCm, top.restsOn], [0, null, 5, "crate"]);
  assertPose(top, [low.xCm, low.yCm, low.headingDeg], 0.01);
  assert.ok(low.xCm > 100, `${low.xCm}`);
});

Deno.test("a low robot drives under a platform, and a tall one runs into it", async () => {
  const platforms = [{ name: "the shelf", x_cm: [50, 100], y_cm: [-50, 50], bottom_cm: 14, top_cm: 16 }];
  const driveAt = (height_cm) =>
    simulate(() => driveForward(70), { configure: withSettings({ platforms, body: { height_cm } }) });
  assertPose((await driveAt(13)).pose, [70, 0, 0]);
  const tall = await driveAt(15);
  assertPose(tall.pose, [40, 0, 0]);
  assert.equal(tall.io.body.stuckOn(), "the shelf");
});

Deno.test("a distance sensor sees a piece at its own height, and over a low wall", async () => {
  const readingAt = async (z_cm) =>
    (await simulate(() => [], {
      configure: withSettings({
        sensors: { eye: { x_cm: 9, y_cm: 20, z_cm } },
        walls: [{ from_cm: [19, -20], to_cm: [19, 20], width_cm: 2, height_cm: 3 }],
        pieces: [crate(30.5, 0)],
      }),
    })).robot.inputs.analog[4];
  assert.deepEqual([await readingAt(2), await readingAt(4), await readingAt(6)], [2900, 1450, 200]);
});

Deno.test("a camera sees the pieces in its angle that nothing hides, the nearest first", () => {
  const { io } = prepareSim(() => [], {
    configure: withSettings({
      walls: [{ from_cm: [40, -20], to_cm: [40, -5] }],
      pieces: [
        crate(70, 0, { name: "far" }),
        crate(40, 10, { name: "near" }),
        crate(60, -15, { name: "hidden" }),
        crate(20, 40, { name: "aside" }),
      ],
    }),
  });
  const seen = io.piecesSeenFrom({ xCm: 9, yCm: 20 });
  assert.deepEqual(seen.map(({ name }) => name), ["near", "far"]);
  assertNear(seen[0].bearingDeg, 18.4, 0.1);
  assertNear(seen[1].distanceCm, 60, 0.01);
});

Deno.test("a plough gathers what the body alone would pass", async () => {
  const endXCm = async (parts) =>
    pieceOf(
      await simulate(() => driveForward(50), {
        configure: withSettings({ body: { parts }, pieces: [crate(30, 15)] }),
      }),
      "crate",
    ).xCm;
  assert.equal(await endXCm([]), 30);
  assertNear(await endXCm([{ x_cm: [-12, 30], y_cm: [20, 22] }]), 64.5, 0.5);
});

Deno.test("the seed places the pieces a little off, and deals out those that are shuffled", () => {
  const pieces = ["red", "green", "blue"].map((color) =>
    crate(50, 0, { name: color, color, shuffle: "stack" })
  );
  const placed = (seed, noise) =>
    prepareSim(() => [], { seed, noise, configure: withSettings({ pieces }) }).io.world.pieceStates();
  assert.deepEqual(placed(3, 1), placed(3, 1));
  const orders = new Set(
    Array.from({ length: 40 }, (_, seed) => placed(seed, 0).map(({ zCm }) => zCm).join()),
  );
  assert.deepEqual([...orders].sort(), ["0,10,5", "0,5,10", "10,0,5", "10,5,0", "5,0,10", "5,10,0"]);
  const offCm = Math.hypot(placed(3, 1)[0].xCm - 50, placed(3, 1)[0].yCm);
  assert.ok(offCm > 0 && offCm < 1 && placed(3, 0)[0].xCm === 50);
});

Deno.test("a set-up that drives moves no piece, and a dispenser counts from the start signal", async () => {
  const counts = [];
  const { simulation, io } = prepareSim(
    () => [1, 2].flatMap(() => [waitForSeconds(1.5), run(() => counts.push(io.world.pieceStates().length))]),
    {
      setup:
        () => [driveForward(60), raccoon.turnLeft(90), run(() => io.carryToStart()), waitForSeconds(0.3)],
      configure: withSettings({ pieces: [crate(30, 0), crate(30, 50, { name: "late", appears_s: 2 })] }),
    },
  );
  const { pose, estimatedPose } = await simulation.run();
  assertPose(pose, [0, 0, 0]);
  assertNear(estimatedPose.headingDeg, 0, 1, "the heading that the gyro gives");
  assert.deepEqual([counts, pieceOf({ io }, "crate").xCm], [[1, 2], 30]);
});

Deno.test("under random pushing, no piece passes a wall, leaves the table or gains speed from nothing", async () => {
  const between = (min, max) => fc.integer({ min: 100 * min, max: 100 * max }).map((value) => value / 100);
  const moves = fc.array(fc.record({ vx: between(-0.3, 0.3), vy: between(-0.3, 0.3), wz: between(-2, 2) }), {
    minLength: 5,
    maxLength: 8,
  });
  const spots = [[6, 6], [6, 25], [6, 44], [30, 5], [30, 45], [48, 8], [47, 25], [48, 42], [54, 17], [
    54,
    33,
  ]];
  const kinds = fc.array(fc.constantFrom("cube", "pom", "cone", "pallet"), { minLength: 10, maxLength: 10 });
  let movedCm = 0;
  await fc.assert(
    fc.asyncProperty(moves, kinds, fc.boolean(), fc.nat(), async (velocities, kinds, isMecanum, seed) => {
      let fastestRobotMps = 0;
      let last;
      const check = () => {
        const { body, world } = io;
        // A piece that slides on has had its speed from the robot within the last few ticks.
        fastestRobotMps = Math.max(body.topSpeedMps, fastestRobotMps - 0.02);
        const now = world.pieces.all.map(({ place }) => place);
        world.pieces.all.forEach(({ solid, data }, index) => {
          solid.update();
          const deepM = Math.max(-solid.leastXM, solid.mostXM - 0.6, -solid.leastYM, solid.mostYM - 0.5);
          assert.ok(deepM < solid.squashM + 0.001, `${data.name} is ${deepM} m in a wall`);
          const stepM = last?.[index].distanceToM(now[index]) ?? 0;
          assert.ok(stepM < 0.02 * fastestRobotMps + 0.0021, `${data.name} went ${stepM} m in a tick`);
          movedCm += 100 * stepM;
        });
        last = now;
      };
      let resting;
      const { simulation, io } = prepareSim(
        (Defs) => [
          eachTick(raccoon.seq(velocities.map((velocity) => push(1.2, velocity))), check),
          ...["left", "right", "third", "fourth"].map((side) => raccoon.motorOff(Defs[`${side}_motor`])),
          waitForSeconds(1),
          run(() => resting = io.world.pieceStates()),
          waitForSeconds(0.5),
        ],
        {
          robot: isMecanum ? "mecanum" : "differential",
          seed,
          noise: 1,
          map: tableOf([["wall", 60.1, 0, 60.1, 50, 0]], 100, 50),
          start: [27, 25, 0],
          configure: withSettings({
            pieces: spots.map(([x_cm, y_cm], index) => ({ kind: kinds[index], size_cm: 6, x_cm, y_cm })),
          }),
        },
      );
      assert.equal((await simulation.run()).error, null);
      for (const { name, xCm, yCm, headingDeg } of resting) {
        assertPose(pieceOf({ io }, name), [xCm, yCm, headingDeg], 0.01, 0.1);
      }
    }),
    { seed: 11, numRuns: Number(Deno.env.get("PUSHING_RUNS") ?? 40), endOnFailure: true },
  );
  assert.ok(movedCm > 500, `the pieces went ${movedCm} cm in all`);
});
