import assert from "node:assert/strict";
import { basename, join } from "node:path";
import { createMissingMissions, createMission } from "../../../robot/project/edit/create_mission.ts";
import { listMissionClasses } from "../../../robot/project/edit/mission_files.ts";
import { surveyMissions } from "../../../robot/project/edit/missions.ts";
import { removeMission } from "../../../robot/project/edit/remove_mission.ts";
import { reorderMissions } from "../../../robot/project/edit/reorder_missions.ts";
import { HAS_SAMPLES, robotFolder, SAMPLES, tempCopy, tempDir } from "../../support/files.ts";
import { demoProject, snapshot } from "../config/projects.ts";

const LIST = "config/missions.yml";

Deno.test("exported classes are found in any file, but not in comments or strings", () => {
  using dir = tempDir({
    "src/missions/deep/two.ts":
      "// export class No {}\r\nconst s = `export class Nor`;\r\nexport class A {}\nclass B {}\n" +
      "class Hidden {}\nexport { B as C };\nexport default class D {}",
    "src/missions/two_test.ts": "export class Test {}",
  });
  const found = listMissionClasses(dir.path).map(({ name, line, isDefault }) => [name, line, isDefault]);
  assert.deepEqual(found, [["A", 3, undefined], ["C", 4, undefined], ["D", 7, true]]);
});

Deno.test("a new mission is one file and one line, whatever its name's casing", () => {
  for (
    const [typed, name, file] of [
      ["M07DriveToZone", "M07DriveToZoneMission", "m07_drive_to_zone_mission.ts"],
      ["drive-to-zone", "DriveToZoneMission", "drive_to_zone_mission.ts"],
      ["drive_to_zone_mission", "DriveToZoneMission", "drive_to_zone_mission.ts"],
      ["ReadIRSensor", "ReadIRSensorMission", "read_ir_sensor_mission.ts"],
      ["turn 90", "Turn90Mission", "turn90_mission.ts"],
    ]
  ) {
    using dir = demoProject();
    const before = snapshot(dir);
    assert.deepEqual(createMission(dir.path, typed).warnings, []);
    const { [`src/missions/${file}`]: source, ...rest } = snapshot(dir);
    assert.match(source, new RegExp(`export class ${name} extends Mission`));
    assert.deepEqual(rest, { ...before, [LIST]: `${before[LIST]}- ${name}\n` });
  }
});

Deno.test("an unusable, repeated or reserved name changes nothing", () => {
  using dir = demoProject({ "src/missions/taken_mission.ts": "// notes" });
  const before = snapshot(dir);
  for (
    const [typed, pattern] of [
      ["a.b", /cannot name/],
      ["Mission", /cannot name/],
      ["m02-fetch-cube", /M02FetchCubeMission already exists/],
      ["M000Prepare", /has a setup mission already/],
      ["Taken", /does not export TakenMission/],
    ]
  ) assert.throws(() => createMission(dir.path, typed), pattern);
  assert.deepEqual(snapshot(dir), before);
});

Deno.test("numbering skips reserved numbers, and counts commented-out missions and files on disk", () => {
  using dir = tempDir({ "raccoon.project.yml": "missions:\n- M000A: setup\n- M999B: shutdown\n" });
  const next = (name) => createMission(dir.path, name, { numbered: true }).name;
  assert.equal(next("One"), "M010OneMission");
  dir.write("raccoon.project.yml", `${dir.read("raccoon.project.yml")}#- M025OldMission\n`);
  assert.equal(next("Two"), "M030TwoMission");
  dir.write("src/missions/m070_python_mission.py", "");
  assert.equal(next("Three"), "M080ThreeMission");
  assert.throws(() => next("Three"), /already exists/);
  assert.match(
    createMission(dir.path, "M010Again").warnings[0].message,
    /M010OneMission has the same number/,
  );
});

Deno.test("new, reordered and removed missions leave a team's Python files alone", () => {
  using dir = tempCopy(robotFolder("sweeper"));
  dir.write("src/missions/m010_first_mission.py", "class M010FirstMission: pass");
  const others = () => Object.entries(snapshot(dir)).filter(([name]) => !name.endsWith(".ts"));
  const before = others();
  assert.equal(createMissingMissions(dir.path).length, 3);
  assert.match(reorderMissions(dir.path, ["3", "2"]).warnings[0].message, /also has a Python file/);
  reorderMissions(dir.path, ["3", "2"]);
  assert.deepEqual(others(), before);
  removeMission(dir.path, "First");
  assert.ok(dir.has("src/missions/m010_first_mission.py"));
});

Deno.test("a Python team gets TypeScript missions beside their own", { ignore: !HAS_SAMPLES }, () => {
  using dir = tempCopy(join(SAMPLES, "robots/packing-bot"));
  dir.write("src/main.py", "print()");
  dir.write("src/missions/m010_grab_first_poms_mission.py", "class M010GrabFirstPomsMission: pass");
  const before = snapshot(dir);
  assert.equal(createMission(dir.path, "m060-drop-maching-poms").name, "M060dropMachingPomsMission");
  assert.equal(createMissingMissions(dir.path).length, 9);
  assert.match(dir.read("src/missions/m000_setup_mission.ts"), /extends SetupMission/);
  assert.ok(surveyMissions(dir.path).listed.every(({ file }) => file));
  const order = ["3", "2", "4", "5", "6", "7", "8", "10"];
  assert.match(reorderMissions(dir.path, order).warnings[0].message, /also has a Python file/);
  reorderMissions(dir.path, order);
  assert.deepEqual(
    Object.fromEntries(Object.entries(snapshot(dir)).filter(([name]) => !name.endsWith(".ts"))),
    before,
  );
  removeMission(dir.path, "GrabFirstPoms");
  assert.ok(dir.has("src/missions/m010_grab_first_poms_mission.py"));
});

Deno.test("removing works in a broken project, and on a mission without a file", () => {
  using dir = demoProject({ "config/robot.yml": "a: [", [LIST]: "- Gone\n#- Old\n- M02FetchCubeMission\n" });
  assert.throws(() => removeMission(dir.path, "M02FetchCub"), { fix: /"M02FetchCubeMission"/ });
  assert.equal(removeMission(dir.path, "Gone").deletedFile, undefined);
  assert.equal(basename(removeMission(dir.path, "fetch-cube").deletedFile), "m02_fetch_cube_mission.ts");
  assert.equal(dir.read(LIST), "#- Old\n");
  assert.ok(!dir.has("src/missions/m02_fetch_cube_mission.ts"));
});

Deno.test("a file that holds a second mission is kept", () => {
  using dir = demoProject({
    [LIST]: "[A, B]",
    "src/missions/both.ts": "export class A {}\nexport class B {}",
  });
  assert.match(removeMission(dir.path, "A").warnings[0].message, /also holds B/);
  assert.deepEqual([dir.read(LIST), dir.has("src/missions/both.ts")], ["[B]", true]);
});

Deno.test("reordering renames classes, files and imports, and leaves disabled missions their numbers", () => {
  using dir = tempDir({
    "raccoon.project.yml":
      "missions:\n- M000Setup: setup\n- M010GoMission # out\n#- M020OldMission\n- M030GoMission\n",
    "src/missions/m010_go_mission.ts": "export class M010GoMission {} // out",
    "src/missions/m030_go_mission.ts":
      'import { M010GoMission } from "./m010_go_mission.ts";\nexport class M030GoMission {}',
  });
  reorderMissions(dir.path, ["M03", "2"]);
  assert.deepEqual(snapshot(dir), {
    "raccoon.project.yml":
      "missions:\n- M000Setup: setup\n- M010GoMission\n#- M020OldMission\n- M030GoMission # out\n",
    "src/missions/m030_go_mission.ts": "export class M030GoMission {} // out",
    "src/missions/m010_go_mission.ts":
      'import { M030GoMission } from "./m030_go_mission.ts";\nexport class M010GoMission {}',
  });
});

Deno.test("a reordering that is incomplete, or fails halfway, changes nothing", () => {
  using dir = demoProject({ "src/missions/m040_leave_start_box_mission.ts": "// in the way" });
  const before = snapshot(dir);
  assert.throws(() => reorderMissions(dir.path, ["3", "2"]), /leaves out M03DeliverCubeMission/);
  assert.throws(() => reorderMissions(dir.path, ["3", "fetch"]), /named twice/);
  assert.throws(() => reorderMissions(dir.path, ["M0"]), /fits several/);
  assert.throws(() => reorderMissions(dir.path, ["5", "4", "3", "2"]), /already exists/);
  assert.deepEqual(snapshot(dir), before);
});
