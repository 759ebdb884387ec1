import type { BuildFailure, BuildOptions, Message } from "esbuild";
import { basename, join, resolve } from "node:path";
import { type Problem, UserErrors } from "../base/errors.ts";
import { statOrNull } from "../base/files.ts";
import { loadEsbuild } from "./esbuild.ts";
import { BorderGuess } from "./guessed_units.ts";
import { ProjectLayout, type ScreenFiles } from "./project_layout.ts";
import { BUILT_IN, type PluginHooks, unitPlugin } from "./unit_plugin.ts";
import { type AppCode, type CodeUnit, hashOf, screenUnitId, type Side } from "./units.ts";

export interface BuiltUnit {
  unit: CodeUnit;
  /** The paths of the files that it was made from. */
  inputs: string[];
  /** All that its code imports from outside itself, as esbuild names it. */
  externals: string[];
}

type UnitOptions = PluginHooks & { release?: boolean };

const INLINED_FILES = ["png", "jpg", "jpeg", "gif", "webp", "avif", "svg", "ico", "woff", "woff2", "ttf"];
const MAX_PROBLEMS = 10;

const SIDE_OPTIONS: Record<Side, BuildOptions> = {
  // Without native `import()`, esbuild turns it into a `require`, which the page's loader answers.
  browser: { platform: "browser", format: "cjs", supported: { "dynamic-import": false } },
  server: { platform: "node", format: "esm" },
};

/** Builds units in one run of esbuild. For a release they are minified and have no source maps. */
export async function buildUnits(
  layout: ProjectLayout,
  side: Side,
  ids: string[],
  { release = false, ...hooks }: UnitOptions = {},
): Promise<BuiltUnit[]> {
  const { outputFiles, metafile } = await (await loadEsbuild()).build({
    ...SIDE_OPTIONS[side],
    absWorkingDir: layout.root,
    entryPoints: ids.map((id, index) => ({
      in: id.startsWith("screen:") ? id : `./${id}`,
      out: `#${index}`,
    })),
    // Nothing is written. With this folder, source maps name files from the project's folder.
    outdir: ".",
    write: false,
    bundle: true,
    metafile: true,
    minify: release,
    keepNames: release && side === "server",
    sourcemap: release ? false : "external",
    target: "es2023",
    jsx: "automatic",
    jsxImportSource: "preact",
    // The project's own configuration is for the editor, and maps the built-in modules to declarations.
    tsconfigRaw: {},
    loader: Object.fromEntries(INLINED_FILES.map((ending) => [`.${ending}`, "dataurl"])),
    logLevel: "silent",
    plugins: [unitPlugin(layout, side, ids, hooks)],
  }).catch((error: Partial<BuildFailure>) => {
    if (!error.errors) throw error;
    throw new UserErrors(error.errors.slice(0, MAX_PROBLEMS).map((message) => problemOf(message, layout)));
  });

  const texts = new Map(outputFiles.map((file) => [basename(file.path), file.text]));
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
    return {
      unit: {
        id,
        code,
        css,
        hash,
        sourceMap,
        imports: imported("unit:"),
        serverImports: imported("server:"),
      },
      externals,
      inputs: [...read].filter((file) => !file.startsWith("screen:")).map((file) =>
        resolve(layout.root, file)
      ),
    };
  });
}

export type BuildProgress = (done: number, total: number, screen: string) => void;

export interface AppCodeOptions {
  /** The screens to build. */
  only?: string[];
  /** False where the server functions are part of the process that runs the app. */
  withServer?: boolean;
  onProgress?: BuildProgress;
}

/** Builds all the code that some screens need, minified. `screens` are all of the project's. */
export async function buildAppCode(
  root: string,
  { screens, hostScript }: { screens: readonly ScreenFiles[]; hostScript?: string },
  { only = screens.map((screen) => screen.name), withServer = true, onProgress }: AppCodeOptions = {},
): Promise<AppCode> {
  const layout = new ProjectLayout(root, screens);
  // The path of a file outside the project would tell of the author's machine.
  const outsiders = new Map<string, string>();
  function nameOf(id: string): string {
    if (!/^\.\.\/|^[a-z]:\//i.test(id)) return id;
    const name = `outside/${hashOf(id)}/${basename(id)}`;
    outsiders.set(name, id);
    return name;
  }
  const started = new Set<string>();
  const onScreen = (name: string) => onProgress?.(started.add(name).size, only.length, name);
  const options = { release: true, nameOf, onScreen };
  async function buildAll(side: Side, names: string[]): Promise<CodeUnit[]> {
    const units = new Map<string, CodeUnit>();
    for (let wanted = [...new Set(names)]; wanted.length > 0;) {
      const ids = wanted.map((name) => outsiders.get(name) ?? name);
      const built =
        await (side === "browser" ? buildMany(layout, ids, options) : buildUnits(layout, side, ids, options));
      built.forEach(({ unit }, index) => units.set(wanted[index], { ...unit, id: wanted[index] }));
      wanted = [...new Set(built.flatMap(({ unit }) => unit.imports))].filter((name) => !units.has(name));
    }
    return [...units.values()];
  }
  const hostScripts = hostScript && statOrNull(join(root, hostScript)) ? [hostScript] : [];
  const browser = await buildAll("browser", [...hostScripts, ...only.map(screenUnitId)]);
  const server = withServer ? await buildAll("server", browser.flatMap((unit) => unit.serverImports)) : [];
  return { browser, server };
}

/** Builds browser units on a guess of their borders, and again where that was wrong. */
async function buildMany(layout: ProjectLayout, ids: string[], options: UnitOptions): Promise<BuiltUnit[]> {
  const screenIds = ids.filter((id) => id.startsWith("screen:"));
  const built = new Map<string, BuiltUnit>();
  if (screenIds.length > 0) {
    const guess = new BorderGuess(layout);
    const guessed = await buildUnits(layout, "browser", screenIds, { ...options, external: guess.external })
      .catch(() => []);
    for (const each of guessed.flatMap((each) => guess.settle(each) ?? [])) built.set(each.unit.id, each);
  }
  const rest = ids.filter((id) => !built.has(id));
  const again = rest.length > 0 ? await buildUnits(layout, "browser", rest, options) : [];
  for (const each of again) built.set(each.unit.id, each);
  return ids.map((id) => built.get(id)!);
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
