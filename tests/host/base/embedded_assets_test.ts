import assert from "node:assert/strict";
import { join } from "node:path";
import { embeddedAssetsFolder } from "../../../host/base/embedded_assets.ts";
import { tempDir } from "../../support/files.ts";

Deno.test("a compiled Denkit copies its assets out under their own names, with esbuild runnable", () => {
  using disk = tempDir({
    "payload/id": "abc",
    "payload/assets/templates/a/.gitignore.asset": "dist",
    "payload/assets/bin/esbuild.asset": "binary",
  });
  const folder = embeddedAssetsFolder(disk.file("payload"), disk.file("cache"));
  assert.equal(Deno.readTextFileSync(join(folder, "templates/a/.gitignore")), "dist");
  assert.ok(Deno.statSync(join(folder, "bin/esbuild")).mode & 0o100);
  assert.deepEqual(Array.from(Deno.readDirSync(disk.file("cache")), ({ name }) => name), ["assets-abc"]);
});
