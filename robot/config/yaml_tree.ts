// Joins a YAML file and its includes into one tree whose every value knows where it is written.
import { dirname, resolve } from "node:path";
import { isAlias, isMap, isScalar, isSeq, visit } from "yaml";
import type { Alias, Node, Pair, ParsedNode, YAMLMap, YAMLSeq } from "yaml";
import { formatLocation, type Problem, type SourceLocation, UserError } from "../../host/base/errors.ts";
import { statOrNull } from "../../host/base/files.ts";
import type { KeyPath } from "./ftmap.ts";
import { YamlSource } from "./yaml_source.ts";

const MAX_VALUES = 100_000;
const MAX_DEPTH = 64;

export type ScalarValue = string | number | boolean | null;
export type SyntaxPair = Pair<ParsedNode, ParsedNode | null>;

/** Where a value hangs in its parent. For an included value, this is in the including file. */
export interface Slot {
  source: YamlSource;
  parent: YAMLMap.Parsed | YAMLSeq.Parsed;
  item: SyntaxPair | ParsedNode;
}

export interface ConfigNode {
  value: ScalarValue | ConfigNode[] | Map<string, ConfigNode>;
  at: SourceLocation;
  /** A scalar as it is spelt, so that `name: 007` keeps its zeros. */
  spelling?: string;
  /** The file and the syntax that hold the value. An empty file has no syntax. */
  source: YamlSource;
  syntax: ParsedNode | null;
  slot?: Slot;
  /** Set where the value is borrowed from an anchor: by `*alias`, or by a `<<` key of its parent. */
  borrowed?: "alias" | "merge";
  /** It could not be read, and a problem already says why. */
  broken?: boolean;
}

export interface ConfigTree {
  root: ConfigNode;
  problems: Problem[];
  warnings: Problem[];
  /** By real path. */
  sources: Map<string, YamlSource>;
}

export interface TreeOptions {
  /** Files that need not be read again. */
  sources?: Map<string, YamlSource>;
  /** The one top-level key that matters. The files that the others include are not read. */
  section?: string;
}

/** Reads a file and all that it includes. */
export function loadTree(path: string, { sources = new Map(), section }: TreeOptions = {}): ConfigTree {
  const builder = new TreeBuilder(sources, section);
  const root = builder.file(path);
  return { root, problems: builder.problems, warnings: builder.warnings, sources };
}

/** A node as ordinary data. */
export function plainValue({ value }: ConfigNode): unknown {
  if (Array.isArray(value)) return value.map(plainValue);
  if (value instanceof Map) {
    return Object.fromEntries([...value].map(([key, node]) => [key, plainValue(node)]));
  }
  return value;
}

/** The path that a user's file names, with either kind of slash. */
export function resolveUserPath(folder: string, path: string): string {
  return resolve(folder, path.replaceAll("\\", "/"));
}

class TreeBuilder {
  problems: Problem[] = [];
  warnings: Problem[] = [];
  #including: YamlSource[] = [];
  #anchors = new Map<YamlSource, Map<Alias, Node | undefined>>();
  #valueCount = 0;
  #depth = 0;

  constructor(private sources: Map<string, YamlSource>, private section?: string) {}

  file(path: string): ConfigNode {
    const source = this.#open(path);
    const problem = source.syntaxProblem;
    if (problem) return this.#broken(source, problem);
    this.#including.push(source);
    const { contents } = source.document;
    const node = this.#node(source, contents, source.locate(contents?.range[0] ?? 0));
    this.#including.pop();
    return node;
  }

  #open(path: string): YamlSource {
    const realPath = statOrNull(path) ? Deno.realPathSync(path) : path;
    if (!this.sources.has(realPath)) this.sources.set(realPath, new YamlSource(path));
    return this.sources.get(realPath)!;
  }

  #node(source: YamlSource, syntax: ParsedNode | null, at: SourceLocation): ConfigNode {
    if (++this.#valueCount > MAX_VALUES || this.#depth >= MAX_DEPTH) {
      throw new UserError(`The configuration grows past ${MAX_VALUES} values or ${MAX_DEPTH} levels here`, {
        at,
        why: "Aliases or includes that repeat each other multiply at every level.",
        fix: "Write the values out, or remove the repetition.",
      });
    }
    this.#depth++;
    const node = this.#content(source, syntax, at);
    this.#depth--;
    return node;
  }

  #content(source: YamlSource, syntax: ParsedNode | null, at: SourceLocation): ConfigNode {
    if (syntax === null) return { value: null, at, source, syntax };
    if (isAlias(syntax)) return this.#alias(source, syntax, at);
    if (syntax.tag === "!include") return this.#include(source, syntax, at);
    if (syntax.tag === "!include-merge") {
      const fix = "Write `_name: !include-merge FILE` among the keys that it adds to, or use !include.";
      return this.#broken(source, { message: "!include-merge needs a key in front of it", at, fix });
    }
    if (syntax.tag?.startsWith("!")) {
      const fix = "The tags are !include and !include-merge.";
      this.warnings.push({ message: `The tag ${syntax.tag} has no meaning`, at, fix });
    }
    if (isMap(syntax)) return this.#map(source, syntax, at);
    if (isSeq(syntax)) {
      const value = syntax.items.map((item) => ({
        ...this.#node(source, item, source.locate(item.range?.[0] ?? syntax.range[0])),
        slot: { source, parent: syntax, item },
      }));
      return { value, at, source, syntax };
    }
    const value = typeof syntax.value === "object" && syntax.value
      ? syntax.source
      : syntax.value as ScalarValue;
    if (value !== null) at = source.locate(syntax.range[0]);
    return { value, spelling: syntax.source, at, source, syntax };
  }

  #map(source: YamlSource, syntax: YAMLMap.Parsed, at: SourceLocation): ConfigNode {
    const entries = new Map<string, ConfigNode>();
    const inherited: [string, ConfigNode][] = [];
    const included: [string, ConfigNode][] = [];
    const keyLines = new Map<string, SourceLocation>();
    let broken = false;
    for (const item of syntax.items) {
      const keyAt = source.locate(item.key?.range[0] ?? syntax.range[0]);
      const key = isScalar(item.key) ? item.key.source : undefined;
      if (key === undefined) {
        this.problems.push({ message: "A key must be a plain name", at: keyAt });
      } else if (keyLines.has(key) && key !== "<<") {
        const why = `It is already on line ${keyLines.get(key)!.line}.`;
        this.problems.push({ message: `"${key}" is given twice`, at: keyAt, why, fix: "Keep one of them." });
      } else if (key === "<<" || item.value?.tag === "!include-merge") {
        const node = key === "<<" && item.value?.tag !== "!include-merge"
          ? this.#node(source, item.value, keyAt)
          : this.#include(source, item.value!, keyAt);
        for (const part of key === "<<" && Array.isArray(node.value) ? node.value : [node]) {
          const merged = this.#entriesToMerge(part, keyAt);
          (key === "<<" ? inherited : included).push(...merged ?? []);
          broken ||= !merged;
        }
      } else if (!this.#isOutsideSection(key, item)) {
        entries.set(key, {
          ...this.#node(source, item.value, keyAt),
          slot: { source, parent: syntax, item },
        });
        keyLines.set(key, keyAt);
      }
    }
    for (const [key, node] of inherited) {
      if (!entries.has(key)) entries.set(key, { ...node, borrowed: "merge" });
    }
    for (const [key, node] of included) {
      const hidden = entries.get(key);
      const message = `"${key}" has no effect here: ${formatLocation(node.at)} replaces it`;
      if (hidden && !hidden.borrowed) {
        this.warnings.push({ message, at: hidden.at, fix: "Keep one of them." });
      }
      entries.set(key, node);
    }
    return { value: entries, at, source, syntax, broken };
  }

  #isOutsideSection(key: string, { value }: SyntaxPair): boolean {
    return this.section !== undefined && this.#depth === 1 && key !== this.section &&
      value?.tag === "!include";
  }

  #entriesToMerge(node: ConfigNode, at: SourceLocation): Iterable<[string, ConfigNode]> | undefined {
    if (node.broken) return undefined;
    if (node.value instanceof Map) return node.value;
    if (node.value === null) return [];
    const why = `${formatLocation(node.at)} holds a list or a single value.`;
    this.problems.push({ message: "Only `key: value` lines can be merged", at, why });
  }

  #include(source: YamlSource, syntax: ParsedNode, at: SourceLocation): ConfigNode {
    const written = isScalar(syntax) ? syntax.source.trim() : "";
    const path = resolveUserPath(dirname(source.path), written);
    if (!written || written.includes("\0") || !statOrNull(path)?.isFile) {
      return this.#broken(source, {
        message: `Cannot find the included file "${written}"`,
        at,
        why: `The path counts from this file's folder, so it means ${formatLocation({ file: path })}.`,
        fix: "Correct the path, or create the file.",
      });
    }
    const cycleStart = this.#including.indexOf(this.#open(path));
    if (cycleStart < 0) return this.file(path);
    const cycle = [...this.#including.slice(cycleStart), this.#including[cycleStart]];
    const why = cycle.map(({ path }) => formatLocation({ file: path })).join(" includes ") + ".";
    return this.#broken(source, {
      message: "The includes form a cycle",
      at,
      why,
      fix: "Remove one of them.",
    });
  }

  #alias(source: YamlSource, alias: Alias, at: SourceLocation): ConfigNode {
    if (!this.#anchors.has(source)) this.#anchors.set(source, anchorsByAlias(source));
    const anchor = this.#anchors.get(source)!.get(alias);
    if (anchor) return { ...this.#node(source, anchor as ParsedNode, at), borrowed: "alias" };
    const fix = `Mark a value higher up in this file with &${alias.source}, or put this text in quotes.`;
    return this.#broken(source, { message: `The alias *${alias.source} has no anchor`, at, fix });
  }

  #broken(source: YamlSource, problem: Problem): ConfigNode {
    this.problems.push(problem);
    return { value: null, at: problem.at!, source, syntax: null, broken: true };
  }
}

// One pass for the whole file, where the library would search it again for each alias.
function anchorsByAlias({ document }: YamlSource): Map<Alias, Node | undefined> {
  const latest = new Map<string, Node>();
  const anchors = new Map<Alias, Node | undefined>();
  visit(document, {
    Node(_key, node) {
      if (isAlias(node)) anchors.set(node, latest.get(node.source));
      else if (node.anchor) latest.set(node.anchor, node);
    },
  });
  return anchors;
}

/** The nodes from `start` along the path, as far as they exist. */
export function nodesAlong(start: ConfigNode, path: KeyPath): ConfigNode[] {
  const nodes = [start];
  for (const key of path) {
    const { value } = nodes.at(-1)!;
    const child = value instanceof Map
      ? value.get(`${key}`)
      : Array.isArray(value)
      ? value[Number(key)]
      : undefined;
    if (!child) break;
    nodes.push(child);
  }
  return nodes;
}
