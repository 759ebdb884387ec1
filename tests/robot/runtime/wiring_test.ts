import assert from "node:assert/strict";
import * as r from "../../../robot/mod.ts";
import { assertPose, simulate, tableOf, withStickyTyres } from "../../support/sim.ts";
import { DRIVES, firstMovesOf, mistakesOf, runMiswired, runRoughMatch } from "../../support/wiring.ts";

const wired = (wiring, wiringCheck = "stop") => (config) => {
  config.simulation.settings.wiring = wiring;
  config.board.wiringCheck = wiringCheck;
};
const warningsOf = ({ log }) => log.filter(({ level }) => level === "warn").map(({ msg }) => msg).join("\n");

for (const robot of DRIVES) {
  Deno.test(`every wiring mistake of a ${robot} robot stops it within a second of showing, and is named`, async () => {
    for (const [wiring, cause] of mistakesOf(robot)) {
      for (const [name, move] of Object.entries(firstMovesOf(robot))) {
        const { outcome, error, matchSeconds, sinceTurnS, motors } = await runMiswired(
          robot,
          wiring,
          move,
          1,
        );
        const what = `${JSON.stringify(wiring)}, ${name}`;
        assert.equal(outcome, "error", what);
        assert.match(error, cause, what);
        assert.ok((/turn|arc/i.test(name) ? matchSeconds : sinceTurnS) < 1, `${what}: ${matchSeconds} s`);
        assert.ok(Object.values(motors).every(({ powered }) => !powered), what);
      }
    }
  });
}

Deno.test("walls, pushes, spinning wheels and the ramp never pass for wrong wiring", async () => {
  const matches = [];
  for (let seed = 1; seed <= 100; seed++) matches.push(await runRoughMatch(seed));
  assert.deepEqual(matches.filter(({ error }) => error).map(({ seed, error }) => `${seed}: ${error}`), []);
  for (const isRough of [(m) => m.ticksSlipping > 20, (m) => m.mostTiltRad > 0.15, (m) => m.tests > 0]) {
    assert.ok(matches.filter(isRough).length >= 10, `${isRough}`);
  }
});

Deno.test("the wheels of a good robot are not tested in the open, nor at a wall once it has turned", async () => {
  for (const robot of DRIVES) {
    const steps =
      () => [r.driveForward(10), r.turnLeft(170), r.driveForward(60), r.timeout(r.turnLeft(90), 2)];
    const { log } = await simulate(steps, { robot, noise: 1, start: [30, 40, 0], map: tableOf([], 80, 80) });
    assert.deepEqual(log.filter(({ msg }) => /tested/.test(msg)), []);
  }
});

Deno.test("a plug that comes out in mid-match stops the robot, and a stall at a wall does not", async () => {
  let pulledS;
  const pullPlug = ({ io, session: { robot: { clock } } }) => ({
    wait() {
      if (clock.matchS > 3) io.wiring.signs[1] = 0, pulledS ??= clock.matchS;
    },
  });
  const steps = () => [r.turnLeft(90), r.timeout(r.driveForward(200), 8)];
  const pulled = await simulate(steps, { noise: 1, pacer: pullPlug, mayFail: true });
  assert.match(pulled.error, /right_motor on port 1 does not turn/);
  assert.ok(pulled.matchSeconds - pulledS < 1);
  const stalled = await simulate(steps, {
    start: [40, 40, 0],
    map: tableOf([], 80, 80),
    configure: withStickyTyres,
  });
  assert.equal(stalled.stalls, 1);
});

Deno.test("a mission cannot catch the fault, and the shutdown mission cannot drive on", async () => {
  const stubborn = () => r.run((robot) => r.turnLeft(90).runStep(robot).catch(() => {}));
  const shutdown = ({ claw }) => [claw.open(), r.driveForward(50)];
  const { error, servos, pose } = await simulate([stubborn, () => r.driveForward(50)], {
    shutdown,
    mayFail: true,
    configure: wired({ swapped: ["left_motor", "right_motor"] }),
  });
  assert.match(error, /sides are swapped/);
  assert.equal(servos.claw.degrees, 45);
  assert.ok(Math.hypot(pose.xCm, pose.yCm) < 3);
});

Deno.test("wiring_check: warn goes on after the warning, and off does not look", async () => {
  const run = (check) =>
    simulate(() => r.timeout(r.turnLeft(90), 2), { configure: wired({ reversed: ["left_motor"] }, check) });
  assert.match(warningsOf(await run("warn")), /left_motor turns the wrong way/);
  assert.doesNotMatch(warningsOf(await run("off")), /wrong way/);
});

Deno.test("another motor that is unplugged gets a warning, and the match goes on", async () => {
  const steps = ({ third_motor }) => [r.setMotorVelocity(third_motor, 500), r.driveForward(40)];
  const report = await simulate(steps, { configure: wired({ unplugged: ["third_motor"] }) });
  assert.equal(warningsOf(report).match(/third_motor on port 2 does not turn/g).length, 1);
  assertPose(report.pose, [40, 0, 0]);
  assert.equal(warningsOf(await simulate(steps)), "");
});
