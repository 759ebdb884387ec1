import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { writeFileAtomic } from "../../../host/base/atomic_write.ts";
import { tempDir } from "../../support/files.ts";

Deno.test("replacing a linked file keeps the link and the permissions", () => {
  using dir = tempDir({ "real.sh": "old" });
  Deno.chmodSync(dir.file("real.sh"), 0o750);
  Deno.symlinkSync("real.sh", dir.file("link.sh"));
  writeFileAtomic(dir.file("link.sh"), "new");
  assert.equal(dir.read("real.sh"), "new");
  assert.ok(Deno.lstatSync(dir.file("link.sh")).isSymlink);
  assert.equal(Deno.statSync(dir.file("real.sh")).mode & 0o777, 0o750);
});

Deno.test("a write that fails leaves no temporary file", () => {
  using dir = tempDir({ "folder/kept.txt": "kept" });
  assert.throws(() => writeFileAtomic(dir.file("folder"), "x"));
  assert.deepEqual(readdirSync(dir.path), ["folder"]);
});
