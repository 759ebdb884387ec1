// What counts as true.
import { ANY, BOOL, isPrimitive, isSame, join, type Type, withNullable } from "../model/types.ts";
import type { Expression, ExpressionOf } from "../read/syntax.ts";
import { arrow, atom, bound, Gap, Level, type Value } from "./code.ts";
import { comparison } from "./comparisons.ts";
import type { Context } from "./context.ts";
import { expression, resting } from "./expressions.ts";

/** Code whose truth in JavaScript is the Python's, and the facts that follow from each outcome. */
export interface Condition {
  value: Value;
  whenTrue: string[];
  whenFalse: string[];
}

const isPath = ({ code }: Value): boolean => /^[a-zA-Z_][\w.]*$/.test(code);
export const about = (fact: string, value: Value): string[] => isPath(value) ? [`${fact} ${value.code}`] : [];
export const plain = (value: Value): Condition => ({ value, whenTrue: [], whenFalse: [] });

export function overloads(type: Type, ...methods: string[]): boolean {
  return type.kind === "object" &&
    [type.of, ...type.of.descendants].some((each) => methods.some((name) => each.find(name)));
}

/** Whether JavaScript takes the same values of this type for true. */
function isNative({ type, isLiteral, code }: Value): boolean {
  if (
    isLiteral && type.kind !== "bool" && !/^([01]|[a-zA-Z_][\w.]*)$/.test(code) || /^[`"]|^new /.test(code)
  ) return false;
  if (type.kind === "object") {
    return !overloads(type, "__bool__", "__len__") && (type.of.enumBase ?? "Enum") === "Enum";
  }
  return isPrimitive(type) || type.kind === "library" || type.kind === "none" && code !== "undefined" ||
    type.kind === "function" && Boolean(type.nullable);
}

function conditionOf(cx: Context, given: Value): Condition {
  if (isNative(given)) {
    return {
      value: given,
      whenTrue: [...about("some", given), ...given.type.kind === "bool" ? about("is", given) : []],
      whenFalse: given.type.kind === "bool"
        ? about("is", given)
        : isPrimitive(given.type)
        ? []
        : about("none", given),
    };
  }
  const { type } = given;
  const size = type.kind === "list"
    ? "length"
    : type.kind === "set" || type.kind === "map"
    ? "size"
    : undefined;
  if (!size || cx.knows("none", given)) return plain(atom(`py.truthy(${given.code})`, BOOL));
  const owner = bound(cx.firm(given));
  if (type.nullable) {
    return { value: atom(`${owner}?.${size}`, ANY), whenTrue: about("some", given), whenFalse: [] };
  }
  return plain({ code: `${owner}.${size} > 0`, type: BOOL, level: Level.Order });
}

export function negated({ value, whenTrue, whenFalse }: Condition): Condition {
  const empty = /^([\w.!]+\.(length|size)) > 0$/.exec(value.code);
  const opposite = empty
    ? { code: `${empty[1]} === 0`, level: Level.Equality }
    : { code: `!${bound(value, Level.Unary)}`, level: Level.Unary };
  return { value: { ...opposite, type: BOOL, isTyped: true }, whenTrue: whenFalse, whenFalse: whenTrue };
}

export function condition(cx: Context, node: Expression): Condition {
  if (node.kind === "unary" && node.operator === "not") return negated(condition(cx, node.operand));
  if (node.kind === "compare") {
    const compared = comparison(cx, node, true);
    return compared.value.type.kind === "bool" ? compared : conditionOf(cx, compared.value);
  }
  if (node.kind !== "binary" || node.operator !== "and" && node.operator !== "or") {
    return conditionOf(cx, expression(cx, node));
  }
  const isAnd = node.operator === "and";
  const before = cx.facts;
  const left = condition(cx, node.left);
  cx.assume(isAnd ? left.whenTrue : left.whenFalse);
  const right = condition(cx, node.right);
  cx.facts = before && cx.facts && before.intersection(cx.facts);
  const type = [left, right].every(({ value }) => isSame(value.type, BOOL)) ? BOOL : ANY;
  return {
    value: joinLogic(cx, node, left.value, right.value, type),
    whenTrue: isAnd ? [...left.whenTrue, ...right.whenTrue] : [],
    whenFalse: isAnd ? [] : [...left.whenFalse, ...right.whenFalse],
  };
}

function joinLogic(cx: Context, node: ExpressionOf<"binary">, left: Value, right: Value, type: Type): Value {
  const [sign, level] = node.operator === "and" ? ["&&", Level.And] : ["||", Level.Or];
  const between = cx.file.comments.between(node.left.to, node.right.from).replace(/^\n$/, "");
  return { code: `${bound(left, level)} ${sign}${between} ${bound(right, level)}`, type, level };
}

function booleanOf({ value }: Condition): Value {
  return isSame(value.type, BOOL) ? value : atom(`Boolean(${value.code})`, BOOL);
}

export function truth(cx: Context, node: Expression): Value {
  return resting(cx, () => booleanOf(condition(cx, node)));
}

export function asBoolean(cx: Context, value: Value): Value {
  return booleanOf(conditionOf(cx, value));
}

/** `a or b` as a value, which is one of the two. */
export function logic(cx: Context, node: ExpressionOf<"binary">): Value {
  const isAnd = node.operator === "and";
  const before = cx.facts;
  const first = node.left.kind === "compare" || node.left.kind === "unary" && node.left.operator === "not"
    ? condition(cx, node.left)
    : undefined;
  const left = first?.value ?? expression(cx, node.left);
  const test = first ?? conditionOf(cx, left);
  cx.assume(isAnd ? test.whenTrue : test.whenFalse);
  const right = expression(cx, node.right);
  cx.facts = before && cx.facts && before.intersection(cx.facts);
  const type = isAnd
    ? join(left.type, right.type)
    : left.type.kind === "none"
    ? right.type
    : join(withNullable(left.type), right.type);
  const isLoose = !isPrimitive(type) &&
    (left.isLoose || right.isLoose || !isSame(withNullable(left.type), right.type));
  if (isNative(left)) return { ...joinLogic(cx, node, left, right, type), isLoose };
  if (!isPath(left)) {
    if (/\b(await|yield)\b/.test(right.code)) {
      throw new Gap(`\`await\` after \`${node.operator}\` has no counterpart here`);
    }
    return atom(`py.${node.operator}(${left.code}, ${arrow("", right)})`, type);
  }
  const [yes, no] = isAnd
    ? [right, left]
    : [test.whenTrue.length > 0 || left.type.kind === "none" ? left : cx.solid(left), right];
  return {
    code: `${test.value.code} ? ${bound(yes, Level.Choice)} : ${bound(no, Level.Choice)}`,
    type,
    level: Level.Choice,
    isLoose,
  };
}
