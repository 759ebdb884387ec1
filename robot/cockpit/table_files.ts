// Reads and writes the table for its editor. Only the values that were changed are touched.
import { isAbsolute, join, resolve } from "node:path";
import { UserError, UserErrors } from "../../host/base/errors.ts";
import { exists, statOrNull } from "../../host/base/files.ts";
import { pathFrom } from "../../host/base/paths.ts";
import { encodeText, readTextFile } from "../../host/base/text_file.ts";
import type { FileChanges } from "../../host/base/transaction.ts";
import { JsonDocument } from "../../host/project/json_edit.ts";
import { BUILT_IN_TABLES } from "../config/scenes.ts";
import { editProject, previewProject, type YamlEdit } from "../config/edit.ts";
import { type KeyPath, toFtmap } from "../config/ftmap.ts";
import { loadProject } from "../config/load.ts";
import { withTableOptions } from "../config/table_options.ts";
import type { TableMapData } from "../config/types.ts";
import { onOneLine } from "../config/yaml_text.ts";
import { resolveUserPath } from "../config/yaml_tree.ts";
import { checkNumber } from "../runtime/arguments.ts";
import type { NewTable } from "./protocol.ts";
import {
  type EditableTable,
  editableTable,
  isSegment,
  type ItemData,
  type TableDraft,
  type TableItem,
  tableWith,
  withoutNoise,
} from "./table_items.ts";

const MAP_KEYS = [["simulation", "scene"], ["robot", "physical", "table_map"]];
const MOST_PHOTO_MB = 20;

/** A map's own file, or its key in the YAML. */
type MapPlace = { file: string } | { key: KeyPath };
type Document = Pick<YamlEdit, "set" | "append" | "remove">;

export class TableFiles {
  /** `mapOption` is that of `--map`. */
  constructor(private readonly root: string, private readonly mapOption?: string) {}

  async read(): Promise<EditableTable> {
    const { config } = await withTableOptions(loadProject(this.root), { map: this.mapOption });
    return editableTable(config, config.simulation.map !== null && this.mapPlace() !== undefined);
  }

  /** `before` is what `read` gave. Either all files change, or none. Gives their paths from the project's root. */
  async save(before: EditableTable, draft: TableDraft, newPhoto?: Uint8Array): Promise<string[]> {
    const stored = await this.read();
    if (!isSame(stored, before)) {
      throw new UserError("The table's files have changed since you began to edit", {
        fix: "Choose Discard to load them, and make your changes again.",
      });
    }
    const { problems } = tableWith(stored, draft.items);
    if (problems.length > 0) throw new UserErrors(problems);
    const place = stored.fixed ? this.mapPlace() : undefined;
    return editProject(this.root, (yaml, files) => {
      const mapFile = place && "file" in place ? readTextFile(place.file) : undefined;
      const json = mapFile && new JsonDocument(mapFile.text, (place as { file: string }).file);
      const map = place &&
        new MapEdit((json ?? yaml) as Document, "key" in place ? place.key : [], stored.fixed!);
      writeItems(stored.items, draft.items, yaml, map);
      const written = this.writePhoto(stored, draft, newPhoto, yaml, files);
      if (json && json.text !== mapFile.text) {
        files.write(json.file, encodeText({ ...mapFile, text: json.text }));
        written.push(json.file);
      }
      return [...yaml.changes.map(({ source }) => source.path), ...written].map((path) =>
        this.fromRoot(path)
      );
    });
  }

  /** Gives a project that has none a built-in table, or an empty one in a file of its own. */
  create(table: NewTable): void {
    editProject(this.root, (yaml, files) => {
      if (MAP_KEYS.some((key) => yaml.get(key))) throw new UserError("The project has a table already");
      if ("builtIn" in table) return yaml.set(MAP_KEYS[0], String(table.builtIn));
      const [widthCm, heightCm] = [table.widthCm, table.heightCm].map((cm) =>
        checkNumber("The table's size", cm, { min: 10, max: 10_000 })
      );
      const layers = [{ id: "ground", name: "Ground", zCm: 0, segments: [] }];
      const map = toFtmap({
        version: 2,
        widthCm,
        heightCm,
        layers,
        transitions: [],
        activeLayerId: "ground",
      });
      const file = this.freePath("table", ".ftmap");
      files.write(file, `${JSON.stringify(map, null, 2)}\n`);
      yaml.set(MAP_KEYS[0], this.fromRoot(file));
    });
  }

  async readPhoto(): Promise<Uint8Array> {
    const written = (await this.read()).photo?.file ?? "";
    const file = resolveUserPath(this.root, written);
    const details = /\.(jpe?g|png|webp)$/i.test(file) && statOrNull(file);
    if (details && details.size <= MOST_PHOTO_MB * 2 ** 20) return await Deno.readFile(file);
    throw new UserError(`Cannot show the photo "${written}"`, {
      fix: `simulation.photo.file must name a JPEG, PNG or WebP file of at most ${MOST_PHOTO_MB} MB.`,
    });
  }

  /** Undefined for a map that cannot be changed: a built-in one, or one outside the project. */
  private mapPlace(): MapPlace | undefined {
    const yaml = previewProject(this.root);
    const key = MAP_KEYS.find((key) => yaml.get(key));
    const written = this.mapOption ?? (key && yaml.get(key));
    if (typeof written !== "string") return key && { key };
    const file = this.mapOption ? resolve(written) : resolveUserPath(this.root, written);
    const isInside = !this.fromRoot(file).startsWith("../") && !isAbsolute(this.fromRoot(file));
    return isInside && !BUILT_IN_TABLES.has(written) && exists(file) ? { file } : undefined;
  }

  private writePhoto(
    stored: TableDraft,
    { photo }: TableDraft,
    bytes: Uint8Array | undefined,
    yaml: YamlEdit,
    files: FileChanges,
  ): string[] {
    const key = ["simulation", "photo"];
    if (!photo && stored.photo) yaml.remove(key);
    if (!photo || (!bytes && isSame(photo, stored.photo))) return [];
    const file = bytes && this.freePath("table-photo", ".jpg");
    if (file) files.write(file, bytes);
    yaml.set(key, {
      file: file ? this.fromRoot(file) : stored.photo?.file,
      corners: onOneLine(photo.corners),
    });
    return file ? [file] : [];
  }

  private freePath(name: string, extension: string): string {
    for (let count = 1;; count++) {
      const path = join(this.root, "config", `${name}${count > 1 ? `-${count}` : ""}${extension}`);
      if (!exists(path)) return path;
    }
  }

  private fromRoot(path: string): string {
    return pathFrom(this.root, path);
  }
}

/** The lines of an `.ftmap`, whose y runs down from the table's top edge. */
class MapEdit {
  constructor(
    readonly document: Document,
    private readonly key: KeyPath,
    private readonly map: TableMapData,
  ) {}

  pathOf(layerIndex: number): KeyPath {
    return [...this.key, ...this.map.version === 1 ? [] : ["layers", layerIndex], "lines"];
  }

  layerIndexOf({ layer }: ItemData): number {
    const { layers } = this.map;
    const lowest = layers.reduce((low, each) => each.zCm < low.zCm ? each : low);
    return layers.findIndex(({ id }) => id === (layer ?? lowest.id));
  }

  /** The format has no room for a name or a height. */
  canHold({ list, data }: TableItem): boolean {
    return isSegment({ list }) && !data.name && !data.height_cm && data.width_cm !== undefined;
  }

  lineOf({ list, data: { from_cm: from, to_cm: to, width_cm: widthCm } }: TableItem): object {
    const [startY, endY] = [from![1], to![1]].map((yCm) => withoutNoise(this.map.heightCm - yCm));
    return {
      kind: list === "walls" ? "wall" : "line",
      startX: from![0],
      startY,
      endX: to![0],
      endY,
      widthCm,
    };
  }
}

function writeItems(
  stored: TableItem[],
  wanted: TableItem[],
  yaml: YamlEdit,
  map: MapEdit | undefined,
): void {
  const wantedById = new Map(wanted.map((item) => [item.id, item]));
  const added = wanted.filter(({ id }) => stored[id] === undefined);
  // From the end, so that a removal shifts nothing that is still to come.
  for (const old of stored.toReversed()) {
    const [home, now] = [old.home!, wantedById.get(old.id)];
    if (isSame(old.data, now?.data)) continue;
    if (home.in === "yaml") {
      const path = ["simulation", old.list, home.index];
      if (now) writeChanges(yaml, path, old.data, now.data);
      else yaml.remove(path);
    } else if (home.in === "map") {
      const path = [...map!.pathOf(home.layerIndex), home.index];
      if (now && map!.canHold(now) && map!.layerIndexOf(now.data) === home.layerIndex) {
        writeChanges(map!.document, path, map!.lineOf(old), map!.lineOf(now));
        continue;
      }
      map!.document.remove(path);
      if (now) added.unshift(now);
    } else if (now) added.unshift(now);
  }
  for (const item of added) {
    if (map?.canHold(item)) map.document.append(map.pathOf(map.layerIndexOf(item.data)), map.lineOf(item));
    else yaml.append(["simulation", item.list], onOneLine(item.data));
  }
}

/** Value by value, so that the rest keeps its spelling and its comments. */
function writeChanges(document: Document, path: KeyPath, old: unknown, now: unknown): void {
  if (isSame(old, now)) return;
  if (now === undefined) return document.remove(path);
  if (!(old instanceof Object && now instanceof Object) || Array.isArray(old) !== Array.isArray(now)) {
    return document.set(path, now);
  }
  // New keys first, so that a mapping is never left empty on the way.
  for (const key of new Set([...Object.keys(now), ...Object.keys(old)])) {
    const [from, to] = [old, now].map((each) => (each as Record<string, unknown>)[key]);
    writeChanges(document, [...path, Array.isArray(old) ? Number(key) : key], from, to);
  }
}

function isSame(a: unknown, b: unknown): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}
