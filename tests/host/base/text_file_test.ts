import assert from "node:assert/strict";
import { decodeText, encodeText, readTextFile } from "../../../host/base/text_file.ts";
import { tempDir } from "../../support/files.ts";

Deno.test("text survives every encoding that editors save in", () => {
  for (const encoding of ["utf-8", "utf-16le", "utf-16be", "windows-1252"]) {
    for (const hasBom of encoding === "windows-1252" ? [false] : [false, true]) {
      const file = { text: "name: Grüße €\r\n", encoding, hasBom };
      assert.deepEqual(decodeText(encodeText(file)), file);
    }
  }
});

Deno.test("text that an old encoding cannot hold is saved as UTF-8", () => {
  const saved = decodeText(encodeText({ text: "2π", encoding: "windows-1252", hasBom: false }));
  assert.deepEqual(saved, { text: "2π", encoding: "utf-8", hasBom: false });
});

Deno.test("a folder and an oversized file are refused", () => {
  using dir = tempDir({ "big.txt": "12345" });
  assert.throws(() => readTextFile(dir.path), /not a file/);
  assert.throws(() => readTextFile(dir.file("big.txt"), { maxBytes: 4 }), /too large/);
});
