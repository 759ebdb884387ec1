// The base classes of enums, dataclasses and named tuples.
import { KeyError, ValueError } from "./errors.ts";
import { fieldsText, repr, str } from "./format.ts";
import { type Any, unwrap } from "./kinds.ts";

type EnumClass<Member> = abstract new (name: string, value: Any) => Member;

/** Its members are the static fields of a class that extends it. */
export class Enum<Value = Any> {
  constructor(readonly name: string, readonly value: Value) {}

  static members<Member extends Enum>(this: EnumClass<Member>): Member[] {
    return [...new Set<Member>(Object.values(this).filter((field) => field instanceof this))];
  }

  static [Symbol.iterator](): Iterator<Any> {
    return this.members()[Symbol.iterator]();
  }

  /** The member with this value. */
  static of<Member extends Enum>(this: EnumClass<Member>, value: Any): Member {
    const found = Object.values(this).find((field) =>
      field instanceof this && (field === value || repr(field.value) === repr(unwrap(value)))
    );
    if (found) return found;
    throw new ValueError(`${repr(value)} is not a valid ${this.name}`);
  }

  static named<Member extends Enum>(this: EnumClass<Member>, name: string): Member {
    const found = Reflect.get(this, name);
    if (found instanceof this) return found;
    throw new KeyError(name);
  }

  toString(): string {
    return `${this.constructor.name}.${this.name}`;
  }

  __repr__(): string {
    return `<${this.constructor.name}.${this.name}: ${repr(this.value)}>`;
  }
}

/** An enum whose members count as their values, like `class Side(str, Enum)`. */
export class PlainEnum<Value = Any> extends Enum<Value> {
  readonly isPlainValue = true;

  override valueOf(): Any {
    return this.value;
  }
}

/** An `IntEnum` or `StrEnum`: its members also print as their values. */
export class ValueEnum<Value = Any> extends PlainEnum<Value> {
  override toString(): string {
    return str(this.value);
  }
}

/** Two are equal if all their fields are. */
export class Dataclass {
  __repr__(): string {
    return fieldsText(this);
  }
}

export class NamedTuple extends Dataclass {
  [Symbol.iterator](): Iterator<Any> {
    return Object.values(this)[Symbol.iterator]();
  }
}

/** Tells a base class's constructor that the subclass sees to the set-up. */
export const NO_INIT: Any = Symbol("no __init__");

/** Gives a class the methods of a second base class, apart from those that it has. With `overrides`, inherited ones give way. */
export function mixIn(target: Any, mixin: Any, { overrides = false } = {}): void {
  for (
    let from = mixin.prototype;
    from && !Object.prototype.isPrototypeOf.call(from, target.prototype);
    from = Object.getPrototypeOf(from)
  ) {
    for (const [name, member] of Object.entries(Object.getOwnPropertyDescriptors(from))) {
      if (!(overrides ? Object.hasOwn(target.prototype, name) : name in target.prototype)) {
        Object.defineProperty(target.prototype, name, member);
      }
    }
  }
  target.mixins = [...target.mixins ?? [], mixin];
}
