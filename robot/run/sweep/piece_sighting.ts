import { suggestName } from "../../../host/base/suggest.ts";
import type { TablePose } from "../../config/types.ts";
import type { PieceFinding } from "../../record/expectation.ts";
import { isInZone } from "../../sim/score.ts";
import type { World } from "../../sim/world.ts";
import type { ExpectPiece } from "../../steps/expect/expect_piece.ts";

/** How the piece of an `expectPiece` lies now. It has no pose if there is no such piece. */
export function sightPiece(
  { piece: name, company }: ExpectPiece,
  world: World,
): { pose?: TablePose; piece: PieceFinding } {
  const found = world.pieces.all.find(({ data }) => data.name === name);
  if (!found?.isOnTable) {
    const hint = suggestName(name, world.pieces.all.map(({ data }) => data.name));
    return {
      piece: { name, fault: found ? "it is not on the table yet" : `the table has no such piece. ${hint}` },
    };
  }
  const state = world.stateOf(found);
  const { xCm, yCm, headingDeg, heldBy, restsOn, zone } = state;
  const { zones } = world.table!;
  const wanted = zones.filter((each) => each.name === company.zone);
  const faults = [
    company.zone && wanted.length === 0 &&
    `the table has no zone "${company.zone}". ${suggestName(company.zone, zones.map((each) => each.name))}`,
    (company.zone === null
      ? zone !== null
      : wanted.length > 0 && !wanted.some((each) => isInZone(each, state))) &&
    `it was in ${zone ?? "no zone"}`,
    company.heldBy !== undefined && company.heldBy !== heldBy && `${heldBy ?? "no gripper"} held it`,
    company.restsOn !== undefined && company.restsOn !== restsOn &&
    (heldBy && !restsOn ? `it hung in ${heldBy}` : `it rested on ${restsOn ?? "the floor"}`),
  ].filter(Boolean);
  return { pose: { xCm, yCm, headingDeg }, piece: { name, fault: faults.join(", and ") || null } };
}
