// Where in the project the writer is, and what it knows there.
import { librarySpelling } from "../library/objects.ts";
import { isNameTaken } from "../model/declarations.ts";
import type { Module } from "../model/modules.ts";
import type { Program } from "../model/program.ts";
import type { FunctionInfo, Scope, Variable } from "../model/scopes.ts";
import {
  ANY,
  hasPart,
  isAssignable,
  isSame,
  isUnknown,
  Nullable,
  PENDING,
  type Type,
  withNullable,
} from "../model/types.ts";
import type { Span } from "../read/syntax.ts";
import { lineAt } from "../read/tree.ts";
import { atom, bound, cast, Level, quote, type Value } from "./code.ts";
import { Comments } from "./comments.ts";

export interface NamedImport {
  source: Module | "raccoon" | "defs";
  name: string;
  isValue: boolean;
}

/** What all of one file's contexts share. */
export class OutputFile {
  readonly comments: Comments;
  /** By their names in this file. */
  readonly imports = new Map<string, NamedImport>();
  labelCount = 0;
  /** Grows with each use, as the file loads, of something that may not have been converted. */
  mayStopCount = 0;

  constructor(readonly module: Module) {
    this.comments = new Comments(module.parsed);
  }
}

/**
 * What the type checker has concluded at a place, each as "some x" (not None), "none x" or "is x" (one very value).
 * Undefined where no run can get.
 */
export type Facts = ReadonlySet<string> | undefined;

export function mergeFacts(...branches: Facts[]): Facts {
  const reached = branches.filter((facts) => facts !== undefined);
  return reached.length > 0 ? reached.reduce((all, facts) => all.intersection(facts)) : undefined;
}

export class Context {
  facts: Facts = new Set();
  /** Inside a `try` with an `except`, where errors that JavaScript lacks may be counted on. */
  isGuarded = false;
  /** The innermost loop. */
  loop: { label?: string; hasBreak: boolean } | undefined;
  /** The variable of the innermost `catch`. */
  caught: string | undefined;
  /** Statements that have to come before the present one. */
  before: string[] = [];
  private temporaries = new Set<string>();

  constructor(readonly program: Program, readonly file: OutputFile, readonly scope: Scope) {}

  get function(): FunctionInfo | undefined {
    return this.scope.chain.find(({ kind }) => kind !== "comprehension")!.function;
  }

  within(scope: Scope): Context {
    const inner = new Context(this.program, this.file, scope);
    if (scope.kind === "function") inner.temporaries = new Set(this.temporaries);
    else {Object.assign(inner, {
        isGuarded: this.isGuarded,
        before: this.before,
        temporaries: this.temporaries,
      });}
    return inner;
  }

  scopeOf(node: object): Scope {
    return this.file.module.reader.scopes.get(node)!;
  }

  source({ from, to }: Span): string {
    return this.file.module.parsed.text.slice(from, to);
  }

  /** The arguments of `py.notConverted`. */
  gapArguments({ from }: Span, why: string): string {
    const { path, parsed } = this.file.module;
    return `${quote(`${path}:${lineAt(parsed.text, from)}`)}, ${quote(why)}`;
  }

  /** Whether code here may rely on Python raising one of these errors. */
  relies(...errors: string[]): boolean {
    return this.isGuarded || errors.some((name) => this.program.caught.has(name));
  }

  /** Notes that the code being written may reach what could not be converted. */
  noteMayStop(): void {
    if (this.function) this.program.inference.learn(this.function, "mayStop", true);
    else this.file.mayStopCount++;
  }

  /** For a value at the top of a file, where unconverted code must only stop the runs that use it. */
  whileLoading(make: () => Value): Value {
    const before = this.file.mayStopCount;
    const value = make();
    if (this.file.mayStopCount === before) return value;
    return atom(
      `py.orLeftOut(() => ${value.code.startsWith("{") ? `(${value.code})` : value.code})`,
      value.type.kind === "pending" ? PENDING : ANY,
      { mayStop: true },
    );
  }

  /** A name that no variable has. */
  fresh(wanted: string): string {
    const isUsed = (name: string) =>
      this.temporaries.has(name) || this.file.imports.has(name) || isNameTaken(this.scope, name);
    let name = wanted;
    for (let number = 2; isUsed(name); number++) name = wanted + number;
    this.temporaries.add(name);
    return name;
  }

  release(name: string): void {
    this.temporaries.delete(name);
  }

  /** Imports a name, under another one if a variable hides it here. */
  import(source: NamedImport["source"], name: string, isValue = true): string {
    const isFree = (local: string) => {
      const known = this.file.imports.get(local);
      return !isNameTaken(this.scope, local) && !this.temporaries.has(local) &&
        (!known || known.source === source && known.name === name);
    };
    const stem = isFree(name)
      ? name
      : typeof source === "string"
      ? `${/^[A-Z]/.test(name) ? "R" : "r"}accoon${name[0].toUpperCase()}${name.slice(1)}`
      : `${name}2`;
    let local = stem;
    for (let number = 3; !isFree(local); number++) local = stem + number;
    this.file.imports.set(local, {
      source,
      name,
      isValue: isValue || Boolean(this.file.imports.get(local)?.isValue),
    });
    return local;
  }

  /** Imports what a template or a spelling marks with `#`. */
  linked(template: string, isValue = true): string {
    return template.replace(/(?<!")#(\w+)/g, (_, name) => this.import("raccoon", name, isValue));
  }

  nameOf(variable: Variable, isValue = true): string {
    const { module } = variable.scope;
    if (module === this.file.module) return variable.spelled;
    this.program.inference.learn(variable, "isImported", true, module);
    return this.import(module, variable.spelled, isValue);
  }

  /** The type as TypeScript writes it. */
  write(type: Type): string {
    const solid = this.writeSolid(type);
    if (!type.nullable || solid === "any") return solid;
    return `${solid.startsWith("(") ? `(${solid})` : solid}${
      type.nullable === Nullable.OrNull ? " | null" : ""
    } | undefined`;
  }

  private writeSolid(type: Type): string {
    switch (type.kind) {
      case "bool":
        return "boolean";
      case "number":
        return "number";
      case "str":
        return type.name ? this.import("raccoon", type.name, false) : "string";
      case "tuple":
        return `[${type.items.map((item) => this.write(item)).join(", ")}]`;
      case "list": {
        const item = this.write(type.item);
        return /\||=>/.test(item.replace(/\[.*\]|<.*>/, "")) ? `(${item})[]` : `${item}[]`;
      }
      case "record":
        return `Record<string, ${this.write(type.item)}>`;
      case "map":
        return `Map<${this.write(type.key!)}, ${this.write(type.item)}>`;
      case "set":
        return `Set<${this.write(type.item)}>`;
      case "library":
        return this.linked(librarySpelling(type.name.split(":")[0]), false) +
          (type.name.includes(":") ? " & Record<string, any>" : "");
      case "object": {
        const { variable, scope } = type.of;
        return scope.parent!.kind === "module" && variable?.definition && variable.declarations.size > 0 &&
            !type.of.gap
          ? this.nameOf(variable, false)
          : "any";
      }
      default:
        return "any";
    }
  }

  knows(fact: "some" | "none" | "is", { code }: Value): boolean {
    return Boolean(this.facts?.has(`${fact} ${code}`));
  }

  /** Takes back what is known of each path that has such a part. */
  forget(part: string): void {
    this.facts &&= new Set([...this.facts].filter((fact) => !fact.split(/[ .]/).includes(part, 1)));
  }

  assume(facts: readonly string[]): void {
    if (facts.length > 0) this.facts &&= new Set([...this.facts, ...facts]);
  }

  /** With the type that the importer has in mind also the type checker's. */
  firm(value: Value): Value {
    if (!value.isLoose) return value;
    return cast(
      value,
      hasPart(value.type, isUnknown) && !/^\[\]$/.test(value.code) && value.type.kind !== "record" &&
        value.type.kind !== "list"
        ? "any"
        : this.write(value.type),
      value.type,
    );
  }

  /** For a use that None would not survive. */
  solid(given: Value): Value {
    if (given.type.kind === "none") return cast(given, "any", this.program.inference.read(PENDING));
    const value = this.firm(given);
    const type = withNullable(value.type);
    if (this.knows("none", value) && !isUnknown(type)) return cast(value, "any", type);
    return value.type.nullable ? atom(`${bound(value)}!`, type, { widen: value.widen }) : value;
  }

  /** The code for a place of this type. */
  fit(given: Value, wanted: Type): string {
    if (this.write(wanted) === "any") return given.code;
    const { nullable = Nullable.No } = wanted;
    let value = given;
    if ((value.type.nullable ?? 0) > nullable) {
      const type = withNullable(value.type, nullable);
      value = nullable
        ? { code: `${bound(value, Level.Equality)} ?? undefined`, type, level: Level.Choice }
        : this.solid(value);
    }
    const isMixed = value.isLoose && value.code !== "[]" &&
      hasPart(value.type, ({ kind }) => kind === "any") &&
      !isSame(value.type, withNullable(wanted));
    const isHidden = value.type.kind === "str" && value.isLiteral;
    return (isHidden && wanted.kind === "str" || isAssignable(value.type, wanted)) && !isMixed
      ? value.code
      : cast(value, "any", ANY).code;
  }
}
