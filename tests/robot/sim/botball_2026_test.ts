import assert from "node:assert/strict";
import { botball2026 } from "../../../robot/config/botball_2026.ts";
import * as raccoon from "../../../robot/mod.ts";
import { rampWarnings } from "../../../robot/sim/ramp_check.ts";
import { assertNear, assertPose, prepareSim, robotConfig, simulate } from "../../support/sim.ts";
import { pieceOf, withSettings } from "../../support/world.ts";

const { driveBackward, driveForward, onBlack, run } = raccoon;
const map = botball2026();

Deno.test("a robot as wide as the real ones drives up the ramp, finds the start box's tape, and comes down again", async () => {
  const seen = [];
  const { simulation, io, log } = prepareSim((Defs) => [
    driveForward(60),
    run(({ imu }) => seen.push(Math.round(imu.tiltRad * 180 / Math.PI))),
    driveForward().until(onBlack(Defs.left_ir)),
    run(() => seen.push(io.body.layerId, io.body.pose.toTable())),
    driveBackward(150),
  ], { map, start: [40, 13.5, 0], configure: ({ physical }) => physical.widthCm = 23.5 });
  const report = await simulation.run();
  assertNear(seen[0], 16.6, 1.5, "the tilt");
  assert.equal(seen[1], "upper");
  assertPose(seen[2], [195.3, 13.5, 0], 1);
  assert.deepEqual([io.body.layerId, report.wallHits], ["ground", 0]);
  assert.ok(pieceOf({ io }, "deck_blue_pom_6").xCm > 195, "it has swept the poms along");
  assert.ok(log.every(({ level }) => level !== "warn"));
});

Deno.test("a robot drives under the deck and pushes a basket, and the docks and pipes stop it", async () => {
  const drive = (start, cm) => simulate(() => driveForward(cm), { map, start });
  const under = await drive([150, 60, -90], 60);
  assertPose(under.pose, [150, 10, -90]);
  assert.equal(under.io.body.stuckOn(), "the pipe behind the baskets");
  assert.equal((await drive([106, 62, -90], 20)).io.body.stuckOn(), "the internal dock");
  assert.equal((await drive([40, 93, 180], 30)).io.body.stuckOn(), "the external dock");
  assertNear(pieceOf(await drive([225, 60, -90], 15), "right_basket").yCm, 20.3, 0.7);
});

Deno.test("the pieces begin as the rules say, in an order that the seed gives", () => {
  const statesOf = (seed) => prepareSim(() => [], { map, seed, start: [30, 25, 0] }).io.world.pieceStates();
  const counts = Object.entries(Object.groupBy(statesOf(1), ({ kind }) => kind)).map((
    [kind, all],
  ) => [kind, all.length]);
  assert.deepEqual(Object.fromEntries(counts), {
    pom: 24,
    pallet: 4,
    cube: 16,
    cone: 2,
    basket: 2,
    botguy: 1,
  });
  const onDeck = [1, 2, 3, 4, 5, 6].map((seed) =>
    statesOf(seed).find(({ restsOn }) => restsOn === "deck_pallet")
  );
  assert.deepEqual([...new Set(onDeck.map(({ name }) => name))].sort(), [
    "large_green_cube",
    "large_red_cube",
  ]);
  assert.deepEqual([onDeck[0].zCm, onDeck[0].layer], [19.4, "upper"]);
  const named = Object.fromEntries(statesOf(1).map((piece) => [piece.name, piece]));
  assert.deepEqual([named.dock_pallet.restsOn, named.yellow_cube_2.zCm], ["the internal dock", 8.68]);
});

Deno.test("a start outside the start boxes is warned of", () => {
  const warningsAt = (start, start_layer) =>
    prepareSim(() => [], {
      map,
      start,
      configure(config) {
        withSettings({ start_layer })(config);
        config.locations["simulation.start_pose"] = { file: "simulation.yml", line: 1 };
      },
    }).io.warnings.map(({ message }) => message).join();
  assert.equal(warningsAt([30, 25, 0]) + warningsAt([225, 20, 180], "upper"), "");
  assert.match(warningsAt([50, 25, 0]), /not wholly inside a start box/);
  assert.match(warningsAt([225, 20, 180]), /not wholly inside a start box/);
});

Deno.test("a map whose walls leave no way up its ramp is found, and so is a flat one of this table", () => {
  const warningsFor = (changes, walls = []) => {
    const config = robotConfig();
    config.simulation.map = { ...map, ...changes };
    config.simulation.settings = { walls };
    return rampWarnings(config).map(({ message, why }) => `${message}. ${why}`).join();
  };
  const rail = (y, from, to) => ({ from_cm: [from, y], to_cm: [to, y], width_cm: 2, layer: "upper" });
  assert.equal(warningsFor({}), "");
  assert.equal(warningsFor({}, [rail(2, 80, 120)]), "");
  assert.match(
    warningsFor({}, [rail(4.6, 80, 120), rail(22.7, 80, 120)]),
    /no way up.* is 16\.\d cm.* 18\.0 cm wide/,
  );
  assert.match(warningsFor({ builtIn: undefined, transitions: [] }), /is flat/);
});

/** The lines of the sheet, for a table with just these pieces: each is [kind, color, x, y, layer]. */
function sheetOf(pieces, start = [90, 60, 0], start_layer = "ground") {
  const entries = pieces.map(([kind, color, x_cm, y_cm, layer]) => ({ kind, color, x_cm, y_cm, layer }));
  const dirt = { name: "dirt", kind: "pom", x_cm: 150, y_cm: 13.5, layer: "upper" };
  const { io } = prepareSim(() => [], {
    map: { ...map, pieces: [] },
    start,
    configure: withSettings({ start_layer, pieces: [...entries, ...start_layer === "upper" ? [] : [dirt]] }),
  });
  return Object.fromEntries(io.world.score().lines.map(({ name, points }) => [name, points]));
}
const at = (x, y, ...pieces) => pieces.map((piece) => [piece.split(" ").at(-1), piece.split(" ")[0], x, y]);
const up = (pieces) => pieces.map((piece) => [...piece, "upper"]);

Deno.test("an untouched table scores its cubes in the start box and on the floor", () => {
  assert.deepEqual(prepareSim(() => [], { map, start: [30, 25, 0] }).io.world.score(), {
    total: 19,
    lines: [{ name: "Lower Start Box", points: 15 }, { name: "Warehouse Floor", points: 4 }],
  });
});

Deno.test("the start boxes and the deck score with their multipliers, and nothing on tape does", () => {
  const lower = [
    ...at(10, 10, "pom"),
    ...at(20, 10, "pallet", "cube", "cube"),
    ...at(35, 10, "cone"),
    ...at(55, 10, "cube"),
  ];
  assert.deepEqual(sheetOf(lower), { "Lower Start Box": 2 + 20 + 50 });
  assert.deepEqual(sheetOf([...lower, ...at(10, 30, "drum"), ...at(30, 30, "botguy")]), {
    "Lower Start Box": 197 * 4,
  });
  assert.deepEqual(sheetOf(up(at(235, 36, "cone"))), { "Upper Start Box": 200 });
  assert.deepEqual(sheetOf(up(at(235, 36, "cone")), [225, 12, 0], "upper"), {
    "Upper Start Box": 300,
    "Upper Warehouse": 100,
  });
  assert.deepEqual(sheetOf(up([...at(150, 30, "botguy"), ...at(170, 30, "pom")])), {
    "Upper Warehouse": 202,
  });
});

Deno.test("sorted poms multiply the floor, and pallets the docks", () => {
  const sorted = [
    ...at(20, 60, "blue pom"),
    ...at(30, 60, "blue pom"),
    ...at(130, 60, "orange pom"),
    ...at(140, 60, "orange pom"),
  ];
  const mixed = [...at(200, 60, "blue pom"), ...at(210, 60, "orange pom"), ...at(200, 90, "cube")];
  assert.deepEqual(sheetOf([...sorted, ...mixed]), { "Warehouse Floor": (20 + 2 + 1) * 2 });
  assert.deepEqual(
    sheetOf([
      ...at(82, 34, "pallet", "red cube", "red cube"),
      ...at(95, 34, "pallet", "red cube", "green cube"),
      ...at(110, 34, "cube"),
    ]),
    { "Internal Loading Dock": (60 + 20 + 10) * 2 },
  );
  assert.deepEqual(sheetOf([...at(4, 90, "pallet", "red cube", "red cube"), ...at(4, 103, "cube")]), {
    "External Loading Dock": (90 + 15) * 2,
  });
});

Deno.test("drums score on their posts, and poms in returned and sorted baskets", () => {
  assert.deepEqual(sheetOf([...at(26.7, -1.6, "pink drum", "pink drum"), ...at(238, 77.1, "blue drum")]), {
    "Drum Storage": (400 + 100) * 2,
  });
  const baskets = (
    yCm,
  ) => [
    ...at(135, yCm, "basket", "blue pom", "orange pom"),
    ...at(165, yCm, "basket", "blue pom", "blue pom", "blue pom"),
  ];
  assert.deepEqual(sheetOf(baskets(60)), { "Packaging Bin": (40 + 30) * 2 });
  assert.deepEqual(sheetOf(baskets(20)), { "Packaging Bin": (40 + 30) * 2 * 2 });
});

Deno.test("zones give points by name, colour or kind, and a team's own function adds its own", () => {
  const { world } = prepareSim(() => [], {
    configure: withSettings({
      kinds: { ring: { shape: "round", size_cm: [8, 8, 2], color: "gold" } },
      pieces: [["a", "red"], ["b", "red"], ["c", "blue"]].map(([name, color]) => ({
        name,
        color,
        kind: "cube",
        x_cm: 50,
        y_cm: 50,
      }))
        .concat({ kind: "ring", x_cm: 90, y_cm: 50 }),
      zones: [{
        name: "home",
        x_cm: [60, 0],
        y_cm: [0, 60],
        points: { a: 100, "red cube": 10, cube: 1, ring: 1000 },
      }],
    }),
  }).io;
  assert.equal(world.score().total, 111);
  world.scoring = ({ pieces }) => Math.max(...pieces.map(({ zCm }) => Math.round(zCm)));
  assert.equal(world.score().total, 121);
  world.scoring = () => undefined;
  assert.throws(() => world.score(), /gave undefined as points/);
});

Deno.test("the simulated student takes a calibration drive from the deck to free floor with a line", async () => {
  const { log, pose, wallHits, io } = await simulate(() => raccoon.waitForSeconds(0.1), {
    map,
    start: [225, 20, 90],
    noise: 1,
    configure: withSettings({ start_layer: "upper" }),
    setup: () => raccoon.calibrate(70, { calibrationSets: ["default", "upper"] }),
  });
  assert.deepEqual([log.filter(({ level }) => level === "warn"), wallHits, io.body.layerId], [
    [],
    0,
    "upper",
  ]);
  assertPose(pose, [225, 20, 90]);
});
