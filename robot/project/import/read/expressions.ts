import type { Argument, Clause, Expression, Name, Parameter, Replacement, TextPart } from "./syntax.ts";
import { spanOf, splitAt, type TreeNode } from "./tree.ts";

const COMPARISON = 4;
const LEVELS: Record<string, number> = Object.fromEntries(
  [
    "or",
    "and",
    "",
    "<,>,<=,>=,==,!=,in,not in,is,is not",
    "|",
    "^",
    "&",
    "<<,>>",
    "+,-",
    "*,/,//,%,@",
    "",
    "**",
  ]
    .flatMap((operators, index) => operators.split(",").map((operator) => [operator, index + 1])),
);
const PREFIX_LEVELS: Record<string, number> = { "not": 3, "-": 11, "+": 11, "~": 11, "await": 13 };
const COMPREHENSIONS = {
  ComprehensionExpression: "generator",
  ArrayComprehensionExpression: "list",
  SetComprehensionExpression: "set",
  DictionaryComprehensionExpression: "dict",
} as const;
const ESCAPES: Record<string, string> = {
  "\n": "",
  "\\": "\\",
  "'": "'",
  '"': '"',
  a: "\x07",
  b: "\b",
  f: "\f",
  n: "\n",
  r: "\r",
  t: "\t",
  v: "\v",
};

export function readName({ from, to, text }: TreeNode): Name {
  return { kind: "name", from, to, id: text.normalize("NFKC") };
}

/** A name, or what was respelled as one for the grammar. */
function readRespelled(node: TreeNode): Expression {
  const { from, to, text } = node;
  if (text === "yield") return { from, to, kind: "yield", delegates: false };
  if (!/[*(.]/.test(text)) return readName(node);
  const names = [...text.matchAll(/[^*(),. ]+/g)].map(({ 0: id, index }) => ({
    ...node,
    from: from + index,
    to: from + index + id.length,
    text: id,
  }));
  if (text.startsWith("*")) return { from, to, kind: "star", value: readName(names[0]) };
  return text.startsWith("(") ? { from, to, kind: "tuple", items: names.map(readName) } : readDotted(names);
}

export function readExpression(node: TreeNode): Expression {
  const { name, children, text, from, to } = node;
  const span = { from, to };
  const inner = children.slice(1, -1);
  switch (name) {
    case "VariableName":
      return readRespelled(node);
    case "Number":
      return /j$/i.test(text)
        ? { ...span, kind: "unknown", what: "A complex number" }
        : { ...span, kind: "number", text };
    case "None":
    case "Boolean":
    case "Ellipsis":
      return { ...span, kind: "constant", value: text as "None" };
    case "String":
    case "FormatString":
    case "ContinuedString": {
      const pieces = name === "ContinuedString" ? children : [node];
      if (/^r?b/i.test(text)) return { ...span, kind: "unknown", what: "A bytes literal" };
      if (/\\N\{/.test(text)) return { ...span, kind: "unknown", what: "A character written by its name" };
      return {
        ...span,
        kind: "text",
        parts: pieces.flatMap((piece, index) => [...index ? [""] : [], ...readText(piece)]),
      };
    }
    case "ParenthesizedExpression":
      return { ...readItem(inner), ...span };
    case "TupleExpression":
      return { ...span, kind: "tuple", items: splitAt(inner, ",").map(readItem) };
    case "ArrayExpression":
      return { ...span, kind: "list", items: splitAt(inner, ",").map(readItem) };
    case "SetExpression":
      return { ...span, kind: "set", items: splitAt(inner, ",").map(readItem) };
    case "DictionaryExpression": {
      const entries = splitAt(inner, ",").map((run) => ({
        ...spanOf(run),
        key: run.length === 3 ? readExpression(run[0]) : undefined,
        value: readExpression(run.at(-1)!),
      }));
      return { ...span, kind: "dict", entries };
    }
    case "MemberExpression": {
      const owner = readExpression(children[0]);
      if (children[1].name !== "Subscript") {
        return { ...span, kind: "attribute", owner, name: readName(children[2]).id };
      }
      return { ...span, kind: "index", owner, index: readItems(children[1].children.slice(1, -1)) };
    }
    case "Slice": {
      const bounds: (Expression | undefined)[] = [undefined];
      for (const child of children) {
        if (child.name === ":") bounds.push(undefined);
        else bounds[bounds.length - 1] = readExpression(child);
      }
      return { ...span, kind: "slice", bounds };
    }
    case "CallExpression":
      return { ...span, kind: "call", callee: readExpression(children[0]), args: readArguments(children[1]) };
    case "BinaryExpression":
    case "UnaryExpression":
    case "AwaitExpression":
      return readOperators(flatten(node), 0);
    case "ConditionalExpression": {
      const [yes, test, no] = [0, 2, 4].map((index) => readExpression(children[index]));
      return { ...span, kind: "choice", test, yes, no };
    }
    case "LambdaExpression": {
      const parameters = readParameters(children[1].children);
      return { ...span, kind: "lambda", parameters, result: readExpression(children.at(-1)!) };
    }
    case "NamedExpression":
      return { ...span, kind: "walrus", target: readName(children[0]), value: readExpression(children[2]) };
    case "YieldExpression":
    case "YieldStatement": {
      const delegates = children[1].name === "from";
      return { ...span, kind: "yield", delegates, value: readItems(children.slice(delegates ? 2 : 1)) };
    }
  }
  if (name in COMPREHENSIONS) {
    return { ...readComprehension(inner, COMPREHENSIONS[name as keyof typeof COMPREHENSIONS]), ...span };
  }
  return { ...span, kind: "unknown", what: "This expression" };
}

function readItem(run: TreeNode[]): Expression {
  const value = readExpression(run.at(-1)!);
  return run[0].name === "*" ? { ...spanOf(run), kind: "star", value } : value;
}

/** One expression, or a tuple without brackets. */
export function readItems(nodes: TreeNode[]): Expression {
  const items = splitAt(nodes, ",").map(readItem);
  return nodes.some(({ name }) => name === ",") ? { ...spanOf(nodes), kind: "tuple", items } : items[0];
}

type Token = TreeNode | { operator: string; from: number };

// The grammar binds `not` and `await` too loosely, and does not chain comparisons. So operators are ranked here.
function flatten(node: TreeNode): Token[] {
  const { name, children } = node;
  if (name === "UnaryExpression" || name === "AwaitExpression") {
    const operator = children[0].text.trim();
    return [...operator ? [{ operator, from: node.from }] : [], ...flatten(children[1])];
  }
  if (name !== "BinaryExpression") return [node];
  const operator = children.slice(1, -1).map(({ text }) => text).join(" ");
  return [...flatten(children[0]), { operator, from: children[1].from }, ...flatten(children.at(-1)!)];
}

function readOperators(tokens: Token[], leastLevel: number): Expression {
  const first = tokens.shift()!;
  let left: Expression;
  if ("operator" in first) {
    const operand = readOperators(tokens, PREFIX_LEVELS[first.operator]);
    left = { kind: "unary", from: first.from, to: operand.to, operator: first.operator, operand };
  } else left = readExpression(first);
  let isChain = false;
  while (tokens.length > 0) {
    const { operator } = tokens[0] as { operator: string };
    const level = LEVELS[operator] ?? COMPARISON;
    if (level < leastLevel) break;
    tokens.shift();
    const right = readOperators(tokens, operator === "**" ? level : level + 1);
    const span = spanOf([left, right]);
    if (level !== COMPARISON) left = { ...span, kind: "binary", operator, left, right };
    else {
      const before: { operators: string[]; operands: Expression[] } = isChain && left.kind === "compare"
        ? left
        : { operators: [], operands: [left] };
      left = {
        ...span,
        kind: "compare",
        operators: [...before.operators, operator],
        operands: [...before.operands, right],
      };
    }
    isChain = level === COMPARISON;
  }
  return left;
}

function readComprehension(nodes: TreeNode[], makes: "list" | "set" | "generator" | "dict"): Expression {
  const span = spanOf(nodes);
  if (nodes.some(({ name }) => name === "async")) return { ...span, kind: "unknown", what: "`async for`" };
  const [head, ...loops] = splitAt(nodes, "for");
  const clauses = loops.map((loop): Clause => {
    const [target, rest] = splitAt(loop, "in");
    const [source, ...tests] = splitAt(rest, "if").map(readItem);
    return { target: readItems(target), source, tests };
  });
  const item: Expression = makes === "dict"
    ? { ...spanOf(head), kind: "tuple", items: splitAt(head, ":").map(readItem) }
    : readItem(head);
  return { ...span, kind: "comprehension", makes, item, clauses };
}

export function readArguments({ children }: TreeNode): Argument[] {
  const nodes = children.slice(1, -1);
  if (nodes.some(({ name }) => name === "for")) {
    return [{ ...spanOf(nodes), value: readComprehension(nodes, "generator") }];
  }
  return splitAt(nodes, ",").map((run) => {
    const argument = { ...spanOf(run), value: readExpression(run.at(-1)!) };
    if (run.length === 1) return argument;
    if (run.length === 2) return { ...argument, star: run[0].text as "*" };
    if (run[1].text === "=") return { ...argument, keyword: readName(run[0]).id };
    return {
      ...argument,
      value: { ...spanOf(run), kind: "walrus", target: readName(run[0]), value: argument.value },
    };
  });
}

export function readParameters(nodes: TreeNode[]): Parameter[] {
  return splitAt(nodes, ",").flatMap((run) => {
    const name = run.find((node) => node.name === "VariableName");
    if (!name) return [];
    const annotation = run.find((node) => node.name === "TypeDef")?.children.at(-1);
    return {
      ...spanOf(run),
      name: readName(name),
      star: run[0] === name ? undefined : run[0].text as "*",
      annotation: annotation && readExpression(annotation),
      fallback: run.some((node) => node.name === "AssignOp") ? readExpression(run.at(-1)!) : undefined,
    };
  });
}

function readText(node: TreeNode): TextPart[] {
  const [opening, prefix, quote] = node.text.match(/^(\w*)("""|'''|"|')/)!;
  const decode = (raw: string): string => {
    const text = /f/i.test(prefix) ? raw.replace(/([{}])\1/g, "$1") : raw;
    return /r/i.test(prefix)
      ? text
      : text.replace(/\\(x\p{AHex}{2}|u\p{AHex}{4}|U00\p{AHex}{6}|[0-7]{1,3}|[^])/gu, unescape);
  };
  return readParts(node, opening.length, node.text.length - quote.length, decode);
}

function unescape(whole: string, code: string): string {
  const point = /^[0-7]/.test(code)
    ? parseInt(code, 8)
    : /^[xuU]./.test(code)
    ? parseInt(code.slice(1), 16)
    : NaN;
  return point <= 0x10ffff ? String.fromCodePoint(point) : ESCAPES[code] ?? whole;
}

function readParts(node: TreeNode, start: number, end: number, decode: (raw: string) => string): TextPart[] {
  const parts: TextPart[] = [];
  for (const child of node.children.filter(({ name }) => name === "FormatReplacement")) {
    parts.push(decode(node.text.slice(start, child.from - node.from)), ...readReplacement(child));
    start = child.to - node.from;
  }
  return [...parts, decode(node.text.slice(start, end))].filter((part) => part !== "");
}

function readReplacement(node: TreeNode): TextPart[] {
  const inner = node.children.slice(1, -1);
  const [echo, conversion, spec] = ["FormatSelfDoc", "FormatConversion", "FormatSpec"]
    .map((name) => inner.find((child) => child.name === name));
  const replacement: Replacement = {
    value: readItems(inner.filter((child) => child !== echo && child !== conversion && child !== spec)),
    conversion: conversion?.text.slice(1) ?? (echo && !spec ? "r" : undefined),
    spec: spec && readParts(spec, 1, spec.text.length, (raw) => raw),
  };
  const echoEnd = ((conversion ?? spec)?.from ?? node.to - 1) - node.from;
  return echo ? [node.text.slice(1, echoEnd), replacement] : [replacement];
}

export function readDotted(nodes: TreeNode[]): Expression {
  const [first, ...rest] = nodes.flatMap((node) => node.name === "AttributePattern" ? node.children : node)
    .filter(({ name }) => /Name$/.test(name));
  return rest.reduce<Expression>(
    (owner, part) => ({ ...spanOf([owner, part]), kind: "attribute", owner, name: part.text }),
    readName(first),
  );
}
