// Arithmetic, and the operators that join conditions.
import {
  ANY,
  BOOL,
  FLOAT,
  INT,
  isA,
  isExactly,
  isSequence,
  isUnknown,
  itemOf,
  join,
  libraryType,
  NUMBER,
  STR,
  type Type,
} from "../model/types.ts";
import type { ExpressionOf } from "../read/syntax.ts";
import { atom, bound, Gap, Level, type Value } from "./code.ts";
import type { Context } from "./context.ts";
import { expression, started } from "./expressions.ts";
import { resultOf } from "./functions.ts";
import { escapeAll, isNeverNegative } from "./indexing.ts";

/** Each operator's function in `py`, and the method by which a class of the user's gives it a meaning. */
const OPERATORS: Record<string, [helper: string, method: string]> = {
  "+": ["add", "add"],
  "-": ["subtract", "sub"],
  "*": ["multiply", "mul"],
  "/": ["quotient", "truediv"],
  "//": ["floorQuotient", "floordiv"],
  "%": ["percent", "mod"],
  "**": ["power", "pow"],
  "|": ["bitOr", "or"],
  "&": ["bitAnd", "and"],
  "^": ["bitXor", "xor"],
  "<<": ["shiftLeft", "lshift"],
  ">>": ["shiftRight", "rshift"],
};
const JOINS: Record<string, string> = { "+": "andThen", ">": "andThen", "|": "or", "&": "and" };
const CONDITION = libraryType("StopCondition");

const isNumeric = ({ type }: Value): boolean => type.kind === "number" || type.kind === "bool";

export function unary(cx: Context, { operator, operand }: ExpressionOf<"unary">): Value {
  if (operator === "await") {
    const value = started(cx, operand);
    const { type } = value;
    if (!cx.function?.isAsync) throw new Gap("`await` outside an async function has no counterpart");
    const result = type.kind === "promise" ? type.item : ANY;
    return {
      code: `await ${bound(value, Level.Unary)}`,
      type: result,
      level: Level.Unary,
      isVoid: result.kind === "none",
      isLoose: type.kind === "promise" ? value.isLoose : !isUnknown(type),
    };
  }
  const value = cx.solid(expression(cx, operand));
  if (operator === "-" && value.type.kind === "object" && value.type.of.find("__neg__")) {
    return atom(`${bound(value)}.__neg__()`, resultOf(cx, value.type.of.find("__neg__")!.function!));
  }
  const type = value.type.kind === "number" ? value.type : value.type.kind === "bool" ? INT : NUMBER;
  const code = bound(value, Level.Unary);
  return {
    code: operator + (/^[-+]/.test(code) ? `(${code})` : code),
    type,
    level: Level.Unary,
    isLiteral: value.isLiteral,
    isTyped: true,
  };
}

type Operation = Pick<ExpressionOf<"binary">, "operator" | "left" | "right">;

export function binary(cx: Context, node: Operation): Value {
  return operate(cx, node, expression(cx, node.left), expression(cx, node.right));
}

/** `a + b` between stop conditions. Undefined if neither is one. */
export function joinConditions(cx: Context, node: Operation, left: Value, right: Value): Value | undefined {
  const method = JOINS[node.operator];
  if (!method || !isA(left.type, "StopCondition") && !isA(right.type, "StopCondition")) return undefined;
  const between = cx.file.comments.between(node.left.to, node.right.from);
  return atom(`${bound(cx.solid(left))}${between}.${method}(${cx.fit(right, CONDITION)})`, CONDITION, {
    isTyped: !isUnknown(left.type),
  });
}

export function operate(cx: Context, node: Operation, first: Value, second: Value): Value {
  if (!(node.operator in OPERATORS)) throw new Gap(`The operator ${node.operator} has no counterpart`);
  const joined = joinConditions(cx, node, first, second);
  if (joined) return joined;
  const [left, right] = [cx.solid(first), cx.solid(second)];
  const [helper, method] = OPERATORS[node.operator];
  const methods = [`__${method}__`, `__r${method}__`, `__i${method}__`];
  escapeAll(cx, ...methods);
  const isOverloaded = methods.some((name) => cx.program.membersNamed(name).length > 0);
  const mayBeNumbers = [left, right].every((value) =>
    isNumeric(value) || isUnknown(value.type) && !isOverloaded
  );
  if (mayBeNumbers && isArithmetic(cx, node.operator, left, right)) return arithmetic(cx, node, left, right);
  const own = left.type.kind === "object" && left.type.of.find(methods[0])?.function;
  return onSequences(cx, node, left, right) ??
    atom(
      `py.${helper}(${first.code}, ${second.code})`,
      own ? resultOf(cx, own) : generalResult(node.operator, left.type, right.type),
    );
}

/** For operands that are numbers or unknown: whether the operator can mean nothing but arithmetic. */
function isArithmetic(cx: Context, operator: string, left: Value, right: Value): boolean {
  const both = [left, right];
  if (cx.program.objectOperators.has(operator) && !both.some(isNumeric)) return false;
  switch (operator) {
    case "+":
      return both.some(isNumeric);
    case "-":
      return both.some(isNumeric) || !cx.program.usesSets;
    case "*":
      return both.every(isNumeric) || both.some(({ type }) => isExactly(type, "float"));
    case "%":
      return isNumeric(left);
    default:
      return operator === "/" || operator === "//" || operator === "**";
  }
}

function infix(
  cx: Context,
  node: Operation,
  sign: string,
  level: Level,
  a: Value,
  b: Value,
): Omit<Value, "type"> {
  const between = cx.file.comments.between(node.left.to, node.right.from).replace(/^\n$/, "");
  return {
    code: `${bound(a, level)} ${sign}${between} ${bound(b, level + 1)}`,
    level,
    isTyped: sign !== "+",
  };
}

function arithmetic(cx: Context, node: Operation, left: Value, right: Value): Value {
  const { operator } = node;
  const [a, b] = [left, right].map((value) =>
    value.type.kind === "bool" ? atom(`Number(${value.code})`, INT) : value
  );
  const isWhole = isExactly(a.type, "int") && isExactly(b.type, "int");
  const type = isExactly(a.type, "float") || isExactly(b.type, "float") ? FLOAT : isWhole ? INT : NUMBER;
  const product = (sign: string) => infix(cx, node, sign, Level.Product, a, b);
  const isPositive = node.right.kind === "number" && Number(node.right.text) > 0;
  const isSafeDivisor = isPositive || !cx.relies("ZeroDivisionError", "ArithmeticError");
  switch (operator) {
    case "+":
    case "-":
      return { ...infix(cx, node, operator, Level.Sum, a, b), type };
    case "*":
      return { ...product("*"), type };
    case "/":
      return isSafeDivisor
        ? { ...product("/"), type: FLOAT }
        : atom(`py.divide(${a.code}, ${b.code})`, FLOAT);
    case "//":
      return atom(
        isWhole && isSafeDivisor ? `Math.floor(${product("/").code})` : `py.floorDiv(${a.code}, ${b.code})`,
        type,
      );
    case "%":
      return isPositive && isNeverNegative(cx, node.left)
        ? { ...product("%"), type }
        : atom(`py.mod(${a.code}, ${b.code})`, type);
    default: {
      const code = `${a.level === Level.Atom ? a.code : `(${a.code})`} ** ${bound(b, Level.Power)}`;
      return { code, type: isWhole && !isPositive ? NUMBER : type, level: Level.Power };
    }
  }
}

/** Undefined unless it joins texts or lists, or formats a text. */
function onSequences(cx: Context, node: Operation, left: Value, right: Value): Value | undefined {
  const [a, b] = [left.type, right.type];
  if (node.operator === "%" && a.kind === "str") {
    const isOneList = b.kind === "list" && !b.isTuple;
    return atom(`py.percentFormat(${left.code}, ${isOneList ? `[${right.code}]` : right.code})`, STR);
  }
  if (node.operator !== "+") return undefined;
  if (/^(str (str|any)|any str)$/.test(`${a.kind} ${b.kind}`)) {
    return { ...infix(cx, node, "+", Level.Sum, left, right), type: STR };
  }
  if (!isSequence(a) || !isSequence(b)) return undefined;
  const type: Type = a.kind === "tuple" && b.kind === "tuple"
    ? { kind: "tuple", items: [...a.items, ...b.items] }
    : { kind: "list", item: join(itemOf(a), itemOf(b)), isTuple: a.kind === "tuple" || b.kind === "tuple" };
  const parts = [left, right].map((value, index) => {
    const items = /^\[(.+)\](?: as [\w ]+\[\])?$/.exec(value.code)?.[1];
    return items && (index ? node.right : node.left).kind === "list"
      ? items
      : `...${bound(value, Level.Unary)}`;
  });
  return atom(`[${parts.join(", ")}]`, type, { isLoose: true, isTyped: true });
}

/** The type of what the operator's function in `py` gives. */
function generalResult(operator: string, a: Type, b: Type): Type {
  if (operator === "/" && (isA(a, "py.Path") || isA(b, "py.Path"))) return libraryType("py.Path");
  if (operator === "-" && isA(a, "py.Datetime")) return libraryType("py.Timedelta");
  const repeated = operator === "*"
    ? [a, b].find((type) => type.kind === "str" || isSequence(type))
    : undefined;
  if (repeated) {
    return repeated.kind === "str"
      ? STR
      : { kind: "list", item: itemOf(repeated), isTuple: repeated.kind === "tuple" };
  }
  if (a.kind === "set" || b.kind === "set") {
    return a.kind === b.kind ? join(a, b) : { kind: "set", item: ANY };
  }
  if (a.kind === "bool" && b.kind === "bool" && "|&^".includes(operator)) return BOOL;
  const areNumbers = [a, b].every((type) =>
    type.kind === "number" || type.kind === "bool" || type.kind === "object" && type.of.enumBase
  );
  if (!areNumbers) return ANY;
  return /^([|&^]|<<|>>)$/.test(operator) ? INT : NUMBER;
}
