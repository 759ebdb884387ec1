import assert from "node:assert/strict";
import * as fc from "fast-check";
import { CALIBRATION, calibrationText, MOTORS, motorsText, pair, pathsOf } from "./pair.ts";

const MEASURED = "1.9604185595002976e-05";

async function calibratedPair(files = {}) {
  const both = pair(files);
  await both.laptop.sync();
  both.robot.write(MOTORS, motorsText({ left: MEASURED }));
  return both;
}

Deno.test("a measured value comes back as one line, beside the laptop's own edits", async () => {
  using both = await calibratedPair();
  const { laptop, robot } = both;
  const asOnWindows = (text) => `\ufeff${text.replaceAll("\n", "\r\n")}# mine\r\n`;
  laptop.write(MOTORS, asOnWindows(motorsText({ port: 2 })));
  await laptop.sync({ direction: "measured" });
  assert.equal(laptop.read(MOTORS), asOnWindows(motorsText({ port: 2, left: MEASURED })));
  assert.equal(robot.read(MOTORS), motorsText({ left: MEASURED }));
  await laptop.sync();
  assert.equal(robot.read(MOTORS), laptop.read(MOTORS));
});

Deno.test("a robot's file that has lost its comments still comes back as one line", async () => {
  using both = await calibratedPair();
  both.robot.write(
    MOTORS,
    `left: {port: 0, ticks_to_rad: ${MEASURED}}\nright: {port: 3, ticks_to_rad: 0.000018}\n`,
  );
  await both.laptop.sync();
  assert.equal(both.laptop.read(MOTORS), motorsText({ left: MEASURED }));
});

Deno.test("a push from a clone that never had the calibration keeps it, and gets it", async () => {
  using both = await calibratedPair();
  const { laptop, robot } = both;
  const clone = both.clone();
  robot.write(CALIBRATION, calibrationText(200));
  await laptop.sync();
  robot.write(MOTORS, motorsText({ left: 0.004 }));
  await laptop.sync();
  clone.write(MOTORS, motorsText({ port: 1 }));
  assert.deepEqual((await clone.sync()).conflicts, []);
  for (const side of [robot, clone]) {
    assert.deepEqual([side.read(MOTORS), side.read(CALIBRATION)], [
      motorsText({ left: 0.004, port: 1 }),
      calibrationText(200),
    ]);
  }
});

Deno.test("a value that was changed on both sides is a conflict, which either can win", async () => {
  for (const [keep, left] of [["robot", MEASURED], ["laptop", 7]]) {
    using both = await calibratedPair();
    const { laptop, robot } = both;
    robot.write(MOTORS, motorsText({ left: MEASURED, right: 0.5 }));
    laptop.write(MOTORS, motorsText({ left: 7, port: 2 }));
    const details = [`left.ticks_to_rad is 7 on the laptop and ${Number(MEASURED)} on the robot`];
    assert.deepEqual((await laptop.sync()).conflicts, [{ path: MOTORS, details }]);
    await laptop.sync({ keep });
    for (const side of [robot, laptop]) {
      assert.equal(side.read(MOTORS), motorsText({ left, right: 0.5, port: 2 }));
    }
  }
});

Deno.test("a measured value can be replaced knowingly, but not by going back to an old file", async () => {
  using both = await calibratedPair();
  const { laptop, robot } = both;
  await laptop.sync();
  for (const text of [motorsText(), "left: [broken"]) {
    laptop.write(MOTORS, text);
    assert.deepEqual(pathsOf((await laptop.sync()).conflicts), [MOTORS]);
    assert.deepEqual([laptop.read(MOTORS), robot.read(MOTORS)], [text, motorsText({ left: MEASURED })]);
  }
  laptop.write(MOTORS, motorsText({ left: 0.003 }));
  assert.equal((await laptop.sync()).replacedValues.length, 1);
  assert.equal(robot.read(MOTORS), motorsText({ left: 0.003 }));
});

Deno.test("deleting a file with measurements keeps a copy, and a clone that never had them cannot", async () => {
  using both = await calibratedPair();
  const { laptop, robot } = both;
  const clone = both.clone();
  await laptop.sync();
  for (const side of [clone, laptop]) side.remove(MOTORS);
  assert.deepEqual((await clone.sync()).onlyOnRobot, [MOTORS]);
  await laptop.sync();
  const [{ name }] = Deno.readDirSync(robot.file(".raccoon/replaced/config"));
  assert.deepEqual([robot.has(MOTORS), robot.read(`.raccoon/replaced/config/${name}`)], [
    false,
    motorsText({ left: MEASURED }),
  ]);
});

Deno.test("a new key comes back, but does not bring back a motor that was removed", async () => {
  using both = pair({ "config/hardware.yml": "_motors: !include-merge motors.yml\nclaw:\n  port: 1\n" });
  const { laptop, robot } = both;
  await laptop.sync();
  const withOffset = `${laptop.read("config/hardware.yml")}  offset: -2.5\n`;
  robot.write("config/hardware.yml", withOffset);
  robot.write(MOTORS, `${motorsText()}  bemf_offset: 3\n`);
  laptop.write(MOTORS, "left:\n  port: 0\n");
  assert.deepEqual(pathsOf((await laptop.sync()).conflicts), [MOTORS]);
  assert.deepEqual([laptop.read("config/hardware.yml"), laptop.read(MOTORS)], [
    withOffset,
    "left:\n  port: 0\n",
  ]);
});

Deno.test("YAML that was edited by hand on the robot waits for a pull", async () => {
  using both = await calibratedPair();
  const edited = `${motorsText({ left: MEASURED })}# the left wheel wobbles\n`;
  both.robot.write(MOTORS, edited);
  assert.deepEqual(pathsOf((await both.laptop.sync()).conflicts), [MOTORS]);
  await both.laptop.sync({ direction: "pull" });
  assert.equal(both.laptop.read(MOTORS), edited);
});

Deno.test("the calibration file belongs to the robot", async () => {
  using both = pair({ [CALIBRATION]: `# Table 2\n${calibrationText(100)}` });
  const { laptop, robot } = both;
  await laptop.sync();
  robot.write(CALIBRATION, calibrationText(200));
  await laptop.sync({ direction: "measured" });
  assert.equal(laptop.read(CALIBRATION), `# Table 2\n${calibrationText(200)}`);

  laptop.remove(CALIBRATION);
  await laptop.sync();
  assert.deepEqual([laptop.read(CALIBRATION), robot.read(CALIBRATION)], [
    calibrationText(200),
    calibrationText(200),
  ]);

  laptop.write(CALIBRATION, calibrationText(1));
  laptop.write("src/a.ts", "goes through");
  assert.equal((await laptop.sync()).calibrationConflict.hasChangedOnBothSides, false);
  assert.deepEqual([robot.read(CALIBRATION), robot.read("src/a.ts")], [calibrationText(200), "goes through"]);
  robot.write(CALIBRATION, calibrationText(300, 3100));
  assert.equal((await laptop.sync()).calibrationConflict.hasChangedOnBothSides, true);
  assert.equal(laptop.read(CALIBRATION), calibrationText(1, 3100));
  robot.write(CALIBRATION, calibrationText(300, 3200));
  await laptop.sync({ keep: "laptop" });
  assert.deepEqual([laptop.read(CALIBRATION), robot.read(CALIBRATION)], [
    calibrationText(1, 3200),
    calibrationText(1, 3200),
  ]);
});

Deno.test("whatever two laptops do short of typing in a value, the robot keeps its last measurements", async () => {
  const action = fc.tuple(
    fc.constantFrom("measure", "push", "push", "measured", "pull", "edit", "revert", "delete", "forget"),
    fc.nat(1),
  );
  const property = fc.asyncProperty(fc.array(action, { minLength: 8, maxLength: 14 }), async (actions) => {
    using both = pair();
    const { robot } = both;
    const laptops = [both.laptop, both.clone()];
    await laptops[0].sync();
    let measured = 100;
    for (const [kind, index] of [["measure"], ...actions]) {
      const laptop = laptops[index];
      if (kind === "measure") {
        robot.write(MOTORS, robot.read(MOTORS).replace(/\S+ # measured/, `${++measured} # measured`));
        robot.write(CALIBRATION, calibrationText(measured));
      } else if (kind === "edit") {
        laptop.write(MOTORS, laptop.read(MOTORS).replace(/port: \d+/, `port: ${measured}`));
      } else if (kind === "revert") laptop.write(MOTORS, motorsText());
      else if (kind === "delete") laptop.has(CALIBRATION) && laptop.remove(CALIBRATION);
      else if (kind === "forget") laptop.has(".raccoon") && laptop.remove(".raccoon");
      else if ((await laptop.sync({ direction: kind })).conflicts.length === 0) {
        assert.ok(laptop.read(MOTORS).includes(`${measured} # measured`));
      }
      assert.ok(robot.read(MOTORS).includes(`${measured} # measured`));
      assert.equal(robot.read(CALIBRATION), calibrationText(measured));
    }
  });
  await fc.assert(property, { seed: 9, numRuns: 15 });
});
