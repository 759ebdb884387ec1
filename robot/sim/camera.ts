import type { RobotConfig } from "../config/types.ts";
import { toDegrees } from "../control/angles.ts";
import type { Body } from "./body.ts";
import { mountPose, outlineOf } from "./geometry.ts";
import type { CameraMount, SeenPiece } from "./piece_state.ts";
import { Sight } from "./sight.ts";
import type { World } from "./world.ts";

/** The pieces within a camera's angle and range that nothing hides, the nearest first. */
export function piecesSeenFrom(
  config: RobotConfig,
  body: Body,
  world: World,
  mount: CameraMount,
): SeenPiece[] {
  const { xCm, yCm, zCm = 10, headingDeg = 0, fovDeg = 60, rangeCm = 150 } = mount;
  const eye = body.pose.compose(mountPose(outlineOf(config), xCm, yCm, headingDeg));
  const sight = new Sight(body, world);
  return world.pieces.all.flatMap((piece) => {
    const { place, solid } = piece;
    const distanceM = eye.distanceToM(place);
    const bearingDeg = toDegrees(Math.atan2(eye.leftToM(place), eye.forwardToM(place)));
    if (!piece.isOnTable || 100 * distanceM > rangeCm || Math.abs(bearingDeg) > fovDeg / 2) return [];
    // It looks at the piece, just under its top.
    const topM = solid.owner.lowM + solid.bottomM + 0.9 * solid.heightM - body.lowM;
    if (sight.isHidden(eye, zCm / 100, place, topM, solid)) return [];
    return [{ ...world.stateOf(piece), distanceCm: 100 * distanceM, bearingDeg }];
  }).sort((a, b) => a.distanceCm - b.distanceCm);
}
