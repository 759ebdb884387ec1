// Declares variables, also several at once from a pattern.
import { Variable } from "../model/scopes.ts";
import { ANY, hasPart, isPrimitive, isUnknown, itemOf, listOf, type Type } from "../model/types.ts";
import { contains, type Expression, type Name, type Statement } from "../read/syntax.ts";
import { Gap, lines, type Value } from "./code.ts";
import type { Context } from "./context.ts";

export function variableAt(cx: Context, name: Name): Variable {
  const { id } = name;
  const variable = cx.scope.ownerOf(id)?.variables.get(id);
  if (!variable || variable.scope.function?.self === variable) {
    throw new Gap(`Assigning to ${id} has no counterpart`);
  }
  return variable.at(name);
}

export function namesIn(target: Expression): Name[] {
  return target.kind === "name"
    ? [target]
    : target.kind === "star"
    ? namesIn(target.value)
    : "items" in target
    ? target.items.flatMap(namesIn)
    : [];
}

export function exported(variable: Variable): string {
  return variable.scope.kind === "module" &&
      (variable.isImported || !variable.name.startsWith("_") && !variable.isHidden)
    ? "export "
    : "";
}

/** `const` or `let` if this write declares its variable. */
export function keywordAt(cx: Context, name: Name): string | undefined {
  const variable = variableAt(cx, name);
  const declaration = variable.declarations.get(name);
  return declaration && (declaration.isConstant && !variable.isRebound ? "const" : "let");
}

export function declareAlone(cx: Context, variable: Variable, isAssured = false): string {
  const { type } = variable.slot;
  const written = cx.write(type);
  return `${exported(variable)}let ${variable.spelled}${
    isAssured || type.nullable || written === "any" ? "" : "!"
  }: ${written};`;
}

function assures(node: Statement, name: string): boolean {
  const within = (block: Statement[]) => block.some((each) => assures(each, name));
  if (node.kind === "assign") {
    return node.value !== undefined && node.targets.flatMap(namesIn).some(({ id }) => id === name) &&
      !contains(node.value, (part) => part.kind === "name" && part.id === name);
  }
  return node.kind === "if"
    ? within(node.body) && within(node.otherwise)
    : node.kind === "return" || node.kind === "raise";
}

/** The variables that no assignment can declare, before the first statement that uses them. */
export function hoistedDeclarations(cx: Context, node: Statement | undefined, isConverted = true): string {
  const isAssured = ({ name, uses }: Variable) =>
    isConverted && node?.kind === "if" && assures(node, name) &&
    uses.every((use) => use.isWrite || use.name.from > node.to);
  return lines(
    ...cx.scope.hoisted.get(node)?.map((variable) => declareAlone(cx, variable, isAssured(variable))) ?? [],
  );
}

export function partOf(type: Type, items: Expression[], index: number): Type {
  const starAt = items.findIndex(({ kind }) => kind === "star");
  if (type.kind === "tuple" && starAt < 0) return type.items[index] ?? ANY;
  return index === starAt ? listOf(itemOf(type)) : itemOf(type);
}

/** A target made of names. It is exact if the type checker gives each name the type of its variable. */
export function pattern(cx: Context, target: Expression, type: Type): { code: string; isExact: boolean } {
  if (target.kind === "name") {
    const variable = variableAt(cx, target);
    variable.slot.add(type);
    cx.forget(variable.spelled);
    return { code: variable.spelled, isExact: cx.write(variable.slot.type) === cx.write(type) };
  }
  if (target.kind === "star") {
    const { code } = pattern(cx, target.value, type);
    return { code: `...${code}`, isExact: false };
  }
  if (
    target.kind !== "tuple" && target.kind !== "list" ||
    target.items.slice(0, -1).some(({ kind }) => kind === "star")
  ) throw new Gap("Unpacking into this has no counterpart");
  const seen = new Set<string>();
  const parts = target.items.map((item, index) => {
    const isRepeat = item.kind === "name" &&
      (seen.has(item.id) || item.id === "_" && variableAt(cx, item).uses.every(({ isWrite }) => isWrite));
    if (item.kind === "name") seen.add(item.id);
    return isRepeat
      ? { code: "", isExact: true }
      : pattern(cx, item, cx.program.inference.read(partOf(type, target.items, index)));
  });
  const fits = !type.nullable &&
    (isUnknown(type) || type.kind === "list" || type.kind === "tuple" && type.items.length === parts.length);
  return {
    code: `[${parts.map(({ code }) => code).join(", ").replace(/(, )+$/, "")}]`,
    isExact: fits && parts.every(({ isExact }) => isExact),
  };
}

export function isPattern(target: Expression): boolean {
  if (target.kind === "star") return isPattern(target.value);
  return target.kind === "name" ||
    (target.kind === "tuple" || target.kind === "list") &&
      target.items.every((item, index) =>
        isPattern(item) && (item.kind !== "star" || index === target.items.length - 1)
      );
}

/** Whether the type checker gives a new variable this type by itself. */
export function needsNoType(cx: Context, value: Value, type: Type, isConstant: boolean): boolean {
  if (
    value.isLoose || type.nullable && !isConstant || value.type.kind === "none" ||
    cx.write(type) !== cx.write(value.type)
  ) return false;
  if (type.kind === "str" && type.name) return isConstant;
  if (isPrimitive(type)) return true;
  if (
    hasPart(
      type,
      (part) =>
        part.kind === "function" || part.kind === "class" || part.kind === "promise" || part.kind === "iter",
    )
  ) return isConstant && type.kind === "function" && Boolean(type.of);
  // The checker would take a list for one of the very classes that it begins with.
  return isConstant
    ? !hasPart(
      type,
      (part) => part !== type && (isUnknown(part) || part.kind === "library" || part.kind === "object"),
    ) || /^py\.(?!list)\w+\(.*\)$/s.test(value.code) && !/\)\.\w/.test(value.code)
    : value.code.startsWith("new ") && type.kind === "object";
}

/** Whether it reads something that may be None, and whose state the checker follows round the loop. */
export function feedsOnLoop(cx: Context, { code }: Value): boolean {
  return [...cx.scope.variables.values()].flatMap(({ allParts }) => allParts).some((
    { slot, spelled, isConstant },
  ) =>
    !isConstant && !slot.isPending && (slot.type.nullable || slot.type.kind === "bool") &&
    new RegExp(`\\b${spelled}\\b`).test(code)
  ) || /\bthis\.\w+!/.test(code);
}
