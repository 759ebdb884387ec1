// Members of an object whose class is not known.
import { libraryMembersNamed, standardMembersNamed } from "../library/objects.ts";
import type { Counterpart } from "../library/signature.ts";
import { ANY_BUILT_IN_METHOD } from "../library/standard.ts";
import type { Member } from "../model/classes.ts";
import { ANY, isUnknown, joinAll, type Type } from "../model/types.ts";
import { type Attribute, dotted, knownValue } from "./attributes.ts";
import { atom, cast, Gap, quote, type Value } from "./code.ts";
import type { Context } from "./context.ts";
import { escape } from "./names.ts";

/** What a name could mean on an owner whose known type does not have it. */
export interface Candidates {
  own: Member[];
  known: Counterpart[];
  builtIn?: Counterpart;
  position?: Type;
}

/** Library classes that others extend, so that a value of one may have more members. */
const EXTENDED =
  /^(Step|MotionStep|UIStep|UIScreen|StopCondition|StepBuilder|RobotService|Mission|AnalogSensor|Servo|ServoPreset|ArmChain|Robot|py\.(Enum|Exception))$/;

function allCandidates({ program }: Context, type: Type, name: string): Candidates | undefined {
  const own = program.membersNamed(name);
  const position = program.position(name);
  if (isUnknown(type) || type.kind === "function") {
    const [known, builtIn] = [libraryMembersNamed(name), ANY_BUILT_IN_METHOD.get(name)];
    const isTaken = own.length + known.length > 0 || position || builtIn ||
      program.assignedAttributes.has(name);
    return { own, position, known: isTaken ? known : standardMembersNamed(name), builtIn };
  }
  if (type.kind === "class") return { own, known: [] };
  if (type.kind === "library") {
    return EXTENDED.test(type.name)
      ? {
        own: type.name === "Robot" ? [] : own,
        position: /Servo|Arm/.test(type.name) ? position : undefined,
        known: libraryMembersNamed(name, type.name),
      }
      : undefined;
  }
  if (type.kind !== "object") return undefined;
  const mixed = type.of.findInMixins(name);
  const ofUser = type.of.isMixin
    ? type.of.descendants.find(({ libraryBase }) => libraryBase)?.libraryBase
    : undefined;
  return { own: mixed ? [mixed] : own, known: ofUser && !mixed ? libraryMembersNamed(name, ofUser) : [] };
}

/** Throws a `Gap` if the name can mean nothing. */
export function candidates(cx: Context, { type }: Value, name: string): Candidates {
  const found = allCandidates(cx, type, name);
  const isUsedElsewhere = cx.program.assignedAttributes.has(name) ||
    isUnknown(type) && cx.program.hardware(name);
  if (
    found && (found.own.length + found.known.length > 0 || found.builtIn || found.position || isUsedElsewhere)
  ) return found;
  if (type.kind === "library") {
    throw new Gap(`${name} of ${type.name.replace(/^py\.|^\w+:/, "")} has no counterpart`);
  }
  throw new Gap(
    type.kind === "object" || type.kind === "class"
      ? `${type.of.name} has no member ${name}`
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

export function dynamicValue(cx: Context, owner: Value, node: Attribute): Value {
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
