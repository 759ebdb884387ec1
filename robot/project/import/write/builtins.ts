// Built-in functions whose TypeScript, or whose result's type, depends on their arguments.
import {
  ANY,
  BOOL,
  FLOAT,
  FUNCTION,
  INT,
  isDict,
  isExactly,
  isSequence,
  itemOf,
  join,
  joinAll,
  listOf,
  NONE,
  NUMBER,
  PENDING,
  STR,
  type Type,
} from "../model/types.ts";
import { type Argument, literalText } from "../read/syntax.ts";
import { Arguments } from "./arguments.ts";
import { signatureOf } from "./signatures.ts";
import { staticMeaning } from "./attributes.ts";
import { valueCall } from "./calls.ts";
import { arrow, atom, bound, cast, Gap, Level, property, type Value } from "./code.ts";
import { quantifier } from "./comprehensions.ts";
import { asBoolean } from "./conditions.ts";
import type { Context } from "./context.ts";
import { Given, helper } from "./given.ts";
import { asArray } from "./indexing.ts";
import { classCodes, getattr } from "./reflection.ts";
import { keywordObject } from "./special_methods.ts";
import { asText, shapedText } from "./text.ts";

const isNumber = ({ type }: Value): boolean => type.kind === "number";

function extreme(name: string, given: Given): Value {
  const { cx } = given;
  const args = given.all("values");
  const values = args.map((arg) => given.valueOf(arg));
  const hasStar = args.some(({ star }) => star);
  if (values.length > 1 && !hasStar && !given.node("key") && values.some(isNumber)) {
    const codes = values.map((value) =>
      value.type.kind === "bool" ? `Number(${value.code})` : cx.fit(value, NUMBER)
    );
    return atom(
      `Math.${name}(${codes.join(", ")})`,
      values.every(isNumber) ? { ...joinAll(values.map(({ type }) => type)), nullable: 0 } : NUMBER,
    );
  }
  const items = values.length === 1 && !hasStar ? values[0] : atom(
    `[${values.map(({ code }, index) => args[index].star ? `...py.each(${code})` : code).join(", ")}]`,
    listOf(joinAll(values.map(({ type }, index) => args[index].star ? itemOf(type) : type))),
  );
  const fallback = given.value("default");
  return helper(
    name,
    join(cx.program.inference.read(itemOf(items.type)), fallback?.type ?? PENDING),
    items.code,
    given.key(items),
    fallback?.code,
  );
}

function copyOf(given: Given, isTuple: boolean): Value {
  const items = given.value("iterable");
  const type: Type = { kind: "list", item: items ? itemOf(items.type) : PENDING, isTuple };
  if (!items) return atom("[]", type, { isLoose: true });
  const isNew = given.node("iterable")!.kind === "comprehension" ||
    /^py\.(range|keys|values|items|zip|enumerate|reversed)\(/.test(items.code) && items.type.kind === "list";
  return isNew ? { ...items, type } : { ...asArray(given.cx, items, true), type };
}

function dict(args: Arguments): Value {
  const [source] = args.all.filter(({ keyword, star }) => !keyword && !star).map((arg) => args.value(arg));
  const named = args.all.filter(({ keyword, star }) => keyword || star).map((arg) => ({
    arg,
    ...args.value(arg),
  }));
  const object = `{ ${
    named.map(({ arg, code }) => arg.keyword ? property(arg.keyword, code) : `...py.plain(${code})`).join(
      ", ",
    )
  } }`;
  if (named.length > 0 && !source) {
    return atom(object, {
      kind: "record",
      item: joinAll(named.map(({ arg, type }) => arg.keyword ? type : ANY)),
    }, { isLoose: true });
  }
  if (named.length > 0) return helper("merge", { kind: "map", key: ANY, item: ANY }, source.code, object);
  if (source?.type.kind === "record") return helper("copy", { ...source.type, nullable: 0 }, source.code);
  const pair = source
    ? isDict(source.type)
      ? { kind: "tuple", items: [itemOf(source.type), source.type.item] } as Type
      : itemOf(source.type)
    : PENDING;
  const [key, item] = pair.kind === "tuple"
    ? pair.items
    : pair.kind === "pending"
    ? [PENDING, PENDING]
    : [ANY, ANY];
  return helper("dict", { kind: "map", key, item }, source?.code);
}

/** With named arguments, it is a function that takes the parameters before the first of them. */
function partial(cx: Context, args: Arguments): Value {
  const [first, ...given] = args.all;
  if (!given.some(({ keyword }) => keyword)) {
    return atom(`py.partial${args.enclose(args.inOrder())}`, FUNCTION);
  }
  const callee = args.value(first);
  const { type } = callee;
  const signature = type.kind === "function" ? type.of ? signatureOf(type.of) : type.signature : undefined;
  const [placed, named] = [false, true].map((isNamed) =>
    given.filter(({ keyword }) => Boolean(keyword) === isNamed)
  );
  const end =
    signature?.parameters.findIndex(({ name, passing }) =>
      passing === "rest" || named.some(({ keyword }) => keyword === name)
    ) ?? 0;
  const open = signature?.parameters.slice(placed.length, Math.max(end, 0)) ?? [];
  const later = open.map((
    { option },
  ): [Argument, Value] => [{
    from: first.to,
    to: first.to,
    value: { ...first.value, kind: "unknown", what: "" },
  }, atom(cx.fresh(option), ANY)]);
  const call = valueCall(
    cx,
    callee,
    new Arguments(cx, args.call, [...placed, ...later.map(([arg]) => arg), ...named], new Map(later)),
  );
  for (const [, { code }] of later) cx.release(code);
  return {
    code: arrow(later.map(([, { code }]) => `${code}?: any`).join(", "), call),
    type: FUNCTION,
    level: Level.Arrow,
  };
}

type Converter = [parameters: string, convert: (given: Given, first: Value) => Value];

/** `first` is the value of a first parameter that is called `x`. */
const CONVERTERS: Record<string, Converter> = {
  len: ["x", ({ cx }, x) => {
    const { kind } = x.type;
    return isSequence(x.type) || kind === "str"
      ? kind === "tuple" ? helper("len", INT, x.code) : atom(`${bound(cx.solid(x))}.length`, INT)
      : kind === "set" || kind === "map"
      ? atom(`${bound(cx.solid(x))}.size`, INT)
      : helper("len", INT, x.code);
  }],
  abs: [
    "x",
    ({ cx }, x) => atom(`Math.abs(${cx.fit(x, NUMBER)})`, isNumber(x) ? { ...x.type, nullable: 0 } : NUMBER),
  ],
  round: ["x ndigits!", (given, x) => {
    const digits = given.value("ndigits");
    return helper(
      "round",
      !digits ? INT : isNumber(x) ? { ...x.type, nullable: 0 } : NUMBER,
      given.cx.fit(x, NUMBER),
      digits && given.cx.fit(digits, NUMBER),
    );
  }],
  int: [
    "x! base!",
    (given, x) =>
      !x
        ? atom("0", INT)
        : isExactly(x.type, "int")
        ? given.cx.solid(x)
        : isNumber(x) && !given.cx.relies()
        ? atom(`Math.trunc(${given.cx.solid(x).code})`, INT)
        : helper("int", INT, x.code, given.value("base")?.code),
  ],
  float: ["x!", (given, x) => {
    const word = /^([-+]?)(inf|infinity|nan)$/i.exec(literalText(given.node("x")) ?? "");
    if (word) {
      return { code: /nan/i.test(word[2]) ? "NaN" : `${word[1]}Infinity`, type: FLOAT, level: Level.Unary };
    }
    return !x
      ? atom("0", FLOAT)
      : isNumber(x)
      ? { ...given.cx.solid(x), type: FLOAT, widen: undefined }
      : helper("float", FLOAT, x.code);
  }],
  str: [
    "x!",
    (_, x) =>
      !x
        ? atom('""', STR)
        : x.type.kind === "number" && asText(x) === x
        ? atom(`String(${x.code})`, STR)
        : { ...asText(x), type: STR },
  ],
  repr: ["x", (_, x) => shapedText(x, "repr")],
  bool: ["x!", ({ cx }, x) => x ? asBoolean(cx, x) : atom("false", BOOL)],
  list: ["iterable!", (given) => copyOf(given, false)],
  tuple: ["iterable!", (given) => copyOf(given, true)],
  set: [
    "x!",
    (_, x) =>
      helper(
        "set",
        { kind: "set", item: x ? itemOf(x.type) : PENDING },
        x?.code === "py.dict()" ? undefined : x?.code,
      ),
  ],
  sorted: [
    "x key! reverse!",
    (given, x) =>
      helper(
        "sorted",
        listOf(itemOf(x.type)),
        x.code,
        given.key(x),
        given.value("reverse") && asBoolean(given.cx, given.value("reverse")!).code,
      ),
  ],
  reversed: ["x", (_, x) => helper("reversed", listOf(itemOf(x.type)), x.code)],
  enumerate: [
    "x start!",
    (given, x) =>
      helper(
        "enumerate",
        listOf({ kind: "tuple", items: [INT, itemOf(x.type)] }),
        x.code,
        given.value("start")?.code,
      ),
  ],
  zip: ["*iterables strict-", (given) => {
    const args = given.all("iterables");
    const values = args.map((arg) => given.valueOf(arg));
    const item: Type = args.some(({ star }) => star)
      ? { kind: "list", item: ANY, isTuple: true }
      : { kind: "tuple", items: values.map(({ type }) => itemOf(type)) };
    return helper(
      "zip",
      listOf(item),
      ...values.map(({ code }, index) => args[index].star ? `...py.each(${code})` : code),
    );
  }],
  sum: ["x start!", (given, x) => {
    const [item, start] = [given.cx.program.inference.read(itemOf(x.type)), given.value("start")];
    const isPlain = !start || isNumber(start);
    return helper(
      "sum",
      !isPlain
        ? ANY
        : item.kind === "bool"
        ? INT
        : item.kind === "number"
        ? { ...item, nullable: 0 }
        : NUMBER,
      x.code,
      start?.code,
    );
  }],
  min: ["*values key! default!", (given) => extreme("min", given)],
  max: ["*values key! default!", (given) => extreme("max", given)],
  any: ["iterable", (given) => quantifier(given.cx, given.node("iterable")!, "some")],
  all: ["iterable", (given) => quantifier(given.cx, given.node("iterable")!, "every")],
  isinstance: [
    "x classes",
    (given, x) => helper("isinstance", BOOL, x.code, ...classCodes(given.cx, given.node("classes")!)),
  ],
  type: ["x", (_, x) => atom(`${bound(cast(x))}.constructor`, ANY)],
  getattr: ["object name default!", getattr],
  print: ["*values sep! end! file! flush-", (given) => {
    const parts = given.all("values").map((arg) =>
      arg.star ? `...py.list(${given.valueOf(arg).code}).map(py.str)` : asText(given.valueOf(arg)).code
    );
    const separator = given.value("sep");
    const file = given.node("file");
    if (file && !/^sys\.std(out|err)$/.test(String(staticMeaning(given.cx, file)))) {
      const line = `[${parts.join(", ")}].join(${separator?.code ?? '" "'})`;
      const end = given.value("end")?.code ?? '"\\n"';
      return atom(`${bound(given.cx.solid(given.value("file")!))}.write(${line} + ${end})`, NONE, {
        isVoid: true,
      });
    }
    const code = separator
      ? `[${parts.join(", ")}].join(${separator.code})`
      : parts[0]?.startsWith("...")
      ? `[${parts.join(", ")}].join(" ")`
      : parts.join(", ") || '""';
    return atom(`${given.cx.import("raccoon", "info")}(${code})`, NONE, { isVoid: true });
  }],
  "collections.deque": [
    "x! maxlen!",
    (given, x) =>
      helper(
        "deque",
        listOf(x ? itemOf(x.type) : PENDING),
        x?.code ?? (given.node("maxlen") && "[]"),
        given.value("maxlen") && given.cx.fit(given.value("maxlen")!, join(NUMBER, NONE)),
      ),
  ],
  "os.getenv": ["key default!", (given) => {
    const fallback = given.value("default");
    const type = join(STR, fallback?.type ?? NONE);
    return atom(
      `${given.cx.import("raccoon", "getEnv")}(${
        [given.cx.fit(given.value("key")!, STR), ...fallback ? [fallback.code] : []].join(", ")
      })`,
      type,
      { isLoose: type.kind === "any" },
    );
  }],
  "traceback.format_exc": ["", ({ cx }) => atom(cx.caught ? `String(${cx.caught}?.stack)` : '""', STR)],
  "traceback.print_exc": ["", ({ cx }) => {
    if (!cx.caught) throw new Gap("traceback.print_exc has no counterpart outside an `except`");
    return atom(`${cx.import("raccoon", "info")}(String(${cx.caught}?.stack))`, NONE, { isVoid: true });
  }],
  "time.sleep": ["x", ({ cx }, x) => {
    if (cx.function?.isAsync) {
      return { code: `await py.sleep(${cx.fit(x, NUMBER)})`, type: NONE, level: Level.Unary, isVoid: true };
    }
    throw new Gap("time.sleep would hold up the whole robot here, because not every caller can wait");
  }],
  "operator.itemgetter": [
    "x",
    (_, x) => ({
      code: arrow("owner: any", helper("item", ANY, "owner", x.code)),
      type: FUNCTION,
      level: Level.Arrow,
    }),
  ],
};
CONVERTERS.frozenset = CONVERTERS.set;
CONVERTERS["os.environ.get"] = CONVERTERS["os.getenv"];

export function builtInCall(cx: Context, dotted: string, args: Arguments): Value | undefined {
  const name = dotted.replace(/^builtins\./, "");
  if (name === "dict") return dict(args);
  if (name === "functools.partial") return partial(cx, args);
  if (name === "types.SimpleNamespace") return cast(atom(keywordObject(cx, args, 0), ANY, { isLoose: true }));
  if (name === "dataclasses.replace" && args.all[0]) {
    return helper(
      "changed",
      args.value(args.all[0]).type,
      args.value(args.all[0]).code,
      keywordObject(cx, args, 1),
    );
  }
  if (!Object.hasOwn(CONVERTERS, name)) return undefined;
  const [parameters, convert] = CONVERTERS[name];
  const given = new Given(cx, args, name, parameters);
  return convert(given, given.value("x")!);
}
