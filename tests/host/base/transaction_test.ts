import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import * as fc from "fast-check";
import { keptChanges, MOST_CHANGES_KEPT } from "../../../host/base/changes/history.ts";
import { undoChange } from "../../../host/base/changes/undo.ts";
import { changeFiles, finishInterruptedChange } from "../../../host/base/transaction.ts";
import { tempCopy, tempDir } from "../../support/files.ts";

const FILES = { "a.txt": "a", "b.txt": "b", "old/c.txt": "c", "gone/d.txt": "d" };

const areaOf = (dir) => ({ root: dir.path, folder: dir.file(".changes") });

function contents(dir) {
  return Object.fromEntries(
    readdirSync(dir.path, { recursive: true }).filter((name) => !name.startsWith(".changes")).map((name) => {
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

Deno.test("a set of changes is applied in order", () => {
  using dir = tempDir(FILES);
  changeFiles(areaOf(dir), (files) => changeEverything(dir, files));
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
    assert.throws(() => changeFiles(areaOf(dir), (files) => (changeEverything(dir, files), fail(files))));
    assert.deepEqual(contents(dir), before);
  }
});

const onlyFiles = (dir) =>
  Object.fromEntries(Object.entries(contents(dir)).filter(([, text]) => text !== "folder"));

Deno.test("any series of changes does what it would step by step, survives a cut anywhere, and can be undone", () => {
  const file = fc.constantFrom(
    "a.txt",
    "b.txt",
    "x.txt",
    "old/c.txt",
    "old/y.txt",
    "new/c.txt",
    "gone/d.txt",
  );
  const folder = fc.constantFrom("old", "new", "gone");
  const step = fc.oneof(
    fc.tuple(fc.constant("write"), file),
    fc.tuple(fc.constant("remove"), fc.oneof(file, folder)),
    fc.tuple(fc.constant("rename"), file, file),
    fc.tuple(fc.constant("rename"), folder, folder),
  );
  const rename = Deno.renameSync;
  fc.assert(
    fc.property(fc.array(step, { minLength: 1, maxLength: 7 }), fc.nat(8), (steps, cutAt) => {
      using byHand = tempDir(FILES);
      const possible = steps.map((step, index) => [...step, `text ${index}`]).filter(([verb, from, to]) => {
        if (verb === "write") byHand.write(from, to);
        else if (!byHand.has(from) || (verb === "rename" && byHand.has(to))) return false;
        else if (verb === "remove") Deno.removeSync(byHand.file(from), { recursive: true });
        else if (!byHand.has(`${to}/..`)) return false;
        else rename(byHand.file(from), byHand.file(to));
        return true;
      });
      fc.pre(possible.length > 0);

      using dir = tempDir(FILES);
      let cut;
      Deno.renameSync = (from, to) => {
        rename(from, to);
        if (cutAt-- === 0) cut = tempCopy(dir.path);
      };
      try {
        changeFiles(areaOf(dir), (files) => {
          for (const [verb, from, to] of possible) {
            files[verb](dir.file(from), verb === "rename" ? dir.file(to) : to);
          }
        });
      } finally {
        Deno.renameSync = rename;
      }
      using reopened = cut ?? tempCopy(dir.path);
      finishInterruptedChange(areaOf(reopened));
      assert.deepEqual(onlyFiles(reopened), onlyFiles(byHand));
      if (keptChanges(areaOf(reopened)).length > 0) undoChange(areaOf(reopened));
      assert.deepEqual(onlyFiles(reopened), FILES);
    }),
    { seed: 7, numRuns: Number(Deno.env.get("FUZZ_RUNS") ?? 80) },
  );
});

Deno.test("undo refuses to drop a later edit, and with force keeps a copy of it", () => {
  using dir = tempDir(FILES);
  changeFiles(areaOf(dir), (files) => files.write(dir.file("a.txt"), "by a command"));
  dir.write("a.txt", "by hand");
  assert.throws(() => undoChange(areaOf(dir)), /has changed since change 1/);
  undoChange(areaOf(dir), 1, { force: true });
  assert.equal(dir.read("a.txt"), "a");
  undoChange(areaOf(dir), 2);
  assert.equal(dir.read("a.txt"), "by hand");
});

Deno.test("each undo goes one change further back", () => {
  using dir = tempDir(FILES);
  for (const text of ["one", "two"]) {
    changeFiles(areaOf(dir), (files) => files.write(dir.file("a.txt"), text));
  }
  const after = (number) => (undoChange(areaOf(dir), number), dir.read("a.txt"));
  assert.deepEqual([after(), after(3), after(), after()], ["one", "two", "one", "a"]);
  assert.throws(after, /no change to undo/);
});

Deno.test("the oldest changes make room for new ones", () => {
  using dir = tempDir(FILES);
  for (let number = 1; number <= MOST_CHANGES_KEPT; number++) {
    Deno.mkdirSync(dir.file(`.changes/${number}`), { recursive: true });
  }
  changeFiles(areaOf(dir), (files) => files.remove(dir.file("a.txt")));
  const kept = keptChanges(areaOf(dir));
  assert.deepEqual([kept[0], kept.at(-1)], [MOST_CHANGES_KEPT + 1, 2]);
});

Deno.test("a journal that is damaged, or leads out of the project, is refused and kept", () => {
  const outside = { version: 1, takenOut: [{ path: "../other", slot: "1" }], moved: [], written: [] };
  for (const text of ["{", "null", JSON.stringify(outside)]) {
    using dir = tempDir({ ".changes/pending/taking-out.json": text });
    assert.throws(() => finishInterruptedChange(areaOf(dir)), /cannot use this record/);
    assert.equal(dir.read(".changes/pending/taking-out.json"), text);
  }
});
