// The table of a simulated run, as plain data in centimetres: its map, and what `simulation` adds to it.
import { type Field, NOT_NEGATIVE, type NumberRule, POSITIVE, REQUIRED } from "../config/field.ts";
import type {
  AreaData,
  PieceData,
  PlatformData,
  RobotConfig,
  SegmentData,
  TableMapData,
  ZoneData,
} from "../config/types.ts";
import { PIECE_KINDS, type PieceKind, pieceOfKind } from "../config/piece_kinds.ts";
import { suggestName } from "../../host/base/suggest.ts";
import { readName, settingsOf } from "./settings.ts";

export type Table = TableMapData & Required<Pick<TableMapData, "platforms" | "pieces" | "zones">>;

const MOST_ENTRIES = 2000;
const PLACE: NumberRule = { min: -100_000, max: 100_000 };
const SIZE: NumberRule = { min: 0.5, max: 200 };
const TAPE_WIDTH_CM = 5.08;
const WALL_WIDTH_CM = 2;

/** A floor of this size has no border. */
const ENDLESS: TableMapData = {
  version: 2,
  widthCm: 0,
  heightCm: 0,
  layers: [{ id: "ground", name: "Ground", zCm: 0, segments: [] }],
  transitions: [],
  activeLayerId: "ground",
  hasOwnBorder: true,
};

/** Null for an endless floor with nothing on it. With something on it, such a floor has a size of 0. */
export function tableOf(config: RobotConfig): Table | null {
  return readTable(config.simulation.map, settingsOf(config));
}

export function readTable(map: TableMapData | null, section: Field): Table | null {
  const [tape, walls, platforms, pieces, zones] = ["tape", "walls", "platforms", "pieces", "zones"].map((
    key,
  ) => limitedItems(section.get(key)));
  const kinds = readKinds(section.get("kinds"));
  if (!map && [tape, walls, platforms, pieces, zones].every((list) => list.length === 0)) return null;
  const base = map ?? ENDLESS;
  const lowest = base.layers.reduce((low, layer) => layer.zCm < low.zCm ? layer : low).id;
  const namedLayer = (entry: Field) => readName(entry.get("layer"), base.layers.map(({ id }) => id));
  const layerOf = (entry: Field) => namedLayer(entry) ?? lowest;
  const segments = [
    ...tape.map((entry) => ({ layer: layerOf(entry), segment: readSegment(entry, "line") })),
    ...walls.map((entry) => ({ layer: layerOf(entry), segment: readSegment(entry, "wall") })),
  ];
  const allPieces = [...base.pieces ?? []];
  for (const entry of pieces) addPiece(allPieces, entry, readPiece(entry, kinds, layerOf(entry)), base);
  return {
    ...base,
    layers: segments.length === 0 ? base.layers : base.layers.map((layer) => ({
      ...layer,
      segments: [
        ...layer.segments,
        ...segments.flatMap((each) => each.layer === layer.id ? each.segment : []),
      ],
    })),
    platforms: [...base.platforms ?? [], ...platforms.map((entry) => readPlatform(entry, layerOf(entry)))],
    pieces: allPieces,
    zones: [...base.zones ?? [], ...zones.map((entry) => readZone(entry, namedLayer(entry), allPieces))],
  };
}

function limitedItems(list: Field): Field[] {
  const items = list.items();
  if (items.length <= MOST_ENTRIES) return items;
  list.error(`${list.path} has ${items.length} entries, and the most is ${MOST_ENTRIES}`);
  return [];
}

function readSegment(entry: Field, kind: SegmentData["kind"]): SegmentData {
  const [[startX, startY], [endX, endY]] = ["from_cm", "to_cm"].map((key) =>
    entry.get(key).required().numbers([0, 0])
  );
  const widthCm = entry.get("width_cm").number(kind === "line" ? TAPE_WIDTH_CM : WALL_WIDTH_CM, NOT_NEGATIVE);
  const name = entry.get("name").text("") || undefined;
  const heightCm = kind === "wall" && entry.get("height_cm").number(0, POSITIVE) || undefined;
  entry.checkKeys();
  return { kind, startX, startY, endX, endY, widthCm, ...name && { name }, ...heightCm && { heightCm } };
}

/** `x_cm` and `y_cm` as ranges, given in either order. */
export function readRanges(entry: Field): Pick<AreaData, "xCm" | "yCm"> {
  const [xCm, yCm] = [entry.get("x_cm"), entry.get("y_cm")].map((field): [number, number] => {
    if (field.isGiven && !Array.isArray(field.node!.value)) {
      field.error(`${field.path} must give where it begins and ends`, { fix: "For example [0, 60]." });
    }
    const [from, to] = field.required().numbers([0, 60]);
    if (from === to) {
      field.error(`${field.path} begins where it ends`, { fix: "Give two different numbers." });
    }
    return [Math.min(from, to), Math.max(from, to)];
  });
  return { xCm, yCm };
}

function readPlatform(entry: Field, layer: string): PlatformData {
  const name = entry.get("name").text(`platform ${Number(entry.key) + 1}`);
  const topCm = entry.get("top_cm").number(REQUIRED, POSITIVE);
  const bottomCm = entry.get("bottom_cm").number(0, NOT_NEGATIVE);
  if (bottomCm >= topCm) entry.get("bottom_cm").error(`${entry.path}.bottom_cm must be less than top_cm`);
  const platform = { name, ...readRanges(entry), bottomCm, topCm, layer };
  entry.checkKeys();
  return platform;
}

function readZone(entry: Field, layer: string | undefined, pieces: PieceData[]): ZoneData {
  const known = [...new Set(pieces.flatMap(({ name, kind, color }) => [kind, `${color} ${kind}`, name]))];
  const points = entry.get("points").entries().map((each) => {
    if (!known.includes(each.key)) {
      each.warn(`No piece is a "${each.key}", so these points are never given`, {
        fix: suggestName(each.key, known),
      });
    }
    return [each.key, each.number(REQUIRED)];
  });
  const name = entry.get("name").text(REQUIRED);
  const zone = {
    name,
    ...readRanges(entry),
    ...layer && { layer },
    points: Object.fromEntries(points),
    ...entry.get("start_box").boolean(false) && { isStartBox: true },
  };
  entry.checkKeys();
  return zone;
}

function readKinds(section: Field): Map<string, PieceKind> {
  const kinds = new Map<string, PieceKind>(Object.entries(PIECE_KINDS));
  for (const entry of section.entries()) {
    kinds.set(entry.key, readKind(entry, kinds.get(entry.key)));
    entry.checkKeys();
  }
  return kinds;
}

/** What an entry says of shape, size and mass, over what its kind brings. */
function readKind(entry: Field, usual: PieceKind | undefined): PieceKind {
  const size = entry.get("size_cm");
  const base = usual ?? PIECE_KINDS.cube;
  let sizeCm = base.sizeCm;
  if (Array.isArray(size.node?.value)) {
    size.items().forEach((item) => item.number(REQUIRED, SIZE));
    sizeCm = size.numbers(sizeCm) as typeof sizeCm;
  } else if (size.isGiven || !usual) {
    const scale = size.number(REQUIRED, SIZE) / sizeCm[0];
    sizeCm = sizeCm.map((cm) => Number((cm * scale).toFixed(4))) as typeof sizeCm;
  }
  const sized = pieceOfKind(base, sizeCm);
  return {
    ...sized,
    shape: entry.get("shape").choice(base.shape, ["box", "round"]),
    massG: entry.get("mass_g").number(sized.massG, { min: 0.1, max: 100_000 }),
    color: entry.get("color").text(usual?.color ?? "gray"),
    isSoft: entry.get("soft").boolean(base.isSoft),
    isContainer: entry.get("container").boolean(base.isContainer),
  };
}

function readPiece(entry: Field, kinds: Map<string, PieceKind>, layer: string): PieceData {
  const kind = entry.get("kind").text(REQUIRED);
  if (!kinds.has(kind) && !entry.get("size_cm").isGiven) {
    entry.get("kind").error(`There is no kind of piece named "${kind}"`, {
      fix: `${suggestName(kind, kinds.keys())} A kind of your own needs size_cm.`,
    });
  }
  const shuffle = entry.get("shuffle").text("");
  const piece = {
    ...readKind(entry, kinds.get(kind) ?? (entry.get("size_cm").isGiven ? undefined : PIECE_KINDS.cube)),
    name: entry.get("name").text(`${kind}_${Number(entry.key) + 1}`),
    kind,
    xCm: entry.get("x_cm").number(REQUIRED, PLACE),
    yCm: entry.get("y_cm").number(REQUIRED, PLACE),
    headingDeg: entry.get("heading_deg").number(0),
    layer,
    ...shuffle && { shuffle },
    ...entry.get("appears_s").isGiven && { appearsS: entry.get("appears_s").number(0, NOT_NEGATIVE) },
  };
  entry.checkKeys();
  return piece;
}

/** A piece with the name of one of the map's own takes its place. */
function addPiece(pieces: PieceData[], entry: Field, piece: PieceData, map: TableMapData): void {
  const { name, xCm, yCm } = piece;
  const index = pieces.findIndex((other) => other.name === name);
  if (index < 0) pieces.push(piece);
  else if (map.pieces?.includes(pieces[index])) pieces[index] = piece;
  else entry.get("name").error(`Two pieces are named "${name}"`, { fix: "Give each a name of its own." });
  if (!map.hasOwnBorder && (xCm < 0 || yCm < 0 || xCm > map.widthCm || yCm > map.heightCm)) {
    entry.warn(`The piece ${name} lies off the table`, {
      fix: `x_cm goes from 0 to ${map.widthCm}, and y_cm from 0 to ${map.heightCm}.`,
    });
  }
}

export function isInArea({ xCm, yCm }: Pick<AreaData, "xCm" | "yCm">, atXCm: number, atYCm: number): boolean {
  return atXCm >= xCm[0] && atXCm <= xCm[1] && atYCm >= yCm[0] && atYCm <= yCm[1];
}
