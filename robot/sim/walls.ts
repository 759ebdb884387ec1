// The solids of a table that never move.
import type { SegmentData } from "../config/types.ts";
import { boxShape, type Mover, type Shape, Solid } from "./contact/solid.ts";
import type { Table } from "./table.ts";

const LEAST_HALF_WIDTH_M = 0.001;
/** The border lies just outside the table, and is so thick that a robot set down across it is put back. */
const BORDER_M = 1;

export function wallsOf(table: Table, owner: Mover): Solid[] {
  const standing = (name: string, shape: Shape, bottomCm: number, topCm: number): Solid => {
    const solid = new Solid(name, "wall", shape, owner, (topCm - bottomCm) / 100);
    solid.bottomM = bottomCm / 100;
    return solid;
  };
  const walls = table.layers.flatMap(({ segments, zCm }, layer) =>
    segments.filter(({ kind }) => kind === "wall").map((wall) => {
      const solid = standing(wallName(wall), barShape(wall), zCm, zCm + (wall.heightCm ?? 0));
      if (wall.heightCm === undefined) solid.onlyLayer = layer;
      return solid;
    })
  );
  const platforms = table.platforms.map(({ name, xCm, yCm, bottomCm, topCm }) =>
    standing(name, boxShape(xCm[0] / 100, xCm[1] / 100, yCm[0] / 100, yCm[1] / 100), bottomCm, topCm)
  );
  const [widthM, heightM] = [table.widthCm / 100, table.heightCm / 100];
  const border = table.hasOwnBorder ? [] : Object.entries({
    left: boxShape(-BORDER_M, 0, -BORDER_M, heightM + BORDER_M),
    right: boxShape(widthM, widthM + BORDER_M, -BORDER_M, heightM + BORDER_M),
    bottom: boxShape(-BORDER_M, widthM + BORDER_M, -BORDER_M, 0),
    top: boxShape(-BORDER_M, widthM + BORDER_M, heightM, heightM + BORDER_M),
  }).map(([side, shape]) => standing(`the table's ${side} edge`, shape, -1e6, 1e6));
  return [...walls, ...platforms, ...border];
}

export function wallName({ name, startX, startY, endX, endY }: SegmentData): string {
  const place = (xCm: number, yCm: number) => `${Math.round(xCm) + 0},${Math.round(yCm) + 0}`;
  return name ?? `the wall from ${place(startX, startY)} to ${place(endX, endY)}`;
}

function barShape({ startX, startY, endX, endY, widthCm }: SegmentData): Shape {
  const start = [startX / 100, startY / 100] as const;
  const isPost = startX === endX && startY === endY;
  return {
    corners: isPost ? [start] : [start, [endX / 100, endY / 100]],
    radiusM: Math.max(widthCm / 200, LEAST_HALF_WIDTH_M),
  };
}
