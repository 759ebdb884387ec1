// `owner[…]`, and going through a value.
import { Variable } from "../model/scopes.ts";
import { ANY, INT, isDict, isSequence, itemOf, listOf, NUMBER, STR, type Type } from "../model/types.ts";
import { type Clause, type Expression, type ExpressionOf, literalText } from "../read/syntax.ts";
import { isCallOf, ownerOf, staticMeaning } from "./attributes.ts";
import { atom, bound, cast, isWord, Level, type Value } from "./code.ts";
import type { Context } from "./context.ts";
import { expression } from "./expressions.ts";
import { resultOf } from "./functions.ts";
import { escape } from "./names.ts";

/** Something that JavaScript goes through as Python does. */
export function iterable(cx: Context, given: Value): Value {
  const { kind } = given.type;
  const type = listOf(cx.program.inference.read(itemOf(given.type)));
  if (kind === "class") return atom(`${bound(given)}.members()`, type);
  if (kind === "record") return atom(`Object.keys(${cx.solid(given).code})`, type);
  if (kind === "map") return atom(`${bound(cx.solid(given))}.keys()`, { kind: "iter", item: itemOf(type) });
  if (
    kind === "tuple" && given.isLoose &&
    given.type.items.every((item) => item.kind === "number" || item.kind === "str" && !item.name) &&
    itemOf(type).kind !== "any"
  ) return { ...given, type, isLoose: false };
  if (kind === "tuple") return cast(given, cx.write(type), type);
  if (kind === "list" || kind === "set" || kind === "str" || kind === "iter") return cx.solid(given);
  return atom(`py.each(${given.code})`, { kind: "iter", item: itemOf(type) });
}

export function asArray(cx: Context, given: Value, isCopy = false): Value {
  const value = iterable(cx, given);
  if (value.type.kind === "list" && (!isCopy || !isSequence(given.type))) return value;
  const type = listOf(itemOf(value.type));
  return atom(
    value.code.startsWith("py.each(") ? `py.list(${given.code})` : `[...${bound(value, Level.Unary)}]`,
    type,
  );
}

export function wholeNumber(node: Expression | undefined): number | undefined {
  if (node?.kind === "unary" && node.operator === "-") return -wholeNumber(node.operand)! || undefined;
  return node?.kind === "number" && /^\d+$/.test(node.text) ? Number(node.text) : undefined;
}

/** A literal, a length, or the counter of a loop that starts at 0. */
export function isNeverNegative(cx: Context, node: Expression): boolean {
  if (isCallOf(cx, node, "builtins.len")) return true;
  if (node.kind === "binary" && node.operator === "+") {
    return isNeverNegative(cx, node.left) && isNeverNegative(cx, node.right);
  }
  const meaning = node.kind === "name" ? staticMeaning(cx, node) : undefined;
  if (!(meaning instanceof Variable)) return wholeNumber(node)! >= 0;
  const counts = (target: Expression, source: Expression, name: Expression) =>
    isCallOf(cx, source, "builtins.range") && source.args.length === 1 && target === name ||
    isCallOf(cx, source, "builtins.enumerate") && target.kind === "tuple" && target.items[0] === name;
  return !meaning.isParameter && meaning.uses.every(({ isWrite, name, reach, place: { statement } }) => {
    const loops = reach && "clauses" in reach
      ? reach.clauses as Clause[]
      : statement?.kind === "for"
      ? [statement]
      : [];
    return !isWrite || loops.some(({ target, source }) => counts(target, source, name));
  });
}

export function escapeAll(cx: Context, ...methods: string[]): void {
  for (const member of methods.flatMap((name) => cx.program.membersNamed(name))) {
    if (member.function) escape(cx, member.function);
  }
}

export function sliceBounds(cx: Context, { bounds }: ExpressionOf<"slice">): (string | undefined)[] {
  return bounds.map((part) => part && cx.fit(expression(cx, part), { ...NUMBER, nullable: 1 }));
}

/** `owner[key]` where JavaScript's own reads and writes the right item. */
export function directItem(
  cx: Context,
  owner: Value,
  key: Value,
  node: Expression,
  isWrite = false,
): string | undefined {
  const { type } = owner;
  const name = literalText(node);
  if (
    type.kind === "record" && key.type.kind === "str" && !key.type.nullable &&
    (isWrite || name !== undefined && !cx.relies("KeyError", "LookupError"))
  ) {
    return name !== undefined && isWord(name) && !(name in Object.prototype)
      ? `${bound(owner)}.${name}`
      : `${bound(owner)}[${key.code}]`;
  }
  const isInside = type.kind === "tuple" && wholeNumber(node) !== undefined
    ? wholeNumber(node)! < type.items.length && wholeNumber(node)! >= 0
    : (type.kind === "list" || type.kind === "str" ||
      type.kind === "tuple" && itemOf(type).kind === "number") &&
      isNeverNegative(cx, node) &&
      !cx.relies("IndexError", "LookupError");
  return isInside ? `${bound(owner)}[${key.code}]` : undefined;
}

export function index(cx: Context, node: ExpressionOf<"index">): Value {
  if (staticMeaning(cx, node.owner) === "os.environ") {
    return atom(`${cx.import("raccoon", "getEnv")}(${expression(cx, node.index).code})!`, STR);
  }
  const owner = ownerOf(cx, node.owner);
  const { type } = owner;
  if (node.index.kind === "slice") {
    const [start, stop, step] = sliceBounds(cx, node.index);
    const result: Type = type.kind === "tuple"
      ? { kind: "list", item: itemOf(type), isTuple: true }
      : type.kind === "list"
      ? type
      : type.kind === "str"
      ? STR
      : ANY;
    if (step || result.kind === "any" || type.kind === "tuple") {
      return atom(
        `py.slice(${
          [owner.code, start ?? "undefined", stop ?? "undefined", ...step ? [`${step}`] : []].join(", ")
        })`,
        result,
      );
    }
    return atom(`${bound(owner)}.slice(${stop ? `${start ?? 0}, ${stop}` : start ?? ""})`, result);
  }
  if (type.kind === "class" && !type.of.enumBase) return owner;
  const key = expression(cx, node.index);
  const position = wholeNumber(node.index);
  const own = type.kind === "object" ? type.of.find("__getitem__")?.function : undefined;
  escapeAll(cx, "__getitem__");
  const item = own
    ? resultOf(cx, own)
    : type.kind === "tuple" && position !== undefined
    ? type.items.at(position) ?? ANY
    : isDict(type)
    ? type.item
    : itemOf(type);
  const widen = (inner: Type) => void ("item" in type && owner.widen?.({ ...type, item: inner }));
  const direct = type.kind === "tuple" && position! < 0 && -position! <= type.items.length
    ? `${bound(owner)}[${type.items.length + position!}]`
    : directItem(cx, owner, key, node.index);
  if (direct) return atom(direct, item, { widen });
  const isList = (type.kind === "list" || type.kind === "str") && key.type.kind === "number" &&
    !item.nullable && !cx.relies("IndexError", "LookupError");
  return atom(
    isList ? `${bound(owner)}.at(${cx.fit(key, INT)})!` : `py.item(${owner.code}, ${key.code})`,
    item,
    { widen },
  );
}
