import type { BuildFailure, BuildOptions, Message } from "esbuild";
import { basename, resolve } from "node:path";
import { type Problem, UserErrors } from "../base/errors.ts";
import { loadEsbuild } from "./esbuild.ts";
import type { ProjectLayout } from "./project_layout.ts";
import { BUILT_IN, type PluginHooks, type ServerNeed, UnitPlugin } from "./unit_plugin.ts";
import { type CodeUnit, hashOf, type Side, WORKER_PREFIX } from "./units.ts";

export interface BuiltUnit {
  unit: CodeUnit;
  /** The paths of the files that it was made from. */
  inputs: string[];
  /** All that its code imports from outside itself, as esbuild names it. */
  externals: string[];
}

export type UnitOptions = PluginHooks & { release?: boolean };

const INLINED_FILES = ["png", "jpg", "jpeg", "gif", "webp", "avif", "svg", "ico", "woff", "woff2", "ttf"];
const MAX_PROBLEMS = 10;

const SIDE_OPTIONS: Record<Side | "worker", BuildOptions> = {
  // Without native `import()`, esbuild turns it into a `require`, which the page's loader answers.
  browser: { platform: "browser", format: "cjs", supported: { "dynamic-import": false } },
  worker: { platform: "browser", format: "esm" },
  server: { platform: "node", format: "esm" },
};

/** Builds units, as a rule in one run of esbuild. For a release they are minified. */
export async function buildUnits(
  layout: ProjectLayout,
  side: Side,
  ids: string[],
  options: UnitOptions = {},
): Promise<BuiltUnit[]> {
  const built = new Map<string, BuiltUnit & { namesFiles: boolean }>();
  async function run(some: string[], options: UnitOptions) {
    if (some.length === 0) return;
    for (const each of await runEsbuild(layout, side, some, options)) built.set(each.unit.id, each);
  }
  await run(ids.filter((id) => !id.startsWith(WORKER_PREFIX)), options);
  const again = ids.filter((id) => built.get(id)?.namesFiles);
  await run(again, { ...options, external: undefined, followsReferences: true });
  await run(ids.filter((id) => id.startsWith(WORKER_PREFIX)), options);
  return ids.map((id) => built.get(id)!);
}

async function runEsbuild(
  layout: ProjectLayout,
  side: Side,
  ids: string[],
  { release = false, ...hooks }: UnitOptions,
) {
  const borders = new UnitPlugin(layout, side, ids, hooks);
  const { outputFiles, metafile, warnings } = await (await loadEsbuild()).build({
    ...SIDE_OPTIONS[ids[0].startsWith(WORKER_PREFIX) ? "worker" : side],
    absWorkingDir: layout.root,
    entryPoints: ids.map((id, index) => ({
      in: id.startsWith("screen:") ? id : `./${id.replace(WORKER_PREFIX, "")}`,
      out: `#${index}`,
    })),
    // Nothing is written. With this folder, source maps name files from the project's folder.
    outdir: ".",
    write: false,
    bundle: true,
    metafile: true,
    minify: release,
    keepNames: release && side === "server",
    sourcemap: "external",
    sourcesContent: !release,
    target: "es2023",
    jsx: "automatic",
    jsxImportSource: "preact",
    // The project's own configuration is for the editor, and maps the built-in modules to declarations.
    tsconfigRaw: {},
    loader: Object.fromEntries(INLINED_FILES.map((ending) => [`.${ending}`, "dataurl"])),
    logLevel: "silent",
    plugins: [borders.plugin],
  }).catch((error: Partial<BuildFailure>) => {
    if (!error.errors) throw error;
    throw new UserErrors(error.errors.slice(0, MAX_PROBLEMS).map((message) => problemOf(message, layout)));
  });

  const texts = new Map(outputFiles.map((file) => [basename(file.path), file.text]));
  const withImportMeta = warnings.filter(({ id }) => id === "empty-import-meta")
    .map(({ location }) => location?.file);
  const needsByFile = Map.groupBy(borders.needs, ({ importer }) => layout.idOf(importer));
  return ids.map((id, index) => {
    const { imports, inputs } = metafile.outputs[`#${index}.js`] ?? { imports: [], inputs: {} };
    const externals = [...new Set(imports.map(({ path }) => path))];
    const imported = (prefix: string) =>
      externals.filter((path) => path.startsWith(prefix)).map((path) => path.slice(prefix.length));
    const [code, css] = [texts.get(`#${index}.js`) ?? "", texts.get(`#${index}.css`) ?? ""];
    const sourceMap = texts.get(`#${index}.js.map`);
    const hash = hashOf(`${code}\0${css}`);
    // The output's own list leaves out files that add no code yet.
    const read = new Set([metafile.outputs[`#${index}.js`]?.entryPoint ?? id, ...Object.keys(inputs)]);
    for (const file of read) {
      for (const { path, external } of metafile.inputs[file]?.imports ?? []) if (!external) read.add(path);
    }
    const needs = [...read].flatMap((file) => needsByFile.get(file) ?? []);
    const needed = (kind: ServerNeed["kind"]) =>
      [...new Set(needs.filter((need) => need.kind === kind).map(({ name }) => name))].sort();
    return {
      namesFiles: side === "server"
        ? code.includes("import.meta.url")
        : withImportMeta.some((file) => read.has(file!)),
      unit: {
        id,
        code,
        css,
        hash,
        sourceMap,
        imports: side === "server" ? needed("unit") : imported("unit:"),
        files: side === "server" ? needed("file") : undefined,
        serverImports: imported("server:"),
      },
      externals,
      inputs: [...read].filter((file) => !/^(screen|unbundled):/.test(file)).map((file) =>
        resolve(layout.root, file)
      ),
    };
  });
}

function problemOf({ text, location, detail }: Message, layout: ProjectLayout): Problem {
  const at = location && !location.file.startsWith("screen:")
    ? { file: resolve(layout.root, location.file), line: location.line, column: location.column + 1 }
    : undefined;
  if (text.startsWith("Top-level await")) {
    const fix = "Await inside a function, or make setup async.";
    return { message: "Browser code cannot use `await` at the top of a file", at, fix };
  }
  if (/^Could not resolve "react(-dom)?["/]/.test(text)) {
    const why = "Screens use Preact, which can stand in for React.";
    const fix = "Run `npm install preact react@npm:@preact/compat react-dom@npm:@preact/compat`.";
    return { message: text, at, why, fix };
  }
  const isUnknownPackage = /^Could not resolve "[^./]/.test(text);
  const fix = isUnknownPackage
    ? `Install the package in the project's node_modules. Screens have these built in: ${
      BUILT_IN.join(", ")
    }.`
    : detail?.fix;
  return { message: text, at, fix };
}
