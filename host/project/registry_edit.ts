import { join } from "node:path";
import { encodeText, type TextFile } from "../base/text_file.ts";
import { changeFiles, type ChangeOptions, type FileChanges } from "../base/transaction.ts";
import { JsonDocument } from "./json_edit.ts";
import type { Json } from "../base/json_tree.ts";
import { parseRegistry, projectArea, readRegistryFile, type Registry, REGISTRY_FILE } from "./registry.ts";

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

  get isChanged(): boolean {
    return this.text !== this.#original.text;
  }
}

/**
 * Changes the registry, keeping its order, layout and unknown keys. The changes asked of `files` are
 * made together with it: all of them, or none.
 *
 * @example
 * ```ts
 * editRegistry(root, (edit) => edit.set(["metadata", "version"], "1.3.0"));
 * ```
 */
export function editRegistry<Result>(
  root: string,
  change: (edit: RegistryEdit, files: FileChanges) => Result,
  options?: ChangeOptions,
): Result {
  return changeFiles(projectArea(root), (files) => {
    const edit = new RegistryEdit(root);
    const result = change(edit, files);
    if (edit.isChanged) files.write(edit.file, edit.toBytes());
    return result;
  }, options);
}
