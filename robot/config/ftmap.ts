// The .ftmap format. Its y runs down from the table's top edge, and ours up from the bottom.
import { type Problem, type SourceLocation, UserError, UserErrors } from "../../host/base/errors.ts";
import { type JsonNode, lineOfPath, parseJsonTree } from "../../host/base/json_tree.ts";
import { readTextFile } from "../../host/base/text_file.ts";
import type { EdgeData, LayerData, SegmentData, TableMapData, TransitionData } from "./types.ts";

export type KeyPath = readonly (string | number)[];
type Locate = (path: KeyPath) => SourceLocation | undefined;

const FORMAT = "flowchart-table-map";
const MAX_BYTES = 16 * 2 ** 20;
const MAX_PROBLEMS = 20;

/** Reads and checks a map file of version 1 or 2. */
export function loadTableMapData(
  path: string,
  fixIfMissing = "Give the path of an .ftmap file.",
): TableMapData {
  const text = readMapText(path, fixIfMissing);
  if (!text.trim()) {
    throw new UserError("The table map is empty", { at: { file: path }, fix: "Export it again." });
  }
  // The tree knows the lines, but is slower, so it is only made for a mistake.
  let tree: JsonNode | undefined;
  function treeOf(): JsonNode {
    try {
      return tree ??= parseJsonTree(text, path, { allowsRepeats: true });
    } catch (error) {
      const { at, message, fix } = error as UserError;
      throw new UserError("The table map is not valid JSON", { at, why: message, fix });
    }
  }
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch {
    treeOf();
  }
  return parseFtmap(json, (keys) => ({ file: path, line: lineOfPath(text, treeOf(), keys) }));
}

function readMapText(path: string, fixIfMissing: string): string {
  try {
    return readTextFile(path, { maxBytes: MAX_BYTES }).text.replaceAll("\u00a0", " ");
  } catch (error) {
    if (!(error instanceof Deno.errors.NotFound)) throw error;
    throw new UserError(`Cannot find the table map ${path}`, { fix: fixIfMissing });
  }
}

/** Checks the parsed content of a map file, and turns it into the table frame. */
export function parseFtmap(json: unknown, locate: Locate = () => undefined): TableMapData {
  const map = new MapValue(json, [], [], locate);
  const version = Number(map.get("version").text(""));
  if (map.get("format").value !== FORMAT) map.get("format").refuse(`"${FORMAT}"`);
  else if (version !== 1 && version !== 2) map.get("version").refuse("1 or 2");
  map.throwProblems();

  const widthCm = map.get("table").get("widthCm").size();
  const heightCm = map.get("table").get("heightCm").size();
  const layers = version === 1
    ? [{ id: "layer-0", name: "Layer 1", zCm: 0, segments: readSegments(map, heightCm) }]
    : map.get("layers").items().map((layer, index) => readLayer(layer, index, heightCm));
  if (layers.length === 0) map.get("layers").refuse("a list of one layer or more");
  const ids = layers.map(({ id }) => id);
  ids.forEach((id, index) => {
    if (ids.indexOf(id) < index) map.get("layers").get(index).get("id").refuse("unlike every other layer's");
  });
  const transitions = (version === 1 ? [] : map.get("transitions").items()).map((transition, index) => {
    return readTransition(transition, index, ids, heightCm);
  });
  map.throwProblems();
  const activeLayerId = ids.find((id) => id === String(map.get("activeLayerId").value).trim()) ?? ids[0];
  return { version: version as 1 | 2, widthCm, heightCm, layers, transitions, activeLayerId };
}

/** The content of a map file for `data`, in its own version. */
export function toFtmap(data: TableMapData): Record<string, unknown> {
  const { version, widthCm, heightCm, layers, transitions, activeLayerId } = data;
  // Rounding hides the binary noise of turning y over twice.
  const flipY = (y: number) => Number((heightCm - y).toFixed(10));
  const flip = (edge: EdgeData) => ({ ...edge, startY: flipY(edge.startY), endY: flipY(edge.endY) });
  const head = { format: FORMAT, version, table: { widthCm, heightCm } };
  if (version === 1) return { ...head, lines: layers[0].segments.map(flip) };
  return {
    ...head,
    layers: layers.map(({ segments, ...layer }) => ({ ...layer, lines: segments.map(flip) })),
    transitions: transitions.map((ramp) => ({ ...ramp, from: flip(ramp.from), to: flip(ramp.to) })),
    activeLayerId,
  };
}

function readLayer(layer: MapValue, index: number, heightCm: number): LayerData {
  return {
    id: layer.get("id").text(`layer-${index}`),
    name: layer.get("name").text(`Layer ${index + 1}`),
    zCm: layer.get("zCm").number(10 * index),
    segments: readSegments(layer, heightCm),
  };
}

function readSegments(holder: MapValue, heightCm: number): SegmentData[] {
  return holder.get("lines").items().map((segment) => {
    const kind = segment.get("kind").text("line").toLowerCase();
    if (kind !== "line" && kind !== "wall") segment.get("kind").refuse('"line" or "wall"');
    const widthCm = segment.get("widthCm").number();
    if (widthCm < 0) segment.get("widthCm").refuse("0 or more");
    const [name, height] = [segment.get("name"), segment.get("heightCm")];
    return {
      kind: kind as SegmentData["kind"],
      ...readEdge(segment, heightCm),
      widthCm,
      ...typeof name.value === "string" && name.value !== "" && { name: name.value },
      ...height.value !== undefined && { heightCm: height.size() },
    };
  });
}

function readEdge(edge: MapValue, heightCm: number): EdgeData {
  return {
    startX: edge.get("startX").number(),
    startY: heightCm - edge.get("startY").number(),
    endX: edge.get("endX").number(),
    endY: heightCm - edge.get("endY").number(),
  };
}

function readTransition(ramp: MapValue, index: number, layerIds: string[], heightCm: number): TransitionData {
  const [fromLayer, toLayer] = [ramp.get("fromLayer"), ramp.get("toLayer")].map((end) => {
    if (!layerIds.includes(end.text(""))) end.refuse(`the id of a layer (${layerIds.join(", ")})`);
    return end.text("");
  });
  const bidirectional = ramp.get("bidirectional").value ?? true;
  if (typeof bidirectional !== "boolean") ramp.get("bidirectional").refuse("true or false");
  return {
    id: ramp.get("id").text(`transition-${index}`),
    ...ramp.get("name").value !== undefined && { name: ramp.get("name").text("") },
    fromLayer,
    toLayer,
    from: readEdge(ramp.get("from"), heightCm),
    to: readEdge(ramp.get("to"), heightCm),
    bidirectional: bidirectional === true,
    costMultiplier: ramp.get("costMultiplier").number(1),
    ...ramp.get("widthCm").value !== undefined && { widthCm: ramp.get("widthCm").number() },
  };
}

/** A place in a map's data. Lines are looked up only for mistakes, so that a large map loads quickly. */
class MapValue {
  constructor(
    readonly value: unknown,
    private path: KeyPath,
    private problems: Problem[],
    private locate: Locate,
  ) {}

  get(key: string | number): MapValue {
    const value = (this.value as Record<string, unknown> | null | undefined)?.[key] ?? undefined;
    return new MapValue(value, [...this.path, key], this.problems, this.locate);
  }

  items(): MapValue[] {
    if (Array.isArray(this.value)) return this.value.map((_, index) => this.get(index));
    if (this.value !== undefined) this.refuse("a list");
    return [];
  }

  number(fallback?: number): number {
    const value = typeof this.value === "string" && this.value.trim()
      ? Number(this.value)
      : this.value ?? fallback;
    if (typeof value === "number" && Number.isFinite(value)) return value;
    this.refuse("a number");
    return NaN;
  }

  size(): number {
    const size = this.number();
    if (size <= 0) this.refuse("above 0");
    return size;
  }

  text(fallback: string): string {
    if (typeof this.value !== "object") return String(this.value ?? fallback).trim();
    this.refuse("text");
    return fallback;
  }

  refuse(wanted: string): void {
    const { value } = this;
    const shown = typeof value === "object" ? "a list or an object" : JSON.stringify(value)?.slice(0, 60);
    const found = value === undefined ? "but it is missing" : `not ${shown}`;
    const message = `The table map's ${this.path.join(".")} must be ${wanted}, ${found}`;
    if (this.problems.push({ message, at: this.locate(this.path) }) >= MAX_PROBLEMS) this.throwProblems();
  }

  throwProblems(): void {
    if (this.problems.length > 0) throw new UserErrors(this.problems);
  }
}
