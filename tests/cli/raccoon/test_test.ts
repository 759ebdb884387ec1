import assert from "node:assert/strict";
import { readDeclarations } from "../../../tools/step_reference/declarations.ts";
import { denkit } from "../../support/cli.ts";
import { tempDir } from "../../support/files.ts";
import { TEST_ROBOT_YAML } from "../../support/sim.ts";

const IMPORTS =
  `import { assert, assertNear, assertPose, driveForward, onBlack, onDigital, run, simulate, test } from "raccoon";
import { expectPose, turnLeft, waitForSeconds } from "raccoon";
import { Defs } from "../hardware/defs.ts";
`;
const MISSION =
  `import { driveForward, isNoCalibrate, Mission, runIfEnv, seq, waitForSeconds } from "raccoon";
export class DriveMission extends Mission {
  sequence() {
    return seq([driveForward(isNoCalibrate() ? 10 : 30), runIfEnv(waitForSeconds(10), "TABLE_SIDE", { equals: "B" })]);
  }
}`;
const MAP = JSON.stringify({
  format: "flowchart-table-map",
  version: 1,
  table: { widthCm: 200, heightCm: 100 },
  lines: [{ kind: "line", startX: 92.5, startY: 0, endX: 92.5, endY: 100, widthCm: 5 }],
});

function project(files = {}) {
  return tempDir({
    "raccoon.project.yml": `${TEST_ROBOT_YAML.differential}missions: [DriveMission]\n`,
    "src/missions/drive.ts": MISSION,
    "practice.ftmap": MAP,
    ...files,
  });
}

const raccoon = (dir, args, env) => denkit(["raccoon", ...args], { cwd: dir.path, env });

Deno.test("raccoon test simulates steps, missions and the match, and its documented examples pass", async () => {
  const examples = readDeclarations("robot/testing").flatMap(({ example }) => example ?? []);
  using dir = project({
    "src/tests/examples.test.ts": IMPORTS + examples.join("\n"),
    "src/tests/own.test.ts": `${IMPORTS}import { DriveMission } from "../missions/drive.ts";
const start = { xCm: 50, yCm: 50, headingDeg: 0 };
test("match", async () => assertPose((await simulate("match", { start })).pose, { xCm: 80 }));
test("list", async () => assertPose((await simulate([DriveMission, turnLeft(90)], { start })).pose, { xCm: 80, headingDeg: 90 }));
test("map", async () => {
  const { pose } = await simulate(driveForward().until(onBlack(Defs.left_ir)), { start, map: "practice.ftmap" });
  assertNear(pose.xCm, 80.5, 1);
});
test("inputs", async () => {
  const inputs = { bumper: [{ at_s: 2, value: true }] };
  assertNear((await simulate(driveForward().until(onDigital(Defs.bumper)), { inputs })).matchSeconds, 2, 0.02);
});
test("seeds, at once", async () => {
  const [a, b, c] = await Promise.all([1, 1, 2].map((seed) => simulate(driveForward(20), { seed })));
  assert(a.pose.xCm === b.pose.xCm && a.pose.xCm !== c.pose.xCm);
});
test("flags", async () => {
  const { pose, matchSeconds } = await simulate("match", { start, flags: { noCalibrate: true, env: { TABLE_SIDE: "B" } } });
  assert(pose.xCm < 62 && matchSeconds > 10);
});
test("a failure that is meant", async () => {
  const { outcome, log } = await simulate(run(() => { throw new Error("jam"); }), { mayFail: true });
  assert(outcome === "error" && log.some(({ msg }) => msg.includes("jam")));
});`,
  });
  const { code, stdout, stderr } = await raccoon(dir, ["test"]);
  assert.equal(code, 0, stdout + stderr);
  assert.match(stdout, new RegExp(`\n${examples.length + 7} passed, 0 failed\n$`));
  assert.ok(examples.length >= 5 && !dir.has(".raccoon/runs"));
});

Deno.test("each way of failing names its file and line, and the other tests still run", async () => {
  using dir = project({
    "src/tests/broken.test.ts": "test(;",
    "src/tests/bad.test.ts":
      `${IMPORTS}test("wrong place", async () => assertPose((await simulate(driveForward(10))).pose, { xCm: 50 }));
test("wrong step", () => simulate(driveForward()));
test("failing step", () => simulate(run(() => Defs.left_ir.nothing())));
test("not awaited", () => void simulate(driveForward(10)));
test("never ends", () => new Promise(() => {}));
test("wrong option", () => simulate("match", { sead: 2 }));
test("missed", () => simulate([driveForward(10), expectPose({ xCm: 500 })]));
test("fine", () => simulate(waitForSeconds(1)));`,
  });
  const { code, stdout, stderr } = await raccoon(dir, ["test"]);
  assert.equal(code, 1);
  const expected = [
    /bad.test.ts:4\S* The robot is at x/,
    /bad.test.ts:5\S* driveForward\(\) would never end/,
    /bad.test.ts:6\S* TypeError: .*nothing is not a function/,
    /bad.test.ts:7\S* The test ended before its simulation did/,
    /bad.test.ts:8\S* The test has waited for 3 s/,
    /bad.test.ts:9\S* simulate has no option "sead"/,
    /bad.test.ts:10\S* .*expectPose/,
    /ok +src.tests.bad.test.ts: fine/,
    /broken.test.ts:1/,
    /1 passed, 8 failed/,
  ];
  for (const pattern of expected) assert.match(stdout + stderr, pattern);
});

Deno.test("a path and a filter choose tests, and finding none is a failure", async () => {
  using dir = project({
    "src/tests/a.test.ts": `${IMPORTS}test("cone", () => {}); test("cube", () => assert(false));`,
    "src/tests/b.test.ts": `${IMPORTS}test("cone too", () => assert(false));`,
  });
  const chosen = await raccoon(dir, ["test", "src/tests/a.test.ts", "--filter", "cone"]);
  assert.deepEqual([chosen.code, chosen.stdout.trim().split("\n").at(-1)], [0, "1 passed, 0 failed"]);
  const missing = await raccoon(dir, ["test", "src/nowhere"]);
  assert.ok(missing.code === 1 && missing.stderr.includes("There is no file or folder"), missing.stderr);
  const none = await raccoon(dir, ["test", "src/missions"]);
  assert.ok(none.code === 1 && none.stderr.includes("There are no tests"), none.stderr);
});

Deno.test("a variable that a mission names reaches runIfEnv, and isNoCalibrate answers while steps are built", async () => {
  using dir = project();
  const { stdout } = await raccoon(dir, ["run", "--sim", "--json", "--no-calibrate"], { TABLE_SIDE: "B" });
  assert.deepEqual(JSON.parse(stdout).steps.filter(({ startS }) => startS >= 0).map(({ name }) => name), [
    "driveForward(10)",
    "waitForSeconds(10)",
  ]);
});
