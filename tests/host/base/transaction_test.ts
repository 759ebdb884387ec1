import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { changeFiles } from "../../../host/base/transaction.ts";
import { tempDir } from "../../support/files.ts";

const FILES = { "a.txt": "a", "b.txt": "b", "old/c.txt": "c", "gone/d.txt": "d" };

function contents(dir) {
  return Object.fromEntries(
    readdirSync(dir.path, { recursive: true }).map((name) => {
      return [name, Deno.statSync(dir.file(name)).isFile ? dir.read(name) : "folder"];
    }),
  );
}

function changeEverything(dir, files) {
  files.write(dir.file("a.txt"), "new a");
  files.write(dir.file("deep/er/e.txt"), "e");
  files.write(dir.file("old/c.txt"), "new c");
  files.rename(dir.file("old"), dir.file("new"));
  files.remove(dir.file("gone"));
  files.remove(dir.file("never there"));
}

Deno.test("a set of changes is applied in order and leaves no hidden file", () => {
  using dir = tempDir(FILES);
  changeFiles((files) => changeEverything(dir, files));
  assert.deepEqual(contents(dir), {
    "a.txt": "new a",
    "b.txt": "b",
    "deep": "folder",
    "deep/er": "folder",
    "deep/er/e.txt": "e",
    "new": "folder",
    "new/c.txt": "new c",
  });
});

Deno.test("a change that fails undoes all the earlier ones", () => {
  using dir = tempDir(FILES);
  const before = contents(dir);
  const failures = [
    (files) => files.write(dir.file("b.txt/below a file"), "x"),
    (files) => files.write(dir.file("deep"), "a folder is in the way"),
    (files) => files.rename(dir.file("a.txt"), dir.file("b.txt")),
    (files) => files.rename(dir.file("missing"), dir.file("anywhere")),
    () => assert.fail("the plan itself throws"),
  ];
  for (const fail of failures) {
    assert.throws(() => changeFiles((files) => (changeEverything(dir, files), fail(files))));
    assert.deepEqual(contents(dir), before);
  }
});
