import { toRadians, wrapRadians } from "./angles.ts";
import { chordShare, type Piece } from "./curve.ts";
import { clamp } from "./numbers.ts";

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
const LEAST_GAP_M = 0.01;
/** A tighter bend is a corner, at which the robot had better stop. */
const TIGHTEST_RADIUS_M = 0.02;
const SPIN_M_PER_RAD = 0.05;
/** For a first point that lies further round than this, the robot turns on the spot first. */
const CURVES_WITHIN_RAD = toRadians(60);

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
function* splinePieces(shape: SplineShape): Generator<Piece[]> {
  const { points, headingsRad, speed } = shape;
  const first = tangentAt(shape, 0);
  let travelRad = Math.atan2(first.y, first.x);
  for (let index = 0; index + 1 < points.length; index++) {
    const [from, to] = [points[index], points[index + 1]];
    const knots = Math.sqrt(distance(from, to));
    const [leaving, arriving] = [tangentAt(shape, index), tangentAt(shape, index + 1)];
    const mix = (ofChord: number, ofLeaving: number, ofArriving: number): Point => ({
      x: ofChord * (to.x - from.x) + knots * (ofLeaving * leaving.x + ofArriving * arriving.x),
      y: ofChord * (to.y - from.y) + knots * (ofLeaving * leaving.y + ofArriving * arriving.y),
    });
    const placeAt = (t: number): Point => mix(t * t * (3 - 2 * t), t * (1 - t) ** 2, t * t * (t - 1));
    const count = Math.min(MOST_PIECES, Math.max(LEAST_PIECES, Math.ceil(distance(from, to) / PIECE_M)));
    yield Array.from({ length: count }, (_, part): Piece => {
      const t = (part + 1) / count;
      const slope = mix(6 * t * (1 - t), (1 - t) * (1 - 3 * t), t * (3 * t - 2));
      const bendRad = wrapRadians(Math.atan2(slope.y, slope.x) - travelRad);
      const lengthM = distance(placeAt(part / count), placeAt(t)) / chordShare(bendRad);
      const turnRad = headingsRad ? (headingsRad[index + 1] - headingsRad[index]) / count : bendRad;
      const directionRad = headingsRad ? travelRad - headingsRad[index] - part * turnRad : 0;
      travelRad += bendRad;
      return { lengthM, directionRad, bendRad, turnRad, speed, axis: "linear" };
    });
  }
}

/** The curve's pieces, or else the index of the first point near which no robot could follow it. */
export function followableSpline(shape: SplineShape): Piece[][] | number {
  const segments: Piece[][] = [];
  for (const pieces of splinePieces(shape)) {
    const tight = pieces.findIndex(({ lengthM, bendRad }) => lengthM < TIGHTEST_RADIUS_M * Math.abs(bendRad));
    if (tight >= 0) return segments.length + (tight < pieces.length / 2 ? 0 : 1);
    // A leg that is mostly a turn shows little progress, so it is driven by itself.
    const isSpin = shape.headingsRad &&
      pieces.some(({ lengthM, turnRad }) => lengthM < SPIN_M_PER_RAD * Math.abs(turnRad));
    if (isSpin && shape.points.length > 2) return segments.length;
    segments.push(pieces);
  }
  return segments;
}

/** A part of a way that is driven from rest to rest, after a turn on the spot. */
export interface SplineRun {
  turnFirstRad: number;
  pieces: Piece[];
}

/** A way through all the points. Where one curve would be too tight, it stops at a point and begins another. */
export function splineRuns(shape: Omit<SplineShape, "endRad"> & { startRad: number }): SplineRun[] {
  const kept = distinctPoints(shape);
  const runs: SplineRun[] = [];
  let facingRad = shape.startRad;
  for (let from = 0; from + 1 < kept.length;) {
    const bearingRad = wrapRadians(
      bearing(shape.points[kept[from]], shape.points[kept[from + 1]]) - facingRad,
    );
    let turnFirstRad = !shape.headingsRad && Math.abs(bearingRad) > CURVES_WITHIN_RAD ? bearingRad : 0;
    let indices = kept.slice(from);
    let curve: Piece[][] | number;
    while (true) {
      const points = indices.map((index) => shape.points[index]);
      const headingsRad = shape.headingsRad && indices.map((index) => shape.headingsRad![index]);
      const startRad = headingsRad ? undefined : facingRad + turnFirstRad;
      curve = followableSpline({ points, headingsRad, startRad, speed: shape.speed });
      if (typeof curve !== "number") break;
      // With two points and the turn, the curve is a straight line.
      if (indices.length === 2 || (curve === 0 && !headingsRad && turnFirstRad !== bearingRad)) {
        turnFirstRad = bearingRad;
      } else indices = indices.slice(0, clamp(curve, 1, indices.length - 2) + 1);
    }
    const pieces = curve.flat();
    runs.push({ turnFirstRad, pieces });
    facingRad = pieces.reduce((sum, { turnRad }) => sum + turnRad, facingRad + turnFirstRad);
    from += indices.length - 1;
  }
  return runs;
}

/** The indices of the points that count. Of two that are too close to steer between, one is enough. */
function distinctPoints({ points, headingsRad }: SplineShape): number[] {
  const isSame = (first: number, second: number): boolean =>
    distance(points[first], points[second]) < LEAST_GAP_M && headingsRad?.[first] === headingsRad?.[second];
  const last = points.length - 1;
  const kept = [0];
  for (let index = 1; index < last; index++) if (!isSame(kept.at(-1)!, index)) kept.push(index);
  while (kept.length > 1 && isSame(kept.at(-1)!, last)) kept.pop();
  // Thinning can leave two that are at one place.
  return [...kept, last].filter((index, at, all) =>
    at === 0 || distance(points[all[at - 1]], points[index]) > 1e-9
  );
}
