import { wrapRadians } from "./angles.ts";
import { chordShare, type Piece } from "./curve.ts";

/** Metres from the start: x forward, y left. */
export interface Point {
  x: number;
  y: number;
}

export interface SplineShape {
  /** The first is the start, and no two neighbours are the same. */
  points: readonly Point[];
  /** The direction of travel at each end. By default it points at the neighbouring point. */
  startRad?: number;
  endRad?: number;
  /** The heading at each point. By default the robot faces along the curve. */
  headingsRad?: readonly number[];
  speed: number;
}

const PIECE_M = 0.01;
const LEAST_PIECES = 12;
const MOST_PIECES = 400;

const distance = (a: Point, b: Point): number => Math.hypot(b.x - a.x, b.y - a.y);
const bearing = (from: Point, to: Point): number => Math.atan2(to.y - from.y, to.x - from.x);

/** The derivative at a point of a centripetal Catmull-Rom curve, whose knots lie √distance apart. */
function tangentAt({ points, startRad, endRad }: SplineShape, index: number): Point {
  const [before, at, after] = [points[index - 1], points[index], points[index + 1]];
  if (!before || !after) {
    const rad = before ? endRad ?? bearing(before, at) : startRad ?? bearing(at, after);
    const size = Math.sqrt(distance(at, before ?? after));
    return { x: size * Math.cos(rad), y: size * Math.sin(rad) };
  }
  const [early, late] = [Math.sqrt(distance(before, at)), Math.sqrt(distance(at, after))];
  const along = (axis: "x" | "y"): number =>
    (at[axis] - before[axis]) / early - (after[axis] - before[axis]) / (early + late) +
    (after[axis] - at[axis]) / late;
  return { x: along("x"), y: along("y") };
}

/** A centripetal Catmull-Rom curve through the points, as short arcs: one list for each two neighbours. */
export function splinePieces(shape: SplineShape): Piece[][] {
  const { points, headingsRad, speed } = shape;
  const first = tangentAt(shape, 0);
  let travelRad = Math.atan2(first.y, first.x);
  return points.slice(1).map((to, index) => {
    const from = points[index];
    const knots = Math.sqrt(distance(from, to));
    const [leaving, arriving] = [tangentAt(shape, index), tangentAt(shape, index + 1)];
    const mix = (ofChord: number, ofLeaving: number, ofArriving: number): Point => ({
      x: ofChord * (to.x - from.x) + knots * (ofLeaving * leaving.x + ofArriving * arriving.x),
      y: ofChord * (to.y - from.y) + knots * (ofLeaving * leaving.y + ofArriving * arriving.y),
    });
    const placeAt = (t: number): Point => mix(t * t * (3 - 2 * t), t * (1 - t) ** 2, t * t * (t - 1));
    const count = Math.min(MOST_PIECES, Math.max(LEAST_PIECES, Math.ceil(distance(from, to) / PIECE_M)));
    return Array.from({ length: count }, (_, part): Piece => {
      const t = (part + 1) / count;
      const slope = mix(6 * t * (1 - t), (1 - t) * (1 - 3 * t), t * (3 * t - 2));
      const bendRad = wrapRadians(Math.atan2(slope.y, slope.x) - travelRad);
      const lengthM = distance(placeAt(part / count), placeAt(t)) / chordShare(bendRad);
      const turnRad = headingsRad ? (headingsRad[index + 1] - headingsRad[index]) / count : bendRad;
      const directionRad = headingsRad ? travelRad - headingsRad[index] - part * turnRad : 0;
      travelRad += bendRad;
      return { lengthM, directionRad, bendRad, turnRad, speed, axis: "linear" };
    });
  });
}
