// Carries comments and blank lines over. Each written comment has a tag, by which the code around it sees that.
import type { Comment, ParsedFile, Span } from "../read/syntax.ts";

// deno-lint-ignore no-control-regex
const TAGS = /\x01(\d+)\x02/g;
const FOR_PYTHON_TOOLS = /^!|^\s*(noqa\b[:\w ,]*$|type: |pragma: |pylint: |pyright: |ruff: |fmt: |-\*-)/;

/** A statement or an item of a list, with the comments above it and at the end of its line. */
export interface Piece {
  code: string;
  above?: string;
  beside?: string;
}

/** Users' text as the inside of a comment, where it can neither end that nor instruct a tool. */
export function harmless(text: string): string {
  return text.replaceAll("\t", "    ").replace(/[^\P{Cc}\n]|[\u2028\u2029]/gu, " ").replace(
    /@(?=ts-)|(?<=dprint|deno-fmt)-/g,
    "$& ",
  );
}

export function commentLines(text: string): string {
  return harmless(text).split("\n").map((line) => `// ${line}`.trimEnd()).join("\n");
}

export function withoutTags(code: string): string {
  return code.replace(TAGS, "");
}

export function dedent(text: string): string {
  const [first, ...rest] = text.replaceAll("\t", "    ").split("\n");
  const indent = rest.reduce(
    (least, line) => line.trim() ? Math.min(least, line.search(/\S/)) : least,
    Infinity,
  );
  return [first.trim(), ...rest.map((line) => line.slice(indent).trimEnd())].join("\n").trim();
}

export function docComment(text: string): string {
  const rows = harmless(dedent(text)).replaceAll("*/", "* /").split("\n");
  return rows.length === 1
    ? `/** ${rows[0]} */`
    : `/**\n${rows.map((row) => ` * ${row}`.trimEnd()).join("\n")}\n */`;
}

/** Items between brackets. */
export function listed(open: string, pieces: readonly Piece[], close: string, isTall = false): string {
  if (!isTall && pieces.every(({ above, beside }) => !above?.trim() && !beside)) {
    return open + pieces.map(({ code }) => code).join(", ") + close;
  }
  return `${open}\n${
    pieces.map(({ above = "", code, beside = "" }) => `${above}${code}${code && ","}${beside}\n`).join("")
  }${close}`;
}

export class Comments {
  private readonly text: string;
  private readonly all: Comment[];

  constructor({ text, comments }: ParsedFile) {
    this.text = text;
    this.all = comments;
  }

  within({ from, to }: Span): Comment[] {
    return this.all.slice(this.indexFrom(from), this.indexFrom(to));
  }

  /** The comments between two parts of an expression, or else the line break there. */
  between(from: number, to: number): string {
    const found = this.within({ from, to }).map((comment) =>
      this.isAlone(comment) ? `\n${this.write(comment)}` : ` ${this.write(comment)}`
    );
    return found.length > 0 || this.text.slice(from, to).includes("\n") ? `${found.join("")}\n` : "";
  }

  /** The Python itself, as a comment. */
  quoted(span: Span): string {
    const indent = this.column(span.from);
    const rows = this.text.slice(span.from, span.to).split("\n").map((row, index) =>
      index ? row.replace(new RegExp(`^\\s{0,${indent}}`), "") : row
    );
    return commentLines(rows.join("\n")) + this.within(span).map(({ from }) => `\x01${from}\x02`).join("");
  }

  /** Gives each item its comments. In a block, those at the end count if they are indented like it. */
  attach<Item extends Span & { code: string }>(
    items: readonly Item[],
    { isBlock = false } = {},
  ): (Item & Piece)[] {
    const written = new Set(
      items.flatMap(({ code }) => [...code.matchAll(TAGS)].map(([, from]) => Number(from))),
    );
    const take = (comments: Comment[]) =>
      comments.filter(({ from }) => !written.has(from) && written.add(from));
    return items.map((item, index) => {
      if (item.from === item.to) return item;
      const before = take(
        index ? this.within({ from: items[index - 1].to, to: item.from }) : this.runBefore(item.from),
      );
      const above = before.map((comment) =>
        this.blankBefore(comment.from) + this.write(comment, "\n")
      ).join("") + this.blankBefore(item.from) +
        take(this.within(item)).map((comment) => this.write(comment, "\n")).join("");
      const after = this.runAfter(item.to).filter((comment) =>
        comment.from < (items[index + 1]?.from ?? Infinity)
      );
      const firstOutside = after.findIndex((comment) =>
        this.isAlone(comment) &&
        (index < items.length - 1 || isBlock && this.column(comment.from) < this.column(items[0].from))
      );
      const beside = take(firstOutside < 0 ? after : after.slice(0, firstOutside))
        .map((comment) =>
          this.write(comment) &&
          (this.isAlone(comment) ? `\n${this.blankBefore(comment.from)}` : " ") + this.write(comment)
        ).join("");
      return { ...item, above, beside };
    });
  }

  /** Statements, one below the other. */
  block(items: readonly (Span & { code: string })[]): string {
    return this.attach(items, { isBlock: true }).map(({ above = "", code, beside = "" }) =>
      above + code + beside + (code || beside ? "\n" : "")
    ).join("").trim();
  }

  write({ text, from }: Comment, end = ""): string {
    return FOR_PYTHON_TOOLS.test(text)
      ? ""
      : `//${/^\s/.test(text) ? "" : " "}${harmless(text).trimEnd()}\x01${from}\x02${end}`;
  }

  private indexFrom(offset: number): number {
    let [low, high] = [0, this.all.length];
    while (low < high) {
      const middle = low + high >> 1;
      if (this.all[middle].from < offset) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  private runBefore(offset: number): Comment[] {
    const end = this.indexFrom(offset);
    let start = end;
    while (
      start > 0 &&
      !this.text.slice(this.all[start - 1].to, start < end ? this.all[start].from : offset).trim()
    ) start--;
    return this.all.slice(start, end);
  }

  private runAfter(offset: number): Comment[] {
    const start = this.indexFrom(offset);
    let end = start;
    while (
      end < this.all.length &&
      /^[\s,;]*$/.test(this.text.slice(end > start ? this.all[end - 1].to : offset, this.all[end].from))
    ) end++;
    return this.all.slice(start, end);
  }

  private column(offset: number): number {
    return offset && offset - this.text.lastIndexOf("\n", offset - 1) - 1;
  }

  private isAlone({ from }: Comment): boolean {
    return !this.text.slice(from - this.column(from), from).trim();
  }

  private blankBefore(offset: number): string {
    return /\n[ \t]*\n[ \t]*$/.test(this.text.slice(Math.max(0, offset - 200), offset)) ? "\n" : "";
  }
}
