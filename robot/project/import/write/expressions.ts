// Turns an expression into TypeScript, or throws a `Gap`.
import {
  ANY,
  BOOL,
  FLOAT,
  INT,
  isPrimitive,
  isSame,
  itemOf,
  join,
  joinAll,
  listOf,
  NONE,
  PENDING,
  STR,
  type Type,
} from "../model/types.ts";
import { type Call, type Expression, type ExpressionOf, isNone, literalText } from "../read/syntax.ts";
import { assignedTo } from "./assignments.ts";
import { attribute } from "./attributes.ts";
import { call } from "./calls.ts";
import { arrow, atom, bound, cast, Gap, Level, property, type Value } from "./code.ts";
import { listed } from "./comments.ts";
import { comparison } from "./comparisons.ts";
import { comprehension } from "./comprehensions.ts";
import { condition, logic, truth } from "./conditions.ts";
import type { Context } from "./context.ts";
import { lambda } from "./functions.ts";
import { index, iterable } from "./indexing.ts";
import { named } from "./names.ts";
import { binary, unary } from "./operators.ts";
import { text } from "./text.ts";

export function expression(cx: Context, node: Expression): Value {
  const value = started(cx, node);
  if (node.kind !== "call" || value.type.kind !== "promise") {
    return value.isVoid ? cast(value, "any", value.type) : value;
  }
  return atom(`py.coroutine(${later(cx, node, value)})`, value.type);
}

/** Like `expression`, where an `async` function may begin at once. */
export function started(cx: Context, node: Expression): Value {
  return resting(cx, () => convert(cx, node));
}

/** A result that rests on something pending is pending itself. */
export function resting(cx: Context, make: () => Value): Value {
  const { inference } = cx.program;
  const before = inference.pendingReads;
  const value = make();
  const type = inference.read(value.type);
  return inference.pendingReads > before
    ? { ...value, type: PENDING }
    : type === value.type
    ? value
    : { ...value, type, isLoose: false };
}

/** A function that makes a call later, with the values that its arguments have now. */
export function later(cx: Context, node: Call, value: Value): string {
  const changing = [...cx.scope.chain[0].variables.values()].filter((variable) =>
    !variable.isConstant && variable.uses.some(({ name }) => node.from <= name.from && name.to <= node.to)
  ).map(({ spelled }) => spelled);
  return changing.length === 0
    ? arrow("", value)
    : `((${changing.map((name) => `${name}: any`)}) => ${arrow("", value)})(${changing})`;
}

function convert(cx: Context, node: Expression): Value {
  switch (node.kind) {
    case "name":
      return named(cx, cx.program.modules.resolve(node, cx.scope)!);
    case "number":
      return number(node.text);
    case "constant":
      return node.value === "True" || node.value === "False"
        ? atom(node.value.toLowerCase(), BOOL, { isLiteral: true })
        : atom("undefined", NONE);
    case "text":
      return text(cx, node.parts);
    case "list":
    case "tuple":
    case "set":
      return items(cx, node);
    case "dict":
      return dict(cx, node);
    case "comprehension":
      return comprehension(cx, node);
    case "attribute":
      return attribute(cx, node);
    case "index":
      return index(cx, node);
    case "call":
      return call(cx, node);
    case "unary":
      return node.operator === "not" ? truth(cx, node) : unary(cx, node);
    case "binary":
      return node.operator === "and" || node.operator === "or" ? logic(cx, node) : binary(cx, node);
    case "compare":
      return comparison(cx, node).value;
    case "choice":
      return choice(cx, node);
    case "lambda":
      return lambda(cx, node);
    case "walrus": {
      const value = expression(cx, node.value);
      return {
        code: assignedTo(cx, node.target, value),
        type: value.type,
        level: Level.Arrow,
        isLoose: value.isLoose,
      };
    }
    case "yield": {
      if (!cx.function?.isGenerator) throw new Gap("`yield` has no counterpart here");
      const value = node.value && expression(cx, node.value);
      cx.function?.result.add(value ? node.delegates ? itemOf(value.type) : value.type : NONE);
      return {
        code: node.delegates ? `yield* ${iterable(cx, value!).code}` : `yield ${value?.code ?? ""}`,
        type: ANY,
        level: Level.Arrow,
      };
    }
    default:
      throw new Gap(`${node.kind === "unknown" ? node.what : "This expression"} has no counterpart`);
  }
}

function number(written: string): Value {
  const isWhole = /^(0[xob].*|[\d_]+)$/i.test(written);
  if (isWhole && !Number.isSafeInteger(Number(written.replaceAll("_", "")))) {
    throw new Gap("A whole number this large has no counterpart");
  }
  const code = written.replace(/^[0_]+(?=\d)/, "").replace(/^\./, "0.").replace(/\.(?=$|e)/i, ".0");
  return atom(code, isWhole ? INT : FLOAT, { isLiteral: true });
}

/** Whether the Python has a line break after its opening bracket. */
export function isTall(cx: Context, from: number, first: { from: number } | undefined): boolean {
  return first !== undefined && cx.source({ from, to: first.from }).includes("\n");
}

function items(cx: Context, node: ExpressionOf<"list" | "tuple" | "set">): Value {
  const values = node.items.map((item) => {
    const value = item.kind === "star"
      ? iterable(cx, expression(cx, item.value))
      : itemOrGap(cx, item, node.kind === "list");
    return {
      ...item,
      ...value,
      ...item.kind === "star" && { code: `...${bound(value, Level.Unary)}`, type: itemOf(value.type) },
    };
  });
  const { comments } = cx.file;
  const isBare = !/^[[({]/.test(cx.source(node)) || node.items[0]?.from === node.from;
  const pieces = isBare
    ? values
    : values.length > 0
    ? comments.attach(values)
    : comments.within(node).map((comment) => ({ code: "", above: comments.write(comment) }));
  const code = listed("[", pieces, "]", isTall(cx, node.from, node.items[0]));
  const item = joinAll(values.map(({ type }) => type));
  if (node.kind === "set") return atom(`py.set(${code})`, { kind: "set", item });
  if (node.kind === "tuple" && values.length > 0 && values.every(({ kind }) => kind !== "star")) {
    return atom(code, { kind: "tuple", items: values.map(({ type }) => type) }, {
      isLoose: true,
      isTyped: true,
    });
  }
  const isPlain = isPrimitive(item) && !item.nullable && !("name" in item) ||
    values.length > 0 &&
      values.every((value) => !value.isLoose && isSame(value.type, item) && item.kind !== "library");
  return atom(code, { ...listOf(item), isTuple: node.kind === "tuple" } as Type, {
    isLoose: !isPlain,
    isTyped: true,
  });
}

/** In a list of steps, one that cannot be converted leaves the others as they are. */
function itemOrGap(cx: Context, node: Expression, isList: boolean): Value {
  try {
    return expression(cx, node);
  } catch (error) {
    if (!(error instanceof Gap) || !isList || node.kind !== "call" || !cx.function) throw error;
    cx.noteMayStop();
    return atom(
      `${cx.file.comments.quoted(node)}\npy.notConverted(${cx.gapArguments(node, error.why)})`,
      ANY,
    );
  }
}

function dict(cx: Context, node: ExpressionOf<"dict">): Value {
  const entries = node.entries.map((entry) => ({
    ...entry,
    name: literalText(entry.key),
    keyValue: entry.key && expression(cx, entry.key),
    value: expression(cx, entry.value),
  }));
  const write = (open: string, close: string, code: (entry: typeof entries[number]) => string) =>
    listed(
      open,
      cx.file.comments.attach(entries.map((entry) => ({ ...entry, code: code(entry) }))),
      close,
      isTall(cx, node.from, entries[0]),
    );
  const item = joinAll(
    entries.map(({ key, value: { type } }) => key ? type : "item" in type ? type.item : ANY),
  );
  const names = entries.flatMap(({ name }) => name ?? []);
  // An object puts keys such as "1" first.
  const isRecord = entries.length > 0 && new Set(names).size === names.length &&
    entries.every(({ key, name, value }) =>
      key ? name !== undefined && !/^\d+$/.test(name) : value.type.kind === "record"
    );
  if (isRecord) {
    const code = write(
      "{",
      "}",
      ({ name, value }) =>
        name === undefined ? `...${bound(cx.solid(value), Level.Unary)}` : property(name, value.code),
    );
    return atom(code, { kind: "record", item }, { isLoose: true, isTyped: true });
  }
  const type: Type = {
    kind: "map",
    item,
    key: joinAll(entries.map(({ keyValue }) => keyValue?.type ?? ANY)),
  };
  const pairs = write(
    "[",
    "]",
    ({ keyValue, value }) => keyValue ? `[${keyValue.code}, ${value.code}]` : `...py.items(${value.code})`,
  );
  return atom(`py.dict(${entries.length > 0 ? pairs : ""})`, type, { isTyped: true });
}

function choice(cx: Context, node: ExpressionOf<"choice">): Value {
  const before = cx.facts;
  const test = condition(cx, node.test);
  const [yes, no] = [[node.yes, test.whenTrue] as const, [node.no, test.whenFalse] as const].map(
    ([part, facts]) => {
      cx.assume(facts);
      const value = expression(cx, part);
      cx.facts = before;
      return value;
    },
  );
  const type = join(yes.type, no.type);
  const isAlike = [yes, no].every((part) =>
    !part.isLoose &&
    (isSame(part.type, type) || isPrimitive(type) && type !== STR ||
      part.type.kind === "str" && type.kind === "str")
  );
  const more = {
    type,
    level: Level.Choice,
    isLoose: !isAlike,
    isLiteral: yes.isLiteral && no.isLiteral,
    isTyped: yes.isTyped && no.isTyped,
  };
  if (
    node.test.kind === "compare" && node.test.operators.length === 1 && isNone(node.test.operands[1]) &&
    /^is/.test(node.test.operators[0])
  ) {
    const [kept, other] = node.test.operators[0] === "is" ? [no, yes] : [yes, no];
    if (test.value.code.replace(/ [=!]= null$/, "") === kept.code && /^[\w.]+$/.test(kept.code)) {
      return { ...more, code: `${kept.code} ?? ${bound(other, Level.Equality)}` };
    }
  }
  return {
    ...more,
    code: `${bound(test.value, Level.Or)} ? ${bound(yes, Level.Choice)} : ${bound(no, Level.Choice)}`,
  };
}
