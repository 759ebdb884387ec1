// Which parameter each argument of a call belongs to.
import type { ParameterSpec, Signature } from "../library/signature.ts";
import type { Inference } from "../model/inference.ts";
import type { FunctionInfo } from "../model/scopes.ts";
import { ANY } from "../model/types.ts";
import { type Argument, isNone } from "../read/syntax.ts";
import { Gap } from "./code.ts";

/** An argument with `*` or `**` may have no parameter. */
export type Binding = Map<Argument, ParameterSpec | undefined>;

function passingOf(info: FunctionInfo, index: number): ParameterSpec["passing"] {
  const stars = info.parameters.map(({ star }) => star);
  if (stars[index]) return stars[index] === "*" ? "rest" : "keywords";
  const isOption = stars.some(Boolean)
    ? stars.slice(0, index).includes("*")
    : !info.isPositional && index >= info.optionsFrom;
  return isOption ? "option" : "position";
}

export function signatureOf(info: FunctionInfo): Signature {
  const hasStars = info.parameters.some(({ star }) => star);
  const source = info.scope.module.parsed.text.slice(info.node.from, info.node.to);
  const parameters = info.parameters.map((parameter, index): ParameterSpec => {
    const { name: { id: name }, star, fallback } = parameter;
    const { spelled, slot } = info.variableOf(parameter);
    const hasOtherDefault = fallback && !isNone(fallback);
    const expectsNone = hasOtherDefault && (slot.hint?.nullable || source.includes(`${name} is `));
    return {
      name,
      option: hasStars ? name : spelled.replace(/(?<=[^_])_$/, ""),
      passing: passingOf(info, index),
      isRequired: !star && !fallback,
      slot,
      hasOtherDefault,
      wanted: expectsNone ? "nullable" : undefined,
    };
  });
  return { text: "", parameters, result: ANY, of: info };
}

/** Throws a `Gap` if the arguments do not fit. */
export function bind(args: readonly Argument[], { parameters }: Signature, callee: string): Binding {
  const binding: Binding = new Map();
  const takesMany = ({ passing }: ParameterSpec) => passing === "rest" || passing === "keywords";
  const isBound = (spec: ParameterSpec) => binding.values().some((each) => each === spec);
  let position = 0;
  const parameterOf = ({ keyword, star }: Argument): ParameterSpec | undefined => {
    if (star === "**") return undefined;
    if (keyword) {
      // The tables write an optional last parameter, such as the default of `next`, with a star.
      const named = parameters.find((spec) => spec.name === keyword && !(spec.slot && takesMany(spec)));
      return named ?? parameters.find(({ passing }) => passing === "keywords");
    }
    const next = parameters[position];
    if (next?.passing !== "rest") position++;
    return next?.passing === "keywords" ? undefined : next;
  };
  for (const arg of args) {
    const spec = parameterOf(arg);
    if (!arg.star && (!spec || !takesMany(spec) && isBound(spec))) {
      throw new Gap(
        `${callee} takes no ${arg.keyword ? `argument ${arg.keyword}` : "further argument"} here`,
      );
    }
    if (spec?.passing === "unsupported" && !isNone(arg.value)) {
      throw new Gap(`The argument ${spec.name} of ${callee} has no counterpart`);
    }
    binding.set(arg, spec);
  }
  const lacking = parameters.find((spec) => spec.isRequired && !isBound(spec));
  if (lacking && !args.some(({ star }) => star)) {
    throw new Gap(`${callee} lacks its argument ${lacking.name}`);
  }
  return binding;
}

export function fits(args: readonly Argument[], signature: Signature): boolean {
  try {
    return Boolean(bind(args, signature, ""));
  } catch (error) {
    if (error instanceof Gap) return false;
    throw error;
  }
}

/** A parameter with a default moves into an options object once some call names it, unless one spreads a list. */
export function learnFromCall(inference: Inference, info: FunctionInfo, binding: Binding): void {
  for (const [{ keyword, star }, spec] of binding) {
    const index = info.parameters.findIndex(({ name }) => name.id === keyword);
    if (star === "*" && spec?.passing !== "rest") inference.learn(info, "isPositional", true);
    if (index >= 0 && !spec!.isRequired) {
      inference.learn(info, "optionsFrom", Math.min(info.optionsFrom, index));
    }
  }
}
