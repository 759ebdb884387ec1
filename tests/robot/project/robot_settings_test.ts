import assert from "node:assert/strict";
import { editProject, previewProject } from "../../../robot/config/edit.ts";
import { loadProject } from "../../../robot/config/load.ts";
import { changedLines } from "../../../robot/project/edit/changed_lines.ts";
import { applyRobotSettings, currentSettings } from "../../../robot/project/edit/robot_settings.ts";
import { robotFolder, robotsAtHand, tempCopy, tempDir } from "../../support/files.ts";
import { demoProject, snapshot } from "../config/projects.ts";

const apply = (dir, settings) =>
  editProject(dir.path, (edit) => applyRobotSettings(dir.path, edit, settings));

Deno.test(
  "accepting every default changes no byte of a team's project",
  () => {
    for (const name of robotsAtHand()) {
      using dir = tempCopy(robotFolder(name));
      const before = snapshot(dir);
      apply(dir, {});
      apply(dir, {
        ...currentSettings(previewProject(dir.path)),
        ...!["sweeper", "packing-bot"].includes(name) && { wheelbaseCm: undefined },
      });
      assert.deepEqual(snapshot(dir), before);
    }
  },
);

Deno.test("a setting changes only its own lines, at full precision", () => {
  using dir = demoProject({ "config/motors.yml": ["0.8", "0.8\n    bemf_offset: -3 # measured"] });
  const before = snapshot(dir);
  apply(dir, { ticksPerTurn: 361_000, trackCm: 17.3 });
  assert.deepEqual(snapshot(dir), {
    ...before,
    "config/motors.yml": before["config/motors.yml"].replaceAll("1.8e-05", "1.740494544925093e-05"),
    "config/robot.yml": before["config/robot.yml"].replace("0.16", "0.173"),
  });
  assert.equal(loadProject(dir.path).config.definitions.left_motor.ticksToRad, 2 * Math.PI / 361_000);
});

Deno.test("a change of drive gives a clean project, with the new motors beside the old", () => {
  using dir = demoProject();
  apply(dir, { drive: "mecanum", motorPorts: [3, 2, 1, 0], wheelbaseCm: 12 });
  const { config: { drive, definitions, motion }, warnings } = loadProject(dir.path);
  assert.deepEqual(warnings, []);
  assert.deepEqual(drive.motors.map((name) => definitions[name].port), [3, 2, 1, 0]);
  assert.deepEqual(drive.motors.map((name) => definitions[name].inverted), [false, true, false, true]);
  assert.deepEqual([drive.trackWidthM, drive.wheelbaseM, motion.lateral.maxVelocity], [0.16, 0.12, 0.2]);
  assert.match(dir.read("config/motors.yml"), /back_right_motor/);
  apply(dir, { drive: "differential" });
  assert.equal(loadProject(dir.path).config.drive.wheelbaseM, 0.16);
});

Deno.test("settings that would break the project are refused", () => {
  using dir = demoProject();
  const before = snapshot(dir);
  assert.throws(() => apply(dir, { name: "New", motorPorts: [2, 2] }), /both use motor port 2/);
  assert.throws(() => apply(dir, { motorPorts: [0, 1, 2] }), /Give 2 motor ports/);
  assert.throws(() => apply(dir, { inverted: ["front-left"] }), /no wheel "front-left"/);
  assert.deepEqual(snapshot(dir), before);
});

Deno.test("an empty project file is filled in to a valid project", () => {
  using dir = tempDir({ "raccoon.project.yml": "" });
  apply(dir, {});
  const { config: { drive }, warnings } = loadProject(dir.path);
  assert.deepEqual([drive.type, drive.wheelRadiusM, warnings], ["mecanum", 0.0375, []]);
});

Deno.test("the preview shows just the lines that differ", () => {
  assert.deepEqual(changedLines("a\nb\nc\nd", "a\nB\nc\nd\ne"), ["-   2  b", "+   2  B", "+   5  e"]);
});
