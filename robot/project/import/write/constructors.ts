// TypeScript wants `super(…)` before any use of `this`. Python lets it stand anywhere, or be left out.
import type { ClassInfo } from "../model/classes.ts";
import { childrenOf, type Expression, lastName, type Statement } from "../read/syntax.ts";
import { Arguments } from "./arguments.ts";
import { constructorArguments } from "./calls.ts";
import { Gap } from "./code.ts";
import type { Context } from "./context.ts";

function isSuperCall(node: Statement | Expression): boolean {
  if (node.kind === "expression") return isSuperCall(node.value);
  return node.kind === "call" && node.callee.kind === "attribute" && node.callee.name === "__init__";
}

export function hasBase(info: ClassInfo): boolean {
  return Boolean(info.base ?? info.external ?? info.dataBase);
}

/** Undefined if the expression is no call of a base class's constructor. */
export function superCall(cx: Context, node: Expression): string | undefined {
  const info = cx.scope.parent?.class;
  const own = cx.function?.node;
  if (
    !isSuperCall(node) || node.kind !== "call" || !info || own?.kind !== "def" || own.name.id !== "__init__"
  ) return undefined;
  const owner = lastName((node.callee as { owner: Expression }).owner);
  if (!hasBase(info) || owner !== "super" && owner !== info.base?.name && owner !== info.external?.name) {
    return "";
  }
  return `super${
    constructorArguments(
      info.base,
      info.external,
      new Arguments(cx, node, node.args.slice(owner === "super" ? 0 : 1)),
    )
  };`;
}

function mentions(node: Statement | Expression, test: (node: Statement | Expression) => boolean): boolean {
  return test(node) || childrenOf(node).some((child) => mentions(child, test));
}

/** Whether a constructor of the project's above this class could see or set the attribute. */
export function isUsedByBases({ base }: ClassInfo, name: string): boolean {
  return Boolean(base?.constructorInfo) &&
    base!.lineage.some(({ node }) =>
      mentions(node, (part) => part.kind === "attribute" && part.name === name)
    );
}

/** Puts the statements in an order that TypeScript takes, where that means the same. */
export function arrangeConstructor(cx: Context, body: Statement[]): { body: Statement[]; opening: string } {
  const info = cx.scope.parent!.class!;
  const self = cx.function!.self?.name;
  const usesSelf = (node: Statement | Expression) =>
    mentions(node, (part) => part.kind === "name" && part.id === self);
  if (!hasBase(info)) return { body, opening: "" };
  const at = body.findIndex(isSuperCall);
  if (at < 0) {
    const wanted = info.lineage.at(-1)!.external?.signature?.parameters.filter(({ isRequired }) =>
      isRequired
    ) ?? [];
    const [first] = cx.function!.parameters;
    const isService = info.libraryBase === "RobotService" && first;
    if (
      info.base?.constructorInfo || wanted.length > 0 && !isService ||
      body.some((node) => mentions(node, isSuperCall))
    ) {
      throw new Gap("A constructor that does not always call its base class's has no counterpart");
    }
    return { body, opening: `super(${isService ? cx.function!.variableOf(first).spelled : ""});` };
  }
  const early = body.slice(0, at).filter(usesSelf);
  if (early.length === 0) return { body, opening: "" };
  const { args } = (body[at] as { value: Expression & { kind: "call" } }).value;
  const isHarmless = args.length === 0 && !info.base?.constructorInfo;
  const mayWait = (node: Statement) =>
    node.kind === "assign" &&
    node.targets.every((target) => target.kind === "attribute" && !isUsedByBases(info, target.name));
  if (isHarmless) return { body: [body[at], ...body.toSpliced(at, 1)], opening: "" };
  if (!early.every(mayWait) || args.some(({ value }) => value.kind !== "name" && usesSelf(value))) {
    throw new Gap("Using `self` before `super().__init__` has no counterpart here");
  }
  return {
    body: [...body.slice(0, at + 1).filter((node) => !early.includes(node)), ...early, ...body.slice(at + 1)],
    opening: "",
  };
}
