// One team's side of the 2026 Botball table, measured from the figures in KIPR's Game Review.
// docs/botball-2026.md says which measures are estimates.
import { PIECE_KINDS, pieceOfKind } from "./piece_kinds.ts";
import type { PieceData, PlatformData, SegmentData, TableMapData, ZoneData } from "./types.ts";

type Range = [number, number];
type Point = [number, number];

export const BOTBALL_2026 = "botball-2026";

const WIDTH_CM = 236.4;
const HEIGHT_CM = 105.9;
const TAPE_CM = 5.08;
const PIPE_CM = 3.3;
const SMALL_CUBE_CM = 5.08;
const LARGE_CUBE_CM = 10.16;
const POM_SPACING_CM = 15.24;
const DOCK_CM = 5;
const DECK_CM = 17.6;
const RAIL_CM = 5;
const SHEET_CM = 0.4;

// The middles of the tapes.
const NEAR_TAPE_Y = 44.3;
const FAR_TAPE_Y = 77.1;
const RAMP_TAPE_Y = 13.5;
const LOWER_BOX_TAPE_X = 58.6;
const MIDDLE_TAPE_X = 118.2;
const RIGHT_TAPE_X = 179.4;
const UPPER_BOX_TAPE_X = 207.3;

const RAMP_X: Range = [61.1, 120.1];
const RAMP_Y: Range = [-3.5, 26.8];
/** The ramp begins as a bare sheet. */
const RAILS_FROM_X = 76.4;
const DECK_X: Range = [RAMP_X[1], 240.2];
const DECK_Y: Range = [RAMP_Y[0], 41.8];
const SHARED_MIDDLE_Y = 118;
const SHARED_FAR_Y = 126.7;

export const DRUM_POSTS: Point[] = [[26.7, -PIPE_CM / 2], [WIDTH_CM + PIPE_CM / 2, FAR_TAPE_Y]];

const before = (tape: number) => Number((tape - TAPE_CM / 2).toFixed(2));
const after = (tape: number) => Number((tape + TAPE_CM / 2).toFixed(2));

function tape([startX, startY]: Point, [endX, endY]: Point): SegmentData {
  return { kind: "line", startX, startY, endX, endY, widthCm: TAPE_CM };
}

function wall(name: string, from: Point, to: Point, widthCm: number, heightCm?: number): SegmentData {
  return { ...tape(from, to), kind: "wall", name, widthCm, ...heightCm && { heightCm } };
}

const pipe = (name: string, from: Point, to: Point) => wall(name, from, to, PIPE_CM, PIPE_CM);
const post = (name: string, at: Point, widthCm: number, heightCm: number) =>
  wall(name, at, at, widthCm, heightCm);

function groundSegments(): SegmentData[] {
  const [left, right] = [-PIPE_CM / 2, WIDTH_CM + PIPE_CM / 2];
  const [near, far, sharedFar] = [-PIPE_CM / 2, HEIGHT_CM + PIPE_CM / 2, SHARED_FAR_Y + PIPE_CM / 2];
  const rampRail = (side: string, yCm: number) =>
    wall(`the ramp's ${side} rail`, [RAILS_FROM_X, yCm], [RAMP_X[1], yCm], SHEET_CM, DECK_CM + RAIL_CM);
  const legY = DECK_Y[1] - PIPE_CM / 2;
  return [
    tape([0, NEAR_TAPE_Y], [WIDTH_CM, NEAR_TAPE_Y]),
    tape([0, FAR_TAPE_Y], [WIDTH_CM, FAR_TAPE_Y]),
    tape([LOWER_BOX_TAPE_X, 0], [LOWER_BOX_TAPE_X, NEAR_TAPE_Y]),
    tape([MIDDLE_TAPE_X, NEAR_TAPE_Y], [MIDDLE_TAPE_X, HEIGHT_CM]),
    tape([RIGHT_TAPE_X, NEAR_TAPE_Y], [RIGHT_TAPE_X, HEIGHT_CM]),
    pipe("the left pipe", [left, near], [left, sharedFar]),
    pipe("the right pipe", [right, near], [right, sharedFar]),
    pipe("the near pipe", [left, near], [RAILS_FROM_X - PIPE_CM / 2, near]),
    pipe("the far pipe", [left, far], [right, far]),
    pipe("the other side's far pipe", [left, sharedFar], [right, sharedFar]),
    pipe("the shared warehouse's left pipe", [81.5, far], [81.5, sharedFar]),
    pipe("the shared warehouse's right pipe", [154.9, far], [154.9, sharedFar]),
    wall("the sliding doors", [98, far], [138.4, far], PIPE_CM, 22),
    rampRail("near", RAMP_Y[0] - SHEET_CM / 2),
    rampRail("far", RAMP_Y[1] + SHEET_CM / 2),
    // From here on, the ramp is too low for a robot to get under it.
    wall("the ramp's underside", [100, 0], [100, RAMP_Y[1]], SHEET_CM),
    pipe("the pipe behind the baskets", [100, near], [right, near]),
    pipe("the pipe under the deck", [RIGHT_TAPE_X, near], [RIGHT_TAPE_X, legY]),
    post("the deck's left leg", [RAMP_X[1], legY], PIPE_CM, DECK_CM),
    post("the deck's middle leg", [RIGHT_TAPE_X, legY], PIPE_CM, DECK_CM),
    post("the drum post in the start box", DRUM_POSTS[0], 2.1, 25),
    post("the right drum post", DRUM_POSTS[1], 2.1, 25),
  ];
}

function upperSegments(): SegmentData[] {
  const [near, far, right] = [DECK_Y[0] - SHEET_CM / 2, DECK_Y[1] + SHEET_CM / 2, DECK_X[1] + SHEET_CM / 2];
  return [
    tape([RAMP_X[0], RAMP_TAPE_Y], [UPPER_BOX_TAPE_X, RAMP_TAPE_Y]),
    tape([UPPER_BOX_TAPE_X, DECK_Y[0]], [UPPER_BOX_TAPE_X, DECK_Y[1]]),
    wall("the deck's near rail", [DECK_X[0], near], [right, near], SHEET_CM, RAIL_CM),
    wall("the deck's far rail", [DECK_X[0], far], [right, far], SHEET_CM, 2 * RAIL_CM),
    wall("the deck's right rail", [right, near], [right, far], SHEET_CM, RAIL_CM),
  ];
}

const PLATFORMS: PlatformData[] = [
  { name: "the deck", xCm: DECK_X, yCm: DECK_Y, bottomCm: DECK_CM - 3.7, topCm: DECK_CM, layer: "upper" },
  {
    name: "the internal dock",
    xCm: [75, 117.7],
    yCm: [27.2, DECK_Y[1]],
    bottomCm: 0,
    topCm: DOCK_CM,
    layer: "ground",
  },
  {
    name: "the external dock",
    xCm: [-3.6, 11.2],
    yCm: [79.5, 109.6],
    bottomCm: 0,
    topCm: DOCK_CM,
    layer: "ground",
  },
];

function zones(): ZoneData[] {
  const zone = (name: string, xCm: Range, yCm: Range, layer = "ground"): ZoneData => (
    { name, xCm, yCm, layer, points: {} }
  );
  const columns: [string, Range][] = [
    ["left", [0, before(MIDDLE_TAPE_X)]],
    ["middle", [after(MIDDLE_TAPE_X), before(RIGHT_TAPE_X)]],
    ["right", [after(RIGHT_TAPE_X), WIDTH_CM]],
  ];
  return [
    { ...zone("lower_start_box", [0, before(LOWER_BOX_TAPE_X)], [0, before(NEAR_TAPE_Y)]), isStartBox: true },
    { ...zone("upper_start_box", [after(UPPER_BOX_TAPE_X), DECK_X[1]], DECK_Y, "upper"), isStartBox: true },
    zone("upper_warehouse", [DECK_X[0], before(UPPER_BOX_TAPE_X)], DECK_Y, "upper"),
    zone("internal_dock", PLATFORMS[1].xCm, PLATFORMS[1].yCm),
    zone("external_dock", PLATFORMS[2].xCm, PLATFORMS[2].yCm),
    ...columns.flatMap(([name, xCm]) => [
      zone(`floor_near_${name}`, xCm, [after(NEAR_TAPE_Y), before(FAR_TAPE_Y)]),
      zone(`floor_far_${name}`, xCm, [after(FAR_TAPE_Y), HEIGHT_CM]),
    ]),
    zone("packaging_center", [100, RIGHT_TAPE_X - PIPE_CM / 2], [0, before(NEAR_TAPE_Y)]),
    zone("bin_storage", [RIGHT_TAPE_X + PIPE_CM / 2, WIDTH_CM], [0, before(NEAR_TAPE_Y)]),
  ];
}

function piece(
  name: string,
  kind: keyof typeof PIECE_KINDS,
  [xCm, yCm]: Point,
  more: Partial<PieceData> = {},
): PieceData {
  const usual = pieceOfKind(PIECE_KINDS[kind], more.sizeCm ?? PIECE_KINDS[kind].sizeCm);
  return { ...usual, name, kind, xCm: Number(xCm.toFixed(2)), yCm, headingDeg: 0, layer: "ground", ...more };
}

function poms(): PieceData[] {
  return [1, 2, 3, 4, 5, 6].flatMap((number) => {
    const [floorX, deckX] = [number * POM_SPACING_CM, UPPER_BOX_TAPE_X - (number - 1) * POM_SPACING_CM];
    return [
      piece(`blue_pom_${number}`, "pom", [floorX, FAR_TAPE_Y], { color: "blue" }),
      piece(`orange_pom_${number}`, "pom", [floorX, NEAR_TAPE_Y], { color: "orange" }),
      piece(`deck_blue_pom_${number}`, "pom", [deckX, after(RAMP_TAPE_Y)], { color: "blue", layer: "upper" }),
      piece(`deck_orange_pom_${number}`, "pom", [deckX, before(RAMP_TAPE_Y)], {
        color: "orange",
        layer: "upper",
      }),
    ];
  });
}

function cubesAndPallets(): PieceData[] {
  const sizeCm: PieceData["sizeCm"] = [LARGE_CUBE_CM, LARGE_CUBE_CM, LARGE_CUBE_CM];
  const [atPipeY, palletY] = [103.3, 36.7];
  const [floorPallets, deckPallet]: Point[] = [[66.2, palletY], [125.2, 34.6]];
  const stacks: [string, Point][] = [
    ["start", [DRUM_POSTS[0][0], SMALL_CUBE_CM / 2]],
    ["post", [WIDTH_CM - SMALL_CUBE_CM / 2, FAR_TAPE_Y]],
  ];
  return [
    piece("lower_pallet", "pallet", floorPallets),
    piece("upper_pallet", "pallet", floorPallets),
    piece("dock_pallet", "pallet", [80.1, palletY]),
    piece("deck_pallet", "pallet", deckPallet, { layer: "upper" }),
    ...[1, 2].map((number) => piece(`yellow_cube_${number}`, "cube", floorPallets, { color: "yellow" })),
    ...[74.4, 88].map((xCm, index) =>
      piece(`red_cube_${index + 1}`, "cube", [xCm, atPipeY], { color: "red" })
    ),
    ...[148.4, 162].map((xCm, index) =>
      piece(`green_cube_${index + 1}`, "cube", [xCm, atPipeY], { color: "green" })
    ),
    ...stacks.flatMap(([stack, at]) =>
      ["red", "green", "yellow"].map((color) =>
        piece(`${stack}_${color}_cube`, "cube", at, { color, shuffle: stack })
      )
    ),
    piece("large_red_cube", "cube", deckPallet, { sizeCm, color: "red", layer: "upper", shuffle: "large" }),
    piece("large_green_cube", "cube", [MIDDLE_TAPE_X, 100.8], { sizeCm, color: "green", shuffle: "large" }),
    piece("left_brown_cube", "cube", [90.9, SHARED_MIDDLE_Y], { sizeCm, color: "brown" }),
    piece("right_brown_cube", "cube", [145.5, SHARED_MIDDLE_Y], { sizeCm, color: "brown" }),
  ];
}

/** Four of each colour. Each rolls out as far as the one before it. */
function drums(): PieceData[] {
  return Array.from({ length: 8 }, (_, index) => {
    const color = index < 4 ? "pink" : "blue";
    const more = { color, shuffle: "drums", appearsS: 10 + 7 * index };
    return piece(`${color}_drum_${index % 4 + 1}`, "drum", [168 + 6.5 * index, SHARED_MIDDLE_Y], more);
  });
}

/** A copy that the caller may change. */
export function botball2026(): TableMapData {
  return structuredClone(sharedBotball2026());
}

/** Only for reading: it shares its parts. */
export function sharedBotball2026(): Readonly<TableMapData> {
  const edge = (xCm: number) => ({ startX: xCm, startY: RAMP_Y[0], endX: xCm, endY: RAMP_Y[1] });
  return {
    version: 2,
    builtIn: BOTBALL_2026,
    widthCm: WIDTH_CM,
    heightCm: HEIGHT_CM,
    hasOwnBorder: true,
    layers: [
      { id: "ground", name: "Ground", zCm: 0, segments: groundSegments() },
      { id: "upper", name: "Upper deck", zCm: DECK_CM, segments: upperSegments() },
    ],
    activeLayerId: "ground",
    transitions: [{
      id: "ramp",
      name: "the ramp",
      fromLayer: "ground",
      toLayer: "upper",
      from: edge(RAMP_X[0]),
      to: edge(RAMP_X[1]),
      bidirectional: true,
      costMultiplier: 1,
    }],
    platforms: PLATFORMS,
    zones: zones(),
    pieces: [
      ...poms(),
      ...cubesAndPallets(),
      piece("middle_cone", "cone", [MIDDLE_TAPE_X, FAR_TAPE_Y]),
      piece("right_cone", "cone", [RIGHT_TAPE_X, FAR_TAPE_Y]),
      piece("left_basket", "basket", [192.2, 30.3], { headingDeg: 90 }),
      piece("right_basket", "basket", [225.6, 30.3], { headingDeg: 90 }),
      piece("botguy", "botguy", [MIDDLE_TAPE_X, SHARED_MIDDLE_Y]),
      ...drums(),
    ],
  };
}
