// Assignments.
import { Variable } from "../model/scopes.ts";
import {
  ANY,
  isA,
  isDict,
  isPrimitive,
  isSame,
  isSequence,
  isUnknown,
  itemOf,
  listOf,
  type Type,
  withNullable,
} from "../model/types.ts";
import { contains, type Expression, lastName, type Name, type StatementOf } from "../read/syntax.ts";
import { readAnnotation } from "./annotations.ts";
import { type Attribute, knownMember, ownerOf, ownMember, reach, staticMeaning } from "./attributes.ts";
import { atom, bound, cast, DEPENDS_ON_GAP, Gap, Level, lines, type Value } from "./code.ts";
import type { Context } from "./context.ts";
import { expression, resting } from "./expressions.ts";
import { directItem, escapeAll, iterable, sliceBounds } from "./indexing.ts";
import { operate } from "./operators.ts";
import { asAny, candidates, dynamicSpelling } from "./unknown_owners.ts";
import {
  declareAlone,
  exported,
  feedsOnLoop,
  isPattern,
  keywordAt,
  namesIn,
  needsNoType,
  partOf,
  pattern,
  variableAt,
} from "./variables.ts";

const READ_ONLY =
  /^(isClosed|robot|port|key|unit|default|left|right|defs|drive|odometry|\w+(Result|Threshold)|name|value)$/;

/** `for (const target of items)`, and a first statement for its body if the target needs one. */
export function loopHead(cx: Context, target: Expression, items: Value): { code: string; first?: string } {
  const item = cx.program.inference.read(itemOf(items.type));
  const names = namesIn(target);
  const keywords = names.filter(({ id }) => id !== "_" || target.kind === "name").map((name) =>
    keywordAt(cx, name)
  );
  if (isPattern(target) && (keywords.every(Boolean) || !keywords.some(Boolean))) {
    const { code, isExact } = pattern(cx, target, item);
    const keyword = keywords.includes("let")
      ? "let "
      : keywords.includes("const") || keywords.length === 0
      ? "const "
      : "";
    return { code: `for (${keyword}${code} of ${isExact ? items.code : cast(items).code})` };
  }
  const name = cx.fresh("item");
  return { code: `for (const ${name} of ${items.code})`, first: assignment(cx, target, atom(name, item)) };
}

/** Notes what the type checker concludes from an assignment. */
function conclude(cx: Context, path: string, { type, isTyped, isLiteral }: Value, wasNone: boolean): void {
  cx.forget(path.split(".").at(-1)!);
  if (type.kind === "none" || wasNone) cx.assume([`none ${path}`]);
  else if ((isTyped || isLiteral) && !type.nullable && !isUnknown(type) && cx.write(type) !== "any") {
    cx.assume([
      `some ${path}`,
      ...type.kind === "bool" || "name" in type && type.kind === "str" ? [`is ${path}`] : [],
    ]);
  }
}

/** `target = value` as an expression. */
export function assignedTo(cx: Context, target: Expression, value: Value): string {
  if (target.kind === "index") return itemAssignment(cx, target, value);
  if (target.kind !== "name" && target.kind !== "attribute") {
    throw new Gap("Assigning to this has no counterpart");
  }
  const { code, type } = target.kind === "name"
    ? variablePlace(variableAt(cx, target), value)
    : attributePlace(cx, target, value);
  const written = `${code} = ${cx.fit(value, type)}`;
  conclude(cx, code, value, cx.knows("none", value));
  return written;
}

function variablePlace({ slot, spelled }: Variable, value: Value): { code: string; type: Type } {
  slot.add(value.type);
  return { code: spelled, type: slot.type };
}

function attributePlace(cx: Context, node: Attribute, value: Value): { code: string; type: Type } {
  const { program } = cx;
  if (staticMeaning(cx, node)) throw new Gap("Assigning to a name of another file has no counterpart");
  const owner = ownerOf(cx, node.owner);
  const { type } = owner;
  if (type.kind === "pending") return owner;
  const known = knownMember(owner, node.name);
  const isNew = (type.kind === "object" || type.kind === "class") && !type.of.find(node.name) && !known;
  const member = isNew && type.kind === "object"
    ? type.of.add(node.name, "field", program)
    : ownMember(owner, node.name);
  if (isNew && member) program.inference.hasChanged = true;
  if (member && member.kind !== "method" && member.kind !== "enum") {
    if (member.kind === "property" && !member.setter) throw new Gap(`${node.name} cannot be assigned to`);
    if (type.kind === "object") program.inference.learn(member, "isAssigned", true);
    member.slot.add(value.type);
    return { code: reach(cx, owner, member, node) + member.spelled, type: member.slot.type };
  }
  if (known && !known.signature && !known.template && !READ_ONLY.test(known.spelled)) {
    return { code: `${bound(owner)}.${known.spelled}`, type: withNullable(known.result) };
  }
  if (
    known ||
    type.kind === "library" && node.name.startsWith("_") && !isA(type, "Robot") &&
      program.membersNamed(node.name).length === 0
  ) throw new Gap(`Assigning to the library's ${node.name} has no counterpart`);
  const others = candidates(cx, owner, node.name);
  for (const each of others.own.filter(({ kind }) => kind !== "method")) {
    program.inference.learn(each, "isDynamic", true);
    each.slot.add(value.type);
  }
  return {
    code: `${bound(asAny(owner))}.${dynamicSpelling(cx, others.own, others.known, node.name)}`,
    type: ANY,
  };
}

function itemAssignment(cx: Context, node: Expression & { kind: "index" }, value: Value): string {
  const screen = node.owner.kind === "attribute" && node.owner.name === "_event_handlers"
    ? ownerOf(cx, node.owner.owner)
    : undefined;
  if (screen && isA(screen.type, "UIScreen")) {
    return `py.listen(${screen.code}, ${expression(cx, node.index).code}, ${value.code})`;
  }
  const owner = ownerOf(cx, node.owner);
  const { type } = owner;
  if (node.index.kind === "slice") {
    const [start = "undefined", stop = "undefined", step] = sliceBounds(cx, node.index);
    if (step) throw new Gap("Assigning to a slice with a step has no counterpart");
    owner.widen?.(listOf(itemOf(value.type)));
    return `py.setSlice(${owner.code}, ${start}, ${stop}, ${value.code})`;
  }
  const key = expression(cx, node.index);
  escapeAll(cx, "__setitem__");
  if ("item" in type) owner.widen?.({ ...type, item: value.type, key: type.key && key.type });
  if (type.kind === "map") {
    return `${bound(owner)}.set(${cx.fit(key, type.key!)}, ${cx.fit(value, type.item)})`;
  }
  const direct = (type.kind === "list" || isDict(type)) && directItem(cx, owner, key, node.index, true);
  return direct
    ? `${direct} = ${cx.fit(value, (type as { item: Type }).item)}`
    : `py.setItem(${owner.code}, ${key.code}, ${value.code})`;
}

function declaration(cx: Context, target: Name, keyword: string, value: Value): string {
  const variable = variableAt(cx, target);
  const { type } = variablePlace(variable, value);
  const isConstant = keyword === "const";
  // A variable that a loop's last round feeds would have no type that the checker can work out.
  const isBare = needsNoType(cx, value, type, isConstant) &&
    !(cx.loop && !value.isLiteral && cx.function && feedsOnLoop(cx, value));
  if (isBare && isConstant && value.isLiteral) cx.program.inference.learn(variable, "isLiteral", true);
  const isTop = variable.uses.find(({ name }) => name === target)?.place.block.parent === undefined;
  const code = `${isTop ? exported(variable) : ""}${keyword} ${variable.spelled}${
    isBare ? "" : `: ${cx.write(type)}`
  } = ${cx.fit(value, type)};`;
  conclude(cx, variable.spelled, value, cx.knows("none", value));
  return code;
}

/** The statements that give a target its value. */
export function assignment(cx: Context, target: Expression, value: Value): string {
  const names = namesIn(target);
  const keywords = names.map((name) => keywordAt(cx, name));
  if (target.kind === "name" && keywords[0]) return declaration(cx, target, keywords[0], value);
  if (target.kind !== "tuple" && target.kind !== "list") return `${assignedTo(cx, target, value)};`;
  const source = isSequence(value.type) || isUnknown(value.type) ? value : iterable(cx, value);
  const counted = keywords.filter((_, index) =>
    names[index].id !== "_" || variableAt(cx, names[index]).uses.some(({ isWrite }) => !isWrite)
  );
  const unused = names.filter((name) => name.id === "_" && keywordAt(cx, name) === "let").slice(0, 1).map((
    name,
  ) => declareAlone(cx, variableAt(cx, name)));
  if (isPattern(target) && (counted.every(Boolean) || !counted.some(Boolean))) {
    const { code, isExact } = pattern(cx, target, withNullable(source.type));
    const isPlain = source.type.kind === "tuple" &&
      source.type.items.every((item) => isPrimitive(item) && !item.nullable);
    const right = isExact ? cx.solid(isPlain ? { ...source, isLoose: false } : source) : cast(source);
    const prefix = counted.length > 0 && !counted[0]
      ? ""
      : `${names.map((name) => exported(variableAt(cx, name))).find(Boolean) ?? ""}${
        counted.includes("let") ? "let" : "const"
      } `;
    return lines(...counted.length < names.length ? unused : [], `${prefix}${code} = ${right.code};`);
  }
  const parts = cx.fresh("parts");
  const starAt = target.items.findIndex(({ kind }) => kind === "star");
  const steps = target.items.map((item, index) => {
    const after = target.items.length - index - 1;
    const code = index === starAt
      ? `${parts}.slice(${index}${after ? `, ${-after}` : ""})`
      : starAt >= 0 && index > starAt
      ? `${parts}.at(${-after - 1})`
      : `${parts}[${index}]`;
    return assignment(
      cx,
      item.kind === "star" ? item.value : item,
      atom(code, partOf(source.type, target.items, index)),
    );
  });
  return lines(
    `const ${parts}: any[] = ${
      isSequence(source.type) ? cx.solid({ ...source, isLoose: false }).code : `py.list(${source.code})`
    };`,
    ...steps,
  );
}

export function assignStatement(
  cx: Context,
  { targets, annotation, value: node }: StatementOf<"assign">,
): string {
  const [first] = targets;
  const hint = readAnnotation(annotation, cx.scope, cx.program);
  if (first.kind === "name") variableAt(cx, first).slot.annotate(hint);
  else if (first.kind === "attribute" && hint) {
    ownMember(ownerOf(cx, first.owner), first.name)?.slot.annotate(hint);
  }
  if (!node) return "";
  const value = cx.whileLoading(() => expression(cx, node));
  if (value.mayStop && first.kind !== "name") throw new Gap(DEPENDS_ON_GAP);
  if (value.mayStop) cx.program.inference.learn(variableAt(cx, first as Name), "mayStop", true);
  if (targets.length === 1 || value.isLiteral || value.code === "undefined") {
    return lines(...targets.map((target) => assignment(cx, target, value)));
  }
  const shared = atom(cx.fresh("value"), value.type);
  return lines(
    `const ${shared.code}: ${cx.write(value.type)} = ${value.code};`,
    ...targets.map((target) => assignment(cx, target, shared)),
  );
}

/** `list += items`. */
export function pushAll(cx: Context, list: Value, given: Value, node: Expression): string {
  const items = node.kind === "list" ? given : iterable(cx, given);
  const code = cx.fit(items, items.type.kind === "list" ? withNullable(list.type) : ANY);
  return `${bound(cx.solid(list))}.push(${
    node.kind === "list" && code === given.code ? code.slice(1, -1) : `...${code}`
  })`;
}

export function updateStatement(
  cx: Context,
  { target, operator, value: node }: StatementOf<"update">,
): string {
  // The target is written twice.
  if (contains(target, (part) => part.kind === "call" && /^(pop|popleft|next)$/.test(lastName(part)))) {
    throw new Gap("An index that changes something has no counterpart here");
  }
  const [old, given] = [expression(cx, target), expression(cx, node)];
  if (old.type.kind === "list" && !old.type.isTuple && operator === "+") {
    old.widen?.(listOf(itemOf(given.type)));
    return `${pushAll(cx, old, given, node)};`;
  }
  if (operator === "|" && (old.type.kind === "set" || isDict(old.type))) {
    if (old.type.kind === given.type.kind) old.widen?.(withNullable(given.type));
    return `py.update(${old.code}, ${given.code});`;
  }
  const mayBeList = operator === "+" &&
    (isUnknown(old.type) && !isPrimitive(given.type) ||
      old.type.kind === "object" && old.type.of.find("__iadd__"));
  const value = resting(
    cx,
    () =>
      mayBeList
        ? atom(`py.addTo(${old.code}, ${given.code})`, old.type)
        : operate(cx, { operator, left: target, right: node }, old, given),
  );
  const written = assignedTo(
    cx,
    target,
    [old, given].some(({ type }) => type.kind === "pending")
      ? { ...value, type: old.type.kind === "pending" ? old.type : given.type }
      : value,
  );
  const isShort = written === `${old.code} = ${value.code}` &&
    value.code.startsWith(`${old.code} ${operator} `) && isSame(withNullable(old.type), old.type) &&
    given.type.kind !== "bool";
  return isShort ? `${old.code} ${operator}= ${bound(cx.solid(given), Level.Arrow)};` : `${written};`;
}
