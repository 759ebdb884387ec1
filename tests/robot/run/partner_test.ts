import assert from "node:assert/strict";
import { loadProject } from "../../../robot/config/load.ts";
import { joinBytes } from "../../../robot/record/recording/chunks.ts";
import { Recording } from "../../../robot/record/recording/recording.ts";
import { findAvoidingWait } from "../../../robot/run/partner/avoidance.ts";
import { preparePartner } from "../../../robot/run/partner/prepare.ts";
import { SeedRunner, sweepJobOf } from "../../../robot/run/sweep/seed_runner.ts";
import { summarize } from "../../../robot/run/sweep/summary.ts";
import { summaryText } from "../../../robot/run/sweep/summary_text.ts";
import { runSweep } from "../../../robot/run/sweep/sweep.ts";
import { denkit } from "../../support/cli.ts";
import { BUNDLING_TEST, missionsProject, prepare, record, replayIn } from "../../support/recorded.ts";
import { assertNear } from "../../support/sim.ts";

const test = (title, body) => Deno.test(title, BUNDLING_TEST, body);
const flags = { noWait: true };

function robotAt([x, y, deg], steps, { yaml = "", ...options } = {}) {
  return missionsProject({ Go: steps }, {
    limitS: 30,
    yaml: `simulation:\n  start_pose: { x_cm: ${x}, y_cm: ${y}, theta_deg: ${deg} }\n${yaml}`,
    ...options,
  });
}

/** Their paths cross at 60, 60, which both reach at the same time. */
const eastward = (steps = "r.driveForward(10), r.driveForward(110)") => robotAt([0, 60, 0], steps);
const northward = (steps = "r.driveForward(120)") => robotAt([60, 0, 90], steps);
const partnerOf = (dir, other) => preparePartner(other.path, loadProject(dir.path), flags);
const jobOf = async (dir, other) =>
  sweepJobOf({ ...await prepare(dir), flags, calibration: {}, partner: await partnerOf(dir, other) });

test("robots that cross collide, with both steps named, and each one's run replays", async () => {
  using own = eastward();
  using other = northward();
  const chunks = [];
  const partner = { ...await partnerOf(own, other), onChunk: (bytes) => chunks.push(bytes) };
  const { report, recording } = await record(own, { partner });
  const [{ timeS, step, partnerStep, xCm, yCm }] = report.collisions;
  assert.deepEqual([step, partnerStep], ["driveForward(110)", "driveForward(120)"]);
  assertNear(timeS, 2.6, 0.5);
  assert.ok(Math.hypot(xCm - 55, yCm - 55) < 12);
  assert.match((await partnerOf(own, own)).project.warnings.at(-1).message, /inside each other/);
  assert.deepEqual(partner.project.warnings, []);
  const alone = (await record(own)).report;
  assert.deepEqual(alone.collisions, []);
  assert.ok(Math.hypot(alone.pose.xCm - report.pose.xCm, alone.pose.yCm - report.pose.yCm) > 1);

  const its = new Recording().push(joinBytes(chunks));
  assert.equal(its.end.collisions[0].step, partnerStep);
  assert.equal((await replayIn(own, recording)).divergence, null);
  assert.equal((await replayIn(other, its)).divergence, null);
});

test("a sweep gives the rate on any number of workers, and the wait that it names does avoid the collision", async () => {
  using own = eastward();
  using other = northward();
  const job = await jobOf(own, other);
  const results = await runSweep(job, 6, { workers: 2 });
  assert.deepEqual(results, await runSweep(job, 6, { workers: 1 }));
  const summary = summarize(results);
  const wait = summary.collisions.avoidingWait = await findAvoidingWait(new SeedRunner(job), results);
  assert.match(
    summaryText(summary),
    /collide in 6 of 6 \(100 %\)[^]*driveForward\(110\) meets the partner's driveForward\(120\)[^]*A wait of [\d.]+ s before driveForward\(110\) in Go.* 6 of the 6/,
  );
  const rateWith = async (waitS) => {
    using waiting = eastward(`r.driveForward(10), r.waitForSeconds(${waitS}), r.driveForward(110)`);
    return summarize(await runSweep(await jobOf(waiting, other), 6, { workers: 1 })).collisions.rate;
  };
  assert.deepEqual([await rateWith(wait.waitS), await rateWith(wait.waitS - 0.8)], [0, 1]);
});

test("a wait that only gets past the first of two meetings says so", async () => {
  using own = eastward("r.driveForward(120), r.waitForCheckpoint(15), r.turnLeft(90), r.driveForward(70)");
  using other = northward("r.driveForward(120), r.turnRight(90), r.driveForward(60)");
  const runner = new SeedRunner(await jobOf(own, other));
  const { step, meetsLater } = await findAvoidingWait(runner, [await runner.run(1)]);
  assert.deepEqual([step, meetsLater], ["driveForward(120)", true]);
});

test("a robot that has finished stays in the way, and no wait is made up", async () => {
  using own = eastward();
  using parked = robotAt([60, 60, 90], "r.waitForSeconds(0.1)");
  const runner = new SeedRunner(await jobOf(own, parked));
  const result = await runner.run(1);
  assert.equal(result.collisions[0].partnerStep, "(finished)");
  assert.equal(await findAvoidingWait(runner, [result]), null);
});

test("both begin at one start signal, and each has its own hardware, timers and errors", async () => {
  using own = eastward(
    "r.run(async (robot) => { await new Promise((done) => setTimeout(done, 20)); Defs.claw.setPosition(11); }), r.driveForward(20)",
  );
  using other = robotAt(
    [60, 0, 90],
    "r.run(async () => { await new Promise((done) => setTimeout(done, 30)); Defs.hook.setPosition(99); }), r.waitForSeconds(0.2), r.run(() => void Promise.reject(new Error('Stray'))), r.waitForSeconds(5)",
  );
  other.replaceIn("raccoon.project.yml", "claw: { type: Servo, port: 0", "hook: { type: Servo, port: 2");
  const { report } = await record(own, { partner: await partnerOf(own, other) });
  assert.deepEqual([report.success, report.servos.claw.degrees], [true, 11]);
  assert.match(report.partner.error, /all.ts:5: Stray/);

  using slow = northward();
  slow.replaceIn("raccoon.project.yml", "missions: [", "missions: [{ Slow: setup }, ");
  slow.write(
    "src/missions/slow.ts",
    'import * as r from "raccoon";\nexport class Slow extends r.SetupMission { sequence() { return r.seq([r.driveForward(70), r.waitForSeconds(9)]); } }',
  );
  using crossing = eastward();
  const { collisions } = (await record(crossing, { partner: await partnerOf(crossing, slow) })).report;
  assertNear(collisions[0].timeS, 2.6, 0.5);
});

test("--with reports and draws the collision, keeps a run in each project, and works in a test", async () => {
  using own = eastward();
  using other = northward();
  const { stdout, code } = await denkit([
    "raccoon",
    "run",
    "--sim",
    "--with",
    other.path,
    "--plot",
    "both.svg",
  ], { cwd: own.path });
  assert.equal(code, 0);
  assert.match(
    stdout,
    /Collision: +at 2\.\d s, driveForward\(110\) at src.* meets the partner's driveForward\(120\)[^]*A wait of/,
  );
  assert.match(own.read("both.svg"), /class="partner"[^]*class="collision"/);
  assert.match((await denkit(["raccoon", "replay"], { cwd: other.path })).stdout, /^Identical/);
  assert.match(
    (await denkit(["raccoon", "run", "--sim", "--with", "src"], { cwd: own.path })).stderr,
    /folder has no raccoon.project.yml/,
  );
  own.write(
    "src/both.test.ts",
    `import { assert, simulate, test } from "raccoon";
test("they meet", async () => assert((await simulate("match", { with: ${
      JSON.stringify(other.path)
    } })).collisions.length > 0));`,
  );
  assert.equal((await denkit(["raccoon", "test"], { cwd: own.path })).code, 0);
});
