import assert from "node:assert/strict";
import { raccoon } from "../../support/cli.ts";
import { missionsProject, projectOf } from "../../support/recorded.ts";

Deno.test("a robot that is stuck fails in the report, the plot and the sweep, and a run can go on from a mission", async () => {
  using dir = missionsProject({
    M1: "r.loopFor(r.waitForSeconds(0.01), 300)",
    M2: "r.driveForward().until(r.onBlack(Defs.left_ir))",
    M3: "r.turnLeft(90)",
  }, {
    limitS: 9,
    yaml: "simulation: { walls: [{ name: the fence, from_cm: [40, -50], to_cm: [40, 50] }] }\n",
  });
  const { stdout, stderr } = await raccoon(dir, "run", "--sim", "--no-wait", "--plot", "run.svg");
  assert.match(stderr, /endless white floor/);
  assert.match(
    stdout,
    /more steps …[^]*\nM2\n.*\(cancelled\)[^]*Failed: cut off[^]*Mission: +M2[^]*Stuck on: +the fence\nNever began: +M3/,
  );
  assert.match(dir.read("run.svg"), /<g class="stop".*stuck on the fence/);
  const sweep = await raccoon(
    dir,
    "run",
    "--sim",
    "--from",
    "M2",
    "--runs",
    "2",
    "--workers",
    "1",
    "--min-success",
    "0.95",
  );
  assert.equal(sweep.code, 1);
  assert.match(sweep.stderr, /Beginning with M2 as run 1 did: at 3\.0 s/);
  assert.match(sweep.stdout, /^0 of 2 runs succeeded[^]*stuck on the fence/);
});

Deno.test("a named run is found by its name, and the export of a cut recording warns", async () => {
  using dir = projectOf(["r.driveForward(90)"]);
  const { runFolder } = JSON.parse((await raccoon(dir, "run", "--sim", "--json")).stdout);
  assert.equal((await raccoon(dir, "logs", "keep", "1", "first try", "--local")).code, 0);
  const bytes = Deno.readFileSync(dir.file(`${runFolder}/recording.bin`));
  dir.write(`${runFolder}/recording.bin`, bytes.subarray(0, bytes.length * 0.7));
  const { code, stderr } = await raccoon(dir, "logs", "export", "first try", "-o", "-");
  assert.equal(code, 0);
  assert.match(stderr, /was cut short after \d+ ticks, so the export ends there/);
});

Deno.test("a run that cannot be saved still gives its result", async () => {
  using dir = projectOf(["r.driveForward(10)"]);
  dir.write(".raccoon", "a file, so that nothing can be written below it");
  const { code, stdout, stderr } = await raccoon(dir, "run", "--sim", "--json");
  assert.deepEqual([code, JSON.parse(stdout).success, JSON.parse(stdout).runFolder], [0, true, null], stderr);
  assert.match(stderr, /\.raccoon.runs: The run could not be saved/);
});

Deno.test("one mission runs alone in a test, with the headings of the whole match, and no cut-off goes unnoticed", async () => {
  using dir = missionsProject({ M1: "r.markHeadingReference()", M2: "r.turnToHeadingLeft(90)" }, {
    files: {
      "src/alone.test.ts": `import { assert, assertPose, simulate, test, waitForSeconds } from "raccoon";
import { M2 } from "./missions/all.ts";
test("alone", async () => assertPose((await simulate(M2, { start: { xCm: 9, yCm: 9, headingDeg: 40 } })).pose, { headingDeg: 90 }));
test("asked", async () => assert((await simulate(waitForSeconds(999))).outcome === "timeLimit"));
test("unnoticed", () => simulate(waitForSeconds(999)));`,
    },
  });
  assert.match(
    (await raccoon(dir, "test")).stdout,
    /unnoticed[^]*cut off by the time limit[^]*2 passed, 1 failed/,
  );
});

Deno.test("a run and a sweep warn once of a robot that can move at 120 s", async () => {
  using dir = missionsProject({ M1: "r.turnLeft(10)" }, { limitS: 120 });
  for (const flags of [[], ["--runs", "2", "--workers", "1"]]) {
    const { stderr } = await raccoon(dir, "run", "--sim", "--no-wait", ...flags);
    assert.equal(stderr.match(/loses the round/g)?.length, 1, stderr);
  }
});
