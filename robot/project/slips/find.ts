// Finds slips that leave no trace when a mission is built, such as `a || b` between conditions.
import { type AnyNode, getLineInfo, parse } from "acorn";
import { type SourcePlace, SourcePlaces } from "../source_places.ts";
import type { MissionBundle } from "../bundle.ts";
import { type Kind, Kinds } from "./kinds.ts";
import type { CodeFindings } from "./report.ts";

type Advice = [kind: Kind | undefined, message: string, fix: string];

const MOST_FINDINGS = 500;

export function scanCode(bundle: Pick<MissionBundle, "code" | "sourceMap" | "sources">): CodeFindings {
  const findings: CodeFindings = { slips: [], missing: [] };
  let program: AnyNode;
  try {
    program = parse(bundle.code, { ecmaVersion: "latest" });
  } catch {
    // Syntax that is newer than the parser still runs.
    return findings;
  }
  const kinds = new Kinds(program);
  const places = new SourcePlaces(bundle);
  const placeOf = ({ start }: AnyNode): SourcePlace | undefined => {
    const { line, column } = getLineInfo(bundle.code, start);
    return places.at(line, column);
  };
  for (const [node, parent] of kinds.parents) {
    if (findings.slips.length + findings.missing.length >= MOST_FINDINGS) break;
    if (node.type === "Identifier" && isUnknown(node.name, parent, kinds, bundle.code)) {
      const place = placeOf(node);
      if (place) findings.missing.push({ ...place, name: node.name });
    }
    const advice = adviceOn(node, kinds);
    const place = advice && placeOf("test" in node && node.test ? node.test : node);
    if (place) {
      findings.slips.push({ ...place, message: advice[1], fix: advice[2], hardware: advice[0]?.hardware });
    }
  }
  return findings;
}

// The bundler renames what is declared, so that no declaration has the name of a global that is used.
function isUnknown(name: string, parent: AnyNode, kinds: Kinds, code: string): boolean {
  if (kinds.declared.has(name) || name in globalThis || name === "arguments") return false;
  const isProbe = parent.type === "UnaryExpression" && parent.operator === "typeof";
  return !isProbe && !code.includes(`globalThis.${name}`) && !code.includes(`typeof ${name} `);
}

function adviceOn(node: AnyNode, kinds: Kinds): Advice | undefined {
  switch (node.type) {
    case "LogicalExpression":
      return node.operator === "??"
        ? undefined
        : onOperator(node.operator, kinds.of(node.left), kinds.of(node.right));
    case "AwaitExpression":
      return onAwait(kinds.of(node.argument));
    case "ExpressionStatement":
      return onDropped(node.expression, kinds);
    case "UnaryExpression":
      return node.operator === "!" ? onTest(kinds.of(node.argument)) : undefined;
    case "IfStatement":
    case "WhileStatement":
    case "DoWhileStatement":
    case "ForStatement":
    case "ConditionalExpression":
      return node.test?.type === "LogicalExpression" ? undefined : onTest(kinds.of(node.test));
  }
}

function onOperator(
  operator: "||" | "&&",
  left: Kind | undefined,
  right: Kind | undefined,
): Advice | undefined {
  if (!left) return undefined;
  const dropped = operator === "&&" ? left.label : right?.label ?? "what follows it";
  const isOr = operator === "||";
  return left.is === "condition"
    ? [left, `${operator} cannot join conditions: it drops ${dropped}`, `Write a.${isOr ? "or" : "and"}(b).`]
    : [left, `${operator} cannot join steps: it drops ${dropped}`, "Write seq([a, b]) or parallel(a, b)."];
}

function onAwait(kind: Kind | undefined): Advice | undefined {
  if (!kind) return undefined;
  const step = kind.is === "step" ? kind.label : `waitFor(${kind.label})`;
  const verb = kind.is === "step" ? "run" : "wait for";
  return [kind, `await does not ${verb} ${kind.label}`, `Write await ${step}.runStep(robot).`];
}

function onDropped(expression: AnyNode, kinds: Kinds): Advice | undefined {
  if (expression.type !== "CallExpression" && expression.type !== "NewExpression") return undefined;
  const { callee } = expression;
  if (callee.type === "MemberExpression" && "name" in callee.property && callee.property.name === "runStep") {
    const step = kinds.of(callee.object)?.label ?? "the step";
    return [undefined, `Nothing waits for ${step} to end`, "Put await before it."];
  }
  const kind = kinds.of(expression);
  if (!kind) return undefined;
  const isChanged = callee.type === "MemberExpression" && kinds.of(callee.object);
  const fix = isChanged
    ? "The method changes nothing, but gives a new value. Use that value."
    : kind.is === "step"
    ? "Put it in the seq([...]) that you return. In an async step, write await ….runStep(robot)."
    : "Give it to .until(…) or waitFor(…).";
  return [kind, `${kind.label} makes a ${kind.is} that is never used`, fix];
}

function onTest(kind: Kind | undefined): Advice | undefined {
  if (kind?.is !== "condition") return undefined;
  return [
    kind,
    `${kind.label} is a condition, which always counts as true here`,
    "Give it to ifThen(condition, step) or .until(condition), or read the sensor itself.",
  ];
}
