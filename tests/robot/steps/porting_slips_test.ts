// Slips that come naturally to someone who ports a mission from Python. None may pass in silence.
import assert from "node:assert/strict";
import * as r from "../../../robot/mod.ts";
import { assertNear, simulate } from "../../support/sim.ts";

Deno.test("Python's operators on conditions are refused, with the methods to use", () => {
  const [a, b] = [r.afterCm(1), r.afterSeconds(1)];
  for (const join of [() => a | b, () => a & b, () => a + b, () => a > b]) {
    assert.throws(
      join,
      ({ message, fix }) => /afterCm\(1\) cannot be joined/.test(message) && /andThen/.test(fix),
    );
  }
});

Deno.test("a check that returns a condition fails, and does not count as true", async () => {
  const mission = ({ left_ir }) => r.driveForward(20).until(r.custom(() => r.onBlack(left_ir)));
  const { error } = await simulate(mission, { mayFail: true });
  assert.match(error, /must return true or false, but returned onBlack\(left_ir\)/);
});

Deno.test("run warns of a step that its function only builds", async () => {
  const { log, pose } = await simulate(() => r.run(() => r.driveForward(20)));
  assert.equal(pose.xCm, 0);
  assert.ok(log.some(({ level, msg }) => level === "warn" && /driveForward\(20\).*defer/.test(msg)));
});

Deno.test("a background step's name may be given by position or as an option, and must be text", async () => {
  const wait = r.waitForSeconds(2);
  for (const name of ["arm", { name: "arm" }]) {
    const { matchSeconds } = await simulate(() => [new r.Background(wait, name), r.waitForBackground(name)]);
    assertNear(matchSeconds, 2, 0.02);
  }
  assert.throws(() => r.waitForBackground(r.background(wait)), /the name must be a string/);
});

Deno.test("the list of analog sensors also has its camelCase name", async () => {
  const { robot: { defs } } = await simulate(() => []);
  assert.deepEqual(defs.analogSensors, [defs.left_ir, defs.right_ir]);
});
