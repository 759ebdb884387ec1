// Indexing, slicing, and the built-in functions that go through many values.
import { NamedTuple } from "./classes.ts";
import { type Dict, each } from "./containers.ts";
import { IndexError, KeyError, StopIteration, TypeError, ValueError } from "./errors.ts";
import { repr } from "./format.ts";
import { type Any, isDict, unwrap } from "./kinds.ts";
import { add, compare, contains, truthy } from "./operators.ts";

const MOST_IN_RANGE = 10_000_000;
type Key = ((item: Any) => Any) | undefined;

export function list(values: Any = []): Any[] {
  return [...each(values)];
}

export function len(value: Any): number {
  if (typeof value === "string" || Array.isArray(value)) return value.length;
  if (value instanceof Map || value instanceof Set) return value.size;
  if (isDict(value) || value?.[Symbol.iterator] && !value.__len__) return list(value).length;
  return value.__len__();
}

function position({ length }: ArrayLike<unknown>, index: number): number {
  if (!Number.isInteger(+index)) throw new TypeError(`an index must be a whole number, not ${repr(index)}`);
  if (index >= length || index < -length) throw new IndexError("list index out of range");
  return index < 0 ? +index + length : +index;
}

/** `owner[key]`, with Python's errors and its negative indexes. */
export function item(owner: Any, key: Any): Any {
  if (owner instanceof NamedTuple) return item([...owner], key);
  if (typeof owner === "string" || Array.isArray(owner)) return owner[position(owner, key)];
  if (!isDict(owner)) return owner.named?.(key) ?? owner.__getitem__(key);
  if (contains(owner, key)) return owner instanceof Map ? owner.get(key) : owner[unwrap(key)];
  if (owner instanceof Map && (owner as Dict).missing) return (owner as Dict).missing!(key);
  throw new KeyError(key);
}

export function setItem(owner: Any, key: Any, value: Any): void {
  if (Array.isArray(owner)) owner[position(owner, key)] = value;
  else if (owner instanceof Map) owner.set(key, value);
  else if (!isDict(owner)) owner.__setitem__(key, value);
  else if (typeof unwrap(key) === "string") owner[unwrap(key)] = value;
  else throw new TypeError(`This dict takes only texts as keys, not ${repr(key)}. Make it with py.dict(…)`);
}

export function deleteItem(owner: Any, key: Any): void {
  item(owner, key);
  if (Array.isArray(owner)) owner.splice(key, 1);
  else if (owner instanceof Map) owner.delete(key);
  else delete owner[unwrap(key)];
}

/** `owner[start:stop:step]`. */
export function slice(owner: Any, start: number | undefined, stop: number | undefined, step = 1): Any {
  const items = [...owner];
  const [least, most] = step > 0 ? [0, items.length] : [-1, items.length - 1];
  const place = (index: number) => Math.min(Math.max(index < 0 ? index + items.length : index, least), most);
  const [first, last] = step > 0 ? [least, most] : [most, least];
  const taken = range(
    start === undefined ? first : place(start),
    stop === undefined ? last : place(stop),
    step,
  ).map((index) => items[index]);
  return typeof owner === "string" ? taken.join("") : taken;
}

/** `owner[start:stop] = values`. */
export function setSlice(
  owner: Any[],
  start: number | undefined,
  stop: number | undefined,
  values: Any = [],
): void {
  owner.splice(start ?? 0, owner.slice(start, stop).length, ...each(values));
}

export function range(first: number, second?: number, step = 1): number[] {
  const [start, stop] = second === undefined ? [0, +first] : [+first, +second];
  const length = Math.max(0, Math.ceil((stop - start) / step));
  if (!(length <= MOST_IN_RANGE)) throw new ValueError(`a range holds at most ${MOST_IN_RANGE} numbers`);
  return Array.from({ length }, (_, index) => start + index * step);
}

export function enumerate(values: Any, start = 0): [number, Any][] {
  return list(values).map((value, index) => [start + index, value]);
}

export function zip(...sources: Any[]): Any[] {
  const iterators = sources.map(iter);
  const rows = [];
  while (iterators.length > 0) {
    const results = iterators.map((iterator) => iterator.next());
    if (results.some(({ done }) => done)) break;
    rows.push(results.map(({ value }) => value));
  }
  return rows;
}

export function reversed(values: Any): Any[] {
  return list(values).reverse();
}

export function sorted(values: Any, key: Key = (value) => value, reverse = false): Any[] {
  return list(values).map((value) => [key(value), value])
    .sort(([a], [b]) => reverse ? compare(b, a) : compare(a, b)).map(([, value]) => value);
}

export function sum(values: Any, start: Any = 0): Any {
  return list(values).reduce((total, value) => add(total, value), start);
}

function extreme(sign: number, values: Any, key: Key = (value) => value, fallback: Any[]): Any {
  const keyed = list(values).map((value) => [key(value), value]);
  if (keyed.length > 0) {
    return keyed.reduce((best, next) => sign * compare(next[0], best[0]) > 0 ? next : best)[1];
  }
  if (fallback.length > 0) return fallback[0];
  throw new ValueError(`${sign > 0 ? "max" : "min"}() arg is an empty sequence`);
}

export function min(values: Any, key?: Key, ...fallback: Any[]): Any {
  return extreme(-1, values, key, fallback);
}

export function max(values: Any, key?: Key, ...fallback: Any[]): Any {
  return extreme(1, values, key, fallback);
}

export function some(values: Any): boolean {
  return iter(values).some(truthy);
}

export function every(values: Any): boolean {
  return iter(values).every(truthy);
}

export function iter(values: Any): IteratorObject<Any> {
  return Iterator.from(each(values)[Symbol.iterator]());
}

export function next(iterator: Any, ...fallback: Any[]): Any {
  const { done, value } = iterator.next();
  if (done && fallback.length === 0) throw new StopIteration();
  return done ? fallback[0] : value;
}

export function map(make: (...items: Any[]) => Any, ...sources: Any[]): IteratorObject<Any> {
  return iter(zip(...sources)).map((row) => make(...row));
}

export function filter(test: Key, values: Any): IteratorObject<Any> {
  return iter(values).filter((value) => truthy(test ? test(value) : value));
}

export function reduce(combine: (a: Any, b: Any) => Any, values: Any, ...start: Any[]): Any {
  return [...start, ...each(values)].reduce((a, b) => combine(a, b));
}

export function chain(...sources: Any[]): Any[] {
  return sources.flatMap((source) => list(source));
}

export function pairwise(values: Any): Any[] {
  const items = list(values);
  return zip(items, items.slice(1));
}

export function product(...sources: Any[]): Any[] {
  return sources.map(list).reduce(
    (rows, items) => rows.flatMap((row) => items.map((value) => [...row, value])),
    [[]],
  );
}

export function combinations(values: Any, size: number): Any[] {
  const items = list(values);
  if (size === 0) return [[]];
  return items.flatMap((first, index) =>
    combinations(items.slice(index + 1), size - 1).map((rest) => [first, ...rest])
  );
}

export function permutations(values: Any, size?: number): Any[] {
  const items = list(values);
  const left = size ?? items.length;
  if (left === 0) return [[]];
  return items.flatMap((first, index) =>
    permutations(items.toSpliced(index, 1), left - 1).map((rest) => [first, ...rest])
  );
}

export function* countFrom(start = 0, step = 1): Generator<number> {
  for (let value = start;; value += step) yield value;
}

export function* cycle(values: Any): Generator<Any> {
  const items = list(values);
  while (items.length > 0) yield* items;
}

export function bisectLeft(values: Any[], value: Any): number {
  return values.findLastIndex((other) => compare(other, value) < 0) + 1;
}

export function bisectRight(values: Any[], value: Any): number {
  return values.findLastIndex((other) => compare(other, value) <= 0) + 1;
}
