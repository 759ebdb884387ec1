// What a Python annotation tells about a value.
import { ENUMS, findInRaccoon, RACCOON_CLASSES } from "../library/raccoon.ts";
import { readType } from "../library/signature.ts";
import { STANDARD } from "../library/standard.ts";
import { ClassInfo } from "../model/classes.ts";
import type { Program } from "../model/program.ts";
import { type Scope, Variable } from "../model/scopes.ts";
import {
  ANY,
  BOOL,
  INT,
  isA,
  join,
  joinAll,
  libraryType,
  listOf,
  NONE,
  NUMBER,
  STR,
  type Type,
} from "../model/types.ts";
import { parseAnnotation } from "../read/statements.ts";
import { type Expression, lastName, literalText } from "../read/syntax.ts";

const PLAIN: Record<string, Type> = {
  int: INT,
  float: NUMBER,
  str: STR,
  bool: BOOL,
  StepProtocol: libraryType("Step"),
  Widget: libraryType("Widget"),
};

/** Undefined where it tells nothing that the values do not tell better. */
export function readAnnotation(
  node: Expression | undefined,
  scope: Scope,
  program: Program,
): Type | undefined {
  const read = (part: Expression | undefined): Type =>
    part ? readAnnotation(part, scope, program) ?? ANY : ANY;
  const known = (type: Type) => type.kind === "any" || type.kind === "pending" ? undefined : type;
  if (!node) return undefined;
  if (node.kind === "constant") return node.value === "None" ? NONE : undefined;
  if (node.kind === "text") return known(read(parseAnnotation(literalText(node) ?? "")));
  if (node.kind === "binary") return known(join(read(node.left), read(node.right)));
  const parts = node.kind !== "index" ? [] : node.index.kind === "tuple" ? node.index.items : [node.index];
  const name = lastName(node);
  const meaning = program.modules.resolve(node.kind === "index" ? node.owner : node, scope);
  if (meaning instanceof Variable) {
    const { definition } = meaning;
    return definition instanceof ClassInfo && !definition.describes && !definition.gap
      ? { kind: "object", of: definition }
      : undefined;
  }
  if (typeof meaning !== "string") return undefined;
  if (Object.hasOwn(PLAIN, name)) return PLAIN[name];
  if (/^(list|List|deque|Deque)$/.test(name)) return listOf(read(parts[0]));
  if (/^(set|Set|frozenset|FrozenSet)$/.test(name)) return { kind: "set", item: read(parts[0]) };
  if (name === "tuple" || name === "Tuple") {
    const isOpen = parts.length === 0 || parts[1]?.kind === "constant" && parts[1].value === "...";
    return isOpen
      ? { kind: "list", item: read(parts[0]), isTuple: true }
      : { kind: "tuple", items: parts.map(read) };
  }
  if (name === "Optional") return known(join(read(parts[0]), NONE));
  if (name === "Union") return known(joinAll(parts.map(read)));
  if (name === "Final" || name === "ClassVar" || name === "Annotated") return known(read(parts[0]));
  if (name === "Literal") return parts.every(({ kind }) => kind === "text") ? STR : undefined;
  if (!/^(raccoon|builtins)\./.test(meaning)) {
    return /^(asyncio|threading|pathlib)\.[A-Z]|^datetime\.datetime$/.test(meaning)
      ? STANDARD.get(meaning)?.result
      : undefined;
  }
  if (Object.hasOwn(ENUMS, name)) return readType(ENUMS[name]);
  const type = /^[A-Z]/.test(name) ? findInRaccoon(name)?.result : undefined;
  return type && (!RACCOON_CLASSES.has(name) || name === "Sequential" || name === "Defer") &&
      isA(type, "Step")
    ? libraryType("Step")
    : type;
}
