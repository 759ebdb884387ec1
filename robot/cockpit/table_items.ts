// The table as its editor sees it: a list of things, each written as in the YAML. The page uses this too.
import type { Problem } from "../../host/base/errors.ts";
import { PIECE_KINDS } from "../config/piece_kinds.ts";
import type { PieceData, RobotConfig, SegmentData, TableMapData } from "../config/types.ts";
import { settingsOf } from "../sim/settings.ts";
import { readTable, type Table } from "../sim/table.ts";

/** The lists under `simulation`. */
export const ITEM_LISTS = ["platforms", "zones", "tape", "walls", "pieces"] as const;
export type ItemList = typeof ITEM_LISTS[number];
export type Pair = [number, number];

/** The keys that the editor knows. An entry keeps any others. */
export interface ItemData {
  name?: string;
  layer?: string;
  from_cm?: Pair;
  to_cm?: Pair;
  width_cm?: number;
  height_cm?: number;
  /** A piece's middle, or where an area begins and ends. */
  x_cm?: number | Pair;
  y_cm?: number | Pair;
  top_cm?: number;
  points?: Record<string, number>;
  kind?: string;
  color?: string;
  size_cm?: number | number[];
  heading_deg?: number;
}

export type ItemHome =
  | { in: "yaml"; index: number }
  | { in: "map"; layerIndex: number; index: number }
  /** A piece of a built-in table. Once changed, it is written to the YAML under its name. */
  | { in: "builtIn" };

export interface TableItem {
  id: number;
  list: ItemList;
  data: ItemData;
  /** Where it is written. A new one has none. */
  home?: ItemHome;
}

export interface Photo {
  /** From the project's root. A photo that is yet to be saved has none. */
  file?: string;
  /** The table's corners, anticlockwise from its origin, as shares of the photo's width and height from its top left. */
  corners: Pair[];
}

export interface TableDraft {
  items: TableItem[];
  photo: Photo | null;
}

export interface EditableTable extends TableDraft {
  /** The map without what is among the items. */
  fixed: TableMapData | null;
  /** `simulation.kinds`, as written. */
  kinds: unknown;
}

export const PHOTO_CORNERS: Pair[] = [[0.05, 0.95], [0.95, 0.95], [0.95, 0.05], [0.05, 0.05]];

/** Whether it runs from one end to another. */
export function isSegment({ list }: Pick<TableItem, "list">): boolean {
  return list === "tape" || list === "walls";
}

/** `isMapEditable` says that the map's own tape and walls are items too. */
export function editableTable({ simulation }: RobotConfig, isMapEditable: boolean): EditableTable {
  const { map, settings } = simulation;
  const written = ITEM_LISTS.flatMap((list) =>
    (Array.isArray(settings[list]) ? settings[list] as ItemData[] : [])
      .map((data, index) => ({ list, data: data ?? {}, home: { in: "yaml", index } as const }))
  );
  const layers = isMapEditable ? map!.layers : [];
  const segments = layers.flatMap(({ id, segments }, layerIndex) =>
    segments.map((segment, index) => ({
      ...segmentItem(segment, id),
      home: { in: "map", layerIndex, index } as const,
    }))
  );
  const pieces = (map?.pieces ?? [])
    .filter(({ name }) => !written.some(({ list, data }) => list === "pieces" && data.name === name))
    .map((piece) => ({ list: "pieces" as const, data: pieceData(piece), home: { in: "builtIn" } as const }));
  const { file, corners } = Object(settings.photo);
  const hasCorners = corners?.length === 4 &&
    corners.every((pair: Pair) => pair?.length === 2 && pair.every(Number.isFinite));
  return {
    items: [...segments, ...pieces, ...written].map((item, id) => ({ id, ...item })),
    photo: typeof file === "string" ? { file, corners: hasCorners ? corners : PHOTO_CORNERS } : null,
    fixed: map &&
      { ...map, layers: map.layers.map((layer) => isMapEditable ? { ...layer, segments: [] } : layer) },
    kinds: settings.kinds,
  };
}

/** The table that the simulator would make of these items, and what it would refuse. */
export function tableWith(
  { fixed, kinds }: Pick<EditableTable, "fixed" | "kinds">,
  items: readonly TableItem[],
): { table: Table | null; problems: Problem[] } {
  const lists = ITEM_LISTS.map((
    list,
  ) => [list, items.filter((item) => item.list === list).map(({ data }) => data)]);
  const simulation = { settings: { kinds, ...Object.fromEntries(lists) } };
  const section = settingsOf({ simulation, locations: {} } as RobotConfig);
  return { table: readTable(fixed, section), problems: section.findings.problems };
}

function segmentItem(
  { kind, startX, startY, endX, endY, widthCm }: SegmentData,
  layer: string,
): Omit<TableItem, "id"> {
  const [from_cm, to_cm] = [[startX, startY], [endX, endY]].map((point) => point.map(withoutNoise) as Pair);
  return { list: kind === "wall" ? "walls" : "tape", data: { from_cm, to_cm, width_cm: widthCm, layer } };
}

function pieceData(
  { name, kind, color, sizeCm, xCm, yCm, headingDeg, layer, shuffle, appearsS }: PieceData,
): ItemData {
  return {
    ...{
      name,
      kind,
      color,
      x_cm: xCm,
      y_cm: withoutNoise(yCm),
      heading_deg: headingDeg,
      layer,
    },
    ...String(sizeCm) !== String(PIECE_KINDS[kind as keyof typeof PIECE_KINDS]?.sizeCm) &&
      { size_cm: sizeCm },
    ...shuffle && { shuffle },
    ...appearsS !== undefined && { appears_s: appearsS },
  };
}

export function withoutNoise(cm: number): number {
  return Number(cm.toFixed(6)) + 0;
}
