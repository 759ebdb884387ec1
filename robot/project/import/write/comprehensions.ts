// Comprehensions become chains of `filter` and `map`, or loops where those would change the meaning.
import { ANY, BOOL, itemOf, listOf, type Type } from "../model/types.ts";
import { type Clause, contains, type Expression, type ExpressionOf } from "../read/syntax.ts";
import { loopHead } from "./assignments.ts";
import { arrow, atom, bound, braces, Level, lines, type Value } from "./code.ts";
import { condition } from "./conditions.ts";
import type { Context } from "./context.ts";
import { expression } from "./expressions.ts";
import { asArray, iterable } from "./indexing.ts";
import { hoistedDeclarations, pattern } from "./variables.ts";

type Comprehension = ExpressionOf<"comprehension">;

const awaits = (node: Comprehension): boolean =>
  contains(node, (part) => part.kind === "unary" && part.operator === "await");

function needsLoops(inner: Context, node: Comprehension): boolean {
  return inner.scope.hoisted.size > 0 || awaits(node) ||
    contains(node, ({ kind }) => kind === "walrus" || kind === "yield");
}

/** The clause's source after its tests, and the parameter that takes each of its items. */
function filtered(
  inner: Context,
  { target, tests }: Clause,
  source: Value,
  isLazy: boolean,
): { code: string; parameter: string } {
  const items = isLazy
    ? atom(`py.iter(${source.code})`, { kind: "iter", item: itemOf(source.type) })
    : asArray(inner, source);
  const bind = pattern(inner, target, inner.program.inference.read(itemOf(items.type)));
  const parameter = `${bind.code}: ${bind.isExact ? inner.write(itemOf(items.type)) : "any"}`;
  const filters = tests.map((test) => `.filter(${arrow(parameter, condition(inner, test).value)})`);
  return { code: bound(items) + filters.join(""), parameter };
}

export function comprehension(cx: Context, node: Comprehension, makes = node.makes): Value {
  const inner = cx.within(cx.scopeOf(node));
  const isLazy = makes === "generator";
  const { code, item } = needsLoops(inner, node)
    ? asLoops(cx, inner, node)
    : asChain(cx, inner, node, isLazy);
  if (makes === "set") return atom(`py.set(${code})`, { kind: "set", item });
  if (makes === "dict") {
    return atom(
      `py.dict(${code})`,
      item.kind === "tuple" ? { kind: "map", key: item.items[0], item: item.items[1] } : ANY,
    );
  }
  if (isLazy) return atom(code.startsWith("py.iter(") ? code : `py.iter(${code})`, { kind: "iter", item });
  return atom(code, listOf(item));
}

function asChain(
  cx: Context,
  inner: Context,
  node: Comprehension,
  isLazy: boolean,
): { code: string; item: Type } {
  const stages = node.clauses.map((clause, index) =>
    filtered(inner, clause, expression(index ? inner : cx, clause.source), isLazy)
  );
  const item = expression(inner, node.item);
  const last = stages.pop()!;
  const isItself = last.parameter.startsWith(`${item.code}:`) && node.clauses.at(-1)!.tests.length > 0 &&
    !item.type.nullable;
  const result = item.isLoose || item.type.nullable
    ? `(${last.parameter}): ${inner.write(item.type)} => ${
      item.code.startsWith("{") ? `(${item.code})` : item.code
    }`
    : arrow(last.parameter, item);
  const code = stages.reduceRight(
    (rest, stage) => `${stage.code}.flatMap((${stage.parameter}) => ${rest})`,
    isItself ? last.code : `${last.code}.map(${result})`,
  );
  return { code, item: item.type };
}

function asLoops(cx: Context, inner: Context, node: Comprehension): { code: string; item: Type } {
  const name = inner.fresh("items");
  const heads = node.clauses.map(({ target, source, tests }, index) => ({
    head: loopHead(inner, target, iterable(inner, expression(index ? inner : cx, source))),
    tests: tests.map((test) => condition(inner, test).value.code),
  }));
  const item = expression(inner, node.item);
  const loops = heads.reduceRight(
    (body, { head, tests }) =>
      `${head.code} ${
        braces(lines(
          head.first,
          tests.reduceRight((rest, test) => `if (${test}) ${braces(rest)}`, body),
        ))
      }`,
    `${name}.push(${item.code});`,
  );
  const body = braces(
    lines(`const ${name}: any[] = [];`, hoistedDeclarations(inner, undefined), loops, `return ${name};`),
  );
  return { code: awaits(node) ? `(await (async () => ${body})())` : `(() => ${body})()`, item: item.type };
}

/** `any(…)` and `all(…)`, which stop at the first item that decides. */
export function quantifier(cx: Context, node: Expression, method: "some" | "every"): Value {
  const inner = node.kind === "comprehension" && node.makes === "generator" && node.clauses.length === 1 &&
    cx.within(cx.scopeOf(node));
  if (!inner || node.kind !== "comprehension" || needsLoops(inner, node)) {
    return atom(`py.${method}(${expression(cx, node).code})`, BOOL);
  }
  const source = expression(cx, node.clauses[0].source);
  const { code, parameter } = filtered(inner, node.clauses[0], source, source.type.kind === "iter");
  return {
    code: `${code}.${method}(${arrow(parameter, condition(inner, node.item).value)})`,
    type: BOOL,
    level: Level.Atom,
  };
}
