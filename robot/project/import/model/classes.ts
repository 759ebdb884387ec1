// The project's classes: what each extends, and its members.
import { toCamelCase } from "../../../python/spelling.ts";
import { abstractHooks, hasOwnUse, libraryMember } from "../library/objects.ts";
import { findInRaccoon, RACCOON_CLASSES } from "../library/raccoon.ts";
import type { Counterpart } from "../library/signature.ts";
import { STANDARD } from "../library/standard.ts";
import { type Expression, lastName, type Name, type StatementOf } from "../read/syntax.ts";
import { Slot } from "./inference.ts";
import type { Program } from "./program.ts";
import { type FunctionInfo, type Scope, Variable } from "./scopes.ts";
import { joinAll, type Type } from "./types.ts";

export interface Member {
  name: string;
  spelled: string;
  owner: ClassInfo;
  /** A `field` is assigned through an instance. A `shared` one has its value in the class's body. */
  kind: "method" | "property" | "field" | "shared" | "enum";
  slot: Slot;
  function?: FunctionInfo;
  setter?: FunctionInfo;
  isStatic?: boolean;
  /** How a shared one is used. */
  viaClass?: boolean;
  viaInstance?: boolean;
  isAssigned?: boolean;
  /** Whether some code reads it from an object whose class is not known. */
  isDynamic?: boolean;
}

/** Bases that give a class nothing that it needs at run time. */
const MERE_BASES =
  /^(builtins\.object|abc\.ABC|typing\w*\.(Generic|Protocol)|raccoon\b.*\.(ClassNameLogger|\w+Protocol))$/;
const ENUM_BASES: Record<string, string> = {
  "enum.Enum": "Enum",
  "enum.IntEnum": "ValueEnum",
  "enum.StrEnum": "ValueEnum",
};
const SPECIAL_NAMES: Record<string, string> = {
  __init__: "constructor",
  __str__: "toString",
  __iter__: "[Symbol.iterator]",
  __post_init__: "postInit",
};

export class ClassInfo {
  readonly members = new Map<string, Member>();
  readonly mixins: { mixin: ClassInfo; comesFirst: boolean }[] = [];
  readonly subclasses: ClassInfo[] = [];
  base: ClassInfo | undefined;
  /** The class of the library or of `py` that it extends itself. */
  external: Counterpart | undefined;
  /** The class in `py` that an enum, a dataclass or a named tuple extends. */
  enumBase: string | undefined;
  dataBase: "Dataclass" | "NamedTuple" | undefined;
  /** A `Protocol` or a `TypedDict`: it describes values, and they are not its instances. */
  describes: "objects" | "dicts" | undefined;
  logs = false;
  /** Its base classes in Python's order. The library's is `undefined`. */
  readonly bases: (ClassInfo | undefined)[] = [];
  isMixin = false;
  /** Set if its `__init__` has to be a method, because it is not called the one way that TypeScript allows. */
  hasLooseInit = false;
  /** Why it cannot be converted. */
  gap: string | undefined;
  private isLinked = false;

  constructor(readonly node: StatementOf<"class">, readonly scope: Scope) {}

  get name(): string {
    return this.node.name.id;
  }

  get variable(): Variable | undefined {
    return this.scope.parent!.variables.get(this.name);
  }

  /** Itself, and the project's classes above it. */
  get lineage(): ClassInfo[] {
    return [this, ...this.base?.lineage ?? []];
  }

  get descendants(): ClassInfo[] {
    return this.subclasses.flatMap((each) => [each, ...each.descendants]);
  }

  get libraryBase(): string | undefined {
    const { external, enumBase } = this.lineage.at(-1)!;
    return external?.result.kind === "library" ? external.result.name : enumBase && "py.Enum";
  }

  get constructorInfo(): FunctionInfo | undefined {
    return this.find("__init__")?.function;
  }

  /** The type of the values of an enum's members. */
  get enumValueType(): Type {
    return joinAll(
      [...this.members.values()].filter(({ kind }) => kind === "enum").map(({ slot }) => slot.type),
    );
  }

  get isAbstract(): boolean {
    const names = this.lineage.flatMap(({ members }) => [...members.keys()]);
    return names.some((name) => this.find(name)!.function?.decorators.includes("abstractmethod")) ||
      abstractHooks(this.libraryBase).some((name) => !this.find(name));
  }

  find(name: string): Member | undefined {
    return this.members.get(name) ?? this.base?.find(name);
  }

  /** A member that it only gets at run time, from a second base class. */
  findInMixins(name: string): Member | undefined {
    return this.lineage.flatMap(({ mixins }) =>
      mixins.flatMap(({ mixin }) => mixin.find(name) ?? mixin.findInMixins(name) ?? [])
    )[0];
  }

  /** Works out its bases and members, after those of its bases. */
  link(program: Program): void {
    if (this.isLinked) return;
    this.isLinked = true;
    for (const { value, keyword } of this.node.bases) {
      if (!keyword) this.addBase(value.kind === "index" ? value.owner : value, program);
      else if (keyword === "metaclass" && lastName(value) !== "ABCMeta") {
        this.gap = "A metaclass has no counterpart";
      }
    }
    if (this.enumBase) this.gap = undefined;
    for (const decorator of this.node.decorators.map(lastName)) {
      if (decorator === "dataclass") this.dataBase = "Dataclass";
      else if (!/^(dsl|dsl_step|unique|final|runtime_checkable|total_ordering)$/.test(decorator)) {
        this.gap = `The decorator @${decorator} has no counterpart`;
      }
    }
    this.addMembers(program);
  }

  private addBase(node: Expression, program: Program): void {
    const found = program.modules.resolveAlias(node, this.scope.parent!);
    const own = found instanceof Variable && found.definition instanceof ClassInfo
      ? found.definition
      : undefined;
    const name = typeof found === "string" ? found : "";
    const external = name.startsWith("raccoon")
      ? RACCOON_CLASSES.get(name.split(".").at(-1)!)
      : STANDARD.get(name);
    own?.link(program);
    this.logs ||= name.endsWith(".ClassNameLogger") || Boolean(own?.logs);
    if (/^typing\w*\.(Protocol|TypedDict)$/.test(name)) {
      this.describes = name.endsWith("Protocol") ? "objects" : "dicts";
    } else if (own?.describes === "dicts") this.describes = "dicts";
    else if (MERE_BASES.test(name)) return;
    else if (name === "typing.NamedTuple" || name === "collections.namedtuple") this.dataBase = "NamedTuple";
    else if (name in ENUM_BASES || own?.enumBase) {
      this.enumBase = own?.enumBase ?? (this.gap ? "PlainEnum" : ENUM_BASES[name]);
    } else if (own && !own.gap && !own.lineage.includes(this)) this.addOwnBase(own);
    else if (external?.result.kind === "library" && !this.external) {
      if (this.base) this.addMixin(this.base);
      this.base = undefined;
      this.external = external;
      this.bases.push(undefined);
    } else {
      const isStep = name.startsWith("raccoon") && findInRaccoon(name.split(".").at(-1)!);
      this.gap = `A class that extends ${
        name.replace(/^builtins\./, "") || lastName(node)
      } has no counterpart${isStep ? ": use the step inside one of your own" : ""}`;
    }
  }

  private addOwnBase(own: ClassInfo): void {
    own.subclasses.push(this);
    this.bases.push(own);
    if (
      this.base && !this.libraryBase && !this.base.constructorInfo && (own.libraryBase || own.constructorInfo)
    ) this.addMixin(this.base);
    else if (this.base || this.external) return this.addMixin(own);
    this.base = own;
  }

  private addMixin(mixin: ClassInfo): void {
    if (mixin.libraryBase && mixin.libraryBase !== this.libraryBase) {
      this.gap = `${mixin.name} is a second base class from the library, which has no counterpart`;
    }
    for (const each of mixin.lineage) each.isMixin = true;

    this.mixins.push({ mixin, comesFirst: mixin === this.base });
  }

  private addMembers(program: Program): void {
    const { scopes, attributeWrites } = this.scope.module.reader;
    for (const node of this.node.body) {
      if (node.kind === "def") {
        const info = scopes.get(node)!.function!;
        const has = (...names: string[]) => names.some((name) => info.decorators.includes(name));
        const getter = this.members.get(node.name.id);
        if (has("setter") && getter) getter.setter = info;
        else {
          const member = this.add(
            node.name.id,
            has("property", "cached_property") ? "property" : "method",
            program,
            info,
          );
          member.isStatic = has("staticmethod", "classmethod");
        }
      } else if (node.kind === "class") this.add(node.name.id, "shared", program).viaClass = true;
      else if (node.kind === "assign") {
        for (const { id } of node.targets.filter((target): target is Name => target.kind === "name")) {
          const isField = !node.value || this.isDataField(node);
          this.add(id, isField ? "field" : this.enumBase && !id.startsWith("_") ? "enum" : "shared", program);
        }
      }
    }
    for (const { target: { owner, name }, scope } of attributeWrites) {
      const self = owner.kind === "name" ? scope.ownerOf(owner.id)?.variables.get(owner.id) : undefined;
      const isOwn = self && self.scope.function?.self === self && self.scope.parent === this.scope;
      if (isOwn && !this.find(name) && !this.isLibraryField(name)) this.add(name, "field", program);
    }
  }

  isDataField({ annotation }: StatementOf<"assign">): boolean {
    return Boolean(this.dataBase && annotation && lastName(annotation) !== "ClassVar");
  }

  /** Whether it is a property that the library's class lets a subclass set. */
  isLibraryField(name: string): boolean {
    return /^(title|_primary_button_id|time_budget|setup_time|message|status|progress)$/.test(name) &&
      libraryMember(this.libraryBase, name)?.signature === undefined &&
      libraryMember(this.libraryBase, name) !== undefined;
  }

  add(name: string, kind: Member["kind"], program: Program, info?: FunctionInfo): Member {
    const inherited = name === "__init__" ? undefined : this.base?.find(name);
    const known = libraryMember(this.libraryBase, name);
    const hook = known?.hook && kind === "method" ? known : undefined;
    let spelled = SPECIAL_NAMES[name] ?? program.attributeSpelling(name);
    if (inherited) spelled = inherited.spelled;
    else if (hook || known && this.isLibraryField(name)) spelled = known!.spelled;
    else if (!(name in SPECIAL_NAMES) && this.clashes(name, spelled, kind)) spelled += "_";
    const slot = (kind === "method" ? undefined : inherited?.slot ?? this.findInMixins(name)?.slot) ??
      info?.result ??
      new Slot(program.inference, "place");
    if (known && this.isLibraryField(name)) slot.fix({ ...known.result, nullable: 0 });
    if (info) {
      info.hook = hook;
      if (kind === "property") info.result = slot;
      else if (inherited?.function) shareTypes(info, inherited.function);
    }
    const member = { name, spelled, owner: this, kind, slot, function: info };
    this.members.set(name, member);
    program.membersNamed(name).push(member);
    return member;
  }

  private clashes(name: string, spelled: string, kind: Member["kind"]): boolean {
    const base = this.libraryBase;
    if (kind === "enum" || name === "_dispatch_event") return false;
    if (base === "py.Exception") return /^(stack|args|name|cause)$/.test(spelled);
    if (base === "py.Enum") return /^(name|value)$/.test(spelled);
    return hasOwnUse(base, spelled) || spelled === "prototype" ||
      libraryMember(base, name)?.spelled === toCamelCase(name);
  }
}

/** An override has to accept what its base does. */
function shareTypes(own: FunctionInfo, inherited: FunctionInfo): void {
  const shape = ({ parameters, isAsync, isGenerator }: FunctionInfo) =>
    [isAsync, isGenerator, ...parameters.map(({ fallback, star }) => `${star}${!fallback}`)].join();
  own.isPositional = inherited.isPositional = true;
  if (shape(own) !== shape(inherited)) own.isLoose = inherited.isLoose = true;
  if (own.isLoose) return;
  own.result = inherited.result;
  own.parameters.forEach((parameter, index) =>
    own.variableOf(parameter).slot = inherited.variableOf(inherited.parameters[index]).slot
  );
}
