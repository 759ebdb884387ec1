import { join, posix } from "node:path";
import { statOrNull } from "../base/files.ts";
import { asSpecifier } from "../base/paths.ts";
import { encodeText, type TextFile } from "../base/text_file.ts";
import type { FileChanges } from "../base/transaction.ts";

const SKIPPED_FOLDERS = /(^|\/)(node_modules|\.(?!VIS$)[^/]*)$|^\.VIS\/(types|cache|changes)$/;

/** The names of the files in a folder, sorted the same on every machine. A missing folder has none. */
export function fileNamesIn(folder: string): string[] {
  if (!statOrNull(folder)?.isDirectory) return [];
  return Array.from(Deno.readDirSync(folder)).filter((entry) => !entry.isDirectory)
    .map((entry) => entry.name).sort();
}

/** Every file below `root`, as relative paths with `/`. Packages and hidden folders are left out. */
export function filesBelow(root: string, { skip = [] as string[] } = {}): string[] {
  const walk = (prefix: string): string[] => {
    return Array.from(Deno.readDirSync(join(root, prefix))).flatMap(
      ({ name, isDirectory, isFile, isSymlink }) => {
        const path = prefix + name;
        if (isFile || (isSymlink && statOrNull(join(root, path))?.isFile)) return [path];
        return isDirectory && !SKIPPED_FOLDERS.test(path) && !skip.includes(path) ? walk(`${path}/`) : [];
      },
    );
  };
  return walk("").sort();
}

/** `modules/<Screen>/m_<Screen>.ts` or `.tsx`, relative to the project, if the screen has one. */
export function findHooksModule(root: string, screen: string): string | undefined {
  const names = fileNamesIn(join(root, "modules", screen));
  const name = ["ts", "tsx", "js", "jsx"].map((ending) => `m_${screen}.${ending}`)
    .find((candidate) => names.includes(candidate));
  return name && `modules/${screen}/${name}`;
}

/** How the file `from` imports the file `to`. Both are relative to the project. */
export function relativeImport(from: string, to: string): string {
  return asSpecifier(posix.relative(posix.dirname(`/${from}`), `/${to}`));
}

/** Saves new text in a file's own encoding, unless nothing changed. */
export function rewriteFile(files: FileChanges, path: string, old: TextFile, text: string): void {
  if (text !== old.text) files.write(path, encodeText({ ...old, text }));
}
