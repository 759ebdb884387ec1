// Reads the next items of a path as geometry.
import { toRadians, wrapRadians } from "../../control/angles.ts";
import { linePiece, type Piece, turnPiece } from "../../control/curve.ts";
import type { Step } from "../../runtime/step.ts";
import { LineFollower } from "../line/follower.ts";
import { StraightMove } from "../motion/drive.ts";
import { TurnToHeading } from "../motion/turn.ts";
import type { Item } from "./items.ts";

/** What planning needs to know of the robot. Headings are in the odometry's frame. */
export interface Situation {
  headingRad: number;
  toOdometryRad(headingDeg: number): number;
  trimOf(step: StraightMove): number;
}

/** A piece, and the items that it stands for: from `firstItem` up to, but without, `nextItem`. */
export interface Leg {
  piece: Piece;
  firstItem: number;
  nextItem: number;
}

/** A leg whose heading is this near to the planned one corrects the plan. Further off, it turns as it drives. */
const SAME_HEADING_RAD = toRadians(10);
const NO_TURN_RAD = toRadians(0.1);
/** A robot that nearly has its heading is not sent round a whole circle. */
const FORCED_BEYOND_RAD = toRadians(2);

/** Joined legs take the lower speed, but a short slow one must not hold a long one back by more than this. */
const MOST_SLOWING = 1.8;

/** In proportion to a line's or a turn's time at its speed. */
const effortOf = ({ lengthM, turnRad, speed }: Piece): number => (lengthM || Math.abs(turnRad)) / speed;

export const isTurn = ({ lengthM }: Piece): boolean => lengthM === 0;
export const isLine = ({ lengthM, bendRad, turnRad }: Piece): boolean => lengthM > 0 && !bendRad && !turnRad;
export const isSameDirection = (firstRad: number, secondRad: number): boolean =>
  Math.abs(wrapRadians(firstRad - secondRad)) < 1e-6;

/** A move that runs by itself, as an endless line in the direction in which it sets off. */
export function openPiece(step: Step | undefined): Piece | undefined {
  if (step instanceof StraightMove) {
    return linePiece(Infinity, step.directionRad, step.options.speed, step.axis);
  }
  if (!(step instanceof LineFollower) || step.speedShare === 0) return undefined;
  return linePiece(Infinity, step.directionRad, step.speedShare, step.options.forward ? "linear" : "lateral");
}

/** The legs up to the first item that is not known, which ends the list as an endless line if it can. */
export function readLegs(
  items: readonly Item[],
  situation: Situation,
  merges: boolean,
): { legs: Leg[]; startRad: number } {
  const legs: Leg[] = [];
  let startRad = situation.headingRad;
  let headingRad = startRad;
  let lastEffort = 0;
  for (const [index, item] of items.entries()) {
    if (item.kind === "beside") continue;
    const piece = item.kind === "known" ? knownPiece(item, headingRad, situation) : openPiece(item.step);
    if (!piece && item.kind === "known") continue;
    if (!piece) break;
    const heldDeg = item.step instanceof StraightMove ? item.step.options.heading : undefined;
    const offRad = heldDeg === undefined ? 0 : wrapRadians(situation.toOdometryRad(heldDeg) - headingRad);
    const last = legs.at(-1);
    const isNear = Math.abs(offRad) <= SAME_HEADING_RAD;
    if (isNear && !last) startRad += offRad;
    else if (isNear && last && isTurn(last.piece)) {
      last.piece = turnPiece(last.piece.turnRad + offRad, last.piece.speed);
    } else if (Math.abs(offRad) > NO_TURN_RAD) {
      // It begins a stretch of its own, for which the robot need not stop.
      if (last && !isTurn(last.piece)) {
        legs.push({ piece: openPiece(item.step)!, firstItem: index, nextItem: index + 1 });
      }
      break;
    }
    headingRad += offRad + piece.turnRad;
    const joined = last?.nextItem === index ? join(last.piece, piece, merges) : undefined;
    if (joined && effortOf(joined) <= MOST_SLOWING * (lastEffort + effortOf(piece))) {
      Object.assign(last!, { piece: joined, nextItem: index + 1 });
      lastEffort += effortOf(piece);
    } else {
      legs.push({ piece, firstItem: index, nextItem: index + 1 });
      lastEffort = effortOf(piece);
    }
    if (item.kind === "own") break;
  }
  return { legs, startRad };
}

function knownPiece(
  { step, isTrimmed }: Item & { kind: "known" },
  headingRad: number,
  situation: Situation,
): Piece | undefined {
  if (step instanceof TurnToHeading) {
    const { speed, forceDirection } = step.options;
    const shortRad = wrapRadians(situation.toOdometryRad(step.targetDeg) - headingRad);
    if (Math.abs(shortRad) < NO_TURN_RAD) return undefined;
    const isWrongWay = forceDirection === (shortRad < 0 ? "left" : "right") &&
      Math.abs(shortRad) > FORCED_BEYOND_RAD;
    return turnPiece(isWrongWay ? shortRad - Math.sign(shortRad) * 2 * Math.PI : shortRad, speed);
  }
  const [piece] = step.plannedPieces();
  if (!piece || !isTrimmed || !(step instanceof StraightMove)) return piece;
  return { ...piece, lengthM: piece.lengthM * situation.trimOf(step) };
}

/** Two lines in one direction, or two turns, as one. Only `merges` joins those that would lose something by it. */
function join(first: Piece, second: Piece, merges: boolean): Piece | undefined {
  const speed = Math.min(first.speed, second.speed);
  if (first.speed !== second.speed && !merges) return undefined;
  if (isTurn(first) && isTurn(second)) {
    const turnRad = first.turnRad + second.turnRad;
    const isOneWay = first.turnRad * second.turnRad > 0;
    return isOneWay || (merges && Math.abs(turnRad) > NO_TURN_RAD) ? turnPiece(turnRad, speed) : undefined;
  }
  const isOneLine = isLine(first) && isLine(second) && second.lengthM < Infinity &&
    first.axis === second.axis &&
    isSameDirection(first.directionRad, second.directionRad);
  return isOneLine ? { ...first, lengthM: first.lengthM + second.lengthM, speed } : undefined;
}
