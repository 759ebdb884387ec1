// The methods of lists, dicts and sets, each with its owner as the first argument.
import { counter, deque, type Dict, dict, each, set } from "./containers.ts";
import { IndexError, KeyError, ValueError } from "./errors.ts";
import { repr } from "./format.ts";
import { type Any, entriesOf, isDict } from "./kinds.ts";
import { bitAnd, bitOr, contains, equal, subtract } from "./operators.ts";
import { deleteItem, item, list, setItem, setSlice, sorted } from "./sequences.ts";

export function append(owner: Any[], value: Any): void {
  owner.push(value);
}

export function appendleft(owner: Any[], value: Any): void {
  owner.unshift(value);
}

export function extend(owner: Any[], values: Any): void {
  for (const value of list(values)) owner.push(value);
}

export function insert(owner: Any[], at: number, value: Any): void {
  owner.splice(at, 0, value);
}

export function pop(owner: Any, ...[key, ...fallback]: Any[]): Any {
  if (owner instanceof Set) key = item([...owner], 0);
  else if (Array.isArray(owner)) key ??= -1;
  else if (!contains(owner, key) && fallback.length > 0) return fallback[0];
  if (owner instanceof Set) return owner.delete(key) && key;
  const value = item(owner, key);
  deleteItem(owner, key);
  return value;
}

export function popleft(owner: Any[]): Any {
  if (owner.length === 0) throw new IndexError("pop from an empty deque");
  return owner.shift();
}

export function rotate(owner: Any[], steps = 1): void {
  owner.unshift(...owner.splice(-steps % owner.length));
}

export function remove(owner: Any, value: Any): void {
  if (Array.isArray(owner)) owner.splice(index(owner, value), 1);
  else if (!owner.delete(value)) throw new KeyError(value);
}

export function discard(owner: Set<Any>, value: Any): void {
  owner.delete(value);
}

export function index(owner: Any[] | string, value: Any, start = 0): number {
  const found = typeof owner === "string"
    ? owner.indexOf(value, start)
    : owner.findIndex((other, at) => at >= start && equal(other, value));
  if (found < 0) throw new ValueError(`${repr(value)} is not in list`);
  return found;
}

export function count(owner: Any[] | string, value: Any): number {
  return typeof owner === "string"
    ? owner.split(value).length + (value === "" ? 1 : -1)
    : owner.filter((other) => equal(other, value)).length;
}

export function sort(owner: Any[], key?: (value: Any) => Any, reverse = false): void {
  setSlice(owner, 0, undefined, sorted(owner, key, reverse));
}

export function clear(owner: Any): void {
  if (Array.isArray(owner)) owner.length = 0;
  else if (owner instanceof Map || owner instanceof Set) owner.clear();
  else for (const key of Object.keys(owner)) delete owner[key];
}

export function copy(owner: Any): Any {
  if (!(owner instanceof Object) || typeof owner === "function") return owner;
  if (Array.isArray(owner)) return "maxlen" in owner ? deque(owner, owner.maxlen as number) : [...owner];
  if (owner instanceof Set) return set(owner);
  if (owner instanceof Map) return Object.assign(dict(owner), { missing: (owner as Dict).missing });
  return Object.assign(Object.create(Object.getPrototypeOf(owner)), owner);
}

export function get(owner: Any, key: Any, fallback?: Any): Any {
  return contains(owner, key) ? item(owner, key) : fallback;
}

export function setdefault(owner: Any, key: Any, fallback?: Any): Any {
  if (!contains(owner, key)) setItem(owner, key, fallback);
  return item(owner, key);
}

export function update(owner: Any, source: Any): void {
  if (owner.isCounter) source = [...counter(source)].map(([key, times]) => [key, item(owner, key) + times]);
  if (owner instanceof Set) { for (const value of each(source)) owner.add(value); }
  else for (const [key, value] of dict(source)) setItem(owner, key, value);
}

export function keys(owner: Any): Any[] {
  return list(owner);
}

export function values(owner: Any): Any[] {
  return entriesOf(owner).map(([, value]) => value);
}

export function items(owner: Any): [Any, Any][] {
  return entriesOf(owner);
}

export function mostCommon(owner: Any, most?: number): [Any, number][] {
  return sorted(entriesOf(owner), ([, times]) => times, true).slice(0, most);
}

export function union(owner: Set<Any>, ...others: Any[]): Set<Any> {
  return others.reduce((all, other) => bitOr(all, other), set(owner));
}

export function intersection(owner: Set<Any>, other: Any): Set<Any> {
  return bitAnd(owner, set(other));
}

export function difference(owner: Set<Any>, other: Any): Set<Any> {
  return subtract(owner, set(other));
}

export function issubset(owner: Set<Any>, other: Any): boolean {
  return difference(owner, other).size === 0;
}

export function issuperset(owner: Set<Any>, other: Any): boolean {
  return issubset(set(other), owner);
}

export function isdisjoint(owner: Set<Any>, other: Any): boolean {
  return intersection(owner, other).size === 0;
}

/** `dict.fromkeys`. */
export function fromKeys(given: Any, value?: Any): Map<Any, Any> {
  return dict(list(given).map((key) => [key, value]));
}

/** `{**a, **b}`. */
export function merge(...dicts: Any[]): Map<Any, Any> {
  return dict(dicts.flatMap((part) => isDict(part) ? entriesOf(part) : part));
}
