import assert from "node:assert/strict";
import * as fc from "fast-check";
import { ChunkWriter, firstLine, joinBytes } from "../../../robot/io/replay/chunks.ts";
import { COLUMNS } from "../../../robot/io/replay/format.ts";
import { Recorder } from "../../../robot/io/replay/recorder.ts";
import { Recording } from "../../../robot/io/replay/recording.ts";
import { ReplayIo } from "../../../robot/io/replay/replay_io.ts";
import { Inputs, Outputs } from "../../../robot/io/robot_io.ts";
import { loadRecording } from "../../../robot/replay/run_files.ts";
import { tempDir } from "../../support/files.ts";

const SEEDED = { seed: 1, numRuns: 60 };
const anyRow = fc.int32Array({ minLength: COLUMNS, maxLength: COLUMNS });
const nearLimits = fc.array(fc.constantFrom(0, 32767, 32768, -32767, -32768, -32769), {
  minLength: COLUMNS,
  maxLength: COLUMNS,
}).map((values) => Int32Array.from(values));
const anyChunks = fc.array(fc.array(fc.oneof(anyRow, nearLimits), { maxLength: 4 }), {
  minLength: 1,
  maxLength: 4,
});

function bytesOf(chunks) {
  const writer = new ChunkWriter();
  const parts = [firstLine(), writer.takeChunk({ seed: 1 })];
  for (const rows of chunks) {
    rows.forEach((row) => writer.addRow(row));
    parts.push(writer.takeChunk([]));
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
    { ...SEEDED, numRuns: 200 },
  );
});

Deno.test("every field of the inputs reaches a replay bit for bit", () => {
  let next = 0;
  const given = new Inputs();
  for (const [name, value] of Object.entries(given)) {
    if (typeof value === "number") given[name] = name === "digitalBits" ? 0x405 : Math.PI * ++next;
    else if (Array.isArray(value)) value.push({ action: "click", buttonId: "ök", screenId: 3 });
    else value.forEach((_, index) => value[index] = ++next * 100_003);
  }
  const recording = new Recording();
  const recorder = new Recorder({ maxSpeedUnits: 1500, read() {}, write() {} }, {
    program: { data: { config: {}, bundle: { sources: {} } } },
    onChunk: (bytes) => recording.push(bytes),
  });
  recorder.read(given);
  recorder.write(new Outputs());
  recorder.finish({});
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
