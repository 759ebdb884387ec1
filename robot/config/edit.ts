import { dirname, join } from "node:path";
import { UserError, UserErrors } from "../../host/base/errors.ts";
import { statOrNull } from "../../host/base/files.ts";
import { encodeText } from "../../host/base/text_file.ts";
import { changeFiles, type FileChanges } from "../../host/base/transaction.ts";
import type { KeyPath } from "./ftmap.ts";
import { projectArea } from "./project_paths.ts";
import { PROJECT_FILE } from "./project_root.ts";
import { YamlSource } from "./yaml_source.ts";
import { addItem, removeItem, renameKey, reorderItems, replaceAlias, replaceValue } from "./yaml_splice.ts";
import type { Splice } from "./yaml_splice.ts";
import { inlineText, isRecord } from "./yaml_text.ts";
import {
  type ConfigNode,
  type ConfigTree,
  loadTree,
  nodesAlong,
  plainValue,
  type Slot,
} from "./yaml_tree.ts";

type Change<Result> = (edit: YamlEdit, files: FileChanges) => Result;

/**
 * Changes a project's YAML, each value in the file that holds it, and keeps every other character.
 * `files` takes further changes. Either all files change or none does.
 *
 * @example
 * ```ts
 * editProject(root, (edit) => edit.set(["definitions", "left_motor", "port"], 2));
 * ```
 */
export function editProject<Result>(
  root: string,
  change: Change<Result>,
): Result {
  return editYaml(join(root, PROJECT_FILE), change);
}

/** The same within one top-level key. It is quicker, since the other sections' files are not read. */
export function editSection<Result>(root: string, section: string, change: Change<Result>): Result {
  return editYaml(join(root, PROJECT_FILE), change, section);
}

/** A project's YAML, to read and to try edits on. Nothing is saved. */
export function previewProject(root: string): YamlEdit {
  return new YamlEdit(join(root, PROJECT_FILE));
}

/** As `editProject`, for any YAML file at a project's root. A missing one counts as empty. */
export function editYaml<Result>(
  path: string,
  change: Change<Result>,
  section?: string,
): Result {
  return changeFiles(projectArea(dirname(path)), (files) => {
    const edit = new YamlEdit(path, section);
    const result = change(edit, files);
    for (const { source } of edit.changes) files.write(source.path, encodeText(source.file));
    return result;
  });
}

/** Edits in memory. After each one the text is read back, to prove that nothing else has changed. */
export class YamlEdit {
  #tree: ConfigTree;
  #originals: Map<string, YamlSource>;

  constructor(private path: string, private section?: string) {
    const sources = new Map<string, YamlSource>();
    if (!statOrNull(path)) {
      sources.set(path, new YamlSource(path, { text: "", encoding: "utf-8", hasBom: false }));
    }
    this.#tree = loadTree(path, { sources, section });
    this.#originals = new Map(sources);
  }

  /** The configuration with the edits so far. */
  get tree(): ConfigTree {
    return this.#tree;
  }

  get changes(): { source: YamlSource; oldText: string }[] {
    return [...this.#originals].map(([key, { file }]) => ({
      source: this.#tree.sources.get(key)!,
      oldText: file.text,
    }))
      .filter(({ source, oldText }) => source.file.text !== oldText);
  }

  /** The value as ordinary data, or undefined. */
  get(path: KeyPath): unknown {
    const node = this.#trail(path)[path.length];
    return node && plainValue(node);
  }

  /**
   * Sets a value, adding the keys above it where needed. An object is merged into the mapping that is there.
   * A new key goes into the file of its sibling `beside`, if that is given.
   */
  set(path: KeyPath, value: unknown, { beside }: { beside?: string } = {}): void {
    const old = this.get(path);
    if (isRecord(value) && isRecord(old)) {
      for (const [key, item] of Object.entries(value)) this.set([...path, key], item);
      return;
    }
    if (old !== undefined && isSame(old, value)) return;
    const trail = this.#ownTrail(path, path.length - 1);
    const node = trail.at(-1)!;
    const missing = path.slice(trail.length - 1);
    const nested = (keys: KeyPath) => keys.reduceRight((inner, key) => ({ [key]: inner }), value);
    if (node.borrowed === "merge") {
      return this.#apply(path, value, this.#add(trail.at(-2)!, value, path.at(-1)));
    }
    if (missing.length === 0 || node.value === null) {
      return this.#apply(path, value, replaceValue(node, nested(missing)));
    }
    if (!(node.value instanceof Map)) {
      throw this.#refusal(path, "A list or a single value stands in its place.");
    }
    const sibling = beside === undefined ? undefined : node.value.get(beside);
    const home = sibling?.borrowed === "merge" ? undefined : sibling?.slot;
    this.#apply(path, value, this.#add(node, nested(missing.slice(1)), missing[0], home));
  }

  /** Adds an item to the end of a list. */
  append(path: KeyPath, value: unknown): void {
    const old = this.get(path);
    if (!Array.isArray(old)) {
      if (leavesOf(old).size > 0) throw this.#refusal(path, "It is not a list.");
      return this.set(path, [value]);
    }
    this.#apply(path, [...old, value], this.#add(this.#ownTrail(path).at(-1)!, value));
  }

  /** Removes a key or a list item, if it is there. */
  remove(path: KeyPath): void {
    if (this.get(path) === undefined) return;
    const [parentPath, key] = [path.slice(0, -1), `${path.at(-1)}`];
    const old = this.get(parentPath) as object;
    const kept = Object.entries(old).filter(([other]) => other !== key);
    const expected = Array.isArray(old) ? kept.map(([, item]) => item) : Object.fromEntries(kept);
    this.#apply(parentPath, expected, removeItem(this.#slot(path)));
  }

  /** Gives a key another name. */
  rename(path: KeyPath, key: string): void {
    const parentPath = path.slice(0, -1);
    const entries = Object.entries(this.get(parentPath) as object);
    const expected = Object.fromEntries(
      entries.map(([old, item]) => [old === path.at(-1) ? key : old, item]),
    );
    this.#apply(parentPath, expected, renameKey(this.#slot(path), key));
  }

  /** Gives new names to items of a list, each a single value or a mapping with one key. It takes one pass. */
  renameItems(path: KeyPath, nameByIndex: Map<number, string>): void {
    if (nameByIndex.size === 0) return;
    const items = [...this.get(path) as unknown[]];
    const renames = Array.from(nameByIndex, ([index, name]) => {
      const [key, value] = isRecord(items[index]) ? Object.entries(items[index])[0] : [];
      items[index] = key === undefined ? name : { [name]: value };
      return { name, key, itemPath: key === undefined ? [...path, index] : [...path, index, key] };
    });
    // Parting an item from its anchor moves the text, so all are parted before any place is noted.
    for (const { itemPath } of renames) this.#slot(itemPath);
    const splices = renames.flatMap(({ name, key, itemPath }) =>
      key === undefined
        ? replaceValue(this.#trail(itemPath).at(-1)!, name)
        : renameKey(this.#slot(itemPath), name)
    );
    this.#apply(path, items, splices);
  }

  /** Rearranges a list: `order` gives the old index of each item. */
  reorder(path: KeyPath, order: number[]): void {
    const old = this.get(path) as unknown[];
    const slots = old.map((_, index) => this.#slot([...path, index]));
    this.#apply(path, order.map((index) => old[index]), reorderItems(slots, order));
  }

  /** The nodes from the root along the path, as far as they exist. */
  #trail(path: KeyPath): ConfigNode[] {
    const trail = nodesAlong(this.#tree.root, path);
    const last = trail.at(-1)!;
    const isUnreadable = last.broken && (trail.length <= path.length || last.value === null);
    if (isUnreadable) throw new UserErrors(this.#tree.problems);
    return trail;
  }

  /** The trail, once its first `depth` steps no longer share their text with an anchor. */
  #ownTrail(path: KeyPath, depth = path.length): ConfigNode[] {
    const trail = this.#trail(path);
    const index = trail.slice(0, depth + 1).findIndex(({ borrowed }) => borrowed);
    if (index < 0) return trail;
    const { borrowed, slot, value } = trail[index];
    const copy = plainValue(trail[index]);
    const splices = borrowed === "merge"
      ? this.#add(trail[index - 1], copy, path[index - 1])
      : [replaceAlias(slot!, (alias) => value instanceof Map ? `{ <<: ${alias} }` : inlineText(copy))];
    this.#apply(path.slice(0, index), copy, splices);
    if (this.#trail(path)[index].borrowed) throw this.#refusal(path, "It comes from an anchor.");
    return this.#ownTrail(path, depth);
  }

  #slot(path: KeyPath): Slot {
    const node = this.#ownTrail(path, path.length - 1)[path.length];
    if (!node?.slot || node.borrowed === "merge") throw this.#refusal(path, "It is not written here.");
    return node.slot;
  }

  #add(parent: ConfigNode, value: unknown, key?: string | number, home?: Slot): Splice[] {
    const syntax = home?.parent ?? parent.syntax as Slot["parent"];
    return addItem(home?.source ?? parent.source, syntax, value, key?.toString());
  }

  #apply(path: KeyPath, expected: unknown, splices: Splice[]): void {
    const before = this.#tree;
    const sources = new Map([...before.sources].map(([key, source]) => [key, spliced(source, splices)]));
    const after = loadTree(this.path, { sources, section: this.section });
    try {
      this.#tree = after;
      if (after.problems.length > before.problems.length || !isSame(this.get(path), expected)) {
        throw this.#refusal(path, "It is written in a form that cannot be changed safely.", before);
      }
      this.#keepOtherValues(path, before);
    } catch (error) {
      this.#tree = before;
      throw error;
    }
  }

  // An edit below an anchor also reaches its aliases, which then get their old value written out.
  #keepOtherValues(path: KeyPath, before: ConfigTree): void {
    const [old, now] = [leavesOf(plainValue(before.root)), leavesOf(plainValue(this.#tree.root))];
    for (const id of new Set([...old.keys(), ...now.keys()])) {
      if (Object.is(old.get(id), now.get(id))) continue;
      const other: string[] = JSON.parse(id);
      if (path.every((key, depth) => `${key}` === other[depth]) || isSame(this.get(other), old.get(id))) {
        continue;
      }
      if (!this.#trail(other).some(({ borrowed }) => borrowed)) {
        throw this.#refusal(path, `${other.join(".")} would change with it.`, before);
      }
      this.set(other, old.get(id) ?? null);
    }
  }

  #refusal(path: KeyPath, why: string, tree = this.#tree): UserError {
    this.#tree = tree;
    const { at } = this.#trail(path).at(-1)!;
    return new UserError(`Cannot change ${path.join(".")}`, { at, why, fix: "Change it in an editor." });
  }
}

function spliced(source: YamlSource, splices: Splice[]): YamlSource {
  const own = splices.filter((splice) => splice.source === source).sort((a, b) => b.start - a.start);
  if (own.length === 0) return source;
  const parts: string[] = [];
  let keptUntil = source.file.text.length;
  for (const { start, end, text } of own) {
    parts.push(source.file.text.slice(end, keptUntil), text);
    keptUntil = start;
  }
  const text = source.file.text.slice(0, keptUntil) + parts.reverse().join("");
  return new YamlSource(source.path, { ...source.file, text });
}

/** Every scalar by its path. Null, absent and empty are all the same: nothing. */
function leavesOf(
  value: unknown,
  path: string[] = [],
  leaves = new Map<string, unknown>(),
): Map<string, unknown> {
  if (typeof value === "object") {
    for (const [key, item] of Object.entries(value ?? {})) leavesOf(item, [...path, key], leaves);
  } else if (value !== undefined) leaves.set(JSON.stringify(path), value === 0 ? 0 : value);
  return leaves;
}

function isSame(a: unknown, b: unknown): boolean {
  const [first, second] = [leavesOf(a), leavesOf(b)];
  return first.size === second.size && [...first].every(([id, value]) => Object.is(second.get(id), value));
}
