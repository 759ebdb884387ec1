// Plans the stretch of a path that the robot can drive without stopping.
import { toRadians, wrapRadians } from "../../control/angles.ts";
import { type CurveCaps, endDirectionRad, endOfPieces, type Piece } from "../../control/curve.ts";
import { Pose } from "../../control/pose.ts";
import { followableSpline } from "../../control/spline.ts";
import { StraightMove } from "../motion/drive.ts";
import type { Item } from "./items.ts";
import { isLine, isSameDirection, isTurn, type Leg, readLegs, type Situation } from "./legs.ts";

export interface PathSettings {
  merges?: boolean;
  splits?: boolean;
  /** The length that a cut corner takes from each of its legs. */
  cutM?: number;
  /** Whether a corner is also cut before a drive that a condition ends. */
  cutsUntil?: boolean;
  isSpline?: boolean;
  /** What of the planned pose still counts after a stop, in place of where the robot is. */
  keeps?: "heading" | "pose";
  caps?: CurveCaps;
}

export interface Stretch {
  /** One turn on the spot, or legs that join smoothly. */
  legs: Leg[];
  startRad: number;
  /** The move that follows without a stop, if one does. */
  onward?: Piece;
}

/** A sharper corner would be cut by an arc that is no faster than the turn. */
const SHARPEST_CUT_RAD = toRadians(150);
const LEAST_LENGTH_M = 1e-6;

/** The stretch that begins with the first item. Undefined if that item has to run by itself. */
export function planStretch(
  items: readonly Item[],
  situation: Situation,
  settings: PathSettings,
): Stretch | undefined {
  const { legs, startRad } = readLegs(items, situation, settings.merges ?? false);
  if (legs[0]?.firstItem !== 0 || legs[0].piece.lengthM === Infinity) return undefined;
  if (isTurn(legs[0].piece)) return { legs: [legs[0]], startRad };
  const spline = settings.isSpline ? splineLegs(legs) : undefined;
  if (spline) return { legs: spline, startRad };

  const planned = [legs[0]];
  let onward: Piece | undefined;
  for (let index = 1; index < legs.length && !onward; index++) {
    const last = planned.at(-1)!;
    const turn = isTurn(legs[index].piece) ? legs[index++] : undefined;
    let next = legs[index];
    if (!next || isTurn(next.piece)) break;
    if (turn || !isSameDirection(endDirectionRad(last.piece), next.piece.directionRad)) {
      const { step } = items[next.firstItem];
      const mayCut = next.piece.lengthM < Infinity ||
        (settings.cutsUntil && step instanceof StraightMove && step.options.cm === undefined);
      const arc = mayCut && settings.cutM
        ? cornerArc(last.piece, turn?.piece, next.piece, settings.cutM)
        : undefined;
      if (!arc) break;
      const { firstItem, nextItem } = turn ?? { firstItem: next.firstItem, nextItem: next.firstItem };
      planned.splice(-1, 1, shortened(last, settings.cutM!), { piece: arc, firstItem, nextItem });
      next = shortened(next, settings.cutM!);
    }
    if (next.piece.lengthM < Infinity) planned.push(next);
    else onward = next.piece;
  }
  // A leg that its corners have used up goes to the arc before it, or to the one after it.
  for (let index = planned.length - 1; index >= 0; index--) {
    if (planned[index].piece.lengthM >= LEAST_LENGTH_M) continue;
    const [{ nextItem }] = planned.splice(index, 1);
    if (index > 0) planned[index - 1].nextItem = nextItem;
  }
  return { legs: planned, startRad, onward };
}

function shortened(leg: Leg, cutM: number): Leg {
  return { ...leg, piece: { ...leg.piece, lengthM: leg.piece.lengthM - cutM } };
}

/** The arc that touches both lines `cutM` from their corner, where the corner can be cut. */
function cornerArc(before: Piece, turn: Piece | undefined, after: Piece, cutM: number): Piece | undefined {
  if (!isLine(before) || !isLine(after) || Math.min(before.lengthM, after.lengthM) < cutM - LEAST_LENGTH_M) {
    return undefined;
  }
  if (turn && !isSameDirection(before.directionRad, after.directionRad)) return undefined;
  const bendRad = turn?.turnRad ?? wrapRadians(after.directionRad - before.directionRad);
  if (Math.abs(bendRad) > SHARPEST_CUT_RAD || bendRad === 0) return undefined;
  const lengthM = Math.abs(bendRad) * cutM / Math.tan(Math.abs(bendRad) / 2);
  const speed = Math.min(before.speed, after.speed);
  return { ...before, lengthM, bendRad, turnRad: turn?.turnRad ?? 0, speed, turnSpeed: turn?.speed };
}

/** One curve through the ends of the forward legs at the head of the list, if there are two or more. It
 * ends before a corner that is too tight. */
function splineLegs(legs: readonly Leg[]): Leg[] | undefined {
  const ends: { pose: Pose; leg: Leg }[] = [];
  let pose = new Pose();
  for (const leg of legs) {
    if (leg.piece.lengthM === Infinity || !isSameDirection(leg.piece.directionRad, 0)) break;
    const from = pose;
    pose = endOfPieces(pose, [leg.piece]);
    if (isTurn(leg.piece)) continue;
    // A whole circle ends where it began, and no curve through points stands for it.
    if (from.distanceToM(pose) < leg.piece.lengthM / 2) break;
    ends.push({ pose, leg });
  }
  while (ends.length >= 2) {
    const points = [{ x: 0, y: 0 }, ...ends.map(({ pose }) => ({ x: pose.xM, y: pose.yM }))];
    const curve = followableSpline({ points, startRad: 0, endRad: ends.at(-1)!.pose.headingRad, speed: 1 });
    if (typeof curve === "number") {
      ends.length = Math.min(curve, ends.length - 1);
      continue;
    }
    return curve.flatMap((pieces, index) => {
      const { leg } = ends[index];
      return pieces.map((piece) => ({ ...leg, piece: { ...piece, speed: leg.piece.speed } }));
    });
  }
  return undefined;
}
