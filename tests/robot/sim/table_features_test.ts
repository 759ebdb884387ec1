import assert from "node:assert/strict";
import * as raccoon from "../../../robot/mod.ts";
import { assertNear, assertPose, prepareSim, simulate, tableOf } from "../../support/sim.ts";
import { withSettings } from "../../support/world.ts";

const { driveBackward, driveForward, onBlack, onDigital, run, timeout, waitFor } = raccoon;

/** A ramp from x = 100 to 140 that rises 15 cm, over ground tape and a ground wall, to a deck with its own. */
function tableWithRamp() {
  const map = tableOf([["line", 120, 0, 120, 400], ["wall", 170, 0, 170, 400, 1]]);
  map.layers.push({
    ...tableOf([["line", 200, 0, 200, 400], ["wall", 240, 0, 240, 400, 2]]).layers[0],
    id: "deck",
    zCm: 15,
  });
  const edge = (x) => ({ startX: x, startY: 30, endX: x, endY: 70 });
  map.transitions.push({
    id: "ramp",
    fromLayer: "floor",
    toLayer: "deck",
    from: edge(100),
    to: edge(140),
    bidirectional: true,
    costMultiplier: 1,
  });
  return map;
}

Deno.test("a ramp tilts the robot, lengthens its way, and leads to the other layer's tape and walls", async () => {
  const tilts = [];
  let believedCm;
  const noteTilt = run(({ imu }) => tilts.push(imu.tiltRad * 180 / Math.PI));
  const report = await simulate((Defs) => [
    run(({ imu }) => imu.markLevel()),
    driveForward(60),
    noteTilt,
    driveForward().until(onBlack(Defs.left_ir)),
    noteTilt,
    run(({ odometry }) => believedCm = 60 + 100 * odometry.pose.xM),
    timeout(driveForward(100), 4),
  ], { map: tableWithRamp(), start: [60, 50, 0], noise: 1 });
  assertNear(tilts[0], 20.6, 1.5, "the tilt on the ramp");
  assertNear(tilts[1], 0, 1.5, "the tilt on the deck");
  assertNear(report.steps[3].pose.xCm, 188, 1);
  assertPose(report.pose, [229, 50, 0], 2);
  assertNear(believedCm - report.steps[3].pose.xCm, 3.8, 1.2, "what the slope and its slip add");
});

Deno.test("a robot can start on the deck and drive down, and one beside the ramp stays on the floor", async () => {
  const down = await simulate(
    (Defs) => [driveBackward(100), timeout(driveBackward().until(onBlack(Defs.left_ir)), 1)],
    {
      map: tableWithRamp(),
      start: [170, 50, 0],
      configure: withSettings({ start_layer: "deck" }),
    },
  );
  assert.deepEqual([down.io.body.terrain.layer, down.wallHits, down.steps[1].ended], [0, 0, "cancelled"]);
  const beside = await simulate(() => timeout(driveForward(200), 9), {
    map: tableWithRamp(),
    start: [60, 100, 0],
  });
  assertPose(beside.pose, [159.5, 100, 0]);
});

Deno.test("driving over the side of a ramp is a fall, which the log reports", async () => {
  const report = await simulate(() => [driveForward(30), raccoon.strafeLeft(30)], {
    robot: "mecanum",
    map: tableWithRamp(),
    start: [90, 50, 0],
  });
  assert.equal(report.io.body.terrain.layer, 0);
  assert.match(report.log.at(-1).msg, /fell off the side of a ramp/);
});

Deno.test("a distance sensor reads higher as a wall comes nearer, until its focal distance", async () => {
  const readingAt = async (gapCm, headingDeg = 0) => {
    const configure = withSettings({ sensors: { eye: { x_cm: 9, y_cm: 20, heading_deg: headingDeg } } });
    return (await simulate(() => [], { map: tableOf([]), start: [390 - gapCm, 200, 0], configure })).robot
      .inputs.analog[4];
  };
  assert.deepEqual([
    await readingAt(100),
    await readingAt(48),
    await readingAt(18),
    await readingAt(8),
    await readingAt(4),
  ], [200, 580, 1450, 2900, 1450]);
  assert.equal(await readingAt(8, 90), 200);
});

Deno.test("a bumper closes when its bar meets a wall, also at a slant", async () => {
  const configure = withSettings({
    sensors: { bumper: { x_cm: 9, y_cm: 0, heading_deg: 180, width_cm: 18 } },
  });
  for (const [headingDeg, xCm] of [[0, 10.2], [20, 12.7]]) {
    const report = await simulate((Defs) => driveBackward(60).until(onDigital(Defs.bumper)), {
      map: tableOf([]),
      start: [40, 200, headingDeg],
      configure,
    });
    assertNear(report.steps[0].pose.xCm, xCm, 0.3);
    assert.equal(report.stalls, 0);
  }
});

Deno.test("scripted inputs follow the match clock, and null hands one back", async () => {
  const inputs = {
    bumper: [{ at_s: 2, value: true }],
    left_ir: [{ at_s: 3, value: null }, { value: 3200 }],
    eye: 1234,
    battery_v: 6.1,
  };
  const report = await simulate(
    (
      Defs,
    ) => [
      waitFor(onBlack(Defs.left_ir)),
      waitFor(onDigital(Defs.bumper)),
      waitFor(raccoon.onWhite(Defs.left_ir)),
    ],
    {
      setup: () => raccoon.waitForSeconds(5),
      configure: withSettings({ inputs }),
    },
  );
  assert.deepEqual(report.steps.slice(1).map(({ endS }) => endS), [0, 2, 3]);
  assert.deepEqual([report.robot.inputs.analog[4], report.robot.inputs.batteryMv], [1234, 6100]);
});

Deno.test("a misstated wheel scale makes the robot go further than it believes", async () => {
  const report = await simulate(() => driveForward(100), {
    configure: withSettings({ wheel_scale: { left_motor: 1.08, right_motor: 1.08 } }),
  });
  assertPose(report.pose, [108, 0, 0]);
  assertPose(report.estimatedPose, [100, 0, 0]);
});

Deno.test("a mistake in the simulation section names its key", () => {
  for (
    const [settings, pattern] of [
      [{ inputs: { bumpr: 1 } }, /simulation.inputs.bumpr is not known/],
      [{ inputs: { eye: [{ at_s: "soon", value: 1 }] } }, /simulation.inputs.eye.0.at_s must be a number/],
      [{ sensors: { eye: {} } }, /simulation.sensors.eye needs x_cm and y_cm/],
      [{ sensors: 5 }, /simulation.sensors must be a set of/],
      [{ start_layer: "roof" }, /cannot be "roof"/],
      [{ wheel_top_speed_rad_s: 0 }, /must be a number above 0/],
    ]
  ) {
    assert.throws(
      () => prepareSim(() => [], { map: tableOf([]), configure: withSettings(settings) }),
      pattern,
    );
  }
});

Deno.test("an unknown key warns, and suggests the right one", () => {
  const settings = {
    wheel_scal: {},
    body: { gripp: 1 },
    pieces: [{ kind: "pom", x_cm: 1, y_cm: 1, colour: "red" }],
  };
  const { warnings } = prepareSim(() => [], { configure: withSettings(settings) }).io;
  assert.deepEqual(warnings.map(({ fix }) => fix).sort(), [
    'Did you mean "color"?',
    'Did you mean "grip"?',
    'Did you mean "wheel_scale"?',
  ]);
});

Deno.test("a ramp pulls: at one power, a robot is slower going up than going down", async () => {
  const speedOnRamp = async (percent, xCm, start_layer) => {
    const { simulation, io } = prepareSim((Defs) => [
      raccoon.setMotorPower(Defs.left_motor, percent),
      raccoon.setMotorPower(Defs.right_motor, percent),
      waitFor(raccoon.custom(() => Math.abs(io.body.pose.xM - 1.2) < 0.01)),
      run(() => speedMps = io.body.forwardMps),
    ], { map: tableWithRamp(), start: [xCm, 50, 0], configure: withSettings({ start_layer }) });
    let speedMps;
    await simulation.run();
    return Math.abs(speedMps);
  };
  const [up, down] = [await speedOnRamp(70, 80, "floor"), await speedOnRamp(-70, 160, "deck")];
  assert.ok(up > 0.04 && up < 0.5 * down, `${up}, ${down}`);
});

Deno.test("the hands set the robot down where a screen of the set-up asks, and then at its start", async () => {
  const { steps, pose } = await simulate(() => raccoon.waitForSeconds(0.1), {
    start: [20, 20, 0],
    setup: () => [raccoon.waitForSeconds(0.1), raccoon.waitForButton("Put me on the Black line")],
    configure: withSettings({
      setup_pose: { x_cm: 100, y_cm: 0 },
      placements: { "black line": { x_cm: 50, y_cm: 60, theta_deg: 90 } },
    }),
  });
  assertPose(steps[0].pose, [100, 0, 0]);
  assertPose(steps[1].pose, [50, 60, 90]);
  assertPose(pose, [20, 20, 0]);
});

Deno.test("the simulation section can mount a line sensor elsewhere", async () => {
  const { steps } = await simulate((Defs) => driveForward({ speed: 0.2 }).until(onBlack(Defs.left_ir)), {
    map: tableOf([["line", 100, 0, 100, 400]]),
    start: [70, 50, 0],
    configure: withSettings({ sensors: { left_ir: { x_cm: 4, y_cm: 5 } } }),
  });
  assertNear(steps[0].pose.xCm, 102.7, 0.3);
});

Deno.test("a motor stalls at its end stop, and can turn back", async () => {
  const anglesDeg = [];
  const { simulation, io } = prepareSim(({ fourth_motor }) =>
    [50, -50].flatMap((percent) => [
      raccoon.setMotorPower(fourth_motor, percent),
      raccoon.waitForSeconds(0.2),
      waitFor(raccoon.stallDetected(fourth_motor)),
      run(() => anglesDeg.push(Math.round(-io.motors[3].angleRad * 180 / Math.PI))),
    ]), { configure: withSettings({ end_stops: { fourth_motor: [-45, 180] } }) });
  assert.equal((await simulation.run()).outcome, "completed");
  assert.deepEqual(anglesDeg, [180, -45]);
});
