// `owner.name`: which member it is, and how TypeScript reaches it.
import { libraryMember, libraryMembersNamed } from "../library/objects.ts";
import type { Counterpart } from "../library/signature.ts";
import { ANY_BUILT_IN_METHOD, BUILT_IN_METHODS } from "../library/standard.ts";
import { ClassInfo, type Member } from "../model/classes.ts";
import { Variable } from "../model/scopes.ts";
import { ANY, FUNCTION, isA, isUnknown, joinAll, libraryType, STR, type Type } from "../model/types.ts";
import type { Expression, ExpressionOf } from "../read/syntax.ts";
import { atom, bound, cast, Gap, Level, quote, type Value } from "./code.ts";
import type { Context } from "./context.ts";
import { expression } from "./expressions.ts";
import { counterpartOf, escape, named, narrowed, variableValue } from "./names.ts";

export type Attribute = ExpressionOf<"attribute">;

/** The meaning of a dotted name, unless a part of it is a value, as in `Defs.claw` or `LineSide.LEFT.value`. */
export function staticMeaning(
  cx: Context,
  node: Expression,
): ReturnType<Context["program"]["modules"]["resolve"]> {
  const { modules } = cx.program;
  for (let owner = node; owner.kind === "attribute";) {
    owner = owner.owner;
    const meaning = modules.resolve(owner, cx.scope);
    if (typeof meaning !== "string") continue;
    const found = counterpartOf(meaning);
    if (
      found && !found.signature || /^raccoon\..*[a-z]\.[A-Z_]+$/.test(meaning) && owner.kind === "attribute"
    ) return undefined;
  }
  return modules.resolve(node, cx.scope);
}

export function isCallOf(
  cx: Context,
  node: Expression,
  dotted: string,
): node is ExpressionOf<"call"> & { callee: { kind: "name" | "attribute" } } {
  return node.kind === "call" && cx.program.modules.resolve(node.callee, cx.scope) === dotted;
}

export function ownerOf(cx: Context, node: Expression): Value {
  if (isCallOf(cx, node, "builtins.super")) {
    const method = cx.scope.chain.find((scope) => scope.function?.self);
    const { base, libraryBase } = method?.parent?.class ?? {};
    if (!base && !libraryBase) throw new Gap("This `super()` has no base class");
    const kind = method!.function!.decorators.includes("classmethod") ? "class" : "object";
    return atom("super", base ? { kind, of: base } : libraryType(libraryBase!));
  }
  const meaning = staticMeaning(cx, node);
  return meaning instanceof Variable && meaning.definition instanceof ClassInfo
    ? variableValue(cx, meaning)
    : cx.solid(expression(cx, node));
}

export function ownMember({ type }: Value, name: string): Member | undefined {
  const member = type.kind === "object" || type.kind === "class" ? type.of.find(name) : undefined;
  return type.kind === "class" && member?.kind === "field" ? undefined : member;
}

export function knownMember({ type }: Value, name: string): Counterpart | undefined {
  if (type.kind === "library") return libraryMember(type.name, name);
  if (type.kind !== "object") return BUILT_IN_METHODS[type.kind]?.get(name);
  const logs = (type.of.logs || type.of.isMixin) && /^(info|warn|error|debug|trace)$/.test(name);
  const ofUser = type.of.isMixin && name === "robot" ? libraryMember("UIStep", "_robot") : undefined;
  return libraryMember(type.of.libraryBase, name) ?? ofUser ??
    (logs ? libraryMember("UIScreen", name) : undefined);
}

export function isHardware(type: Type): boolean {
  return type.kind === "library" && type.name === "Defs";
}

/** A piece of hardware, or a position of one. */
export function hardwareType(cx: Context, { type }: Value, name: string): Type | undefined {
  if (type.kind !== "library") return undefined;
  if (type.name === "Defs") return cx.program.hardware(name);
  return type.name.includes(":")
    ? cx.program.position(name, type.name.slice(type.name.indexOf(":") + 1))
    : undefined;
}

/** `owner.`, with the comments and the line break that stand before the dot. */
export function dotted(cx: Context, owner: Value, node: Attribute): string {
  return `${bound(owner)}${cx.file.comments.between(node.owner.to, node.to)}.`;
}

/** Whether only the class has it, and not its instances. */
export function isStatic(member: Member): boolean {
  return Boolean(member.isStatic) || member.kind === "enum" ||
    member.kind === "shared" && !isOnInstances(member);
}

export function isOnInstances(member: Member): boolean {
  const { owner, name } = member;
  const family = [...owner.lineage, ...owner.descendants].flatMap(({ members }) => members.get(name) ?? []);
  if (
    family.some(({ isAssigned, isDynamic }) => isAssigned || isDynamic) || owner.isLibraryField(name) ||
    owner.isMixin && !member.viaClass
  ) {
    return true;
  }
  return family.length > 1
    ? family.some(({ viaInstance, kind }) => viaInstance || kind !== "shared")
    : !member.viaClass && owner.libraryBase !== "ParamSet";
}

/** The code before a member's name. */
export function reach(cx: Context, owner: Value, member: Member, node: Attribute): string {
  if (member.kind === "shared") {
    cx.program.inference.learn(member, owner.type.kind === "class" ? "viaClass" : "viaInstance", true);
  }
  if (owner.type.kind === "class" || !isStatic(member)) return dotted(cx, owner, node);
  const { variable, scope, descendants } = member.owner;
  const isOverridden = descendants.some(({ members }) => members.has(member.name));
  return isOverridden || scope.parent!.kind !== "module"
    ? `(${bound(owner)}.constructor as any).`
    : `${cx.nameOf(variable!)}.`;
}

export function fillTemplate(
  cx: Context,
  template: string,
  owner: Value | undefined,
  args: string[] = [],
): Value {
  const code = cx.linked(template).replace(
    /\$(all|\d)?(?=(\.| - )?)/g,
    (_, which, next, offset, whole: string) => {
      const binds = next || /[+-]/.test(whole[offset - 2] ?? "") || whole.startsWith(" ?", offset + 2);
      if (which === "all") return args.join(", ");
      if (!which) return binds ? bound(owner!) : owner!.code;
      return binds && !/^[a-zA-Z_][\w.]*!?$/.test(args[which]) ? `(${args[which]})` : args[which];
    },
  );
  return atom(code, ANY);
}

export function attribute(cx: Context, node: Attribute): Value {
  const meaning = staticMeaning(cx, node);
  if (meaning) return named(cx, meaning);
  const { name } = node;
  const instance = node.owner.kind === "attribute" && node.owner.name === "__class__"
    ? node.owner.owner
    : isCallOf(cx, node.owner, "builtins.type")
    ? node.owner.args[0]?.value
    : undefined;
  if (/^__(qual)?name__$/.test(name) && instance) {
    return atom(`py.typeName(${expression(cx, instance).code})`, STR);
  }
  const owner = ownerOf(cx, node.owner);
  if (/^__(qual)?name__$/.test(name)) {
    return atom(`${bound(owner.type.kind === "class" ? owner : cast(owner))}.name`, STR);
  }
  if (name === "__class__") return atom(`${bound(cast(owner))}.constructor`, ANY);
  if (owner.type.kind === "str" && /^(value|name)$/.test(name)) {
    return name === "value" ? owner : atom(`${bound(owner)}.toUpperCase()`, STR);
  }
  const member = ownMember(owner, name);
  if (member) return ownValue(cx, owner, member, node);
  const hardware = hardwareType(cx, owner, name);
  if (hardware) return atom(dotted(cx, owner, node) + name, hardware);
  const known = knownMember(owner, name);
  // Python fails only if it gets here, and `validate` would refuse the whole project.
  if (!known && isHardware(owner.type)) {
    return atom(`py.getattr(${owner.code}, ${quote(name)} /* not in the YAML files */)`, ANY);
  }
  return known ? knownValue(cx, owner, known, node) : dynamicValue(cx, owner, node);
}

function ownValue(cx: Context, owner: Value, member: Member, node: Attribute): Value {
  const code = reach(cx, owner, member, node) + member.spelled;
  if (member.kind === "enum") return atom(code, { kind: "object", of: member.owner }, { isTyped: true });
  if (member.kind !== "method") {
    const isReachable = owner.code !== "super" &&
      !(owner.type.kind === "class" && member.kind === "property");
    if (!isReachable && member.kind !== "property") {
      throw new Gap(`A field of \`super()\` has no counterpart`);
    }
    return narrowed(cx, atom(code, member.slot.type, { widen: (type) => member.slot.add(type) }));
  }
  escape(cx, member.function!);
  const type: Type = { kind: "function", of: member.function };
  if (member.isStatic) {
    return atom(member.function!.self ? `${code}.bind(${code.slice(0, code.lastIndexOf("."))})` : code, type);
  }
  if (owner.type.kind === "class") throw new Gap("A method without its object has no counterpart");
  return atom(
    /^[\w.]+$/.test(owner.code)
      ? `${code}.bind(${owner.code.replace(/^super$/, "this")})`
      : `py.getattr(${owner.code}, ${quote(member.spelled)})`,
    type,
  );
}

function knownValue(cx: Context, owner: Value, known: Counterpart, node: Attribute): Value {
  const { signature, template, spelled } = known;
  if (signature) {
    const code = template
      ? fillTemplate(cx, template.replace("$all", "$0"), owner, ["value"]).code
      : spelled.startsWith("py.")
      ? `${spelled}(${owner.code}, ...rest)`
      : undefined;
    if (!code) {
      return atom(
        `py.getattr(${owner.code}, ${quote(spelled)})`,
        "item" in owner.type ? FUNCTION : { kind: "function", signature },
      );
    }
    return {
      code: template ? `(value?: any) => ${code}` : `(...rest: [any]) => ${code}`,
      type: FUNCTION,
      level: Level.Arrow,
    };
  }
  const isEnumValue = known.name === "value" && owner.type.kind === "object" && owner.type.of.enumBase;
  const type = isEnumValue
    ? joinAll(
      [...(owner.type as { of: ClassInfo }).of.members.values()].filter(({ kind }) => kind === "enum").map((
        { slot },
      ) => slot.type),
    )
    : known.result;
  if (template) return { ...fillTemplate(cx, template, owner), type };
  const isProtected = known.name === "robot" && isA(owner.type, "RobotService") && owner.code !== "this";
  const value = narrowed(
    cx,
    atom(dotted(cx, isProtected ? cast(owner) : owner, node) + spelled, type, {
      isLoose: type.kind === "record",
    }),
  );
  return type.kind === "any" ? cast({ ...value, isLoose: true }) : value;
}

/** The members that a name could mean on this owner, which its known type does not have. */
export function candidates(
  cx: Context,
  owner: Value,
  name: string,
): { own: Member[]; known: Counterpart[]; builtIn?: Counterpart; position?: Type } {
  const { program } = cx;
  const { type } = owner;
  const mixed = type.kind === "object" ? type.of.findInMixins(name) : undefined;
  if (mixed) return { own: [mixed], known: [] };
  const isOpen = isUnknown(type) || type.kind === "function";
  const isWide = type.kind === "object" ||
    type.kind === "library" &&
      /^(Step|MotionStep|UIStep|UIScreen|StopCondition|StepBuilder|RobotService|Mission|AnalogSensor|Servo|ServoPreset|ArmChain|py\.(Enum|Exception))$/
        .test(type.name);
  const own = isOpen || isWide || type.kind === "class" ? program.membersNamed(name) : [];
  const known = isOpen ? libraryMembersNamed(name) : isWide
    ? libraryMembersNamed(
      name,
      type.kind === "library"
        ? type.name
        : type.of.isMixin
        ? type.of.descendants.find(({ libraryBase }) => libraryBase)?.libraryBase ?? "none"
        : "none",
    )
    : [];
  const found = {
    own,
    known,
    builtIn: isOpen ? ANY_BUILT_IN_METHOD.get(name) : undefined,
    position: isOpen || isWide ? program.position(name) : undefined,
  };
  const isAssigned = program.assignedAttributes.has(name) &&
    (isOpen || isWide || type.kind === "class" || isA(type, "Robot"));
  if (
    type.kind === "pending" || own.length + known.length > 0 || found.builtIn || found.position ||
    isAssigned || isOpen && program.hardware(name)
  ) return found;
  const what = type.kind === "library"
    ? type.name.replace(/^py\.|^\w+:/, "")
    : type.kind === "object" || type.kind === "class"
    ? type.of.name
    : undefined;
  throw new Gap(
    what
      ? `${name} of ${what} has no counterpart`
      : `No class of the project or the library has a member ${name}`,
  );
}

export function asAny(owner: Value): Value {
  return isUnknown(owner.type) ? owner : owner.code === "super" ? atom("(this as any)", ANY) : cast(owner);
}

export function dynamicSpelling(
  cx: Context,
  own: readonly Member[],
  known: readonly Counterpart[],
  name: string,
): string {
  const spellings = new Set([...own, ...known].map(({ spelled }) => spelled));
  return spellings.size === 1 ? [...spellings][0] : cx.program.attributeSpelling(name);
}

function dynamicValue(cx: Context, owner: Value, node: Attribute): Value {
  const { name } = node;
  if (owner.type.kind === "pending") return owner;
  const { own, known, builtIn, position } = candidates(cx, owner, name);
  for (const member of own) {
    cx.program.inference.learn(member, "isDynamic", true);
    if (member.kind === "method") escape(cx, member.function!);
  }
  const isAlone = own.length === 0 && !cx.program.assignedAttributes.has(name);
  if (isAlone && known.length === 0 && builtIn) return knownValue(cx, owner, builtIn, node);
  if (isAlone && known.length === 1 && known[0].template) return knownValue(cx, asAny(owner), known[0], node);
  const spelled = dynamicSpelling(cx, own, known, name);
  const mayBeMethod = own.some(({ kind }) => kind === "method") || known.some(({ signature }) => signature);
  const types = [
    ...own.map(({ slot }) => slot.type),
    ...known.map(({ result }) => result),
    ...[position, cx.program.hardware(name)].filter((type) => type !== undefined),
  ];
  const isComplete = types.length > 0 && !mayBeMethod && !builtIn && !/^(name|value)$/.test(name) &&
    known.every(({ template }) => !template);
  const type = isComplete ? joinAll(types) : isAlone && known.length === 0 ? position : undefined;
  return atom(
    mayBeMethod && !position && own.every(({ kind }) => kind !== "field")
      ? `py.getattr(${owner.code}, ${quote(spelled)})`
      : dotted(cx, asAny(owner), node) + spelled,
    type ?? ANY,
  );
}
