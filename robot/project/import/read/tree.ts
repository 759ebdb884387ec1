// Lezer's syntax tree, as plain nested arrays.
import { parser } from "@lezer/python";
import { UserError } from "../../../../host/base/errors.ts";
import type { Comment, Span } from "./syntax.ts";

export const MAX_NESTING = 150;

export interface TreeNode extends Span {
  name: string;
  /** The node's text in the file. */
  text: string;
  children: TreeNode[];
}

let counted = { text: "", starts: [0] };

export function lineAt(text: string, offset: number): number {
  if (counted.text !== text) {
    counted = {
      text,
      starts: [0, ...text.matchAll(/\n/g).map(({ index }) => index + 1)],
    };
  }
  return counted.starts.findLastIndex((start) => start <= offset) + 1;
}

/** Respells valid Python that the grammar refuses. The length stays, so that tokens are read from the original. */
function respell(text: string): string {
  return text
    .replace(/(?<![\w.])(\d+)\.(?=[eE][-+]?\d|[^\w.]|$)/g, (_, digits) => `${digits}0`)
    .replace(/\byield(?=[ \t]*($|[)#]))/gm, "_ield")
    .replace(/(?<=\bfor [\w ,()]{0,80})\*(?=\w[\w ,()]{0,80} in\b)/g, "_")
    .replace(/(?<= as )(\([\w ,]{1,200}\)|\w+\.[\w.]+)(?=[:,])/g, (target) => "_".repeat(target.length))
    .replace(
      /(?<=^[ \t]{0,200}(?:async )?with) (?=\()/gm,
      (space, offset) => opensItems(text, offset + 1) ? space : "+",
    );
}

/** Whether the bracket after a `with` holds all of its items, and not just the start of the first. */
function opensItems(text: string, offset: number): boolean {
  let depth = 0;
  for (const { 0: bracket, index } of text.slice(offset, offset + 5000).matchAll(/[()]/g)) {
    depth += bracket === "(" ? 1 : -1;
    if (depth === 0) return text[offset + index + 1] === ":";
  }
  return true;
}

export function readTree(file: string, text: string): { root: TreeNode; comments: Comment[] } {
  const comments: Comment[] = [];
  const open: (TreeNode & { branches: number; indent?: number })[] = [{
    name: "",
    text: "",
    from: 0,
    to: 0,
    children: [],
    branches: 0,
  }];
  const refuse = (offset: number, message: string, fix: string): never => {
    throw new UserError(message, { at: { file, line: lineAt(text, offset) }, fix });
  };
  parser.parse(respell(text)).iterate({
    enter({ name, from, to, type }) {
      // The grammar wants something between the brackets of `case str():`.
      const isEmptyPattern = open.at(-2)?.name === "PatternArgList" && from === to;
      if (type.isError && !isEmptyPattern) {
        refuse(from, "This line cannot be read as Python", "Mend it, and import again.");
      }
      const parent = open.at(-1)!;
      if (name === "elif" || name === "MatchClause") parent.branches++;
      if (/^(Script|Body)$/.test(parent.name) && /Statement|Definition/.test(name)) {
        // The grammar lets a line be indented further than the one before.
        const indent = /(?:^|\n)([ \t]*)$/.exec(text.slice(Math.max(0, from - 1000), from))?.[1].replaceAll(
          "\t",
          "        ",
        ).length;
        if (indent !== undefined && indent !== (parent.indent ??= indent)) {
          refuse(from, "This line is not indented like the ones before it", "Mend it, and import again.");
        }
      }
      if (open.length + parent.branches > MAX_NESTING) {
        refuse(
          from,
          `The code is nested more than ${MAX_NESTING} levels deep`,
          "Move a part into a function.",
        );
      }
      const node = {
        name,
        from,
        to,
        text: text.slice(from, to),
        children: [],
        branches: 0,
        indent: name === "Script" ? 0 : undefined,
      };
      if (name === "Comment") comments.push({ from, to, text: node.text.slice(1) });
      else open.at(-1)!.children.push(node);
      open.push(node);
    },
    leave() {
      const { name, from, children } = open.pop()!;
      if (
        name === "TryStatement" &&
        !children.some((child) => child.name === "except" || child.name === "finally")
      ) {
        refuse(from, "This `try` has no `except` or `finally`", "Mend it, and import again.");
      }
    },
  });
  return { root: open[0].children[0], comments };
}

/** The runs of nodes between separators, without empty ones. */
export function splitAt(nodes: TreeNode[], separator: string): TreeNode[][] {
  const runs: TreeNode[][] = [[]];
  for (const node of nodes) {
    if (node.name === separator) runs.push([]);
    else runs.at(-1)!.push(node);
  }
  return runs.filter((run) => run.length > 0);
}

export function spanOf(parts: readonly Span[]): Span {
  return { from: parts[0].from, to: parts.at(-1)!.to };
}
