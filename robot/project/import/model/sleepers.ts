// `time.sleep` in a plain function. JavaScript can only wait in an async one, so the function becomes async
// if each call of it can be awaited, and so do the plain functions that call it.
import { libraryMembersNamed } from "../library/objects.ts";
import { ANY_BUILT_IN_METHOD } from "../library/standard.ts";
import { childrenOf, type Expression, lastName, literalText, type Statement } from "../read/syntax.ts";
import type { Modules } from "./modules.ts";
import { type FunctionInfo, type Scope, Variable } from "./scopes.ts";

type Node = Expression | Statement;

interface Mention {
  node: Expression;
  /** From the innermost outwards. */
  around: Node[];
  scope: Scope;
}

const nameOf = ({ node }: FunctionInfo): string => node.kind === "def" ? node.name.id : "";

function isCalled({ node, around: [parent] }: Mention): boolean {
  return parent?.kind === "call" && parent.callee === node;
}

/** `run(work)` and `run(lambda robot: work())` wait for what they are given. */
function isRunStep(modules: Modules, mention: Mention): boolean {
  const { around, scope } = mention;
  const step = !isCalled(mention) ? around[0] : around[1].kind === "lambda" ? around[2] : undefined;
  return step?.kind === "call" && /^raccoon\b.*\.run$/.test(String(modules.resolve(step.callee, scope)));
}

function mentionsByName(modules: Modules): Map<string, Mention[]> {
  const found: Mention[] = [];
  for (const module of modules.all) {
    const visit = (node: Node, around: Node[], scope: Scope): void => {
      if (node.kind === "name" || node.kind === "attribute" || node.kind === "text") {
        found.push({ node, around, scope });
      }
      const [inner, path] = [module.reader.scopes.get(node as never) ?? scope, [node, ...around.slice(0, 2)]];
      for (const child of childrenOf(node)) {
        if (node.kind !== "def" || child !== node.name) visit(child, path, inner);
      }
    };
    for (const node of module.parsed.body) visit(node, [], module.scope);
  }
  return Map.groupBy(found, ({ node }) => literalText(node) ?? lastName(node));
}

export function awaitSleepers(modules: Modules): void {
  if (!modules.all.some(({ parsed }) => /\btime\.sleep\b|\bfrom time import/.test(parsed.text))) return;
  const mentions = mentionsByName(modules);
  const scopes = modules.all.flatMap(({ scopes }) => scopes);
  const renamed = new Set(
    scopes.flatMap(({ imports }) => [...imports].filter(([local, { name }]) => local !== name))
      .map(([, { name }]) => name),
  );

  /** Undefined if not all of them can be told. */
  const usesOf = (info: FunctionInfo): Mention[] | undefined => {
    const name = nameOf(info);
    const isPlain = name && !name.startsWith("__") && !info.hook && !info.isGenerator &&
      info.decorators.every((each) => each === "staticmethod");
    const all = mentions.get(name) ?? [];
    if (!isPlain || renamed.has(name)) return undefined;
    if (!info.scope.parent!.class) {
      const uses = all.filter(({ node, scope }) => {
        const meaning = modules.resolve(node, scope);
        return meaning instanceof Variable && meaning.definition === info;
      });
      return info.scope.parent!.variables.get(name)?.definition === info ? uses : undefined;
    }
    const isShared = scopes.some((each) =>
      each.function && each.function !== info && nameOf(each.function) === name
    );
    return isShared || libraryMembersNamed(name).length > 0 || ANY_BUILT_IN_METHOD.has(name)
      ? undefined
      : all.filter(({ node }) => node.kind !== "name");
  };

  const makeAsync = (sleeper: FunctionInfo): void => {
    const [functions, calls] = [new Set([sleeper]), [] as Node[]];
    for (const info of functions) {
      const uses = usesOf(info);
      if (!uses) return;
      for (const use of uses.filter((each) => !isRunStep(modules, each))) {
        const caller = use.scope.function;
        if (!caller || !isCalled(use)) return;
        calls.push(use.around[0]);
        if (!caller.isAsync) functions.add(caller);
      }
    }
    for (const info of functions) info.isAsync = true;
    for (const call of calls) {
      const operand = { ...call };
      for (const key of ["callee", "args"]) Reflect.deleteProperty(call, key);
      Object.assign(call, { kind: "unary", operator: "await", operand });
    }
  };

  for (const mention of mentions.get("sleep") ?? []) {
    const { node, scope } = mention;
    if (scope.function?.isAsync !== false || modules.resolve(node, scope) !== "time.sleep") continue;
    if (isCalled(mention) && isRunStep(modules, mention)) scope.function.isAsync = true;
    else makeAsync(scope.function);
  }
}
