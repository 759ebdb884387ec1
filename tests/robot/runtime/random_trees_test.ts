import assert from "node:assert/strict";
import * as fc from "fast-check";
import * as raccoon from "../../../robot/mod.ts";
import { prepareSim } from "../../support/sim.ts";

const { background, defer, driveForward, run, seq, timeout, turnLeft, waitForSeconds } = raccoon;

const LEAVES = {
  drive: () => driveForward(15),
  turn: () => turnLeft(60),
  wait: () => waitForSeconds(0.2),
  servo: (Defs) => Defs.claw.open({ speed: 200 }),
  motor: (Defs) => raccoon.moveMotorRelative(Defs.third_motor, 300),
  instant: () => run(() => {}),
  join: () => raccoon.waitForBackground(),
  fails: () =>
    run(() => {
      throw new Error("planned");
    }),
  rawDrive: () =>
    run(async (robot) => {
      robot.drive.setVelocity({ vx: 0.1 });
      await waitForSeconds(0.3).runStep(robot);
    }),
  badCleanUp: () =>
    raccoon.defineStep("badCleanUp", function* (robot) {
      const fail = () => {
        throw new Error("planned");
      };
      try {
        robot.drive.setVelocity({ wz: 1 });
        yield waitForSeconds(0.3);
      } finally {
        fail();
      }
    }),
};

// The branches are deferred, so that clashes happen while running, where they are harder to clean up after.
const BRANCHES = {
  seq: (a, b) => seq([a, b]),
  parallel: (a, b) => raccoon.parallel(defer(() => a), defer(() => b)),
  whileActive: (a, b) => raccoon.doWhileActive(defer(() => a), defer(() => b)),
  timeoutOr: (a, b) => raccoon.timeoutOr(a, 0.15, b),
  background: (a, b) => seq([background(a), b]),
  loop: (a, b) => raccoon.loopForever(seq([a, b])),
  inTurn: (a, b) =>
    run(async (robot) => {
      await a.runStep(robot).catch(() => {});
      await b.runStep(robot);
    }),
  race: (a, b) => run((robot) => Promise.race([a.runStep(robot), b.runStep(robot)])),
};

const { tree } = fc.letrec((tie) => ({
  tree: fc.oneof(
    { maxDepth: 4, depthSize: "max" },
    fc.constantFrom(...Object.keys(LEAVES)),
    tie("branch"),
    tie("branch"),
  ),
  branch: fc.tuple(fc.constantFrom(...Object.keys(BRANCHES)), tie("tree"), tie("tree")),
}));

const build = (node, Defs) =>
  typeof node === "string"
    ? LEAVES[node](Defs)
    : BRANCHES[node[0]](build(node[1], Defs), build(node[2], Defs));

Deno.test("a random tree that is cancelled at a random tick leaves no resource held and no motor powered", async () => {
  await fc.assert(
    fc.asyncProperty(tree, fc.integer({ min: 1, max: 150 }), fc.boolean(), async (node, ticks, byLimit) => {
      let after;
      const look = run(({ scheduler, outputs }) =>
        after = [scheduler.resources.heldCount, ...[0, 1, 2, 3].map((port) => outputs.isPowered(port))]
      );
      const { simulation, robot } = prepareSim(
        (Defs) => byLimit ? build(node, Defs) : timeout(build(node, Defs), ticks / 100),
        {
          shutdownIn: byLimit ? ticks / 100 : 120,
          shutdown: () => [waitForSeconds(0.3), look],
        },
      );
      const open = new Set();
      let endedTwice = 0;
      robot.scheduler.listeners.push({
        stepStarted: (frame) => open.add(frame),
        stepEnded: (frame) => open.delete(frame) || endedTwice++,
      });
      const report = await simulation.run();
      assert.deepEqual(after, [0, false, false, false, false]);
      assert.deepEqual([open.size, endedTwice], [0, 0]);
      assert.match(report.error ?? "planned", /planned|Cannot run/);
      assert.ok(report.matchSeconds <= ticks / 100);
    }),
    { seed: 2026, numRuns: 600 },
  );
});
