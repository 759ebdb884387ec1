// Methods whose TypeScript depends on more than their signature.
import { RACCOON_CLASSES } from "../library/raccoon.ts";
import { ClassInfo } from "../model/classes.ts";
import { Variable } from "../model/scopes.ts";
import {
  ANY,
  BOOL,
  isA,
  isDict,
  isPrimitive,
  isUnknown,
  itemOf,
  join,
  libraryType,
  listOf,
  NONE,
  STR,
  type Type,
} from "../model/types.ts";
import type { Arguments } from "./arguments.ts";
import { pushAll } from "./assignments.ts";
import { type Attribute, knownMember, staticMeaning } from "./attributes.ts";
import { builtInCall } from "./builtins.ts";
import { knownCall } from "./calls.ts";
import { atom, bound, cast, Gap, Level, property, type Value } from "./code.ts";
import type { Context } from "./context.ts";
import { missing } from "./names.ts";

/** What the Python library's screens give, and the field of Denkit's result that holds it. */
const SCREEN_RESULTS: Record<string, [field: string, type: Type]> = {
  ConfirmScreen: ["confirmed", BOOL],
  ChoiceScreen: ["choice", { kind: "str", nullable: 2 }],
};

export function specialMethod(
  cx: Context,
  owner: Value,
  node: Attribute,
  args: Arguments,
): Value | undefined {
  const { type } = owner;
  const [first, second] = args.all;
  const isPlain = args.all.every(({ keyword, star }) => !keyword && !star);
  switch (node.name) {
    case "get_service":
      return first && service(cx, owner, args);
    case "show": {
      const [field, result] =
        Object.entries(SCREEN_RESULTS).find(([name]) => first && isA(args.value(first).type, name))?.[1] ??
          [];
      if (!field || !isA(type, "UIStep")) return undefined;
      return atom(
        `${
          knownCall(cx, owner, knownMember(owner, "show")!, node, args).code
        }.then(({ ${field} }: any) => ${field})`,
        { kind: "promise", item: result! },
      );
    }
    case "all":
      return type.kind === "class" && type.of.libraryBase === "ParamSet"
        ? atom(`${owner.code}.all()`, listOf(libraryType("NumberParam")))
        : undefined;
    case "_replace":
      return atom(`py.changed(${owner.code}, ${keywordObject(cx, args, 0)})`, type);
    case "update": {
      if (!isDict(type) || isPlain) return undefined;
      const added = builtInCall(cx, "builtins.dict", args)!;
      if (isDict(added.type)) {
        owner.widen?.({ ...type, item: added.type.item, key: type.key && itemOf(added.type) });
      }
      return atom(`py.update(${owner.code}, ${added.code})`, NONE, { isVoid: true });
    }
    case "_asdict":
      return atom(`py.asdict(${owner.code})`, ANY);
    case "pump":
      return isUnknown(type) && cx.program.membersNamed("pump").length === 0 &&
          cx.scope.chain.some((scope) => scope.function?.self)
        ? atom("this.pumpEvents()", { kind: "promise", item: NONE })
        : undefined;
    case "format": {
      if (type.kind !== "str" && !(isUnknown(type) && cx.program.membersNamed("format").length === 0)) {
        return undefined;
      }
      const values = args.all.filter(({ keyword, star }) => !keyword && star !== "**").map((arg) =>
        (arg.star ? "..." : "") + args.value(arg).code
      );
      const names = args.all.flatMap((arg) =>
        arg.keyword
          ? property(arg.keyword, args.value(arg).code)
          : arg.star === "**"
          ? `...py.plain(${args.value(arg).code})`
          : []
      );
      return atom(
        `py.formatWith(${owner.code}, [${values.join(", ")}]${
          names.length > 0 ? `, { ${names.join(", ")} }` : ""
        })`,
        STR,
      );
    }
  }
  if (!isPlain || !first) return undefined;
  const given = args.value.bind(args);
  if (type.kind === "str" && args.all.length === 1) {
    const { type: part } = given(first);
    if (node.name === "join" && part.kind === "list" && part.item.kind === "str") {
      return atom(`${bound(cx.solid(given(first)))}.join(${owner.code})`, STR);
    }
    if (/^(starts|ends)with$/.test(node.name) && part.kind === "str") {
      return atom(`${bound(owner)}.${node.name.replace("w", "W")}(${cx.solid(given(first)).code})`, BOOL);
    }
  }
  if (node.name === "get" && type.kind === "map" && isPrimitive(type.item) && !type.item.nullable) {
    const code = `${bound(owner)}.get(${cx.fit(given(first), type.key!)})`;
    if (!second) return atom(code, join(type.item, NONE));
    const result = join(type.item, given(second).type);
    return {
      code: `${code} ?? ${bound(given(second), Level.Equality)}`,
      type: result,
      level: Level.Choice,
      isLoose: !isPrimitive(result),
    };
  }
  if (node.name === "extend" && type.kind === "list" && given(first).type.kind === "list") {
    owner.widen?.({ ...given(first).type, nullable: 0 });
    return atom(pushAll(cx, owner, given(first), first.value), NONE, { isVoid: true });
  }
}

export function keywordObject(cx: Context, args: Arguments, from: number): string {
  const entries = args.all.slice(from).map((arg) => {
    if (!arg.keyword && arg.star !== "**") throw new Gap("Only named arguments have a counterpart here");
    const { code, type } = args.value(arg);
    for (const member of cx.program.membersNamed(arg.keyword ?? "")) {
      if (member.kind === "field") member.slot.add(type);
    }
    return arg.keyword
      ? property(cx.program.attributeSpelling(arg.keyword), code)
      : `...py.keywords(${code})`;
  });
  return `{ ${entries.join(", ")} }`;
}

function service(cx: Context, owner: Value, args: Arguments): Value {
  const [first] = args.all;
  const meaning = staticMeaning(cx, first.value);
  const get = (code: string, type: Type) =>
    atom(
      `${bound(isA(owner.type, "Robot") || isUnknown(owner.type) ? owner : cast(owner))}.getService(${code})`,
      type,
    );
  if (meaning instanceof Variable && meaning.definition instanceof ClassInfo) {
    const info = meaning.definition;
    const start = info.constructorInfo;
    if (start?.parameters[0]) start.variableOf(start.parameters[0]).slot.add(libraryType("Robot"));
    if (start) cx.program.inference.learn(start, "isPositional", true);
    return info.gap
      ? get(`${cx.nameOf(meaning)} as new () => any`, ANY)
      : get(cx.nameOf(meaning), { kind: "object", of: info });
  }
  if (typeof meaning !== "string") return cast({ ...get(cast(args.value(first)).code, ANY), isLoose: true });
  const found = RACCOON_CLASSES.get(meaning.split(".").at(-1)!);
  if (!found) throw missing(meaning);
  return get(cx.import("raccoon", found.spelled), found.result);
}
