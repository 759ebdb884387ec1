// The score sheet of Botball 2026, with the scoring rules of KIPR's Game Review v1.3.
import { DRUM_POSTS, sharedBotball2026 } from "../config/botball_2026.ts";
import type { ZoneData } from "../config/types.ts";
import { toRadians } from "../control/angles.ts";
import type { PieceState, ScoreLine, TableState } from "./piece_state.ts";

/** A pom or a drum touches the floor near its middle, and a basket stands on feet within its rim. */
const FOOT_SHARE: Record<string, number> = { pom: 0.5, basket: 0.78 };
const ON_POST_CM = 3;
/** A held piece this near a floor still touches it. */
const TOUCHING_CM = 0.5;

const { zones, layers, platforms } = sharedBotball2026();
const ZONES = new Map(zones!.map((zone) => [zone.name, zone]));
const DECK_TAPES = layers[1].segments.filter(({ kind }) => kind === "line");

const count = (pieces: PieceState[], kind: string): number =>
  pieces.filter((piece) => piece.kind === kind).length;
const ofKind = (pieces: PieceState[], kind: string): PieceState[] =>
  pieces.filter((piece) => piece.kind === kind);
const isStackable = ({ kind }: PieceState): boolean => kind === "cube" || kind === "pallet";
const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);
/** A judge leaves out a multiplier that nothing earned. */
const times = (earned: number): number => Math.max(1, earned);

/** Two or more, and all of one colour. */
function isSorted(pieces: PieceState[]): boolean {
  return pieces.length >= 2 && pieces.every(({ color }) => color === pieces[0].color);
}

/** How far the part of a piece that touches the floor reaches from its middle, along x and y. */
function footCm({ kind, shape, sizeCm: [lengthCm, widthCm], headingDeg }: PieceState): [number, number] {
  const half = (FOOT_SHARE[kind] ?? 1) / 2;
  if (shape === "round") return [half * lengthCm, half * lengthCm];
  const [cos, sin] = [Math.abs(Math.cos(toRadians(headingDeg))), Math.abs(Math.sin(toRadians(headingDeg)))];
  return [half * (lengthCm * cos + widthCm * sin), half * (lengthCm * sin + widthCm * cos)];
}

/** Tape bounds a zone wherever the table's edge does not, and what touches tape does not score. */
function isClearOfTape(piece: PieceState, { xCm, yCm, layer }: ZoneData): boolean {
  const [reachX, reachY] = footCm(piece);
  if (layer === "upper") {
    return DECK_TAPES.every(({ startX, startY, endX, endY, widthCm }) =>
      startX === endX
        ? Math.abs(piece.xCm - startX) > reachX + widthCm / 2
        : piece.xCm > endX || Math.abs(piece.yCm - endY) > reachY + widthCm / 2 || startY !== endY
    );
  }
  const isClear = (at: number, reach: number, [from, to]: number[], edge: number) =>
    (from === 0 || at - reach >= from) && (to === edge || at + reach <= to);
  return isClear(piece.xCm, reachX, xCm, ZONES.get("bin_storage")!.xCm[1]) &&
    isClear(piece.yCm, reachY, yCm, ZONES.get("floor_far_left")!.yCm[1]);
}

function isAloft({ zCm, layer, heldBy }: PieceState): boolean {
  return heldBy !== null && zCm - layers.find(({ id }) => id === layer)!.zCm >= TOUCHING_CM;
}

/** Whether it touches the surface of its zone, and no tape. */
function isStanding(piece: PieceState): boolean {
  const zone = ZONES.get(piece.zone ?? "");
  if (!zone || (piece.restsOn !== null && piece.restsOn !== platforms![0].name)) return false;
  const floorCm = layers.find(({ id }) => id === zone.layer)!.zCm;
  return Math.abs(piece.zCm - floorCm) < TOUCHING_CM && isClearOfTape(piece, zone);
}

function isOnPost({ kind, heldBy, xCm, yCm }: PieceState, [postXCm, postYCm]: readonly number[]): boolean {
  return kind === "drum" && heldBy === null && Math.hypot(xCm - postXCm, yCm - postYCm) < ON_POST_CM;
}

/** Whether two states of one piece give the same answers to all that the sheet asks. Most moves change none. */
export function scoresAlike(before: PieceState, now: PieceState): boolean {
  return before === now || (
    before.zone === now.zone && before.restsOn === now.restsOn && isAloft(before) === isAloft(now) &&
    isStanding(before) === isStanding(now) &&
    DRUM_POSTS.every((post) => isOnPost(before, post) === isOnPost(now, post))
  );
}

class Sheet {
  private readonly ridersOf: Map<string | null, PieceState[]>;
  private readonly byZone: Map<string | null, PieceState[]>;

  constructor(private readonly table: TableState) {
    this.ridersOf = Map.groupBy(table.pieces, ({ restsOn }) => restsOn);
    this.byZone = Map.groupBy(table.pieces, ({ zone }) => zone);
  }

  lines(): ScoreLine[] {
    return [
      { name: "Lower Start Box", points: this.lowerStartBox() },
      {
        name: "Upper Start Box",
        points: this.startBox("upper_start_box", 100, 200) * (this.robotsIn("upper_start_box") + 2),
      },
      { name: "Warehouse Floor", points: this.warehouseFloor() },
      { name: "Internal Loading Dock", points: this.dock("the internal dock", 10, 30, times) },
      { name: "Drum Storage", points: this.drumStorage() },
      { name: "Packaging Bin", points: this.packagingBins() },
      { name: "Upper Warehouse", points: this.upperWarehouse() },
      {
        name: "External Loading Dock",
        points: this.dock("the external dock", 15, 45, (pallets) => pallets + 1),
      },
    ];
  }

  private robotsIn(zone: string): number {
    return this.table.robots.filter(({ zones }) => zones.includes(zone)).length;
  }

  private riders({ name }: PieceState): PieceState[] {
    return this.ridersOf.get(name) ?? [];
  }

  /** The cubes of the stack that begins with this piece, and of those, the ones on each pallet. */
  private stack(piece: PieceState): { loose: PieceState[]; onPallets: PieceState[][] } {
    if (!isStackable(piece)) return { loose: [], onPallets: [] };
    const above = this.riders(piece).map((rider) => this.stack(rider));
    const [loose, onPallets] = [above.flatMap((each) => each.loose), above.flatMap((each) => each.onPallets)];
    if (piece.kind === "cube") return { loose: [piece, ...loose], onPallets };
    return { loose: [], onPallets: loose.length > 0 ? [loose, ...onPallets] : onPallets };
  }

  private standingIn(zone: string): PieceState[] {
    return this.byZone.get(zone)?.filter(isStanding) ?? [];
  }

  private cubePoints(standing: PieceState[], loosePoints: number): number {
    return sum(
      standing.filter(isStackable).map((piece) => this.stack(piece))
        .map(({ loose, onPallets }) => loosePoints * loose.length + 10 * onPallets.flat().length),
    );
  }

  private startBox(zone: string, conePoints: number, botguyPoints: number): number {
    const standing = this.standingIn(zone);
    return 2 * count(standing, "pom") + this.cubePoints(standing, 5) + 25 * count(standing, "drum") +
      conePoints * count(standing, "cone") + botguyPoints * count(standing, "botguy");
  }

  private lowerStartBox(): number {
    const standing = this.standingIn("lower_start_box");
    const doublings = ["drum", "botguy"].filter((kind) => count(standing, kind) > 0).length;
    return this.startBox("lower_start_box", 50, 100) * 2 ** doublings;
  }

  private warehouseFloor(): number {
    const sections = [...ZONES.keys()].filter((name) => name.startsWith("floor_")).map((name) =>
      this.standingIn(name)
    );
    const points = sections.map((standing) =>
      (isSorted(ofKind(standing, "pom")) ? 5 : 1) * count(standing, "pom") + this.cubePoints(standing, 1) +
      25 * count(standing, "drum") + 50 * count(standing, "botguy")
    );
    return sum(points) * times(sections.filter((standing) => isSorted(ofKind(standing, "pom"))).length);
  }

  private dock(
    platform: string,
    unsorted: number,
    sorted: number,
    multiplier: (pallets: number) => number,
  ): number {
    const stacks = (this.ridersOf.get(platform) ?? []).map((piece) => this.stack(piece));
    const pallets = stacks.flatMap(({ onPallets }) => onPallets);
    const points = unsorted * stacks.flatMap(({ loose }) => loose).length +
      sum(pallets.map((cubes) => cubes.length * (isSorted(cubes) ? sorted : unsorted)));
    return points * multiplier(pallets.length);
  }

  private drumStorage(): number {
    const posts = DRUM_POSTS.map((post) => this.table.pieces.filter((piece) => isOnPost(piece, post)))
      .filter((onPost) => onPost.length > 0);
    return sum(posts.map((onPost) => onPost.length * (isSorted(onPost) ? 200 : 100))) * posts.length;
  }

  private packagingBins(): number {
    const baskets = ofKind(this.table.pieces, "basket").filter((basket) => !isAloft(basket));
    const contents = baskets.map((basket) => this.riders(basket));
    const points = contents.map((inside) => {
      const poms = ofKind(inside, "pom");
      const isMatched = 2 * poms.filter(({ color }) => color === "blue").length === poms.length;
      return poms.length * (isMatched ? 20 : 10) + 150 * count(inside, "botguy");
    });
    const sortedBaskets = contents.filter((inside) => isSorted(ofKind(inside, "pom"))).length;
    return sum(points) * (sortedBaskets + 1) * times(count(this.standingIn("packaging_center"), "basket"));
  }

  private upperWarehouse(): number {
    const standing = this.standingIn("upper_warehouse");
    const isClean = !this.table.pieces.some(({ kind, zone, restsOn }) =>
      kind === "pom" && zone === "upper_warehouse" && restsOn === platforms![0].name
    );
    const points = 2 * count(standing, "pom") + 200 * count(standing, "botguy") + (isClean ? 100 : 0);
    return points * times(this.robotsIn("upper_warehouse"));
  }
}

export function scoreBotball2026(table: TableState): ScoreLine[] {
  return new Sheet(table).lines();
}
