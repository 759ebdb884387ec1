import assert from "node:assert/strict";
import { LogReader } from "../../../robot/record/run_logs.ts";
import { tempDir } from "../../support/files.ts";

Deno.test("a growing log gives each record once, even when a write ends inside a character", () => {
  using dir = tempDir({ "log.jsonl": "" });
  const reader = new LogReader({ folder: dir.path });
  const messages = [];
  for (const byte of new TextEncoder().encode('{"msg":"90°"}\nnot JSON\n{"msg":"über"}\n')) {
    Deno.writeFileSync(dir.file("log.jsonl"), Uint8Array.of(byte), { append: true });
    messages.push(...reader.read().map(({ msg }) => msg));
  }
  assert.deepEqual(messages, ["90°", "über"]);
});

Deno.test("a log of a newer version is refused", () => {
  using dir = tempDir({ "log.jsonl": '{"format":"denkit-log","version":2}\n' });
  assert.throws(() => new LogReader({ folder: dir.path }).read(), /newer Denkit/);
});
