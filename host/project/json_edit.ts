import { type Json, type JsonNode, type JsonPath, nodeAt, parseJsonTree } from "../base/json_tree.ts";

/** JSON text that is edited in place: every byte outside the changed value stays as it was. */
export class JsonDocument {
  #root: JsonNode;

  constructor(public text: string, readonly file: string) {
    this.#root = parseJsonTree(text, file);
  }

  has(path: readonly string[]): boolean {
    return nodeAt(this.#root, path) !== undefined;
  }

  /** Replaces a value, or adds it as the last of its object. Missing objects on the way are made. */
  set(path: JsonPath, value: Json): void {
    const node = nodeAt(this.#root, path);
    if (node) return this.#splice(node.start, node.end, this.#format(value, this.#indentAt(node.start)));

    const parentPath = path.slice(0, -1);
    const key = path.at(-1)!;
    const last = [...nodeAt(this.#root, parentPath)?.members.values() ?? []].at(-1);
    if (!last) return this.set(parentPath, { [key]: value });
    const indent = this.#indentAt(last.keyStart);
    const gap = this.text.slice(this.text.slice(0, last.keyStart).trimEnd().length, last.keyStart);
    const member = `,${gap}${JSON.stringify(key)}: ${this.#format(value, indent)}`;
    this.#splice(last.value.end, last.value.end, member);
  }

  /** Replaces one entry of a list, leaving the list's layout alone. */
  setItem(path: readonly string[], index: number, value: string): void {
    const item = nodeAt(this.#root, path)?.items[index];
    if (item) this.#splice(item.start, item.end, JSON.stringify(value));
  }

  /** Adds an item to a list, on one line if the item before it is. A missing list is made. */
  append(path: JsonPath, value: Json): void {
    const last = nodeAt(this.#root, path)?.items.at(-1);
    if (!last) return this.set(path, [value]);
    const gap = this.text.slice(this.text.slice(0, last.start).trimEnd().length, last.start);
    const isOneLine = !/[\r\n]/.test(this.text.slice(last.start, last.end));
    const spaced = JSON.stringify(value, null, 1).replace(/\n */g, " ");
    const item = isOneLine ? spaced : this.#format(value, this.#indentAt(last.start));
    this.#splice(last.end, last.end, `,${gap}${item}`);
  }

  /** Removes a member of an object or an item of a list, if it is there. */
  remove(path: JsonPath): void {
    const [parent, node] = [nodeAt(this.#root, path.slice(0, -1)), nodeAt(this.#root, path)];
    if (!parent || !node) return;
    const entries = parent.kind === "array"
      ? parent.items
      : Array.from(parent.members.values(), ({ keyStart, value }) => ({ start: keyStart, end: value.end }));
    const index = entries.findIndex(({ end }) => end === node.end);
    if (entries.length === 1) this.#splice(parent.start, parent.end, parent.kind === "array" ? "[]" : "{}");
    else if (index === 0) this.#splice(entries[0].start, entries[1].start, "");
    else this.#splice(entries[index - 1].end, node.end, "");
  }

  /** Gives a member another key. It keeps its place and its value. */
  renameKey(path: readonly string[], newKey: string): void {
    const member = nodeAt(this.#root, path.slice(0, -1))?.members.get(path.at(-1)!);
    if (member) this.#splice(member.keyStart, member.keyEnd, JSON.stringify(newKey));
  }

  #splice(start: number, end: number, replacement: string): void {
    this.text = this.text.slice(0, start) + replacement + this.text.slice(end);
    this.#root = parseJsonTree(this.text, this.file);
  }

  #indentAt(offset: number): string {
    const before = this.text.slice(0, offset);
    const lineStart = Math.max(before.lastIndexOf("\n"), before.lastIndexOf("\r")) + 1;
    return /^[ \t]*/.exec(before.slice(lineStart))![0];
  }

  #format(value: Json, indent: string): string {
    const [, lineEnd = "\n", step = ""] = /(\r\n|\r|\n)([ \t]+)"/.exec(this.text) ?? [];
    return JSON.stringify(value, null, step).replaceAll("\n", lineEnd + indent);
  }
}
