// A `match` is read as a chain of `if`s.
import { readDotted, readExpression, readItems, readName } from "./expressions.ts";
import type { Expression, Name, Span, Statement } from "./syntax.ts";
import { spanOf, splitAt, type TreeNode } from "./tree.ts";

/** What has to hold for a pattern to match, and the names that it then sets. */
interface Match {
  tests: Expression[];
  captures: [Name, Expression][];
}

class Unsupported {}

function all(tests: Expression[], operator: string): Expression | undefined {
  return tests.length > 0
    ? tests.reduce((left, right) => ({ ...spanOf([left, right]), kind: "binary", operator, left, right }))
    : undefined;
}

function together(parts: Match[]): Match {
  return { tests: parts.flatMap(({ tests }) => tests), captures: parts.flatMap(({ captures }) => captures) };
}

function readPattern(node: TreeNode, subject: () => Expression): Match {
  const at: Span = { from: node.from, to: node.from };
  const { children } = node;
  const name = (id: string): Name => ({ ...at, kind: "name", id });
  const number = (value: number): Expression =>
    value < 0
      ? { ...at, kind: "unary", operator: "-", operand: number(-value) }
      : { ...at, kind: "number", text: String(value) };
  const call = (callee: string, ...values: Expression[]): Expression => ({
    ...at,
    kind: "call",
    callee: name(callee),
    args: values.map((value) => ({ ...at, value })),
  });
  const compare = (left: Expression, operator: string, right: Expression): Expression => ({
    ...at,
    kind: "compare",
    operators: [operator],
    operands: [left, right],
  });
  const item = (index: Expression) => (): Expression => ({ ...at, kind: "index", owner: subject(), index });
  const test = (...tests: Expression[]): Match => ({ tests, captures: [] });
  const literal = ({ children: parts, text }: TreeNode): Expression => {
    const value = readExpression(parts.at(-1)!);
    return text.startsWith("-") ? { ...at, kind: "unary", operator: "-", operand: value } : value;
  };
  const inner = (list: TreeNode[]) => list.filter((child) => /Pattern$/.test(child.name));
  switch (node.name) {
    case "CapturePattern":
      return { tests: [], captures: node.text === "_" ? [] : [[readName(node), subject()]] };
    case "LiteralPattern":
      return test(compare(subject(), /^(None|True|False)$/.test(node.text) ? "is" : "==", literal(node)));
    case "AttributePattern":
      return test(compare(subject(), "==", readDotted(children)));
    case "AsPattern":
      return together([readPattern(children[0], subject), {
        tests: [],
        captures: [[readName(children.at(-1)!), subject()]],
      }]);
    case "OrPattern": {
      const options = inner(children).map((child) => readPattern(child, subject));
      if (options.some(({ captures, tests }) => captures.length > 0 || tests.length === 0)) {
        throw new Unsupported();
      }
      return test(all(options.map(({ tests }) => all(tests, "and")!), "or")!);
    }
    case "SequencePattern": {
      const items = inner(children);
      if (items.length === 1 && children[0].name === "(" && !children.some((child) => child.name === ",")) {
        return readPattern(items[0], subject);
      }
      const starAt = items.findIndex((child) => child.name === "StarPattern");
      const parts = items.map((child, index) => {
        const after = items.length - index - 1;
        if (index === starAt) {
          return readPattern(
            child.children[1],
            item({ ...at, kind: "slice", bounds: [number(index), after ? number(-after) : undefined] }),
          );
        }
        return readPattern(child, item(number(starAt >= 0 && index > starAt ? -after - 1 : index)));
      });
      return together([
        test(
          call("isinstance", subject(), name("list")),
          compare(
            call("len", subject()),
            starAt < 0 ? "==" : ">=",
            number(items.length - Number(starAt >= 0)),
          ),
        ),
        ...parts,
      ]);
    }
    case "MappingPattern":
      return together([
        test(call("isinstance", subject(), name("dict"))),
        ...splitAt(children.slice(1, -1), ",").map(([key, , value]) => {
          if (key.name !== "LiteralPattern" || !value) throw new Unsupported();
          return together([
            test(compare(literal(key), "in", subject())),
            readPattern(value, item(literal(key))),
          ]);
        }),
      ]);
    case "ClassPattern": {
      const isPlain = /^(int|float|str|bool|list|tuple|dict|set)\(/.test(node.text);
      return together([
        test(call("isinstance", subject(), readDotted(children))),
        ...inner(children.at(-1)!.children).filter(({ text }) => text.trim()).map((child, index) => {
          if (child.name !== "KeywordPattern") {
            return readPattern(
              child,
              isPlain ? subject : () => ({
                ...at,
                kind: "index",
                owner: call("__match_values__", subject()),
                index: number(index),
              }),
            );
          }
          return readPattern(
            child.children.at(-1)!,
            () => ({ ...at, kind: "attribute", owner: subject(), name: child.children[0].text }),
          );
        }),
      ]);
    }
  }
  throw new Unsupported();
}

export function readMatch(
  node: TreeNode,
  to: number,
  readBlock: (node: TreeNode) => Statement[],
): Statement[] {
  const value = readItems(node.children.slice(1, -1));
  const kept: Name = {
    from: node.from,
    to: node.from,
    kind: "name",
    id: value.kind === "name" ? value.id : "subject_",
  };
  try {
    const chain = node.children.at(-1)!.children.filter(({ name }) => name === "MatchClause").reduceRight(
      (otherwise: Statement[], clause): Statement[] => {
        const at = { from: clause.from, to: clause.from };
        const parts = clause.children.slice(1, -1);
        const guard = parts.find(({ name }) => name === "Guard");
        const patterns = parts.filter((part) => part !== guard);
        const pattern = patterns.length === 1
          ? patterns[0]
          : { ...patterns[0], name: "SequencePattern", children: patterns };
        const { tests, captures } = readPattern(pattern, () => ({ ...kept, ...at }));
        const body = readBlock(clause.children.at(-1)!);
        if (guard) {
          // The guard needs the names already, so they are set by a test that always holds.
          for (const [target, part] of captures.splice(0)) {
            tests.push({
              ...at,
              kind: "call",
              callee: { ...at, kind: "name", id: "__match_any__" },
              args: [{ ...at, value: { ...at, kind: "walrus", target, value: part } }],
            });
          }
          tests.push(readExpression(guard.children[1]));
        }
        body.unshift(
          ...captures.map(([target, part]): Statement => ({
            ...at,
            kind: "assign",
            targets: [target],
            value: part,
          })),
        );
        const test = all(tests, "and") ??
          (otherwise.length > 0 || clause === node.children.at(-1)!.children[1]
            ? { ...at, kind: "constant", value: "True" }
            : undefined);
        return test ? [{ from: clause.from, to, kind: "if", test, body, otherwise }] : body;
      },
      [],
    );
    return value.kind === "name"
      ? [{ ...chain[0], from: node.from }]
      : [{ from: node.from, to: value.to, kind: "assign", targets: [kept], value }, ...chain];
  } catch (error) {
    if (!(error instanceof Unsupported)) throw error;
    return [{ from: node.from, to, kind: "unsupported", what: "This pattern" }];
  }
}
