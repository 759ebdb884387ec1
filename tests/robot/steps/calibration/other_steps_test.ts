import assert from "node:assert/strict";
import { loadProject } from "../../../../robot/config/load.ts";
import { Pose } from "../../../../robot/control/pose.ts";
import * as r from "../../../../robot/mod.ts";
import { applySave } from "../../../../robot/config/apply_save.ts";
import { tempDir } from "../../../support/files.ts";
import { attend } from "../../../support/screens.ts";
import { assertNear, assertPose, tableOf, TEST_ROBOT_YAML } from "../../../support/sim.ts";

const LINE = tableOf([["line", 130, 0, 130, 400, 10]]);
const SKIPPING = { noWait: true, noCalibrate: true };
const changesOf = ({ saves }) =>
  Object.fromEntries(
    saves.flatMap(({ changes }) => changes.map(({ path, value }) => [path.slice(1).join("."), value])),
  );

Deno.test("calibrateSensors samples while the robot is pushed across a line", async () => {
  const { saves, states } = await attend({
    map: LINE,
    setup: () => [r.calibrateSensors({ calibrationTime: 1 }), r.calibrateSensors()],
    *person(person) {
      yield* person.presses(/You get 1 s/);
      yield* person.waits(0.4);
      person.io.body.place(new Pose(1.2, 1, 0));
      yield* person.presses(/left_ir: white 2\d\d, black 3\d\d\d/);
      yield* person.taps("skip", /Keep the old values/);
    },
  });
  assert.deepEqual(saves.map(({ entries }) => entries.length), [2]);
  assert.ok(states.some(({ body }) => /"ProgressBar","percent":[4-6]\d/.test(JSON.stringify(body))));
});

Deno.test("calibrateAnalogSensor refuses a reading that moves, and stores one that holds still", async () => {
  const { saves } = await attend({
    map: LINE,
    noise: 1,
    setup: (Defs) => r.calibrateAnalogSensor(Defs.left_ir, { setName: "near", sampleDuration: 1 }),
    *person(person) {
      yield* person.presses(/where it should stop/);
      yield* person.waits(0.4);
      person.io.body.place(new Pose(1.2, 1, 0));
      yield* person.presses(/did not hold still/);
      yield* person.presses(/where it should stop/);
      yield* person.presses(/Reading: 3\d\d\d ± 1\d/);
    },
  });
  const [{ section, key, fields }, ...others] = saves.flatMap(({ entries }) => entries);
  assert.deepEqual([section, key, fields.sample_count, others], ["analog-sensor", "port0_near", 100, []]);
  assertNear(fields.target_value, 3200, 120);
  assertNear(fields.std, 12, 3);
});

Deno.test("calibrateDeadzone and the friction phase find the power at which each wheel turns", async () => {
  const configure = (config) => config.definitions.right_motor.staticFrictionPct = 15;
  for (const step of [r.calibrateDeadzone(), r.autoTuneStaticFriction()]) {
    const changes = changesOf(await attend({ configure, setup: () => step }));
    assertNear(changes["left_motor.calibration.static_friction_pct"], 7, 2);
    assertNear(changes["right_motor.calibration.static_friction_pct"], 17, 2);
  }
  const weak = await attend({
    configure,
    setup: () => r.calibrateDeadzone({ motorPorts: [1], maxPercent: 10 }),
  });
  assert.deepEqual(changesOf(weak), {});
  assert.match(weak.log, /Not every motor turned by 10 %/);
});

Deno.test("a CalibrateStep repeats from its setup steps, applies and stores, and reuses under --no-calibrate", async () => {
  const calls = [];
  class Grip extends r.CalibrateStep {
    collect = () => ({ level: calls.push("collect") });
    apply = (_robot, data) => calls.push(data);
  }
  const setup = () => new Grip("grip", { storeSet: "left", setupSteps: [r.run(() => calls.push("setup"))] });
  const { saves, robot } = await attend({
    setup,
    *person(person) {
      yield* person.taps("cancel", /level: 2/);
      yield* person.presses(/level: 4/);
    },
  });
  assert.deepEqual(calls.splice(0), ["setup", "collect", "setup", "collect", { level: 4 }]);
  assert.deepEqual(saves, [{
    kind: "calibration",
    entries: [{ section: "grip", key: "left", fields: { level: 4 } }],
  }]);
  await attend({ setup, flags: SKIPPING, calibration: robot.calibration.data });
  assert.deepEqual(calls.splice(0), [{ level: 4 }]);

  class Bare extends Grip {
    collect = () => 7;
  }
  const { data } = (await attend({ setup: () => new Bare("bare") })).robot.calibration;
  await attend({ setup: () => new Bare("bare"), flags: SKIPPING, calibration: data });
  assert.deepEqual(calls, [7, 7]);

  class Broken extends r.CalibrateStep {
    _collect = () => 1;
    _confirm = () => [true, NaN];
    _apply = () => {};
    _serialize = (level) => ({ level });
  }
  const broken = await attend({ setup: () => new Broken({ storeSection: "grip" }), mayFail: true });
  assert.deepEqual([broken.saves, /not stored, because its level is NaN/.test(broken.error)], [[], true]);
});

Deno.test("a NumberParam is asked, used by later missions, and kept only if it persists", async () => {
  const gap = new r.NumberParam({ default: 20, unit: "cm", persist: true });
  const speed = new r.NumberParam(1);
  const options = {
    setup: () => [gap.ask("Gap to wall?"), speed.ask("Speed")],
    main: () => r.driveForward(gap.get(), { speed: speed.get() }),
  };
  const run = await attend({
    ...options,
    configure: (config) => config.simulation.settings.answers = { gap: 35, speed: 0.5 },
  });
  assertNear(run.pose.xCm, 135, 0.6);
  assert.deepEqual(run.saves.flatMap(({ entries }) => entries), [{
    section: "params",
    key: "gap_to_wall",
    fields: { value: 35 },
  }]);
  assertNear(
    (await attend({ ...options, flags: SKIPPING, calibration: run.robot.calibration.data })).pose.xCm,
    135,
    0.6,
  );
  const quoted = { params: { gap_to_wall: { value: "12" } } };
  assertNear((await attend({ ...options, flags: SKIPPING, calibration: quoted })).pose.xCm, 112, 0.6);
  assert.deepEqual([gap.get(), gap.isSet()], [20, false]);
});

Deno.test("configureMission keeps values for each table and side", async () => {
  const gap = new r.NumberParam("gap", { unit: "cm", scoped: true });
  let [calibration, used] = [{}, undefined];
  const visit = async (side, finish, flags) => {
    const { robot } = await attend({
      ...{ calibration, flags },
      setup: () => [r.configureMission([[gap, "Gap"]]), r.run(() => used = gap.get())],
      *person(person) {
        if (!side) return;
        yield* person.sees(/Which table/);
        yield* person.types("2");
        yield* person.taps("ok");
        yield* person.taps(`choice:${side}`, /Which side/);
        yield* finish(person);
      },
    });
    calibration = robot.calibration.data;
    return used;
  };
  const typing = (keys) =>
    function* (person) {
      yield* person.sees(/value = 0/);
      yield* person.types(keys);
      yield* person.taps("ok");
    };
  assert.equal(await visit("A", typing("12")), 12);
  assert.equal(await visit("B", typing("34")), 34);
  assert.equal(await visit("A", (person) => person.presses(/Table 2, side A[^]*Gap: 12 cm/)), 12);
  assert.equal(await visit(undefined, undefined, SKIPPING), 12);
});

Deno.test("characterizeDrive finds the simulated motors' top speed, even for a robot without limits", async () => {
  const run = await attend({
    configure(config) {
      config.simulation.settings.wheel_top_speed_rad_s = 8;
      for (const axis of ["linear", "lateral", "angular"]) {
        config.motion[axis] = { maxVelocity: 0.001, acceleration: 0.001, deceleration: 0 };
      }
    },
    setup: () => r.characterizeDrive({ trials: 2 }),
    main: () => r.driveForward(50),
  });
  const changes = changesOf(run);
  assert.equal(Object.keys(changes).length, 6);
  assertNear(changes["motion_pid.linear.max_velocity"], 0.95 * 8 * 0.035, 0.005);
  assertNear(changes["motion_pid.angular.max_velocity"], 0.95 * 8 * 0.035 / 0.08, 0.06);
  // A lag of about 0.12 s loses as much ground as a steady ramp over twice that.
  assertNear(changes["motion_pid.linear.acceleration"], 8 * 0.035 / 0.24, 0.25);
  assert.ok(run.matchSeconds < 2.6, `${run.matchSeconds} s`);
});

Deno.test("autoTune repairs a badly set-up robot, and its files load and drive well afterwards", async () => {
  const yaml =
    TEST_ROBOT_YAML.mecanum.replace("kp: 8", "kp: 2").replace("tolerance_m: 0.005", "tolerance_m: 0.03") +
    "      velocity_command_gain: { wz: 1.3 }\n";
  using project = tempDir({ "raccoon.project.yml": yaml });
  const { config } = loadProject(project.path);
  config.simulation.settings.wheel_scale = Object.fromEntries(
    config.drive.motors.map((name) => [name, 1.08]),
  );
  const { saves, log } = await attend({
    config,
    noise: 1,
    setup: () => r.autoTune({ characterizeTrials: 2 }),
  });
  assert.equal(config.motion.heading.kp, 2, "the next run starts from the project's own values");
  assert.match(log, /left_motor holds its speed/);
  for (const save of saves) applySave(project.path, save);
  const { config: tuned, warnings } = loadProject(project.path);
  assert.deepEqual(warnings, []);
  assertNear(tuned.definitions.left_motor.ticksToRad / 0.0039, 1.08, 0.015);
  assertNear(tuned.drive.commandGain.wz, 1, 0.04);
  assert.ok(tuned.motion.distanceToleranceM <= 0.005 && tuned.definitions.left_motor.velLpfAlpha < 1);
  assertPose((await attend({ config: tuned, main: () => [r.driveForward(40), r.turnLeft(90)] })).pose, [
    140,
    100,
    90,
  ]);
});

Deno.test("the gain phase speeds up a sluggish controller, and the gyro phase finds a wrong scale", async () => {
  const sluggish = (config) =>
    Object.assign(config.motion, { velocityFf: 0, heading: { ...config.motion.heading, kp: 2 } });
  const gains = changesOf(
    await attend({ configure: sluggish, setup: () => r.autoTuneMotion({ axes: ["heading"] }) }),
  );
  assert.equal(gains["motion_pid.heading.kp"], 4.4);
  const phases = [
    "VelLpf",
    "StaticFriction",
    "BemfVelocity",
    "FirmwarePid",
    "Characterize",
    "Velocity",
    "Motion",
    "Tolerances",
  ];
  const onlyGyro = {
    ...Object.fromEntries(phases.map((phase) => [`tune${phase}`, false])),
    tuneEncoderCal: true,
  };
  const configure = (config) =>
    config.simulation.settings.wheel_scale = { left_motor: 1.1, right_motor: 1.1 };
  assertNear(
    changesOf(
      await attend({
        configure,
        setup: () => r.autoTune(onlyGyro),
      }),
    )["left_motor.calibration.ticks_to_rad"] / 0.0039,
    1.1,
    0.01,
  );
});

Deno.test("a bench procedure stores nothing when it is stopped, is told not to, or the robot cannot move", async () => {
  const stopped = await attend({
    setup: () => r.characterizeDrive(),
    *person(person) {
      yield* person.sees(/Keep clear/);
      yield* person.waits(0.9);
      assert.ok(person.robot.outputs.isPowered(0));
      yield* person.taps("stop");
      assert.ok(!person.robot.outputs.isPowered(0));
      yield* person.taps("skip", /was stopped/);
    },
  });
  const unsaved = await attend({
    setup: () => [r.autoTuneVelLpf({ persist: false }), r.tuneDrive({ distancesCm: [10], speeds: [1] })],
  });
  assert.match(unsaved.log, /vel_lpf_alpha is[^]*10 cm at speed 1: \d\.\d\d s/);
  const feeble = await attend({ setup: () => r.characterizeDrive({ powerPercent: 2 }) });
  assert.match(feeble.log, /did not move as it should/);
  assert.deepEqual([stopped.saves, unsaved.saves, feeble.saves], [[], [], []]);
});
