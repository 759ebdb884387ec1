// Texts and f-strings.
import { isExactly, STR, type Type } from "../model/types.ts";
import type { Replacement, TextPart } from "../read/syntax.ts";
import { atom, Level, quote, type Value } from "./code.ts";
import type { Context } from "./context.ts";
import { expression } from "./expressions.ts";

/** A longer text keeps the pieces that it was written in, so that each can have its own line. */
const MOST_IN_ONE_PIECE = 80;

/** What `py.reprAs` has to be told, or 0 if JavaScript's value tells it all. */
function shapeOf(type: Type): unknown {
  if (type.kind === "tuple") return type.items.map(shapeOf);
  if (type.kind !== "list" && type.kind !== "record" && type.kind !== "map") {
    return isExactly(type, "float") ? "f" : 0;
  }
  const each = shapeOf(type.item);
  return type.isTuple ? { each, tuple: true } : each ? { each } : 0;
}

export function shapedText(value: Value, otherwise: "str" | "repr"): Value {
  const shape = shapeOf(value.type);
  if (shape === "f" && !value.type.nullable) return atom(`py.floatText(${value.code})`, STR);
  return atom(
    shape
      ? `py.reprAs(${value.code}, ${JSON.stringify(shape).replace(/"(\w+)":/g, "$1:")})`
      : `py.${otherwise}(${value.code})`,
    STR,
  );
}

/** A value that prints in JavaScript as this one does in Python. */
export function asText(value: Value): Value {
  const { type } = value;
  const printsAlike = !type.nullable &&
    (type.kind === "str" || type.kind === "number" && type.exact !== "float");
  return printsAlike ? value : shapedText(value, "str");
}

function replacement(cx: Context, { value: node, conversion, spec }: Replacement): string {
  const given = expression(cx, node);
  const value = conversion
    ? conversion === "s" ? { ...asText(given), type: STR } : shapedText(given, "repr")
    : given;
  if (!spec?.length) return asText(value).code;
  const format = text(cx, spec);
  const padsOnly = /^"(.?[<>^])?\d+"$/.test(format.code) && isExactly(value.type, "float");
  return padsOnly
    ? `py.format(py.floatText(${cx.solid(value).code}), ${format.code.replace(/^"(?=\d+")/, '">')})`
    : `py.format(${value.code}, ${format.code})`;
}

export function text(cx: Context, parts: readonly TextPart[]): Value {
  const [only] = parts;
  if (parts.length === 1 && typeof only !== "string" && (only.spec?.length || only.conversion === "r")) {
    return atom(replacement(cx, only), STR);
  }
  const runs: { plain: string; code: string }[][] = [[]];
  for (const part of parts) {
    if (part === "") runs.push([]);
    else if (typeof part === "string") runs.at(-1)!.push({ plain: part, code: inTemplate(part) });
    else runs.at(-1)!.push({ plain: "", code: `\${${replacement(cx, part)}}` });
  }
  const isShort = runs.flat().reduce((sum, { code }) => sum + code.length, 0) <= MOST_IN_ONE_PIECE;
  const pieces = (isShort ? [runs.flat()] : runs).map((run) =>
    run.every(({ plain }) => plain)
      ? quote(run.map(({ plain }) => plain).join(""))
      : `\`${run.map(({ code }) => code).join("")}\``
  );
  return pieces.length > 1
    ? { code: pieces.join(" + "), type: STR, level: Level.Sum, isTyped: true }
    : atom(pieces[0], STR, { isLiteral: pieces[0].startsWith('"'), isTyped: true });
}

function inTemplate(plain: string): string {
  return quote(plain).slice(1, -1).replace(
    /\\[^]|`|\$(?=\{|$)/g,
    (found) => found === '\\"' ? '"' : found.length > 1 ? found : `\\${found}`,
  );
}
