// Each function works out the smallest change of a file's text for one edit. All other characters stay.
import { isAlias, isCollection, isPair, isScalar, type ParsedNode } from "yaml";
import { lineEndOf } from "../../host/base/text_file.ts";
import type { YamlSource } from "./yaml_source.ts";
import { blockLines, inlineText, isBlock, pairText, type Quote } from "./yaml_text.ts";
import type { ConfigNode, Slot, SyntaxPair } from "./yaml_tree.ts";

export interface Splice {
  source: YamlSource;
  start: number;
  end: number;
  text: string;
}

type Item = SyntaxPair | ParsedNode;

/** Puts another value in a node's place. */
export function replaceValue(node: ConfigNode, value: unknown): Splice[] {
  if (node.borrowed) return [replaceAlias(node.slot!, () => inlineText(value))];
  const { source, syntax, slot } = node;
  const { text } = source.file;
  const isWholeFile = slot?.source !== source;
  const isEmpty = !syntax || syntax.range[0] === syntax.range[1];
  if (isEmpty && isWholeFile) {
    const lines = isBlock(value) ? blockLines(value, 2) : [inlineText(value)];
    const lead = /(^|[\r\n])$/.test(text) ? "" : lineEndOf(text);
    return [insertion(source, text.length, lead + lines.map((line) => line + lineEndOf(text)).join(""))];
  }
  if (isEmpty) {
    const { item, parent } = slot!;
    const mark = isPair(item) ? text.indexOf(":", item.key.range[1]) : text.lastIndexOf("-", item.range[0]);
    if (!isBlock(value) || parent.flow) return [insertion(source, mark + 1, ` ${inlineText(value)}`)];
    const step = indentStep(text);
    return [linesAfter(source, mark, columnOf(text, parent.range[0]) + step, blockLines(value, step))];
  }
  const [start] = syntax.range;
  const old = text.slice(start, endOf(source, syntax));
  if (isCollection(syntax) && !syntax.flow && isBlock(value)) {
    const between = lineEndOf(text) + " ".repeat(columnOf(text, start));
    return [{
      source,
      start,
      end: start + old.length,
      text: blockLines(value, indentStep(text)).join(between),
    }];
  }
  const keepsPoint = Number.isInteger(value) && /^-?\d+\.0$/.test(old);
  const indent = isCollection(syntax) && !syntax.flow && !isWholeFile ? " " : "";
  const spelling = inlineText(value, quoteOf(old)) + (keepsPoint ? ".0" : "");
  return [{ source, start, end: start + old.length, text: indent + spelling }];
}

/** Rewrites the `*alias` in a slot. */
export function replaceAlias({ source, item }: Slot, rewrite: (alias: string) => string): Splice {
  const alias = isPair(item) ? item.value! : item;
  const [start, end] = alias.range;
  return { source, start, end, text: rewrite(isAlias(alias) ? `*${alias.source}` : "") };
}

/** Adds an entry to the end of a mapping or, without a key, an item to the end of a list. */
export function addItem(source: YamlSource, parent: Slot["parent"], value: unknown, key?: string): Splice[] {
  const { text } = source.file;
  const last: Item | undefined = parent.items.at(-1);
  if (parent.flow) {
    const item = key === undefined ? inlineText(value) : pairText(key, value);
    return [
      last
        ? insertion(source, endOf(source, last), `, ${item}`)
        : insertion(source, parent.range[0] + 1, item),
    ];
  }
  const lines = blockLines(key === undefined ? [value] : { [key]: value }, indentStep(text));
  return [linesAfter(source, endOf(source, last!), columnOf(text, parent.range[0]), lines)];
}

export function removeItem(slot: Slot): Splice[] {
  const { source, parent, item } = slot;
  const { text } = source.file;
  const cut = (start: number, end: number) => [{ source, start, end, text: "" }];
  const items: Item[] = parent.items;
  const index = items.indexOf(item);
  const [start, end] = spanOf(slot);
  if (parent.flow) {
    const comma = /^\s*,[ \t]*/.exec(text.slice(end));
    if (comma) return cut(start, end + comma[0].length);
    return cut(index > 0 ? text.lastIndexOf(",", start) : start, end);
  }
  const lineStart = start - columnOf(text, start);
  // The first key of a list's item shares its line with the dash, which has to stay.
  if (text.slice(lineStart, start).trim()) {
    return cut(start, items[index + 1] ? startOf(items[index + 1]) : end);
  }
  if (end < text.length) return cut(lineStart, end + (text.startsWith("\r\n", end) ? 2 : 1));
  return cut(text.slice(0, lineStart).replace(/\r?\n$|\r$/, "").length, end);
}

export function renameKey({ source, item }: Slot, key: string): Splice[] {
  const [start, end] = (item as SyntaxPair).key.range;
  return [{ source, start, end, text: inlineText(key, quoteOf(source.file.text[start])) }];
}

/** Puts the list item of `slots[order[i]]` in place `i`, with the comment on its line. Other lines stay. */
export function reorderItems(slots: Slot[], order: number[]): Splice[] {
  const spans = slots.map(spanOf);
  return slots.map(({ source }, place) => {
    const [start, end] = spans[place];
    return { source, start, end, text: source.file.text.slice(...spans[order[place]]) };
  });
}

/** In block style an item runs from its key or dash to the end of its last line. */
function spanOf({ source, parent, item }: Slot): [number, number] {
  const { text } = source.file;
  if (parent.flow) return [startOf(item), endOf(source, item)];
  let start = startOf(item);
  if (!isPair(item)) {
    const column = columnOf(text, parent.range[0]);
    while (start > 0 && !(text[start] === "-" && columnOf(text, start) === column)) start--;
  }
  return [start, lineEnd(text, endOf(source, item))];
}

function startOf(item: Item): number {
  return (isPair(item) ? item.key : item).range[0];
}

// The parser's own end of a block takes in the comments and blank lines that follow it.
function endOf(source: YamlSource, item: Item): number {
  if (isPair(item)) {
    const hasValue = item.value && item.value.range[0] < item.value.range[1];
    return hasValue ? endOf(source, item.value!) : item.key.range[1] + (item.value ? 1 : 0);
  }
  if (isCollection(item) && !item.flow) return endOf(source, item.items.at(-1) as Item);
  let end = item.range[1];
  while (isScalar(item) && end > 0 && /\s/.test(source.file.text[end - 1])) end--;
  return end;
}

function insertion(source: YamlSource, offset: number, text: string): Splice {
  return { source, start: offset, end: offset, text };
}

function linesAfter(source: YamlSource, offset: number, column: number, lines: string[]): Splice {
  const { text } = source.file;
  const added = lines.map((line) => lineEndOf(text) + " ".repeat(column) + line).join("");
  return insertion(source, lineEnd(text, offset), added);
}

function lineEnd(text: string, offset: number): number {
  return offset + text.slice(offset).search(/[\r\n]|$/);
}

function columnOf(text: string, offset: number): number {
  let start = offset;
  while (start > 0 && text[start - 1] !== "\n" && text[start - 1] !== "\r") start--;
  return offset - start;
}

function indentStep(text: string): number {
  return /^\w[^\r\n]*:[ \t]*[\r\n]+( +)\w/m.exec(text)?.[1].length ?? 2;
}

function quoteOf(spelling: string): Quote {
  return spelling[0] === '"' || spelling[0] === "'" ? spelling[0] : "";
}
