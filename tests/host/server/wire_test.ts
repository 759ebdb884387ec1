import * as fc from "fast-check";
import assert from "node:assert/strict";
import { Peer } from "../../../host/server/peer.ts";
import { PlainSocket } from "../../../host/server/sockets.ts";
import { mutationsOf } from "../../support/mutations.ts";
import {
  decodeMessage,
  encodeMessage,
  MAX_DEPTH,
  MAX_MESSAGE_BYTES,
  Packed,
  packIfLarge,
} from "../../../host/server/wire.ts";

function roundTrip(value) {
  const message = encodeMessage(value);
  return decodeMessage(typeof message === "string" ? message : message.buffer);
}

Deno.test("any data comes back equal", () => {
  const key = fc.oneof(fc.string(), fc.constantFrom("$", "v", "__proto__"));
  const data = fc.anything({ key, withBigInt: true, withMap: true, withSet: true, withTypedArray: true });
  const extras = fc.tuple(fc.date({ noInvalidDate: true }), fc.string({ unit: "binary" }));
  fc.assert(fc.property(fc.tuple(data, extras), (value) => assert.deepEqual(roundTrip(value), value)), {
    seed: 1,
    numRuns: 300,
  });
});

Deno.test("a large value that is passed on packed arrives as itself", () => {
  const rows = Array.from({ length: 2000 }, (_, id) => ({ id, due: new Date(id), name: "é" }));
  assert.deepEqual(roundTrip([new Packed(packIfLarge(rows))]), [rows]);
  assert.deepEqual([packIfLarge(1), packIfLarge([rows, () => {}])], [undefined, undefined]);
});

Deno.test("a view sends only its own bytes", () => {
  const sent = { part: Uint8Array.of(1, 2, 3, 4).subarray(1, 3), whole: Uint8Array.of(9).buffer };
  assert.deepEqual(roundTrip(sent), { part: Uint8Array.of(2, 3), whole: Uint8Array.of(9).buffer });
});

Deno.test("an error keeps its type, name, fields and cause", () => {
  const cause = Object.assign(new Error("inner"), { name: "DiskError" });
  const error = roundTrip(Object.assign(new RangeError("too far", { cause }), { code: 7 }));
  assert.ok(error instanceof RangeError);
  assert.deepEqual([error.message, error.code, error.cause.name], ["too far", 7, "DiskError"]);
});

Deno.test("what cannot cross is refused by name", () => {
  const loop = {};
  loop.self = loop;
  assert.throws(() => encodeMessage(loop), /holds itself/);
  assert.throws(() => encodeMessage({ run() {} }), /Cannot send a function/);
  assert.throws(() => encodeMessage(new Blob([])), /file\.bytes/);
  assert.throws(() => encodeMessage(new Uint8Array(MAX_MESSAGE_BYTES)), /the limit is/);
});

Deno.test("the deepest value that can be sent can be read", () => {
  let value = 1;
  for (let level = 0; level <= MAX_DEPTH; level++) value = { $: value };
  assert.deepEqual(roundTrip(value), value);
  assert.throws(() => encodeMessage([value]), /levels deep/);
});

Deno.test("a damaged message is answered or closes the channel, and pollutes nothing", async () => {
  const values = [
    new Map([[1n, /a/g]]),
    Uint16Array.of(1, 2),
    new RangeError("x"),
    new Date(1),
    JSON.parse('{"__proto__":{"$":1}}'),
  ];
  const whole = encodeMessage(["call", 1, "echo", [values, new URL("https://a.example/")]]);
  const outcomes = new Set();
  await fc.assert(
    fc.asyncProperty(mutationsOf(whole), async (bytes) => {
      const socket = new PlainSocket(
        (answer) => outcomes.add(decodeMessage(answer.buffer ?? answer)[0]),
        () => outcomes.add("closed"),
      );
      new Peer(socket, { echo: (...args) => args });
      socket.deliver(bytes);
      for (let turn = 0; turn < 10; turn++) await undefined;
      assert.deepEqual(Object.keys(Object.prototype), []);
    }),
    { seed: 1, numRuns: 1500 },
  );
  assert.deepEqual([...outcomes].sort(), ["closed", "done", "failed"]);
});
