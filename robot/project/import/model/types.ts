// What the importer knows about a value. It decides what an operator means, and which type is written down.
import { libraryAncestors } from "../library/objects.ts";
import type { Signature } from "../library/signature.ts";
import type { ClassInfo } from "./classes.ts";
import type { FunctionInfo } from "./scopes.ts";

/** None is `undefined` in imported code. Some of the library gives `null` for it. */
export enum Nullable {
  No,
  Undefined,
  OrNull,
}

export type Type =
  & { nullable?: Nullable }
  & (
    /** `pending` is not known yet, and `any` cannot be known. */
    | { kind: "pending" | "any" | "none" | "bool" }
    | { kind: "number"; exact?: "int" | "float" }
    /** `name` is that of one of the library's enums. */
    | { kind: "str"; name?: string }
    | { kind: "tuple"; items: Type[] }
    /** A `record` is a dict as a plain object. */
    | {
      kind: "list" | "set" | "iter" | "promise" | "record" | "map";
      item: Type;
      key?: Type;
      isTuple?: boolean;
    }
    | { kind: "object" | "class"; of: ClassInfo }
    | { kind: "library"; name: string }
    | { kind: "function"; of?: FunctionInfo; signature?: Signature }
  );

export type Container = Extract<Type, { item: Type }>;

export const PENDING: Type = { kind: "pending" };
export const ANY: Type = { kind: "any" };
export const NONE: Type = { kind: "none" };
export const BOOL: Type = { kind: "bool" };
export const NUMBER: Type = { kind: "number" };
export const INT: Type = { kind: "number", exact: "int" };
export const FLOAT: Type = { kind: "number", exact: "float" };
export const STR: Type = { kind: "str" };
export const FUNCTION: Type = { kind: "function" };

/** Containers inside containers stop here, or `x = [x]` would grow for ever. */
const MOST_DEPTH = 4;

export const listOf = (item: Type): Type => ({ kind: "list", item });
export const libraryType = (name: string): Type => ({ kind: "library", name });
export const isUnknown = ({ kind }: Type): boolean => kind === "any" || kind === "pending";
export const isPrimitive = ({ kind }: Type): boolean =>
  kind === "number" || kind === "str" || kind === "bool";
export const isSequence = ({ kind }: Type): boolean => kind === "list" || kind === "tuple";
export const isDict = (type: Type): type is Container => type.kind === "record" || type.kind === "map";
export const isExactly = (type: Type, exact: "int" | "float"): boolean =>
  type.kind === "number" && type.exact === exact;

export function withNullable(type: Type, nullable: Nullable = Nullable.No): Type {
  return (type.nullable ?? Nullable.No) === nullable || isUnknown(type) || type.kind === "none"
    ? type
    : { ...type, nullable };
}

function partsOf(type: Type): Type[] {
  return type.kind === "tuple"
    ? type.items
    : "item" in type
    ? [type.item, ...type.key ? [type.key] : []]
    : [];
}

function mapParts(type: Type, change: (part: Type, index: number) => Type): Type {
  if (type.kind === "tuple") return { ...type, items: type.items.map(change) };
  return "item" in type
    ? { ...type, item: change(type.item, 0), key: type.key && change(type.key, 1) }
    : type;
}

export function hasPart(type: Type, test: (part: Type) => boolean): boolean {
  return test(type) || partsOf(type).some((part) => hasPart(part, test));
}

export function withinDepth(type: Type, depth = MOST_DEPTH): Type {
  return depth === 0 && partsOf(type).length > 0
    ? ANY
    : mapParts(type, (part) => withinDepth(part, depth - 1));
}

/** With what an annotation says in the places that are `any`. */
export function completed(type: Type, hint: Type): Type {
  if (type.kind === "any") return hint;
  if (type.kind !== hint.kind || partsOf(type).length !== partsOf(hint).length) return type;
  return mapParts(type, (part, index) => completed(part, partsOf(hint)[index]));
}

/** The classes that a value is an instance of, nearest first. A name stands for one of the library's. */
export function ancestry(type: Type): (ClassInfo | string)[] {
  if (type.kind === "library") return libraryAncestors(type.name);
  return type.kind === "object" ? [...type.of.lineage, ...libraryAncestors(type.of.libraryBase)] : [];
}

export function isA(type: Type, libraryClass: string): boolean {
  return ancestry(type).includes(libraryClass);
}

export function isSame(a: Type, b: Type): boolean {
  if (a === b) return true;
  const [first, second] = [a, b].map((type) => type as Record<string, unknown>);
  return ["kind", "exact", "name", "of", "signature", "isTuple", "nullable"].every((key) =>
    (first[key] || 0) === (second[key] || 0)
  ) &&
    partsOf(a).length === partsOf(b).length &&
    partsOf(a).every((part, index) => isSame(part, partsOf(b)[index]));
}

function asList(type: Type): Type {
  return type.kind === "tuple" ? { kind: "list", item: joinAll(type.items), isTuple: true } : type;
}

/** The narrowest type that holds both. */
export function join(a: Type, b: Type): Type {
  if (a === b || b.kind === "pending") return a;
  if (a.kind === "pending") return b;
  if (a.kind === "none" || b.kind === "none") {
    const other = a.kind === "none" ? b : a;
    return withNullable(other, other.nullable || Nullable.Undefined);
  }
  return withNullable(joinSolid(a, b), Math.max(a.nullable ?? 0, b.nullable ?? 0));
}

export function joinAll(types: readonly Type[]): Type {
  return types.reduce(join, PENDING);
}

function joinSolid(a: Type, b: Type): Type {
  if (a.kind === "tuple" && b.kind === "tuple" && a.items.length === b.items.length) {
    const { items } = b;
    return { kind: "tuple", items: a.items.map((item, index) => join(item, items[index])) };
  }
  [a, b] = [asList(a), asList(b)];
  const shared = ancestry(a).find((each) => ancestry(b).includes(each));
  if (shared) return typeof shared === "string" ? libraryType(shared) : { kind: "object", of: shared };
  if (a.kind !== b.kind) return ANY;
  if ("item" in a && "item" in b) {
    return {
      kind: a.kind,
      item: join(a.item, b.item),
      key: a.key && join(a.key, b.key!),
      isTuple: a.isTuple && b.isTuple,
    };
  }
  if (isSame(withNullable(a), withNullable(b))) return a;
  if (a.kind === "function" && b.kind === "function") {
    return a.signature && a.signature.text === b.signature?.text ? a : FUNCTION;
  }
  return a.kind === "number" ? NUMBER : a.kind === "str" ? STR : ANY;
}

/** Whether the type checker lets a value of one type stand where the other is wanted. */
export function isAssignable(from: Type, to: Type): boolean {
  if (isUnknown(from) || isUnknown(to) || to.kind === "none") return true;
  if (from.kind === "none") return Boolean(to.nullable);
  if ((from.nullable ?? 0) > (to.nullable ?? 0)) return false;
  if (to.kind === "object" || to.kind === "library") return ancestry(from).includes(ancestry(to)[0]);
  if (from.kind === "tuple" && to.kind === "list") {
    return from.items.every((item) => isAssignable(item, to.item));
  }
  if (from.kind === "str" && to.kind === "str") return !to.name || to.name === from.name;
  return from.kind === to.kind && partsOf(from).length === partsOf(to).length &&
    partsOf(from).every((part, index) => isAssignable(part, partsOf(to)[index]));
}

/** What a `for` loop gets out of it. */
export function itemOf(type: Type): Type {
  if (type.kind === "tuple") return joinAll(type.items);
  if (type.kind === "str" || type.kind === "record") return STR;
  if (type.kind === "class" && type.of.enumBase) return { kind: "object", of: type.of };
  return "item" in type ? type.key ?? type.item : type.kind === "pending" ? PENDING : ANY;
}
