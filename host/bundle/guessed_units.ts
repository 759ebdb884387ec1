// Each question that esbuild asks a plugin costs a round trip, and a screen has about ten. For a release,
// esbuild is therefore told the likely borders between units beforehand, and its results are checked.
import { join } from "node:path";
import { statOrNull } from "../base/files.ts";
import { fileNamesIn, filesBelow } from "../project/project_files.ts";
import type { BuiltUnit } from "./build_units.ts";
import { type Shift, withShifts } from "./locate.ts";
import type { ProjectLayout } from "./project_layout.ts";
import { BUILT_IN, isOwnCode } from "./unit_plugin.ts";
import { hashOf, literalText, SERVER_FILE } from "./units.ts";

const REQUIRE_OF_FILE = /\brequire\(("\.\/(?:[^"\\]|\\.)+")\)/g;

/** The guess that a screen imports its own files, server files, and files that belong to no screen. */
export class BorderGuess {
  /** For esbuild's option of that name. */
  readonly external: string[];
  #isBorder = new Map<string, boolean>();

  constructor(private layout: ProjectLayout) {
    const shared = likelySharedFiles(layout).filter((id) => isOwnCode(id) && !layout.ownerOf(id));
    const paths = ["*.server.ts", ...shared].map((id) => join(layout.root, id));
    this.external = [...BUILT_IN, "/Icons/*", "/Images/*", ...paths];
  }

  /** The unit as the plugin would have made it, or undefined where the guess was wrong. */
  settle({ unit, inputs, externals }: BuiltUnit): BuiltUnit | undefined {
    const { layout } = this;
    const belongs = (id: string) =>
      !SERVER_FILE.test(id) && (id === unit.id || `screen:${layout.ownerOf(id) ?? ""}` === unit.id);
    if (!inputs.map((path) => layout.idOf(path)).filter(isOwnCode).every(belongs)) return undefined;
    const paths = externals.filter((path) => !BUILT_IN.includes(path));
    if (!paths.every((path) => path.startsWith("./") && this.#isUnit(path.slice(2)))) return undefined;

    const ids = paths.map((path) => path.slice(2));
    const shifts: Shift[] = [];
    const code = unit.code.replace(REQUIRE_OF_FILE, (call, literal, offset) => {
      const id = literalText(literal).slice(2);
      if (!ids.includes(id)) return call;
      const renamed = `require(${JSON.stringify(`${SERVER_FILE.test(id) ? "server" : "unit"}:${id}`)})`;
      const linesBefore = unit.code.slice(0, offset).split("\n");
      shifts.push([linesBefore.length, linesBefore.at(-1)!.length, renamed.length - call.length]);
      return renamed;
    });
    const imports = ids.filter((id) => !SERVER_FILE.test(id));
    const serverImports = ids.filter((id) => SERVER_FILE.test(id));
    const hash = hashOf(`${code}\0${unit.css}`);
    const sourceMap = unit.sourceMap && withShifts(unit.sourceMap, shifts);
    return { unit: { ...unit, code, hash, sourceMap, imports, serverImports }, inputs, externals };
  }

  /** esbuild matches paths as they are written, so a file may be missing or lie behind a link. */
  #isUnit(id: string): boolean {
    if (!this.#isBorder.has(id)) this.#isBorder.set(id, isOwnCode(id) && isReal(join(this.layout.root, id)));
    return this.#isBorder.get(id)!;
  }
}

/** Other folders are not searched, since they may hold any number of files. */
function likelySharedFiles({ root, screenNames }: ProjectLayout): string[] {
  const below = (folder: string) =>
    statOrNull(join(root, folder))?.isDirectory
      ? filesBelow(join(root, folder), { skip: screenNames }).map((file) => `${folder}/${file}`)
      : [];
  return [...fileNamesIn(root), ...["Screens", "modules", "lib", "src"].flatMap(below)];
}

function isReal(path: string): boolean {
  try {
    return Deno.realPathSync(path) === path;
  } catch {
    return false;
  }
}
