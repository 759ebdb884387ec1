import assert from "node:assert/strict";
import * as fc from "fast-check";
import { Pose } from "../../../robot/control/pose.ts";
import { firstLine, joinBytes, makeChunk } from "../../../robot/record/recording/chunks.ts";
import { Column, COLUMNS, UNITS_PER_M, UNITS_PER_RAD } from "../../../robot/record/recording/format.ts";
import { Recorder } from "../../../robot/run/replay/recorder.ts";
import { Recording } from "../../../robot/record/recording/recording.ts";
import { ReplayIo } from "../../../robot/run/replay/replay_io.ts";
import { RowWriter, splitRows } from "../../../robot/record/recording/rows.ts";
import { Inputs, Outputs } from "../../../robot/io/robot_io.ts";
import { loadRecording } from "../../../robot/record/run_files.ts";
import { tempDir } from "../../support/files.ts";
import { robotConfig } from "../../support/sim.ts";

const SEEDED = { seed: 1, numRuns: 200 };
const HEADER = {
  seed: 1,
  flags: {},
  isSimulated: true,
  maxSpeedUnits: 1500,
  startPose: { xCm: 0, yCm: 0, headingDeg: 0 },
  calibration: {},
  config: robotConfig(),
  sources: {},
};
const anyNumber = fc.oneof(fc.integer(), fc.constantFrom(32767, 32768, -32768, -32769));
const smallCells = fc.array(fc.integer({ min: -9000, max: 9000 }), {
  minLength: COLUMNS,
  maxLength: COLUMNS,
});
// Mostly small values, so that a single one that does not fit must be noticed by itself.
const anyRow = fc.tuple(smallCells, fc.nat(2 * COLUMNS), anyNumber)
  // These two would make a float NaN, whose bits need not survive.
  .map(([cells, ...rest]) => [cells.with(1, Math.abs(cells[1])).with(3, Math.abs(cells[3])), ...rest])
  .map(([cells, column, value]) =>
    Int32Array.from(column >= Column.counters && column < COLUMNS ? cells.with(column, value) : cells)
  );
const anyChunks = fc.array(fc.array(anyRow, { maxLength: 4 }), { minLength: 1, maxLength: 4 });

function addRow(writer, row) {
  const [timeS, batteryMv] = new Float64Array(row.buffer, 0, 2);
  const [inputs, outputs] = [new Inputs(), new Outputs()];
  for (const [name, values] of Object.entries({ ...inputs, ...outputs })) {
    if (values instanceof Int32Array) values.set(row.subarray(Column[name], Column[name] + values.length));
  }
  const pose = (at) =>
    new Pose(row[at] / UNITS_PER_M, row[at + 1] / UNITS_PER_M, row[at + 2] / UNITS_PER_RAD);
  Object.assign(inputs, { timeS, batteryMv, digitalBits: row[Column.digitalBits] });
  writer.add(inputs, outputs, pose(Column.odometry), pose(Column.truth));
}

function bytesOf(chunks) {
  const writer = new RowWriter();
  const parts = [firstLine(), makeChunk(HEADER)];
  for (const rows of chunks) {
    rows.forEach((row) => addRow(writer, row));
    parts.push(...splitRows(writer.take(), 2).map((words) => makeChunk([], words)));
  }
  return joinBytes(parts);
}

const cellsOf = ({ rows, tickCount }) => [...rows.subarray(0, tickCount * COLUMNS)];
const flat = (chunks) => chunks.flat().flatMap((row) => [...row]);

Deno.test("any rows come back as they were, wherever the bytes are cut", () => {
  fc.assert(
    fc.property(anyChunks, fc.integer({ min: 1, max: 300 }), (chunks, size) => {
      const [bytes, recording] = [bytesOf(chunks), new Recording()];
      for (let at = 0; at < bytes.length; at += size) recording.push(bytes.subarray(at, at + size));
      assert.deepEqual(cellsOf(recording), flat(chunks));
    }),
    SEEDED,
  );
});

Deno.test("a power cut, which leaves a short file, zeros or a wrong byte, only loses the rows from there on", () => {
  const damages = {
    short: (bytes, at) => bytes.subarray(0, at),
    zeros: (bytes, at) => bytes.fill(0, at),
    flipped: (bytes, at) => bytes.with(at, bytes[at] ^ 0x10),
  };
  fc.assert(
    fc.property(anyChunks, fc.nat(), fc.constantFrom(...Object.values(damages)), (chunks, place, damage) => {
      const bytes = bytesOf(chunks);
      const at = firstLine().length + place % (bytes.length - firstLine().length);
      const cells = cellsOf(new Recording().push(damage(bytes, at)));
      const sound = chunks.filter((_, index) => bytesOf(chunks.slice(0, index + 1)).length <= at);
      assert.ok(cells.length >= flat(sound).length);
      assert.deepEqual(cells, flat(chunks).slice(0, cells.length));
    }),
    SEEDED,
  );
});

Deno.test("every field of the inputs reaches a replay bit for bit", () => {
  let next = 0;
  const given = new Inputs();
  for (const [name, value] of Object.entries(given)) {
    if (typeof value === "number") given[name] = name === "digitalBits" ? 0x405 : Math.PI * ++next;
    else if (name === "messages") value.push({ service: "vision", json: '{"é":1}' });
    else if (Array.isArray(value)) value.push({ action: "click", buttonId: "ök", screenId: 3 });
    else value.forEach((_, index) => value[index] = ++next * 100_003);
  }
  const recording = new Recording();
  const recorder = new Recorder({ maxSpeedUnits: 1500, read() {}, write() {} }, {
    ...HEADER,
    program: { data: { config: HEADER.config, bundle: { sources: {} } } },
    onChunk: (bytes) => recording.push(bytes),
  });
  recorder.read(given);
  recorder.write(new Outputs());
  recorder.finish({ outcome: "completed", matchSeconds: 0 });
  const replayed = new Inputs();
  new ReplayIo(recording).read(replayed);
  assert.deepEqual(replayed, given);
});

Deno.test("a file that is no recording, a newer one or an empty one is refused with its name", () => {
  const contents = {
    "not a Denkit recording": "time,x,y\n0,0,0\n1,1,1\n2,2,2\n",
    "newer Denkit": "denkit-recording 2 \nwhatever",
    "ends before its first tick": "",
    "is damaged before its first tick": joinBytes([firstLine(), new Uint8Array(100)]),
  };
  for (const [complaint, content] of Object.entries(contents)) {
    using dir = tempDir({ "recording.bin": content });
    assert.throws(() => loadRecording(dir.path), {
      message: new RegExp(complaint),
      at: { file: dir.file("recording.bin") },
    });
  }
  using dir = tempDir();
  assert.throws(() => loadRecording(dir.path), /has no recording/);
});
