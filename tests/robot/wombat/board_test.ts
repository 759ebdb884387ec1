// The back end against both builds of the stand-in, through real FFI.
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { BUTTON_PORT, Inputs, MotorMode, Outputs } from "../../../robot/io/robot_io.ts";
import { ALL_PORTS, TRANSFERS_PER_TICK } from "../../../robot/wombat/board.ts";
import { CounterFilter } from "../../../robot/wombat/counter_filter.ts";
import { openBoard } from "../../../robot/wombat/open_board.ts";
import { WombatIo } from "../../../robot/wombat/wombat_io.ts";
import { standinBoard } from "../../support/standin/standin.ts";

/** A board whose firmware runs 10 ms in each tick, however long that really takes. */
function bench({ motorPolarity = "kipr", ...options }) {
  const standin = standinBoard({ isClockHeld: 1, clockMs: 1e6, ...options });
  const board = openBoard(standin.library);
  board.stopAll();
  let ticks = 0;
  const io = new WombatIo(board, { nowS: () => ticks / 100, motorPolarity });
  const [inputs, outputs] = [new Inputs(), Object.assign(new Outputs(), ALL_PORTS)];
  /** Returns the transfers of the last tick. */
  function tick(count = 1) {
    for (let left = count;; left--) {
      standin.set({ clockMs: 1e6 + 10 * ++ticks, transfers: 0 });
      io.read(inputs);
      io.write(outputs);
      if (left === 1) return standin.read().transfers;
    }
  }
  const command = (port, mode, value) =>
    [outputs.motorModes[port], outputs.motorValues[port]] = [mode, value];
  return { ...standin, board, io, inputs, outputs, tick, command };
}

const motorCommand = fc.oneof(
  fc.constantFrom([MotorMode.OFF, 0], [MotorMode.BRAKE, 0], [MotorMode.SPEED, 0]),
  fc.tuple(fc.constant(MotorMode.POWER), fc.integer({ min: -100, max: 100 })),
  fc.tuple(fc.constant(MotorMode.SPEED), fc.integer({ min: -1500, max: 1500 })),
);
const four = (value) => fc.array(value, { minLength: 4, maxLength: 4 });
const pulse = fc.oneof(fc.constant(0), fc.integer({ min: 600, max: 2400 }));
const pushes = ({ mode, goal, powered }) => mode === "speed" ? goal !== 0 : powered;

function assertHolds({ motors, servos }, { motorModes, motorValues, servoPulsesUs }) {
  motors.forEach(({ mode, goal, bridge, duty }, port) => {
    const value = motorValues[port];
    if (motorModes[port] === MotorMode.SPEED) return assert.deepEqual([mode, goal], ["speed", value]);
    const idle = motorModes[port] === MotorMode.BRAKE ? "brake" : "coast";
    assert.deepEqual([mode, bridge], ["power", value > 0 ? "forward" : value < 0 ? "reverse" : idle]);
    if (value !== 0) assert.equal(duty, 4 * Math.abs(value));
  });
  servos.forEach(({ enabled, pulseUs }, port) => {
    assert.equal(enabled, servoPulsesUs[port] > 0);
    if (enabled) assert.ok(Math.abs(pulseUs - servoPulsesUs[port]) <= 1);
  });
}

for (const registers of [true, false]) {
  const test = (name, run) =>
    Deno.test(`${registers ? "registers" : "C calls"}: ${name}`, { ignore: Deno.build.os !== "linux" }, run);

  test("any outputs arrive within the budget, and a stop within its tick", () => {
    using robot = bench({ registers });
    assert.equal(robot.board.usesRegisters, registers);
    const change = fc.tuple(four(motorCommand), four(pulse), fc.nat(1023), fc.boolean());
    const property = fc.property(fc.array(change, { minLength: 1, maxLength: 6 }), (changes) => {
      for (const [motors, pulses, digitalBits, button] of changes) {
        motors.forEach(([mode, value], port) => robot.command(port, mode, value));
        robot.outputs.servoPulsesUs.set(pulses);
        robot.set({ digitalBits, button });
        assert.ok(robot.tick() <= TRANSFERS_PER_TICK);
        robot.read().motors.forEach((motor, port) => assert.ok(motors[port][1] !== 0 || !pushes(motor)));
      }
      for (let tick = 0; tick < 10; tick++) assert.ok(robot.tick() <= TRANSFERS_PER_TICK);
      assertHolds(robot.read(), robot.outputs);
    });
    fc.assert(property, { seed: 4, numRuns: 150 });
  });

  test("each counter follows its own port's motor", () => {
    for (let port = 0; port < 4; port++) {
      using robot = bench({ registers });
      robot.command(port, MotorMode.SPEED, -1000);
      robot.tick(100);
      const expected = [0, 1, 2, 3].map((each) => each === port ? -22 : 0);
      assert.deepEqual(Array.from(robot.inputs.counters, (count) => Math.trunc(count / 1e4)), expected);
    }
  });

  test("raccoon's polarity turns commands and counters round, and leaves servos alone", () => {
    using robot = bench({ registers, motorPolarity: "raccoon" });
    robot.command(0, MotorMode.SPEED, 1000);
    robot.command(3, MotorMode.POWER, -50);
    robot.outputs.servoPulsesUs[1] = 900;
    robot.tick(50);
    const { motors, servos } = robot.read();
    assert.deepEqual([motors[0].goal, motors[3].bridge, servos[1].pulseUs], [-1000, "forward", 900]);
    assert.deepEqual(motors.map(({ counter }) => Math.sign(counter)), [-1, 0, 0, 1]);
    assert.deepEqual(Array.from(robot.inputs.counters, Math.sign), [1, 0, 0, -1]);
  });

  test("every input arrives in the board's own units", () => {
    const analog = [0, 11, 222, 3333, 4095, 5];
    const imu = { gyroDps: [-100, 50, 200], accelG: [0.5, -0.25, -0.75] };
    using robot = bench({ registers, analog, ...imu, digitalBits: 0b1000000101, button: 1, batteryV: 6.5 });
    robot.tick(30);
    const { inputs } = robot;
    assert.deepEqual([...inputs.analog], analog);
    assert.equal(inputs.digitalBits, 1 << BUTTON_PORT | 0b1000000101);
    const isNear = (value, expected) => assert.ok(Math.abs(value - expected) <= 10, `${value}, ${expected}`);
    imu.gyroDps.forEach((dps, axis) => isNear(inputs.gyroRaw[axis], dps * 16.4));
    imu.accelG.forEach((g, axis) => isNear(inputs.accelRaw[axis], g * 8192));
    isNear(inputs.batteryMv, 6500);
  });

  test("an IMU at its default ranges is corrected, and a jolt at the start is not taken for one", () => {
    for (const imuAtDefaultRanges of [1, 0]) {
      using robot = bench({ registers, imuAtDefaultRanges, gyroDps: [0, 0, 100], accelG: [0, 0, -2] });
      robot.tick(5);
      robot.set({ accelG: [0, 0, -1] });
      robot.tick(80);
      assert.equal(Math.round(robot.inputs.gyroRaw[2] / 16.4), 100);
      assert.equal(Math.round(robot.inputs.accelRaw[2] / 819.2), -10);
    }
  });

  test("a torn counter is left out", () => {
    using robot = bench({ registers });
    robot.command(0, MotorMode.SPEED, 1000);
    robot.tick(50);
    const before = robot.inputs.counters[0];
    robot.set({ tornReads: 1 });
    robot.tick();
    assert.equal(robot.inputs.counters[0], before);
    robot.tick();
    assert.ok(Math.abs(robot.inputs.counters[0] - before - 4760) <= 1000);
  });

  test("a dead link never presses the button: a short one is survived, and a long one is an error", () => {
    using robot = bench({ registers });
    robot.tick(30);
    for (const deadLink of [1, 1, 1, 0, 0, 1, 1, 1, 1]) {
      robot.set({ deadLink });
      robot.tick();
      assert.deepEqual([robot.inputs.digitalBits, ...robot.inputs.analog], [0, ...Array(6).fill(200)]);
    }
    assert.throws(robot.tick, /link to the Wombat's board was lost/);
    assert.equal(robot.board.stopAll(), false);
  });

  test("a stop holds when a write is lost, and leaves the motors usable", () => {
    using robot = bench({ registers });
    for (let port = 0; port < 4; port++) {
      robot.command(port, port % 2 ? MotorMode.SPEED : MotorMode.POWER, 90);
    }
    robot.outputs.servoPulsesUs.fill(1000);
    robot.tick(10);
    robot.set({ lostWrites: 3 });
    assert.equal(robot.board.stopAll(), true);
    const { isPowered, isHolding, motors } = robot.read();
    assert.deepEqual([isPowered, isHolding, motors.some((motor) => motor.isForcedOff)], [
      false,
      false,
      false,
    ]);
  });
}

Deno.test("what another program overwrites is sent again", { ignore: Deno.build.os !== "linux" }, () => {
  using robot = bench({ registers: true });
  robot.command(2, MotorMode.POWER, -40);
  robot.command(0, MotorMode.SPEED, 700);
  robot.tick(2);
  robot.setRegisters(58, 0b100, 0xff, 0, 0xf0, 0, 0);
  robot.tick(32);
  assertHolds(robot.read(), robot.outputs);
});

Deno.test("a counter is followed across its wrap, and past a clearing by another program", () => {
  const start = 2 ** 31 - 1000;
  const filter = new CounterFilter(start);
  const raws = [start + 2000 | 0, 0, 0, 0, 500];
  assert.deepEqual(raws.map((raw, tick) => filter.next(raw, (tick + 1) / 100) - start | 0), [
    2000,
    2000,
    2000,
    2000,
    2500,
  ]);
});
