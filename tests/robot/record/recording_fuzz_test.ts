import assert from "node:assert/strict";
import { UserError } from "../../../host/base/errors.ts";
import { SeededRandom } from "../../../robot/control/random.ts";
import {
  FIRST_LINE_BYTES,
  firstLine,
  joinBytes,
  makeChunk,
  parseChunk,
} from "../../../robot/record/recording/chunks.ts";
import { loadRecording, openLongTrace } from "../../../robot/record/run_files.ts";
import { csvOf } from "../../../robot/record/trace/csv.ts";
import { writeMcap } from "../../../robot/record/trace/mcap.ts";
import { failureTick, traceOf } from "../../../robot/record/trace/trace.ts";
import { endText } from "../../../robot/record/verdict_text.ts";
import { replay, withRecordedMeasurements } from "../../../robot/run/replay/replay.ts";
import { BUNDLING_TEST, prepare, projectOf, record } from "../../support/recorded.ts";

const ROUNDS = Number(Deno.env.get("FUZZ_ROUNDS") ?? 150);
const ODD_VALUES = [undefined, null, -1, 1e308, 0.5, "", "x", [], [null], {}, true];

function chunksOf(bytes) {
  const chunks = [];
  for (let at = FIRST_LINE_BYTES; at < bytes.length; at += chunks.at(-1).sizeBytes) {
    chunks.push(parseChunk(bytes.subarray(at)));
  }
  return chunks;
}

function damaged(bytes, pick) {
  const kind = pick(8);
  if (kind === 0) return bytes.subarray(0, pick(bytes.length));
  if (kind === 1) return bytes.with(pick(bytes.length), pick(256));
  // The others get a right checksum, and so reach the code behind it.
  const chunks = chunksOf(bytes).map(({ words, json }) => ({ words, content: JSON.parse(json) }));
  const chunk = chunks[pick(2) * pick(chunks.length)];
  if (kind === 2) {
    for (let count = 0; count < 9; count++) chunks[1].words[pick(chunks[1].words.length)] = pick(2 ** 16);
  } else {
    let [owner, key] = [chunk, "content"];
    while (Object.keys(owner[key] instanceof Object ? owner[key] : {}).length > 0 && pick(6) > 0) {
      const keys = Object.keys(owner = owner[key]);
      key = keys.includes("config") && pick(2) ? "config" : keys[pick(keys.length)];
    }
    owner[key] = ODD_VALUES[pick(ODD_VALUES.length)];
  }
  return joinBytes([firstLine(), ...chunks.map(({ words, content }) => makeChunk(content ?? null, words))]);
}

Deno.test("a damaged recording gives a result or a clear error", BUNDLING_TEST, async () => {
  using dir = projectOf([
    "r.expectPose({ xCm: 0 })",
    "r.run((robot) => robot.log.info(r.recorded('dice', Math.random)))",
    "r.parallel(r.waitForButton(), r.driveForward(1))",
  ]);
  const { bytes } = await record(dir, { chunkS: 0.2 });
  const { program } = await prepare(dir);
  const outcomes = { read: 0, refused: 0 };
  for (let seed = 1; seed <= ROUNDS; seed++) {
    const random = new SeededRandom(seed);
    dir.write("recording.bin", damaged(bytes, (count) => Math.floor(random.uniform() * count)));
    try {
      const recording = loadRecording(dir.path);
      failureTick(traceOf(recording));
      if (recording.end) endText(recording.end);
      const long = openLongTrace(dir.path);
      assert.ok([...csvOf(long)].join("").split("\n").length > recording.tickCount);
      await writeMcap(long, new Date(0), () => {});
      const data = {
        ...program.data,
        config: withRecordedMeasurements(program.data.config, recording.header.config),
      };
      await replay(recording, {
        program: { ...program, data },
        plan: await program.plan(recording.header.flags),
      });
      outcomes.read++;
    } catch (error) {
      // What a file's reader wraps must not be a fault of its own either.
      const isClear = error instanceof UserError &&
        !/undefined|not iterable|is not a function|JSON/.test(error.message);
      assert.ok(isClear, `Seed ${seed}: ${error.stack}`);
      outcomes.refused++;
    }
  }
  assert.ok(outcomes.read > ROUNDS / 5 && outcomes.refused > ROUNDS / 10, JSON.stringify(outcomes));
});
