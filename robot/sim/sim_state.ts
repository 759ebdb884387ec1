// How a simulated robot and the pieces stand, as plain data, so that a later run can go on from there.
import { Pose } from "../control/pose.ts";
import type { Piece } from "./piece.ts";
import type { SimIo } from "./sim_io.ts";

type Place = [xM: number, yM: number, headingRad: number];

interface SavedPiece {
  name: string;
  /** A gripper's name, a piece's name, the robot or the table. */
  on: "gripper" | "piece" | "robot" | "table";
  carrier: string;
  /** As seen from what it is on. */
  place: Place;
  heightM: number;
  layer: string;
}

export interface SimState {
  version: 1;
  place: Place;
  layer: string;
  servoDeg: number[];
  /** Only a project's models go by these. */
  motorRad?: number[];
  worldTicks: number;
  /** Each comes after the one that it rests on. */
  pieces: SavedPiece[];
}

const placeOf = ({ xM, yM, headingRad }: Pose): Place => [xM, yM, headingRad];

export function saveState({ body, world, motors, servoDeg, grippers }: SimIo): SimState {
  const save = (piece: Piece): SavedPiece => {
    const { base, solid, data: { name } } = piece;
    const saved = (on: SavedPiece["on"], carrier: string, pose: Pose, heightM: number): SavedPiece => (
      { name, on, carrier, place: placeOf(pose), heightM, layer: world.ground.layerIds[solid.owner.layer] }
    );
    if (base) return saved("piece", base.data.name, piece.seat, piece.seatHeightM);
    if (solid.owner !== body) return saved("table", "", piece.place, piece.bottomM);
    const hold = grippers.flatMap(({ holds }) => holds).find((each) => each.piece === piece);
    return hold
      ? saved("gripper", piece.heldBy!, hold.offset, hold.heightM)
      : saved("robot", "", solid.offset, solid.bottomM);
  };
  return {
    version: 1,
    place: placeOf(body.pose),
    layer: body.layerId,
    servoDeg: [...servoDeg],
    motorRad: motors.map(({ angleRad }) => angleRad),
    worldTicks: world.ticks,
    pieces: world.pieces.all.filter((piece) => piece.isOnTable && !piece.base).flatMap((piece) =>
      piece.stack()
    )
      .map(save),
  };
}

/** Pieces that the table no longer has are left out, and new ones stay where they begin. */
export function restoreState({ body, world, servoDeg, grippers }: SimIo, state: SimState): void {
  const { pieces, ground } = world;
  const byName = new Map(pieces.all.map((piece) => [piece.data.name, piece]));
  body.place(new Pose(...state.place), state.layer);
  servoDeg.set(state.servoDeg);
  world.matchTicksBefore = state.worldTicks - world.ticks;
  const known = state.pieces.flatMap((saved) => {
    const piece = byName.get(saved.name);
    return piece ? [{ ...saved, piece, pose: new Pose(...saved.place) }] : [];
  });
  for (const { piece } of known) {
    pieces.summon(piece);
    piece.lift();
  }
  for (const gripper of grippers) {
    const held = known.filter(({ on, carrier }) => on === "gripper" && carrier === gripper.name);
    gripper.restore(held.map(({ piece, pose, heightM }) => ({ piece, offset: pose, heightM })));
  }
  for (const { piece, on, carrier, pose, heightM, layer } of known) {
    if (on === "piece" && byName.has(carrier)) piece.sitOn(byName.get(carrier)!, pose, heightM);
    else if (on === "robot") piece.hang(body, pose, heightM, true);
    else if (on === "table") {
      Object.assign(piece.footing, {
        layer: Math.max(0, ground.layerIds.indexOf(layer)),
        heightM,
        levelM: heightM,
      });
      ground.follow(piece.footing, pose.xM, pose.yM);
      piece.standAt(pose, ground);
    } else if (piece.heldBy === null) pieces.drop(piece, piece.place, piece.bottomM, piece.solid.owner.layer);
    pieces.noteArrival(piece);
  }
}
