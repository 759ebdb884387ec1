// Calls of functions, classes and methods.
import { POSITION_CALLS } from "../library/objects.ts";
import type { Counterpart } from "../library/signature.ts";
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
import { Arguments } from "./arguments.ts";
import {
  type Attribute,
  attribute,
  dotted,
  fillTemplate,
  hardwareType,
  knownMember,
  missingHardware,
  ownerOf,
  ownMember,
  reach,
  staticMeaning,
} from "./attributes.ts";
import { builtInCall } from "./builtins.ts";
import { arrow, atom, bound, cast, Gap, property, type Value } from "./code.ts";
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
import { fits, signatureOf } from "./signatures.ts";
import { specialMethod } from "./special_methods.ts";
import { asAny, candidates, dynamicSpelling } from "./unknown_owners.ts";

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
  if (info.mayStop) cx.noteMayStop();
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
  if (info.lineage.some(({ members }) => members.get("__init__")?.function?.mayStop)) cx.noteMayStop();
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
  const absent = missingHardware(cx, owner, node.name);
  if (absent) {
    const values = args.all.map((arg) =>
      arg.keyword ? `{ ${property(arg.keyword, args.value(arg).code)} }` : args.value(arg).code
    );
    return { ...absent, code: `${absent.code}(${values.join(", ")})` };
  }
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

function ambiguous(name: string): Gap {
  return new Gap(
    `It cannot be told whose ${name} this calls. An annotation of the object's class would tell`,
  );
}

/** The owner's class is not known. So the call is written only if it reads the same for every method that it could be. */
function dynamicCall(cx: Context, typed: Value, node: Attribute, args: Arguments): Value {
  const all = candidates(cx, typed, node.name);
  const owner = asAny(typed);
  const takesThem = (each: Counterpart | undefined): each is Counterpart =>
    Boolean(each?.signature && fits(args.all, each.signature));
  const own = all.own.filter((member) =>
    member.kind !== "method" || fits(args.all, signatureOf(member.function!))
  );
  const position = all.position?.kind === "library"
    ? { ...POSITION_CALLS.get(all.position.name)!, spelled: node.name }
    : undefined;
  const known = [...all.known, position].filter(takesThem);
  if (!takesThem(all.builtIn)) return callOfAny(cx, owner, own, known, node, args);
  if (own.length + known.length === 0) return knownCall(cx, owner, all.builtIn, node, args, false);
  const subject = atom(cx.fresh("it"), ANY);
  const ways = [
    knownCall(cx, subject, all.builtIn, node, args, false),
    callOfAny(cx, subject, own, known, node, args),
  ];
  cx.release(subject.code);
  if (/\b(await|yield)\b/.test(ways[0].code)) throw ambiguous(node.name);
  return atom(`py.either(${[owner.code, ...ways.map((way) => arrow(subject.code, way))].join(", ")})`, ANY);
}

function callOfAny(
  cx: Context,
  owner: Value,
  own: Member[],
  known: Counterpart[],
  node: Attribute,
  args: Arguments,
): Value {
  const callee = dotted(cx, owner, node) + dynamicSpelling(cx, own, known, node.name);
  const asWritten = () => atom(callee + args.enclose(args.inOrder()), ANY);
  const ways = [
    ...own.map((member) => {
      cx.program.inference.learn(member, "isDynamic", true);
      return member.kind === "method" && !hasOwnDecorator(member.function!)
        ? ownCall(cx, callee, member.function!, args, false)
        : asWritten();
    }),
    ...known.map((each) => knownCall(cx, owner, each, node, args, false)),
  ];
  if (ways.length === 0) return asWritten();
  // Where the library has the method under another name too, the one of the same name is taken.
  const direct = ways.filter(({ code }) => code.startsWith(`${callee}(`));
  const codes = new Set(
    (node.name === "_execute_step" ? ways.slice(-1) : direct.length > 0 ? direct : ways).map(({ code }) =>
      code
    ),
  );
  const type = joinAll(ways.map(({ type }) => type));
  if (codes.size === 1) return atom([...codes][0], type.kind === "none" ? ANY : type);
  // With all their parameters by position, the project's methods may agree in the next round.
  for (const member of own) if (member.kind === "method") escape(cx, member.function!);
  throw ambiguous(node.name);
}
