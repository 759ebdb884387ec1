// Dicts and sets whose keys are compared by value, and the containers of `collections`.
import { Dataclass } from "./classes.ts";
import { type Any, entriesOf, isDict, unwrap } from "./kinds.ts";

const identities = new WeakMap<object, number>();
let identityCount = 0;

export function id(value: object): number {
  if (!identities.has(value)) identities.set(value, ++identityCount);
  return identities.get(value)!;
}

/** The same for two keys that Python counts as equal. */
function hashOf(given: Any): unknown {
  const key = unwrap(given) ?? undefined;
  if (typeof key === "boolean") return Number(key);
  if (typeof key?.__hash__ === "function") return `\0hash ${key.__hash__()}`;
  if (!Array.isArray(key) && !(key instanceof Dataclass) && !(key instanceof Set)) return key;
  const parts = (key instanceof Set ? [...key] : Object.values(key)).map(hashOf)
    .map((part) => part instanceof Object ? `#${id(part)}` : JSON.stringify(part));
  return `\0${key instanceof Set ? parts.sort() : parts}`;
}

export function hash(value: Any): number {
  const key = hashOf(value);
  if (key instanceof Object) return id(key);
  return [...String(key)].reduce(
    (sum, letter) => (sum * 31 + letter.charCodeAt(0)) % Number.MAX_SAFE_INTEGER,
    0,
  );
}

/** Finds the key that a container already holds in place of an equal one. */
class Keys {
  private readonly byHash = new Map<unknown, Any>();

  find(key: Any): Any {
    return this.byHash.get(hashOf(key)) ?? key ?? undefined;
  }

  add(key: Any): Any {
    const known = this.find(key);
    this.byHash.set(hashOf(key), known);
    return known;
  }
}

export class Dict<Key = Any, Value = Any> extends Map<Key, Value> {
  /** Gives the value of a key that is read and missing. */
  missing: ((key: Key) => Value) | undefined;
  readonly #keys = new Keys();

  override get(key: Key): Value | undefined {
    return super.get(this.#keys.find(key));
  }

  override has(key: Key): boolean {
    return super.has(this.#keys.find(key));
  }

  override set(key: Key, value: Value): this {
    return super.set(this.#keys.add(key), value);
  }

  override delete(key: Key): boolean {
    return super.delete(this.#keys.find(key));
  }
}

class HashSet<Item> extends Set<Item> {
  readonly #keys = new Keys();

  override has(item: Item): boolean {
    return super.has(this.#keys.find(item));
  }

  override add(item: Item): this {
    return super.add(this.#keys.add(item));
  }

  override delete(item: Item): boolean {
    return super.delete(this.#keys.find(item));
  }
}

class Deque<Item> extends Array<Item> {
  static override get [Symbol.species](): ArrayConstructor {
    return Array;
  }

  declare maxlen: number | undefined;

  override push(...items: Item[]): number {
    super.push(...items);
    this.splice(0, this.length - (this.maxlen ?? Infinity));
    return this.length;
  }

  override unshift(...items: Item[]): number {
    return this.length = Math.min(super.unshift(...items), this.maxlen ?? Infinity);
  }
}

/** What a `for` loop goes through: a dict gives its keys. */
export function each(values: Any): Iterable<Any> {
  return values instanceof Map ? values.keys() : isDict(values) ? Object.keys(values) : values;
}

/** From a dict, or from pairs of key and value. */
export function dict(source: Any = []): Map<Any, Any> {
  const made = new Dict();
  for (const [key, value] of isDict(source) ? entriesOf(source) : source) made.set(key, value);
  return made;
}

export function set(items: Any = []): Set<Any> {
  const made = new HashSet();
  for (const item of each(items)) made.add(item);
  return made;
}

export function defaultdict(make: (() => Any) | undefined, source?: Any): Map<Any, Any> {
  const made = dict(source) as Dict;
  made.missing = make && ((key) => made.set(key, make()).get(key));
  return made;
}

export function counter(items: Any = []): Map<Any, number> {
  const made = dict(isDict(items) ? items : []) as Dict;
  Object.assign(made, { missing: () => 0, isCounter: true });
  for (const item of isDict(items) ? [] : items) made.set(item, (made.get(item) ?? 0) + 1);
  return made;
}

/** An array that drops items at the other end once it holds `maxlen`. */
export function deque(items: Any = [], maxlen?: number): Any[] {
  const made = Object.defineProperty(new Deque(), "maxlen", { value: maxlen });
  for (const item of each(items)) made.push(item);
  return made;
}

/** With its dicts as plain objects, as the calibration file and JSON need them. */
export function plain(value: Any): Any {
  if (Array.isArray(value)) return Array.from(value, plain);
  if (!isDict(value)) return unwrap(value) ?? null;
  return Object.fromEntries(entriesOf(value).map(([key, part]) => [unwrap(key), plain(part)]));
}
