import assert from "node:assert/strict";
import * as raccoon from "../../../robot/mod.ts";
import { assertNear, assertPose, prepareSim, simulate, tableOf } from "../../support/sim.ts";

const { driveBackward, driveForward, ifThen, markHeadingReference, onIncline, onLevel, waitForSeconds } =
  raccoon;

Deno.test("ifThen asks once when it is reached, and its branches may share the drive", async () => {
  const late = ({ clock }) => clock.matchS > 0.5;
  const { pose } = await simulate(({ left_ir }) => [
    ifThen(late, driveForward(10), { elseStep: driveForward(20) }),
    ifThen(late, driveBackward(5), driveForward(20)),
    ifThen(raccoon.onBlack(left_ir), driveForward(40)),
  ]);
  assertPose(pose, [15, 0, 0]);
  await assert.rejects(
    simulate(() => ifThen(async () => await false, driveForward(9))),
    /must return true or false/,
  );
});

Deno.test("conditional runs follow the run's flags and variables", async () => {
  const mission = () => [
    raccoon.runIfDebug(waitForSeconds(1)),
    raccoon.runIfDev(waitForSeconds(2)),
    raccoon.runUnlessNoCalibrate(waitForSeconds(4)),
    raccoon.runUnlessNoCheckpoints(waitForSeconds(8)),
    raccoon.runIfEnv(waitForSeconds(16), "SIDE", { equals: "B" }),
    raccoon.runIfEnv(waitForSeconds(32), "QUICK", { negate: true }),
    ifThen(raccoon.isNoCalibrate, waitForSeconds(0.5)),
  ];
  const secondsWith = async (flags) => (await simulate(mission, { flags })).matchSeconds;
  assert.equal(await secondsWith({}), 44);
  assert.equal(await secondsWith({ debug: true, noCalibrate: true, env: { SIDE: "B", QUICK: "1" } }), 25.5);
  assert.equal(await secondsWith({ dev: true, noCheckpoints: true, env: { SIDE: "A", QUICK: "0" } }), 38);
});

Deno.test("debugBreak waits for the button only under --debug", async () => {
  const stepsWith = async (flags) => (await simulate(() => raccoon.debugBreak("here"), { flags })).steps;
  assert.deepEqual(await stepsWith({}), []);
  const [{ name, endS }] = await stepsWith({ debug: true });
  assert.ok(name.includes("Breakpoint: here") && endS > 0);
});

/** A ramp from x = 100 to 140 that rises 15 cm. */
function rampTable() {
  const map = tableOf([]);
  const edge = (x) => ({ startX: x, startY: 30, endX: x, endY: 70 });
  map.layers.push({ ...map.layers[0], id: "deck", zCm: 15 });
  map.transitions.push({
    id: "ramp",
    fromLayer: "floor",
    toLayer: "deck",
    from: edge(100),
    to: edge(140),
    bidirectional: true,
  });
  return map;
}

Deno.test("incline conditions hold on the ramp and after it, and onLevel not while still on the slope", async () => {
  for (const seed of [1, 2, 3]) {
    const options = { map: rampTable(), start: [50, 50, 0], noise: 1, seed };
    const { steps } = await simulate(() => [
      markHeadingReference(),
      driveForward().until(onIncline({ minDeg: 15 })),
      waitForSeconds(1),
      driveForward().until(onLevel()),
    ], options);
    assertNear(steps[1].pose.xCm, 105, 5);
    assertNear(steps[3].pose.xCm, 146, 5);
    const over = await simulate(
      () => [markHeadingReference(), driveForward().until(raccoon.overRamp())],
      options,
    );
    assertNear(over.pose.xCm, steps[3].pose.xCm, 2);
  }
});

Deno.test("hard starts, stops and bumps are no incline, and tilt needs its reference", async () => {
  const jerks = raccoon.loopFor(
    raccoon.seq([raccoon.wallAlignForward(), raccoon.turnLeft(0), raccoon.wallAlignBackward()]),
    2,
  );
  const report = await simulate(
    () => [markHeadingReference(), raccoon.doWhileActive(jerks, raccoon.waitFor(onIncline(4)))],
    { map: tableOf([], 60, 100), start: [30, 50, 0], noise: 1 },
  );
  assert.equal(report.steps.find(({ name }) => name.startsWith("waitFor")).ended, "cancelled");
  assert.match(
    prepareSim(() => driveForward().until(onLevel())).problems[0].message,
    /needs a heading reference/,
  );
  assert.throws(() => raccoon.overRamp({ enterDeg: 5, exitDeg: 6 }), /exitDeg must be a number .* at most 5/);
});

Deno.test("shakeServo alternates from the first angle until its time is up", async () => {
  const angles = [];
  const note = (claw) =>
    raccoon.loopForever(
      raccoon.run(() => claw.getPosition() === angles.at(-1) || angles.push(claw.getPosition())),
    );
  const { matchSeconds } = await simulate(({ claw }) =>
    raccoon.doWhileActive(raccoon.shakeServo(claw, 0.9, 60, 100), note(claw))
  );
  assert.deepEqual([angles, matchSeconds], [[60, 100, 60, 100, 60], 0.9]);
  const beside = await simulate((
    { claw },
  ) => [raccoon.shakeServo(claw, 0.9, 60, 100, { blocking: false }), waitForSeconds(0.3)]);
  assert.deepEqual([beside.matchSeconds, beside.servos.claw.degrees], [0.3, 100]);
});

Deno.test("an arm preset moves all joints at once, and holds their servos", async () => {
  const positions = { home: [20, 40], reach: [120, 60] };
  const configure = ({ definitions }) =>
    definitions.crane = { type: "ArmChain", servos: ["arm", "claw"], positions };
  const { servos, matchSeconds } = await simulate(({ crane }) => [crane.home(), crane.reach({ speed: 50 })], {
    configure,
  });
  assert.deepEqual([servos.arm.degrees, servos.claw.degrees], [120, 60]);
  assertNear(matchSeconds, 0.9 + 2, 0.02);
  const { problems } = prepareSim(({ crane, claw }) => raccoon.parallel(crane.home(), claw.open()), {
    configure,
  });
  assert.match(problems[0].message, /Cannot run crane.home\(\): claw and claw.open\(\)/);
});

Deno.test("a servo whose position is named like one of its own members still takes plain moves", async () => {
  const configure = ({ definitions }) => definitions.arm.positions = { port: 10, label: 20 };
  const { servos, steps } = await simulate(({ arm }) => raccoon.servo(arm, 70), { configure });
  assert.deepEqual([servos.arm.degrees, steps[0].name], [70, "servo(arm, 70)"]);
});

Deno.test("run ignores a plain value that its action returns", async () => {
  const { outcome, matchSeconds } = await simulate(
    () => [raccoon.run(() => 42), raccoon.run(() => waitForSeconds(5))],
  );
  assert.deepEqual([outcome, matchSeconds], ["completed", 0]);
});

Deno.test("both scales of ticks_to_rad that real projects use drive the same distance", async () => {
  for (const ticksToRad of [0.004, 0.00002]) {
    const configure = ({ definitions }) => definitions.left_motor.ticksToRad = ticksToRad;
    assertPose((await simulate(() => driveForward(50), { configure })).pose, [50, 0, 0]);
  }
});
