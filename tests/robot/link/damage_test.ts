import assert from "node:assert/strict";
import { undoChange } from "../../../host/base/changes/undo.ts";
import { sha256Of } from "../../../host/base/checksum.ts";
import { editYaml } from "../../../robot/config/edit.ts";
import { projectArea } from "../../../robot/config/project_paths.ts";
import { CALIBRATION, calibrationText, filesOf, MOTORS, motorsText, pair, pathsOf } from "./pair.ts";

const GOOD = {
  [CALIBRATION]: `${calibrationText(200.5)}  motion-trim:\n    default:\n      forward: 1.0125\n`,
  [MOTORS]: motorsText(),
};

for (const [path, good] of Object.entries(GOOD)) {
  Deno.test(`the robot's ${path}, cut at any byte, never reaches the laptop, and --keep laptop repairs it`, async () => {
    using both = pair(GOOD);
    const { laptop, robot } = both;
    await laptop.sync();
    const stumps = Array.from({ length: good.length - 1 }, (_, length) => good.slice(0, length));
    for (const [index, stump] of [...stumps, "\0".repeat(good.length), "a: [", "<html>"].entries()) {
      robot.write(path, stump);
      const direction = path === MOTORS && index > good.length / 3
        ? "push"
        : ["push", "pull", "measured"][index % 3];
      const { conflicts, calibrationConflict } = await laptop.sync({ direction });
      assert.deepEqual(
        pathsOf([...conflicts, calibrationConflict ?? []].flat()),
        [path],
        JSON.stringify(stump),
      );
      assert.equal(laptop.read(path), good, JSON.stringify(stump));
      if (index % 7 !== 0) continue;
      await laptop.sync({ keep: "laptop" });
      assert.deepEqual([robot.read(path), laptop.read(path)], [good, good], JSON.stringify(stump));
    }
  });
}

Deno.test("a calibration that the robot has lost holds the push back, also for a laptop that remembers nothing", async () => {
  for (const stump of ["", GOOD[CALIBRATION].slice(0, 14)]) {
    using both = pair();
    const { laptop, robot } = both;
    await laptop.sync();
    robot.write(CALIBRATION, GOOD[CALIBRATION]);
    await laptop.sync();
    robot.write(CALIBRATION, stump);
    laptop.write("src/a.ts", "new");
    for (const forgets of [false, false, true]) {
      if (forgets) laptop.remove(".raccoon");
      assert.match(
        (await laptop.sync()).conflicts[0].details[0],
        /^The robot's file (has lost 3 of its 3|holds no)/,
      );
      assert.deepEqual([laptop.read(CALIBRATION), robot.read("src/a.ts")], [GOOD[CALIBRATION], "a"]);
    }
    await laptop.sync({ keep: "robot" });
    assert.equal(laptop.read(CALIBRATION), stump);
    assert.deepEqual(Object.values(filesOf(laptop.file(".raccoon/replaced"))), [GOOD[CALIBRATION]]);
  }
});

Deno.test("a laptop's file that has lost its content does not replace the robot's measurements", async () => {
  using both = pair();
  const { laptop, robot } = both;
  await laptop.sync();
  robot.write(MOTORS, motorsText({ left: 0.5 }));
  await laptop.sync();
  laptop.write(MOTORS, "");
  assert.deepEqual((await laptop.sync()).conflicts, [{
    path: MOTORS,
    details: ["The laptop's file has lost 4 of its 4 values."],
  }]);
  await laptop.sync({ keep: "robot" });
  assert.equal(laptop.read(MOTORS), motorsText({ left: 0.5 }));
});

Deno.test("a value that is measured in a file with merge keys and aliases comes back", async () => {
  const texts = [
    "arm: &servo { type: Servo, port: 0 }\nclaw: { <<: *servo, port: 1 }\n",
    "arm: &servo\n  port: 0\n  offset: 1\nclaw:\n  <<: [*servo]\n  port: 1\n",
    "arm: &servo\n  port: 0\n  offset: 1\nclaw:\n  <<: *servo\n  offset: 2\n",
    "arm: &servo\n  port: 0\nclaw: *servo\n",
  ];
  for (const text of texts) {
    for (const name of ["arm", "claw"]) {
      using both = pair({ "servos.yml": text });
      const { laptop, robot } = both;
      await laptop.sync();
      editYaml(robot.file("servos.yml"), (edit) => edit.set([name, "offset"], 5));
      const measured = robot.read("servos.yml");
      laptop.write("servos.yml", `# mine\n${text}`);
      assert.deepEqual((await laptop.sync()).conflicts, [], text);
      assert.deepEqual(
        [laptop.read("servos.yml"), robot.read("servos.yml")],
        Array(2).fill(`# mine\n${measured}`),
      );
    }
  }
});

Deno.test("whatever a sync overwrites or deletes, on either side, `undo` brings back", async () => {
  using both = pair({ "src/b.ts": "b" });
  const { laptop, robot } = both;
  await laptop.sync();
  robot.write(MOTORS, motorsText({ left: 0.5 }));
  laptop.write("src/a.ts", "new");
  laptop.remove("src/b.ts");
  const before = [laptop.files(), robot.files()];
  await laptop.sync();
  for (const side of [laptop, robot]) undoChange(projectArea(side.path), undefined, {});
  assert.deepEqual([laptop.files(), robot.files()], before);
});

Deno.test("a sync that the first release left half done is finished", async () => {
  using both = pair({ "old/gone.ts": "gone", "src/b.ts": "b" });
  const { laptop, robot } = both;
  await laptop.sync();
  const state = JSON.parse(robot.read(".raccoon/sync/state.json"));
  const files = new Map(state.files);
  const changes = [];
  for (const [path, text] of [["src/a.ts", "new a"], ["old/gone.ts", null], ["src/b.ts", "new b"]]) {
    const version = text && await sha256Of(text);
    changes.push({ path, expected: files.get(path), version, keepsCopy: false });
    if (text) laptop.write(path, text), files.set(path, version);
    else laptop.remove("old"), files.delete(path);
  }
  robot.write("src/a.ts", "new a");
  robot.write(".raccoon/sync/ready/2", "new b");
  const journal = { version: 1, changes, state: { ...state, files: [...files] } };
  robot.write(".raccoon/sync/journal.json", JSON.stringify(journal));
  const plan = await laptop.sync({ dryRun: true });
  assert.deepEqual([robot.files(), plan.robotChanges, plan.changedOnRobot], [laptop.files(), [], []]);
  assert.deepEqual([robot.has(".raccoon/sync/journal.json"), robot.has("old")], [false, false]);
});
