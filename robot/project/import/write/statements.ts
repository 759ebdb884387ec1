// Blocks and simple statements. One that cannot be converted stays as a comment, with a call that stops the run.
import { messageOf } from "../../../../host/base/errors.ts";
import { ClassInfo } from "../model/classes.ts";
import { Variable } from "../model/scopes.ts";
import { ANY, isA, STR } from "../model/types.ts";
import {
  contains,
  type Expression,
  lastName,
  literalText,
  type Name,
  type Span,
  type Statement,
  type StatementOf,
} from "../read/syntax.ts";
import { assignedTo, assignStatement, updateStatement } from "./assignments.ts";
import { ownerOf, staticMeaning } from "./attributes.ts";
import { classStatement } from "./classes.ts";
import { bound, cast, Gap, lines } from "./code.ts";
import { commentLines, dedent } from "./comments.ts";
import { condition } from "./conditions.ts";
import { superCall } from "./constructors.ts";
import type { Context } from "./context.ts";
import { forStatement, ifStatement, tryStatement, whileStatement, withStatement } from "./control_flow.ts";
import { expression, started } from "./expressions.ts";
import { functionStatement, returnStatement } from "./functions.ts";
import { sliceBounds } from "./indexing.ts";
import { declareAlone, exported, hoistedDeclarations, variableAt } from "./variables.ts";

type Written = Span & { code: string };

export function block(cx: Context, statements: readonly Statement[]): string {
  const written: Written[] = [];
  /** The statements of a gap that is still open to the next one. */
  let run: { nodes: Statement[]; why: string } | undefined;
  for (const node of statements) {
    const { facts, before, loop, caught, isGuarded } = cx;
    const { inference } = cx.program;
    const pendingBefore = inference.pendingReads;
    cx.before = [];
    try {
      const code = statement(cx, node);
      written.push({
        from: node.from,
        to: node.to,
        code: lines(hoistedDeclarations(cx, node, !code.includes("py.notConverted(")), ...cx.before, code),
      });
      run = undefined;
    } catch (error) {
      // A fault of ours costs one statement, and not the whole import.
      const why = error instanceof Gap
        ? error.why
        : `The importer failed on this statement: ${messageOf(error)}`;
      Object.assign(cx, { facts, loop, caught, isGuarded });
      if (run && cx.function) written.pop();
      run = run && cx.function ? { ...run, nodes: [...run.nodes, node] } : { nodes: [node], why };
      written.push(gap(cx, run.nodes, run.why, inference.pendingReads === pendingBefore));
    }
    cx.before = before;
  }
  return cx.file.comments.block(written);
}

function gap(cx: Context, nodes: Statement[], why: string, isCertain: boolean): Written {
  const span = { from: nodes[0].from, to: nodes.at(-1)!.to };
  const isInside = ({ from }: Span) => span.from <= from && from < span.to;
  const assigned = [...cx.scope.variables.values()].flatMap(({ allParts }) => allParts).filter(({ uses }) =>
    uses.some(({ isWrite, name }) => isWrite && isInside(name))
  );
  const has = (kind: string) => nodes.some((node) => contains(node, (part) => part.kind === kind));
  if (isCertain) {
    for (const { slot } of assigned) slot.giveUp();
    if (cx.function) cx.noteMayStop();
    else for (const variable of assigned) cx.program.inference.learn(variable, "mayStop", true);
    if (has("return")) cx.function?.result.add(ANY);
    for (const { target } of cx.file.module.reader.attributeWrites.filter(({ target }) => isInside(target))) {
      for (const member of cx.program.membersNamed(target.name)) member.slot.giveUp();
    }
  }
  const declared = assigned.filter(({ declarations, uses }) =>
    uses.some(({ name, place }) =>
      declarations.has(name) && nodes.includes(place.statement!) && place.statement!.kind !== "for" &&
      place.statement!.kind !== "try" && place.statement!.kind !== "with"
    )
  );
  const comment = cx.file.comments.quoted(span);
  const hoisted = nodes.map((node) => hoistedDeclarations(cx, node, false));
  const details = cx.gapArguments(span, why);
  if (!cx.function) {
    // Loading the file must not fail for code that no mission uses.
    const values = assigned.filter((variable) =>
      declared.includes(variable) || variable.declarations.size === 0
    )
      .map((variable) =>
        `${
          declared.includes(variable) ? `${exported(variable)}let ${variable.spelled}: any` : variable.spelled
        } = py.leftOut(${details});`
      );
    return {
      ...span,
      code: lines(...hoisted, comment, ...values.length > 0 ? values : [`py.leftOut(${details});`]),
    };
  }
  const isUsedLater = ({ uses }: Variable) => uses.some(({ name }) => !isInside(name));
  const exits = /^(return|raise|break|continue)$/.test(nodes.at(-1)!.kind);
  if (exits) cx.facts = undefined;
  return {
    ...span,
    code: lines(
      ...hoisted,
      ...declared.filter(isUsedLater).map((variable) => declareAlone(cx, variable)),
      comment,
      `${exits ? "throw " : ""}py.notConverted(${details});`,
    ),
  };
}

/** Whether it only gives a name to a type, which no running code needs. */
function isTypeAlias(cx: Context, { targets: [target], value, annotation }: StatementOf<"assign">): boolean {
  if (target.kind !== "name" || !value || cx.function) return false;
  const isType = (node: Expression): boolean => {
    if (node.kind === "binary") {
      return node.operator === "|" &&
        [node.left, node.right].some((part) =>
          isType(part) || part.kind === "constant" ||
          /^builtins\.(int|float|str)$/.test(String(staticMeaning(cx, part)))
        );
    }
    const meaning = node.kind === "index"
      ? staticMeaning(cx, node.owner)
      : node.kind === "call" && /^(TypeVar|ParamSpec)$/.test(lastName(node))
      ? staticMeaning(cx, node.callee)
      : undefined;
    return typeof meaning === "string" &&
      /^(typing|collections\.abc)\.|^builtins\.(list|dict|tuple|set|type)$/.test(meaning);
  };
  return target.id === "__all__" || annotation !== undefined && lastName(annotation) === "TypeAlias" ||
    isType(value);
}

function statement(cx: Context, node: Statement): string {
  const leave = (code: string): string => {
    cx.facts = undefined;
    return code;
  };
  switch (node.kind) {
    case "expression":
      return expressionStatement(cx, node.value);
    case "assign": {
      const [target] = node.targets;
      if (
        target.kind === "name" && cx.scope.imports.has(target.id) &&
        !(staticMeaning(cx, target) instanceof Variable)
      ) return "";
      if (target.kind === "index" && staticMeaning(cx, target.owner) === "os.environ" && cx.function) {
        const [name, value] = [target.index, node.value!].map((part) => cx.fit(expression(cx, part), STR));
        if (node.targets.length === 1) return `py.setEnv(${name}, ${value});`;
      }
      if (!isTypeAlias(cx, node)) return assignStatement(cx, node);
      cx.program.inference.learn(variableAt(cx, target as Name), "isTypeOnly", true);
      return lastName(target) === "__all__" ? "" : cx.file.comments.quoted(node);
    }
    case "update":
      return lastName(node.target) === "__all__" ? "" : updateStatement(cx, node);
    case "return":
      return leave(returnStatement(cx, node.value));
    case "raise":
      return leave(`throw ${thrown(cx, node.value)};`);
    case "break":
    case "continue":
      if (!cx.loop) throw new Gap(`\`${node.kind}\` stands outside a loop`);
      cx.loop.hasBreak ||= node.kind === "break";
      return leave(node.kind === "break" && cx.loop.label ? `break ${cx.loop.label};` : `${node.kind};`);
    case "assert": {
      const { value, whenFalse } = condition(cx, {
        ...node.test,
        kind: "unary",
        operator: "not",
        operand: node.test,
      });
      const code = `if (${value.code}) throw new py.AssertionError(${
        node.message ? expression(cx, node.message).code : ""
      });`;
      cx.assume(whenFalse);
      return code;
    }
    case "delete":
      return lines(...node.targets.map((target) => deletion(cx, target)));
    case "if":
      return ifStatement(cx, node);
    case "while":
      return whileStatement(cx, node);
    case "for":
      return forStatement(cx, node);
    case "try":
      return tryStatement(cx, node);
    case "with":
      return withStatement(cx, node);
    case "def":
      return functionStatement(cx, node);
    case "class":
      return classStatement(cx, node);
    case "unsupported":
      throw new Gap(`${node.what} has no counterpart`);
    default:
      return "";
  }
}

function expressionStatement(cx: Context, node: Expression): string {
  const text = literalText(node);
  if (text !== undefined) return commentLines(dedent(text));
  if (
    node.kind === "constant" ||
    node.kind === "call" && node.callee.kind === "attribute" && lastName(node.callee.owner) === "__all__"
  ) return "";
  const start = superCall(cx, node);
  if (start !== undefined) return start;
  const value = cx.whileLoading(() =>
    node.kind === "call" || node.kind === "unary" ? started(cx, node) : expression(cx, node)
  );
  if (node.kind === "call" && value.type.kind === "promise") {
    return commentLines(`Python never runs this, because it is not awaited: ${dedent(cx.source(node))}`);
  }
  // Python's builders change themselves, and Denkit's give a new step.
  let root: Expression = node;
  while (root.kind === "call" && root.callee.kind === "attribute") root = root.callee.owner;
  const isBuilder = root !== node && value.type.kind === "library" && isA(value.type, "Step") &&
    (root.kind === "name" || root.kind === "attribute") && lastName(node) !== "resolve";
  const owner = isBuilder && typeof staticMeaning(cx, root) !== "string" ? ownerOf(cx, root) : undefined;
  if (
    owner &&
    (owner.type.kind === "any" && lastName(node) === "until" ||
      owner.type.kind === "library" && isA(owner.type, "Step"))
  ) {
    const variable = staticMeaning(cx, root);
    if (variable instanceof Variable) {
      cx.program.inference.learn(variable, "isRebound", true, variable.scope.module);
    }
    return `${assignedTo(cx, root, value)};`;
  }
  return value.code === "undefined"
    ? ""
    : `${/^(\{|function\b)/.test(value.code) ? `(${value.code})` : value.code};`;
}

function thrown(cx: Context, node: Expression | undefined): string {
  if (!node) {
    if (cx.caught) return cx.caught;
    throw new Gap("`raise` alone has no counterpart outside an `except`");
  }
  const meaning = staticMeaning(cx, node);
  const isClass = typeof meaning === "string" ||
    meaning instanceof Variable && meaning.definition instanceof ClassInfo;
  return expression(cx, isClass ? { ...node, kind: "call", callee: node, args: [] } : node).code;
}

function deletion(cx: Context, target: Expression): string {
  if (target.kind === "name") return "";
  if (target.kind === "attribute") {
    return `delete ${bound(cast(ownerOf(cx, target.owner)))}.${cx.program.attributeSpelling(target.name)};`;
  }
  if (target.kind !== "index") throw new Gap("This `del` has no counterpart");
  const owner = ownerOf(cx, target.owner);
  if (target.index.kind !== "slice") {
    return `py.deleteItem(${owner.code}, ${expression(cx, target.index).code});`;
  }
  const [start = "undefined", stop = "undefined", step] = sliceBounds(cx, target.index);
  if (step) throw new Gap("Deleting a slice with a step has no counterpart");
  return `py.setSlice(${owner.code}, ${start}, ${stop});`;
}
