import { join } from "node:path";
import { statOrNull } from "../../../host/base/files.ts";
import { readTextFile } from "../../../host/base/text_file.ts";

export interface MissionClass {
  /** The name that the missions list uses. */
  name: string;
  file: string;
  line: number;
  /** Set for `export default class`, which is imported without braces. */
  isDefault?: true;
}

const SCRIPT_NAME = /(?<![._]test|\.d)\.(?:[jt]sx?|m[jt]s)$/;
const COMMENTS_AND_STRINGS = /\/\/.*|\/\*[^]*?(?:\*\/|$)|(["'])(?:\\.|(?!\1).)*\1|`(?:\\[^]|[^`\\])*`/g;
export const NAME = String.raw`[\p{ID_Start}_$][\p{ID_Continue}$]*`;
const CLASS = new RegExp(
  String.raw`\b(export\s+(default\s+)?)?(?:class\s+(${NAME})|const\s+(${NAME})\s*=\s*class\b)`,
  "gu",
);
const EXPORT_LIST = /\bexport\s*\{([^}]*)\}(?!\s*from\b)/g;
const MAX_FOLDER_DEPTH = 16;

export function missionsFolder(root: string): string {
  return join(root, "src", "missions");
}

/** Every exported class under `src/missions/`, found without running any code. */
export function listMissionClasses(root: string): MissionClass[] {
  return listFiles(missionsFolder(root)).filter(isScript).flatMap(exportedClasses);
}

export function isScript(path: string): boolean {
  return SCRIPT_NAME.test(path);
}

/** The files below a folder in order of name, without hidden ones. A missing folder has none. */
export function listFiles(folder: string, depth = 0): string[] {
  if (depth > MAX_FOLDER_DEPTH || !statOrNull(folder)?.isDirectory) return [];
  const entries = [...Deno.readDirSync(folder)].filter(({ name }) =>
    !/^\.|^node_modules$|^__pycache__$/.test(name)
  );
  return entries.sort((a, b) => a.name < b.name ? -1 : 1).flatMap((entry) => {
    const path = join(folder, entry.name);
    const isFile = entry.isSymlink ? statOrNull(path)?.isFile : entry.isFile;
    return isFile ? [path] : listFiles(path, depth + 1);
  });
}

/** Source code with its comments and strings blanked, and every line where it was. */
export function withoutCommentsAndStrings(source: string): string {
  return source.replace(COMMENTS_AND_STRINGS, (text) => text.replace(/[^\r\n]+/g, " "));
}

function exportedClasses(file: string): MissionClass[] {
  const code = withoutCommentsAndStrings(readTextFile(file).text);
  const exportedAs = new Map<string, string>();
  for (const [, list] of code.matchAll(EXPORT_LIST)) {
    for (const words of list.split(",").map((item) => item.trim().split(/\s+/))) {
      exportedAs.set(words[0], words.at(-1)!);
    }
  }
  for (const [, name] of code.matchAll(/\bexport\s+default\s+([^\s;]+)/g)) {
    if (!exportedAs.has(name)) exportedAs.set(name, "default");
  }
  return [...code.matchAll(CLASS)].flatMap((match): MissionClass[] => {
    const [, isExported, isDefault, className, constantName] = match;
    const ownName = className ?? constantName;
    const name = isDefault ? "default" : isExported ? ownName : exportedAs.get(ownName);
    if (name === undefined || ownName === "extends") return [];
    const line = code.slice(0, match.index).split(/\r\n?|\n/).length;
    return [name === "default" ? { name: ownName, file, line, isDefault: true } : { name, file, line }];
  });
}
