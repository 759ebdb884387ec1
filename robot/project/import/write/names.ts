// Names as values: the project's variables, and what the libraries offer.
import { ENUMS, findInRaccoon, RACCOON_CLASSES } from "../library/raccoon.ts";
import { type Counterpart, readType } from "../library/signature.ts";
import { BUILT_IN_METHODS, STANDARD } from "../library/standard.ts";
import * as library from "../../../mod.ts";
import { ClassInfo } from "../model/classes.ts";
import { type Meaning, Module } from "../model/modules.ts";
import { type FunctionInfo, Variable } from "../model/scopes.ts";
import { ANY, FUNCTION, PENDING, STR, withNullable } from "../model/types.ts";
import { atom, Gap, Level, quote, type Value } from "./code.ts";
import type { Context } from "./context.ts";

/** Built-in functions that are passed on, as in `key=abs` or `defaultdict(list)`. */
const AS_FUNCTIONS: Record<string, string> = {
  abs: "Math.abs",
  len: "py.len",
  int: "py.int",
  float: "py.float",
  str: "py.str",
  repr: "py.repr",
  bool: "py.truthy",
  list: "py.list",
  tuple: "py.list",
  set: "py.set",
  dict: "py.dict",
  round: "py.round",
  sum: "py.sum",
  sorted: "py.sorted",
  print: "#info",
};

/** The counterpart of a dotted name from outside the project. */
export function counterpartOf(dotted: string): Counterpart | undefined {
  return dotted.startsWith("raccoon.") ? findInRaccoon(dotted.split(".").at(-1)!) : STANDARD.get(dotted);
}

export function isClassOfLibrary(dotted: string, found: Counterpart): boolean {
  return dotted.startsWith("raccoon.")
    ? RACCOON_CLASSES.get(found.name) === found
    : /^py\.[A-Z]/.test(found.spelled);
}

export function spellingOf(cx: Context, dotted: string, { spelled }: Counterpart): string {
  return dotted.startsWith("raccoon.")
    ? cx.import(spelled.toLowerCase() === "defs" ? "defs" : "raccoon", spelled === "defs" ? "Defs" : spelled)
    : spelled;
}

export function missing(dotted: string): Gap {
  const name = dotted.replace(/^builtins\./, "").replace(/^raccoon\..*?(\w+)$/, "The library's $1");
  return new Gap(/^src\./.test(name) ? `${name} cannot be found or read` : `${name} has no counterpart`);
}

export function named(cx: Context, meaning: Meaning): Value {
  if (meaning instanceof Module) throw new Gap("A module as a value has no counterpart");
  if (!(meaning instanceof Variable)) return external(cx, meaning);
  const { definition } = meaning;
  if (definition instanceof ClassInfo) {
    cx.program.inference.learn(cx.program, "hasClassValues", true);
    if (definition.constructorInfo) escape(cx, definition.constructorInfo);
  } else if (definition) escape(cx, definition);
  return variableValue(cx, meaning);
}

/** Notes that a function is passed on, so that anything may call it with anything. */
export function escape(cx: Context, info: FunctionInfo): void {
  cx.program.inference.learn(info, "isPositional", true);
  for (const parameter of info.parameters) info.variableOf(parameter).slot.add(ANY);
}

export function hasOwnDecorator({ decorators }: Pick<FunctionInfo, "decorators">): boolean {
  const known =
    /^(dsl|wraps|override|final|abstractmethod|staticmethod|classmethod|property|setter|cached_property|cache|lru_cache|(async)?contextmanager|on_(click|change|submit|keypad|slider|button_press|screen_tap))$/;
  return decorators.some((name) => !known.test(name));
}

export function variableValue(cx: Context, variable: Variable): Value {
  const { scope, definition, slot } = variable;
  if (scope.function?.self === variable) {
    if (cx.scope.chain.find((each) => each.function?.self) !== scope) {
      throw new Gap("The `self` of an outer class has no counterpart");
    }
    return atom("this", {
      kind: scope.function.decorators.includes("classmethod") ? "class" : "object",
      of: scope.parent!.class!,
    });
  }
  if (scope.class) {
    const member = scope.class.members.get(variable.name);
    if (!member || member.kind === "field" || member.function) {
      throw new Gap(`${variable.name} cannot be used in the body of its class`);
    }
    cx.program.inference.learn(member, "viaClass", true);
    return atom(
      `${scope.class.variable!.spelled}.${member.spelled}`,
      member.kind === "enum" ? { kind: "object", of: scope.class } : member.slot.type,
    );
  }
  if (variable.isTypeOnly || !variable.isParameter && !variable.uses.some(({ isWrite }) => isWrite)) {
    throw new Gap(`${variable.name} has no value`);
  }
  if (variable.mayStop) cx.noteMayStop();
  const code = cx.nameOf(variable);
  if (definition instanceof ClassInfo) {
    return atom(code, definition.gap ? ANY : { kind: "class", of: definition });
  }
  if (definition) {
    return atom(code, hasOwnDecorator(definition) ? ANY : { kind: "function", of: definition }, {
      isLoose: false,
    });
  }
  const isRest = scope.function?.parameters.some(({ name, star }) =>
    star === "*" && name.id === variable.name
  );
  if (isRest) return atom(code, { kind: "list", item: slot.type, isTuple: true });
  const value = atom(code, slot.type, { widen: (type) => slot.add(type), isLiteral: variable.isLiteral });
  return narrowed(cx, value);
}

export function narrowed(cx: Context, value: Value): Value {
  if (!cx.knows("some", value)) return value;
  return {
    ...value,
    type: value.type.kind === "none" ? cx.program.inference.read(PENDING) : withNullable(value.type),
  };
}

function external(cx: Context, dotted: string): Value {
  const [owner, name] = dotted.split(".").slice(-2);
  if (dotted === "builtins.__file__") return atom(`py.abspath(${quote(cx.file.module.path!)})`, STR);
  if (dotted.startsWith("raccoon.") && Object.hasOwn(ENUMS, owner) && name in Reflect.get(library, owner)) {
    return atom(`${cx.import("raccoon", owner)}.${name}`, readType(ENUMS[owner]), { isLiteral: true });
  }
  if (/^raccoon\b.*\.(OdometrySource|WallDirection)\.[A-Z_]+$/.test(dotted)) {
    return atom(quote(name.toLowerCase()), STR, { isLiteral: true });
  }
  if (owner === "builtins" && Object.hasOwn(AS_FUNCTIONS, name)) {
    return atom(cx.linked(AS_FUNCTIONS[name]), FUNCTION);
  }
  if (/^builtins\.(min|max)$/.test(dotted)) {
    return {
      code: `(...values: any[]) => py.${name}(values.length > 1 ? values : values[0])`,
      type: FUNCTION,
      level: Level.Arrow,
    };
  }
  const method = dotted.startsWith("builtins.str.") && BUILT_IN_METHODS.str.get(name)?.spelled;
  if (method) {
    return method.startsWith("py.")
      ? atom(method, FUNCTION)
      : { code: `(text: any) => text.${method}()`, type: FUNCTION, level: Level.Arrow };
  }
  const found = counterpartOf(dotted);
  if (!found || found.signature && found.template) throw missing(dotted);
  const code = found.template ? cx.linked(found.template) : spellingOf(cx, dotted, found);
  if (!found.signature) return atom(code, found.result, { isLiteral: /^"|^false$/.test(code) });
  if (isClassOfLibrary(dotted, found)) cx.program.inference.learn(cx.program, "hasClassValues", true);
  return atom(
    code,
    isClassOfLibrary(dotted, found) ? FUNCTION : { kind: "function", signature: found.signature },
  );
}
