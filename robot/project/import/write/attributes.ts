// `owner.name`: which member it is, and how TypeScript reaches it.
import { libraryMember } from "../library/objects.ts";
import type { Counterpart } from "../library/signature.ts";
import { BUILT_IN_METHODS } from "../library/standard.ts";
import { ClassInfo, type Member } from "../model/classes.ts";
import type { Meaning } from "../model/modules.ts";
import { Variable } from "../model/scopes.ts";
import { ANY, FUNCTION, isA, libraryType, STR, type Type } from "../model/types.ts";
import type { Expression, ExpressionOf } from "../read/syntax.ts";
import { atom, bound, cast, Gap, Level, quote, type Value } from "./code.ts";
import type { Context } from "./context.ts";
import { expression } from "./expressions.ts";
import { counterpartOf, escape, named, narrowed, variableValue } from "./names.ts";
import { dynamicValue } from "./unknown_owners.ts";

export type Attribute = ExpressionOf<"attribute">;

/** The meaning of a dotted name, unless a part of it is a value, as in `Defs.claw` or `LineSide.LEFT.value`. */
export function staticMeaning(
  cx: Context,
  node: Expression,
): Meaning | undefined {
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
  return type.kind === "class" && member?.kind === "field" && !member.owner.scope.variables.has(name)
    ? undefined
    : member;
}

export function knownMember({ type }: Value, name: string): Counterpart | undefined {
  if (type.kind === "library") return libraryMember(type.name, name);
  if (type.kind !== "object") return BUILT_IN_METHODS[type.kind]?.get(name);
  const logs = (type.of.logs || type.of.isMixin) && /^(info|warn|error|debug|trace)$/.test(name);
  const ofUser = type.of.isMixin && name === "robot" ? libraryMember("UIStep", "_robot") : undefined;
  return libraryMember(type.of.libraryBase, name) ?? ofUser ??
    (logs ? libraryMember("UIScreen", name) : undefined);
}

/** Python fails only if it gets to such a name, and `validate` would refuse the whole project. */
export function missingHardware(cx: Context, owner: Value, name: string): Value | undefined {
  if (owner.isMissing) return atom(`${owner.code}.${name}`, ANY, { isMissing: true });
  const isHardware = owner.type.kind === "library" &&
    (owner.type.name === "Defs" || owner.type.name.includes(":"));
  if (!isHardware || hardwareType(cx, owner, name) || knownMember(owner, name)) return undefined;
  return atom(`py.getattr(${owner.code}, ${quote(name)} /* not in the YAML files */)`, ANY, {
    isMissing: true,
  });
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
  if (member.kind === "shared" || member.kind === "field" && owner.type.kind === "class") {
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
  return missingHardware(cx, owner, name) ??
    (known ? knownValue(cx, owner, known, node) : dynamicValue(cx, owner, node));
}

function ownValue(cx: Context, owner: Value, member: Member, node: Attribute): Value {
  const code = reach(cx, owner, member, node) + member.spelled;
  if (member.kind === "enum") return atom(code, { kind: "object", of: member.owner }, { isTyped: true });
  if (member.kind !== "method") {
    if (owner.code === "super" && member.kind !== "property") {
      throw new Gap("A field of `super()` has no counterpart");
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

export function knownValue(cx: Context, owner: Value, known: Counterpart, node: Attribute): Value {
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
  const type = known.name === "value" && owner.type.kind === "object"
    ? owner.type.of.enumValueType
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
