// `new URL("./x.worker.ts", import.meta.url)` names a worker, or on the server a data file. esbuild does not
// follow it, so the source is rewritten. No line moves.
import type { Loader, OnLoadResult, PluginBuild } from "esbuild";
import { dirname, extname, resolve } from "node:path";
import { statOrNull } from "../base/files.ts";
import { CODE_FILE } from "./units.ts";

const REFERENCE = /\bnew URL\(\s*(["'`])([^"'`$\n]+)\1\s*,\s*import\.meta\.url\s*,?\s*\)/g;
/** Without this line, esbuild follows the file's calls of `require` itself. */
const OWN_REQUIRE = /\b(const|let|var) require(\s*=\s*(\w+\.)?createRequire\(import\.meta\.url\))/;
const COMMENT_LINE = /^\s*(\/\/|\/?\*)/;

/** Gives the code that stands for a file, or undefined to leave the reference as it is. */
export type Referrer = (target: string) => string | undefined;

export async function loadWithReferences(
  build: PluginBuild,
  path: string,
  refer: Referrer,
): Promise<OnLoadResult | undefined> {
  const source = await Deno.readTextFile(path);
  if (!source.includes("import.meta.url")) return undefined;
  let [contents, copiedTo] = ["", 0];
  for (const { 0: text, 2: name, index } of source.matchAll(REFERENCE)) {
    const linesBefore = source.slice(0, index).split("\n");
    if (COMMENT_LINE.test(linesBefore.at(-1)!)) continue;
    const target = await findTarget(build, name, dirname(path));
    if (!target && CODE_FILE.test(name) && !URL.canParse(name)) {
      const location = { file: path, line: linesBefore.length, column: linesBefore.at(-1)!.length };
      return { errors: [{ text: `Could not resolve "${name}"`, location }] };
    }
    const code = target && refer(target);
    if (!code) continue;
    contents += source.slice(copiedTo, index) + `new URL(${code}${text.replace(/[^\n]/g, "")})`;
    copiedTo = index + text.length;
  }
  contents = (contents + source.slice(copiedTo)).replace(OWN_REQUIRE, "$1 _unused$2");
  return { contents, loader: extname(path).toLowerCase().replace(/^\.[cm]?/, "") as Loader };
}

async function findTarget(build: PluginBuild, name: string, folder: string): Promise<string | undefined> {
  const beside = resolve(folder, name);
  if (statOrNull(beside)?.isFile) return Deno.realPathSync(beside);
  if (!CODE_FILE.test(name) || /^[./]/.test(name)) return undefined;
  // A package's worker, such as that of a PDF viewer.
  const found = await build.resolve(name, { kind: "import-statement", resolveDir: folder });
  return found.external ? undefined : found.path || undefined;
}
