// A whole file: its imports, then its code.
import { posix } from "node:path";
import { loadedFirst, loadedForEffect } from "../model/load_order.ts";
import type { Module } from "../model/modules.ts";
import type { Program } from "../model/program.ts";
import { Variable } from "../model/scopes.ts";
import { literalText } from "../read/syntax.ts";
import { lines, quote } from "./code.ts";
import { commentLines, dedent, withoutTags } from "./comments.ts";
import { Context, type NamedImport, OutputFile } from "./context.ts";
import { block } from "./statements.ts";

export function typescriptPath(python: string): string {
  return python.replace(/\.py$/, ".ts");
}

function specifier(from: Module, source: NamedImport["source"]): string {
  if (source === "raccoon") return quote(source);
  const path = posix.relative(
    posix.dirname(from.path!),
    source === "defs" ? "src/hardware/defs.ts" : typescriptPath(source.path!),
  );
  return quote(path.startsWith("../") ? path : `./${path}`);
}

function grouped(keyword: string, module: Module, names: [local: string, NamedImport][]): string[] {
  const bySource = Map.groupBy(names, ([, { source }]) => specifier(module, source));
  return [...bySource].sort(([a], [b]) =>
    Number(a.startsWith('".')) - Number(b.startsWith('".')) || (a < b ? -1 : 1)
  ).map(([source, group]) => {
    const isTypeOnly = group.every(([, { isValue }]) => !isValue);
    const items = group.map(([local, { name, isValue }]) =>
      `${isValue || isTypeOnly ? "" : "type "}${name === local ? name : `${name} as ${local}`}`
    );
    return `${keyword} ${isTypeOnly ? "type " : ""}{ ${items.join(", ")} } from ${source};`;
  });
}

/** What an `__init__.py` takes from the project's other files. */
function reexports(program: Program, module: Module): string[] {
  if (!module.path!.endsWith("__init__.py")) return [];
  const starred = module.scope.starImports.flatMap((
    { module: name },
  ) => [...program.modules.load(module.absolute(name))?.scope.variables.keys() ?? []]);
  const found = [...new Set([...module.scope.imports.keys(), ...starred])].map((name) =>
    program.modules.lookUp(name, module.scope)
  )
    .filter((each): each is Variable =>
      each instanceof Variable && each.scope.module !== module && !each.isTypeOnly && each.uses.length > 0
    );
  for (const variable of found) program.inference.learn(variable, "isImported", true);
  const unique = new Map(
    found.map(({ spelled, scope }) => [spelled, { source: scope.module, name: spelled, isValue: true }]),
  );
  return grouped(
    "export",
    module,
    [...unique].filter(([name]) => !module.scope.variables.values().some(({ spelled }) => spelled === name)),
  );
}

/** Unformatted. */
export function writeFile(program: Program, module: Module): string {
  const file = new OutputFile(module);
  const { body } = module.parsed;
  const firstCode = body.findIndex((node, index) =>
    node.kind !== "import" &&
    !(index === 0 && node.kind === "expression" && literalText(node.value) !== undefined)
  );
  const [opening, rest] = firstCode < 0 ? [body, []] : [body.slice(0, firstCode), body.slice(firstCode)];
  const code = withoutTags(block(new Context(program, file, module.scope), rest));
  const remarks = file.comments.within({ from: 0, to: rest.length > 0 ? opening.at(-1)?.to ?? 0 : Infinity })
    .map((comment) => withoutTags(file.comments.write(comment)));
  const docstring = opening[0]?.kind === "expression" && commentLines(dedent(literalText(opening[0].value)!));

  const words = new Set(
    code.replace(/^\s*(\/\/|\/?\*).*/gm, "").match(
      /(?<![\p{ID_Continue}$]|[^.]\.)[\p{ID_Start}_$][\p{ID_Continue}$]*/gu,
    ),
  );
  if (/(?<!\w|[^.]\.)py\./.test(code.replace(/^\s*(\/\/|\/?\*).*/gm, ""))) {
    file.imports.set("py", { source: "raccoon", name: "py", isValue: true });
  }
  const used = [...file.imports].filter(([local]) => words.has(local));
  const effects = loadedForEffect(program.modules, module).filter((each) =>
    !used.some(([, { source, isValue }]) => source === each && isValue)
  );
  const sources = used.filter(([, { isValue }]) => isValue).map(([, { source }]) => source);
  const first = loadedFirst(program.modules, module).filter(({ members }) =>
    sources.some((source) => members.includes(source as Module))
  );
  const imports = lines(
    ...first.map(({ entry }) =>
      `import ${specifier(module, entry)}; // First, because it is part of a circle of imports.`
    ),
    ...grouped("import", module, used),
    ...effects.map((each) => `import ${specifier(module, each)};`),
  );
  return [lines(docstring, ...remarks), imports, lines(...reexports(program, module)), code].filter(Boolean)
    .join("\n\n") + "\n";
}
