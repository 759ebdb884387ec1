import assert from "node:assert/strict";
import * as fc from "fast-check";
import { LinkLostError } from "../../../robot/link/session.ts";
import { CALIBRATION, calibrationText, MOTORS, motorsText, pair } from "./pair.ts";

const isLost = (error) => error instanceof LinkLostError;

function editBothSides({ laptop, robot }, round) {
  for (const name of ["src/a.ts", "src/b.ts"]) laptop.write(name, `${name} ${round}\n`.repeat(40));
  laptop.write(`new/${round}`, `${round}`);
  if (laptop.has(`new/${round - 1}`)) laptop.remove(`new/${round - 1}`);
  laptop.write(MOTORS, motorsText({ port: round, left: round - 1 }));
  robot.write(MOTORS, motorsText({ port: round - 1, left: round }));
  robot.write(CALIBRATION, calibrationText(round));
}

function assertCaughtUp({ laptop, robot }, round) {
  assert.deepEqual(robot.files(), laptop.files());
  assert.equal(robot.read(MOTORS), motorsText({ port: round, left: round }));
  assert.equal(robot.read(CALIBRATION), calibrationText(round));
}

Deno.test("100 syncs that are cut at random bytes leave every file whole, and the robot's project old or new", async () => {
  using both = pair({ [MOTORS]: motorsText({ port: 100, left: 100 }) });
  const { laptop, robot } = both;
  const whole = {};
  await laptop.sync();
  editBothSides(both, 101);
  await laptop.sync({}, whole);
  const seen = { old: 0, new: 0 };
  for (
    const [index, share] of (await fc.sample(fc.noBias(fc.nat(1000)), { seed: 9, numRuns: 100 })).entries()
  ) {
    const round = 102 + index;
    editBothSides(both, round);
    const before = [laptop.files(), robot.files()];
    const wire = { cutAtBytes: Math.floor(whole.bytes * share / 800) };
    await laptop.sync({}, wire).catch((error) => assert.ok(isLost(error), error));
    const cut = [laptop.files(), robot.files()];
    assert.deepEqual((await laptop.sync()).conflicts, []);
    assertCaughtUp(both, round);
    const after = laptop.files();
    assert.deepEqual(Object.keys(cut[0]).sort(), Object.keys(after).sort());
    for (const [path, text] of Object.entries(cut[0])) {
      assert.ok([before[0][path], after[path]].includes(text), path);
    }
    const isNew = cut[1]["src/a.ts"] === after["src/a.ts"];
    assert.deepEqual(cut[1], isNew ? after : before[1]);
    seen[isNew ? "new" : "old"]++;
  }
  assert.ok(seen.old > 50 && seen.new > 0, JSON.stringify(seen));
});

Deno.test("a robot that measures again after a cut sync causes no conflict", async () => {
  using both = pair();
  const { laptop, robot } = both;
  await laptop.sync();
  for (const round of [101, 102, 103]) {
    robot.write(MOTORS, motorsText({ left: round }));
    robot.write(CALIBRATION, calibrationText(round));
    const wire = { onText: (text) => text.includes('"commit"') && (wire.cutAtBytes = wire.bytes) };
    await assert.rejects(laptop.sync({}, wire), isLost);
    assert.deepEqual(laptop.files(), robot.files());
  }
});

Deno.test("what a cut sync has delivered is not sent again", async () => {
  using both = pair({ a: "a".repeat(50_000), b: "b".repeat(50_000) });
  await assert.rejects(both.laptop.sync({}, { cutAtBytes: 80_000 }), isLost);
  const wire = {};
  await both.laptop.sync({}, wire);
  assert.ok(wire.bytes < 60_000, `${wire.bytes}`);
  assert.deepEqual(both.robot.files(), both.laptop.files());
});

Deno.test("a robot that fails at any step of putting files in place has one whole project at the next contact", async () => {
  using both = pair({ [MOTORS]: motorsText({ port: 100, left: 100 }) });
  const { laptop, robot } = both;
  await laptop.sync();
  const { renameSync } = Deno;
  const outcomes = new Set();
  for (let round = 101, hasFailed = true; hasFailed; round++) {
    editBothSides(both, round);
    const before = robot.files();
    let left = round - 101;
    Deno.renameSync = (from, to) => {
      if (to.startsWith(robot.path) && left-- <= 0) throw new Error("No power");
      renameSync(from, to);
    };
    hasFailed = await laptop.sync().then(() => false, () => true).finally(() => Deno.renameSync = renameSync);
    await laptop.sync({ dryRun: true });
    const isNew = robot.has(`new/${round}`);
    assert.deepEqual(robot.files(), isNew ? laptop.files() : before);
    if (hasFailed) outcomes.add(isNew);
    await laptop.sync();
    assertCaughtUp(both, round);
  }
  assert.equal(outcomes.size, 2);
});
