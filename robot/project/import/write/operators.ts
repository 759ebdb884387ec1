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
import type { Expression, ExpressionOf } from "../read/syntax.ts";
import { atom, bound, Gap, Level, type Value } from "./code.ts";
import type { Context } from "./context.ts";
import { expression, started } from "./expressions.ts";
import { resultOf } from "./functions.ts";
import { escape } from "./names.ts";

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

export function binary(cx: Context, node: ExpressionOf<"binary">): Value {
  const between = () => cx.file.comments.between(node.left.to, node.right.from);
  return operate(
    cx,
    node.operator,
    expression(cx, node.left),
    expression(cx, node.right),
    node.right,
    between,
  );
}

/** `a + b` between stop conditions. Undefined if neither is one. */
export function joinConditions(
  cx: Context,
  operator: string,
  left: Value,
  right: Value,
  between = () => "",
): Value | undefined {
  if (!(operator in JOINS) || !isA(left.type, "StopCondition") && !isA(right.type, "StopCondition")) {
    return undefined;
  }
  return atom(
    `${bound(cx.solid(left))}${between()}.${JOINS[operator]}(${cx.fit(right, CONDITION)})`,
    CONDITION,
    { isTyped: !isUnknown(left.type) },
  );
}

export function operate(
  cx: Context,
  operator: string,
  first: Value,
  second: Value,
  rightNode: Expression,
  between = () => "",
): Value {
  if (!(operator in OPERATORS)) throw new Gap(`The operator ${operator} has no counterpart`);
  const joined = joinConditions(cx, operator, first, second, between);
  if (joined) return joined;
  const [left, right] = [cx.solid(first), cx.solid(second)];
  const [helper, method] = OPERATORS[operator];
  const overloads = [`__${method}__`, `__r${method}__`, `__i${method}__`].flatMap((name) =>
    cx.program.membersNamed(name)
  );
  for (const member of overloads) if (member.function) escape(cx, member.function);
  const general = (type: Type) => atom(`py.${helper}(${first.code}, ${second.code})`, type);
  const own = left.type.kind === "object" && left.type.of.find(`__${method}__`)?.function;
  if (own) return general(resultOf(cx, own));
  const both = [left, right];
  const kinds = both.map(({ type }) => type.kind);
  const mayBeNumbers = both.every((value) =>
    isNumeric(value) || isUnknown(value.type) && overloads.length === 0
  );
  const isKnown = both.every(isNumeric);
  const hasFloat = both.some(({ type }) => isExactly(type, "float"));
  const isWhole = both.every(({ type }) => isExactly(type, "int") || type.kind === "bool");
  const type = hasFloat ? FLOAT : isWhole ? INT : NUMBER;
  const [a, b] = both.map((value) => value.type.kind === "bool" ? atom(`Number(${value.code})`, INT) : value);
  const infix = (level: Level, result: Type, sign = operator): Value => ({
    code: `${bound(a, level)} ${sign}${between().replace(/^\n$/, "")} ${bound(b, level + 1)}`,
    type: result,
    level,
    isTyped: sign !== "+",
  });
  const isSafeDivisor = rightNode.kind === "number" && Number(rightNode.text) !== 0 ||
    !cx.relies("ZeroDivisionError", "ArithmeticError");

  if (operator === "+" && kinds.includes("str") && kinds.every((kind) => kind === "str" || kind === "any")) {
    return infix(Level.Sum, STR);
  }
  if (operator === "+" && both.every(({ type }) => isSequence(type))) {
    const sum: Type = left.type.kind === "tuple" && right.type.kind === "tuple"
      ? { kind: "tuple", items: [...left.type.items, ...right.type.items] }
      : { kind: "list", item: join(itemOf(left.type), itemOf(right.type)), isTuple: kinds.includes("tuple") };
    const spread = (value: Value, node?: Expression) =>
      node?.kind === "list" && node.items.length > 0 && !second.code.includes("\n")
        ? second.code.slice(1, -1)
        : `...${bound(value, Level.Unary)}`;
    return atom(`[${spread(left)}, ${spread(right, rightNode)}]`, sum, { isLoose: true, isTyped: true });
  }
  if (operator === "%" && kinds[0] === "str") {
    const values = rightNode.kind === "tuple" || right.type.kind !== "list"
      ? second.code
      : `[${second.code}]`;
    return atom(`py.percentFormat(${left.code}, ${values})`, STR);
  }
  if (operator === "*" && kinds.some((kind) => kind === "str" || kind === "list" || kind === "tuple")) {
    const { type: items } = isNumeric(left) || isUnknown(left.type) ? right : left;
    return general(
      items.kind === "str" ? STR : { kind: "list", item: itemOf(items), isTuple: items.kind === "tuple" },
    );
  }
  if (kinds.includes("set")) {
    return general(kinds[0] === kinds[1] ? join(left.type, right.type) : { kind: "set", item: ANY });
  }
  if (/^[|&^]$|^<<$|^>>$/.test(operator)) {
    return general(
      kinds.every((kind) => kind === "bool") && operator.length === 1
        ? BOOL
        : both.some(isNumeric) && mayBeNumbers
        ? INT
        : ANY,
    );
  }
  const isArithmetic = operator === "*"
    ? isKnown || hasFloat
    : operator === "+"
    ? both.some(isNumeric)
    : operator === "%"
    ? isNumeric(left)
    : operator === "-"
    ? both.some(isNumeric) || !cx.program.usesSets
    : true;
  if (!mayBeNumbers || !isArithmetic) {
    return general(
      both.every((value) => isNumeric(value) || value.type.kind === "object" && value.type.of.enumBase)
        ? NUMBER
        : ANY,
    );
  }
  switch (operator) {
    case "+":
    case "-":
      return infix(Level.Sum, type);
    case "*":
      return infix(Level.Product, type);
    case "/":
      return isSafeDivisor ? infix(Level.Product, FLOAT) : atom(`py.divide(${a.code}, ${b.code})`, FLOAT);
    case "//":
      return atom(
        isWhole && isSafeDivisor
          ? `Math.floor(${infix(Level.Product, type, "/").code})`
          : `py.floorDiv(${a.code}, ${b.code})`,
        type,
      );
    case "%":
      return atom(`py.mod(${a.code}, ${b.code})`, type);
    default:
      return {
        code: `${a.level === Level.Atom ? a.code : `(${a.code})`} ** ${bound(b, Level.Power)}`,
        type: isWhole && !b.isLiteral || b.code.startsWith("-") ? NUMBER : type,
        level: Level.Power,
      };
  }
}
