import assert from "node:assert/strict";
import * as raccoon from "../../../robot/mod.ts";
import { assertNear, assertPose, prepareSim, simulate } from "../../support/sim.ts";

const {
  afterSeconds,
  background,
  defer,
  defineStep,
  doWhileActive,
  driveForward,
  loopFor,
  loopForever,
  parallel,
} = raccoon;
const { run, seq, servo, setMotorPower, timeout, timeoutOr, turnLeft, waitForBackground, waitForSeconds } =
  raccoon;

const endings = (report) => report.steps.map(({ name, ended }) => `${name} ${ended}`);
const warnings = (report) =>
  report.log.filter(({ level }) => level === "warn").map(({ msg }) => msg).join("\n");
const fail = (message) =>
  run(() => {
    throw new Error(message);
  });
const withCleanUp = (cleanUp) =>
  defineStep("waiting", function* () {
    try {
      while (true) yield;
    } finally {
      cleanUp();
    }
  });

Deno.test("a sequence moves on within the same tick, however deep it is nested", async () => {
  let nested = waitForSeconds(0.5);
  for (let depth = 0; depth < 5000; depth++) nested = seq([nested]);
  const instant = Array.from({ length: 3000 }, () => run(() => 7));
  const report = await simulate(
    () => [seq([]), parallel(), nested, ...instant, parallel([waitForSeconds(0.25)])],
  );
  assert.equal(report.matchSeconds, 0.75);
});

Deno.test("parallel ends with its longest branch, and an array in it is a sequence", async () => {
  const report = await simulate(() =>
    parallel(waitForSeconds(0.2), [waitForSeconds(0.3), waitForSeconds(0.4)])
  );
  assert.deepEqual(report.steps.map(({ startS, endS }) => [startS, endS]), [[0, 0.2], [0, 0.3], [0.3, 0.7]]);
});

Deno.test("an error in one branch cancels the others before it is raised", async () => {
  const report = await simulate(() => parallel(driveForward(100), [waitForSeconds(1), fail("broken")]), {
    mayFail: true,
  });
  assert.deepEqual(endings(report), [
    "driveForward(100) cancelled",
    "waitForSeconds(1) done",
    "run() failed",
  ]);
  assert.equal(report.error, "broken");
  assert.ok(report.pose.xCm < 20);
});

Deno.test("branches that share hardware are refused when built, and named", () => {
  const claw = new raccoon.Servo(0);
  const clash = /Cannot run driveForward\(30\) and turnLeft\(90\) at the same time/;
  assert.throws(() => parallel([waitForSeconds(1), driveForward(30)], timeout(turnLeft(90), 1)), clash);
  assert.throws(
    () => doWhileActive(driveForward(30), loopForever(turnLeft(90))),
    raccoon.ResourceConflictError,
  );
  assert.throws(() => parallel(servo(claw, 10), raccoon.fullyDisableServos()), raccoon.ResourceConflictError);
  parallel(driveForward(30), setMotorPower(new raccoon.Motor(0), 10), background(turnLeft(90)));
});

Deno.test("a clash that defer hides is caught when it happens", async () => {
  const report = await simulate(() => parallel(driveForward(30), defer(() => turnLeft(90))), {
    mayFail: true,
  });
  assert.match(report.error, /Cannot run driveForward\(30\) and turnLeft\(90\)/);
});

Deno.test("one step object can run twice, in a loop, and beside itself", async () => {
  const forward = driveForward().until(raccoon.afterCm(10));
  const pause = waitForSeconds(0.3);
  const report = await simulate(() => [forward, pause, loopFor(seq([forward, parallel(pause, pause)]), 3)]);
  assertPose(report.pose, [42, 0, 0], 2);
  assert.equal(report.steps.length, 11);
});

Deno.test("builder methods leave their step as it was", async () => {
  const forward = driveForward(20);
  forward.until(afterSeconds(0)).speed(0.1).skipTiming();
  assertPose((await simulate(() => forward)).pose, [20, 0, 0]);
});

Deno.test("timeout warns and carries on, propagates on request, and falls back", async () => {
  const report = await simulate(
    () => [
      timeout(driveForward(100), 1),
      timeoutOr(driveForward(100), 1, turnLeft(90)),
      timeoutOr(waitForSeconds(0.1), 1, fail("no")),
    ],
  );
  assert.deepEqual(endings(report), [
    "driveForward(100) cancelled",
    "driveForward(100) cancelled",
    "turnLeft(90) done",
    "waitForSeconds(0.1) done",
  ]);
  assert.equal(report.steps[1].endS, 2);
  assert.match(warnings(report), /timed out after 1 s/);
  const raised = await simulate(() => timeout(waitForSeconds(2), 1, { propagate: true }), { mayFail: true });
  assert.match(raised.error, /timed out/);
  assert.equal((await simulate(() => timeout(fail("inner"), 1), { mayFail: true })).error, "inner");
});

Deno.test("doWhileActive cancels its task with the reference, and outlasts a short one", async () => {
  const report = await simulate(
    () => [
      doWhileActive(waitForSeconds(1), driveForward(100)),
      doWhileActive(waitForSeconds(1), waitForSeconds(0.1)),
    ],
  );
  assert.equal(report.steps[1].ended, "cancelled");
  assert.equal(report.matchSeconds, 2);
});

Deno.test("a step that is cancelled before its first tick moves nothing and holds nothing", async () => {
  const report = await simulate(
    () => [
      background(driveForward(50)),
      driveForward(0),
      doWhileActive(seq([]), driveForward(50)),
      waitForSeconds(1),
    ],
  );
  assert.deepEqual(report.pose, { xCm: 0, yCm: 0, headingDeg: 0 });
  assert.equal(report.robot.scheduler.resources.heldCount, 0);
});

Deno.test("clean-up runs exactly once, even when nested timeouts and the limit fall on one tick", async () => {
  let count = 0;
  const report = await simulate(() => timeout(timeout(parallel(withCleanUp(() => count++)), 1), 1), {
    shutdownIn: 1,
  });
  assert.deepEqual([report.outcome, count], ["timeLimit", 1]);
});

Deno.test("a clean-up that throws is reported, and the other clean-ups still run", async () => {
  let wasCleaned = false;
  const throwing = withCleanUp(() => {
    throw new Error("bad clean-up");
  });
  const report = await simulate(
    () => timeout(parallel(throwing, driveForward(100), withCleanUp(() => wasCleaned = true)), 1),
    { mayFail: true },
  );
  assert.deepEqual([report.error, wasCleaned], ["bad clean-up", true]);
  assert.ok(report.pose.xCm < 20);
});

Deno.test("a clean-up that yields cannot keep its step alive", async () => {
  const stubborn = defineStep("stubborn", function* () {
    try {
      while (true) yield;
    } finally {
      while (true) yield;
    }
  });
  assert.equal((await simulate(() => timeout(stubborn, 0.5))).matchSeconds, 0.5);
});

Deno.test("endless loops of instant steps still meet the time limit", async () => {
  const again = () => seq([run(() => {}), defer(again)]);
  const spin = defineStep("spin", function* () {
    while (true) yield seq([]);
  });
  const asyncSpin = run(async (robot) => {
    while (true) await seq([]).runStep(robot);
  });
  for (const loop of [loopForever(seq([])), loopFor(run(() => {}), 1e12), again(), spin, asyncSpin]) {
    const report = await simulate(() => parallel(loop, loopFor(waitForSeconds(0.5), 2)), { shutdownIn: 3 });
    assert.deepEqual([report.outcome, report.matchSeconds], ["timeLimit", 3]);
    assertNear(
      report.steps.filter(({ name }) => name.startsWith("wait")).at(-1).endS,
      1,
      0.03,
      "the other branch's end",
    );
  }
});

Deno.test("NaN never reaches a motor, a wheel or a servo", async () => {
  for (
    const send of [
      (robot) => robot.defs.third_motor.setPower(NaN),
      (robot) => robot.defs.third_motor.setVelocity(Infinity),
      (robot) => robot.drive.setVelocity(new raccoon.ChassisVelocity(0.1, 0, 0 / 0)),
      (robot) => robot.defs.claw.setPosition(undefined),
    ]
  ) {
    const report = await simulate(
      (Defs) => [setMotorPower(Defs.third_motor, 50), waitForSeconds(0.2), run(send)],
      { mayFail: true },
    );
    assert.match(report.error, /was sent/);
    assert.deepEqual(report.pose, { xCm: 0, yCm: 0, headingDeg: 0 });
    assert.ok(report.io.motors.every(({ speedUnits }) => Number.isFinite(speedUnits)));
  }
  assert.throws(() => driveForward(NaN), /must be a number of at least 0, but is NaN/);
});

Deno.test("a background step runs on across missions, and can be waited for by name", async () => {
  const report = await simulate([
    () => [background(waitForSeconds(1), { name: "short" }), background(waitForSeconds(2))],
    () => [waitForBackground("unknown"), waitForBackground("short"), waitForBackground()],
  ]);
  assert.deepEqual(report.steps.slice(2).map(({ endS }) => endS), [0, 1, 2]);
  assert.match(warnings(report), /still running after M1/);
});

Deno.test("the foreground pre-empts a background step by what it declares, and by what it holds", async () => {
  for (const hidden of [seq([waitForSeconds(5), driveForward(50)]), defer(() => driveForward(50))]) {
    const report = await simulate(
      () => [background(hidden), waitForSeconds(0.1), turnLeft(90), waitForBackground()],
    );
    assert.equal(report.steps[0].ended, "cancelled");
    assertPose(report.pose, [0, 0, 90], 1);
    assert.match(warnings(report), /is cancelled: turnLeft\(90\) needs drive/);
  }
});

Deno.test("a background step that fails or comes second is logged, and the mission goes on", async () => {
  const report = await simulate(
    () => [
      background(driveForward(10)),
      background(turnLeft(90)),
      background(fail("oops")),
      waitForBackground(),
    ],
  );
  assertPose(report.pose, [10, 0, 0]);
  assert.equal(report.log.filter(({ level }) => level === "error").length, 2);
});

Deno.test("waiting for a background step does not swallow a timeout or the limit", async () => {
  const report = await simulate(
    () => [
      background(waitForSeconds(9), { name: "long" }),
      timeout(waitForBackground("long"), 1),
      waitForBackground("long"),
      fail("too far"),
    ],
    { shutdownIn: 2 },
  );
  assert.equal(report.outcome, "timeLimit");
  assert.deepEqual(report.steps.map(({ endS }) => endS), [2, 1, 2]);
});

Deno.test("the wheels are let go soon after a drive is cancelled", async () => {
  let powered;
  await simulate(
    () => [
      timeout(driveForward(200), 1),
      waitForSeconds(0.3),
      run(({ outputs }) => powered = [0, 1].map((port) => outputs.isPowered(port))),
    ],
  );
  assert.deepEqual(powered, [false, false]);
});

Deno.test("the check before the run finds every faulty step, also in a branch that may never run", () => {
  const { problems } = prepareSim([
    () => [driveForward(), timeoutOr(waitForSeconds(1), 1, raccoon.strafeLeft(5)), raccoon.turnToHeading(90)],
    () => driveForward(-5),
    () => undefined,
  ], { setup: () => raccoon.waitForCheckpoint(3) });
  const expected = [
    /before the start signal/,
    /would never end/,
    /needs a mecanum drive/,
    /needs a heading reference/,
    /at least 0, but is -5/,
    /must be a step/,
  ];
  assert.equal(problems.length, expected.length);
  expected.forEach((pattern, index) => assert.match(problems[index].message, pattern));
});

Deno.test("a missing heading reference is told once, at the first step that needs it", () => {
  const { problems } = prepareSim([
    () => [raccoon.parallel(raccoon.turnToHeading(10)), raccoon.turnToHeading(20)],
    () => raccoon.turnToHeading(30),
    () => raccoon.markHeadingReference(),
  ]);
  assert.deepEqual(problems.map(({ message }) => message), [
    "turnToHeading(10) needs a heading reference, and no step before it marks one",
  ]);
});
