// A package is bundled into the server code that imports it, unless it needs its own folder: for data files,
// a native add-on, or modules that it picks as it runs. Such a one is loaded from the disk.
import type { BuildOptions, ImportKind, Plugin } from "esbuild";
import { dirname, join } from "node:path";
import { readJson, statOrNull } from "../base/files.ts";
import { loadEsbuild } from "./esbuild.ts";

const PACKAGE_FOLDER = /^.*[\\/]node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/.][^\\/]*(?=[\\/])/;
/** In esbuild's output, `__require` stands for each `require` that it could not follow. */
const SIGNS_OF_NEED = [
  /\b__(dir|file)name\b|\bimport\.meta\b|\bmodule\.(filename|paths)\b/,
  /(?<!function |var )\b__require\b(?!\("[^"]*"\))|\beval\(["']require|[^.\w]import\((?!")/,
];
/** As the runtime finds a package's code. esbuild would prefer the form that is meant for bundlers. */
const AS_RUNTIME: BuildOptions = {
  platform: "node",
  conditions: [],
  format: "esm",
  bundle: true,
  write: false,
  tsconfigRaw: {},
  logLevel: "silent",
};

export interface Manifest {
  name?: string;
  version?: string;
  type?: string;
  license?: unknown;
  os?: string[];
  cpu?: string[];
  dependencies?: Record<string, string>;
  optionalDependencies?: Record<string, string>;
  peerDependencies?: Record<string, string>;
  peerDependenciesMeta?: Record<string, unknown>;
}

const verdicts = new Map<string, Promise<boolean>>();

/** The folder of the package that a file is part of. */
export function packageFolderOf(file: string): string | undefined {
  return PACKAGE_FOLDER.exec(file)?.[0];
}

export function manifestIn(folder: string): Manifest {
  return Object(readJson(join(folder, "package.json")));
}

/** The file to load from the disk for an import of a package, or undefined where it is to be bundled. */
export async function unbundledEntry(
  name: string,
  from: { kind: ImportKind; resolveDir: string },
): Promise<string | undefined> {
  const entry = await resolveAsRuntime(name, from);
  if (!packageFolderOf(entry)) return undefined;
  const key = `${entry}:${statOrNull(entry)?.ctime?.getTime()}`;
  if (!verdicts.has(key)) verdicts.set(key, needsItsFolder(entry));
  return await verdicts.get(key) ? entry : undefined;
}

export function isEsModule(file: string): boolean {
  if (!file.endsWith(".js")) return file.endsWith(".mjs");
  let folder = dirname(file);
  while (!statOrNull(join(folder, "package.json")) && folder !== packageFolderOf(file)) {
    folder = dirname(folder);
  }
  return manifestIn(folder).type === "module";
}

async function resolveAsRuntime(name: string, from: { kind: ImportKind; resolveDir: string }) {
  let path = "";
  const resolver: Plugin = {
    name: "resolver",
    setup: (build) => build.onStart(async () => void ({ path } = await build.resolve(name, from))),
  };
  await (await loadEsbuild()).build({ ...AS_RUNTIME, stdin: { contents: "" }, plugins: [resolver] });
  return path;
}

async function needsItsFolder(entry: string): Promise<boolean> {
  const options = { ...AS_RUNTIME, entryPoints: [entry], external: ["vis"], minifyWhitespace: true };
  const trial = await (await loadEsbuild()).build({ ...options, write: false, metafile: true })
    .catch(() => undefined);
  // It imports an add-on, or a package that is not installed and that it may never ask for.
  if (!trial) return !/\.[cm]?tsx?$/.test(entry);
  const inputs = Object.entries(trial.metafile.inputs);
  const needsBundler = inputs.some(([file, { imports }]) =>
    /\.([cm]?ts|[jt]sx)$/.test(file) || imports.some(({ path }) => path === "vis")
  );
  return !needsBundler && SIGNS_OF_NEED.some((sign) => sign.test(trial.outputFiles[0].text));
}
