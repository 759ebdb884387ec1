// The Python files that the missions reach, and what their imported names mean.
import { join } from "node:path";
import { messageOf, UserError } from "../../../../host/base/errors.ts";
import { statOrNull } from "../../../../host/base/files.ts";
import { readTextFile } from "../../../../host/base/text_file.ts";
import { isSometimesStarExport, isStarExport } from "../library/raccoon.ts";
import { STANDARD } from "../library/standard.ts";
import { parsePython } from "../read/statements.ts";
import { type Expression, literalText, type ParsedFile } from "../read/syntax.ts";
import { builderSource } from "./builders.ts";
import { ClassInfo } from "./classes.ts";
import { addConstructors } from "./dataclasses.ts";
import { declareVariables } from "./declarations.ts";
import type { Inference } from "./inference.ts";
import { type Import, Scope, ScopeReader, Variable } from "./scopes.ts";

export const MAX_FILE_BYTES = 500_000;
export const MAX_FILES = 500;

/** A variable of the project, one of its files or folders, or the dotted name of anything else. */
export type Meaning = Variable | Module | string;

/** The Python tools write these from the YAML files, as `raccoon codegen` does. */
const GENERATED = /^(src\.)?hardware\.(defs|robot)$/;

export class Module {
  readonly scope: Scope = new Scope("module", this);
  readonly imported: Import[] = [];
  readonly classNames = new Set<string>();
  readonly reader: ScopeReader;
  parsed: ParsedFile = { text: "", body: [], comments: [] };
  /** Why the file could not be read. */
  failure: UserError | undefined;

  /** `path` is from the project's root. It is missing for a folder without an `__init__.py`. */
  constructor(readonly name: string, readonly path: string | undefined, inference: Inference) {
    this.reader = new ScopeReader(inference);
  }

  get scopes(): Scope[] {
    return [this.scope, ...this.reader.scopes.values()];
  }

  /** Whether it holds anything but a docstring. */
  get hasCode(): boolean {
    return Boolean(this.failure) ||
      this.parsed.body.some((node) => node.kind !== "expression" || node.value.kind !== "text");
  }

  /** What `from … import *` may take, if the file says so. */
  get listedNames(): string[] | undefined {
    const list = this.scope.variables.get("__all__")?.value;
    const names = list?.kind === "list" || list?.kind === "tuple" ? list.items.map(literalText) : undefined;
    return names?.every((name) => name !== undefined) ? names : undefined;
  }

  absolute(dotted: string): string {
    const [dots] = /^\.*/.exec(dotted)!;
    if (!dots) return dotted;
    const parts = this.path!.split("/");
    return [...parts.slice(0, Math.max(parts.length - dots.length, 0)), dotted.slice(dots.length)].filter(
      Boolean,
    ).join(".");
  }
}

export class Modules {
  readonly classes: ClassInfo[] = [];
  private readonly byName = new Map<string, Module | undefined>();

  constructor(private readonly root: string, private readonly inference: Inference) {}

  /** Those with a file. */
  get all(): Module[] {
    return [...new Set(this.byName.values())].filter((module) => module?.path !== undefined) as Module[];
  }

  /** Reads a file of the project, and all that it imports. Undefined if there is none of that name. */
  load(name: string): Module | undefined {
    if (this.byName.has(name) || GENERATED.test(name) || /^(raccoon|libstp)(\.|$)|^$/.test(name)) {
      return this.byName.get(name);
    }
    const stem = name.replaceAll(".", "/");
    const path = [`${stem}/__init__.py`, `${stem}.py`].find((each) =>
      statOrNull(join(this.root, each))?.isFile
    );
    const steps = !path && name.endsWith("_dsl") ? this.load(name.slice(0, -"_dsl".length)) : undefined;
    if (!path && !steps?.path && !statOrNull(join(this.root, stem))?.isDirectory) {
      // Python also looks beside src/main.py.
      const beside = name.startsWith("src.") || name === "src" ? undefined : this.load(`src.${name}`);
      return this.byName.set(name, beside).get(name);
    }
    const module = new Module(name, steps?.path ? `${stem}.py` : path, this.inference);
    this.byName.set(name, module);
    if (this.all.length > MAX_FILES) {
      throw new UserError(`The missions reach more than ${MAX_FILES} Python files`);
    }
    if (module.path) this.read(module, steps && builderSource(steps));
    return module;
  }

  private read(module: Module, source: string | undefined): void {
    const file = join(this.root, module.path!);
    try {
      module.parsed = parsePython(file, source ?? readTextFile(file, { maxBytes: MAX_FILE_BYTES }).text);
    } catch (error) {
      module.failure = error instanceof UserError
        ? error
        : new UserError(`The importer failed on this file: ${messageOf(error)}`);
    }
    addConstructors(module.parsed.body);
    module.reader.read(module.scope, module.parsed.body);
    for (const [node, scope] of module.reader.scopes) {
      if (scope.kind === "class") {
        this.classes.push(scope.class = new ClassInfo(node as ClassInfo["node"], scope));
      }
      if (scope.class) module.classNames.add(scope.class.name);
    }
    for (const scope of module.scopes) {
      declareVariables(scope);
      const definition = scope.class ?? scope.function;
      const variable = definition?.node.kind !== "lambda" && definition &&
        scope.parent!.variables.get(definition.node.name.id);
      if (variable && variable.uses.filter(({ isWrite }) => isWrite).length === 1 && !variable.isParameter) {
        variable.definition = definition;
      }
    }
    for (const { module: from, name } of module.imported) {
      const parent = this.load(module.absolute(from));
      if (parent && name && name !== "*" && parent.path?.endsWith("__init__.py") !== false) {
        this.load(`${parent.name}.${name}`);
      }
    }
  }

  /** The project's files that a file imports: as it loads, or only when one of its functions runs. */
  importsOf(module: Module, when: "loading" | "running"): Module[] {
    const found = module.imported.filter(({ isLate }) => Boolean(isLate) === (when === "running")).flatMap(
      ({ module: from, name }) => {
        const source = this.find(module.absolute(from));
        const meaning = name && name !== "*" ? this.memberOf(source, name) : source;
        return [source, meaning instanceof Variable ? meaning.scope.module : meaning];
      },
    );
    return [...new Set(found)].filter((each): each is Module =>
      each instanceof Module && each !== module && each.hasCode
    );
  }

  /** What a name or a dotted name means, if that is known without running anything. */
  resolve(node: Expression, scope: Scope): Meaning | undefined {
    if (node.kind === "name") {
      // At the top of a file or a class, a name means what it meant before until it is bound anew.
      const bound = (scope.class || !scope.parent) &&
        scope.variables.get(node.id)?.uses.find(({ isWrite }) => isWrite)?.place;
      const isEarly = bound && !bound.block.parent && node.from < bound.statement!.to &&
        bound.statement!.kind !== "for" && !scope.variables.get(node.id)!.uses.some(({ name, isWrite }) =>
          isWrite && name === node
        );
      const earlier = !isEarly
        ? undefined
        : scope.parent
        ? this.lookUp(node.id, scope.parent)
        : this.imported(node.id, scope, new Set());
      const found = earlier ?? this.lookUp(node.id, scope) ?? `builtins.${node.id}`;
      return found instanceof Variable ? found.at(node) : found;
    }
    const owner = node.kind === "attribute" ? this.resolve(node.owner, scope) : undefined;
    return node.kind === "attribute" && owner && !(owner instanceof Variable)
      ? this.memberOf(owner, node.name)
      : undefined;
  }

  /** Like `resolve`, and through `Alias = Name`. */
  resolveAlias(node: Expression, scope: Scope, depth = 0): Meaning | undefined {
    const found = this.resolve(node, scope);
    const value = found instanceof Variable && found.scope.kind === "module" && depth < 8
      ? found.value
      : undefined;
    return value && this.resolveAlias(value, (found as Variable).scope, depth + 1) || found;
  }

  lookUp(name: string, from: Scope, seen = new Set<string>()): Meaning | undefined {
    const scope = from.ownerOf(name) ?? from.module.scope;
    const [variable, named] = [scope.variables.get(name), scope.imports.get(name)];
    // After `try: import cv2`, `except: cv2 = None` does not count.
    const isImported = named && !variable?.isParameter &&
      !(variable?.definition && variable.uses[0].name.from > named.offset);
    return variable && !isImported ? variable : this.imported(name, scope, seen);
  }

  /** The last import of a name counts. */
  private imported(name: string, scope: Scope, seen: Set<string>): Meaning | undefined {
    const named = scope.imports.get(name);
    let fallback: Meaning | undefined;
    for (const star of scope.starImports.toReversed()) {
      const found = star.offset > (named?.offset ?? -1) &&
        this.starMember(this.find(scope.module.absolute(star.module)), name, seen);
      if (typeof found === "string" && isSometimesStarExport(name)) fallback = found;
      else if (found) return found;
    }
    if (!named) return fallback;
    const source = this.find(scope.module.absolute(named.module));
    return named.name ? this.memberOf(source, named.name, seen) : source;
  }

  private find(name: string): Module | string {
    return GENERATED.test(name) ? "raccoon" : this.load(name) ?? name.replace(/^libstp\b/, "raccoon");
  }

  private memberOf(owner: Module | string, name: string, seen = new Set<string>()): Meaning {
    const dotted = `${typeof owner === "string" ? owner : owner.name}.${name}`;
    if (typeof owner === "string") return dotted;
    const found = seen.has(dotted) ? undefined : this.lookUp(name, owner.scope, seen.add(dotted));
    return found ?? (GENERATED.test(dotted) ? "raccoon" : this.byName.get(dotted) ?? dotted);
  }

  private starMember(source: Module | string, name: string, seen: Set<string>): Meaning | undefined {
    if (typeof source === "string") {
      const isKnown = source.startsWith("raccoon")
        ? isStarExport(name) || /^[Dd]efs$/.test(name)
        : STANDARD.has(`${source}.${name}`);
      return isKnown ? `${source}.${name}` : undefined;
    }
    const key = `${source.name}.${name}`;
    const isOffered = source.listedNames?.includes(name) ?? !name.startsWith("_");
    return isOffered && !seen.has(key) ? this.lookUp(name, source.scope, seen.add(key)) : undefined;
  }
}
