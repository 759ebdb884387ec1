// What a `Project` or a `Screen` can do to the project's files, from a script or from a screen.
import { join, posix } from "node:path";
import { statOrNull } from "../base/files.ts";
import { readTextFile } from "../base/text_file.ts";
import { addScreen } from "./add_screen.ts";
import { editScreen } from "./edit_screen.ts";
import { requireScreen } from "./registry.ts";
import { editRegistry } from "./registry_edit.ts";
import { renameScreen } from "./rename_screen.ts";
import { stitchScreen } from "./stitch.ts";
import { Version } from "./version.ts";

const RELATIVE_IMPORT = /\b(?:from|import)\s*\(?\s*["'](\.\.?\/[^"'\r\n]+)["']/g;
const IMPLIED_ENDINGS = ["", ".ts", ".tsx", ".js", ".jsx", "/index.ts", "/index.tsx"];

/** Each takes the project's folder first. */
export const PROJECT_ACTIONS = {
  addScreen,
  editScreen,
  renameScreen,
  stitchScreen,
  setDefaultScreen,
  setVersion,
  modulesOf,
};

function setDefaultScreen(root: string, name: string): void {
  editRegistry(root, (edit) => edit.setDefaultScreen(requireScreen(edit.before, name).name));
}

function setVersion(root: string, version: string): void {
  const text = new Version(version).toString();
  editRegistry(root, (edit) => edit.set(["metadata", "version"], text));
}

/** The files in `Screens/` and `modules/` that a script imports, directly or through others. */
function modulesOf(root: string, script: string): string[] {
  const found = new Set([script]);
  for (const file of found) {
    if (!/\.[jt]sx?$/.test(file)) continue;
    for (const [, specifier] of readTextFile(join(root, file)).text.matchAll(RELATIVE_IMPORT)) {
      const path = IMPLIED_ENDINGS.map((ending) => posix.join(posix.dirname(file), specifier + ending))
        .find((candidate) => statOrNull(join(root, candidate))?.isFile);
      if (path) found.add(path);
    }
  }
  return [...found].filter((file) => file !== script && /^(Screens|modules)\//.test(file)).sort();
}
