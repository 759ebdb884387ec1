import assert from "node:assert/strict";
import { loadProject } from "../../../robot/config/load.ts";
import * as r from "../../../robot/mod.ts";
import { RunStore } from "../../../robot/record/run_store.ts";
import { findMissionStart } from "../../../robot/record/stored_start.ts";
import { verdictLines } from "../../../robot/record/verdict_text.ts";
import { SeedRunner } from "../../../robot/run/sweep/seed_runner.ts";
import { summarize } from "../../../robot/run/sweep/summary.ts";
import { summaryText } from "../../../robot/run/sweep/summary_text.ts";
import { BUNDLING_TEST, missionsProject, prepare, record, replayIn } from "../../support/recorded.ts";
import { attend } from "../../support/screens.ts";
import { assertNear, assertPose, simulate } from "../../support/sim.ts";

const NEVER = "r.driveForward().until(r.onBlack(Defs.left_ir))";
const endings = ({ missions }) => missions.map(({ ended }) => ended);

Deno.test("a match that the time limit cuts off has failed, and says where", BUNDLING_TEST, async () => {
  using dir = missionsProject({
    First: "r.driveForward(5)",
    Stuck: `r.parallel(r.waitForSeconds(99), ${NEVER})`,
    Last: "r.turnLeft(9)",
  }, { limitS: 3 });
  const { report } = await record(dir);
  assert.deepEqual([report.outcome, report.success, endings(report)], ["timeLimit", false, [
    "done",
    "cancelled",
    "notStarted",
  ]]);
  assert.match(
    verdictLines(report).join("\n"),
    /^Mission: Stuck\nStep: driveForward\(.* at src\/missions\/all.ts:\d+, which had run for 2\.\d s\nNever began: Last$/,
  );

  const { program } = await prepare(dir);
  const runner = new SeedRunner({ program: program.data, flags: { noWait: true }, calibration: {} });
  const summary = summarize([await runner.run(1), await runner.run(2)]);
  assert.match(
    summaryText(summary),
    /^0 of 2 runs succeeded[^]*cut off:\n +2 +driveForward[^]*Stuck, src[^]*never began:\n +2 +Last/,
  );
});

Deno.test("only a last mission that says so may run until the limit", BUNDLING_TEST, async () => {
  const endless = { steps: NEVER, fields: "override runsUntilLimit = true;" };
  using last = missionsProject({ First: "r.driveForward(5)", Endless: endless }, { limitS: 2 });
  using early = missionsProject({ Endless: endless, Last: "r.driveForward(5)" }, { limitS: 2 });
  const [{ report: meant }, { report: cut }] = [await record(last), await record(early)];
  assert.deepEqual([meant.outcome, meant.success, meant.failure], ["timeLimit", true, null]);
  assert.deepEqual([cut.success, endings(cut)], [false, ["cancelled", "notStarted"]]);
});

Deno.test("an error fails its mission, and a watchdog cancels it", async () => {
  const thrown = await simulate([() =>
    r.run(() => {
      throw { code: 3 };
    }), () => r.turnLeft(9)], { mayFail: true });
  assert.deepEqual([thrown.success, endings(thrown)], [false, ["failed", "notStarted"]]);
  assert.match(thrown.error, /\{ code: 3 \}/);
  const slow = await simulate(() => r.waitForSeconds(5), { timeBudget: 1 });
  assert.deepEqual([slow.outcome, slow.success, slow.failure.step], ["watchdog", false, "waitForSeconds(5)"]);
});

Deno.test("after a set-up that drives, a screen asks for the robot, and the match begins at its start", async () => {
  for (const flags of [{ dev: true }, { noWait: true }]) {
    const run = await attend({
      flags,
      setup: () => [r.driveForward(30), r.turnLeft(70)],
      main: () => r.driveForward(10),
    });
    assertPose(run.pose, [110, 100, 0]);
    assertPose(run.estimatedPose, [110, 100, 0]);
    assert.equal(run.states.some(({ title }) => title === "Start position"), !flags.noWait);
  }
  const still = await attend({ flags: { dev: true }, setup: () => r.waitForSeconds(1) });
  assert.ok(!still.states.some(({ title }) => title === "Start position"));
});

Deno.test("the press that ends the set-up does not also answer the screen that asks for the robot", async () => {
  await attend({
    flags: { dev: true },
    setup: () => [r.driveForward(30), r.waitForButton()],
    *person(person) {
      yield* person.waits(5);
      yield* person.presses();
      yield* person.waits(2);
      assert.equal(person.screen.title, "Start position");
      yield* person.presses();
      yield* person.presses();
    },
  });
});

Deno.test(
  "a run from a later mission goes on as the whole match did, and replays",
  BUNDLING_TEST,
  async () => {
    using dir = missionsProject({
      M1: "r.markHeadingReference(), r.driveForward(30), r.turnLeft(50), r.servo(Defs.claw, 20)",
      M2: "r.turnToHeadingLeft(90), r.waitForCheckpoint(8), r.driveForward(20)",
    });
    assert.throws(() => findMissionStart(loadProject(dir.path), "M2"), /No recorded run has begun M2/);
    const whole = await record(dir, { noise: 0 });
    new RunStore(dir.path).saveSimulated(whole.report, [], [whole.bytes]);
    assert.throws(() => findMissionStart(loadProject(dir.path), "M"), /Several missions/);
    const { start: from } = findMissionStart(loadProject(dir.path), "m2");
    const { report, recording } = await record(dir, { noise: 0, from });
    assert.deepEqual(report.missions.map(({ name }) => name), ["M2"]);
    assertPose(report.pose, Object.values(whole.report.pose), 0.3, 0.5);
    assertPose(report.estimatedPose, Object.values(whole.report.estimatedPose), 0.3, 0.5);
    assertNear(report.matchSeconds, whole.report.matchSeconds, 0.05);
    assert.deepEqual(report.servos, whole.report.servos);
    assert.equal((await replayIn(dir, recording)).divergence, null);
  },
);
