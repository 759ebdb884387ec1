// Tells Python's kinds of value apart at run time.

/** A value of untyped Python code. */
// deno-lint-ignore no-explicit-any
export type Any = any;

/** A dict is a plain object where its keys are texts that are known beforehand, and otherwise a `Map`. */
export function isDict(value: unknown): boolean {
  return value instanceof Map || value instanceof Object && Object.getPrototypeOf(value) === Object.prototype;
}

export function isNumeric(value: unknown): boolean {
  return typeof value === "number" || typeof value === "boolean";
}

export function isBuiltIn(value: unknown): boolean {
  return typeof value === "string" || Array.isArray(value) || value instanceof Set || isDict(value);
}

export function entriesOf(dict: Any): [Any, Any][] {
  return dict instanceof Map ? [...dict] : Object.entries(dict);
}

/** The value of an `IntEnum`'s or `StrEnum`'s member. Anything else stays as it is. */
export function unwrap(value: Any): Any {
  return value?.isPlainValue === true ? value.value : value;
}
