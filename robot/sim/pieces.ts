import type { PieceData } from "../config/types.ts";
import { toRadians } from "../control/angles.ts";
import { Pose } from "../control/pose.ts";
import { SeededRandom } from "../control/random.ts";
import { TICK_S } from "../io/robot_io.ts";
import type { Mover } from "./contact/solid.ts";
import { LEAST_RANGE_M, type Space } from "./contact/space.ts";
import { relativePose } from "./geometry.ts";
import type { Ground } from "./ground.ts";
import { Piece } from "./piece.ts";

// Estimates of how exactly a judge sets a piece down.
const PLACEMENT_SPREAD_M = 0.002;
const PLACEMENT_SPREAD_RAD = toRadians(1.5);
/** More than across any table. */
const ANY_WAY_M = 100;
const ORDER_STREAM = 60;
const PLACEMENT_STREAM = 61;

/** The game pieces of a world: where they begin, and where one comes to rest. */
export class Pieces {
  /** In the table's order, whatever order they were placed in. */
  readonly all: Piece[];
  /** Grows whenever a piece has moved or changed hands. */
  changes = 0;
  /** No piece has gone further than this in all, except on a robot. */
  looseTravelM = 0;
  /** Those that a dispenser has yet to let out, the next one last. */
  private waiting: Piece[];
  private readonly moving: Piece[] = [];
  private movingCount = 0;
  private readonly space: Space;
  private readonly ground: Ground;

  constructor(planned: PieceData[], space: Space, ground: Ground, seed: number, noise: number) {
    this.space = space;
    this.ground = ground;
    const random = new SeededRandom(seed, PLACEMENT_STREAM);
    const placed = shuffled(planned, new SeededRandom(seed, ORDER_STREAM)).map((data) => {
      const piece = new Piece(data);
      const [xM, yM, turnRad] = [PLACEMENT_SPREAD_M, PLACEMENT_SPREAD_M, PLACEMENT_SPREAD_RAD].map((spread) =>
        spread * noise * random.normal()
      );
      Object.assign(piece.pose, Pose.fromTable(data).compose(new Pose(xM, yM, turnRad)));
      return piece;
    });
    const byName = new Map(placed.map((piece) => [piece.data.name, piece]));
    this.all = planned.map(({ name }) => byName.get(name)!);
    this.waiting = placed.filter(({ data }) => data.appearsS).sort((a, b) =>
      b.data.appearsS! - a.data.appearsS!
    );
    for (const piece of placed) if (!piece.data.appearsS) this.bringIn(piece);
  }

  /** Lets out what is due, and wakes what still slides. */
  beginTick(matchS: number): void {
    const { waiting } = this;
    while (waiting.length > 0 && waiting[waiting.length - 1].data.appearsS! <= matchS) {
      const piece = waiting.pop()!;
      this.bringIn(piece);
      this.noteArrival(piece);
    }
    for (let index = 0; index < this.movingCount; index++) {
      const piece = this.moving[index];
      if (piece.solid.owner === piece) this.space.wake(piece);
    }
  }

  endTick(): void {
    const { space, ground, moving } = this;
    this.movingCount = 0;
    let longestM = 0;
    for (let index = 0; index < space.awakeCount; index++) {
      const piece = space.awake[index];
      if (!(piece instanceof Piece)) continue;
      const { floorM } = piece;
      const hasSlid = piece.slide(space.rangeM, ground);
      longestM = Math.max(longestM, piece.topSpeedMps * TICK_S + LEAST_RANGE_M);
      if (!hasSlid && !piece.wasShifted) continue;
      piece.wasShifted = false;
      moving[this.movingCount++] = piece;
      this.changes++;
      if (piece.floorM < floorM - piece.solid.heightM / 2) this.drop(piece, piece.pose, floorM, piece.layer);
    }
    this.looseTravelM += longestM;
  }

  /** Lets a piece fall from a height, onto the highest thing under its middle. */
  drop(piece: Piece, pose: Pose, fromM: number, layer: number): void {
    const { footing, solid } = piece;
    // One that is let go a little inside of something still ends on top of it.
    const mostM = fromM + solid.heightM / 2;
    piece.lift();
    Object.assign(footing, { layer, heightM: mostM, levelM: mostM });
    this.ground.follow(footing, pose.xM, pose.yM);
    this.settle(piece, pose.copy(), mostM);
    this.noteArrival(piece);
  }

  /** For a piece that has come to its place without sliding there. */
  noteArrival(piece: Piece, looseWayM = ANY_WAY_M): void {
    this.changes++;
    this.looseTravelM += looseWayM;
    for (const { solid } of piece.stack()) this.space.findPairs(solid);
    const { owner } = piece.solid;
    if (owner instanceof Piece) this.moving[this.movingCount++] = owner;
  }

  /** Hangs a piece on a robot. A ghost pushes nothing. */
  carry(piece: Piece, robot: Mover, offset: Pose, bottomM: number, isGhost: boolean): void {
    const looseWayM = piece.solid.owner === robot ? 0 : ANY_WAY_M;
    piece.hang(robot, offset, bottomM, isGhost);
    this.noteArrival(piece, looseWayM);
  }

  /** Lets out a piece before its time. */
  summon(piece: Piece): void {
    if (piece.isOnTable) return;
    this.waiting = this.waiting.filter((other) => other !== piece);
    this.bringIn(piece);
  }

  private bringIn(piece: Piece): void {
    const { ground } = this, { pose, footing, data } = piece;
    ground.setDown(footing, pose.xM, pose.yM, ground.layerIds.indexOf(data.layer));
    this.settle(piece, pose.copy(), Infinity);
    piece.isOnTable = true;
    this.space.solids.push(piece.solid);
  }

  private settle(piece: Piece, pose: Pose, mostM: number): void {
    const { footing } = piece;
    let base: Piece | undefined;
    for (const other of this.all) {
      if (!other.isOnTable || other === piece || !other.covers(pose.xM, pose.yM) || other.isAbove(piece)) {
        continue;
      }
      const isOnSameFloor = other.solid.owner.layer === footing.layer || mostM < Infinity;
      const isInContainer = other.base?.data.isContainer === true;
      if (!isOnSameFloor || isInContainer || other.data.isSoft || other.heldBy !== null) continue;
      if (other.seatM <= mostM && other.seatM > (base?.seatM ?? footing.heightM)) base = other;
    }
    if (base) piece.sitOn(base, relativePose(base.place, pose), base.seatM - base.bottomM);
    else piece.standAt(pose, this.ground);
  }
}

/** The same places in the same order, with the pieces of each `shuffle` word dealt out anew among theirs. */
function shuffled(planned: PieceData[], random: SeededRandom): PieceData[] {
  const decks = Map.groupBy(planned, ({ shuffle }) => shuffle);
  return planned.map((slot) => {
    if (slot.shuffle === undefined) return slot;
    const deck = decks.get(slot.shuffle)!;
    const [dealt] = deck.splice(random.bits() % deck.length, 1);
    const { xCm, yCm, headingDeg, layer, appearsS } = slot;
    return { ...dealt, xCm, yCm, headingDeg, layer, appearsS };
  });
}
