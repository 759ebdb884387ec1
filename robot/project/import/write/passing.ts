// Writes one argument in the form that its parameter wants.
import { type ParameterSpec, readType } from "../library/signature.ts";
import {
  ANY,
  BOOL,
  type Container,
  isDict,
  isUnknown,
  itemOf,
  libraryType,
  Nullable,
  type Type,
  withNullable,
} from "../model/types.ts";
import { type Expression, literalText } from "../read/syntax.ts";
import { bound, cast, Gap, Level, type Value } from "./code.ts";
import { harmless } from "./comments.ts";
import { asBoolean } from "./conditions.ts";
import type { Context } from "./context.ts";
import { later, started } from "./expressions.ts";
import { callback } from "./functions.ts";

const ROBOT = libraryType("Robot");

/** One argument for the library. */
export interface Passed {
  cx: Context;
  node: Expression;
  /** It is only converted when it is read, because some ways convert it themselves. */
  readonly value: Value;
  /** The object whose method is called. */
  owner?: Value;
}

/** For a task: the call must not begin before the task does. */
function asWork(passed: Passed): string {
  const { cx, node } = passed;
  if (node.kind !== "call") return passed.value.code;
  const value = started(cx, node);
  return value.type.kind === "library" ? value.code : later(cx, node, value);
}

/** Tells a container what is put into it. */
function putInto({ owner, value }: Passed, added: (type: Type) => Partial<Container>): string {
  if (owner && "item" in owner.type) {
    const { item = owner.type.item, key = owner.type.key } = added(value.type);
    owner.widen?.({ ...owner.type, nullable: Nullable.No, item, key: owner.type.key && key });
  }
  return value.code;
}

function containerItem({ owner }: Passed): Type {
  return owner && "item" in owner.type ? owner.type.item : ANY;
}

/** What a parameter of the tables may name in place of a type. */
const WAYS: Record<string, (passed: Passed) => string> = {
  callback: ({ cx, node }) => callback(cx, node, []).code,
  makesStep: ({ cx, node }) => callback(cx, node, [ROBOT], libraryType("Step")).code,
  asks: ({ cx, node }) => callback(cx, node, [ROBOT], BOOL).code,
  itemKey: (passed) => callback(passed.cx, passed.node, [containerItem(passed)]).code,
  maker: ({ node, value }) => node.kind === "lambda" ? value.code : `() => py.call(${value.code})`,
  textMode({ node, value }) {
    if (/[b+]/.test(literalText(node) ?? "")) throw new Gap(`The file mode ${value.code} has no counterpart`);
    return value.code;
  },
  namePattern({ node, value }) {
    if (/[/[]|\*\*/.test(literalText(node) ?? "")) {
      throw new Gap(`The pattern ${value.code} has no counterpart`);
    }
    return value.code;
  },
  work: asWork,
  workList: asWork,
  flag: ({ cx, value }) => asBoolean(cx, value).code,
  printed: ({ cx, value }) =>
    value.type.kind === "any" || value.type.kind === "str" ? cx.solid(value).code : `py.str(${value.code})`,
  nullable: ({ value }) => value.type.kind === "none" ? "null" : value.code,
  plain: ({ value: { type, code } }) =>
    type.kind === "record" && !("item" in type.item) && !isUnknown(type.item) ? code : `py.plain(${code})`,
  item(passed) {
    putInto(passed, (item) => ({ item }));
    return passed.cx.fit(passed.value, containerItem(passed));
  },
  items: (passed) => putInto(passed, (type) => ({ item: itemOf(type) })),
  key: (passed) => putInto(passed, (key) => ({ key })),
  entries: (passed) =>
    putInto(
      passed,
      (type) => isDict(type) ? { item: type.item, key: itemOf(type) } : { item: ANY, key: ANY },
    ),
};

/** For a parameter that takes one of a few words, which are listed where it is only about a widget's look. */
function asChoice({ node, value }: Passed, looks?: string[]): string {
  const { type } = value;
  const word = literalText(node);
  // Python's screen takes the usual look for a word that it does not know.
  if (looks && word !== undefined && !looks.includes(word)) {
    return `undefined /* not ${harmless(value.code).replaceAll("*/", "")} */`;
  }
  const isEnum = type.kind === "str" && type.name && type.nullable !== Nullable.OrNull;
  const isWordList = node.kind === "list" &&
    node.items.every(({ kind }) => kind === "text" || kind === "attribute");
  return value.isLiteral || isEnum || isWordList ? value.code : cast(value).code;
}

/** `isChecked` is false if the callee is `any` to the type checker. */
export function forLibrary(
  passed: Passed,
  { wanted = "", isRequired, passing }: ParameterSpec,
  isChecked: boolean,
): string {
  if (Object.hasOwn(WAYS, wanted)) return WAYS[wanted](passed);
  const { cx, node, value, value: { type } } = passed;
  if (!isChecked) return value.code;
  if (wanted === "choice") return asChoice(passed);
  if (/^\w+,/.test(wanted)) return asChoice(passed, wanted.split(","));
  if (wanted === "number" && (type.kind === "bool" || type.kind === "object")) return `Number(${value.code})`;
  const nullable = isRequired || passing === "rest" ? Nullable.No : Nullable.Undefined;
  if (type.kind === "none") return value.code === "undefined" && !nullable ? cast(value).code : value.code;
  const isRows = wanted.startsWith("[") && node.kind === "list" &&
    node.items.every(({ kind }) => kind === "tuple");
  if (wanted) return isRows ? value.code : cx.fit(value, withNullable(readType(wanted), nullable));
  if (type.kind === "list" && type.item.nullable) return cast(value).code;
  if ((type.nullable ?? Nullable.No) > nullable) return cx.fit(value, withNullable(type, nullable));
  return type.kind === "any" ? cx.firm(value).code : value.code;
}

/** For a function of the project, whose parameter learns from it. */
export function forOwn(
  cx: Context,
  given: Value,
  { slot, hasOtherDefault, wanted }: ParameterSpec,
  isChecked: boolean,
): string {
  const { kind, nullable } = given.type;
  let value = given;
  // Passing undefined would bring the default.
  if (hasOtherDefault && (kind === "none" || nullable || kind === "any" && wanted === "nullable")) {
    const type = withNullable(kind === "none" ? slot!.type : given.type, Nullable.OrNull);
    value = {
      code: given.code === "undefined" ? "null" : `${bound(given, Level.Equality)} ?? null`,
      type,
      level: Level.Choice,
    };
  }
  slot!.add(value.type);
  return isChecked ? cx.fit(value, slot!.type) : value.code;
}
