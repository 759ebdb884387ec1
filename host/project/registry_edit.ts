import { join } from "node:path";
import { writeFileAtomic } from "../base/atomic_write.ts";
import { encodeText, type TextFile } from "../base/text_file.ts";
import { JsonDocument } from "./json_edit.ts";
import type { Json } from "./json_tree.ts";
import { parseRegistry, readRegistryFile, type Registry, REGISTRY_FILE } from "./registry.ts";

/** Pending changes to `.VIS/project.json`. Paths of keys start below the project's title. */
export class RegistryEdit {
  readonly file: string;
  /** The registry as it was before the changes. */
  readonly before: Registry;
  readonly #original: TextFile;
  readonly #document: JsonDocument;

  constructor(readonly root: string) {
    this.file = join(root, REGISTRY_FILE);
    this.#original = readRegistryFile(root);
    this.before = parseRegistry(this.#original.text, this.file);
    this.#document = new JsonDocument(this.#original.text, this.file);
  }

  has(path: string[]): boolean {
    return this.#document.has([this.before.title, ...path]);
  }

  set(path: string[], value: Json): void {
    this.#document.set([this.before.title, ...path], value);
  }

  setItem(path: string[], index: number, value: string): void {
    this.#document.setItem([this.before.title, ...path], index, value);
  }

  remove(path: string[]): void {
    this.#document.remove([this.before.title, ...path]);
  }

  renameKey(path: string[], newKey: string): void {
    this.#document.renameKey([this.before.title, ...path], newKey);
  }

  setDefaultScreen(name: string): void {
    this.set(["defaults", "default_screen"], name);
    // Older projects kept it directly under the title.
    this.remove(["default_screen"]);
  }

  get text(): string {
    return this.#document.text;
  }

  /** The changed file, in its own encoding. Changes that would make it unreadable throw. */
  toBytes(): Uint8Array {
    parseRegistry(this.text, this.file);
    return encodeText({ ...this.#original, text: this.text });
  }

  save(): void {
    if (this.text !== this.#original.text) writeFileAtomic(this.file, this.toBytes());
  }
}

/**
 * Changes the registry and saves it, keeping its order, layout and unknown keys.
 *
 * @example
 * ```ts
 * editRegistry(root, (edit) => edit.set(["metadata", "version"], "1.3.0"));
 * ```
 */
export function editRegistry<Result>(root: string, change: (edit: RegistryEdit) => Result): Result {
  const edit = new RegistryEdit(root);
  const result = change(edit);
  edit.save();
  return result;
}
