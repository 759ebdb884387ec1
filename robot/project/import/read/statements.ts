import { UserError } from "../../../../host/base/errors.ts";
import { readMatch } from "./patterns.ts";
import {
  readArguments,
  readDotted,
  readExpression,
  readItems,
  readName,
  readParameters,
} from "./expressions.ts";
import { type Expression, type Handler, lastName, type ParsedFile, type Statement } from "./syntax.ts";
import { readTree, spanOf, splitAt, type TreeNode } from "./tree.ts";

/** Throws a `UserError` for what is not Python. */
export function parsePython(file: string, source: string): ParsedFile {
  const text = `${source.replace(/\r\n?/g, "\n").replaceAll("\f", "")}\n`;
  const { root, comments } = readTree(file, text);
  return { text, comments, body: readBlock(root) };
}

/** The expression in a quoted annotation. */
export function parseAnnotation(text: string): Expression | undefined {
  try {
    const [first] = parsePython("", text.trim()).body;
    return first?.kind === "expression" ? first.value : undefined;
  } catch (error) {
    if (error instanceof UserError) return undefined;
    throw error;
  }
}

function readBlock(node: TreeNode | undefined): Statement[] {
  return (node?.children ?? []).filter(({ name }) => name !== ":" && name !== ";").flatMap((child) =>
    child.name === "StatementGroup"
      ? readBlock(child)
      : child.name === "MatchStatement"
      ? readMatch(child, endOf(child), readBlock)
      : readStatement(child)
  ).filter((statement) =>
    statement.kind !== "def" || !statement.decorators.some((each) => lastName(each) === "overload")
  );
}

/** Where a statement's last token ends. A block's node goes on over blank lines and comments. */
function endOf(node: TreeNode): number {
  return /Body$|Statement$|Definition$|Group$|Clause$/.test(node.name) && node.children.length > 0
    ? endOf(node.children.at(-1)!)
    : node.to;
}

/** The parts of `if … elif … else` and the like, each from its keyword to its body. */
function clausesOf({ children }: TreeNode): TreeNode[][] {
  const clauses: TreeNode[][] = [[]];
  for (const child of children) {
    clauses.at(-1)!.push(child);
    if (child.name === "Body") clauses.push([]);
  }
  return clauses.slice(0, -1);
}

function readStatement(node: TreeNode): Statement {
  const span = { from: node.from, to: endOf(node) };
  const { children } = node;
  const rest = children.slice(1);
  const find = (name: string) => children.find((child) => child.name === name);
  const blockAfter = (keyword: string) =>
    readBlock(clausesOf(node).find(([first]) => first.name === keyword)?.at(-1));
  switch (node.name) {
    case "ExpressionStatement":
      return { ...span, kind: "expression", value: readItems(children) };
    case "YieldStatement":
      return { ...span, kind: "expression", value: readExpression(node) };
    case "AssignStatement": {
      const annotation = find("TypeDef")?.children.at(-1);
      const targets = splitAt(children.filter(({ name }) => name !== "TypeDef"), "AssignOp").map(readItems);
      const value = find("AssignOp") && targets.pop();
      return {
        ...span,
        kind: "assign",
        targets,
        value,
        annotation: annotation && readExpression(annotation),
      };
    }
    case "UpdateStatement": {
      const [target, value] = splitAt(children, "UpdateOp").map(readItems);
      return { ...span, kind: "update", target, value, operator: find("UpdateOp")!.text.slice(0, -1) };
    }
    case "ReturnStatement":
      return { ...span, kind: "return", value: rest.length > 0 ? readItems(rest) : undefined };
    case "RaiseStatement":
      return { ...span, kind: "raise", value: rest[0] && readExpression(rest[0]) };
    case "PassStatement":
    case "BreakStatement":
    case "ContinueStatement":
      return { ...span, kind: children[0].name as "pass" };
    case "TypeDefinition":
      return { ...span, kind: "pass" };
    case "DeleteStatement":
      return { ...span, kind: "delete", targets: splitAt(rest, ",").map(readItems) };
    case "AssertStatement": {
      const [test, message] = splitAt(rest, ",").map(readItems);
      return { ...span, kind: "assert", test, message };
    }
    case "ScopeStatement":
      return {
        ...span,
        kind: children[0].name as "global",
        names: splitAt(rest, ",").map(([name]) => name.text),
      };
    case "ImportStatement": {
      const code = node.text.replace(/#.*|[\\()]/g, " ").trim();
      const [, module, list] = code.match(/^(?:from\s*([^]*?)\s*)?\bimport\b([^]*)/)!;
      const names = list.split(",").filter((item) => item.trim()).map((item) => {
        const [name, alias] = item.split(/\sas\s/).map((part) => part.replace(/\s/g, ""));
        return { name, alias };
      });
      return {
        ...span,
        to: node.from + node.text.trimEnd().length,
        kind: "import",
        module: module?.replace(/\s/g, ""),
        names,
      };
    }
    case "IfStatement":
      return readBranches(clausesOf(node), span.to)[0];
    case "WhileStatement":
      return {
        ...span,
        kind: "while",
        test: readExpression(rest[0]),
        body: blockAfter("while"),
        otherwise: blockAfter("else"),
      };
    case "ForStatement": {
      const isAsync = Boolean(find("async"));
      const [target, source] = splitAt(clausesOf(node)[0].slice(isAsync ? 2 : 1, -1), "in").map(readItems);
      return {
        ...span,
        kind: "for",
        isAsync,
        target,
        source,
        body: blockAfter(isAsync ? "async" : "for"),
        otherwise: blockAfter("else"),
      };
    }
    case "TryStatement": {
      if (find("*")) return { ...span, kind: "unsupported", what: "`except*`" };
      const handlers = clausesOf(node).filter(([first]) => first.name === "except").map(readHandler);
      return {
        ...span,
        kind: "try",
        body: blockAfter("try"),
        handlers,
        otherwise: blockAfter("else"),
        cleanup: blockAfter("finally"),
      };
    }
    case "WithStatement": {
      const items = splitAt(children.filter(({ name }) => !/^(async|with|Body|\(|\))$/.test(name)), ",");
      return items.reduceRight((body, [manager, , target]): Statement[] => [{
        ...span,
        kind: "with",
        isAsync: Boolean(find("async")),
        manager: readExpression(manager),
        target: target && readExpression(target),
        body,
      }], readBlock(find("Body")))[0];
    }
    case "FunctionDefinition": {
      const returns = find("TypeDef")?.children.at(-1);
      return {
        ...span,
        kind: "def",
        name: readName(find("VariableName")!),
        isAsync: Boolean(find("async")),
        parameters: readParameters(find("ParamList")!.children.slice(1, -1)),
        returns: returns && readExpression(returns),
        decorators: [],
        body: readBlock(find("Body")),
      };
    }
    case "ClassDefinition": {
      const bases = find("ArgList") ? readArguments(find("ArgList")!) : [];
      return {
        ...span,
        kind: "class",
        name: readName(rest[0]),
        bases,
        decorators: [],
        body: readBlock(find("Body")),
      };
    }
    case "DecoratedStatement":
      return Object.assign(readStatement(children.at(-1)!), span, {
        decorators: children.slice(0, -1).map(readDecorator),
      });
  }
  return { ...span, kind: "unsupported", what: "This statement" };
}

function readBranches([clause, ...later]: TreeNode[][], to: number): Statement[] {
  if (!clause) return [];
  const body = readBlock(clause.at(-1));
  if (clause[0].name === "else") return body;
  return [{
    from: clause[0].from,
    to,
    kind: "if",
    test: readExpression(clause[1]),
    body,
    otherwise: readBranches(later, to),
  }];
}

function readHandler(clause: TreeNode[]): Handler {
  const [catches, , name] = clause.slice(1, -1);
  return {
    from: clause[0].from,
    to: endOf(clause.at(-1)!),
    catches: catches && readExpression(catches),
    name: name && readName(name),
    body: readBlock(clause.at(-1)),
  };
}

function readDecorator({ children }: TreeNode): Expression {
  const callee = readDotted(children);
  const last = children.at(-1)!;
  return last.name === "ArgList"
    ? { ...spanOf([callee, last]), kind: "call", callee, args: readArguments(last) }
    : callee;
}
