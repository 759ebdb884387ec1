// Spells values so that YAML 1.1, which the Python runtime reads, and YAML 1.2 both get them right.
import { parse } from "yaml";

export type Quote = '"' | "'" | "";

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** A value on one line. Text keeps the given quotes where it can. */
export function inlineText(value: unknown, quote: Quote = ""): string {
  if (Array.isArray(value)) return `[${value.map((item) => inlineText(item)).join(", ")}]`;
  if (isRecord(value)) {
    return `{ ${Object.entries(value).map(([key, item]) => pairText(key, item)).join(", ")} }`;
  }
  if (typeof value === "number") return numberText(value);
  if (typeof value !== "string") return String(value ?? null);
  if (quote === "'" && !/\p{Cc}/u.test(value)) return `'${value.replaceAll("'", "''")}'`;
  return quote === "" && canStandBare(value) ? value : JSON.stringify(value);
}

export function pairText(key: string, value: unknown): string {
  return `${inlineText(key)}: ${inlineText(value)}`;
}

/** The lines of a mapping or a list in block style, with `step` spaces for each level. */
export function blockLines(value: Record<string, unknown> | unknown[], step: number): string[] {
  const indent = (lines: string[], width: number) => lines.map((line) => " ".repeat(width) + line);
  if (Array.isArray(value)) {
    return value.flatMap((item) => {
      const [first, ...rest] = isBlock(item) ? blockLines(item, step) : [inlineText(item)];
      return [`- ${first}`, ...indent(rest, 2)];
    });
  }
  return Object.entries(value).flatMap(([key, item]) => {
    return isBlock(item)
      ? [`${inlineText(key)}:`, ...indent(blockLines(item, step), step)]
      : [pairText(key, item)];
  });
}

const oneLiners = new WeakSet<object>();

/** Marks a mapping or a list, so that an edit writes it on one line. */
export function onOneLine<Value extends object>(value: Value): Value {
  oneLiners.add(value);
  return value;
}

export function isBlock(value: unknown): value is Record<string, unknown> | unknown[] {
  return typeof value === "object" && value !== null && Object.keys(value).length > 0 &&
    !oneLiners.has(value);
}

// Every digit is kept. YAML 1.1 needs the point, and would take 1e-05 for text.
function numberText(value: number): string {
  if (!Number.isFinite(value)) throw new RangeError(`Cannot save the number ${value}`);
  const isPlain = value === 0 || (Math.abs(value) >= 1e-4 && Math.abs(value) < 1e21);
  if (isPlain) return String(value);
  const [, digits, sign, power] = /^(.+)e([+-])(\d+)$/.exec(value.toExponential())!;
  return `${digits.includes(".") ? digits : `${digits}.0`}e${sign}${power.padStart(2, "0")}`;
}

function canStandBare(text: string): boolean {
  if (!/^[\p{L}\d_][\p{L}\d_ ./-]*$/u.test(text) || text.endsWith(" ")) return false;
  // Python's YAML 1.1 reads an address such as 10.0.0.2 as text, though the standard's pattern takes it.
  if (/^\d+(\.\d+){2,}$/.test(text)) return true;
  return parse(text) === text && parse(text, { version: "1.1" }) === text;
}
