import assert from "node:assert/strict";
import * as raccoon from "../../../robot/mod.ts";
import { assertPose, simulate } from "../../support/sim.ts";

const { driveForward, parallel, run, setMotorPower, Step, timeout, turnLeft, waitForSeconds } = raccoon;

const powerOf = (port, seen) => run(({ outputs }) => seen.push(outputs.isPowered(port)));

Deno.test("an async step runs library steps with no tick lost between them", async () => {
  class Corner extends Step {
    #cm = 20;
    requiredResources() {
      return ["drive"];
    }
    async executeStep(robot) {
      await driveForward(this.#cm).runStep(robot);
      await Promise.all([turnLeft(90).runStep(robot), waitForSeconds(0.2).runStep(robot)]);
      await robot.nextTick();
    }
  }
  const own = await simulate(() => new Corner().skipTiming());
  const plain = await simulate(() => [driveForward(20), turnLeft(90), waitForSeconds(0.01)]);
  assertPose(own.pose, [20, 0, 90]);
  assert.equal(own.matchSeconds, plain.matchSeconds);
  assert.equal(own.steps[0].name, "Corner");
});

Deno.test("an async step can catch a child's error, and its own error fails the mission", async () => {
  const report = await simulate(() =>
    run(async (robot) => {
      const caught = await timeout(waitForSeconds(2), 1, { propagate: true }).runStep(robot).catch((error) =>
        error
      );
      throw new Error(caught.name);
    }), { mayFail: true });
  assert.equal(report.error, "StepTimeoutError");
});

Deno.test("cancelling rejects what an async step awaits, and stops the motor that it started", async () => {
  const seen = [];
  const report = await simulate((Defs) => [
    setMotorPower(Defs.fourth_motor, 30),
    timeout(
      run(async (robot) => {
        await setMotorPower(Defs.third_motor, 50).runStep(robot);
        await driveForward(100).runStep(robot).catch((error) => seen.push(error.name));
        await driveForward(100).runStep(robot);
        seen.push("went on");
      }),
      0.5,
    ),
    waitForSeconds(1),
    powerOf(2, seen),
    powerOf(3, seen),
  ]);
  assert.deepEqual(seen, ["StepCancelledError", false, true]);
  assert.ok(report.pose.xCm < 8);
});

Deno.test("a cancelled async step that wakes later cannot move anything", async () => {
  const seen = [];
  const gate = Promise.withResolvers();
  const report = await simulate((Defs) => [
    timeout(
      run(async (robot) => {
        await gate.promise;
        Defs.third_motor.setPower(100);
        Defs.claw.setPosition(10);
        robot.drive.setVelocity({ vx: 0.2 });
        seen.push("woke");
        await setMotorPower(Defs.third_motor, 100).runStep(robot);
      }),
      0.05,
    ),
    run(async (robot) => {
      setTimeout(gate.resolve);
      await gate.promise;
      await robot.nextTick();
    }),
    waitForSeconds(0.5),
    powerOf(2, seen),
  ]);
  assert.deepEqual(seen, ["woke", false]);
  assert.deepEqual([report.pose.xCm, report.servos.claw.degrees], [0, null]);
  assert.match(report.log.at(-1).msg, /has ended, and can no longer move third_motor/);
});

Deno.test("an async step that swallows its cancellation in a loop cannot hang the run", async () => {
  const report = await simulate(() =>
    run(async (robot) => {
      while (true) await driveForward(500).runStep(robot).catch(() => {});
    }), { shutdownIn: 1 });
  assert.equal(report.outcome, "timeLimit");
});

Deno.test("a child that was not awaited ends with its parent", async () => {
  const report = await simulate(() => [
    run(async (robot) => {
      driveForward(100).runStep(robot);
      await waitForSeconds(0.5).runStep(robot);
    }),
    waitForSeconds(2),
  ]);
  assert.equal(report.steps[1].ended, "cancelled");
  assert.ok(report.pose.xCm < 8);
});

Deno.test("a promise that another step resolves is followed in that same tick", async () => {
  const signal = Promise.withResolvers();
  const report = await simulate(() =>
    parallel(run(() => signal.promise), [waitForSeconds(0.1), run(() => signal.resolve())])
  );
  assert.equal(report.matchSeconds, 0.1);
});

Deno.test("the drive stops when the step that set its velocity ends", async () => {
  const report = await simulate(() => [
    run(async (robot) => {
      robot.drive.setVelocity(new raccoon.ChassisVelocity(0.1, 0, 0));
      await waitForSeconds(1).runStep(robot);
    }),
    waitForSeconds(3),
  ]);
  assertPose(report.pose, [10, 0, 0]);
});

Deno.test("a stop condition and a service of the user's own work, and the condition restarts each time", async () => {
  class Counter extends raccoon.RobotService {
    starts = 0;
  }
  class AfterTicks extends raccoon.StopCondition {
    start(robot) {
      this.left = 10;
      robot.getService(Counter).starts++;
    }
    check() {
      return this.left-- === 0;
    }
  }
  const report = await simulate(() =>
    raccoon.loopFor(raccoon.waitFor(new AfterTicks().or(raccoon.afterSeconds(9))), 3)
  );
  assert.deepEqual([report.matchSeconds, report.robot.getService(Counter).starts], [0.3, 3]);
});
