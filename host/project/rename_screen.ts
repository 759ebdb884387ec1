import { join, posix } from "node:path";
import { type Problem, UserError } from "../base/errors.ts";
import { statOrNull } from "../base/files.ts";
import { readTextFile } from "../base/text_file.ts";
import { groupPath, groupsOf } from "./groups.ts";
import { lineAt } from "../base/json_tree.ts";
import { requireFreeScreenName } from "./names.ts";
import { fileNamesIn, filesBelow, rewriteFile } from "./project_files.ts";
import { renameReferences, type Renaming } from "./references.ts";
import { REGISTRY_FILE, requireScreen, type ScreenEntry } from "./registry.ts";
import { editRegistry, type RegistryEdit } from "./registry_edit.ts";
import { readScreenParts, stitchText } from "./stitch.ts";

export interface RenameResult {
  /** Old and new paths, relative to the project. */
  moved: [string, string][];
  /** Files whose text changed, by their new paths. */
  updated: string[];
  warnings: Problem[];
}

const SOURCE_FILE = /\.([cm]?[jt]sx?|css|json)$/;
/** A larger JSON file is the app's data, not a menu. */
const MAX_JSON_BYTES = 2 ** 18;

/** Renames a screen's entry, script, folders and hooks module, and every reference to them, or else nothing. */
export function renameScreen(root: string, from: string, to: string): RenameResult {
  return editRegistry(root, (edit, files) => {
    const screen = requireScreen(edit.before, from);
    if (from === to) throw new UserError(`The screen is named ${to} already`);
    requireFreeScreenName(edit.before, to, from);
    const moves = plannedMoves(root, screen, to);
    const renaming: Renaming = { from, to, movedPath: (path) => moves.reduce(applyMove, path) };
    const result: RenameResult = { moved: [], updated: [], warnings: [] };

    const skip = [posix.join(edit.before.distLocation, "."), "dist"].map((path) => path.replace(/\/$/, ""));
    for (const path of filesBelow(root, { skip }).filter((path) => isSource(root, path))) {
      const newPath = renaming.movedPath(path);
      const old = readTextFile(join(root, path), { maxBytes: 2 ** 26 });
      let { text, doubtful } = renameReferences(old.text, path, renaming);
      result.warnings.push(...doubtful.map((offset) => ({
        message: `"${from}" was left as it is here`,
        at: { file: join(root, newPath), line: lineAt(old.text, offset) },
        fix: `Change it to "${to}" if it means the screen.`,
      })));
      // A script that was written without markers has nothing to stitch.
      if (path === screen.scriptFile && /#%/.test(text)) text = restitch(text);
      rewriteFile(files, join(root, path), old, text);
      if (text !== old.text) result.updated.push(newPath);
    }
    for (const move of moves.filter(([path]) => statOrNull(join(root, path)))) {
      files.rename(join(root, move[0]), join(root, move[1]));
      result.moved.push(move);
    }
    renameInRegistry(edit, screen, renaming);
    return result;

    function restitch(text: string): string {
      const { elements, modules } = readScreenParts(root, from);
      const stitched = stitchText(text, screen, {
        elements: new Map([...elements].map(([path, code]) => [renaming.movedPath(path), code])),
        modules: modules.map(renaming.movedPath),
      }, root);
      result.warnings.push(...stitched.warnings);
      return stitched.text;
    }
  });
}

/** In the order they are made: a file moves before the folder that holds it. */
function plannedMoves(
  root: string,
  { name, script, scriptFile }: ScreenEntry,
  to: string,
): [string, string][] {
  const renameFile = (path: string, stem: string): [string, string] => {
    return [path, posix.join(posix.dirname(path), stem + posix.extname(path))];
  };
  const scripts = [...new Set([scriptFile, script])].filter((path) => posix.parse(path).name === name);
  const hooks = fileNamesIn(join(root, "modules", name)).filter((file) =>
    posix.parse(file).name === `m_${name}`
  );
  return [
    ...scripts.map((path) => renameFile(path, to)),
    ...hooks.map((file) => renameFile(`modules/${name}/${file}`, `m_${to}`)),
    [`Screens/${name}`, `Screens/${to}`],
    [`modules/${name}`, `modules/${to}`],
  ];
}

function applyMove(path: string, [from, to]: [string, string]): string {
  if (path === from || path.startsWith(`${from}/`)) return to + path.slice(from.length);
  // Imports may leave the extension out, or write .js for .ts.
  const stem = (file: string) => file.replace(/\.[jt]sx?$/, "");
  return stem(from) !== from && stem(path) === stem(from) ? stem(to) + path.slice(stem(path).length) : path;
}

function isSource(root: string, path: string): boolean {
  if (path === REGISTRY_FILE || !SOURCE_FILE.test(path)) return false;
  return !path.endsWith(".json") || Deno.statSync(join(root, path)).size <= MAX_JSON_BYTES;
}

function renameInRegistry(edit: RegistryEdit, screen: ScreenEntry, { from, to, movedPath }: Renaming): void {
  for (const other of edit.before.screens) {
    for (const list of ["requires", "suggests"] as const) {
      for (const [index, name] of other[list].entries()) {
        if (name === from) edit.setItem(["Screens", other.name, list], index, to);
      }
    }
    const script = movedPath(other.script);
    if (script !== other.script) edit.set(["Screens", other.name, "script"], script);
  }
  for (const group of groupsOf(edit.before, from)) edit.renameKey(groupPath(group.name, from), to);
  if (edit.before.defaultScreen === from) edit.setDefaultScreen(to);
  edit.renameKey(["Screens", screen.name], to);
}
