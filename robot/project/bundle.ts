import { extname, join, resolve } from "node:path";
import type { Message, Plugin } from "esbuild";
import { type Problem, UserErrors } from "../../host/base/errors.ts";
import { statOrNull } from "../../host/base/files.ts";
import { pathFrom } from "../../host/base/paths.ts";
import { readTextFile } from "../../host/base/text_file.ts";
import { loadEsbuild } from "../../host/bundle/esbuild.ts";
import { findHardwareUses, type HardwareUse } from "./hardware_uses.ts";
import { type CodeFindings, FROM_LIBRARY, nearestLibraryName } from "./slips/report.ts";
import { MODELS_FILE } from "../config/project_paths.ts";

/** A project's code as one function. It is plain data, with paths from the project's root. */
export interface MissionBundle {
  /** An expression: `async function (library, exports)`. Each call makes a fresh instance of the code. */
  code: string;
  sourceMap: string;
  hardwareUses: HardwareUse[];
  /** Absent from a bundle that an earlier version stored. */
  findings?: CodeFindings;
  /** The text of each file that went in. */
  sources: Record<string, string>;
}

export interface BundleRequest {
  root: string;
  /** The entry module's source. It hands its results over as properties of `__exports`. */
  entry: string;
  /** What "raccoon" exports. */
  libraryNames: readonly string[];
  /** Files to treat as empty, so that the others can still be checked. */
  leftOut?: readonly string[];
}

/** How the message about a name that the library lacks begins. The name follows. */
export const UNKNOWN_IMPORT = '"raccoon" has no ';
/** For the parser's complaints that beginners meet most, where its own words lead them astray. */
const SYNTAX_ADVICE: [RegExp, string][] = [
  [
    /^Expected "[\])]" but found "(?!return"|const"|let")\w+"/,
    "A comma is probably missing before that word, perhaps at the end of the line above.",
  ],
  [
    /^"await" can only be used/,
    "In sequence(), leave await out and list the steps: return seq([a, b]). Any other function needs async in front.",
  ],
];

const LOADERS = {
  ".ts": "ts",
  ".mts": "ts",
  ".tsx": "tsx",
  ".js": "js",
  ".mjs": "js",
  ".jsx": "jsx",
  ".json": "json",
} as const;

/** The entry for a run: the listed missions, after the project's own `src/main.ts` if it has one. */
export function matchEntry(root: string): string {
  const main = statOrNull(join(root, "src", "main.ts")) ? 'import "./src/main.ts";\n' : "";
  return `${main}import { missions } from "./src/hardware/robot.ts";\n__exports.missions = missions;\n${
    modelsEntry(root)
  }`;
}

/** The part of an entry that lets the simulator load the project's own models. The robot never runs them. */
export function modelsEntry(root: string): string {
  return statOrNull(join(root, MODELS_FILE))
    ? `__exports.loadModels = () => import("./${MODELS_FILE}");\n`
    : "";
}

export async function bundleMissions(request: BundleRequest): Promise<MissionBundle> {
  const { root, entry } = request;
  const scanning = import("./slips/find.ts");
  const esbuild = await loadEsbuild();
  const sources: Record<string, string> = {};
  try {
    const { outputFiles } = await esbuild.build({
      stdin: { contents: entry, resolveDir: root, sourcefile: "<entry>" },
      absWorkingDir: root,
      outfile: "missions.js",
      write: false,
      bundle: true,
      format: "esm",
      platform: "neutral",
      mainFields: ["module", "main"],
      keepNames: true,
      // Screens mark their handlers with decorators, which V8 does not have yet.
      supported: { decorators: false },
      sourcemap: "external",
      sourcesContent: false,
      // The editor's settings must not change what the robot does.
      tsconfigRaw: {},
      define: { "import.meta": "{}" },
      banner: { js: '(async function (__library, __exports) { "use strict";' },
      footer: { js: "})" },
      logLevel: "silent",
      plugins: [projectPlugin(request, sources)],
    });
    const [sourceMap, code] = [".map", ".js"].map((end) =>
      outputFiles.find(({ path }) => path.endsWith(end))!.text
    );
    const hardwareUses = Object.entries(sources).flatMap(([file, text]) => findHardwareUses(file, text));
    const findings = (await scanning).scanCode({ code, sourceMap, sources });
    return { code, sourceMap, hardwareUses, findings, sources };
  } catch (error) {
    const messages = (error as { errors?: Message[] }).errors;
    if (!messages) throw error;
    throw new UserErrors(messages.map((message) => toProblem(message, request)));
  } finally {
    await esbuild.stop();
  }
}

function projectPlugin(
  { root, libraryNames, leftOut = [] }: BundleRequest,
  sources: Record<string, string>,
): Plugin {
  return {
    name: "raccoon",
    setup(build) {
      build.onResolve({ filter: /^(raccoon$|node:)/ }, ({ path }) => ({ path, namespace: "built-in" }));
      build.onLoad({ filter: /./, namespace: "built-in" }, ({ path }) => ({
        contents: path === "raccoon"
          ? `const ${FROM_LIBRARY} = (name) => __library[name];\n` +
            libraryNames.map((name) => `export const ${name} = /* @__PURE__ */ ${FROM_LIBRARY}("${name}");\n`)
              .join("")
          : `module.exports = process.getBuiltinModule(${JSON.stringify(path)});`,
      }));
      // Left to itself, esbuild would read every package.json above the project, and fail on a broken one.
      build.onResolve({ filter: /^\.\.?\// }, ({ path, resolveDir }) => {
        const base = resolve(resolveDir, path);
        const candidates = [
          base,
          base.replace(/\.js$/, ".ts"),
          `${base}.ts`,
          `${base}.js`,
          join(base, "index.ts"),
        ];
        const found = candidates.find((file) => statOrNull(file)?.isFile);
        return found ? { path: found } : undefined;
      });
      // We read the files ourselves, because esbuild only knows UTF-8.
      build.onLoad({ filter: /\.(m?[jt]s|[jt]sx|json)$/, namespace: "file" }, ({ path }) => {
        if (leftOut.includes(path)) return { contents: "module.exports = {};", loader: "js" };
        const contents = sources[pathFrom(root, path)] = readTextFile(path).text;
        return { contents, loader: LOADERS[extname(path) as keyof typeof LOADERS] };
      });
    },
  };
}

function toProblem({ text, location }: Message, { root, libraryNames }: BundleRequest): Problem {
  const at = location
    ? { file: resolve(root, location.file), line: location.line, column: location.column + 1 }
    : undefined;
  const unknownName = /^No matching export in "built-in:raccoon" for import "(.*)"$/.exec(text)?.[1];
  if (unknownName) {
    const meant = nearestLibraryName(unknownName, libraryNames);
    const fix = meant
      ? `Did you mean "${meant}"?`
      : "Look the step up in the step reference. If the name is your own, import it from its file.";
    return { message: UNKNOWN_IMPORT + unknownName, at, fix };
  }
  if (location?.file === "<entry>") return { message: text, fix: "Run `raccoon codegen`." };
  if (text.startsWith("Could not resolve")) {
    return {
      message: text,
      at,
      fix: 'Import "raccoon", or a file of the project by a path that starts with ./ or ../',
    };
  }

  const advice = SYNTAX_ADVICE.find(([pattern]) => pattern.test(text))?.[1];
  return {
    message: text,
    at,
    why: location ? `The line reads: ${location.lineText.trim().slice(0, 120)}` : undefined,
    fix: advice ?? (location ? `Look at column ${location.column + 1}, and just before it.` : undefined),
  };
}
