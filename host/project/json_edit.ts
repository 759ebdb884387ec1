import { type Json, type JsonNode, nodeAt, parseJsonTree } from "./json_tree.ts";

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
  set(path: readonly string[], value: Json): void {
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

  remove(path: readonly string[]): void {
    const parent = nodeAt(this.#root, path.slice(0, -1));
    const member = parent?.members.get(path.at(-1)!);
    if (!parent || !member) return;
    const members = [...parent.members.values()];
    const index = members.indexOf(member);
    if (members.length === 1) this.#splice(parent.start, parent.end, "{}");
    else if (index === 0) this.#splice(member.keyStart, members[1].keyStart, "");
    else this.#splice(members[index - 1].value.end, member.value.end, "");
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
