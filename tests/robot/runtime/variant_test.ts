import assert from "node:assert/strict";
import * as r from "../../../robot/mod.ts";
import { assertNear, assertPose, simulate, tableOf } from "../../support/sim.ts";

class Creep extends r.MotionStep {
  #mps = 0.1;
  #ticks = 0;
  get ticks() {
    return this.#ticks;
  }
  faster() {
    this.#mps = 0.2;
    return this;
  }
  describe() {
    return `Creep(${this.#mps})`;
  }
  requiredResources() {
    return this.#mps > 0 ? ["drive"] : [];
  }
  onUpdate(robot) {
    this.#ticks++;
    robot.drive.setVelocity(new r.ChassisVelocity(this.#mps, 0, 0));
    return false;
  }
}

Deno.test("a move with private fields takes every builder method, and its own in between", async () => {
  const step = new Creep().skipTiming().faster().until(r.afterCm(10)).stallLimit(2).onAnomaly(() => {});
  assert.ok(step instanceof Creep);
  assert.equal(step.onAnomaly(console.log).anomalyHandler, console.log);
  const { pose, steps } = await simulate(() => r.parallel(step, r.waitForSeconds(0.1)));
  assertNear(pose.xCm, 10, 1.5);
  assert.equal(steps[0].name, "Creep(0.2)");
  assert.ok(step.ticks > 40);
  assert.deepEqual([step.skipsTiming, step.stallLimitS], [true, 2]);
});

Deno.test("async and generator steps with private fields take builder methods, and can be cancelled", async () => {
  const ends = [];
  class Later extends r.Step {
    #cm = 5;
    async executeStep(robot) {
      await robot.nextTick();
      await r.driveForward(this.#cm).runStep(robot);
    }
  }
  class Endless extends r.Step {
    #name = "endless";
    *executeStep() {
      try {
        while (this.#name) yield;
      } finally {
        ends.push(this.#name);
      }
    }
  }
  const { pose } = await simulate(
    () => [new Later().skipTiming(), r.timeout(new Endless().skipTiming(), 0.1)],
  );
  assertPose(pose, [5, 0, 0]);
  assert.deepEqual(ends, ["endless"]);
});

Deno.test("a subclass of a library move sees its private fields and its changed options together", async () => {
  class Counted extends r.DriveForward {
    #runs = 0;
    describe() {
      return `${super.describe()} after ${this.#runs}`;
    }
    *executeStep(robot) {
      this.#runs++;
      yield* super.executeStep(robot);
    }
  }
  const far = new Counted(30);
  const [near, cut] = [far.cm(5), far.until(r.afterCm(10))];
  const { steps } = await simulate(() => [near, cut, far, r.run((robot) => near.runStep(robot))]);
  const drives = steps.filter(({ name }) => name.startsWith("drive"));
  drives.forEach(({ pose }, index) => assertNear(pose.xCm, [5, 15, 45, 50][index], 1));
  assert.deepEqual([near.describe(), far.describe()], [
    "driveForward(5) after 4",
    "driveForward(30) after 4",
  ]);
});

Deno.test("a later builder method keeps what an earlier one has set", () => {
  const motor = new r.Motor(2);
  const steps = [
    r.markHeadingReference().skipTiming().originOffsetDeg(5),
    r.moveMotorTo(motor, 10).skipTiming().velocity(500),
    r.slowServo(new r.Servo(0), 10).skipTiming().speed(20).blocking(false),
    r.optimize([r.driveForward(5)]).skipTiming().cutCorners(2),
    r.ifThen(() => true, r.stop()).skipTiming().elseStep(r.stop()),
    r.turnLeft(5).skipTiming().speed(0.5),
  ];
  assert.deepEqual(steps.map((step) => step.skipsTiming), steps.map(() => true));
});

Deno.test("a run changes nothing on the library's steps", async () => {
  const align = Object.freeze(r.wallAlignForward());
  const { outcome } = await simulate(({ left_ir, claw, third_motor }) =>
    [
      r.driveForwardUntilWhite(left_ir),
      r.driveUntilImpact(5),
      r.smoothPath(r.driveForward(5), r.driveArcLeft(30, 5)),
      r.moveMotorRelative(third_motor, 20),
      claw.open(),
      align,
    ].map(Object.freeze), { map: tableOf([], 100, 200), start: [55, 100, 0] });
  assert.equal(outcome, "completed");
  assert.ok(align.bumpResult.accelMagnitude > 0);
});
