// A function's parameter list.
import { type FunctionInfo, Variable } from "../model/scopes.ts";
import { listOf, withNullable } from "../model/types.ts";
import { contains, type Expression, isNone, type Parameter, type Statement } from "../read/syntax.ts";
import { signatureOf } from "./signatures.ts";
import { staticMeaning } from "./attributes.ts";
import { atom, property, type Value } from "./code.ts";
import { listed, type Piece } from "./comments.ts";
import type { Context } from "./context.ts";
import { expression } from "./expressions.ts";

/** Python works a default out once, where the function is defined. */
function defaultValue(outer: Context, info: FunctionInfo, { fallback, name, from, to }: Parameter): Value {
  const isField = from === to;
  const value = isField || fallback!.kind === "name"
    ? expression(outer, fallback!)
    : outer.whileLoading(() => expression(outer, fallback!));
  const changes = (node: Expression | Statement) => {
    const meaning = node.kind === "name" && staticMeaning(outer, node);
    return meaning instanceof Variable && !meaning.isConstant ||
      /^(call|list|dict|set|comprehension)$/.test(node.kind);
  };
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
