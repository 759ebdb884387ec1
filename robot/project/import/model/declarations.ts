// A Python variable belongs to its whole function, and a TypeScript one to its block.
import { toCamelCase } from "../../../python/spelling.ts";
import { contains, type Span, type Statement } from "../read/syntax.ts";
import { type Block, type Scope, type Use, Variable } from "./scopes.ts";

const RESERVED = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval export extends false
  finally for function if implements import in instanceof interface let new null package private protected public return
  static super switch this throw true try typeof undefined var void while with yield
  py Array Boolean Error Generator Infinity Iterator JSON Map Math NaN Number Object Promise Record ReturnType Set String
  Symbol console`.split(/\s+/),
);
/** No class may be called like one of TypeScript's own types. */
const TYPE_WORDS = /^(any|bigint|boolean|never|number|object|string|symbol|unknown)$/;

export function isNameTaken(scope: Scope, spelled: string): boolean {
  return RESERVED.has(spelled) ||
    scope.chain.some(({ kind, variables }) =>
      kind !== "class" && variables.values().some((each) => each.spelled === spelled)
    );
}

/** Names a scope's variables, and decides where each is declared. Outer scopes come first. */
export function declareVariables(scope: Scope): void {
  for (const variable of scope.variables.values()) {
    variable.spelled = spell(variable);
    if (variable.uses.filter(({ isWrite }) => isWrite).length !== 1 || variable.isParameter) {
      variable.value = undefined;
    }
    if (!variable.isParameter && scope.kind !== "class") declare(variable);
  }
}

function spell({ name, scope }: Variable): string {
  const camel = toCamelCase(name);
  const isRival = (other: Variable) =>
    other.name !== name && (other.name === camel || other.spelled === camel);
  const spelled = camel !== name && scope.chain.some(({ variables }) => variables.values().some(isRival))
    ? name
    : camel;
  // In `lambda i=i: …`, the default means the outer one.
  const hidesDefault = scope.function?.parameters.some(({ fallback }) =>
    fallback && contains(fallback, (node) => node.kind === "name" && node.id === name)
  );
  const isClass = scope.module.classNames.has(name);
  return RESERVED.has(spelled) || hidesDefault || isClass && TYPE_WORDS.test(spelled)
    ? `${spelled}_`
    : spelled;
}

function blocksAround(block: Block | undefined): Block[] {
  return block ? [...blocksAround(block.parent), block] : [];
}

const isLoop = (block: Block): boolean => block.owner?.kind === "for" || block.owner?.kind === "while";
const isWithin = ({ name }: Use, { from, to }: Span): boolean => from <= name.from && name.from <= to;

function declare(variable: Variable): void {
  const { scope, uses } = variable;
  const isCaptured = (use: Use) =>
    use.scope.chain.slice(0, use.scope.chain.indexOf(scope)).some(({ kind }) => kind === "function");
  const firsts: Use[] = [];
  // At the top of a file, a use before the first write means an imported name.
  const counted = uses.slice(
    scope.kind === "module" ? Math.max(uses.findIndex(({ isWrite }) => isWrite), 0) : 0,
  );
  for (const use of counted.filter((use) => !isCaptured(use))) {
    if (firsts.some(({ reach }) => isWithin(use, reach!))) continue;
    if (!use.reach) return hoist(variable);
    firsts.push(use);
  }
  // Functions share the one variable with all rounds of a loop, and with other files.
  const [first] = firsts;
  if (!first) return hoist(variable);
  const { block, statement } = first.place;
  const isLoopTarget = scope.kind === "comprehension" || statement?.kind === "for";
  const isPlain = statement?.kind === "assign" || statement?.kind === "def" || statement?.kind === "class";
  const reach = isPlain
    ? { from: block.parent ? block.statements[0].from : 0, to: first.reach!.to }
    : first.reach!;
  const captures = uses.filter(isCaptured);
  if (captures.length > 0) {
    const isInLoop = isLoopTarget || blocksAround(block).some(isLoop);
    if (firsts.length > 1 || isInLoop || !captures.every((use) => isWithin(use, reach))) {
      return hoist(variable);
    }
  }
  if (
    scope.kind === "module" &&
    firsts.some(({ place }) =>
      place.block.parent && place.statement?.kind !== "for" && place.statement?.kind !== "try"
    )
  ) return hoist(variable);
  for (const { name, reach: own } of firsts) {
    const isWrittenAgain = uses.some((use) =>
      use.isWrite && use.name !== name && (isCaptured(use) || isWithin(use, own!))
    );
    variable.declarations.set(name, { isConstant: !isWrittenAgain });
    if (firsts.length === 1 || scope.kind === "module") continue;
    const part = Object.assign(new Variable(variable.name, scope, variable.slot.sibling()), {
      spelled: variable.spelled,
    });
    part.uses.push(...uses.filter((use) => isWithin(use, own!)));
    part.declarations.set(name, { isConstant: !isWrittenAgain });
    variable.parts.push({ reach: own!, variable: part });
  }
}

/** Declares it before the first statement that uses it, in the innermost block outside all loops that holds all uses. */
function hoist(variable: Variable): void {
  const { scope, uses } = variable;
  if (uses.length === 0) return;
  const paths = uses.map(({ place }) => blocksAround(place.block));
  let depth = 0;
  const isShared = (next: Block | undefined) =>
    next && !isLoop(next) && !isElif(next) && paths.every((path) => path[depth + 1] === next);
  while (scope.kind === "function" && isShared(paths[0][depth + 1])) depth++;
  const holders = uses.map(({ place }, index) => paths[index][depth + 1]?.owner ?? place.statement);
  const first = scope.kind === "comprehension"
    ? undefined
    : paths[0][depth].statements.find((statement: Statement) => holders.includes(statement));
  scope.hoisted.set(first, [...scope.hoisted.get(first) ?? [], variable]);
}

function isElif({ statements, owner }: Block): boolean {
  return owner?.kind === "if" && owner.otherwise === statements && statements.length === 1 &&
    statements[0].kind === "if";
}
