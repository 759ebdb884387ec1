// Slips that show as a mission is built. Each gives a warning before anything moves, and the mission still runs.
import assert from "node:assert/strict";
import * as r from "../../../robot/mod.ts";
import { simulate } from "../../support/sim.ts";

async function warningsOf(mission) {
  const { log } = await simulate(mission, { shutdownIn: 1 });
  return log.filter(({ level, t, phase }) => level === "warn" && phase === "setup" && t <= 0.01)
    .map(({ msg }) => msg);
}

const [soon, far] = [r.afterSeconds(0.1), r.afterCm(5)];

const SLIPS = [
  [() => r.driveForward().until(far).until(soon), /replaces the condition afterCm\(5\)[^]*a\.or\(b\)/],
  [() => r.driveForward({ until: far }).until(soon), /replaces the condition afterCm\(5\)/],
  [() => r.driveForward().until(far, soon), /\.until\(\) drops all after its first/],
  [() => r.waitFor(soon.or(far, far)), /\.or\(\) drops/],
  [() => r.seq([r.stop()], r.stop()), /seq drops/],
  [() => r.parallel([r.stop(), r.stop()]), /one after the other/],
  [
    ({ claw }) => [r.background(claw.open(), { name: "arm" }), r.waitForBackground("amr")],
    /Did you mean "arm"/,
  ],
  [() => r.waitForBackground("lift"), /background\(step, { name: "lift" }\)/],
  [() => [r.startWatchdog("scoop"), r.feedWatchdog("scop")], /Did you mean "scoop"/],
  [() => r.startWatchdog(""), /should be a word/],
  [() => r.wallAlignForward({ maxDuration: 0 }), /maxDuration is 0/],
  [() => r.wallAlignForward().accelThreshold(0).speed(0.1), /accelThreshold is 0, so it finds a wall/],
  [() => r.driveUntilImpact({ accelThreshold: 0 }), /accelThreshold is 0/],
  [({ claw }) => r.servo(claw, 1400), /is 1400°, but a servo stops at 230°[^]*write 123/],
  [({ claw }) => r.shakeServo(claw, 0.1, -90, 20), /is -90°/],
  [({ left_ir }) => r.waitFor(r.onBlack(left_ir, { threshold: 0 })), /holds on any colour/],
  [({ left_ir }) => r.waitFor(r.onAnalogAbove(left_ir, 5000)), /can never hold/],
  [({ left_ir }) => r.moveUntil(left_ir, "black"), /has no speed/],
  [() => r.waitForSeconds(500), /500 milliseconds are 0.5/],
  [() => r.runIfDebug(r.calibrate(70, { distanceCm: 50 })), /distanceCm is given twice/],
  [() =>
    new class Lift extends r.Step {
      executeStep() {}
      required_resources() {}
    }(), /Lift.required_resources has no effect[^]*Name it requiredResources/],
];

Deno.test("each slip gives one warning before anything moves", async () => {
  for (const [mission, expected] of SLIPS) {
    const warnings = await warningsOf(mission);
    assert.equal(warnings.length, 1, `${mission}: ${warnings}`);
    assert.match(warnings[0], expected);
  }
});

Deno.test("what only looks like a slip gives no warning", async () => {
  const warnings = await warningsOf(({ claw, left_ir }) => [
    r.background(claw.open(), { name: "arm" }),
    r.waitForBackground("arm"),
    r.startWatchdog(),
    r.stopWatchdog(),
    r.servo(claw, 218),
    r.parallel([r.stop(), r.stop()], r.waitForSeconds(0)),
    r.optimize([r.driveForward().until(r.onWhite(left_ir).andThen(far))]),
  ]);
  assert.deepEqual(warnings, []);
});

Deno.test("a slip is told once, though its mission is built again, and also if it is made during the run", async () => {
  const twice = (cm) => r.driveForward().until(r.afterCm(cm)).until(soon);
  const { log } = await simulate(() => [twice(1), r.loopFor(r.defer(() => twice(2)), 3)]);
  assert.deepEqual(log.filter(({ level }) => level === "warn").map(({ phase }) => phase), ["setup", "match"]);
});

Deno.test("a shake of no time goes to its first angle", async () => {
  const { servos } = await simulate(({ claw }) => r.shakeServo(claw, 0, 40, 120));
  assert.equal(servos.claw.degrees, 40);
});
