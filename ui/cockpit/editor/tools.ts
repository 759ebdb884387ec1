// What the pointer does in the table editor.
import { signal } from "@preact/signals";
import type { ItemData, ItemList, Pair, TableItem } from "../../../robot/cockpit/table_items.ts";
import { pointsOf as pointsOfTable } from "../../../robot/record/trace/table_shapes.ts";
import { finishTyping } from "../number_field.tsx";
import type { Drag, TablePointer } from "../table/viewport.tsx";
import {
  changed,
  commit,
  dragged,
  freeName,
  itemsOnLayer,
  layerId,
  newItem,
  selected,
  selectedId,
  stored,
  withItem,
} from "./draft.ts";
import { lengthOf, placeAt, pointsOf, shifted, snapped } from "./geometry.ts";

export const TOOLS = {
  Select: "Click a thing to change it. Drag it, or one of its ends.",
  Tape: "Drag along the middle of the tape.",
  Wall: "Drag along the middle of the wall.",
  Zone: "Drag from one corner to the opposite one.",
  Platform: "Drag from one corner to the opposite one.",
  Piece: "Click where the piece lies.",
  Measure: "Drag from one point to another.",
  Photo: "Drag each of the four marks onto its corner of the table.",
};
export type Tool = keyof typeof TOOLS;

/** The grids on offer, in centimetres. */
export const GRIDS = { "1 mm": 0.1, "0.5 cm": 0.5, "1 cm": 1, "1 inch": 2.54, "5 cm": 5 };
const SNAP_REACH_PX = 6;

const DRAWN: Partial<Record<Tool, () => [ItemList, ItemData]>> = {
  Tape: () => ["tape", { width_cm: 5.08 }],
  Wall: () => ["walls", { width_cm: 2 }],
  Zone: () => ["zones", { name: freeName("zone") }],
  Platform: () => ["platforms", { name: freeName("platform"), top_cm: 5 }],
};

export const tool = signal<Tool>("Select");
export const gridCm = signal(GRIDS["0.5 cm"]);
export const pieceKind = signal("cube");
export const measured = signal<Pair[] | undefined>(undefined);
/** Where a press would land. */
export const aimed = signal<Pair | undefined>(undefined);

export function hover(at: TablePointer): void {
  aimed.value = snap([at.xCm, at.yCm], at);
}

export function press(at: TablePointer): Drag | undefined {
  // A field loses the focus only after this, and by then its item may no longer be the selected one.
  finishTyping();
  const from = snap([at.xCm, at.yCm], at);
  const drawn = DRAWN[tool.peek()]?.();
  if (drawn) {
    const item = newItem(drawn[0], drawn[1]);
    selectedId.value = item.id;
    return dragItem(item, (to) => [from, snap([to.xCm, to.yCm], to, item, from)]);
  }
  if (tool.peek() === "Measure") {
    measured.value = undefined;
    return { move: (to) => measured.value = [from, snap([to.xCm, to.yCm], to, undefined, from)], end() {} };
  }
  if (tool.peek() !== "Piece") return grab(at);
  const kind = pieceKind.peek();
  const piece = newItem("pieces", { name: freeName(kind), kind, ...placeAt({ list: "pieces" }, [from]) });
  selectedId.value = piece.id;
  dragged.value = withItem(piece);
  return dragItem(piece, (to) => [snap([to.xCm, to.yCm], to, piece)]);
}

export function nudge(right: number, up: number): void {
  const item = selected.peek();
  const points = item && shifted(pointsOf(item), [right * gridCm.peek(), up * gridCm.peek()]);
  if (item && points?.length) commit(withItem(changed(item, placeAt(item, points))));
}

function grab(at: TablePointer): Drag | undefined {
  const { item: id, end } = (at.event.target as Element).closest<SVGElement>("[data-item]")?.dataset ?? {};
  selectedId.value = id === undefined ? undefined : Number(id);
  const item = selected.peek();
  if (!item) return undefined;
  const points = pointsOf(item);
  if (end !== undefined) {
    const other = points[1 - Number(end)];
    return dragItem(item, (to) => points.with(Number(end), snap([to.xCm, to.yCm], to, item, other)));
  }
  return dragItem(item, (to) => {
    const [first] = points;
    const [xCm, yCm] = snap([first[0] + to.xCm - at.xCm, first[1] + to.yCm - at.yCm], to, item, first);
    return shifted(points, [xCm - first[0], yCm - first[1]]);
  });
}

function dragItem(item: TableItem, pointsAt: (to: TablePointer) => Pair[]): Drag {
  return {
    move(to) {
      const points = pointsAt(to);
      const [from, end] = points;
      const isArea = item.list === "zones" || item.list === "platforms";
      const isEmpty = end &&
        (isArea ? from[0] === end[0] || from[1] === end[1] : !item.home && lengthOf(points) === 0);
      dragged.value = isEmpty ? undefined : withItem(changed(item, placeAt(item, points)));
    },
    end(isDropped) {
      if (isDropped && dragged.peek()) commit(dragged.peek()!);
      dragged.value = undefined;
    },
  };
}

/** To the table's edges, to other things, to `anchor` and to the grid. With Alt, only to a millimetre. */
function snap(point: Pair, { pixelCm, event }: TablePointer, moved?: TableItem, anchor?: Pair): Pair {
  if (event.altKey) return snapped(point, { guides: [[], []], reachCm: 0, gridCm: GRIDS["1 mm"] });
  const reachCm = SNAP_REACH_PX * pixelCm;
  const { fixed } = stored.peek()!;
  const known = [
    ...itemsOnLayer.peek().filter(({ id, list }) => id !== moved?.id && list !== "pieces").flatMap(pointsOf)
      .flat(),
    ...fixed ? [0, 0, fixed.widthCm, fixed.heightCm] : [],
    ...fixed
      ? pointsOfTable({
        ...fixed,
        layers: fixed.layers.filter(({ id }) => id === layerId.peek()),
        pieces: [],
        zones: [],
      })
      : [],
  ];
  // Staying level with the anchor comes before any other guide.
  const guides = [0, 1].map((axis) =>
    anchor && Math.abs(anchor[axis] - point[axis]) <= reachCm
      ? [anchor[axis]]
      : known.filter((_, index) => index % 2 === axis)
  ) as [number[], number[]];
  return snapped(point, { guides, reachCm, gridCm: gridCm.peek() });
}
