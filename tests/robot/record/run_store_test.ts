import assert from "node:assert/strict";
import { basename } from "node:path";
import { MOST_RUNS, RunStore } from "../../../robot/record/run_store.ts";
import { tempDir } from "../../support/files.ts";

const REPORT = { outcome: "completed", pose: { xCm: 1 } };
const namesIn = (store) => store.list().map(({ folder }) => basename(folder));

Deno.test("runs are in the order of their making, whatever the clock says", () => {
  using dir = tempDir({ ".raccoon/runs/20300101T000000Z/log.jsonl": "" });
  const store = new RunStore(dir.path);
  for (const datedName of ["20260101T000000Z", "19700101T000009Z", "19700101T000001Z"]) {
    store.create({ kind: "robot", datedName });
  }
  store.prune("robot", { mostRuns: 2 });
  assert.deepEqual(namesIn(store), ["19700101T000001Z", "19700101T000009Z"]);
});

Deno.test("a run that arrives late goes before the ones that followed it", () => {
  using dir = tempDir();
  const store = new RunStore(dir.path);
  const [first, last] = [1, 2].map(() => store.create({ kind: "robot" }));
  const middle = store.create({ kind: "robot", before: [undefined, last] });
  assert.deepEqual(namesIn(store), [last, middle, first].map((folder) => basename(folder)));
});

Deno.test("the oldest runs are pruned by size too, but never the newest", () => {
  using dir = tempDir();
  const store = new RunStore(dir.path);
  const runs = Array.from({ length: 5 }, () => store.create({ kind: "robot" }));
  for (const run of runs) dir.write(`${run}/log.jsonl`, "x".repeat(1000));
  store.prune("robot", { mostBytes: 2500 });
  assert.deepEqual(runs.filter(dir.has), runs.slice(-2));
  store.prune("robot", { mostBytes: 1 });
  assert.deepEqual(runs.filter(dir.has), runs.slice(-1));
});

Deno.test("a run pushes out only its own kind, and none that is kept, renamed or not ours", () => {
  using dir = tempDir({
    ".raccoon/runs/20200101T000000Z/report.json": JSON.stringify({ outcome: "completed", pose: null }),
    ".raccoon/runs/20200101T000001Z/libstp.jsonl": "",
    ".raccoon/runs/20200101T000002Z/report.json": JSON.stringify(REPORT),
    ".raccoon/runs/renamed/report.json": JSON.stringify(REPORT),
  });
  const store = new RunStore(dir.path);
  const save = (options) => store.saveSimulated(REPORT, [], [], options).runFolder;
  const [kept, plain] = [save(), save()];
  store.keep(kept, "best one");
  for (let run = 0; run < MOST_RUNS.simulated + 2; run++) save({ isTrial: true });
  assert.equal(store.list().length, 6 + MOST_RUNS.trial);
  for (let run = 0; run < MOST_RUNS.simulated; run++) save();
  const others = store.list().filter(({ kind, isKept }) => isKept || !["trial", "simulated"].includes(kind));
  assert.deepEqual(others.map(({ name, kind }) => name ?? kind), ["best one", null, "robot", "renamed"]);
  assert.ok(!store.list().some(({ counter }) => counter === 2), plain);
  assert.ok(!dir.has(".raccoon/runs/20200101T000002Z"));
  assert.equal(store.findFolder("best one"), dir.file(kept));
  assert.throws(() => store.keep(store.find(1).folder, "best one"), /already named/);
  assert.throws(() => store.keep(store.find(1).folder, "12"), /cannot be named/);
});

Deno.test("a run that cannot be saved leaves no folder", () => {
  using dir = tempDir();
  const store = new RunStore(dir.path);
  const unwritable = {
    get msg() {
      throw new Error("No space left on device");
    },
  };
  assert.throws(() => store.saveSimulated(REPORT, [unwritable], []), /could not be saved/);
  assert.deepEqual(store.list(), []);
});
