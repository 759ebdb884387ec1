// Asking objects about their class and attributes, and calling what is only known at run time.
import { Dataclass, Enum } from "./classes.ts";
import { dict, set } from "./containers.ts";
import { AttributeError, TypeError } from "./errors.ts";
import { type Any, entriesOf, isBuiltIn, isDict, unwrap } from "./kinds.ts";
import { copy } from "./methods.ts";
import { toCamelCase, toSnakeCase } from "./spelling.ts";

const KINDS: Record<string, (value: Any) => boolean> = {
  NoneType: (value) => value === undefined || value === null,
  bool: (value) => typeof value === "boolean",
  int: (value) => typeof value === "boolean" || Number.isInteger(value),
  float: (value) => typeof value === "number",
  str: (value) => typeof value === "string",
  list: Array.isArray,
  tuple: Array.isArray,
  dict: isDict,
  set: (value) => value instanceof Set,
  object: () => true,
};

/** A kind is a class, or the name of a built-in one. JavaScript has one kind of number, and one of list. */
export function isinstance(value: Any, ...kinds: Any[]): boolean {
  return kinds.flat().some((kind) =>
    typeof kind === "string"
      ? KINDS[kind](unwrap(value))
      : value instanceof kind || Boolean(value?.constructor?.mixins?.includes(kind))
  );
}

export function issubclass(kind: Any, parents: Any): boolean {
  return [parents].flat().some((parent) => kind === parent || kind?.prototype instanceof parent);
}

/** `type(value).__name__`. */
export function typeName(value: Any): string {
  const isPlain = !(value instanceof Object) || isBuiltIn(value);
  return isPlain ? Object.keys(KINDS).find((kind) => KINDS[kind](value))! : value.constructor.name;
}

/** The name as the object spells it: names from the YAML files are not in camelCase. */
function spelling(owner: Any, name: string): string {
  return name in Object(owner) ? name : toCamelCase(name);
}

export function hasattr(owner: Any, name: string): boolean {
  return spelling(owner, name) in Object(owner);
}

export function getattr(owner: Any, name: string, ...fallback: Any[]): Any {
  if (!hasattr(owner, name)) {
    if (fallback.length > 0) return fallback[0];
    throw new AttributeError(`'${typeName(owner)}' object has no attribute '${name}'`);
  }
  const key = spelling(owner, name);
  return typeof owner[key] === "function" && !Object.hasOwn(owner, key) ? owner[key].bind(owner) : owner[key];
}

export function setattr(owner: Any, name: string, value: Any): void {
  owner[spelling(owner, name)] = value;
}

export function callable(value: Any): boolean {
  return typeof value === "function" || typeof value?.__call__ === "function";
}

/** Calls a function, or makes an object if it is a class. */
export function call(callee: Any, ...args: Any[]): Any {
  if (typeof callee !== "function") return callee.__call__(...args);
  if (callee.prototype instanceof Enum) return callee.of(...args);
  const isClass = Object.getOwnPropertyDescriptor(callee, "prototype")?.writable === false;
  return isClass ? new callee(...args) : callee(...args);
}

/** Calls a method whose name both a built-in kind and some class have. */
export function either(owner: Any, onBuiltIn: (owner: Any) => Any, onObject: (owner: Any) => Any): Any {
  return isBuiltIn(owner) ? onBuiltIn(owner) : onObject(owner);
}

/** The dict of `f(**named)`, as the options that `f` takes. */
export function keywords(named: Any): Any {
  return Object.fromEntries(entriesOf(named).map(([name, value]) => [toCamelCase(name), value]));
}

export function partial(callee: Any, ...first: Any[]): (...args: Any[]) => Any {
  return (...rest) => call(callee, ...first, ...rest);
}

/** Wraps a method in decorators, the outermost first. As in Python, they get its object as the first argument. */
export function decorate(prototype: Any, name: string, ...decorators: Any[]): void {
  const method = prototype[name];
  const unbound = (self: Any, ...args: Any[]) => method.apply(self, args);
  Object.defineProperty(unbound, "name", { value: toSnakeCase(name) });
  const wrapped = decorators.reduceRight((inner, decorator) => call(decorator, inner), unbound);
  prototype[name] = function (this: Any, ...args: Any[]) {
    return call(wrapped, this, ...args);
  };
}

const results = new WeakMap<object, Map<Any, Any>>();

/** For `@cache` and `@cached_property`: works a result out once for each owner and key. */
export function cached<Result>(owner: object, key: Any[], make: () => Result): Result {
  const known = results.get(owner) ?? results.set(owner, dict()).get(owner)!;
  if (!known.has(key)) known.set(key, make());
  return known.get(key);
}

export function deepcopy(value: Any): Any {
  if (!(value instanceof Object) || value instanceof Enum || typeof value === "function") return value;
  if (value instanceof Set) return set(value);
  const made = copy(value);
  for (const [key, part] of entriesOf(value)) {
    if (made instanceof Map) made.set(key, deepcopy(part));
    else made[key] = deepcopy(part);
  }
  return made;
}

/** `dataclasses.replace`. */
export function changed<Value>(value: Value, changes: object): Value {
  return Object.assign(copy(value), changes);
}

export function asdict(value: Any): Any {
  if (Array.isArray(value)) return value.map(asdict);
  if (!(value instanceof Dataclass)) return deepcopy(value);
  return Object.fromEntries(Object.entries(value).map(([name, field]) => [toSnakeCase(name), asdict(field)]));
}

class Named {}

/** Marks the named arguments for a function that also takes `*args`. */
export function named(values: object): Any {
  return Object.assign(new Named(), values);
}

export function takeNamed(args: Any[]): Any {
  return args.at(-1) instanceof Named ? { ...args.pop() } : {};
}

/** For `f(*values, **named)`: the arguments in the order of the parameters `names`. */
export function placed(values: Any, names: string[], named: Any): Any {
  const given = [...values];
  return [...given, ...names.slice(given.length).map((name) => dict(named).get(name))];
}

/** For `f(**named)` where `f` is only known at run time, and so are the places of its parameters. */
export function noKeywords(values: Any): [] {
  const [first] = entriesOf(values);
  if (first) {
    throw new TypeError(`It cannot be told where the argument ${first[0]} belongs. Pass it by position`);
  }
  return [];
}
