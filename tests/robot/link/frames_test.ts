import assert from "node:assert/strict";
import * as fc from "fast-check";
import { ByteReader } from "../../../host/base/byte_reader.ts";
import { UserError } from "../../../host/base/errors.ts";
import { PipeSocket } from "../../../robot/link/pipe_socket.ts";
import { CALIBRATION, calibrationText, MOTORS, motorsText, pair } from "./pair.ts";

const frameOf = (
  kind,
  body,
) => [...new Uint8Array(Uint32Array.of(body.length).buffer).reverse(), kind, ...body];

async function messagesIn(pieces, { ends = true, mostSilenceS = 10 } = {}) {
  let timer;
  const input = new ReadableStream({
    start(controller) {
      for (const piece of pieces) controller.enqueue(Uint8Array.from(piece));
      if (ends) controller.close();
      else timer = setInterval(() => controller.enqueue(Uint8Array.from(frameOf(0, []))), 500);
    },
    cancel: () => clearInterval(timer),
  });
  const socket = new PipeSocket(new ByteReader(input), new WritableStream(), mostSilenceS);
  const messages = [];
  socket.addEventListener("message", ({ data }) => messages.push([...new Uint8Array(data)]));
  await new Promise((resolve) => socket.addEventListener("close", resolve));
  return messages;
}

Deno.test("frames arrive whole however they are cut up, and any bytes after them only close the link", async () => {
  const bytes = fc.array(fc.nat(255), { maxLength: 40 });
  const property = fc.asyncProperty(
    fc.array(bytes),
    bytes,
    fc.integer({ min: 1, max: 30 }),
    async (bodies, junk, size) => {
      const stream = [...bodies.flatMap((body) => [...frameOf(2, body), ...frameOf(0, [])]), ...junk];
      const pieces = Array.from(
        { length: Math.ceil(stream.length / size) },
        (_, at) => stream.slice(at * size).slice(0, size),
      );
      assert.deepEqual((await messagesIn(pieces)).slice(0, bodies.length), bodies);
    },
  );
  await fc.assert(property, { seed: 17, numRuns: 200 });
});

Deno.test("a file that changes between the survey and its reading is surveyed again", async () => {
  using both = pair({ [CALIBRATION]: calibrationText(100) });
  await both.laptop.sync();
  both.robot.write(CALIBRATION, calibrationText(200));
  let surveys = 0;
  await both.laptop.sync({}, {
    onText(text) {
      if (text.includes('"survey"')) surveys++;
      if (text.includes('"readYaml"')) {
        both.robot.write(CALIBRATION, calibrationText(surveys === 1 ? 2 : 200));
      }
    },
  });
  assert.deepEqual([surveys, both.laptop.read(CALIBRATION)], [3, calibrationText(200)]);
});

Deno.test("a frame whose length is garbled ends the link, although heartbeats keep coming", async () => {
  assert.deepEqual(await messagesIn([[0, 1, 0, 0, 2]], { ends: false, mostSilenceS: 1 }), []);
});

Deno.test("a sync in which one byte is garbled ends with a result or a clear error, and leaves every file whole", async () => {
  using both = pair();
  const { laptop, robot } = both;
  const whole = {};
  const edit = (round) => {
    laptop.write("src/a.ts", `a ${round}`);
    robot.write(MOTORS, motorsText({ left: round }));
    robot.write(CALIBRATION, calibrationText(round));
  };
  await laptop.sync();
  edit(100);
  await laptop.sync({}, whole);
  const places = fc.tuple(fc.nat(whole.bytes - 1), fc.integer({ min: 1, max: 255 }));

  for (
    const [index, [atByte, bits]] of (await fc.sample(fc.noBias(places), { seed: 17, numRuns: 40 })).entries()
  ) {
    const round = 101 + index % 800;
    edit(round);
    const before = robot.read("src/a.ts");
    await laptop.sync({}, { garble: { atByte, bits } }).catch((error) => {
      assert.ok(error instanceof UserError, `byte ${atByte}: ${error.stack}`);
    });
    assert.ok([before, `a ${round}`].includes(robot.read("src/a.ts")));
    await laptop.sync();
    assert.deepEqual(laptop.files(), robot.files(), `byte ${atByte}`);
    assert.deepEqual([laptop.read(MOTORS), laptop.read(CALIBRATION)], [
      motorsText({ left: round }),
      calibrationText(round),
    ]);
  }
});
