// Writes out the constructor that `@dataclass` stands for.
import {
  type Argument,
  type Expression,
  lastName,
  literalText,
  type Name,
  type Parameter,
  type Statement,
  type StatementOf,
} from "../read/syntax.ts";

interface Field {
  name: string;
  annotation?: Expression;
  fallback?: Expression;
  isParameter: boolean;
}

function fieldsOf({ body }: StatementOf<"class">): Field[] {
  return body.flatMap((node) => {
    if (
      node.kind !== "assign" || !node.annotation || node.targets[0].kind !== "name" ||
      lastName(node.annotation) === "ClassVar"
    ) return [];
    const field: Field = {
      name: node.targets[0].id,
      annotation: node.annotation,
      fallback: node.value,
      isParameter: true,
    };
    if (node.value?.kind !== "call" || lastName(node.value) !== "field") return [field];
    const option = (keyword: string) =>
      (node.value as { args: Argument[] }).args.find((arg) => arg.keyword === keyword)?.value;
    const [factory, init] = [option("default_factory"), option("init")];
    const made: Expression | undefined = factory?.kind === "lambda"
      ? factory.result
      : factory && { from: factory.from, to: factory.to, kind: "call", callee: factory, args: [] };
    return [{
      ...field,
      fallback: made ?? option("default"),
      isParameter: !(init?.kind === "constant" && init.value === "False"),
    }];
  });
}

/** `Pair = namedtuple("Pair", "a b")` as a class. */
function namedTupleClass(node: Statement): Statement | undefined {
  if (
    node.kind !== "assign" || node.value?.kind !== "call" || lastName(node.value) !== "namedtuple" ||
    node.value.args.length !== 2
  ) return undefined;
  const { targets: [name], value: { callee, args: [, { value: list }] }, from, to } = node;
  const names = "items" in list ? list.items.map(literalText) : literalText(list)?.split(/[\s,]+/);
  if (name.kind !== "name" || !names?.length || !names.every(Boolean)) return undefined;
  const at = { from: to, to };
  const body = names.map((id): Statement => ({
    ...at,
    kind: "assign",
    targets: [{ ...at, kind: "name", id: id! }],
    annotation: { ...at, kind: "constant", value: "..." },
  }));
  return { from, to, kind: "class", name, bases: [{ ...at, value: callee }], decorators: [], body };
}

/** Adds `__init__` to each dataclass of a file. A base class counts if it is in the same file. */
export function addConstructors(body: Statement[], known = new Map<string, Field[]>()): void {
  for (const [place, given] of body.entries()) {
    const node = body[place] = namedTupleClass(given) ?? given;
    if (node.kind === "class" || node.kind === "def") addConstructors(node.body, known);
    if (node.kind !== "class") continue;
    const isData = node.decorators.some((each) => lastName(each) === "dataclass") ||
      node.bases.some(({ value }) => /^namedtuple$/i.test(lastName(value)));
    if (!isData || node.body.some((each) => each.kind === "def" && each.name.id === "__init__")) continue;
    const inherited = node.bases.flatMap(({ value }) => known.get(lastName(value)) ?? []);
    const own = fieldsOf(node);
    known.set(node.name.id, [
      ...new Map([...inherited, ...own].map((field) => [field.name, field])).values(),
    ]);
    const index = node.body.findLastIndex((each) => each.kind === "assign") + 1 || node.body.length;
    node.body.splice(
      index,
      0,
      constructorOf(node, known.get(node.name.id)!, inherited, own, node.body[index - 1].to),
    );
  }
}

function constructorOf(
  node: StatementOf<"class">,
  all: Field[],
  inherited: Field[],
  own: Field[],
  offset: number,
): Statement {
  const at = { from: offset, to: offset };
  const name = (id: string): Name => ({ ...at, kind: "name", id });
  const attribute = (owner: Expression, id: string): Expression => ({
    ...at,
    kind: "attribute",
    owner,
    name: id,
  });
  const call = (callee: Expression, args: Argument[] = []): Expression => ({
    ...at,
    kind: "call",
    callee,
    args,
  });
  const run = (value: Expression): Statement => ({ ...at, kind: "expression", value });
  const parameters = all.filter(({ isParameter }) => isParameter).map((field): Parameter => ({
    ...at,
    name: name(field.name),
    annotation: field.annotation,
    fallback: field.fallback,
  }));
  const passedOn = inherited.filter(({ isParameter }) => isParameter).map((field) => ({
    ...at,
    value: name(field.name),
  }));
  const body: Statement[] = [
    run(call(attribute(call(name("super")), "__init__"), passedOn)),
    ...own.flatMap((field): Statement[] => {
      const value = field.isParameter ? name(field.name) : field.fallback;
      return value ? [{ ...at, kind: "assign", targets: [attribute(name("self"), field.name)], value }] : [];
    }),
  ];
  if (node.body.some((each) => each.kind === "def" && each.name.id === "__post_init__")) {
    body.push(run(call(attribute(name("self"), "__post_init__"))));
  }
  return {
    ...at,
    kind: "def",
    name: name("__init__"),
    isAsync: false,
    parameters: [{ ...at, name: name("self") }, ...parameters],
    decorators: [],
    body,
  };
}
