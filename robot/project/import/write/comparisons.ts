// `==`, `<`, `is` and `in`.
import {
  ancestry,
  ANY,
  BOOL,
  isPrimitive,
  isSequence,
  isUnknown,
  itemOf,
  type Type,
} from "../model/types.ts";
import { type Expression, type ExpressionOf, isNone } from "../read/syntax.ts";
import { staticMeaning } from "./attributes.ts";
import { atom, bound, cast, Gap, Level, type Value } from "./code.ts";
import { about, type Condition, negated, overloads, plain } from "./conditions.ts";
import type { Context } from "./context.ts";
import { expression } from "./expressions.ts";
import { escapeAll } from "./indexing.ts";
import { joinConditions } from "./operators.ts";

export function comparison(
  cx: Context,
  { operators, operands }: ExpressionOf<"compare">,
  isTest = false,
): Condition {
  const isEnvironment = staticMeaning(cx, operands[1]) === "os.environ" && /in$/.test(operators[0]);
  if (isEnvironment) {
    return plain({
      code: `${cx.import("raccoon", "getEnv")}(${expression(cx, operands[0]).code}) ${
        operators[0] === "in" ? "!" : "="
      }= null`,
      type: BOOL,
      level: Level.Equality,
    });
  }
  const values = operands.map((operand) => expression(cx, operand));
  if (operators.length === 1) return compare(cx, operators[0], values[0], values[1], operands, isTest);
  // In `a < f() < b`, the call is made once.
  const kept = values.flatMap((value, index) => {
    if (
      index === 0 || index === operators.length || !/\w\(/.test(value.code.replace(/\b(Math|py)\.\w+\(/g, ""))
    ) return [];
    values[index] = atom(cx.fresh("middle"), value.type);
    return [{ name: values[index].code, code: value.code }];
  });
  const parts = operators.map((operator, index) =>
    compare(cx, operator, values[index], values[index + 1], operands.slice(index), true).value
  );
  if (parts.some(({ type }) => type.kind === "library")) {
    throw new Gap("Python refuses `a > b > c` between conditions");
  }
  const code = parts.map((part) => bound(part, Level.And)).join(" && ");
  for (const { name } of kept) cx.release(name);
  return plain(
    kept.length === 0 ? { code, type: BOOL, level: Level.And } : atom(
      `((${kept.map(({ name }) => `${name}: any`)}) => ${code})(${kept.map(({ code }) => code)})`,
      BOOL,
    ),
  );
}

function compare(
  cx: Context,
  operator: string,
  left: Value,
  right: Value,
  nodes: Expression[],
  isTest: boolean,
): Condition {
  escapeAll(cx, "__eq__", "__lt__", "__contains__");
  if (/in$/.test(operator)) {
    const found = plain(contains(cx, right, left, nodes[1]));
    return operator === "in" ? found : negated(found);
  }
  if (/^[=!]=|^is/.test(operator)) {
    return equality(
      cx,
      left,
      right,
      nodes,
      operator.startsWith("is"),
      operator === "!=" || operator === "is not",
    );
  }
  const joined = joinConditions(cx, { operator, left: nodes[0], right: nodes[1] }, left, right);
  if (joined) return plain(joined);
  const kinds = [left.type.kind, right.type.kind];
  const known = kinds.filter((kind) => !/^(any|pending|none)$/.test(kind));
  if (
    known.length > 0 && (known.every((kind) => kind === "number") || known.every((kind) => kind === "str"))
  ) {
    return plain({
      code: `${bound(cx.solid(left), Level.Sum)} ${operator} ${bound(cx.solid(right), Level.Sum)}`,
      type: BOOL,
      level: Level.Order,
      isTyped: true,
    });
  }
  if (operator === ">" && !isTest && kinds.every((kind) => kind === "any")) {
    return plain(atom(`py.greater(${left.code}, ${right.code})`, ANY));
  }
  return plain({
    code: `py.compare(${left.code}, ${right.code}) ${operator} 0`,
    type: BOOL,
    level: Level.Order,
  });
}

/** Whether `===` gives what Python's `==` does. */
function comparesAlike(cx: Context, a: Type, b: Type): boolean {
  const isIdentity = (type: Type) =>
    type.kind === "library" && !/^py\.(Path|Datetime)$/.test(type.name) ||
    type.kind === "object" && !type.of.lineage.some(({ dataBase }) => dataBase) &&
      !overloads(type, "__eq__") && (type.of.enumBase ?? "Enum") === "Enum";
  if (isUnknown(a) || isUnknown(b)) {
    const known = isUnknown(a) ? b : a;
    return (known.kind === "str" || known.kind === "number") && !cx.program.hasPlainEnums ||
      isIdentity(known);
  }
  return isPrimitive(a)
    ? a.kind === b.kind
    : a.kind === "object" && b.kind === "object" && a.of === b.of && Boolean(a.of.enumBase) ||
      isIdentity(a) && isIdentity(b);
}

function equality(
  cx: Context,
  first: Value,
  second: Value,
  nodes: Expression[],
  isIdentity: boolean,
  isNegated: boolean,
): Condition {
  const outcome = (value: Value, same: string[], different: string[]): Condition => ({
    value,
    whenTrue: isNegated ? different : same,
    whenFalse: isNegated ? same : different,
  });
  if (nodes.slice(0, 2).some(isNone)) {
    const value = isNone(nodes[0]) ? second : first;
    return outcome(
      {
        code: `${bound(value, Level.Order)} ${isNegated ? "!" : "="}= null`,
        type: BOOL,
        level: Level.Equality,
        isTyped: true,
      },
      about("none", value),
      about("some", value),
    );
  }
  const mayMixNones = [first, second].every(({ type }) => type.nullable || type.kind === "none") &&
    first.type.nullable !== second.type.nullable;
  // True is equal to 1, and False to 0.
  const mayMeetBoolean = [[first, second], [second, first]].some(([a, b]) =>
    isUnknown(a.type) && b.type.kind === "number" && !/^(-?[2-9]|-\d|\d\d)/.test(b.code)
  );
  if (!isIdentity && (mayMixNones || mayMeetBoolean || !comparesAlike(cx, first.type, second.type))) {
    return plain({
      code: `${isNegated ? "!" : ""}py.equal(${first.code}, ${second.code})`,
      type: BOOL,
      level: isNegated ? Level.Unary : Level.Atom,
    });
  }
  const left = comparable(cx, first, second);
  const right = /^[[{]|^NaN$/.test(second.code) ? cast(second) : second;
  const code = `${bound(left, Level.Order)} ${isNegated ? "!==" : "==="} ${bound(right, Level.Order)}`;
  const hasFewValues = first.type.kind === "bool" || "name" in first.type;
  const pinned = about("is", first);
  return outcome(
    { code, type: BOOL, level: Level.Equality, isTyped: true },
    second.isLiteral && left === first ? pinned : [],
    hasFewValues ? pinned : [],
  );
}

/** The type checker refuses a comparison whose outcome it believes it knows, so the left side may need a cast. */
function comparable(cx: Context, first: Value, second: Value): Value {
  const both = [first, second];
  const [a, b] = both.map(({ type }) => type);
  const areRelated = (isUnknown(a) || isUnknown(b)) && !first.isLoose && !second.isLoose ||
    isPrimitive(a) && a.kind === b.kind ||
    ancestry(a).includes(ancestry(b)[0]) || ancestry(b).includes(ancestry(a)[0]);
  if (!areRelated || /^[[{]/.test(first.code) || both.some((value) => cx.knows("none", value))) {
    return cast(first);
  }
  const isDecided = both.every((value) => value.isLiteral || cx.knows("is", value));
  if (a.kind === "str" && (isDecided || b.kind === "str" && a.name !== b.name)) return cast(first, "string");
  return isDecided ? cast(first, isPrimitive(a) ? cx.write(a) : "any") : first;
}

function contains(cx: Context, container: Value, item: Value, node: Expression): Value {
  const { type } = container;
  const member = itemOf(type);
  if (type.kind === "str" && item.type.kind === "str") {
    return atom(`${bound(cx.solid(container))}.includes(${cx.solid(item).code})`, BOOL);
  }
  if (type.kind === "set" || type.kind === "map") {
    return atom(`${bound(cx.solid(container))}.has(${cx.fit(item, member)})`, BOOL);
  }
  if (isSequence(type) && !isUnknown(member) && !member.nullable && comparesAlike(cx, member, item.type)) {
    const isWritten = (node.kind === "tuple" || node.kind === "list") && !("name" in member);
    return atom(
      `${isWritten ? container.code : bound(cx.solid(container))}.includes(${cx.fit(item, member)})`,
      BOOL,
    );
  }
  return atom(`py.contains(${container.code}, ${item.code})`, BOOL);
}
