// Which variable each name means, and where TypeScript has to declare it.
import type { Counterpart } from "../library/signature.ts";
import {
  blocksOf,
  childrenOf,
  contains,
  type Expression,
  type ExpressionOf,
  lastName,
  type Name,
  type Parameter,
  type Span,
  type Statement,
  type StatementOf,
} from "../read/syntax.ts";
import type { ClassInfo } from "./classes.ts";
import { type Inference, Slot } from "./inference.ts";
import type { Module } from "./modules.ts";

/** A list of statements, inside the statement `owner` of the block `parent`. */
export interface Block {
  statements: Statement[];
  parent?: Block;
  owner?: Statement;
}

export interface Use {
  name: Name;
  scope: Scope;
  /** The statement of the variable's own scope that holds this use, and its block. */
  place: Place;
  isWrite: boolean;
  /** For a write that could be the declaration: how far that would reach. */
  reach?: Span;
}

export interface Place {
  block: Block;
  statement?: Statement;
}

export class Variable {
  readonly uses: Use[] = [];
  /** Its name in TypeScript. */
  spelled = "";
  isParameter = false;
  /** The writes that declare it, each with whether it is a constant there. */
  readonly declarations = new Map<Name, { isConstant: boolean }>();
  /** Set if its only value is a function or a class. */
  definition: FunctionInfo | ClassInfo | undefined;
  /** Set if its only value is another name, as in `Servos = Defs`, or a literal. */
  value: Expression | undefined;
  /** Set if a builder's method is called on it for its effect, which in TypeScript takes an assignment. */
  isRebound = false;
  isImported = false;
  /** Set if it only names a type, and so is not written. */
  isTypeOnly = false;
  /** Set if its value may be a stand-in for what could not be converted. */
  mayStop = false;
  /** Set for a mission class that another file has under the same name. */
  isHidden = false;
  /** Set if it is a constant whose very value the type checker knows. */
  isLiteral = false;

  /** A name that is declared anew in several blocks is a variable of its own in each, with its own type. */
  readonly parts: { reach: Span; variable: Variable }[] = [];

  constructor(readonly name: string, readonly scope: Scope, public slot: Slot) {}

  at({ from }: Span): Variable {
    return this.parts.findLast(({ reach }) => reach.from <= from && from <= reach.to)?.variable ?? this;
  }

  get allParts(): Variable[] {
    return this.parts.length > 0 ? this.parts.map(({ variable }) => variable) : [this];
  }

  get isConstant(): boolean {
    return this.uses.filter(({ isWrite }) => isWrite).length <= (this.isParameter ? 0 : 1) ||
      this.declarations.size > 0 && [...this.declarations.values()].every(({ isConstant }) => isConstant);
  }
}

/** `import module`, or `from module import name`. */
export interface Import {
  module: string;
  name?: string;
  offset: number;
  /** Set inside a function, and under `if TYPE_CHECKING`. */
  isLate?: boolean;
}

export class Scope {
  readonly variables = new Map<string, Variable>();
  readonly imports = new Map<string, Import>();
  readonly starImports: Import[] = [];
  /** Names from `global` and `nonlocal`. */
  readonly outerNames = new Map<string, "global" | "nonlocal">();
  /** Variables that are declared on their own, by the statement before which that happens. */
  readonly hoisted = new Map<Statement | undefined, Variable[]>();
  function: FunctionInfo | undefined;
  class: ClassInfo | undefined;

  constructor(
    readonly kind: "module" | "class" | "function" | "comprehension",
    readonly module: Module,
    readonly parent?: Scope,
    /** Where it stands in its parent. */
    readonly place?: Place,
  ) {}

  /** The scopes that a name is looked for in, from this one outward. */
  get chain(): Scope[] {
    return [this, ...this.parent?.chain.filter(({ kind }) => kind !== "class") ?? []];
  }

  /** The innermost scope that binds a name. */
  ownerOf(name: string): Scope | undefined {
    const chain = this.outerNames.get(name) === "global" ? this.chain.slice(-1) : this.chain;
    return chain.find((scope) => scope.variables.has(name) || scope.imports.has(name));
  }
}

export class FunctionInfo {
  readonly parameters: Parameter[];
  readonly decorators: string[];
  /** Also set for a plain function that sleeps. */
  isAsync: boolean;
  readonly isGenerator: boolean;
  result: Slot;
  /** `self` or `cls`. */
  self: Variable | undefined;
  /** The first parameter that goes into an options object, because some call names it. */
  optionsFrom = Infinity;
  /** Set if calls cannot all be seen, so that each parameter has to keep its position. */
  isPositional = false;
  /** Set if it overrides, or is overridden by, a method with other parameters. */
  isLoose = false;
  /** Set if a part of it could not be converted. */
  hasGap = false;
  /** Set if a call of it may reach such a part. */
  mayStop = false;
  /** The library's method that it overrides. */
  hook: Counterpart | undefined;

  constructor(
    readonly node: StatementOf<"def"> | ExpressionOf<"lambda">,
    readonly scope: Scope,
    inference: Inference,
  ) {
    this.decorators = node.kind === "def" ? node.decorators.map(lastName) : [];
    this.isAsync = node.kind === "def" && node.isAsync;
    this.isGenerator = node.kind === "def" &&
      node.body.some((statement) => contains(statement, ({ kind }) => kind === "yield"));
    this.result = new Slot(inference, "result");
    this.parameters = this.takesSelf ? node.parameters.slice(1) : node.parameters;
  }

  get takesSelf(): boolean {
    const [first] = this.node.parameters;
    return this.node.kind === "def" && this.scope.parent!.kind === "class" &&
      !this.decorators.includes("staticmethod") && first && !first.star;
  }

  variableOf(parameter: Parameter): Variable {
    return this.scope.variables.get(parameter.name.id)!;
  }
}

/** Finds the scopes of a file, with the variables and imports of each. */
export class ScopeReader {
  /** By the node that opens them. */
  readonly scopes = new Map<object, Scope>();
  /** Each `owner.name` that is assigned to, with the scope that does it. */
  readonly attributeWrites: { target: ExpressionOf<"attribute">; scope: Scope }[] = [];
  private readonly uses: Use[] = [];

  constructor(private readonly inference: Inference) {}

  read(scope: Scope, body: Statement[]): void {
    this.block(scope, { statements: body });
    for (const use of this.uses) {
      const owner = use.scope.ownerOf(use.name.id);
      let { place } = use;
      for (let inner = use.scope; owner && inner !== owner; inner = inner.parent!) place = inner.place!;
      owner?.variables.get(use.name.id)?.uses.push({
        ...use,
        place,
        reach: use.scope === owner ? use.reach : undefined,
      });
    }
  }

  private readFunction(
    node: StatementOf<"def"> | ExpressionOf<"lambda">,
    outer: Scope,
    place: Place,
  ): FunctionInfo {
    const scope = this.open("function", node, outer, place);
    const info = scope.function = new FunctionInfo(node, scope, this.inference);
    for (const { name, fallback } of node.parameters) {
      if (fallback) this.expression(fallback, outer, place);
      const variable = new Variable(name.id, scope, new Slot(this.inference, "parameter"));
      variable.isParameter = true;
      scope.variables.set(name.id, variable);
    }
    if (info.takesSelf) info.self = info.variableOf(node.parameters[0]);
    if (node.kind === "def") this.block(scope, { statements: node.body });
    else this.expression(node.result, scope, { block: { statements: [] } });
    return info;
  }

  private open(kind: Scope["kind"], node: object, outer: Scope, place: Place): Scope {
    const scope = new Scope(kind, outer.module, outer, place);
    this.scopes.set(node, scope);
    return scope;
  }

  private block(scope: Scope, block: Block): void {
    for (const statement of block.statements) this.statement(statement, scope, { block, statement });
  }

  private statement(node: Statement, scope: Scope, place: Place): void {
    const rest = { from: node.from, to: place.block.statements.at(-1)!.to };
    const read = (part: Expression | undefined) => part && this.expression(part, scope, place);
    const write = (target: Expression | undefined, reach?: Span) =>
      target && this.target(target, scope, place, reach);
    switch (node.kind) {
      case "assign": {
        read(node.value);
        if (!node.value && node.targets[0].kind === "name" && scope.kind !== "class") {
          return void this.bind(node.targets[0].id, scope);
        }
        for (const target of node.targets) write(target, rest);
        const [target] = node.targets;
        if (target.kind === "name" && scope.variables.has(target.id)) {
          scope.variables.get(target.id)!.value = node.value;
        }
        return;
      }
      case "update":
        read(node.value);
        read(node.target);
        return write(node.target);
      case "global":
      case "nonlocal":
        for (const name of node.names) scope.outerNames.set(name, node.kind);
        return;
      case "import":
        return this.import(
          node,
          scope,
          scope.kind === "function" ||
            place.block.owner?.kind === "if" && lastName(place.block.owner.test) === "TYPE_CHECKING",
        );
      case "def":
      case "class": {
        node.decorators.forEach(read);
        write(node.name, rest);
        if (node.kind === "def") return void this.readFunction(node, scope, place);
        for (const { value } of node.bases) read(value);
        return this.block(this.open("class", node, scope, place), { statements: node.body });
      }
      case "for":
        read(node.source);
        write(node.target, { from: node.from, to: node.body.at(-1)!.to });
        break;
      case "with":
        read(node.manager);
        write(node.target, node);
        break;
      case "try":
        for (const handler of node.handlers) {
          read(handler.catches);
          write(handler.name, handler);
        }
        break;
      case "if":
      case "while":
        read(node.test);
        break;
      default:
        for (const child of childrenOf(node)) read(child as Expression);
    }
    for (const statements of blocksOf(node)) {
      this.block(scope, { statements, parent: place.block, owner: node });
    }
  }

  private import(
    { module, names, from: offset }: StatementOf<"import">,
    scope: Scope,
    isLate: boolean,
  ): void {
    for (const { name, alias } of names) {
      const [first] = name.split(".");
      scope.module.imported.push({
        ...module === undefined ? { module: name } : { module, name },
        offset,
        isLate,
      });
      if (name === "*") scope.starImports.push({ module: module!, offset });
      else if (
        scope.imports.has(alias ?? first) && scope.kind === "module" && this.isFallback(offset, scope)
      ) continue;
      else {scope.imports.set(
          alias ?? first,
          module === undefined ? { module: alias ? name : first, offset } : { module, name, offset },
        );}
    }
  }

  /** Whether an import stands in an `except`, as the second choice. */
  private isFallback(offset: number, { module }: Scope): boolean {
    return module.parsed.body.some((node) =>
      node.kind === "try" && node.handlers.some(({ from, to }) => from <= offset && offset < to)
    );
  }

  private bind(name: string, scope: Scope): void {
    const owner = scope.outerNames.get(name) === "global" ? scope.module.scope : scope;
    if (scope.outerNames.get(name) === "nonlocal" || owner.variables.has(name)) return;
    owner.variables.set(name, new Variable(name, owner, new Slot(this.inference, "place")));
  }

  private target(node: Expression, scope: Scope, place: Place, reach?: Span): void {
    if (node.kind === "name") {
      this.bind(node.id, scope);
      this.uses.push({ name: node, scope, place, isWrite: true, reach });
    } else if (node.kind === "tuple" || node.kind === "list") {
      for (const item of node.items) this.target(item, scope, place, reach);
    } else if (node.kind === "star") this.target(node.value, scope, place, reach);
    else {
      if (node.kind === "attribute") this.attributeWrites.push({ target: node, scope });
      this.expression(node, scope, place);
    }
  }

  private expression(node: Expression, scope: Scope, place: Place): void {
    if (node.kind === "name") this.uses.push({ name: node, scope, place, isWrite: false });
    else if (node.kind === "lambda") this.readFunction(node, scope, place);
    else if (node.kind === "walrus") {
      this.expression(node.value, scope, place);
      for (; scope.kind === "comprehension"; scope = scope.parent!) place = scope.place!;
      this.target(node.target, scope, place);
    } else if (node.kind === "comprehension") {
      const inner = this.open("comprehension", node, scope, place);
      node.clauses.forEach(({ source, target, tests }, index) => {
        this.expression(source, index === 0 ? scope : inner, place);
        this.target(target, inner, place, node);
        for (const test of tests) this.expression(test, inner, place);
      });
      this.expression(node.item, inner, place);
    } else for (const child of childrenOf(node)) this.expression(child as Expression, scope, place);
  }
}
