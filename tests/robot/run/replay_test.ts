import assert from "node:assert/strict";
import { Recording } from "../../../robot/record/recording/recording.ts";
import {
  BUNDLING_TEST,
  FIRST_STEP_LINE,
  MISSION_FILE,
  projectOf,
  record,
  replayIn,
} from "../../support/recorded.ts";

const test = (title, body) => Deno.test(title, BUNDLING_TEST, body);
const comparable = ({ outcome, error, matchSeconds, pose, estimatedPose, steps, servos, loop, wallHits }) => (
  { outcome, error, matchSeconds, pose, estimatedPose, steps, servos, ticks: loop.ticks, wallHits }
);

test("a noisy run with async steps, background steps, a screen and random numbers replays to the same report", async () => {
  using dir = projectOf([
    `r.waitForButton("Go?")`,
    `r.background(Defs.arm.down({ speed: 60 }))`,
    `r.run(async (robot) => { for (let i = 0; i < 3; i++) { await r.driveForward(5 + 10 * robot.random()).runStep(robot); await robot.nextTick(); } })`,
    `r.parallel(r.turnLeft(45), Defs.claw.open())`,
    `r.defer(() => r.driveForward(r.recorded("dice", () => 5 + Math.random() * 10)))`,
    `r.driveForward(10).until(r.onBlack(Defs.left_ir))`,
  ]);
  for (const seed of [1, 2, 3]) {
    const { report, recording } = await record(dir, { seed, flags: {} });
    assert.equal(report.outcome, "completed", report.error);
    const replayed = await replayIn(dir, recording);
    assert.equal(replayed.divergence, null);
    assert.deepEqual(comparable(replayed), comparable(report));
  }
});

test("calibration and a user's own screens replay, with the answers that were given", async () => {
  using dir = projectOf([
    "r.calibrateDistance()",
    `new class extends r.UIStep { async executeStep(robot) { if (await this.confirm("Far?")) await r.driveForward(await this.inputNumber("How far?", { initialValue: 12 })).runStep(robot); } }()`,
  ]);
  const { report, recording } = await record(dir);
  assert.equal(report.outcome, "completed", report.error);
  assert.ok(recording.notes.filter(({ kind }) => kind === "events").length >= 2);
  const replayed = await replayIn(dir, recording);
  assert.equal(replayed.divergence, null);
  assert.deepEqual(comparable(replayed), comparable(report));
  dir.replaceIn(MISSION_FILE, "How far?", "How long?");
  assert.match((await replayIn(dir, recording)).divergence.replayed, /How long/);
});

test("a step that awaits a timer or another step goes on in the tick in which it did in the run", async () => {
  const sleep = "await new Promise((resolve) => setTimeout(resolve, 150));";
  using dir = projectOf([
    `r.run(async (robot) => { ${sleep} await r.driveForward(5).runStep(robot); ${sleep} Defs.third_motor.setSpeed(40); ${sleep} Defs.third_motor.off(); })`,
    `r.defer(() => { const { promise, resolve } = Promise.withResolvers(); return r.parallel(r.run(() => promise), r.defineStep("wake", function* () { yield; yield; resolve(); })); })`,
    `r.turnLeft(20)`,
  ]);
  const { report, recording } = await record(dir);
  assert.equal(report.outcome, "completed", report.error);
  const replayed = await replayIn(dir, recording);
  assert.equal(replayed.divergence, null);
  assert.deepEqual(replayed.steps, report.steps);
});

test("changed code is caught at its first tick, with the step, its line and the output", async () => {
  const steps = [
    "r.waitForSeconds(1)",
    "r.parallel(r.driveForward(20), Defs.arm.down())",
    "Defs.claw.open()",
  ];
  using dir = projectOf(steps);
  const { report, recording } = await record(dir);
  const divergenceWith = async (changed) => {
    dir.setSteps(changed);
    return (await replayIn(dir, recording)).divergence;
  };

  const shorter = await divergenceWith(steps.with(1, steps[1].replace("20", "15")));
  assert.deepEqual([shorter.step, shorter.recordedStep, shorter.output, shorter.mission, shorter.at], [
    "driveForward(15)",
    "driveForward(20)",
    "left_motor",
    "GoMission",
    { file: MISSION_FILE, line: FIRST_STEP_LINE + 1 },
  ]);
  assert.ok(shorter.timeS > 1.5 && shorter.timeS < 2.2, `${shorter.timeS}`);

  const later = await divergenceWith(steps.with(0, "r.waitForSeconds(2)"));
  assert.deepEqual([later.step, later.timeS], ["waitForSeconds(2)", 1]);
  assert.equal(later.tick, Math.round((recording.startSignalS + 1) * 100));

  const { step, output, recorded, replayed, timeS } = await divergenceWith(
    steps.with(2, "Defs.claw.closed()"),
  );
  assert.deepEqual([step, output, recorded, replayed], ["claw.closed()", "claw", "45.0°", "145.0°"]);
  assert.equal(timeS, report.steps.at(-1).startS);

  assert.equal((await divergenceWith(["r.waitForButton()", ...steps])).output, "screen");
  assert.equal(
    (await divergenceWith([`r.run(() => r.recorded("new", () => 1))`, ...steps])).output,
    'recorded("new")',
  );
  assert.equal(
    await divergenceWith([`r.run((robot) => robot.log.info("only a new log line"))`, ...steps]),
    null,
  );
});

test("code that ends sooner or later differs, even where no output does", async () => {
  using dir = projectOf(["r.waitForSeconds(1)"]);
  const { recording } = await record(dir);
  for (const [seconds, replayed] of [[0.5, "the run ends"], [2, "the run goes on"]]) {
    dir.setSteps([`r.waitForSeconds(${seconds})`]);
    const { divergence } = await replayIn(dir, recording);
    assert.deepEqual([divergence.output, divergence.replayed], ["end", replayed]);
  }
});

test("the calibration and the files of the run count, and today's gains do unless the recorded ones are asked for", async () => {
  using dir = projectOf([
    `r.defer(() => r.driveForward(Number(r.readProjectFile("cm.txt"))))`,
    "r.turnLeft(30)",
  ]);
  dir.write("cm.txt", "\uFEFF12\r\n");
  const { report, recording } = await record(dir, {
    calibration: { "motion-trim": { default: { forward: 1.5 } } },
  });
  assert.equal(report.steps[0].name, "driveForward(12)", report.error);
  dir.write("cm.txt", "99");
  dir.replaceIn("raccoon.project.yml", "ticks_to_rad: 0.0039", "ticks_to_rad: 0.005");
  assert.equal((await replayIn(dir, recording)).divergence, null);

  dir.replaceIn("raccoon.project.yml", "heading: { kp: 8", "heading: { kp: 4");
  const { divergence, changed } = await replayIn(dir, recording);
  assert.match(divergence.output, /_motor$/);
  assert.deepEqual(changed, { files: [], settings: ["motion.heading.kp"] });
  assert.equal((await replayIn(dir, recording, { recordedConfig: true })).divergence, null);
});

test("Math.random breaks a replay, with no file changed", async () => {
  using dir = projectOf(Array(20).fill("r.defer(() => r.servo(Defs.arm, Math.random() * 180))"));
  const { divergence, changed } = await replayIn(dir, (await record(dir)).recording);
  assert.deepEqual([divergence.output, changed.files], ["arm", []]);
});

test("a run that failed, was stopped or lost its power replays as far as it went", async () => {
  using dir = projectOf(["r.driveForward(90)", `r.run(() => { throw new Error("Dropped it"); })`]);
  const failed = await record(dir);
  const again = await replayIn(dir, failed.recording);
  assert.deepEqual([again.divergence, again.outcome, again.error], [null, "error", failed.report.error]);

  const cut = await replayIn(dir, new Recording().push(failed.bytes.subarray(0, failed.bytes.length - 5000)));
  assert.deepEqual([cut.divergence, cut.isCutShort], [null, true]);
  assert.ok(cut.loop.ticks > 100 && cut.loop.ticks < failed.report.loop.ticks);

  const pacer = ({ session: { loop } }) => ({ wait: () => void (loop.ticks === 170 && loop.stop()) });
  const stopped = await record(dir, { pacer });
  const replayed = await replayIn(dir, stopped.recording);
  assert.deepEqual([replayed.divergence, replayed.outcome, replayed.loop.ticks], [null, "stopped", 170]);
});
