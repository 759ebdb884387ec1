// Tells from a bundle's syntax alone which expressions give a step or a condition. When in doubt, it says nothing.
import type { AnyNode, Class, Function as FunctionNode } from "acorn";
import { fullAncestor } from "acorn-walk";
import { FROM_LIBRARY } from "./report.ts";

export interface Kind {
  is: "step" | "condition";
  /** As the user would know it: `driveForward(…)`. */
  label: string;
  /** For `Defs.name.member()`, which is a step only with some hardware. */
  hardware?: [name: string, member: string];
  /** Made from a class of the user's, whose methods can return anything. */
  isOwn?: boolean;
}

const CONDITION_FUNCTIONS =
  /^(after[A-Z].*|custom|on(Analog.*|Black|White|Digital|Incline|Level|Stall)|overLine|overRamp|stallDetected)$/;
const STEP_FUNCTIONS = new RegExp(
  "^(autoTune|backward|calibrat|characterizeDrive|collect[A-Z]|directionalFollow|drive[A-Z]|followLine|forward|" +
    "goto|lateralFollow|loopFor|motor[A-Z]|move[A-Z]|runIf|runUnless|setMotor|strafe|timeout|turn[A-Z]|" +
    "wait[A-Z]|wallAlign|.*(Servos?|SetupTimer|Watchdog)$)|" +
    "^(ask|background|configureMission|customVelocity|debugBreak|defer|defineStep|doUntilCheckpoint|doWhileActive|" +
    "expectP(ose|iece)|ifThen|lineFollow|lineup|markHeadingReference|optimize|parallel|run|seq|servo|setStallLimit|" +
    "smoothPath|spline|stop|stopMotor|switchCalibrationSet|tuneDrive)$",
);
const STEP_BASES = ["Step", "MotionStep", "UIStep", "CalibrateStep", "StepBuilder"];
const JOINING_METHODS = ["or", "and", "andThen"];
const COMMON_BUILDERS = ["until", "stallLimit", "skipTiming", "onAnomaly"];
/** All other methods of the library's steps are builder methods. */
const NO_BUILDERS =
  /^(runStep|executeStep|describe|explain|preflight|to(Sim|Str).*|on(Start|Update|Stop)|.*Resources|childSteps|plannedPieces|trim|debug|info|warn|error)$/;

export function kindOfLibraryFunction(name: string): Kind["is"] | undefined {
  return CONDITION_FUNCTIONS.test(name) ? "condition" : STEP_FUNCTIONS.test(name) ? "step" : undefined;
}

const isFunction = (node?: AnyNode): node is AnyNode & FunctionNode => /Function/.test(node?.type ?? "");
const isClass = (node?: AnyNode): node is AnyNode & Class => /^Class(Decl|Expr)/.test(node?.type ?? "");

function memberName(node: AnyNode): string | undefined {
  const isPlain = node.type === "MemberExpression" && !node.computed;
  return isPlain && "name" in node.property ? node.property.name : undefined;
}

export class Kinds {
  /** Every name that is declared, in whatever scope. */
  readonly declared = new Set<string>();
  /** Every node, with the one that holds it. */
  readonly parents = new Map<AnyNode, AnyNode>();
  /** For each function, what its names stand for. Null is a name that can have several values. */
  private readonly scopes = new Map<AnyNode | undefined, Map<string, AnyNode | null>>();
  private readonly returned = new Map<AnyNode | undefined, (AnyNode | undefined)[]>();
  private readonly known = new Map<AnyNode, Kind | undefined>();

  constructor(program: AnyNode) {
    const assigned: (AnyNode & { name: string })[] = [];
    fullAncestor(program, (visited, _, ancestors) => {
      const node = visited as AnyNode;
      const parent = ancestors.at(-2) as AnyNode;
      this.parents.set(node, parent);
      if (node.type !== "ReturnStatement" && node.type !== "Identifier") return;
      const around = ancestors.slice(0, -1) as AnyNode[];
      const owner = around.findLast(isFunction);
      if (node.type === "ReturnStatement") {
        this.returned.set(owner, [...this.returned.get(owner) ?? [], node.argument ?? undefined]);
      }
      if (node.type !== "Identifier") return;
      if (parent?.type === "VariableDeclarator" && parent.id === node) {
        this.declare(owner, node.name, parent.init ?? null);
      } else if ((isFunction(parent) || isClass(parent)) && parent.id === node) {
        const isStatement = parent.type.endsWith("Declaration");
        this.declare(isStatement ? around.slice(0, -1).findLast(isFunction) : owner, node.name, parent);
      } else if (isBinding(node, parent)) this.declare(owner, node.name, null);
      else if (parent?.type === "AssignmentExpression" && parent.left === node) assigned.push(node);
    });
    for (const node of assigned) this.scopeOf(node)?.set(node.name, null);
  }

  of(node: AnyNode | null | undefined): Kind | undefined {
    if (!node) return undefined;
    if (!this.known.has(node)) {
      // Set first, so that a function that calls itself comes to an end.
      this.known.set(node, undefined);
      this.known.set(node, this.infer(node));
    }
    return this.known.get(node);
  }

  private infer(node: AnyNode): Kind | undefined {
    if (node.type === "Identifier") {
      const kind = this.of(this.valueOf(node));
      return kind && { ...kind, label: node.name };
    }
    if (node.type === "LogicalExpression") return this.of(node.left) && this.of(node.right);
    if (node.type === "NewExpression") {
      const is = this.kindOfClass(node.callee);
      return is && { is, label: `new ${"name" in node.callee ? node.callee.name : "…"}(…)`, isOwn: true };
    }
    if (node.type !== "CallExpression") return undefined;
    const { callee } = node;
    if (callee.type === "MemberExpression") return this.kindOfMethodCall(callee, callee.object);
    const name = this.libraryName(callee);
    if (name !== undefined) {
      const is = kindOfLibraryFunction(name);
      return is && { is, label: `${name}(…)` };
    }
    return callee.type === "Identifier" ? this.resultOf(this.valueOf(callee), callee.name) : undefined;
  }

  private kindOfMethodCall(callee: AnyNode, object: AnyNode): Kind | undefined {
    const method = memberName(callee) ?? "";
    if (object.type === "ThisExpression") {
      const members = (this.closest(callee, isClass) as Class | undefined)?.body.body ?? [];
      const found = members.find((each) => "key" in each && "name" in each.key && each.key.name === method);
      return this.resultOf(found && "value" in found ? found.value : undefined, `this.${method}`);
    }
    const device = memberName(object);
    if (device && object.type === "MemberExpression" && this.isDefs(object.object)) {
      return { is: "step", label: `Defs.${device}.${method}(…)`, hardware: [device, method] };
    }
    const kind = this.of(object);
    if (!kind || !method) return undefined;
    const chains = kind.is === "condition"
      ? JOINING_METHODS.includes(method)
      : COMMON_BUILDERS.includes(method) || (!kind.isOwn && !NO_BUILDERS.test(method));
    return chains ? { ...kind, label: `${kind.label}.${method}(…)` } : undefined;
  }

  /** What a function of the user's returns, if that is always of one kind. */
  private resultOf(node: AnyNode | null | undefined, name: string): Kind | undefined {
    if (!node || !isFunction(node) || node.async || node.generator) return undefined;
    const { body } = node;
    const isComplete = body.type !== "BlockStatement" || body.body.at(-1)?.type === "ReturnStatement";
    const results = body.type === "BlockStatement" ? this.returned.get(node) ?? [] : [body];
    const [first, ...others] = results.map((result) => this.of(result));
    if (!isComplete || !first || others.some((kind) => kind?.is !== first.is || kind.hardware)) {
      return undefined;
    }
    return { ...first, label: `${name}(…)`, isOwn: first.isOwn || others.some((kind) => kind!.isOwn) };
  }

  private kindOfClass(node: AnyNode, seen = new Set<AnyNode>()): Kind["is"] | undefined {
    const name = this.libraryName(node);
    if (name) return name === "StopCondition" ? "condition" : STEP_BASES.includes(name) ? "step" : undefined;
    const type = this.valueOf(node);
    if (!type || !isClass(type) || !type.superClass || seen.has(type)) return undefined;
    return this.kindOfClass(type.superClass, seen.add(type));
  }

  private isDefs(node: AnyNode): boolean {
    const value = this.valueOf(node);
    const isGenerated = value?.type === "CallExpression" && this.libraryName(value.callee) === "projectDefs";
    return isGenerated || memberName(node) === "defs";
  }

  private libraryName(node: AnyNode): string | undefined {
    const value = this.valueOf(node);
    if (value?.type !== "CallExpression" || !("name" in value.callee)) return undefined;
    const [name] = value.arguments;
    return value.callee.name === FROM_LIBRARY && name.type === "Literal" ? String(name.value) : undefined;
  }

  private valueOf(node: AnyNode): AnyNode | undefined {
    const value = node.type === "Identifier" ? this.scopeOf(node)?.get(node.name) : undefined;
    // The bundler keeps a function's name with `__name(function, "name")`.
    const isNamed = value?.type === "CallExpression" && "name" in value.callee &&
      value.callee.name === "__name";
    return isNamed ? value.arguments[0] : value ?? undefined;
  }

  private scopeOf(node: AnyNode & { name: string }): Map<string, AnyNode | null> | undefined {
    const owner = this.closest(node, (each) => this.scopes.get(each)?.has(node.name));
    return owner && this.scopes.get(owner);
  }

  private closest(node: AnyNode, fits: (outer: AnyNode) => unknown): AnyNode | undefined {
    let outer = this.parents.get(node);
    while (outer && !fits(outer)) outer = this.parents.get(outer);
    return outer;
  }

  private declare(owner: AnyNode | undefined, name: string, value: AnyNode | null): void {
    const scope = this.scopes.get(owner) ?? new Map<string, AnyNode | null>();
    this.scopes.set(owner, scope.set(name, scope.has(name) ? null : value));
    this.declared.add(name);
  }
}

/** Whether a name is a parameter, a caught error, or part of a pattern that takes a value apart. */
function isBinding(node: AnyNode, parent: AnyNode): boolean {
  if (isFunction(parent)) return parent.params.some((each) => each === node);
  if (parent.type === "AssignmentPattern") return parent.left === node;
  if (parent.type === "ObjectPattern") {
    return !parent.properties.some((each) => each.type === "Property" && each.computed && each.key === node);
  }
  return /^(CatchClause|ArrayPattern|RestElement)$/.test(parent.type);
}
