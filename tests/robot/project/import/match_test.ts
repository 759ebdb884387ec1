// A Python team's project, from `raccoon import` to the end of its match, with nothing but the executable.
import assert from "node:assert/strict";
import { bareComputer, builtExecutable } from "../../../support/executable.ts";
import { tempCopy } from "../../../support/files.ts";
import { assertTypeChecks, loggedLines, PYTHON_BOT } from "../../../support/python_project.ts";

Deno.test("a Python project imports, validates and plays its match on the 2026 table", async (t) => {
  using project = tempCopy(PYTHON_BOT);
  using computer = bareComputer();
  const program = await builtExecutable();
  const raccoon = (args, env = {}) => computer.run(program, ["raccoon", ...args], { cwd: project.path, env });

  await t.step("only the camera's file is left in part", async () => {
    const { code, stdout } = await raccoon(["import", "--json"]);
    const { files, problems, ...rest } = JSON.parse(stdout);
    assert.deepEqual([code, rest, files.length], [0, {}, 14]);
    assert.deepEqual(files.filter(({ status }) => status !== "converted"), [{
      python: "src/vision.py",
      typescript: "src/vision.ts",
      status: "partial",
    }]);
    assert.deepEqual(problems.map(({ at }) => at), [
      "src/vision.py:10",
      "src/vision.py:13",
      "src/vision.py:20",
    ]);
    await assertTypeChecks(project);
  });

  await t.step("validate lists those places, and nothing else", async () => {
    const { code, stderr } = await raccoon(["validate"]);
    assert.equal(code, 0, stderr);
    assert.deepEqual(stderr.trim().split("\n").map((line) => /src\/vision\.py:\d+/.exec(line)?.[0]), [
      "src/vision.py:10",
      "src/vision.py:13",
      "src/vision.py:20",
    ]);
  });

  await t.step("every mission ends, at the middle tape", async () => {
    const report = JSON.parse((await raccoon(["run", "--sim", "--json"])).stdout);
    assert.deepEqual([report.success, report.missions.map(({ ended }) => ended)], [true, ["done", "done"]]);
    assert.ok(Math.hypot(report.pose.xCm - 95.5, report.pose.yCm - 61.5) < 4, JSON.stringify(report.pose));
    assert.deepEqual(loggedLines(project, report).slice(-2), [
      "Kept 5 readings, in time: True",
      "Sorted 2 pink and 1 blue, 38% full",
    ]);
    assert.equal(report.servos.lift_servo.degrees, 90);
  });

  await t.step(
    "a run that reaches the camera stops there, although the Python catches every error",
    async () => {
      const { code, stdout } = await raccoon(["run", "--sim", "--json"], { USE_CAMERA: "1" });
      const { outcome, error } = JSON.parse(stdout);
      assert.deepEqual([code, outcome], [1, "error"]);
      assert.match(error, /src\/vision\.py:20 has not been converted/);
    },
  );
});
