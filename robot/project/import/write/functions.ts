// Functions, methods and lambdas.
import { readType } from "../library/signature.ts";
import type { Program } from "../model/program.ts";
import { type FunctionInfo, Variable } from "../model/scopes.ts";
import {
  ANY,
  BOOL,
  FUNCTION,
  isAssignable,
  libraryType,
  listOf,
  NONE,
  type Type,
  withNullable,
} from "../model/types.ts";
import {
  contains,
  type Expression,
  type ExpressionOf,
  isNone,
  lastName,
  literalText,
  type Parameter,
  type Statement,
  type StatementOf,
} from "../read/syntax.ts";
import { readAnnotation } from "./annotations.ts";
import { signatureOf } from "./arguments.ts";
import { assignment, exported, keywordAt, variableAt } from "./assignments.ts";
import { staticMeaning } from "./attributes.ts";
import { arrow, atom, bound, braces, cast, Gap, Level, lines, property, type Value } from "./code.ts";
import { docComment, listed, type Piece } from "./comments.ts";
import { truth } from "./conditions.ts";
import type { Context } from "./context.ts";
import { expression, started } from "./expressions.ts";
import { escape, hasOwnDecorator } from "./names.ts";
import { block } from "./statements.ts";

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
  // An async function hands on the result of a promise that it returns.
  info.result.add(info.isAsync && given.type.kind === "promise" ? given.type.item : given.type);
  const { type } = info.result;
  if (given.code === "undefined" && (type.kind === "none" || !node && type.kind === "any")) return "return;";
  if (info.isAsync && given.type.kind === "promise") return `return ${cast(given).code};`;
  return `return ${
    cx.fit(given.isVoid && type.kind !== "none" ? cast(given, "any", given.type) : given, type)
  };`;
}

/** Python works a default out once, where the function is defined. */
function defaultValue(outer: Context, info: FunctionInfo, { fallback, name, from, to }: Parameter): Value {
  const value = expression(outer, fallback!);
  const changes = (node: Expression | Statement) => {
    const meaning = node.kind === "name" && staticMeaning(outer, node);
    return meaning instanceof Variable && !meaning.isConstant ||
      /^(call|list|dict|set|comprehension)$/.test(node.kind);
  };
  const isField = from === to;
  if (isField || !contains(fallback!, changes)) return value;
  const kept = outer.fresh(`${info.variableOf({ name } as Parameter).spelled.replace(/_$/, "")}Default`);
  outer.before.push(`const ${kept}: any = ${value.code};`);
  return atom(kept, value.type);
}

/** The parameter list, and statements that have to open the body. */
export function parameterList(
  outer: Context,
  cx: Context,
  info: FunctionInfo,
): { code: string; opening: string } {
  const specs = signatureOf(info).parameters;
  const lastRequired = specs.findLastIndex(({ isRequired, passing }) => isRequired && passing === "position");
  const rest = specs.findIndex(({ passing }) => passing === "rest");
  const pieces = cx.file.comments.attach(info.parameters.map((parameter, index) => {
    const variable = info.variableOf(parameter);
    const spec = specs[index];
    const fallback = parameter.fallback && defaultValue(outer, info, parameter);
    if (fallback) variable.slot.add(fallback.type);
    const type = spec.passing === "rest" ? listOf(variable.slot.type) : variable.slot.type;
    const initial = fallback && !isNone(parameter.fallback) ? ` = ${cx.fit(fallback, type)}` : "";
    const isOptional = Boolean(fallback) || info.isLoose;
    const written = cx.write(
      isOptional && !initial && type.nullable === 1 && index > lastRequired ? withNullable(type) : type,
    );
    const name = variable.spelled;
    const isObvious = initial && fallback!.isLiteral && /^(number|string|boolean)$/.test(written) &&
      (parameter.fallback!.kind !== "attribute");
    const code = spec.passing === "rest"
      ? `...${name}: ${rest < specs.length - 1 ? "any[]" : written}`
      : spec.passing === "keywords"
      ? `${name}: any = {}`
      : isObvious
      ? name + initial
      : `${name}${isOptional && !initial && index > lastRequired ? "?" : ""}: ${written}${initial}`;
    return {
      ...parameter,
      code,
      spec,
      binding: property(spec.option, name) + initial,
      field: `${spec.option}${isOptional ? "?" : ""}: ${written}`,
    };
  }));
  if (rest >= 0 && rest < specs.length - 1) {
    const named = pieces.slice(rest + 1).map(({ spec, binding }, index) =>
      spec.passing === "keywords"
        ? `...${info.variableOf(info.parameters[rest + 1 + index]).spelled}`
        : binding
    );
    return {
      code: listed("(", pieces.slice(0, rest + 1), ")"),
      opening: `let { ${named.join(", ")} } = py.takeNamed(${
        info.variableOf(info.parameters[rest]).spelled
      });`,
    };
  }
  const options = pieces.filter(({ spec }) => spec.passing === "option");
  const object: Piece[] = options.length === 0 ? [] : [{
    code: `${listed("{ ", options.map((piece) => ({ ...piece, code: piece.binding })), " }")}: { ${
      options.map(({ field }) => field).join("; ")
    } }${options.some(({ spec }) => spec.isRequired) ? "" : " = {}"}`,
  }];
  return {
    code: listed("(", [...pieces.filter(({ spec }) => spec.passing !== "option"), ...object], ")"),
    opening: "",
  };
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
  inference.learn(info, "isPositional", true);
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
  return { code, type: FUNCTION, level: Level.Arrow };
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
