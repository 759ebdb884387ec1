// `isinstance` and `getattr`, which ask about a value at run time.
import * as library from "../../../mod.ts";
import { RACCOON_CLASSES } from "../library/raccoon.ts";
import { ClassInfo } from "../model/classes.ts";
import { Variable } from "../model/scopes.ts";
import { ANY, isA, join, libraryType, PENDING, STR } from "../model/types.ts";
import { type Expression, isNone, literalText } from "../read/syntax.ts";
import { hardwareType, isCallOf, knownMember, ownMember, staticMeaning } from "./attributes.ts";
import { Gap, quote, type Value } from "./code.ts";
import type { Context } from "./context.ts";
import { expression } from "./expressions.ts";
import { Given, helper } from "./given.ts";
import { counterpartOf, escape, isClassOfLibrary, missing } from "./names.ts";

/** A class as `py.isinstance` takes it. */
export function classCodes(cx: Context, node: Expression): string[] {
  if (node.kind === "tuple") return node.items.flatMap((item) => classCodes(cx, item));
  if (node.kind === "binary" && node.operator === "|") {
    return [node.left, node.right].flatMap((part) => classCodes(cx, part));
  }
  if (isNone(node) || isCallOf(cx, node, "builtins.type") && isNone(node.args[0]?.value)) {
    return ['"NoneType"'];
  }
  const meaning = staticMeaning(cx, node);
  if (meaning instanceof Variable && meaning.definition instanceof ClassInfo) {
    if (meaning.definition.describes) {
      throw new Gap(`Asking for ${meaning.name}, which no object is made from, has no counterpart`);
    }
    return [cx.nameOf(meaning)];
  }
  if (typeof meaning !== "string") return [expression(cx, node).code];
  const name = meaning.split(".").at(-1)!;
  if (/^builtins\.(bool|int|float|str|list|tuple|dict|set|frozenset|object)$/.test(meaning)) {
    return [quote(name.replace("frozen", ""))];
  }
  if (meaning === "asyncio.CancelledError") return [cx.import("raccoon", "StepCancelledError")];
  if (meaning === "enum.Enum") return ["py.Enum"];
  const exported = name === "StepProtocol" ? "Step" : RACCOON_CLASSES.get(name)?.spelled ?? name;
  if (meaning.startsWith("raccoon.") && /^class\b/.test(String(Reflect.get(library, exported)))) {
    return [cx.import("raccoon", exported)];
  }
  const found = counterpartOf(meaning);
  if (found && !meaning.startsWith("raccoon.") && isClassOfLibrary(meaning, found)) return [found.spelled];
  throw missing(meaning);
}

export function getattr(given: Given): Value {
  const { cx } = given;
  const [owner, name, fallback] = [given.value("object")!, given.value("name")!, given.value("default")];
  const text = literalText(given.node("name"));
  const member = text === undefined ? undefined : ownMember(owner, text);
  for (
    const each of text === undefined
      ? owner.type.kind === "object"
        ? owner.type.of.lineage.flatMap(({ members }) => [...members.values()])
        : []
      : cx.program.membersNamed(text)
  ) {
    cx.program.inference.learn(each, "isDynamic", true);
    if (each.kind === "method" && each.name !== "__init__") escape(cx, each.function!);
  }
  const isPosition = text === undefined && (isA(owner.type, "ServoPreset") || isA(owner.type, "ArmChain"));
  const known = text === undefined ? undefined : hardwareType(cx, owner, text) ??
    (member || knownMember(owner, text)?.signature || knownMember(owner, text)?.template
      ? undefined
      : knownMember(owner, text)?.result);
  const type = isPosition
    ? libraryType(isA(owner.type, "ArmChain") ? "ArmPosition" : "ServoPosition")
    : known ?? ANY;
  return helper(
    "getattr",
    join(type, fallback?.type ?? PENDING),
    owner.code,
    member ? quote(member.spelled) : cx.fit(name, STR),
    fallback?.code,
  );
}
