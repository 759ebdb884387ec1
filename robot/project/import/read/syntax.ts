// Python's syntax, as far as the converter tells its forms apart.

/** Offsets into the file's text. */
export interface Span {
  from: number;
  to: number;
}

export interface Argument extends Span {
  value: Expression;
  keyword?: string;
  star?: "*" | "**";
}

export interface Parameter extends Span {
  name: Name;
  annotation?: Expression;
  fallback?: Expression;
  star?: "*" | "**";
}

/** `for target in source if tests…` inside a comprehension. */
export interface Clause {
  target: Expression;
  source: Expression;
  tests: Expression[];
}

/** `{value!conversion:spec}` in an f-string. */
export interface Replacement {
  value: Expression;
  conversion?: string;
  spec?: TextPart[];
}
/** An empty text stands between two literals that are written one after the other. */
export type TextPart = string | Replacement;

export interface Entry extends Span {
  /** Missing for `**value`. */
  key?: Expression;
  value: Expression;
}

export type Expression =
  & Span
  & (
    | { kind: "name"; id: string }
    | { kind: "number"; text: string }
    | { kind: "text"; parts: TextPart[] }
    | { kind: "constant"; value: "None" | "True" | "False" | "..." }
    | { kind: "list" | "tuple" | "set"; items: Expression[] }
    | { kind: "dict"; entries: Entry[] }
    | {
      kind: "comprehension";
      makes: "list" | "set" | "generator" | "dict";
      item: Expression;
      clauses: Clause[];
    }
    | { kind: "attribute"; owner: Expression; name: string }
    | { kind: "index"; owner: Expression; index: Expression }
    | { kind: "slice"; bounds: (Expression | undefined)[] }
    | { kind: "call"; callee: Expression; args: Argument[] }
    | { kind: "unary"; operator: string; operand: Expression }
    | { kind: "binary"; operator: string; left: Expression; right: Expression }
    | { kind: "compare"; operators: string[]; operands: Expression[] }
    | { kind: "choice"; test: Expression; yes: Expression; no: Expression }
    | { kind: "lambda"; parameters: Parameter[]; result: Expression }
    | { kind: "walrus"; target: Name; value: Expression }
    | { kind: "star"; value: Expression }
    | { kind: "yield"; value?: Expression; delegates: boolean }
    | { kind: "unknown"; what: string }
  );

export type ExpressionOf<Kind> = Expression & { kind: Kind };
export type Name = Span & { kind: "name"; id: string };
export type Call = ExpressionOf<"call">;

export interface Handler extends Span {
  catches?: Expression;
  name?: Name;
  body: Statement[];
}

export interface Imported {
  /** Dotted, for `import a.b`. */
  name: string;
  alias?: string;
}

export type Statement =
  & Span
  & (
    | { kind: "expression"; value: Expression }
    | { kind: "assign"; targets: Expression[]; annotation?: Expression; value?: Expression }
    | { kind: "update"; target: Expression; operator: string; value: Expression }
    | { kind: "return" | "raise"; value?: Expression }
    | { kind: "pass" | "break" | "continue" }
    | { kind: "delete"; targets: Expression[] }
    | { kind: "assert"; test: Expression; message?: Expression }
    | { kind: "global" | "nonlocal"; names: string[] }
    | { kind: "import"; module?: string; names: Imported[] }
    | { kind: "if"; test: Expression; body: Statement[]; otherwise: Statement[] }
    | { kind: "while"; test: Expression; body: Statement[]; otherwise: Statement[] }
    | {
      kind: "for";
      isAsync?: boolean;
      target: Expression;
      source: Expression;
      body: Statement[];
      otherwise: Statement[];
    }
    | { kind: "try"; body: Statement[]; handlers: Handler[]; otherwise: Statement[]; cleanup: Statement[] }
    | { kind: "with"; isAsync: boolean; manager: Expression; target?: Expression; body: Statement[] }
    | {
      kind: "def";
      name: Name;
      isAsync: boolean;
      parameters: Parameter[];
      returns?: Expression;
      decorators: Expression[];
      body: Statement[];
    }
    | { kind: "class"; name: Name; bases: Argument[]; decorators: Expression[]; body: Statement[] }
    | { kind: "unsupported"; what: string }
  );

export type StatementOf<Kind> = Statement & { kind: Kind };

export interface Comment extends Span {
  text: string;
}

export interface ParsedFile {
  text: string;
  body: Statement[];
  comments: Comment[];
}

/** The text of a plain string literal. */
export function literalText(node: Expression | undefined): string | undefined {
  const isPlain = node?.kind === "text" && node.parts.every((part) => typeof part === "string");
  return isPlain ? node.parts.join("") : undefined;
}

export function isNone(node: Expression | undefined): boolean {
  return node?.kind === "constant" && node.value === "None";
}

/** The last name in `a.b.name`, `name(…)` or `name[…]`. */
export function lastName(node: Expression): string {
  if (node.kind === "call") return lastName(node.callee);
  if (node.kind === "index") return lastName(node.owner);
  return node.kind === "name" ? node.id : node.kind === "attribute" ? node.name : "";
}

export function blocksOf(node: Statement): Statement[][] {
  if (node.kind === "try") {
    return [node.body, ...node.handlers.map(({ body }) => body), node.otherwise, node.cleanup];
  }
  return "otherwise" in node ? [node.body, node.otherwise] : node.kind === "with" ? [node.body] : [];
}

type Node = Expression | Statement;

/** The statements and expressions directly inside a node. */
export function childrenOf(node: object, found: Node[] = []): Node[] {
  for (const value of Object.values(node)) {
    if (typeof value !== "object" || !value) continue;
    if ("kind" in value) found.push(value);
    else childrenOf(value, found);
  }
  return found;
}

/** Whether a node, or one inside it, passes the test. It does not look into functions. */
export function contains(node: Node, test: (node: Node) => boolean): boolean {
  if (test(node)) return true;
  return node.kind !== "def" && node.kind !== "lambda" &&
    childrenOf(node).some((each) => contains(each, test));
}
