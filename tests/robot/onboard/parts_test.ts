import assert from "node:assert/strict";
import * as fc from "fast-check";
import { ticksToRadFromTurns } from "../../../robot/control/hand_measurement.ts";
import { radPerSecondPerUnit } from "../../../robot/control/motor_scale.ts";
import { Inputs } from "../../../robot/io/robot_io.ts";
import { FrozenGyroWatch } from "../../../robot/runtime/frozen_gyro.ts";
import { InertialState } from "../../../robot/runtime/imu.ts";
import { MessageParser, toLine } from "../../../host/base/json_lines.ts";
import { QueuedWriter } from "../../../host/base/queued_writer.ts";
import { Metronome } from "../../../robot/onboard/mission/metronome.ts";
import { closeDescriptor } from "../../../robot/onboard/supervisor/posix.ts";
import { PieceKind, Ring, RingWriter } from "../../../robot/onboard/supervisor/ring.ts";
import { RunWriter } from "../../../robot/onboard/supervisor/run_writer.ts";
import { tempDir } from "../../support/files.ts";

/** The moments at which ticks begin, given what each takes and how late the system wakes it. */
function tickStarts(ticks) {
  let nowMs = 0;
  let wakeLateMs = 0;
  const sleepUntil = (timeMs) => nowMs = Math.max(nowMs, timeMs + wakeLateMs);
  const metronome = new Metronome({ nowMs: () => nowMs, sleepUntil });
  const starts = ticks.map(([workMs, lateMs]) => {
    nowMs += workMs;
    wakeLateMs = lateMs;
    metronome.awaitTick();
    return nowMs;
  });
  return { starts, loop: metronome.statistics(ticks.length) };
}

Deno.test("lateness never adds up", () => {
  const { starts, loop } = tickStarts(Array(1000).fill([4, 0.25]));
  assert.equal(starts.at(-1), 10_000.25);
  assert.deepEqual(loop, {
    ticks: 1000,
    lateP50Ms: 0.25,
    lateP99Ms: 0.25,
    overruns: 0,
    busyP50Ms: 4,
    busyP99Ms: 4,
  });
});

Deno.test("an overrun is counted once, and the ticks go on along their grid", () => {
  const { starts, loop } = tickStarts([[1, 0], [47, 0], [1, 0], [12, 0], [1, 0]]);
  assert.deepEqual(starts, [10, 60, 70, 82, 90]);
  assert.deepEqual([loop.overruns, loop.lateP99Ms], [2, 40]);
});

Deno.test("ticks never come in a burst", () => {
  const time = fc.double({ min: 0, max: 40, noNaN: true });
  const property = fc.property(fc.array(fc.tuple(time, time), { minLength: 2 }), (ticks) => {
    const { starts } = tickStarts(ticks);
    return starts.every((start, index) => index === 0 || start - starts[index - 1] > 4.999);
  });
  fc.assert(property, { seed: 4 });
});

Deno.test("messages survive being cut anywhere, and noise between them", () => {
  const texts = fc.array(fc.string({ unit: "grapheme" }));
  const property = fc.property(texts, fc.integer({ min: 1, max: 40 }), (texts, size) => {
    const bytes = new TextEncoder().encode(texts.map((text) => `${toLine({ text })}~Wombat()\n{\n`).join(""));
    const parser = new MessageParser();
    const parsed = [];
    for (let at = 0; at < bytes.length; at += size) {
      parsed.push(...parser.push(bytes.subarray(at, at + size)));
    }
    assert.deepEqual(parsed.map(({ text }) => text), texts);
  });
  fc.assert(property, { seed: 4 });
});

Deno.test("text and rows pass a small ring whole and in order", { ignore: Deno.build.os !== "linux" }, () => {
  const ring = new Ring(undefined, 32);
  const writer = new RingWriter(ring);
  const part = fc.oneof(fc.string({ unit: "grapheme", maxLength: 30 }), fc.uint8Array({ maxLength: 90 }));
  const tagged = (kind, bytes) => Array.from(bytes, (byte) => [kind, byte]);
  const property = fc.property(fc.array(fc.tuple(part, fc.boolean())), (parts) => {
    const [sent, taken] = [[], []];
    const take = () => taken.push(...ring.take().flatMap(({ kind, bytes }) => tagged(kind, bytes)));
    for (const [part, isRead] of parts) {
      const isText = typeof part === "string";
      sent.push(
        ...isText ? tagged(PieceKind.TEXT, new TextEncoder().encode(part)) : tagged(PieceKind.ROWS, part),
      );
      const passed = part.slice();
      writer.write(passed);
      if (!isText) passed.fill(0);
      if (isRead) take();
    }
    while (!writer.flush()) take();
    take();
    assert.deepEqual(taken, sent);
  });
  fc.assert(property, { seed: 4 });
  closeDescriptor(ring.descriptor);
});

Deno.test("a slow reader gets every line in order, and only the newest screen", async () => {
  let read = "";
  const writer = new QueuedWriter({
    write: (bytes) => Promise.resolve((read += String.fromCharCode(bytes[0]), 1)),
  });
  for (const [text, kind] of [["ab"], ["1", "screen"], ["c"], ["2", "screen"], ["d"]]) {
    writer.write(text, kind);
  }
  await writer.flushed();
  assert.equal(read, "abc2d");
});

Deno.test("a run folder that cannot be made costs one warning", async () => {
  using project = tempDir({ ".raccoon/runs": "a file" });
  const warnings = [];
  const writer = new RunWriter(project.path, (message) => warnings.push(message));
  writer.makeRoom();
  writer.open();
  writer.log({ t: 0, phase: "match", level: "info", source: "runtime", msg: "lost" });
  await writer.close({});
  assert.equal(writer.folder, null);
  assert.match(warnings.join("|"), /^This run's log and recording cannot be saved[^|]*$/);
});

Deno.test("a measured wheel means the same in both scales of ticks_to_rad, and keeps the file's", () => {
  const counts = [1500 * 250];
  const [small, large] = [1.8e-5, 3.6e-3].map((old) => ticksToRadFromTurns(old, counts));
  assert.deepEqual([small, large], [1.993864e-5, 3.987728e-3]);
  assert.ok(Math.abs(radPerSecondPerUnit(small) / radPerSecondPerUnit(large) - 1) < 1e-6);
});

Deno.test("the heading is right for any mounting, with a bias that drifts while the robot waits", () => {
  const unit = fc.double({ min: -1, max: 1, noNaN: true });
  const vector = fc.tuple(unit, unit, unit);
  const property = fc.property(vector.filter((axes) => Math.hypot(...axes) > 0.3), vector, (axes, bias) => {
    const up = axes.map((value) => value / Math.hypot(...axes));
    const [imu, inputs] = [new InertialState(), new Inputs()];
    const feed = (seconds, turnDps, warmth) => {
      inputs.accelRaw.set(up.map((value) => Math.round(value * 8192)));
      inputs.gyroRaw.set(
        up.map((value, axis) => Math.round((value * turnDps + 3 * bias[axis] + warmth) * 16.4)),
      );
      for (let tick = 0; tick < seconds * 100; tick++) imu.sense(inputs, 0.01, turnDps === 0);
    };
    feed(2, 0, 0);
    feed(40, 0, 0.25);
    feed(3, 30, 0.25);
    assert.ok(Math.abs(imu.headingRad * 180 / Math.PI - 90) < 0.3);
  });
  fc.assert(property, { seed: 4, numRuns: 20 });
});

Deno.test("the wheels give the heading only where they turn briskly and the IMU's readings stand still", () => {
  const headingAfter10S = ({ wheelsRadPerS, gyroRadPerS = 0, scatter = 0 }) => {
    const imu = { headingRad: 0, turnRadPerS: 0 };
    const drive = { wheels: [{ deltaRad: wheelsRadPerS / 100 }], kinematics: { turnRadPerRad: [1] } };
    const inputs = new Inputs();
    const watch = new FrozenGyroWatch({ imu, drive, inputs, clock: { dtS: 0.01 }, log: { warn() {} } });
    for (let tick = 0; tick < 1000; tick++) {
      inputs.accelRaw[0] = tick % 2 * scatter;
      imu.headingRad += (imu.turnRadPerS = gyroRadPerS) / 100;
      watch.sense();
    }
    return Math.round(imu.headingRad);
  };
  assert.equal(headingAfter10S({ wheelsRadPerS: -2 }), -20);
  assert.equal(headingAfter10S({ wheelsRadPerS: 2, scatter: 1 }), 0, "on a box");
  assert.equal(headingAfter10S({ wheelsRadPerS: 2, gyroRadPerS: 0.5 }), 5, "slipping");
  assert.equal(headingAfter10S({ wheelsRadPerS: 0.3 }), 0, "straight ahead on unequal wheels");
});
