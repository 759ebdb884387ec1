import assert from "node:assert/strict";
import * as fc from "fast-check";
import { readCalibration } from "../../../../robot/config/calibration_file.ts";
import { loadProject } from "../../../../robot/config/load.ts";
import * as r from "../../../../robot/mod.ts";
import { applySave } from "../../../../robot/config/apply_save.ts";
import { fitIrLevels } from "../../../../robot/control/ir_fit.ts";
import { REPO, robotFolder, robotsAtHand, tempCopy } from "../../../support/files.ts";
import { attend } from "../../../support/screens.ts";
import { assertNear, tableOf, withStickyTyres } from "../../../support/sim.ts";

/** Lines across the robot's way, every 30 cm. */
const STRIPES = tableOf([125, 155, 185, 215, 245, 275].map((x) => ["line", x, 0, x, 400, 5]));
const misstated = (config) =>
  config.simulation.settings.wheel_scale = { left_motor: 1.08, right_motor: 1.05 };
const lastMoveCm = ({ steps, pose }, before) => {
  const from = steps.findLast(({ name }) => name.startsWith(before)).pose;
  return Math.hypot(pose.xCm - from.xCm, pose.yCm - from.yCm);
};
const entriesOf = ({ saves }) =>
  Object.fromEntries(saves.flatMap(({ entries = [] }) => entries.map(({ key, fields }) => [key, fields])));

Deno.test("after one calibrate(), wheels that are 8 % and 5 % off drive 100 cm within 1 cm", async () => {
  for (const robot of ["differential", "mecanum"]) {
    const options = { robot, noise: 1, configure: misstated, main: () => r.driveForward(100) };
    assert.ok(lastMoveCm(await attend({ ...options, setup: () => r.waitForSeconds(0) }), "waitFor") > 102.5);
    assertNear(
      lastMoveCm(await attend({ ...options, setup: () => r.calibrate() }), "putRobot"),
      100,
      1,
      robot,
    );
  }
});

for (const name of robotsAtHand(["courier", "cone-bot"])) {
  const folder = robotFolder(name);
  Deno.test(`five runs of ${name} absorb 83 % of the error, and change one line for each wheel`, async () => {
    using project = tempCopy(folder);
    const first = loadProject(project.path);
    const [wheel] = first.config.drive.motors;
    const scaleOf = (config) =>
      config.definitions[wheel].ticksToRad / first.config.definitions[wheel].ticksToRad;
    const lines = () => first.files.flatMap((file) => Deno.readTextFileSync(file).split("\n"));
    const before = lines();
    for (let seed = 1; seed <= 5; seed++) {
      const { config } = loadProject(project.path);
      config.simulation.settings = { wheel_scale: { [wheel]: 1.08 / scaleOf(config) } };
      const { saves } = await attend({ config, seed, setup: () => r.calibrateDistance() });
      for (const save of saves) applySave(project.path, save);
    }
    assertNear((scaleOf(loadProject(project.path).config) - 1) / 0.08, 0.83, 0.03);
    const changed = lines().filter((line, index) => line !== before[index]);
    assert.deepEqual(changed.map((line) => line.trim().split(":")[0]), ["ticks_to_rad", "ticks_to_rad"]);
  });
}

Deno.test("IR sets are stored in the Python library's format, without the excluded sensors", async () => {
  const run = await attend({
    map: STRIPES,
    setup: (Defs) =>
      r.calibrate({
        calibrationSets: ["default", "upper"],
        excludeIrSensors: [Defs.right_ir],
        persistToYaml: false,
      }),
  });
  using project = tempCopy(`${REPO}/templates/raccoon/demo`);
  project.write("racoon.calibration.yml", "# Ours\nroot:\n  drum:\n    default: { full: 3 }\n");
  for (const save of run.saves) applySave(project.path, save);
  const stored = readCalibration(project.path);
  assert.deepEqual(run.saves.map(({ kind }) => kind), ["calibration", "calibration"]);
  assert.deepEqual(Object.keys(stored["ir-calibration"]), ["default_port0", "upper_port0"]);
  const { white_tresh: white, black_tresh: black } = stored["ir-calibration"].upper_port0;
  assert.ok(white >= 200 && white < 350 && black > 2800 && black <= 3200, `${white}, ${black}`);
  assert.deepEqual(run.robot.calibration.irLevels[0], { white, black });
  assert.match(
    project.read("racoon.calibration.yml"),
    /^# Ours\nroot:\n {2}drum:\n {4}default: { full: 3 }\n/,
  );
});

Deno.test("a typed 300 for 30 and a sensor that saw no line are explained, offered again and not stored", async () => {
  const run = await attend({
    map: tableOf([["line", 165, 0, 165, 400, 5]]),
    setup: () => r.calibrate({ emaAlpha: 0 }),
    *person(person) {
      yield* person.presses(/Mark where the robot stands/);
      yield* person.sees(/Measure how far/);
      yield* person.types("300");
      yield* person.presses(/wheels counted (29\.\d|30(\.\d)?) cm, so it must be from 1[56] to (59|60) cm/);
      yield* person.taps("ok", /value = 300/);
      yield* person.types("<<3");
      yield* person.presses(/value = 33 /);
      yield* person.presses(/left_motor: \+(9\.\d|10\.\d) %/);
      yield* person.presses(/left_ir: saw no line[^]*must see both white and black/);
      yield* person.presses(/Aim the robot across a black line/);
      yield* person.presses(/left_ir: white 2\d\d, black [23]\d\d\d/);
    },
  });
  assert.equal(run.saves.length, 2);
  assertNear(run.saves[0].changes[0].value, 0.0039 * 1.1, 0.00004);
  assert.deepEqual(Object.keys(entriesOf(run)), ["default_port0", "default_port1"]);

  const blank = await attend({
    setup: () => r.calibrate(),
    main: (Defs) => r.run(() => Defs.left_ir.isOnBlack()),
  });
  assert.deepEqual(entriesOf(blank), {});
  assertNear(blank.steps[0].pose.xCm, 130, 1);
});

Deno.test("a blocked drive, a stopped one and a distance beyond belief store nothing, and leave the wheels still", async () => {
  const wall = await attend({
    map: tableOf([["wall", 120, 0, 120, 400, 2]]),
    configure: withStickyTyres,
    setup: () => r.calibrateDistance(),
  });
  assert.match(wall.log, /wheels do not turn[^]*not calibrated/);
  const stopped = await attend({
    setup: () => r.calibrateDistance(),
    *person(person) {
      yield* person.presses(/Mark where/);
      yield* person.waits(1);
      yield* person.presses();
      yield* person.sees(/was stopped/);
      assert.equal(person.robot.motors.isAnyTurning, false);
      yield* person.taps("skip");
    },
  });
  const configure = (config) => config.simulation.settings.wheel_scale = { left_motor: 3, right_motor: 3 };
  const wild = await attend({ configure, setup: () => r.calibrateDistance() });
  assert.deepEqual([wall.saves, stopped.saves, wild.saves], [[], [], []]);
});

Deno.test("a distance that was cancelled or mistyped is typed again, without another drive", async () => {
  const { saves, robot } = await attend({
    setup: () => r.calibrateDistance(),
    *person(person) {
      yield* person.presses(/Mark where/);
      yield* person.taps("cancel", /Measure how far/);
      yield* person.presses(/No distance was entered/);
      for (const [cm, verdict] of [["23", "retype"], ["33", "accept"]]) {
        yield* person.sees(/Measure how far/);
        yield* person.types(cm);
        yield* person.presses();
        yield* person.taps(verdict, new RegExp(`and ${cm} cm`));
      }
    },
  });
  assertNear(robot.odometry.pathM, 0.3, 0.02);
  // The stored value takes three tenths of a new measurement.
  assertNear(saves[0].changes[0].value, 0.0039 * 1.03, 0.00002);
});

Deno.test("wheels that were never measured refuse a distance, but not calibration, whose result counts in full", async () => {
  const options = {
    configure(config) {
      config.definitions.left_motor.calibrated = false;
      misstated(config);
    },
    prepare: (robot) => robot.calibration.isDistanceCalibrated = false,
    main: () => r.driveForward(10),
    mayFail: true,
  };
  assert.match((await attend(options)).error, /needs calibrated wheels/);
  assert.match(
    (await attend({ ...options, setup: () => r.collectDrive(r.driveForward(10)) })).error,
    /needs calibrated/,
  );
  assert.equal(
    (await attend({ ...options, setup: () => [r.collectDrive(r.driveForward(10)), r.calibrationGate()] }))
      .error,
    null,
  );
  const { error, saves: [{ changes }] } = await attend({ ...options, setup: () => r.calibrateDistance(50) });
  assert.equal(error, null);
  assert.deepEqual(changes.map(({ path }) => path.at(-1)), ["ticks_to_rad", "vel_lpf_alpha", "ticks_to_rad"]);
  assertNear(changes[0].value / 0.0039, 1.08, 0.005);
  assertNear(changes[2].value / 0.0041, 1 + 0.3 * 0.05, 0.002);
});

Deno.test("calibrate() leaves a stored trim's share of the error to that trim", async () => {
  const calibration = { "motion-trim": { default: { forward: 1.1 } } };
  const run = await attend({
    calibration,
    configure: misstated,
    setup: () => r.calibrate(),
    main: () => r.driveForward(100),
  });
  assertNear(lastMoveCm(run, "putRobot"), 100, 1);
});

Deno.test("--no-calibrate moves nothing but the wrapped steps, shows nothing, and takes the stored sets", async () => {
  const run = await attend({
    flags: { noWait: true, noCalibrate: true },
    calibration: { "ir-calibration": { upper_port0: { white_tresh: 400, black_tresh: 2400 } } },
    setup: (Defs) => [
      r.calibrate({ calibrationSets: ["default", "upper"] }),
      r.collectDrive(r.collectIrSet(r.driveForward(10), "upper")),
      r.calibrationGate({ requireAxes: ["forward"] }),
      r.calibrateAnalogSensor(Defs.left_ir),
      r.calibrateDeadzone(),
      r.autoTune(),
    ],
  });
  assertNear(run.steps.findLast(({ name }) => !name.startsWith("putRobot")).pose.xCm, 110, 0.6);
  assert.deepEqual([run.saves, run.states.filter(({ id }) => id > 0)], [[], []]);
  assert.deepEqual(run.robot.calibration.irLevels[0], { white: 400, black: 2400 });
});

Deno.test("the gate trims each axis by its median, offers drives for what is missing, and does nothing twice", async () => {
  const calibration = { "motion-trim": { default: { forward: 1.1, lateral: 0.9 } } };
  const gate = r.calibrationGate({
    requireAxes: [r.CalibrationAxis.FORWARD, "lateral"],
    requireIrSets: ["default", "upper"],
  });
  const run = await attend({
    robot: "mecanum",
    map: STRIPES,
    calibration,
    setup: () => [
      r.collectDrive(r.collectIrSet(r.driveForward(40), "default")),
      r.collectDrive(r.driveBackward(20)),
      r.collectDrive(r.turnLeft(1)),
      gate,
      gate,
    ],
    main: () => r.driveForward(50),
  });
  const [forward, lateral, ...sets] = run.saves.map(({ entries }) => entries);
  assertNear(forward[0].fields.forward, 1.1, 0.005);
  assertNear(lateral[0].fields.lateral, 0.9, 0.005);
  assert.deepEqual(sets.map((entries) => entries.map(({ key }) => key).join()), [
    "default_port0,default_port1",
    "upper_port0,upper_port1",
  ]);
  assert.match(run.log, /too short/);
  assertNear(lastMoveCm(run, "putRobot"), 50, 0.6);
  assert.deepEqual(calibration, { "motion-trim": { default: { forward: 1.1, lateral: 0.9 } } });
  assert.deepEqual(
    (await attend({ setup: () => r.calibrationGate({ requireAxes: ["lateral"] }) })).saves,
    [],
  );
});

Deno.test("the IR fit finds both levels in any order, and refuses one colour or weak contrast", () => {
  const level = (least, most) =>
    fc.array(fc.integer({ min: least, max: most }), { minLength: 10, maxLength: 200 });
  const mean = (values) => Math.round(values.reduce((a, b) => a + b) / values.length);
  fc.assert(
    fc.property(level(150, 600), level(2000, 3500), (whites, blacks) => {
      assert.deepEqual(fitIrLevels([...blacks, ...whites]), { white: mean(whites), black: mean(blacks) });
      assert.deepEqual(fitIrLevels([...whites, ...whites]), { fault: "saw no line" });
    }),
    { seed: 1 },
  );
  assert.deepEqual(fitIrLevels([...Array(20).fill(200), ...Array(20).fill(850)]), {
    fault: "too little contrast",
  });
});

Deno.test("calibration's arguments are checked when the mission is built", () => {
  assert.throws(() => r.calibrate({ emaAlpha: 7 }), /emaAlpha must be a number of at least 0 and at most 1/);
  assert.throws(() => r.calibrate({ distance_cm: 50 }), /no option "distance_cm"/);
  assert.throws(() => r.calibrate({ calibrationSets: "upper" }), /must be an array/);
  assert.throws(() => r.calibrate({ excludeIrSensors: [new r.Motor(0)] }), /must be an IRSensor/);
  assert.throws(() => r.collectDrive(r.driveForward), /must be a step/);
  assert.throws(() => r.characterizeDrive({ axes: ["up"] }), /no axis "up"/);
  assert.equal(r.calibrate().distanceCm(50).emaAlpha(0.8).describe(), r.calibrate(50).describe());
  assert.equal(r.calibrationGate().skipTiming().fallbackCm(20).skipsTiming, true);
  assert.throws(() => r.characterizeDrive().trials(0), /the trials must be/);
});
