import type { Pair } from "../../../robot/cockpit/table_items.ts";

/** The perspective that takes the corners of the unit square, anticlockwise from its origin, to these four. */
export function perspectiveOnto(
  [[x0, y0], [x1, y1], [x2, y2], [x3, y3]]: Pair[],
): (u: number, v: number) => Pair {
  const [skewX, skewY] = [x0 - x1 + x2 - x3, y0 - y1 + y2 - y3];
  const determinant = (x1 - x2) * (y3 - y2) - (x3 - x2) * (y1 - y2);
  const shrinkU = (skewX * (y3 - y2) - (x3 - x2) * skewY) / determinant;
  const shrinkV = ((x1 - x2) * skewY - skewX * (y1 - y2)) / determinant;
  return (u, v) => {
    const [along, across] = [u * (1 + shrinkU), v * (1 + shrinkV)];
    const depth = 1 + shrinkU * u + shrinkV * v;
    const origin = 1 - u - v;
    return [
      (x0 * origin + x1 * along + x3 * across) / depth,
      (y0 * origin + y1 * along + y3 * across) / depth,
    ];
  };
}
