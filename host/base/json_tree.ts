import { UserError } from "./errors.ts";

export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };
/** Keys of objects, and indexes of lists. */
export type JsonPath = readonly (string | number)[];

/** A JSON value with its place in the text, so that errors have a line and edits stay local. */
export interface JsonNode {
  kind: "object" | "array" | "scalar";
  start: number;
  end: number;
  scalar?: null | boolean | number | string;
  /** An object's members in the file's order. Empty for other kinds. */
  members: Map<string, JsonMember>;
  items: JsonNode[];
}

export interface JsonMember {
  keyStart: number;
  keyEnd: number;
  value: JsonNode;
}

const MAX_DEPTH = 64;
const SPACE = /[ \t\r\n]*/y;
const SCALAR = /true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;

export function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split(/\r\n|\r|\n/).length;
}

/** Parses strict JSON. Unlike `JSON.parse`, it keeps the order of keys such as "2", and refuses a repeated key. */
export function parseJsonTree(text: string, file: string, { allowsRepeats = false } = {}): JsonNode {
  let offset = 0;

  function fail(message: string, fix: string, at = offset): never {
    throw new UserError(message, { at: { file, line: lineAt(text, at) }, fix });
  }

  function expected(what: string): never {
    if (offset >= text.length) fail(`The file ends where ${what} should be`, "Restore the missing part.");
    const found = /^[^\r\n]{0,20}/.exec(text.slice(offset, offset + 20))![0];
    fail(`Expected ${what}, but found ${found}`, fixFor(found));
  }

  function peek(): string {
    SPACE.lastIndex = offset;
    SPACE.test(text);
    offset = SPACE.lastIndex;
    return text.charAt(offset);
  }

  function readString(): string {
    const start = offset++;
    while (offset < text.length && text[offset] !== '"') offset += text[offset] === "\\" ? 2 : 1;
    try {
      return JSON.parse(text.slice(start, ++offset));
    } catch {
      fail("This text is not valid JSON", 'End it with " on the same line, and write \\ as \\\\.', start);
    }
  }

  function readList(closer: string, readEntry: () => void): void {
    offset++;
    while (peek() !== closer) {
      readEntry();
      if (peek() === closer) break;
      if (peek() !== ",") expected(`"," or "${closer}"`);
      const comma = offset++;
      if (peek() === closer) fail("JSON allows no comma after the last entry", "Remove the comma.", comma);
    }
    offset++;
  }

  function readMember(members: JsonNode["members"], depth: number): void {
    if (peek() !== '"') expected("a key in double quotes");
    const keyStart = offset;
    const key = readString();
    const keyEnd = offset;
    if (members.has(key) && !allowsRepeats) fail(`The key "${key}" is given twice`, "Remove one of the two.");
    if (peek() !== ":") expected('":"');
    offset++;
    members.set(key, { keyStart, keyEnd, value: readValue(depth + 1) });
  }

  function readValue(depth: number): JsonNode {
    if (depth > MAX_DEPTH) fail(`Values are nested more than ${MAX_DEPTH} deep`, "Flatten them.");
    const first = peek();
    const kind = first === "{" ? "object" : first === "[" ? "array" : "scalar";
    const node: JsonNode = { kind, start: offset, end: offset, members: new Map(), items: [] };
    if (kind === "object") readList("}", () => readMember(node.members, depth));
    else if (kind === "array") readList("]", () => node.items.push(readValue(depth + 1)));
    else if (first === '"') node.scalar = readString();
    else {
      SCALAR.lastIndex = offset;
      const word = SCALAR.exec(text)?.[0] ?? expected("a value");
      node.scalar = JSON.parse(word);
      offset += word.length;
    }
    node.end = offset;
    return node;
  }

  const root = readValue(1);
  if (peek() !== "") expected("the end of the file");
  return root;
}

function fixFor(found: string): string {
  if (/^(<<<<|====|>>>>)/.test(found)) return "Resolve the merge conflict.";
  if (/^(\/\/|\/\*|#)/.test(found)) return 'JSON has no comments. Keep the note in a key, such as "note".';
  if (/^(True|False|None)/.test(found)) return "JSON spells these true, false and null.";
  return 'Put keys and text in straight double quotes ("), with a comma between entries.';
}

/** The node under a path of keys, if there is one. */
export function nodeAt(root: JsonNode, path: JsonPath): JsonNode | undefined {
  return path.reduce<JsonNode | undefined>(
    (node, key) => typeof key === "number" ? node?.items[key] : node?.members.get(key)?.value,
    root,
  );
}

/** The line on which the value at `path` starts, or that of the nearest value above it. */
export function lineOfPath(text: string, root: JsonNode, path: JsonPath): number {
  const node = nodeAt(root, path);
  return node ? lineAt(text, node.start) : lineOfPath(text, root, path.slice(0, -1));
}
