import assert from "node:assert/strict";
import * as r from "../../../robot/mod.ts";
import { assertNear, simulate } from "../../support/sim.ts";

/** Runs steps on one motor, and returns its position in ticks at each `mark`. */
async function positions(build, name = "third_motor") {
  const ticks = [];
  await simulate((Defs) => build(Defs[name], r.run(() => ticks.push(Defs[name].getPosition()))));
  return ticks;
}

Deno.test("speed steps end at once, and the motor runs on at that speed", async () => {
  // A speed unit is 0.92 ticks a second, and on these two motors 0.004 rad/s.
  for (const name of ["third_motor", "fourth_motor"]) {
    for (const start of [(m) => r.setMotorVelocity(m, -500), (m) => r.setMotorDps(m, -2 * 180 / Math.PI)]) {
      const second = r.waitForSeconds(1);
      const [first, next] = await positions(
        (motor, mark) => [start(motor), second, mark, second, mark],
        name,
      );
      assertNear(next - first, -476, 3);
    }
  }
});

Deno.test("an inverted motor turns its shaft the other way, and counts the same", async () => {
  const { io } = await simulate((Defs) => [
    r.setMotorPower(Defs.third_motor, 50),
    r.setMotorPower(Defs.fourth_motor, 50),
    r.waitForSeconds(1),
  ]);
  assert.ok(io.motors[2].angleRad > 2);
  assertNear(io.motors[3].angleRad, -io.motors[2].angleRad, 0.01);
});

Deno.test("position moves arrive, absolutely and relatively, without overshooting", async () => {
  const rest = r.waitForSeconds(0.5);
  const [there, back] = await positions((motor, mark) => [
    r.moveMotorTo(motor, 700),
    rest,
    mark,
    r.moveMotorRelative(motor, -1000, { velocity: 1400 }),
    rest,
    mark,
  ]);
  assertNear(there, 700, 5);
  assertNear(back, -300, 10);
});

Deno.test("a move's own timeout warns and lets the motor finish, while cancelling stops it", async () => {
  const afterwards = (move) => positions((motor, mark) => [move(motor), mark, r.waitForSeconds(3), mark]);
  const [left, arrived] = await afterwards((motor) => r.moveMotorTo(motor, 2000, { timeout: 0.5 }));
  assert.ok(left < 500);
  assertNear(arrived, 2000, 5);
  const [, stopped] = await afterwards((motor) => r.timeout(r.moveMotorTo(motor, 2000), 0.5));
  assert.ok(stopped < 600);
});

Deno.test("a motor coasts furthest, a passive brake less, and an active one returns to where it was", async () => {
  const runOn = async (stop) => {
    const second = r.waitForSeconds(1);
    const [at, rest] = await positions((
      m,
      mark,
    ) => [r.setMotorPower(m, 80), second, mark, stop(m), second, mark]);
    return rest - at;
  };
  const passiveTicks = await runOn(r.motorPassiveBrake);
  assert.ok(passiveTicks > 30 && await runOn(r.motorOff) > 2 * passiveTicks);
  assertNear(await runOn(r.motorBrake), 0, 4);
  assert.equal(await runOn((motor) => r.stopMotor(motor, { mode: r.StopMode.PASSIVE_BRAKE })), passiveTicks);
});

Deno.test("motor steps refuse values out of range", () => {
  const motor = new r.Motor(0);
  assert.throws(() => r.setMotorPower(motor, 101), /power.*101/);
  assert.throws(() => r.moveMotorTo(motor, 5, { velocity: -1 }), /velocity/);
  assert.throws(() => r.motorOff(new r.Servo(0)), /must be a Motor/);
  assert.throws(() => new r.Motor(4), /port/);
});

Deno.test("a position move takes its velocity and timeout from builder methods", async () => {
  const [ticks] = await positions((motor, mark) => [
    r.moveMotorRelative(motor, 3000).skipTiming().velocity(300).timeout(1),
    mark,
  ]);
  assertNear(ticks, 300, 50);
  assert.throws(() => r.moveMotorTo(new r.Motor(0), 5).velocity(-1), /velocity must be a number above 0/);
});
