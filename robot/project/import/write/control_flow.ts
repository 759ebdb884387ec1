// Statements with blocks.
import { Variable } from "../model/scopes.ts";
import { ANY, INT, isA, NUMBER } from "../model/types.ts";
import {
  childrenOf,
  contains,
  type Expression,
  lastName,
  literalText,
  type Statement,
  type StatementOf,
} from "../read/syntax.ts";
import { assignment, loopHead } from "./assignments.ts";
import { isCallOf, ownerOf, staticMeaning } from "./attributes.ts";
import { atom, bound, braces, cast, DEPENDS_ON_GAP, Gap, Level, lines } from "./code.ts";
import { condition } from "./conditions.ts";
import { type Context, type Facts, mergeFacts } from "./context.ts";
import { expression } from "./expressions.ts";
import { iterable, wholeNumber } from "./indexing.ts";
import { escape } from "./names.ts";
import { classCodes } from "./reflection.ts";
import { block } from "./statements.ts";
import { keywordAt, variableAt } from "./variables.ts";

/** A block that begins with these facts, and the facts at its end. */
function branch(
  cx: Context,
  statements: readonly Statement[],
  facts: Facts,
  more: string[] = [],
): [string, Facts] {
  cx.facts = facts;
  cx.assume(more);
  return [block(cx, statements), cx.facts];
}

/** A short block without comments goes on the line of its `if`. */
function compact(code: string): string {
  return /^(return|throw|break|continue)\b[^\n]{0,50};$/.test(code) ? code : braces(code);
}

/** Takes back what is known of all that the statement assigns to. */
function forgetAssigned(cx: Context, node: Statement | Expression): void {
  const { from, to } = node;
  const isInside = (span: { from: number }) => from <= span.from && span.from < to;
  if (!cx.facts?.size) return;
  for (const { variables } of cx.scope.chain) {
    for (const { uses, spelled, isRebound } of variables.values()) {
      if (isRebound || uses.some(({ isWrite, name }) => isWrite && isInside(name))) cx.forget(spelled);
    }
  }
  for (const { target } of cx.file.module.reader.attributeWrites.filter(({ target }) => isInside(target))) {
    for (
      const spelled of [
        cx.program.attributeSpelling(target.name),
        ...cx.program.membersNamed(target.name).map((member) => member.spelled),
      ]
    ) cx.forget(spelled);
  }
}

export function ifStatement(cx: Context, node: StatementOf<"if">): string {
  const { test, body, otherwise } = node;
  const isMain = test.kind === "compare" && lastName(test.operands[0]) === "__name__" &&
    literalText(test.operands[1]) === "__main__";
  if (isMain && otherwise.length === 0) return cx.file.comments.quoted(node);
  if (/\.TYPE_CHECKING$/.test(String(staticMeaning(cx, test))) && otherwise.length === 0) return "";
  const stopsBefore = cx.file.mayStopCount;
  const { value, whenTrue, whenFalse } = condition(cx, test);
  if (cx.file.mayStopCount > stopsBefore) throw new Gap(DEPENDS_ON_GAP);
  const before = cx.facts;
  const [yes, afterYes] = branch(cx, body, value.code === "false" ? undefined : before, whenTrue);
  const [no, afterNo] = branch(cx, otherwise, value.code === "true" ? undefined : before, whenFalse);
  cx.facts = mergeFacts(afterYes, afterNo);
  if (!no) return `if (${value.code}) ${compact(yes)}`;
  const isChain = otherwise.length === 1 && otherwise[0].kind === "if" && no.startsWith("if (");
  return `if (${value.code}) ${braces(yes)} else ${isChain ? no : braces(no)}`;
}

/** `head` is written after the facts that the loop changes are forgotten. */
function loop(
  cx: Context,
  node: StatementOf<"while" | "for">,
  head: () => { code: string; first?: string; facts?: string[]; isEndless?: boolean },
): string {
  const outer = cx.loop;
  forgetAssigned(cx, node);
  const before = cx.facts;
  const own = cx.loop = {
    label: node.otherwise.length > 0 ? `loop${++cx.file.labelCount}` : undefined,
    hasBreak: false,
  };
  const { code, first, facts, isEndless } = head();
  const [body] = branch(cx, node.body, cx.facts, facts);
  cx.loop = outer;
  const [otherwise, after] = branch(cx, node.otherwise, isEndless ? undefined : before);
  cx.facts = own.hasBreak ? mergeFacts(before, after) : after;
  const whole = `${code} ${braces(lines(first, body))}`;
  return own.label ? `${own.hasBreak ? `${own.label}: ` : ""}${braces(lines(whole, otherwise))}` : whole;
}

export function whileStatement(cx: Context, node: StatementOf<"while">): string {
  return loop(cx, node, () => {
    const { value, whenTrue } = condition(cx, node.test);
    return { code: `while (${value.code})`, facts: whenTrue, isEndless: value.code === "true" };
  });
}

export function forStatement(cx: Context, node: StatementOf<"for">): string {
  if (node.isAsync) {
    if (!cx.function?.isAsync) throw new Gap("`async for` outside an async function has no counterpart");
    const source = cast(expression(cx, node.source));
    return loop(cx, node, () => {
      const head = loopHead(cx, node.target, source);
      return { ...head, code: head.code.replace("for", "for await") };
    });
  }
  const counting = countingHead(cx, node);
  const items = counting ? undefined : iterable(cx, expression(cx, node.source));
  return loop(cx, node, () => counting ? { code: counting } : loopHead(cx, node.target, items!));
}

/** `for (let i = 0; i < n; i++)`, where nothing in the loop can change `i` or `n`. */
function countingHead(cx: Context, { target, source }: StatementOf<"for">): string | undefined {
  if (
    target.kind !== "name" || keywordAt(cx, target) !== "const" || !isCallOf(cx, source, "builtins.range") ||
    source.args.some(({ star, keyword }) => star || keyword)
  ) return undefined;
  const nodes = source.args.map(({ value }) => value);
  const [start, stop] = nodes.length === 1 ? [undefined, nodes[0]] : nodes;
  const step = nodes[2] ? wholeNumber(nodes[2]) : 1;
  const isSteady = (node: Expression): boolean => {
    const meaning = node.kind === "name" && staticMeaning(cx, node);
    return meaning
      ? meaning instanceof Variable && meaning.isConstant
      : /^(number|binary|unary)$/.test(node.kind) && (childrenOf(node) as Expression[]).every(isSteady);
  };
  if (!step || !stop || !isSteady(stop)) return undefined;
  const { slot, spelled: name } = variableAt(cx, target);
  slot.add(INT);
  const [first, last] = [start, stop].map((node) => node ? expression(cx, node) : atom("0", INT));
  if (
    slot.type.kind !== "number" ||
    [first, last].some(({ type }) => type.kind !== "number" && type.kind !== "any")
  ) return undefined;
  const advance = step === 1
    ? `${name}++`
    : step === -1
    ? `${name}--`
    : `${name} ${step > 0 ? "+" : "-"}= ${Math.abs(step)}`;
  return `for (let ${name} = ${cx.fit(first, NUMBER)}; ${name} ${step > 0 ? "<" : ">"} ${
    bound(cx.solid(last), Level.Sum)
  }; ${advance})`;
}

function guarded(cx: Context, statements: readonly Statement[], isGuarded: boolean): [string, Facts] {
  const outer = cx.isGuarded;
  cx.isGuarded ||= isGuarded;
  const result = branch(cx, statements, cx.facts);
  cx.isGuarded = outer;
  return result;
}

export function tryStatement(cx: Context, node: StatementOf<"try">): string {
  const { body, handlers, otherwise, cleanup } = node;
  // An import always succeeds. What it brings is converted, or stops the run where it is used.
  const onlyImports = body.some(({ kind }) => kind === "import") && cleanup.length === 0 &&
    (body.every((each) => !contains(each, ({ kind }) => kind === "call")) ||
      handlers.every(({ catches }) =>
        /^(Import|ModuleNotFound)Error$/.test(catches ? lastName(catches) : "")
      ));
  if (onlyImports) {
    return lines(
      ...[body, otherwise].map((part) => block(cx, part)).filter(Boolean).map((code) =>
        /^(const|let) /m.test(code) ? braces(code) : code
      ),
    );
  }
  forgetAssigned(cx, node);
  const before = cx.facts;
  const [attempt, afterAttempt] = guarded(cx, body, handlers.length > 0);
  const label = otherwise.length > 0 ? `attempt${++cx.file.labelCount}` : undefined;
  const outer = cx.caught;
  const [only] = handlers;
  const isNamed = handlers.length === 1 && only.name && keywordAt(cx, only.name) === "const";
  const error = isNamed ? variableAt(cx, only.name!).spelled : cx.fresh("error");
  cx.caught = error;
  const cases = handlers.map(({ catches, name, body: statements }) => {
    cx.facts = before;
    if (name) variableAt(cx, name).slot.add(ANY);
    const test = `py.isinstance(${
      [error, ...catches ? classCodes(cx, catches) : ["py.BaseException"]].join(", ")
    })`;
    const naming = name && !isNamed && assignment(cx, name, atom(error, ANY));
    const [code, after] = branch(cx, statements, cx.facts);
    return { test, code: lines(naming, code, label && after && `break ${label};`), after };
  });
  cx.caught = outer;
  if (!isNamed) cx.release(error);
  const [rest, afterRest] = branch(cx, otherwise, afterAttempt);
  const after = mergeFacts(afterRest, ...cases.map(({ after }) => after));
  const [last, afterLast] = branch(cx, cleanup, before);
  cx.facts = afterLast && after && (cleanup.length > 0 ? after.intersection(afterLast) : after);
  const handling = cases.length === 1
    ? lines(`if (!${cases[0].test}) throw ${error};`, cases[0].code)
    : `${cases.map(({ test, code }) => `if (${test}) ${braces(code)} else `).join("")}throw ${error};`;
  let code = cases.length > 0
    ? `try ${braces(attempt)} catch (${error}: any) ${braces(handling)}`
    : `try ${braces(attempt)}`;
  if (label) code = `${cases.some(({ after }) => after) ? `${label}: ` : ""}${braces(lines(code, rest))}`;
  return cleanup.length === 0 ? code : `${label ? `try ${braces(code)}` : code} finally ${braces(last)}`;
}

export function withStatement(cx: Context, node: StatementOf<"with">): string {
  const { manager, target, body, isAsync } = node;
  if (isAsync && !cx.function?.isAsync) {
    throw new Gap("`async with` outside an async function has no counterpart");
  }
  forgetAssigned(cx, node);
  const before = cx.facts;
  if (isCallOf(cx, manager, "contextlib.suppress")) {
    const error = cx.fresh("error");
    const test = `py.isinstance(${
      [error, ...manager.args.flatMap(({ value }) => classCodes(cx, value))].join(", ")
    })`;
    const [code] = guarded(cx, body, true);
    cx.release(error);
    cx.facts = before;
    return `try ${braces(code)} catch (${error}) ${braces(`if (!${test}) throw ${error};`)}`;
  }
  const value = expression(cx, manager);
  if (isA(value.type, "py.Lock") && !target) {
    const lock = bound(cx.solid(value));
    const code = block(cx, body);
    return isAsync
      ? `await ${lock}.acquire();\ntry ${braces(code)} finally ${braces(`${lock}.release();`)}`
      : /^(const|let|function) /m.test(code)
      ? braces(code)
      : code;
  }
  const isScreen = manager.kind === "call" && manager.callee.kind === "attribute" &&
    manager.callee.name === "showing" && isA(ownerOf(cx, manager.callee.owner).type, "UIStep");
  const name = cx.fresh(isScreen ? "shown" : "context");
  const entered = isA(value.type, "py.File") || value.type.kind === "pending" ? value.type : ANY;
  const naming = target && assignment(cx, target, atom(isScreen ? name : `${name}.value`, entered));
  const [code] = guarded(cx, body, !isScreen);
  if (isScreen) return braces(lines(`using ${name}: any = ${value.code};`, naming, code));
  for (const member of ["__exit__", "__aexit__"].flatMap((method) => cx.program.membersNamed(method))) {
    if (member.function) escape(cx, member.function);
  }
  cx.facts = before;
  const [error, wait] = [cx.fresh("error"), isAsync ? "await " : ""];
  cx.release(error);
  return `const ${name} = ${wait}py.enter${isAsync ? "Async" : ""}(${value.code});
try ${
    braces(lines(naming, code))
  } catch (${error}) {\n${wait}${name}.fail(${error});\n} finally {\n${wait}${name}.end();\n}`;
}
