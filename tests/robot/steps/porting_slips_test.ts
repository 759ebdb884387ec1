// Slips that come naturally to someone who ports a mission from Python. None may pass in silence.
import assert from "node:assert/strict";
import * as r from "../../../robot/mod.ts";
import { assertNear, prepareSim, simulate } from "../../support/sim.ts";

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

Deno.test("a class with a method that is misnamed or wrongly async is refused before anything moves", () => {
  class Lift extends r.Step {
    async _executeStep() {}
  }
  class Creep extends r.MotionStep {
    async onUpdate() {}
  }
  class Near extends r.StopCondition {}
  const slips = [
    [new Lift(), /Lift has no executeStep method/],
    [new Creep().until(r.afterCm(1)), /Creep.onUpdate must answer at once/],
    [r.driveForward().until(r.afterCm(1).or(new Near())), /Near has no check method/],
  ];
  for (const [step, message] of slips) assert.match(prepareSim(() => step).problems[0].message, message);
});

Deno.test("a step that returns another, or does not await it, is warned of", async () => {
  const warningsOf = async (execute) =>
    (await simulate(() => r.defineStep("Mine", execute))).log.filter(({ level }) => level === "warn")
      .map(({ msg }) => msg).join();
  const drive = r.driveForward(5);
  assert.match(await warningsOf(() => drive), /Mine returns driveForward\(5\), which is not run/);
  assert.match(await warningsOf(() => Promise.resolve(drive)), /Mine returns driveForward\(5\)/);
  assert.match(await warningsOf((robot) => Promise.resolve(void drive.runStep(robot))), /Put await before/);
  assert.equal(await warningsOf((robot) => drive.runStep(robot).then(() => r.stop().runStep(robot))), "");
});

Deno.test("setVelocity refuses plain numbers", async () => {
  const { error } = await simulate(() => r.run(({ drive }) => drive.setVelocity(0.1, 0, 0)), {
    mayFail: true,
  });
  assert.match(error, /setVelocity needs a ChassisVelocity, but got 0.1/);
});
