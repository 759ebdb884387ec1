import assert from "node:assert/strict";
import { join } from "node:path";
import { loadProject } from "../../../robot/config/load.ts";
import { polarityWarning } from "../../../robot/project/polarity_change.ts";
import { REPO, tempCopy } from "../../support/files.ts";

Deno.test("a project that last drove with the other polarity is warned until it states one", () => {
  using project = tempCopy(join(REPO, "tests/released/9683eaa/robot"));
  const warning = () => polarityWarning(project.path, loadProject(project.path).config);
  const addRun = (minute, report) =>
    project.write(
      `.raccoon/runs/20260101T12${minute}00Z/report.json`,
      JSON.stringify({ outcome: "completed", ...report }),
    );
  addRun("01", { pose: { xCm: 0 } });
  assert.equal(warning(), undefined);
  addRun("02", { pose: null });
  addRun("03", { pose: { xCm: 0 } });
  assert.match(warning().fix, /motor_polarity: kipr/);
  addRun("04", { pose: null, motorPolarity: "raccoon" });
  assert.equal(warning(), undefined);
  addRun("05", { pose: null, motorPolarity: "kipr" });
  assert.ok(warning());
  project.write("config/robot.yml", `motor_polarity: kipr\n${project.read("config/robot.yml")}`);
  assert.equal(warning(), undefined);
});
