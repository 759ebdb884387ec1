import assert from "node:assert/strict";
import * as raccoon from "../../../robot/mod.ts";
import { assertNear, assertPose, prepareSim, simulate, tableOf } from "../../support/sim.ts";

const { moveUntil, SurfaceColor } = raccoon;

// A box of tape whose inner edges lie 40 cm from the start. The sensors sit 10 cm ahead and 5 cm to each side.
const corners = [[57.5, 57.5], [142.5, 57.5], [142.5, 142.5], [57.5, 142.5]];
const map = tableOf(corners.map((corner, index) => ["line", ...corner, ...corners[(index + 1) % 4]]));
const inBox = { map, start: [100, 100, 0], robot: "mecanum" };

Deno.test("each shortcut moves its own way, to black and then on to white", async () => {
  const ways = [
    ["driveForward", [], [130.3, 100], [135.3, 100]],
    ["driveBackward", [], [49.7, 100], [44.7, 100]],
    ["strafeLeft", [], [100, 145.3], [100, 150.3]],
    ["strafeRight", [], [100, 64.7], [100, 59.7]],
    ["driveAngle", [30], [130.3, 82.5], [135.3, 79.6]],
  ];
  for (const [way, angle, onBlack, onWhite] of ways) {
    const { steps } = await simulate(({ right_ir }) => [
      raccoon[`${way}UntilBlack`](right_ir, ...angle, { speed: -0.1 }),
      raccoon[`${way}UntilWhite`](right_ir, ...angle, 0.1),
    ], inBox);
    assertPose(steps[0].pose, [...onBlack, 0], 0.4);
    assertPose(steps[1].pose, [...onWhite, 0], 0.4);
  }
});

Deno.test("the turning shortcuts take rad/s", async () => {
  for (const [way, sign] of [["turnLeft", 1], ["turnRight", -1]]) {
    const { steps } = await simulate((Defs) => {
      const sensor = sign > 0 ? Defs.left_ir : Defs.right_ir;
      return [raccoon[`${way}UntilBlack`](sensor).speed(0.5), raccoon[`${way}UntilWhite`](sensor)];
    }, { map, start: [100, 100 + sign * 31, 0] });
    assertNear(sign * steps[0].pose.headingDeg, 28.5, 2);
    assertNear(steps[0].endS, 1.1, 0.15);
    assertNear(sign * steps[1].pose.headingDeg, 104, 4);
  }
});

Deno.test("moveUntil strafes left at a positive speed, takes a list, and says which sensor ended it", async () => {
  let step;
  const { pose } = await simulate(
    ({ left_ir, right_ir }) =>
      step = moveUntil([right_ir, left_ir], SurfaceColor.BLACK, { strafeSpeed: 0.1 }),
    inBox,
  );
  assertPose(pose, [100, 135.3, 0], 0.4);
  assert.equal(step.triggeredSensor.label, "left_ir");
  assert.equal(step.config.target, "black");
});

Deno.test("slowing on approach stops nearer to the edge, and a speed beyond the robot's is held to its limit", async () => {
  const run = (scaleSpeedOnApproach) =>
    simulate(
      ({ left_ir }) => moveUntil(left_ir, SurfaceColor.BLACK, { forwardSpeed: 1, scaleSpeedOnApproach }),
      inBox,
    );
  const [slowed, plain] = [await run(true), await run(false)];
  assert.ok(slowed.pose.xCm < plain.pose.xCm - 0.05, `${slowed.pose.xCm} and ${plain.pose.xCm}`);
  assertNear(plain.matchSeconds, 0.3 / 0.2 + 0.1, 0.1);
});

Deno.test("a speed that is too high keeps the curve's radius", async () => {
  const { pose } = await simulate(
    ({ left_ir }) =>
      moveUntil(left_ir, "black", { forwardSpeed: 1, angularSpeed: 5 }).until(raccoon.afterDegrees(90)),
  );
  assertPose(pose, [20, 20.5, 91.5]);
});

Deno.test("a wrong colour, an empty list and strafing without a mecanum drive are refused", () => {
  const messages = [
    ({ left_ir }) => moveUntil(left_ir, "grey"),
    () => moveUntil([], SurfaceColor.BLACK),
    ({ left_ir }) => raccoon.driveForwardUntilBlack(left_ir, { speed: 0 }),
    ({ left_ir }) => raccoon.strafeLeftUntilBlack(left_ir),
    ({ left_ir }) => raccoon.driveAngleUntilBlack(left_ir, 180),
  ].map((mission) => prepareSim(mission).problems[0]?.message);
  assert.deepEqual(messages, [
    'moveUntil: the target must be "black" or "white", but is "grey"',
    "moveUntil needs a sensor, but the list is empty",
    "driveForwardUntilBlack would never end at a speed of 0",
    "strafeLeftUntilBlack(left_ir) needs a mecanum drive",
    undefined,
  ]);
});

Deno.test("a group drives until any member sees the colour, or one member that it picks", async () => {
  const slanted = { map, start: [100, 100, -20] };
  const { steps } = await simulate(({ front }) => [front.driveUntilBlack({ speed: 0.5 })], slanted);
  assertNear(steps[0].pose.xCm, 140.2 - 10 * Math.cos(0.349) - 5 * Math.sin(0.349), 0.4);
  assertNear(
    (await simulate(({ front }) => front.driveBackwardUntilBlack(), inBox)).steps[0].pose.xCm,
    49.5,
    0.4,
  );
  assertNear(
    (await simulate(({ front }) => front.strafeLeftUntilBlack(), inBox)).steps[0].pose.yCm,
    135.5,
    0.4,
  );
  const sideways = await simulate(({ front, left_ir }) => [
    front.strafeRightUntilBlack(),
    front.strafeRightUntilWhite({ speed: 0.5 }),
    front.strafeRightUntilBlack({ sensor: left_ir }),
  ], inBox);
  sideways.steps.forEach(({ pose }, index) => assertNear(pose.yCm, [64.5, 59.6, 54.5][index], 0.4));
  const onTape = { map, start: [132.5, 100, 0] };
  assertNear((await simulate(({ front }) => front.driveUntilWhite(), onTape)).steps[0].pose.xCm, 135.4, 0.4);
});

Deno.test("driveOverLine needs black and then white on one sensor, though the other is on white all along", async () => {
  const map = tableOf([["line", 142.5, 0, 142.5, 100]]);
  const { steps } = await simulate(({ front }) => front.driveOverLine(), { map, start: [100, 100, 0] });
  assertNear(steps[0].pose.xCm, 135.5, 0.4);
});

Deno.test("switchCalibrationSet loads a set's levels, and a sensor without any keeps its own", async () => {
  const calibration = { "ir-calibration": { upper_port0: { white_tresh: 100, black_tresh: 300 } } };
  const seen = [];
  const note = ({ left_ir, right_ir }) =>
    raccoon.run(() => seen.push([left_ir.probabilityOfBlack(), right_ir.probabilityOfBlack()]));
  const { log } = await simulate(
    (Defs) => [raccoon.switchCalibrationSet("upper"), note(Defs), raccoon.switchCalibrationSet(), note(Defs)],
    { calibration },
  );
  assert.deepEqual(seen, [[0.5, 0], [0, 0]]);
  assert.deepEqual(log.filter(({ level }) => level === "warn").map(({ msg }) => msg), [
    'right_ir has no calibration in the set "upper", and keeps its values',
  ]);
});

Deno.test("driveToAnalogTarget comes to the stored reading from either side, and ends at timeoutCm", async () => {
  const run = (xCm, options) =>
    simulate(({ eye }) => raccoon.driveToAnalogTarget(eye, options), {
      map: tableOf([], 100, 100),
      start: [xCm, 50, 0],
      noise: 1,
      // What the sensor reads 20 cm from a wall.
      calibration: { "analog-sensor": { port4_default: { target_value: 1318 } } },
      configure(config) {
        config.definitions.eye = { type: "ETSensor", port: 4 };
        config.simulation.settings = { sensors: { eye: { x_cm: 9, y_cm: 20 } } };
      },
    });
  assertNear((await run(40)).pose.xCm, 70, 0.8);
  assertNear((await run(78)).pose.xCm, 70, 0.8);
  const cutShort = await run(40, { timeoutCm: 10 });
  assertNear(cutShort.pose.xCm, 50, 0.8);
  assert.ok(
    cutShort.outcome === "completed" &&
      cutShort.log.some(({ msg }) => msg.includes("has not reached its target")),
  );
  await assert.rejects(run(40, { setName: "basket" }), /eye has no stored target in the set "basket"/);
});
