// The Python tools write a `…_dsl.py` beside each file with a `@dsl_step`, and teams leave it out of git.
import { toSnakeCase } from "../../../python/spelling.ts";
import { lastName, type Span, type StatementOf } from "../read/syntax.ts";
import type { Module } from "./modules.ts";

/** Python that does what that file does: a builder and a function for each such step. */
export function builderSource({ name, parsed, scope }: Module): string {
  const source = ({ from, to }: Span) => parsed.text.slice(from, to);
  const steps = parsed.body.filter((node): node is StatementOf<"class"> =>
    node.kind === "class" && node.decorators.some((each) => lastName(each) === "dsl_step")
  );
  const parts = steps.map(({ name: { id }, body }) => {
    const start = body.find((node): node is StatementOf<"def"> =>
      node.kind === "def" && node.name.id === "__init__"
    );
    const parameters = start?.parameters.slice(1).filter(({ star }) => !star) ?? [];
    const names = parameters.map(({ name }) => name.id);
    const heading = parameters.map(({ name, fallback }) =>
      `${name.id}=${fallback ? source(fallback) : "None"}`
    ).join(", ");
    return [
      `class ${id}Builder(StepBuilder):`,
      `    def __init__(${["self", ...names].join(", ")}):`,
      "        super().__init__()",
      ...names.map((each) => `        self._${each} = ${each}`),
      ...names.flatMap((
        each,
      ) => ["", `    def ${each}(self, value):`, `        self._${each} = value`, "        return self"]),
      "",
      "    def _build(self):",
      `        return ${id}(${names.map((each) => `${each}=self._${each}`).join(", ")})`,
      "",
      `def ${toSnakeCase(id)}(${heading}):`,
      `    return ${id}Builder(${names.join(", ")})`,
    ].join("\n");
  });
  const known = [...scope.variables.keys(), ...scope.imports.keys()].filter((each) =>
    !steps.some(({ name }) => toSnakeCase(name.id) === each)
  );
  return [
    `from ${name} import ${["*", ...known].join(`\nfrom ${name} import `)}`,
    "from raccoon import StepBuilder",
    ...parts,
  ].join("\n\n");
}
