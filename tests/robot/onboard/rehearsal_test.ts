import assert from "node:assert/strict";
import { Rehearsal } from "../../../robot/onboard/mission/rehearsal.ts";
import { runningRobot, setActiveRobot } from "../../../robot/runtime/active_robot.ts";
import { robotConfig } from "../../support/sim.ts";

for (const drive of ["differential", "mecanum"]) {
  Deno.test(`a ${drive} robot's rehearsal plays every step, in slices, and leaves the real robot alone`, () => {
    const config = robotConfig(drive);
    let nowMs = 0;
    const program = { data: { root: ".", config, bundle: { sources: {} } }, locate: () => undefined };
    const rehearsal = new Rehearsal(program, 3200, () => nowMs += 0.1);
    const real = new Proxy({}, {
      get: (_, name) => assert.fail(`The real robot was asked for ${String(name)}`),
    });
    setActiveRobot(real);
    try {
      for (let dueMs = 10; dueMs < 1500; nowMs = dueMs, dueMs += 10) {
        rehearsal.play(dueMs);
        assert.ok(nowMs < dueMs - 3 && runningRobot() === real);
      }
    } finally {
      setActiveRobot(undefined);
    }
    const { match, loop } = rehearsal.session;
    assert.equal(match.problem, undefined);
    assert.ok(
      match.missions.filter(({ ended }) => ended === "done").length > 20,
      `after ${loop.ticks} ticks`,
    );
    assert.deepEqual(config, robotConfig(drive));
  });
}
