// Values as text, in Python's spelling.
import { toSnakeCase } from "./spelling.ts";
import { KeyError, ValueError } from "./errors.ts";
import { type Any, entriesOf, isDict, isNumeric, unwrap } from "./kinds.ts";
import { fixed } from "./numbers.ts";

const SPEC = /^(?:(.)?([<>=^]))?([-+ ])?(#)?(0)?(\d+)?([,_])?(?:\.(\d+))?([a-zA-Z%])?$/su;
const BASES: Record<string, number> = { b: 2, o: 8, x: 16, X: 16 };

function withExponent(text: string): string {
  return text.replace(/e([-+])(\d)$/, "e$10$2");
}

/** A float as Python prints it: 5 is "5.0". */
export function floatText(value: number): string {
  if (!Number.isFinite(value)) return String(value).replace("Infinity", "inf").toLowerCase();
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e16)) return withExponent(value.toExponential());
  return Number.isInteger(value) ? `${Object.is(value, -0) ? "-0" : value}.0` : String(value);
}

export function str(value: Any = undefined): string {
  if (typeof value === "string") return value;
  if (value instanceof Error) return value instanceof KeyError ? repr(value.args[0]) : value.message;
  const hasText = value instanceof Object && !Array.isArray(value) &&
    value.toString !== Object.prototype.toString;
  return hasText ? value.toString() : repr(value);
}

export function repr(value: Any): string {
  if (value === undefined || value === null) return "None";
  if (typeof value === "boolean") return value ? "True" : "False";
  if (typeof value === "number") return Number.isSafeInteger(value) ? String(value) : floatText(value);
  if (typeof value === "string") {
    const quote = value.includes("'") && !value.includes('"') ? '"' : "'";
    return quote + JSON.stringify(value).slice(1, -1).replaceAll('\\"', '"').replaceAll(quote, `\\${quote}`) +
      quote;
  }
  if (typeof value.__repr__ === "function") return value.__repr__();
  if (value instanceof Error) return `${value.name}(${value.message && repr(value.message)})`;
  if (Array.isArray(value)) return `[${value.map(repr).join(", ")}]`;
  if (value instanceof Set) return value.size > 0 ? `{${[...value].map(repr).join(", ")}}` : "set()";
  if (isDict(value)) return `{${entriesOf(value).map((entry) => entry.map(repr).join(": ")).join(", ")}}`;
  return typeof value === "function" ? `<class '${value.name}'>` : `<${value.constructor?.name} object>`;
}

/**
 * `repr` for a value of which the importer knew more than JavaScript keeps. In `shape`, "f" is a float, an array
 * is a tuple, `{ each }` is a list or a dict's values, and 0 is anything else.
 */
export function reprAs(value: Any, shape: Any): string {
  if (!shape || value === undefined || value === null) return repr(value);
  if (shape === "f") return floatText(value);
  const inner = (item: Any, index: number) => reprAs(item, shape[index] ?? shape.each);
  if (isDict(value)) {
    return `{${entriesOf(value).map(([key, item]) => `${repr(key)}: ${inner(item, 0)}`).join(", ")}}`;
  }
  const items = value.map(inner).join(", ");
  return Array.isArray(shape) || shape.tuple ? `(${items}${value.length === 1 ? "," : ""})` : `[${items}]`;
}

/** `Name(field=value, …)`, as a dataclass shows itself. */
export function fieldsText(value: object): string {
  const fields = Object.entries(value).map(([name, field]) => `${toSnakeCase(name)}=${repr(field)}`);
  return `${value.constructor.name}(${fields.join(", ")})`;
}

function scientific(size: number, digits: number): string {
  const [mantissa, exponent] = size.toExponential(100).split("e");
  const kept = mantissa.slice(0, digits + 2).replace(/\.$/, "");
  const isHalfAfterEven = /^50*$/.test(mantissa.slice(digits + 2)) && /[02468]$/.test(kept);
  return withExponent(isHalfAfterEven ? `${kept}e${exponent}` : size.toExponential(digits));
}

function digitsOf(size: number, type: string | undefined, precision: number | undefined): string {
  if (!Number.isFinite(size)) return floatText(size);
  if (type === "d" || type && type in BASES) {
    if (Number.isInteger(size)) return size.toString(BASES[type] ?? 10);
    throw new ValueError(`Unknown format code '${type}' for object of type 'float'`);
  }
  if (type === undefined && precision === undefined) return repr(size);
  precision ??= 6;
  if (type === "f" || type === "F") return fixed(size, precision);
  if (type === "%") return `${fixed(size * 100, precision)}%`;
  if (type === "e" || type === "E") return scientific(size, precision);
  const digits = Math.max(precision, 1);
  const exponent = Number(size.toExponential(digits - 1).split("e")[1]);
  const isPlain = exponent >= -4 && exponent < (type ? digits : digits - 1);
  const text = (isPlain ? fixed(size, digits - 1 - exponent) : scientific(size, digits - 1))
    .replace(/(\.\d*?)0+(e|$)/, "$1$2").replace(/\.(e|$)/, "$1");
  return type === undefined && /^\d+$/.test(text) ? `${text}.0` : text;
}

/** `f"{value:spec}"`. */
export function format(given: Any, spec = ""): string {
  if (spec === "") return str(given);
  if (given?.__format__) return given.__format__(spec);
  const value = unwrap(given);
  const match = SPEC.exec(spec);
  if (!match) throw new ValueError(`Invalid format specifier '${spec}'`);
  const [, , , plus = "-", showsBase, zero, width = "0", separator, precision, type] = match;
  const fill = match[1] ?? zero ?? " ";
  const align = match[2] ?? (!isNumeric(value) ? "<" : zero ? "=" : ">");
  let [sign, text] = ["", ""];
  if (isNumeric(value)) {
    sign = value < 0 || Object.is(value, -0) && type !== "d" ? "-" : plus.replace("-", "");
    if (showsBase && type in BASES) sign += `0${type}`;
    text = digitsOf(Math.abs(value), type, precision === undefined ? undefined : Number(precision));
    if (separator) text = text.replace(/^\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, separator));
    if (/[A-Z]/.test(type ?? "")) text = text.toUpperCase();
  } else if (type === undefined || type === "s") {
    text = str(value).slice(0, precision ? Number(precision) : undefined);
  } else throw new ValueError(`Unknown format code '${type}' for ${repr(value)}`);
  const room = Math.max(0, Number(width) - [...sign + text].length);
  if (align === "=") return sign + fill.repeat(room) + text;
  const before = align === ">" ? room : align === "^" ? room >> 1 : 0;
  return fill.repeat(before) + sign + text + fill.repeat(room - before);
}

/** `template % values`. */
export function percentFormat(template: string, values: Any): string {
  const left = Array.isArray(values) ? [...values] : [values];
  const field = /%(?:\((\w+)\))?([-+ #0]*)(\d*)(\.\d+)?([a-zA-Z%])/g;
  return template.replace(field, (_, name, flags: string, width, precision = "", type) => {
    if (type === "%") return "%";
    const value = name ? new Map(entriesOf(values)).get(name) : left.shift();
    const align = flags.includes("-") ? "<" : flags.includes("0") ? "" : ">";
    if (type === "s" || type === "r") {
      return format(type === "s" ? str(value) : repr(value), (align || ">") + width + precision);
    }
    const start = align + ["+ ", "#", "0"].map((kind) =>
      [...kind].find((flag) => flags.includes(flag)) ?? ""
    ).join("") + width;
    return "di".includes(type)
      ? format(Math.trunc(value), `${start}d`)
      : format(value, start + precision + type);
  });
}

/** `template.format(*values, **named)`. */
export function formatWith(template: string, values: Any[], named: Record<string, Any> = {}): string {
  let next = 0;
  return template.replace(
    /\{\{|\}\}|\{(\w*)(?:!([rs]))?(?::([^{}]*))?\}/g,
    (whole, name, conversion, spec) => {
      if (name === undefined) return whole[0];
      const value = name === "" ? values[next++] : /^\d/.test(name) ? values[name] : named[name];
      return format(conversion ? (conversion === "r" ? repr : str)(value) : value, spec);
    },
  );
}

/** `json.dumps`. */
export function toJson(value: Any, indent?: number, sortsKeys = false, isAscii = true): string {
  const plain = (_: string, part: Any) => {
    if (!isDict(part)) return unwrap(part) ?? null;
    return Object.fromEntries(entriesOf(part).sort(([a], [b]) => !sortsKeys ? 0 : a < b ? -1 : 1));
  };
  const text = JSON.stringify(value, plain, indent ?? 1).replace(
    /[\x7f-\uffff]/g,
    (letter) => isAscii ? `\\u${letter.charCodeAt(0).toString(16).padStart(4, "0")}` : letter,
  );
  return indent === undefined ? text.replace(/,\n */g, ", ").replace(/\n */g, "") : text;
}

/** `json.dump`. */
export function writeJson(value: Any, file: Any, ...style: [number?, boolean?, boolean?]): void {
  file.write(toJson(value, ...style));
}

export function fromJson(text: string): Any {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new ValueError((error as Error).message);
  }
}
