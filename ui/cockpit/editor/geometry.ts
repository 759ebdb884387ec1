// Where an item is, and what moving it makes of it.
import { isSegment, type ItemData, type Pair, type TableItem } from "../../../robot/cockpit/table_items.ts";

export interface SnapRules {
  /** The x and y values that things line up with. */
  guides: [xs: number[], ys: number[]];
  /** A guide this near wins over the grid. */
  reachCm: number;
  gridCm: number;
}

/** A segment's two ends, an area's two opposite corners, or a piece's middle. None if the YAML is wrong. */
export function pointsOf({ list, data: { from_cm, to_cm, x_cm, y_cm } }: TableItem): Pair[] {
  const [xs, ys] = [[x_cm].flat(), [y_cm].flat()];
  const points = isSegment({ list }) ? [from_cm, to_cm] : xs.map((xCm, index) => [xCm, ys[index]]);
  const isSound = points.length === (list === "pieces" ? 1 : 2) &&
    points.every((point) => Array.isArray(point) && point.length === 2 && point.every(Number.isFinite));
  return isSound ? points as Pair[] : [];
}

/** What puts an item at these points. */
export function placeAt({ list }: Pick<TableItem, "list">, points: Pair[]): ItemData {
  const [from, to] = points;
  if (isSegment({ list })) return { from_cm: from, to_cm: to };
  return list === "pieces"
    ? { x_cm: from[0], y_cm: from[1] }
    : { x_cm: [from[0], to[0]], y_cm: [from[1], to[1]] };
}

export function shifted(points: Pair[], [rightCm, upCm]: Pair): Pair[] {
  // A value that does not move keeps all its digits.
  return points.map((
    [xCm, yCm],
  ) => [rightCm ? rounded(xCm + rightCm) : xCm, upCm ? rounded(yCm + upCm) : yCm]);
}

export function snapped(point: Pair, { guides, reachCm, gridCm }: SnapRules): Pair {
  return point.map((cm, axis) => {
    const nearest = guides[axis].reduce(
      (best, guide) => Math.abs(guide - cm) < Math.abs(best - cm) ? guide : best,
      Infinity,
    );
    return Math.abs(nearest - cm) <= reachCm ? nearest : rounded(Math.round(cm / gridCm) * gridCm);
  }) as Pair;
}

export function lengthOf([from, to]: Pair[]): number {
  return Math.hypot(to[0] - from[0], to[1] - from[1]);
}

/** The same segment from its first end, with another length. */
export function stretched([from, to]: Pair[], lengthCm: number): Pair[] {
  const share = lengthCm / lengthOf([from, to]);
  const along: Pair = Number.isFinite(share)
    ? [(to[0] - from[0]) * share, (to[1] - from[1]) * share]
    : [lengthCm, 0];
  return [from, ...shifted([from], along)];
}

export function rounded(cm: number): number {
  return Math.round(cm * 100) / 100 + 0;
}
