import { posix } from "node:path";
import { relativeImport } from "./project_files.ts";

/** A screen's change of name. */
export interface Renaming {
  from: string;
  to: string;
  /** Where a file ends up. Paths are relative to the project, and may lack their extension. */
  movedPath(path: string): string;
}

const STRING = /(["'`])([^"'`\\\r\n]{1,500})\1/g;
/** How many characters around a string are read to tell what it is. */
const NEARBY = 200;
const SCREEN_CALLS = "navigate|openScreen|closeScreen|(?:get|has|set|ver|edit)Screen|setDefaultScreen|" +
  "screenTitle|resolveDocsUrl|(?:open|close|focus|has|forceRefresh)Tab";
/** What stands right before a string that names a screen. */
const BEFORE_SCREEN_NAME = new RegExp(
  [
    String.raw`\b(?:${SCREEN_CALLS})\(`,
    // Many things have open() and load(), so these count only on the host or the project.
    String.raw`(?:\b(?:[hH]ost|[pP]roject)(?:\(\))?\??\.|(?<![.\w]))(?:open|load)\(`,
    String.raw`\bsendToHost\([^,()]+,`,
  ].map((pattern) => String.raw`${pattern}\s*$`).join("|"),
);

/**
 * Rewrites the paths and screen names in the text of the file at `path`. `doubtful` holds the offsets of
 * strings that spell the old name but could be anything, such as a heading.
 */
export function renameReferences(text: string, path: string, renaming: Renaming) {
  const { from, to } = renaming;
  const doubtful: number[] = [];
  const renamed = text.replace(STRING, (literal, quote: string, content: string, offset: number) => {
    if (content === `__VIS_CLOSE__:${from}`) return `${quote}__VIS_CLOSE__:${to}${quote}`;
    if (content !== from) return quote + renamePath(content, path, renaming) + quote;
    const [before, after] = [
      text.slice(Math.max(0, offset - NEARBY), offset),
      text.slice(offset, offset + NEARBY),
    ];
    if (BEFORE_SCREEN_NAME.test(before) || isLauncherPath(before, after)) return quote + to + quote;
    doubtful.push(offset);
    return literal;
  });
  return { text: renamed, doubtful };
}

/** Pictures and files have a `path` too, but only a launcher's entry has a `text` beside it. */
function isLauncherPath(before: string, after: string): boolean {
  const entry = before.split(/[{<]/).at(-1) + after.split(/[}>]/)[0];
  return /\bpath["']?\s*[:=]\s*$/.test(before) && /\btext["']?\s*[:=]/.test(entry);
}

function renamePath(specifier: string, file: string, { movedPath }: Renaming): string {
  if (/^(Screens|modules)\//.test(specifier)) return movedPath(specifier);
  if (!/^\.\.?\//.test(specifier)) return specifier;
  const target = posix.join(posix.dirname(file), specifier);
  const folder = posix.dirname(movedPath(file));
  if (posix.join(folder, specifier) === movedPath(target)) return specifier;
  return relativeImport(movedPath(file), movedPath(target));
}
