import assert from "node:assert/strict";
import { loadProject } from "../../../robot/config/load.ts";
import * as raccoon from "../../../robot/mod.ts";
import { tempDir } from "../../support/files.ts";
import { assertNear, assertPose, prepareSim, simulate, TEST_ROBOT_YAML } from "../../support/sim.ts";
import { pieceOf, withSettings } from "../../support/world.ts";

const { driveBackward, driveForward, run, servo, turnLeft } = raccoon;

// Its middle is 15 cm ahead of the rotation centre.
const CLAW = { servo: "claw", open: "open", closed: "closed", x_cm: 9, y_cm: 25, width_cm: 10 };
const LIFTED = { ...CLAW, lift: { servo: "arm", down: "down", up: "up", height_cm: 15 } };
const crate = { name: "crate", kind: "cube", size_cm: 5, x_cm: 50, y_cm: 0 };
const withClaw = (claw, more) => withSettings({ grippers: { claw }, pieces: [crate], ...more });
const fetch = ({ claw, arm }, cm = 35) => [claw.open(), arm.down(), driveForward(cm), claw.closed()];

Deno.test("a claw that closes around a piece holds it, and one that closes 3 cm short does not", async () => {
  const after = async (cm, yCm = 0) =>
    pieceOf(
      await simulate((Defs) => [...fetch(Defs, cm), driveBackward(20)], {
        start: [0, yCm, 0],
        configure: withClaw(CLAW),
      }),
      "crate",
    );
  const held = await after(35, 2);
  assert.equal(held.heldBy, "claw");
  assertPose(held, [30, 2, 0]);
  assert.equal((await after(45)).heldBy, "claw", "the body has pushed it along");
  for (const missed of [await after(32), await after(35, 8)]) {
    assert.deepEqual([missed.heldBy, missed.xCm], [null, 50]);
  }
});

Deno.test("a claw takes nothing that it drives into while closed, that is too wide, or that lies under it", async () => {
  const heldBy = async (steps, configure) => pieceOf(await simulate(steps, { configure }), "crate").heldBy;
  assert.equal(await heldBy(({ claw }) => [claw.closed(), driveForward(35)], withClaw(CLAW)), null);
  assert.equal(await heldBy(fetch, withClaw({ ...CLAW, width_cm: 4 })), null);
  assert.equal(await heldBy(fetch, withClaw({ ...CLAW, z_cm: 8 })), null);
});

Deno.test("a released piece comes to rest on the floor, a platform, another piece or in a basket", async () => {
  const under = {
    floor: [{}, null, 0],
    platform: [{ platforms: [{ name: "dock", x_cm: [30, 40], y_cm: [12, 30], top_cm: 6 }] }, "dock", 6],
    piece: [{ pieces: [crate, { ...crate, name: "base", x_cm: 35, y_cm: 17 }] }, "base", 5],
    basket: [
      { pieces: [crate, { name: "bin", kind: "basket", size_cm: [8, 8, 9], x_cm: 35, y_cm: 18 }] },
      "bin",
      0.5,
    ],
  };
  for (const [what, [settings, restsOn, zCm]] of Object.entries(under)) {
    const report = await simulate(
      (Defs) => [...fetch(Defs), Defs.arm.up(), turnLeft(90), Defs.claw.open()],
      { configure: withClaw(LIFTED, settings) },
    );
    const piece = pieceOf(report, "crate");
    assert.deepEqual([piece.heldBy, piece.restsOn, piece.zCm], [null, restsOn, zCm], what);
  }
});

Deno.test("a held piece stops at a wall, unless it is lifted over it", async () => {
  const walls = [{ from_cm: [60, -30], to_cm: [60, 30], width_cm: 2, height_cm: 4 }];
  const endXCm = async (lift) =>
    pieceOf(
      await simulate((Defs) => [...fetch(Defs), Defs.arm[lift](), driveForward(13)], {
        configure: withClaw(LIFTED, { walls }),
      }),
      "crate",
    ).xCm;
  assertNear(await endXCm("down"), 56.5, 0.2);
  assertNear(await endXCm("up"), 63, 0.5);
});

Deno.test("a gripper at an arm's tip takes a stack, swings it round, and can load it onto the robot", async () => {
  const joints = [{
    servo: "arm",
    axis: [0, 0, 1],
    length_cm: 20,
    joint_range_deg: [-90, 180],
    servo_range_deg: [0, 180],
  }];
  const arm = { servo: "claw", open: "open", closed: "closed", arm: { joints }, x_cm: 9, y_cm: 25, z_cm: 3 };
  const pieces = [{ ...crate, x_cm: 35 }, { ...crate, name: "top", x_cm: 35 }];
  const swing = (toDeg, z_cm) =>
    simulate(
      (
        { claw, arm },
      ) => [claw.open(), servo(arm, 60), claw.closed(), servo(arm, toDeg), claw.open(), driveBackward(10)],
      { configure: withClaw({ ...arm, z_cm }, { pieces }) },
    );
  const aside = await swing(120, 3);
  assertPose(pieceOf(aside, "crate"), [15, 20, 90], 0.3);
  assert.equal(pieceOf(aside, "top").restsOn, "crate");
  const loaded = await swing(180, 8);
  assert.deepEqual([pieceOf(loaded, "crate").xCm, pieceOf(loaded, "top").restsOn], [35, "TestBot"]);
  assertNear(pieceOf(loaded, "top").xCm, -15, 0.5);
});

Deno.test("a saved state brings back the robot, the pieces and what is held", async () => {
  const pieces = [crate, { ...crate, name: "top" }, { ...crate, name: "pushed", x_cm: 25, y_cm: -8 }];
  const options = { configure: withClaw(LIFTED, { pieces }) };
  const first = await simulate((Defs) => [...fetch(Defs), Defs.arm.up(), turnLeft(30)], options);
  const state = JSON.parse(JSON.stringify(first.io.saveState()));
  let restored;
  const { simulation, io } = prepareSim(({ claw }) => [
    run(() => (io.restoreState(state), restored = io.world.pieceStates())),
    claw.open(),
  ], options);
  await simulation.run();
  assert.deepEqual(restored, first.io.world.pieceStates());
  assert.deepEqual(restored.map(({ heldBy }) => heldBy), ["claw", "claw", null]);
  assert.deepEqual([pieceOf({ io }, "crate").zCm, pieceOf({ io }, "top").zCm], [0, 5]);
});

Deno.test("a mistake in a gripper names its key and the fix", () => {
  for (
    const [claw, pattern] of [
      [{ ...CLAW, servo: "clw" }, /grippers.claw.servo cannot be "clw"[^]*Did you mean "claw"/],
      [{ ...CLAW, closed: "close" }, /claw has no position named "close"[^]*Did you mean "closed"/],
      [{ ...CLAW, closed: "open" }, /same angle for open and closed/],
      [{ ...CLAW, x_cm: null }, /needs x_cm and y_cm/],
      [{ ...LIFTED, arm: "arm" }, /a lift or an arm, but not both/],
    ]
  ) assert.throws(() => prepareSim(() => [], { configure: withClaw(claw) }), pattern);
});

Deno.test("the log says what a gripper takes and lets go of, and by how much it misses", async () => {
  const { log } = await simulate(
    (Defs) => [...fetch(Defs, 30), ...fetch(Defs, 5), Defs.claw.open()],
    { start: [0, 1, 0], configure: withClaw(CLAW) },
  );
  assert.match(
    log.map(({ msg }) => msg).join("\n"),
    /on nothing: the middle of crate is [45]\.\d cm ahead, 1\.0 cm to the right.*\n.*takes crate\n.*lets go of crate, which rests on the floor/,
  );
});

Deno.test("a gripper at the tip of an ArmChain goes to the chain's named places", async () => {
  const arm = `  base: { type: Servo, port: 2 }
  crane:
    type: ArmChain
    joints: [{ servo: base, axis: [0, 0, 1], length_cm: 25, joint_range_deg: [-90, 90], servo_range_deg: [180, 0] }]
    positions: { ahead: { x: 25 }, left: { y: 25 } }
robot:`;
  using dir = tempDir({ "raccoon.project.yml": TEST_ROBOT_YAML.differential.replace(/^robot:/m, arm) });
  const { definitions } = loadProject(dir.path).config;
  const settings = withClaw({ servo: "claw", arm: "crane" }, { pieces: [{ ...crate, x_cm: 25 }] });
  const report = await simulate(
    ({ claw, crane }) => [claw.open(), crane.ahead(), claw.closed(), crane.left(), claw.open()],
    { configure: (config) => settings(Object.assign(config, { definitions })) },
  );
  assertPose(pieceOf(report, "crate"), [0, 25, 90], 0.5);
});
