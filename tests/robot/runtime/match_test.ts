import assert from "node:assert/strict";
import * as raccoon from "../../../robot/mod.ts";
import { RunSession } from "../../../robot/run/session.ts";
import { assertNear, prepareSim, simulate } from "../../support/sim.ts";

const { background, driveForward, feedWatchdog, loopForever, run, setMotorPower, startWatchdog } = raccoon;
const { stopWatchdog, waitForButton, waitForCheckpoint, waitForSeconds } = raccoon;

const fail = run(() => {
  throw new Error("broken");
});
const missionsOf = (report) => [...new Set(report.steps.map(({ mission }) => mission))];
const shutdown = () => waitForSeconds(0.1);

function assertAllOff({ motors, robot }) {
  assert.deepEqual(Object.values(motors).map(({ powered }) => powered), [false, false, false, false]);
  assert.deepEqual([...robot.outputs.motorModes, ...robot.outputs.servoPulsesUs], Array(8).fill(0));
}

Deno.test("set-up, the gate, the main missions and shutdown run in order, and the clock starts at the gate", async () => {
  const report = await simulate([() => waitForSeconds(1), () => waitForCheckpoint(3)], {
    setup: () => waitForSeconds(200),
    startGate: () => waitForButton(),
    shutdown,
  });
  assert.deepEqual(missionsOf(report), ["Setup", "M1", "M2", "Shutdown"]);
  assert.deepEqual(report.steps.slice(-4).map(({ endS }) => endS), [0, 1, 3, 3.1]);
  assert.deepEqual([report.outcome, report.matchSeconds], ["completed", 3]);
});

Deno.test("at the time limit every motor stops, background steps end, and the shutdown mission runs", async () => {
  let powered;
  const report = await simulate([
    (
      Defs,
    ) => [setMotorPower(Defs.third_motor, 80), background(loopForever(Defs.claw.open())), driveForward(500)],
    () => fail,
  ], {
    shutdownIn: 2,
    shutdown: () => [
      waitForSeconds(0.3),
      run(({ outputs }) => powered = [0, 1, 2].map((port) => outputs.isPowered(port))),
    ],
  });
  assert.deepEqual([report.outcome, report.matchSeconds, powered], ["timeLimit", 2, [false, false, false]]);
  assert.deepEqual(missionsOf(report), ["M1", "Shutdown"]);
  assertAllOff(report);
});

Deno.test("a motor keeps its command into the shutdown mission, but not past the limit", async () => {
  const seen = [];
  const look = run(({ outputs }) => seen.push(outputs.isPowered(2)));
  const report = await simulate((Defs) => setMotorPower(Defs.third_motor, 80), {
    shutdownIn: 1,
    shutdown: () => [look, waitForSeconds(1.05), look],
  });
  assert.deepEqual(seen, [true, false]);
  assertAllOff(report);
});

Deno.test("shutdown_in of 0 is no limit, with a warning", async () => {
  const report = await simulate(() => waitForSeconds(200), { shutdownIn: 0 });
  assert.equal(report.matchSeconds, 200);
  assert.match(report.log.find(({ level }) => level === "warn").msg, /no time limit/);
});

Deno.test("an error skips the other main missions, runs the shutdown mission and fails the run", async () => {
  const report = await simulate([
    (Defs) => [setMotorPower(Defs.third_motor, 80), fail],
    () => driveForward(10),
  ], { shutdown, mayFail: true });
  assert.deepEqual([report.outcome, report.error, missionsOf(report)], ["error", "broken", [
    "M1",
    "Shutdown",
  ]]);
  assertAllOff(report);
});

Deno.test("an error in set-up ends the run without a match or a shutdown mission", async () => {
  const report = await simulate(() => driveForward(10), {
    setup: (Defs) => [setMotorPower(Defs.third_motor, 80), fail],
    shutdown,
    mayFail: true,
  });
  assert.deepEqual([report.outcome, report.matchSeconds, missionsOf(report)], ["error", 0, ["Setup"]]);
  assertAllOff(report);
});

Deno.test("the shutdown mission is bounded, and its error fails the run", async () => {
  const endless = await simulate(() => [], { shutdown: () => driveForward(1000) });
  assert.deepEqual([endless.outcome, endless.steps[0].endS], ["watchdog", 10]);
  assertAllOff(endless);
  assert.equal((await simulate(() => [], { shutdown: () => fail, mayFail: true })).error, "broken");
});

Deno.test("running over a timeBudget ends all main missions, and each mission has its own", async () => {
  const report = await simulate([() => waitForSeconds(1.5), () => driveForward(500), () => fail], {
    timeBudget: 2,
    shutdown,
  });
  assert.deepEqual([report.outcome, report.matchSeconds, report.error], [
    "watchdog",
    3.5,
    "M2 ran over its timeBudget of 2 s",
  ]);
  assert.deepEqual(missionsOf(report), ["M1", "M2", "Shutdown"]);
});

Deno.test("a watchdog that is fed or stopped stays quiet, and one that is not raises its error in the mission", async () => {
  let raised;
  const report = await simulate(() => [
    startWatchdog("a", { timeout: 1 }),
    startWatchdog({ timeout: 2 }),
    waitForSeconds(0.9),
    feedWatchdog("a"),
    waitForSeconds(0.9),
    stopWatchdog("a"),
    feedWatchdog(),
    feedWatchdog("unknown"),
    run((robot) => waitForSeconds(9).runStep(robot).catch((error) => raised = error)),
  ]);
  assert.deepEqual([report.outcome, report.matchSeconds], ["watchdog", 3.8]);
  assert.ok(raised instanceof raccoon.WatchdogExpiredError);
  assert.match(report.log.find(({ level }) => level === "warn").msg, /no watchdog of that name/);
});

Deno.test("a watchdog ends with its mission", async () => {
  const report = await simulate([() => startWatchdog({ timeout: 1 }), () => waitForSeconds(3)]);
  assert.equal(report.outcome, "completed");
});

Deno.test("checkpoints wait for the match clock, warn when late, and can be skipped", async () => {
  const steps = () => [
    raccoon.doUntilCheckpoint(1, driveForward(500)),
    raccoon.doUntilCheckpoint(2, waitForSeconds(0.1)),
    raccoon.doUntilCheckpoint(1, fail),
    waitForCheckpoint(0.5),
    waitForCheckpoint(5),
  ];
  const report = await simulate(steps);
  assert.deepEqual(report.steps.map(({ endS }) => endS), [1, 1.1, 2, 5]);
  assert.equal(report.log.filter(({ msg }) => msg.endsWith("late")).length, 2);
  assert.equal(
    (await simulate(() => waitForCheckpoint(50), { flags: { noCheckpoints: true } })).matchSeconds,
    0,
  );
});

Deno.test("a stop, or a back end that fails, ends the run at once with everything off", async () => {
  const mission = (Defs) => [Defs.claw.open(), setMotorPower(Defs.third_motor, 80), driveForward(500)];
  const after = (act) => ({ session }) => ({
    wait: () => void (session.robot.clock.matchS > 2 && act(session)),
  });
  const stopped = await simulate(mission, { shutdown, pacer: after((session) => session.loop.stop()) });
  assert.deepEqual([stopped.outcome, missionsOf(stopped), stopped.steps.at(-1).ended], [
    "stopped",
    ["M1"],
    "cancelled",
  ]);
  assertAllOff(stopped);
  const broken = await simulate(mission, {
    mayFail: true,
    pacer: after(() => {
      throw new Error("link lost");
    }),
  });
  assert.deepEqual([broken.outcome, broken.error], ["error", "link lost"]);
  assertAllOff(broken);
});

Deno.test("a simulated set-up that can never end is reported, with the step that it is stuck in", async () => {
  const report = await simulate(() => [], {
    setup: (Defs) => raccoon.waitForDigital(Defs.bumper),
    mayFail: true,
  });
  assert.match(report.error, /waitForDigital\(bumper\) has not ended after an hour/);
});

Deno.test("the heading holds through a long wait, whatever the gyro's bias and mounting", async () => {
  const { simulation, io } = prepareSim(() => [raccoon.turnLeft(90), driveForward(30)], {
    noise: 1,
    setup: () => waitForSeconds(300),
  });
  const read = io.read.bind(io);
  io.read = (inputs) => {
    read(inputs);
    // The board stands on its side, with y pointing up.
    for (const raw of [inputs.gyroRaw, inputs.accelRaw]) raw.set([raw[0], -raw[2], raw[1]]);
  };
  const { pose, estimatedPose } = await simulation.run();
  assertNear(pose.headingDeg, 90, 1.5);
  assertNear(estimatedPose.headingDeg, 90, 0.5);
});

Deno.test("onAnomaly fires once for an unusual time, while a slow step still runs", async () => {
  const seconds = [1, 1.05, 1, 3, 1];
  const firedAt = [];
  const step = raccoon.defer(() => waitForSeconds(seconds.shift())).onAnomaly((_, { clock }) =>
    firedAt.push(clock.matchS)
  );
  await simulate(() => raccoon.loopFor(step, 5));
  assert.equal(firedAt.length, 1);
  assertNear(firedAt[0], 3.05 + 1.33, 0.03);
});

Deno.test("an anomaly step that needs the same hardware runs afterwards, and skipTiming opts out", async () => {
  for (const skips of [false, true]) {
    const seconds = [1, 1, 0.2];
    const drive = driveForward(500).onAnomaly(raccoon.turnLeft(90)).until(
      raccoon.custom(({ clock }) => clock.matchS >= endS),
    );
    let endS = 0;
    const report = await simulate(() =>
      raccoon.loopFor(
        raccoon.seq([
          run(({ clock }) => endS = clock.matchS + seconds.shift()),
          skips ? drive.skipTiming() : drive,
        ]),
        3,
      )
    );
    assert.equal(report.steps.at(-1).name.startsWith("turnLeft"), !skips);
  }
});

Deno.test("on hardware, a step is judged against earlier runs, and the report keeps its time", async () => {
  const { robot: { config, defs }, io } = prepareSim(() => []);
  const log = [];
  const plan = { main: [{ name: "M1", mission: { sequence: () => waitForSeconds(2) } }] };
  const flags = { stepTimings: { "M1 waitForSeconds(2) 1": [1, 1.1] } };
  const session = new RunSession({
    config,
    defs,
    plan,
    io,
    flags,
    calibration: {},
    seed: 1,
    isSimulated: false,
    locate() {},
    startPose: config.simulation.startPose,
    onLog: ({ msg }) => log.push(msg),
  });
  const report = await session.run({ wait() {} });
  assert.deepEqual([report.timings, report.pose], [{ "M1 waitForSeconds(2) 1": 2 }, null]);
  assert.match(log.at(-1), /is taking longer than its usual 1.05 s/);
});
