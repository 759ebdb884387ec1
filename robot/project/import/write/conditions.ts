// What counts as true, and comparisons.
import {
  ancestry,
  ANY,
  BOOL,
  isPrimitive,
  isSame,
  isSequence,
  isUnknown,
  itemOf,
  join,
  STR,
  type Type,
  withNullable,
} from "../model/types.ts";
import { type Expression, type ExpressionOf, isNone } from "../read/syntax.ts";
import { staticMeaning } from "./attributes.ts";
import { arrow, atom, bound, cast, Gap, Level, type Value } from "./code.ts";
import type { Context } from "./context.ts";
import { expression, resting } from "./expressions.ts";
import { escape } from "./names.ts";
import { joinConditions } from "./operators.ts";

/** Code whose truth in JavaScript is the Python's, and the facts that follow from each outcome. */
export interface Condition {
  value: Value;
  whenTrue: string[];
  whenFalse: string[];
}

const isPath = ({ code }: Value): boolean => /^[a-zA-Z_][\w.]*$/.test(code);
const about = (fact: string, value: Value): string[] => isPath(value) ? [`${fact} ${value.code}`] : [];
const plain = (value: Value): Condition => ({ value, whenTrue: [], whenFalse: [] });

function overloads(type: Type, ...methods: string[]): boolean {
  return type.kind === "object" &&
    [type.of, ...type.of.descendants].some((each) => methods.some((name) => each.find(name)));
}

/** Whether JavaScript takes the same values of this type for true. */
function isNative({ type, isLiteral, code }: Value): boolean {
  if (isLiteral && type.kind !== "bool" && !/^\w+$/.test(code) || /^[`"]|^new /.test(code)) return false;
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

function negated({ value, whenTrue, whenFalse }: Condition): Condition {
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
  for (const name of ["__eq__", "__lt__", "__contains__"]) {
    for (const member of cx.program.membersNamed(name)) if (member.function) escape(cx, member.function);
  }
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
  const joined = joinConditions(
    cx,
    operator,
    left,
    right,
    () => cx.file.comments.between(nodes[0].to, nodes[1].from),
  );
  if (joined) return plain(joined);
  const kinds = [left.type.kind, right.type.kind];
  const isSimple = kinds.some((kind) => kind === "number" || kind === "str") &&
    kinds.every((kind) =>
      kind === kinds[0] && kind !== "bool" || /^(any|pending|none)$/.test(kind) ||
      /^(any|pending|none)$/.test(kinds[0]) && kind !== "bool"
    );
  if (isSimple) {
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
    type.kind === "library" ||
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
  if (!isIdentity && (mayMixNones || !comparesAlike(cx, first.type, second.type))) {
    return plain({
      code: `${isNegated ? "!" : ""}py.equal(${first.code}, ${second.code})`,
      type: BOOL,
      level: isNegated ? Level.Unary : Level.Atom,
    });
  }
  // The type checker refuses a comparison whose outcome it believes it knows.
  const both = [first, second];
  const isDecided = both.every((value) => value.isLiteral || cx.knows("is", value)) ||
    both.some((value) => cx.knows("none", value));
  const areRelated = both.some(({ type }) => isUnknown(type)) && !both.some(({ isLoose }) => isLoose) ||
    isPrimitive(first.type) && first.type.kind === second.type.kind ||
    ancestry(first.type).includes(ancestry(second.type)[0]) ||
    ancestry(second.type).includes(ancestry(first.type)[0]);
  const isUnlisted = first.type.kind === "str" && second.type.kind === "str" &&
    first.type.name !== second.type.name;
  const left = !areRelated || /^[[{]/.test(first.code) ? cast(first) : isDecided || isUnlisted
    ? cast(
      first,
      isPrimitive(first.type) && !cx.knows("none", first)
        ? cx.write(first.type.kind === "str" ? STR : first.type)
        : "any",
    )
    : first;
  const code = `${bound(left, Level.Order)} ${isNegated ? "!" : "="}== ${
    bound(/^[[{]|^NaN$/.test(second.code) ? cast(second) : second, Level.Order)
  }`;
  return outcome(
    { code, type: BOOL, level: Level.Equality, isTyped: true },
    second.isLiteral && left === first ? about("is", first) : [],
    first.type.kind === "bool" || "name" in first.type ? about("is", first) : [],
  );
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
