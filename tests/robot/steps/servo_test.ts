import assert from "node:assert/strict";
import * as r from "../../../robot/mod.ts";
import { assertNear, simulate } from "../../support/sim.ts";

const durations = ({ steps }) => steps.map(({ startS, endS }) => Number((endS - startS).toFixed(2)));

Deno.test("a preset adds the offset, and a plain angle does not", async () => {
  const { servos, robot: { defs: { claw } } } = await simulate((Defs) => Defs.claw.open());
  assert.deepEqual([servos.claw.degrees, claw.open.value, claw.positions.open, claw.offset], [45, 45, 40, 5]);
  assert.equal((await simulate((Defs) => r.servo(Defs.claw, 40))).servos.claw.degrees, 40);
});

Deno.test("the first move waits for a full sweep, and later ones for their own way", async () => {
  const report = await simulate(({ arm }) => [
    r.servo(arm, 0),
    r.servo(arm, 100),
    r.servo(arm, 20, { blocking: false }),
    arm.down({ speed: 70 }),
  ]);
  durations(report).forEach((seconds, index) => assertNear(seconds, [0.9, 0.5, 0, 2][index], 0.021));
});

Deno.test("a slow move follows its easing", async () => {
  const { LINEAR, EASE_IN, EASE_OUT, EASE_IN_OUT, EASE_IN_OUT_COSINE } = r.Easing;
  const atQuarter = [[LINEAR, 25], [EASE_IN, 6.25], [EASE_OUT, 43.75], [EASE_IN_OUT, 15.6], [
    EASE_IN_OUT_COSINE,
    14.6,
  ]];
  for (const [easing, degrees] of [...atQuarter, [Math.sqrt, 50]]) {
    const { servos } = await simulate(({ arm }) => [
      r.servo(arm, 0),
      r.timeout(r.slowServo(arm, 100, { speed: 25, easing }), 1),
      r.waitForSeconds(1),
    ]);
    assertNear(servos.arm.degrees, degrees, 0.5, "where the cancelled move stopped");
  }
});

Deno.test("a slow move that does not block goes on by itself", async () => {
  const { servos, matchSeconds } = await simulate(({ arm }) => [
    arm.up({ blocking: false }),
    arm.down({ speed: 140, blocking: false }),
    r.waitForSeconds(1.1),
  ]);
  assert.deepEqual([servos.arm.degrees, matchSeconds], [160, 1.1]);
});

Deno.test("disabled servos get no pulses until their next position, and clash with any servo step", async () => {
  let pulsesUs;
  const note = r.run(({ outputs }) => pulsesUs = [...outputs.servoPulsesUs]);
  await simulate(({ arm, claw }) => [claw.open(), arm.up(), r.fullyDisableServos(), arm.down(), note]);
  assert.deepEqual(pulsesUs, [0, 2200, 0, 0]);
  assert.throws(
    () => r.parallel(r.fullyDisableServos(), r.servo(new r.Servo(2), 0)),
    r.ResourceConflictError,
  );
});

Deno.test("a servo move's options are builder methods too, which leave the first step as it was", async () => {
  const report = await simulate(({ claw }) => {
    const slow = r.slowServo(claw, 105);
    return [
      claw.open().blocking(false),
      slow.speed(30),
      claw.open().speed(120),
      slow,
      r.servo(claw, 5).blocking(false),
    ];
  });
  [0, 2, 0.5, 1, 0].forEach((seconds, index) => assertNear(durations(report)[index], seconds, 0.02));
  assert.throws(() => r.slowServo(new r.Servo(0), 5).speed(0), /speed must be a number above 0/);
});
