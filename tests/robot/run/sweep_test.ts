import assert from "node:assert/strict";
import * as fc from "fast-check";
import { expectPose } from "../../../robot/mod.ts";
import { summarize, wilsonInterval } from "../../../robot/run/sweep/summary.ts";
import { percent } from "../../../robot/run/sweep/summary_text.ts";
import { runSweep } from "../../../robot/run/sweep/sweep.ts";
import { BUNDLING_TEST, FIRST_STEP_LINE, prepare, projectOf, record } from "../../support/recorded.ts";
import { assertNear } from "../../support/sim.ts";

const test = (title, body) => Deno.test(title, BUNDLING_TEST, body);
const jobOf = async (dir) => ({
  program: (await prepare(dir)).program.data,
  flags: { noWait: true },
  calibration: {},
});
const at = (xCm, yCm, headingDeg = 0) => ({ xCm, yCm, headingDeg });

test("a seed gives the same result alone and with any number of workers, and failures are traced to their step", async () => {
  using dir = projectOf([
    // What one run leaves in the configuration must not reach the next.
    "r.run((robot) => robot.config.shutdownInS -= 59)",
    "r.driveForward(20)",
    "r.defer((robot) => r.turnLeft(robot.random() < 0.3 ? 40 : 5))",
    "r.expectPose({ xCm: 20, yCm: 0, headingDeg: 5 })",
  ]);
  const job = await jobOf(dir);
  const [one, three] = await Promise.all(
    [1, 3].map((workers) => runSweep(job, 12, { firstSeed: 5, workers })),
  );
  assert.deepEqual(one, three);
  assert.deepEqual(one.map(({ seed }) => seed), Array.from({ length: 12 }, (_, index) => 5 + index));
  for (const result of [one[0], one[11]]) {
    const { report } = await record(dir, { seed: result.seed });
    assert.deepEqual([result.pose, result.matchSeconds, result.success], [
      report.pose,
      report.matchSeconds,
      report.success,
    ]);
  }
  const failures = one.filter(({ pose }) => pose.headingDeg > 20);
  const { successes, firstWrong, worstSeeds } = summarize(one);
  assert.ok(failures.length > 0 && failures.length < 12);
  assert.equal(successes, 12 - failures.length);
  assert.equal(firstWrong.reduce((sum, { runs }) => sum + runs, 0), failures.length);
  assert.deepEqual([firstWrong[0].trouble, firstWrong[0].at.line], ["missed", FIRST_STEP_LINE + 3]);
  assert.ok(failures.some(({ seed }) => seed === worstSeeds[0].seed));
});

test("a move that goes astray is blamed, and not the expectation that notices it later", async () => {
  using dir = projectOf([
    "r.driveForward(60).until(r.custom((robot) => robot.clock.matchS > 1 && Defs.left_ir.read() % 97 === 3))",
    "r.turnLeft(90)",
    "r.expectPose({ xCm: 60, yCm: 0 })",
  ]);
  const { firstWrong } = summarize(await runSweep(await jobOf(dir), 6, { workers: 1 }));
  assert.deepEqual([firstWrong[0].trouble, firstWrong[0].at.line], ["strayed", FIRST_STEP_LINE]);
});

test("an expectation that the time limit cuts off fails the run, and one in a branch not taken does not", async () => {
  using dir = projectOf([
    "r.timeoutOr(r.waitForSeconds(1), 5, r.expectPose({ xCm: 99 }))",
    "r.expectPose({ xCm: [-5, 5] })",
  ]);
  assert.equal((await record(dir)).report.success, true);
  dir.setSteps(["r.waitForSeconds(200)", "r.expectPose({ xCm: [-5, 5] })"]);
  const { outcome, success, expectations } = (await record(dir)).report;
  assert.deepEqual([outcome, success, expectations.map(({ pose }) => pose)], ["timeLimit", false, [null]]);
});

test("a stray rejection fails its own seed, and code that ends the program ends the sweep", async () => {
  using dir = projectOf([
    `r.run((robot) => void (robot.random() < 0.5 && Promise.reject(new Error("Stray"))))`,
    "r.waitForSeconds(1)",
  ]);
  const { outcomes } = summarize(await runSweep(await jobOf(dir), 10, { workers: 1 }));
  assert.deepEqual(Object.keys(outcomes).sort(), ["completed", "error"]);
});

test("code that would end the program fails its run, even where it catches that", async () => {
  using dir = projectOf(["r.run(() => process.exit(3))"]);
  const results = await runSweep(await jobOf(dir), 2, { workers: 1 });
  assert.deepEqual(results.map(({ outcome }) => outcome), ["error", "error"]);
  dir.setSteps(["r.run(() => { try { Deno.exit(0); } catch {} })", "r.driveForward(50)"]);
  const { report } = await record(dir);
  assert.match(report.error, /go.ts:6: The mission's code ended the program/);
  assert.ok(report.matchSeconds < 0.1);
  dir.setSteps(["Deno.exit(0)"]);
  await assert.rejects(prepare(dir), /ended the program/);
});

test("what one seed leaves on globalThis does not reach the next", async () => {
  using dir = projectOf([
    "r.defer(() => r.driveForward(globalThis.lengthCm = (globalThis.lengthCm ?? 0) + 5))",
  ]);
  const results = await runSweep({ ...await jobOf(dir), noise: 0 }, 3, { workers: 1 });
  for (const { pose } of results) assertNear(pose.xCm, 5, 0.6);
});

test("a seed that holds too much memory is refused for that, but garbage does not count", async () => {
  const holding = (what) => [`r.run((robot) => void (robot.held = ${what}))`, "r.waitForSeconds(1)"];
  using dir = projectOf(holding("new Float64Array(1e8)"));
  await assert.rejects(runSweep(await jobOf(dir), 2, { workers: 1 }), /Seed 1 holds more than 256 MB/);
  dir.setSteps(holding("Array.from({ length: 100 }, () => new Array(1e6).fill(0.5))"));
  await assert.rejects(runSweep(await jobOf(dir), 2, { workers: 1 }), /Seed 1 holds more than 256 MB/);
  dir.setSteps(holding("new Float64Array(2.5e7)"));
  assert.equal((await runSweep(await jobOf(dir), 6, { workers: 1 })).length, 6);
});

test("a seed that hangs ends the sweep with its number", async () => {
  using dir = projectOf(["r.run(() => { for (;;); })"]);
  await assert.rejects(
    runSweep(await jobOf(dir), 2, { firstSeed: 7, workers: 1, mostSeedS: 0.5 }),
    /Seed 7 has not ended/,
  );
});

Deno.test("expectPose measures a miss from a point, a zone and a range of headings", () => {
  assert.deepEqual(expectPose({ xCm: 10, yCm: 10 }, { withinCm: 2 }).missOf(at(13, 14)), { cm: 3, deg: 0 });
  assert.deepEqual(expectPose({ xCm: [0, 10], yCm: [0, 10] }).missOf(at(13, -4)), { cm: 5, deg: 0 });
  assert.equal(expectPose({ headingDeg: 180 }).missOf(at(0, 0, -177)).deg, 0);
  assert.equal(expectPose({ headingDeg: 180 }).missOf(at(0, 0, -170)).deg, 5);
  assert.equal(expectPose({ headingDeg: [170, -170] }).missOf(at(0, 0, 180)).deg, 0);
  assert.equal(expectPose({ headingDeg: [170, -170] }).missOf(at(0, 0, 160)).deg, 10);
  for (const wrong of [{}, { x: 1 }, { xCm: [5, 1] }, { yCm: [1] }, { xCm: NaN }, undefined]) {
    assert.throws(() => expectPose(wrong), /expectPose/);
  }
});

Deno.test("the confidence interval is Wilson's, and always holds the rate", () => {
  const [low, high] = wilsonInterval(81, 263);
  assertNear(low, 0.2553, 1e-4);
  assertNear(high, 0.3662, 1e-4);
  assertNear(wilsonInterval(10, 10)[0], 0.7225, 1e-4);
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 1e6 }), fc.nat(), (runs, some) => {
      const successes = some % (runs + 1);
      const [low, high] = wilsonInterval(successes, runs);
      return 0 <= low && low <= successes / runs && successes / runs <= high && high <= 1 && low < high;
    }),
    { seed: 1 },
  );
  assert.deepEqual([0, 0.00001, 0.5, 0.99999, 1].map(percent), ["0 %", "0.1 %", "50 %", "99.9 %", "100 %"]);
});

Deno.test("headings on both sides of 180° are close together in a summary", () => {
  const run = (headingDeg, seed) => ({
    seed,
    success: true,
    missions: [],
    matchSeconds: 1,
    pose: at(0, 0, headingDeg),
    wallHits: seed,
    stalls: 0,
  });
  const { pose: { headingDeg }, wallHits } = summarize([179, -179, 178].map(run));
  assert.deepEqual([headingDeg.min, headingDeg.median, headingDeg.max], [178, 179, 181]);
  assert.deepEqual(wallHits, { runs: 2, total: 3 });
});
