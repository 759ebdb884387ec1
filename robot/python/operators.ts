// Python's operators, for values whose kind the importer could not tell.
import { StopCondition } from "../steps/conditions/condition.ts";
import { Dataclass, NamedTuple } from "./classes.ts";
import { dict, each, set } from "./containers.ts";
import { TypeError } from "./errors.ts";
import { percentFormat, repr } from "./format.ts";
import { type Any, entriesOf, isDict, isNumeric, unwrap } from "./kinds.ts";
import { divide, floorDiv, mod } from "./numbers.ts";

/** Empty lists, dicts and sets count as false. */
export function truthy(given: Any): boolean {
  const value = unwrap(given);
  if (typeof value !== "object" || value === null) return Boolean(value) || Number.isNaN(value);
  if (value.__bool__ || value.__len__) return Boolean((value.__bool__ ?? value.__len__).call(value));
  if (Array.isArray(value)) return value.length > 0;
  return value instanceof Set || value instanceof Map
    ? value.size > 0
    : !isDict(value) || Object.keys(value).length > 0;
}

export function or(first: Any, second: () => Any): Any {
  return truthy(first) ? first : second();
}

export function and(first: Any, second: () => Any): Any {
  return truthy(first) ? second() : first;
}

function asTuple(value: Any): Any {
  return value instanceof NamedTuple ? [...value] : unwrap(value) ?? undefined;
}

export function equal(first: Any, second: Any): boolean {
  const [a, b] = [asTuple(first), asTuple(second)];
  if (a?.__eq__ || b?.__eq__) return truthy(a?.__eq__ ? a.__eq__(b) : b.__eq__(a));
  if (isNumeric(a) && isNumeric(b)) return Number(a) === Number(b);
  if (a === b || !(a instanceof Object) || !(b instanceof Object)) return a === b;
  if (Array.isArray(a)) {
    return Array.isArray(b) && a.length === b.length && a.every((item, index) => equal(item, b[index]));
  }
  if (a instanceof Set) return b instanceof Set && a.size === b.size && [...a].every((item) => b.has(item));
  if (a instanceof Dataclass) {
    return a.constructor === b.constructor && equal(Object.values(a), Object.values(b));
  }
  if (!isDict(a) || !isDict(b)) return false;
  const [entries, other] = [entriesOf(a), dict(b)];
  return entries.length === other.size &&
    entries.every(([key, value]) => other.has(key) && equal(value, other.get(key)));
}

/** Below 0 if `first` comes before `second`, 0 if they are equal, and NaN if they have no order. */
export function compare(first: Any, second: Any): number {
  const [a, b] = [first, second].map((value) =>
    value instanceof Dataclass && !("__lt__" in value) ? Object.values(value) : unwrap(value)
  );
  if (isNumeric(a) && isNumeric(b) || typeof a === "string" && typeof b === "string") {
    return a < b ? -1 : a > b ? 1 : a >= b ? 0 : NaN;
  }
  if (a?.__lt__) return a.__lt__(b) ? -1 : b.__lt__(a) ? 1 : 0;
  if (a instanceof Set && b instanceof Set) return a.isSubsetOf(b) || b.isSubsetOf(a) ? a.size - b.size : NaN;
  if (!Array.isArray(a) || !Array.isArray(b)) {
    throw new TypeError(`${repr(a)} cannot be compared with ${repr(b)}`);
  }
  const index = a.findIndex((item, at) => at < b.length && !equal(item, b[at]));
  return index < 0 ? a.length - b.length : compare(a[index], b[index]);
}

/** `item in container`. */
export function contains(container: Any, item: Any): boolean {
  if (typeof container === "string") return container.includes(unwrap(item));
  if (container instanceof Map || container instanceof Set) return container.has(item);
  if (isDict(container)) return typeof unwrap(item) === "string" && Object.hasOwn(container, unwrap(item));
  if (container.__contains__) return truthy(container.__contains__(item));
  return [...container].some((member) => equal(member, item));
}

type Operation = (a: Any, b: Any) => Any;

/** `method` is what a class of the user's calls the operator. `others` gives undefined for what it cannot do. */
function operator(method: string, onNumbers: Operation, others: Operation = () => {}): Operation {
  return (first, second) => {
    const [a, b] = [unwrap(first), unwrap(second)];
    if (isNumeric(a) && isNumeric(b)) return onNumbers(a, b);
    const result = a?.[`__${method}__`]?.(b) ?? b?.[`__r${method}__`]?.(a) ?? others(asTuple(a), asTuple(b));
    if (result !== undefined) return result;
    throw new TypeError(`unsupported operand types for ${method}: ${repr(a)} and ${repr(b)}`);
  };
}

/** JavaScript's own bit operators stop at 32 bits. */
function onBits(operate: (a: bigint, b: bigint) => bigint): Operation {
  return (a, b) =>
    (typeof a === "boolean" && typeof b === "boolean" ? Boolean : Number)(operate(BigInt(a), BigInt(b)));
}

function repeat(items: Any, times: number): Any {
  if (typeof items === "string") return items.repeat(Math.max(times, 0));
  if (Array.isArray(items)) return Array.from({ length: times }, () => items).flat();
}

export const add: Operation = operator("add", (a, b) => a + b, (a, b) => {
  if (a instanceof StopCondition) return a.andThen(b);
  if (typeof a === "string" && typeof b === "string") return a + b;
  if (Array.isArray(a) && Array.isArray(b)) return [...a, ...b];
});
export const subtract: Operation = operator(
  "sub",
  (a, b) => a - b,
  (a, b) => a instanceof Set ? set([...a].filter((item) => !contains(b, item))) : undefined,
);
export const multiply: Operation = operator(
  "mul",
  (a, b) => a * b,
  (a, b) => isNumeric(b) ? repeat(a, b) : repeat(b, a),
);
export const quotient: Operation = operator("truediv", divide);
export const floorQuotient: Operation = operator("floordiv", floorDiv);
export const power: Operation = operator("pow", Math.pow);
export const percent: Operation = operator(
  "mod",
  mod,
  (a, b) => typeof a === "string" ? percentFormat(a, b) : undefined,
);
export const shiftLeft: Operation = operator("lshift", onBits((a, b) => a << b));
export const shiftRight: Operation = operator("rshift", onBits((a, b) => a >> b));
export const bitOr: Operation = operator("or", onBits((a, b) => a | b), (a, b) => {
  if (a instanceof StopCondition) return a.or(b);
  if (a instanceof Set) return set([...a, ...each(b)]);
  if (isDict(a)) return dict([...entriesOf(a), ...entriesOf(b)]);
});
export const bitAnd: Operation = operator("and", onBits((a, b) => a & b), (a, b) => {
  if (a instanceof StopCondition) return a.and(b);
  if (a instanceof Set) return set([...a].filter((item) => contains(b, item)));
});
export const bitXor: Operation = operator(
  "xor",
  onBits((a, b) => a ^ b),
  (a, b) => a instanceof Set ? bitOr(subtract(a, b), subtract(b, a)) : undefined,
);

/** `a > b`, which between conditions is "and then". */
export function greater(a: Any, b: Any): Any {
  return a instanceof StopCondition ? a.andThen(b) : compare(a, b) > 0;
}

/** `a += b`, which changes a list in place. */
export function addTo(a: Any, b: Any): Any {
  if (!Array.isArray(a)) return a?.__iadd__?.(b) ?? add(a, b);
  a.push(...each(b));
  return a;
}
