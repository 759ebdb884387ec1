// Classes, with their fields and methods.
import type { ClassInfo, Member } from "../model/classes.ts";
import { ANY, INT, isPrimitive, STR } from "../model/types.ts";
import {
  contains,
  type Expression,
  lastName,
  literalText,
  type Name,
  type Statement,
  type StatementOf,
} from "../read/syntax.ts";
import { readAnnotation } from "./annotations.ts";
import { assignment } from "./assignments.ts";
import { isCallOf, isOnInstances } from "./attributes.ts";
import { atom, braces, Gap, Level, lines, quote, type Value } from "./code.ts";
import { commentLines, dedent } from "./comments.ts";
import { isUsedByBases, loosen } from "./constructors.ts";
import type { Context } from "./context.ts";
import { expression } from "./expressions.ts";
import { splitDocstring } from "./functions.ts";
import { wholeNumber } from "./indexing.ts";
import { methodOrGap } from "./methods.ts";
import { exported, keywordAt, needsNoType, variableAt } from "./variables.ts";

function baseCode(cx: Context, { base, external, enumBase, dataBase }: ClassInfo): string | undefined {
  if (base) return cx.nameOf(base.variable!);
  if (!external) return (enumBase ?? dataBase) && `py.${enumBase ?? dataBase}`;
  if (external.spelled.startsWith("py.")) return external.spelled;
  return cx.import("raccoon", external.spelled) +
    (/^(UIScreen|CalibrateStep)$/.test(external.spelled) ? "<any>" : "");
}

export function classStatement(outer: Context, node: StatementOf<"class">): string {
  const info = outer.scopeOf(node).class!;
  const code = classCode(outer, info);
  const variable = variableAt(outer, node.name);
  const [comment] = splitDocstring(node.body);
  const isDeclaration = keywordAt(outer, node.name) === "const";
  if (isDeclaration) {
    return lines(comment, `${exported(variable)}${info.isAbstract ? "abstract " : ""}${code}`);
  }
  return lines(comment, assignment(outer, node.name, { code, type: ANY, level: Level.Arrow }));
}

function classCode(outer: Context, info: ClassInfo): string {
  try {
    if (info.gap) throw new Gap(info.gap);
    if (info.enumBase && info.constructorInfo) throw new Gap("An enum with a constructor has no counterpart");
    const cx = outer.within(info.scope);
    if (info.mixins.some(({ mixin }) => mixin.constructorInfo)) {
      loosen(cx, info, "A second base class with a constructor has no counterpart here");
    }
    const base = baseCode(outer, info);
    const opening = lines(
      /Mission$/.test(info.external?.name ?? "") && "override movesLikePython = true;",
      ...info.mixins.map(({ mixin, comesFirst }) =>
        `static {\npy.mixIn(this, ${outer.nameOf(mixin.variable!)}${
          comesFirst ? ", { overrides: true }" : ""
        });\n}`
      ),
      ...[...info.members.values()].filter(({ kind, name }) =>
        kind === "field" && !info.scope.variables.has(name)
      ).map((member) => field(cx, member)),
    );
    const members = splitDocstring(info.node.body)[1].map((node) => ({
      from: node.from,
      to: node.to,
      code: memberCode(cx, node),
    }));
    return `class ${info.variable!.spelled}${base ? ` extends ${base}` : ""} ${
      braces([opening, cx.file.comments.block(members)].filter(Boolean).join("\n\n"))
    }`;
  } catch (error) {
    // The code that uses the class has to know that it is missing.
    if (error instanceof Gap && outer.program.inference.isSettled) {
      for (const each of [info, ...info.descendants]) {
        outer.program.inference.learn(each, "gap", each.gap ?? error.why);
      }
    }
    throw error;
  }
}

function field(cx: Context, { owner, name, spelled, slot }: Member): string {
  const start = owner.members.get("__init__")?.function?.node as StatementOf<"def"> | undefined;
  const setsIt = (node: Statement) =>
    node.kind === "assign" && node.value &&
    node.targets.some((target) =>
      target.kind === "attribute" && target.name === name && lastName(target.owner) === "self"
    );
  const at = start?.body.findIndex(setsIt) ?? -1;
  const isEarly = (node: Statement) =>
    contains(node, (part) => part.kind === "return" || part.kind === "attribute" && part.name === name);
  const isSet = at >= 0 && !owner.hasLooseInit && !start!.body.slice(0, at).some(isEarly) &&
    !owner.base?.find(name) &&
    !owner.members.get("__init__")!.function!.hasGap;
  return `${isSet ? "" : "declare "}${spelled}: ${cx.write(slot.type)};`;
}

function memberCode(cx: Context, node: Statement): string {
  const info = cx.scope.class!;
  if (
    node.kind === "pass" || node.kind === "import" ||
    node.kind === "expression" && node.value.kind === "constant"
  ) return "";
  if (node.kind === "expression" && literalText(node.value) !== undefined) {
    return commentLines(dedent(literalText(node.value)!));
  }
  if (node.kind === "def") return methodOrGap(cx, node);
  if (node.kind === "class") {
    const member = info.members.get(node.name.id)!;
    const inner = cx.scopeOf(node).class!;
    member.slot.add({ kind: "class", of: inner });
    return `static ${member.spelled}: any = ${classCode(cx, inner)};`;
  }
  if (node.kind !== "assign" || !node.targets.every(({ kind }) => kind === "name")) {
    throw new Gap("This statement has no counterpart in the body of a class");
  }
  return lines(...(node.targets as Name[]).map(({ id }) => {
    const member = info.members.get(id)!;
    if (/^__(slots|match_args)__$/.test(id) || member.function) return "";
    if (info.scope.variables.get(id)!.uses.filter(({ isWrite }) => isWrite).length > 1) {
      throw new Gap(`${id} is set twice in the body of its class`);
    }
    member.slot.annotate(readAnnotation(node.annotation, cx.scope.parent!, cx.program));
    if (member.kind === "field") {
      const usual = member.viaClass && node.value &&
        `static ${member.spelled}: ${cx.write(member.slot.type)} = ${
          cx.fit(expression(cx, node.value), member.slot.type)
        };`;
      return lines(usual, !info.base?.find(id) && !info.isLibraryField(id) && field(cx, member));
    }
    try {
      return member.kind === "enum"
        ? enumMember(cx, member, node.value!)
        : shared(cx, member, cx.whileLoading(() => sharedValue(cx, id, node.value!)));
    } catch (error) {
      if (!(error instanceof Gap)) throw error;
      return lines(
        cx.file.comments.quoted(node),
        shared(cx, member, atom(`py.leftOut(${cx.gapArguments(node, error.why)})`, ANY)),
      );
    }
  }));
}

/** A `NumberParam` is stored under the name of its attribute. */
function sharedValue(cx: Context, name: string, node: Expression): Value {
  if (
    node.kind !== "call" || lastName(node) !== "NumberParam" ||
    node.args.some(({ keyword }) => keyword === "key")
  ) return expression(cx, node);
  const at = { from: node.to, to: node.to };
  return expression(cx, {
    ...node,
    args: [...node.args, { ...at, keyword: "key", value: { ...at, kind: "text", parts: [name] } }],
  });
}

function shared(cx: Context, member: Member, value: Value): string {
  const { owner, name, spelled, slot } = member;
  slot.add(value.type);
  const { type } = slot;
  const inherited = owner.base?.find(name);
  const overrides = inherited || owner.isLibraryField(name) ? "override " : "";
  const code = cx.fit(value, type);
  const written = needsNoType(cx, value, type, false) || type.kind === "library" && code.startsWith("new ")
    ? ""
    : `: ${cx.write(type)}`;
  const family = [...owner.lineage, ...owner.descendants].flatMap(({ members }) => members.get(name) ?? []);
  const onClass = family.some(({ viaClass }) => viaClass) || !isOnInstances(member);
  const own = onClass &&
    `static ${inherited?.kind === "shared" ? "override " : ""}${spelled}${written} = ${code};`;
  if (own && !isOnInstances(member)) return own;
  const initial = own ? `this.${spelled}` : code;
  if (inherited?.kind === "property") {
    return `override get ${spelled}(): ${cx.write(type)} {\nreturn ${code};\n}`;
  }
  // A field of each instance would come too late for the base's constructor, and would not be shared.
  const isPlain = !own && !owner.isMixin && !owner.hasLooseInit &&
    (isPrimitive(value.type) || value.type.kind === "none" || value.type.kind === "tuple") &&
    family.every((each) => each.kind !== "property" && !isUsedByBases(each.owner, name));
  if (isPlain) return `${overrides}${spelled}${written} = ${code};`;
  return lines(
    own,
    !overrides && `declare ${spelled}: ${cx.write(type)};`,
    `static {\nthis.prototype.${spelled} = ${initial};\n}`,
  );
}

function enumMember(cx: Context, member: Member, node: Expression): string {
  const { owner, name, spelled } = member;
  const earlier = owner.node.body.filter((each): each is StatementOf<"assign"> =>
    each.kind === "assign" && each.to <= node.from &&
    owner.members.get(lastName(each.targets[0]))?.kind === "enum"
  );
  const className = owner.variable!.spelled;
  const twin = node.kind === "call"
    ? undefined
    : earlier.find(({ value, targets }) =>
      cx.source(value!) === cx.source(node) || node.kind === "name" && lastName(targets[0]) === node.id
    );
  if (twin) {
    return `static ${spelled} = ${className}.${owner.members.get(lastName(twin.targets[0]))!.spelled};`;
  }
  const isNamed = owner.node.bases.some(({ value }) => lastName(value) === "StrEnum");
  const next = earlier.reduce((last, { value }) => (wholeNumber(value) ?? last) + 1, 1);
  const value = !isCallOf(cx, node, "enum.auto")
    ? expression(cx, node)
    : isNamed
    ? atom(quote(name.toLowerCase()), STR)
    : atom(String(next), INT);
  member.slot.add(value.type);
  return `static ${spelled} = new ${className}(${quote(name)}, ${value.code});`;
}
