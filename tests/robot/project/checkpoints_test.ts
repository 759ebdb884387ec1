import assert from "node:assert/strict";
import {
  diffToCheckpoint,
  findCheckpoint,
  listCheckpoints,
  ownOnes,
} from "../../../robot/project/edit/checkpoints.ts";
import { restoreCheckpoint, takeCheckpoint } from "../../../robot/project/edit/checkpoints.ts";
import { git, startHistory } from "../../../robot/project/edit/git.ts";
import { tempDir } from "../../support/files.ts";

Deno.test("a checkpoint holds new files too, and leaves HEAD, the index and the stash alone", () => {
  using dir = tempDir({ "bot/a.txt": "committed", "other.txt": "committed" });
  const root = dir.file("bot");
  startHistory(dir.path, "Start");
  dir.write("bot/a.txt", "staged");
  git(root, ["add", "a.txt"]);
  dir.write("bot/a.txt", "worked");
  dir.write("bot/new.txt", "new");
  dir.write("bot/.raccoon/runs/log", "noise");
  const state = () =>
    [["rev-parse", "HEAD"], ["ls-files", "--stage"], ["stash", "list"]].map((args) => git(root, args));
  const before = state();

  const checkpoint = takeCheckpoint(root, "pre run");
  assert.match(checkpoint.ref, /^refs\/raccoon\/checkpoints\/\d+_pre-run$/);
  assert.equal(git(root, ["ls-tree", "-r", "--name-only", checkpoint.hash]), "a.txt\nnew.txt");
  assert.deepEqual(takeCheckpoint(root, "unchanged"), checkpoint);

  for (const name of ["bot/a.txt", "bot/later.txt", "other.txt"]) dir.write(name, "broken");
  Deno.removeSync(dir.file("bot/new.txt"));
  assert.match(diffToCheckpoint(root, checkpoint), /-broken\n[^]*\+worked/);
  const wayBack = restoreCheckpoint(root, findCheckpoint(root, checkpoint.hash.slice(0, 6)));
  const texts = ["bot/a.txt", "bot/new.txt", "bot/later.txt", "other.txt"].map(dir.read);
  assert.deepEqual(texts, ["worked", "new", "broken", "broken"]);
  assert.deepEqual(findCheckpoint(root, "1"), wayBack);
  restoreCheckpoint(root, wayBack);
  assert.equal(dir.read("bot/a.txt"), "broken");
  assert.deepEqual(state(), before);
  assert.throws(() => findCheckpoint(root, "9"), /no checkpoint 9/);
});

Deno.test("only the newest hundred are kept, also in a repository without commits", () => {
  using dir = tempDir({ "a.txt": "0" });
  git(dir.path, ["init", "--quiet"]);
  const { hash } = takeCheckpoint(dir.path, "first");
  for (let time = 1; time <= 100; time++) dir.write(`.git/refs/raccoon/checkpoints/${time}_old`, `${hash}\n`);
  dir.write("a.txt", "changed");
  takeCheckpoint(dir.path, "second");
  const kept = listCheckpoints(dir.path);
  assert.deepEqual([kept.length, kept[0].label, kept[1].label, kept[99].unixTimeS], [
    100,
    "second",
    "first",
    3,
  ]);
});

Deno.test("outside a repository no checkpoint is taken", () => {
  using dir = tempDir();
  assert.equal(takeCheckpoint(dir.path, "run"), null);
});

Deno.test("each project of a repository has its own checkpoints, and older ones are not deleted on a guess", () => {
  using dir = tempDir({ "one/raccoon.project.yml": "name: One", "bot twö/a.txt": "a" });
  const [one, two] = [dir.file("one"), dir.file("bot twö")];
  startHistory(dir.path, "Start");
  git(one, ["update-ref", "refs/raccoon/checkpoints/100_old", "HEAD"]);
  const [first, second] = [one, two].map((
    root,
  ) => (Deno.writeTextFileSync(`${root}/b.txt`, "b"), takeCheckpoint(root, "run")));
  const labelsOf = (checkpoints) => checkpoints.map(({ hash, label }) => label === "old" ? label : hash);
  assert.deepEqual(labelsOf(listCheckpoints(one)), [first.hash, "old"]);
  assert.deepEqual(labelsOf(listCheckpoints(two)), [second.hash, "old"]);
  assert.deepEqual(labelsOf(ownOnes(one, listCheckpoints(one))), [first.hash, "old"]);
  dir.write("bot twö/raccoon.project.yml", "name: Two");
  assert.deepEqual(labelsOf(ownOnes(one, listCheckpoints(one))), [first.hash]);
});
