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
  if (info.hasLooseInit) {
    const target = (owner === "super" ? nextInOrder(info) : info.bases.find((base) => base?.name === owner))
      ?.find("__init__");
    const args = new Arguments(cx, node, node.args.slice(owner === "super" ? 0 : 1));
    const self = target && info.lineage.includes(target.owner) ? "this" : "(this as any)";
    return target
      ? `${self}.${initName(target.owner)}${constructorArguments(target.owner, undefined, args)};`
      : "";
  }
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

export function initName({ name }: ClassInfo): string {
  return `init${name}`;
}

/** The class whose `__init__` a `super().__init__` calls, if it is one of the project's. */
function nextInOrder(info: ClassInfo): ClassInfo | undefined {
  const firstWithInit = (bases: ClassInfo["bases"]) => bases.find((base) => !base || base.constructorInfo);
  if (info.bases.length > 0) return firstWithInit(info.bases);
  const next = new Set(
    info.subclasses.map(({ bases }) => firstWithInit(bases.slice(bases.indexOf(info) + 1))),
  );
  if (next.size > 1) throw new Gap("It cannot be told which constructor this `super()` means");
  return [...next][0];
}

/** Makes methods of the constructors of all related classes. Throws if the library's base class needs arguments. */
export function loosen({ program: { inference } }: Context, info: ClassInfo, why: string): void {
  const family = new Set([info]);
  for (const { bases, subclasses } of family) {
    for (const each of [...bases, ...subclasses]) if (each) family.add(each);
  }
  const needsArguments = ({ external, libraryBase }: ClassInfo) =>
    external?.signature?.parameters.length && libraryBase !== "RobotService";
  if (!info.constructorInfo || family.values().some(needsArguments)) throw new Gap(why);
  for (const each of family) inference.learn(each, "hasLooseInit", true);
}

export function looseConstructor(info: ClassInfo): string {
  const start = info.base?.constructorInfo
    ? "py.NO_INIT"
    : info.libraryBase === "RobotService"
    ? "py.robot()"
    : "";
  return `constructor(...args: any[]) {\n${
    hasBase(info) ? `super(${start});\n` : ""
  }if (args[0] !== py.NO_INIT) (this.${initName(info)} as any)(...args);\n}`;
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
      loosen(cx, info, "A constructor that does not always call its base class's has no counterpart");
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
    loosen(cx, info, "Using `self` before `super().__init__` has no counterpart here");
  }
  return {
    body: [...body.slice(0, at + 1).filter((node) => !early.includes(node)), ...early, ...body.slice(at + 1)],
    opening: "",
  };
}
