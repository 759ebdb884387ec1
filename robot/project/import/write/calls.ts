// Calls of functions, classes and methods.
import { POSITION_CALLS } from "../library/objects.ts";
import type { Counterpart, Signature } from "../library/signature.ts";
import { ClassInfo, type Member } from "../model/classes.ts";
import { type FunctionInfo, Variable } from "../model/scopes.ts";
import {
  ANY,
  isA,
  isSame,
  itemOf,
  join,
  joinAll,
  libraryType,
  listOf,
  NONE,
  type Type,
} from "../model/types.ts";
import type { Argument, Call } from "../read/syntax.ts";
import { Arguments, signatureOf } from "./arguments.ts";
import {
  asAny,
  type Attribute,
  attribute,
  candidates,
  dotted,
  dynamicSpelling,
  fillTemplate,
  hardwareType,
  knownMember,
  ownerOf,
  ownMember,
  reach,
  staticMeaning,
} from "./attributes.ts";
import { builtInCall } from "./builtins.ts";
import { atom, bound, cast, Gap, type Value } from "./code.ts";
import type { Context } from "./context.ts";
import { expression } from "./expressions.ts";
import { resultOf } from "./functions.ts";
import {
  counterpartOf,
  escape,
  hasOwnDecorator,
  isClassOfLibrary,
  missing,
  named,
  spellingOf,
  variableValue,
} from "./names.ts";
import { specialMethod } from "./special_methods.ts";

export function call(cx: Context, given: Call): Value {
  const node = withSettersFolded(cx, given);
  const args = new Arguments(cx, node);
  const meaning = staticMeaning(cx, node.callee);
  if (typeof meaning === "string") return builtInCall(cx, meaning, args) ?? externalCall(cx, meaning, args);
  if (meaning instanceof Variable && meaning.definition) {
    return valueCall(cx, variableValue(cx, meaning), args);
  }
  if (!meaning && node.callee.kind === "attribute") return methodCall(cx, node.callee, args);
  return valueCall(cx, cx.solid(meaning ? named(cx, meaning) : expression(cx, node.callee)), args);
}

/** `drive_arc_left().radius_cm(30).degrees(90)` is one call with two arguments. */
function withSettersFolded(cx: Context, node: Call): Call {
  const { callee, args } = node;
  if (callee.kind !== "attribute" || callee.owner.kind !== "call" || args.length !== 1 || args[0].star) {
    return node;
  }
  const inner = withSettersFolded(cx, callee.owner);
  const meaning = staticMeaning(cx, inner.callee);
  const found = typeof meaning === "string" && meaning.startsWith("raccoon.")
    ? counterpartOf(meaning)
    : undefined;
  const index = found?.signature?.parameters.findIndex(({ name }) => name === callee.name) ?? -1;
  if (
    index < 0 || !isA(found!.result, "Step") || callee.name === "until" && isA(found!.result, "MotionStep")
  ) return node;
  const others = inner.args.map((arg, at): Argument =>
    arg.keyword || arg.star ? arg : { ...arg, keyword: found!.signature!.parameters[at]?.name }
  );
  return {
    ...inner,
    to: node.to,
    args: [...others.filter(({ keyword }) => keyword !== callee.name), { ...args[0], keyword: callee.name }],
  };
}

function externalCall(cx: Context, dotted: string, args: Arguments): Value {
  const found = counterpartOf(dotted);
  if (!found?.signature) throw missing(dotted);
  const pieces = args.arrange(found.signature, found.name);
  if (found.template) {
    return {
      ...fillTemplate(cx, found.template, undefined, pieces.map(({ code }) => code)),
      type: found.result,
    };
  }
  if (found.spelled === "py.gather") {
    const flag = args.all.some(({ keyword }) => keyword) ? pieces.splice(-1) : [];
    return atom(
      `py.gather(${
        [
          `[${pieces.map(({ code }) => code).join(", ")}]`,
          ...flag.map(({ code }) => code),
        ].join(", ")
      })`,
      found.result,
    );
  }
  const code = `${isClassOfLibrary(dotted, found) ? "new " : ""}${spellingOf(cx, dotted, found)}${
    args.enclose(pieces)
  }`;
  const isChecked = /^Math\.(sqrt|log|acos|asin)/.test(code) && cx.relies("ValueError");
  return atom(isChecked ? `py.checkDomain(${code})` : code, found.result, { isTyped: true });
}

function ownCall(cx: Context, callee: string, info: FunctionInfo, args: Arguments, isChecked = true): Value {
  const pieces = args.arrange(
    signatureOf(info),
    info.node.kind === "def" ? info.node.name.id : "The function",
    { isChecked },
  );
  const type = resultOf(cx, info);
  return atom(callee + args.enclose(pieces), type, {
    isTyped: isChecked && !info.isLoose,
    isVoid: isChecked && (type.kind === "promise" ? type.item : type).kind === "none",
  });
}

/** The arguments of a class's constructor, in brackets. */
export function constructorArguments(
  info: ClassInfo | undefined,
  external: Counterpart | undefined,
  args: Arguments,
): string {
  const own = info?.constructorInfo;
  const inherited = external ?? info?.lineage.at(-1)?.external;
  const signature = own
    ? signatureOf(own)
    : inherited?.signature ?? { text: "", parameters: [], result: NONE };
  return args.enclose(args.arrange(signature, info?.name ?? inherited?.name ?? "The class"));
}

function construct(cx: Context, callee: Value, info: ClassInfo, args: Arguments): Value {
  const type: Type = { kind: "object", of: info };
  if (info.enumBase) return atom(`${bound(callee)}.of${args.enclose(args.inOrder())}`, type);
  if (info.describes === "dicts") return builtInCall(cx, "builtins.dict", args)!;
  // A subclass of the one that a class method names may be the one that is made.
  const code = info.isAbstract
    ? bound(cast(callee))
    : /^[\w.]+$/.test(callee.code)
    ? callee.code
    : `(${callee.code})`;
  return atom(`new ${code}${constructorArguments(info, undefined, args)}`, type, {
    isTyped: !info.isAbstract,
  });
}

export function valueCall(cx: Context, callee: Value, args: Arguments): Value {
  const { type } = callee;
  if (type.kind === "class") return construct(cx, callee, type.of, args);
  if (type.kind === "pending") return callee;
  if (type.kind === "function" && type.of) return ownCall(cx, bound(callee), type.of, args);
  const signature = type.kind === "function"
    ? type.signature
    : type.kind === "library"
    ? POSITION_CALLS.get(type.name)?.signature
    : undefined;
  if (signature) {
    return atom(
      bound(callee) + args.enclose(args.arrange(signature, callee.code)),
      isSame(signature.result, libraryType("this")) ? ANY : signature.result,
    );
  }
  const method = ownMember(callee, "__call__")?.function;
  if (method) return ownCall(cx, `${bound(callee)}.__call__`, method, args);
  const mayBeObject = cx.program.hasClassValues || cx.program.membersNamed("__call__").length > 0;
  const isGapClass = args.call.callee.kind === "name" &&
    ((staticMeaning(cx, args.call.callee) as Variable).definition as ClassInfo)?.gap;
  if (isGapClass) return atom(`new ${callee.code}()`, ANY);
  const pieces = args.inOrder();
  return atom(
    mayBeObject
      ? `py.call${args.enclose([callee, ...pieces])}`
      : bound(type.kind === "function" && /^[\w.]+$/.test(callee.code) ? callee : cast(callee)) +
        args.enclose(pieces),
    ANY,
  );
}

function methodCall(cx: Context, node: Attribute, args: Arguments): Value {
  const owner = ownerOf(cx, node.owner);
  if (owner.type.kind === "pending") return owner;
  const member = ownMember(owner, node.name);
  const known = knownMember(owner, node.name);
  const special = member ? undefined : specialMethod(cx, owner, node, args);
  if (special) return special;
  if (member?.kind === "method") return ownMethodCall(cx, owner, member, node, args);
  if (
    member || hardwareType(cx, owner, node.name) || known && !known.signature || node.name === "__class__"
  ) return valueCall(cx, cx.solid(attribute(cx, node)), args);
  return known ? knownCall(cx, owner, known, node, args) : dynamicCall(cx, owner, node, args);
}

function ownMethodCall(cx: Context, owner: Value, member: Member, node: Attribute, args: Arguments): Value {
  const info = member.function!;
  if (member.name === "__init__") throw new Gap("A constructor can only be called at the start of another");
  if (owner.type.kind === "class" && !member.isStatic) {
    const [first, ...rest] = args.all;
    if (!first || first.keyword || first.star) throw new Gap(`${member.name} lacks its object`);
    return ownCall(
      cx,
      `(${bound(owner)}.prototype.${member.spelled} as any).bind(${args.value(first).code})`,
      info,
      new Arguments(cx, args.call, rest),
      false,
    );
  }
  if (member.spelled === "executeStep" && owner.code !== "super" && owner.code !== "this") {
    return knownCall(cx, owner, info.hook!, node, args);
  }
  const isAbstractBase = owner.code === "super" && info.decorators.includes("abstractmethod");
  if (isAbstractBase) return atom("undefined", NONE);
  return ownCall(cx, reach(cx, owner, member, node) + member.spelled, info, args);
}

function resolved(type: Type, owner: Value, fallback: Type | undefined): Type {
  const { type: container } = owner;
  const item = "item" in container ? container.item : itemOf(container.kind === "tuple" ? container : ANY);
  if (type.kind === "tuple") {
    return {
      ...type,
      items: type.items.map((part) => resolved(part, owner, fallback)),
    };
  }
  if ("item" in type) return { ...type, item: resolved(type.item, owner, fallback) };
  if (type.kind !== "library") return type;
  const stands: Record<string, Type> = {
    this: container,
    item,
    key: itemOf(container),
    found: item.kind === "pending" ? item : join(item, fallback ?? NONE),
  };
  return stands[type.name] ?? type;
}

export function knownCall(
  cx: Context,
  owner: Value,
  known: Counterpart,
  node: Attribute,
  args: Arguments,
  isChecked = true,
): Value {
  const { spelled, template } = known;
  const pieces = args.arrange(known.signature!, known.name, { owner, isChecked });
  const fallback = isSame(known.result, libraryType("found"))
    ? args.all[1]
      ? args.value(args.all[1]).type
      : known.name === "pop"
      ? itemOf(listOf("item" in owner.type ? owner.type.item : ANY))
      : undefined
    : undefined;
  const type = resolved(known.result, owner, fallback);
  if (owner.code === "super" && known.hook && (known.hook === "abstract" || spelled === "executeStep")) {
    return known.hook === "abstract" ? atom("undefined", NONE) : atom(
      `${cx.import("raccoon", "defineStep")}(this.describe(), super.executeStep.bind(this)).runStep(${
        pieces[0].code
      })`,
      type,
    );
  }
  if (template) return { ...fillTemplate(cx, template, owner, pieces.map(({ code }) => code)), type };
  const widen = (inner: Type) =>
    known.name === "setdefault" && "item" in owner.type && owner.widen?.({ ...owner.type, item: inner });
  if (spelled.startsWith("py.")) return atom(spelled + args.enclose([owner, ...pieces]), type, { widen });
  const target = owner.type.kind === "tuple" ? cast(owner, "any[]") : owner;
  const value = atom(dotted(cx, target, node) + spelled + args.enclose(pieces), type, {
    isVoid: type.kind === "none",
    isLoose: type.kind === "record",
  });
  return isChecked && (type.kind === "any" || type.kind === "promise" && type.item.kind === "any")
    ? { ...value, isLoose: true }
    : value;
}

function fits(args: Arguments, signature: Signature): boolean {
  try {
    return Boolean(args.bind(signature, ""));
  } catch (error) {
    if (error instanceof Gap) return false;
    throw error;
  }
}

/** The owner's class is not known. So the call is written only if it reads the same for every method that it could be. */
function dynamicCall(cx: Context, typed: Value, node: Attribute, args: Arguments): Value {
  const { name } = node;
  const all = candidates(cx, typed, name);
  const owner = asAny(typed);
  const members = all.own.filter((member) =>
    member.kind !== "method" || fits(args, signatureOf(member.function!))
  );
  const position = all.position && POSITION_CALLS.get((all.position as { name: string }).name)!;
  const known = [...all.known, ...position ? [{ ...position, spelled: name }] : []].filter(({ signature }) =>
    signature && fits(args, signature)
  );
  const builtIn = all.builtIn?.signature && fits(args, all.builtIn.signature) ? all.builtIn : undefined;
  if (builtIn && members.length + known.length === 0) return knownCall(cx, owner, builtIn, node, args, false);
  const onObject = (subject: Value): Value => {
    const callee = dotted(cx, subject, node) + dynamicSpelling(cx, members, known, name);
    const ways = [
      ...members.map((member) => {
        cx.program.inference.learn(member, "isDynamic", true);
        return member.kind === "method" && !hasOwnDecorator(member.function!)
          ? ownCall(cx, callee, member.function!, args, false)
          : atom(callee + args.enclose(args.inOrder()), ANY);
      }),
      ...known.map((each) => knownCall(cx, subject, each, node, args, false)),
    ];
    if (ways.length === 0) return atom(callee + args.enclose(args.inOrder()), ANY);
    const type = joinAll(ways.map(({ type }) => type));
    const isRun = known.length > 0 && name === "_execute_step";
    if (isRun || new Set(ways.map(({ code }) => code)).size === 1) {
      return atom(ways.at(-1)!.code, type.kind === "none" ? ANY : type);
    }
    const plain = known.length > 0 &&
      ways.find(({ code }) =>
        code.startsWith(`${callee}(`) &&
        ways.every((other) => other.code === code || !other.code.startsWith(`${callee}(`))
      );
    if (plain) return atom(plain.code, type.kind === "none" ? ANY : type);
    for (const member of members) if (member.kind === "method") escape(cx, member.function!);
    throw new Gap(
      `It cannot be told whose ${name} this calls. An annotation of the object's class would tell`,
    );
  };
  if (!builtIn) return onObject(owner);
  const subject = atom(cx.fresh("it"), ANY);
  const [first, second] = [knownCall(cx, subject, builtIn, node, args, false), onObject(subject)];
  cx.release(subject.code);
  if (/\b(await|yield)\b/.test(first.code)) {
    throw new Gap(
      `It cannot be told whose ${name} this calls. An annotation of the object's class would tell`,
    );
  }
  return atom(
    `py.either(${owner.code}, (${subject.code}) => ${first.code}, (${subject.code}) => ${second.code})`,
    ANY,
  );
}
