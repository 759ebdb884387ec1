// Functions, methods and lambdas.
import { readType } from "../library/signature.ts";
import type { Program } from "../model/program.ts";
import type { FunctionInfo } from "../model/scopes.ts";
import { ANY, BOOL, FUNCTION, isAssignable, libraryType, NONE, type Type } from "../model/types.ts";
import {
  type Expression,
  type ExpressionOf,
  lastName,
  literalText,
  type Statement,
  type StatementOf,
} from "../read/syntax.ts";
import { readAnnotation } from "./annotations.ts";
import { assignment } from "./assignments.ts";
import { arrow, atom, bound, braces, cast, Gap, Level, lines, type Value } from "./code.ts";
import { docComment } from "./comments.ts";
import { truth } from "./conditions.ts";
import type { Context } from "./context.ts";
import { expression, started } from "./expressions.ts";
import { escape, hasOwnDecorator } from "./names.ts";
import { parameterList } from "./parameters.ts";
import { block } from "./statements.ts";
import { exported, keywordAt, variableAt } from "./variables.ts";

/** The methods whose result the library checks. Those of the others are their own affair. */
const FIXED_RESULTS = /^(sequence|build|check|onUpdate|describe|\w+Resources)$/;

/** Reads what annotations and the library say about a function's types. */
export function annotateFunction(program: Program, info: FunctionInfo): void {
  const outer = info.scope.parent!;
  info.parameters.forEach((parameter, index) => {
    const { slot } = info.variableOf(parameter);
    const wanted = info.hook?.signature?.parameters[index]?.wanted;
    const hint = readAnnotation(parameter.annotation, outer, program);
    const isRobot = /^_?robot$/.test(parameter.name.id) && !parameter.star &&
      (!parameter.annotation ||
        /Robot/.test(literalText(parameter.annotation) ?? lastName(parameter.annotation)));
    if (info.isLoose || parameter.star === "**") slot.fix(ANY);
    else slot.annotate(wanted ? readType(wanted) : isRobot ? libraryType("Robot") : hint);
    if (info.hook?.signature?.parameters[index]) slot.add(wanted ? readType(wanted) : ANY);
  });
  if (info.hook && FIXED_RESULTS.test(info.hook.spelled) && !info.isAsync) info.result.fix(info.hook.result);
  else if (info.isLoose) info.result.fix(ANY);
  else if (info.node.kind === "def" && !info.isGenerator) {
    info.result.annotate(readAnnotation(info.node.returns, outer, program));
  }
}

/** The type of a call. */
export function resultOf(cx: Context, info: FunctionInfo): Type {
  if (info.isGenerator) {
    return info.isAsync || info.decorators.some((name) => name.endsWith("contextmanager"))
      ? ANY
      : { kind: "iter", item: cx.program.inference.read(info.result.type) };
  }
  return info.isAsync ? { kind: "promise", item: info.result.type } : info.result.type;
}

export function writtenResult(cx: Context, info: FunctionInfo): string {
  if (info.isGenerator) return info.isAsync ? "AsyncGenerator<any>" : "Generator<any>";
  const { type } = info.result;
  const written = type.kind === "none" ? "void" : cx.write(type);
  return info.isAsync ? `Promise<${written}>` : written;
}

export function returnStatement(cx: Context, node: Expression | undefined): string {
  const info = cx.function;
  if (!info) throw new Gap("`return` stands outside a function");
  if (info.isGenerator || info.node.kind === "def" && info.node.name.id === "__init__") return "return;";
  const isTest = info.result.isFixed && info.result.type.kind === "bool";
  const given = !node
    ? atom(isTest ? "false" : "undefined", isTest ? BOOL : NONE)
    : isTest
    ? truth(cx, node)
    : started(cx, node);
  if (info.hook?.spelled === "serialize" && given.type.kind !== "record") {
    info.result.add(ANY);
    return `return py.plain(${given.code});`;
  }
  // An async function hands on the result of a promise that it returns.
  info.result.add(info.isAsync && given.type.kind === "promise" ? given.type.item : given.type);
  const { type } = info.result;
  if (given.code === "undefined" && (type.kind === "none" || !node && type.kind === "any")) return "return;";
  if (info.isAsync && given.type.kind === "promise") return `return ${cast(given).code};`;
  return `return ${
    cx.fit(given.isVoid && type.kind !== "none" ? cast(given, "any", given.type) : given, type)
  };`;
}

export function splitDocstring(body: Statement[]): [comment: string | undefined, rest: Statement[]] {
  const text = body[0]?.kind === "expression" ? literalText(body[0].value) : undefined;
  return text === undefined ? [undefined, body] : [text.trim() && docComment(text), body.slice(1)];
}

export interface WrittenFunction {
  comment: string | undefined;
  parameters: string;
  result: string;
  body: string;
}

/** `arrange` may reorder the statements, and `opening` comes before them. */
export function writeFunction(
  outer: Context,
  info: FunctionInfo,
  arrange = (_cx: Context, body: Statement[]) => ({ body, opening: "" }),
): WrittenFunction {
  const node = info.node as StatementOf<"def">;
  const cx = outer.within(info.scope);
  const { inference } = cx.program;
  const [comment, statements] = splitDocstring(node.body);
  const parameters = parameterList(outer, cx, info);
  const { body, opening } = arrange(cx, statements);
  const isStub =
    statements.every((each) =>
      each.kind === "pass" || each.kind === "expression" && each.value.kind === "constant"
    ) && (info.decorators.includes("abstractmethod") || info.scope.parent!.class?.describes);
  let code = lines(parameters.opening, opening, block(cx, body));
  if (cx.facts && !info.isGenerator && !isStub && node.name.id !== "__init__") {
    const ending = returnStatement(cx, undefined);
    if (ending !== "return;") code = lines(code, ending);
  } else if (isStub && !info.decorators.includes("abstractmethod")) {
    code = "throw new py.NotImplementedError();";
  }
  const before = inference.pendingReads;
  const result = writtenResult(cx, info);
  inference.pendingReads = before;
  if (info.decorators.some((name) => /^(lru_cache|cache|cached_property)$/.test(name))) {
    const key = [
      info.self ? `"${node.name.id}"` : "",
      ...info.parameters.map((parameter) => info.variableOf(parameter).spelled),
    ].filter(Boolean);
    code = `return py.cached(${
      info.self ? "this" : info.scope.parent!.class?.name ?? variableAt(outer, node.name).spelled
    }, [${key.join(", ")}], ${info.isAsync ? "async " : ""}(): ${result} => ${braces(code)});`;
  }
  return { comment, parameters: parameters.code, result, body: braces(code) };
}

function usesSelf({ scope, node }: FunctionInfo): boolean {
  const self = scope.chain.find((each) => each.function?.self)?.function?.self;
  return Boolean(self?.uses.some(({ name }) => node.from <= name.from && name.to <= node.to));
}

export function functionStatement(cx: Context, node: StatementOf<"def">): string {
  const info = cx.scopeOf(node).function!;

  const variable = variableAt(cx, node.name);
  const isDecorated = hasOwnDecorator(info);
  if (!variable.definition || isDecorated) escape(cx, info);
  const wrappers = node.decorators.filter((each) => hasOwnDecorator({ decorators: [lastName(each)] })).map((
    each,
  ) => expression(cx, each));
  const { comment, parameters, result, body } = writeFunction(cx, info);
  const [start, star] = [info.isAsync ? "async " : "", info.isGenerator ? "*" : ""];
  const keyword = keywordAt(cx, node.name);
  if (keyword === "const" && !isDecorated && !usesSelf(info)) {
    return lines(
      comment,
      `${exported(variable)}${start}function${star} ${variable.spelled}${parameters}: ${result} ${body}`,
    );
  }
  const code = star
    ? `(${start}function* ${parameters.replace("(", "(this: any, ")}: ${result} ${body}).bind(${
      usesSelf(info) ? "this" : "undefined"
    })`
    : `${start}${parameters}: ${result} => ${body}`;
  const wrapped = wrappers.reduceRight((inner, wrapper) => `${bound(cast(wrapper))}(${inner})`, code);
  return lines(
    comment,
    assignment(cx, node.name, {
      code: wrapped,
      type: variable.definition && !isDecorated ? { kind: "function", of: info } : ANY,
      level: Level.Arrow,
    }),
  );
}

/** `given` are the types of the arguments that it will get, and `wanted` that of its result. */
export function lambda(
  outer: Context,
  node: ExpressionOf<"lambda">,
  given?: Type[],
  wanted: Type = ANY,
): Value {
  const info = outer.scopeOf(node).function!;
  const cx = outer.within(info.scope);
  const { inference } = cx.program;
  const before = inference.pendingReads;
  info.isPositional = true;
  info.parameters.forEach((parameter, index) => {
    if (given?.[index] || !given || !parameter.fallback) {
      info.variableOf(parameter).slot.add(given?.[index] ?? ANY);
    }
  });
  const parameters = parameterList(outer, cx, info);
  const value = wanted.kind === "bool" ? truth(cx, node.result) : started(cx, node.result);
  info.result.add(value.type);
  // Its own type does not depend on that of its result.
  inference.pendingReads = before;
  const result = { code: cx.fit(value, wanted) };
  const code = parameters.opening
    ? `${parameters.code} => ${braces(`${parameters.opening}\nreturn ${result.code};`)}`
    : arrow(
      parameters.code.slice(1, -1),
      value.code === "undefined" && wanted === ANY ? atom("undefined", NONE) : result,
    );
  return { code: info.isAsync ? `async ${code}` : code, type: FUNCTION, level: Level.Arrow };
}

/** A function that the library calls. */
export function callback(cx: Context, node: Expression, given: Type[], wanted: Type = ANY): Value {
  if (node.kind === "lambda") return lambda(cx, node, given, wanted);
  const value = cx.solid(expression(cx, node));
  const info = value.type.kind === "function" ? value.type.of : undefined;
  if (value.type.kind === "class") {
    return { code: `(value: any) => py.call(${value.code}, value)`, type: FUNCTION, level: Level.Arrow };
  }
  if (!info) return value.type.kind === "function" && wanted !== ANY ? cast(value) : value;
  const result = resultOf(cx, info);
  if (wanted.kind === "bool" && result.kind !== "bool") {
    return {
      code: `(robot: any) => py.truthy(${bound(cast(value))}(robot))`,
      type: FUNCTION,
      level: Level.Arrow,
    };
  }
  const takesThem = info.parameters.every((parameter, index) =>
    !given[index] || isAssignable(given[index], info.variableOf(parameter).slot.type)
  );
  return isAssignable(result, wanted) && takesThem && (wanted === ANY || result.kind !== "none")
    ? value
    : cast(value);
}
