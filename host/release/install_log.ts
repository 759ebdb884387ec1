// `.VIS/install_log.json`: VIStk's fields, and every file with its hash.
import { join } from "node:path";
import { UserError } from "../base/errors.ts";
import { statOrNull } from "../base/files.ts";
import { readTextFile } from "../base/text_file.ts";

export const LOG_FILE = ".VIS/install_log.json";
export const LOG_FORMAT = 1;
const MAX_LOG_BYTES = 64 * 2 ** 20;

export interface LoggedFile {
  /** From the install folder, with `/`. */
  path: string;
  size: number;
  sha256: string;
  executable: boolean;
  /** The item that it belongs to. A file that all items need has none. */
  item: string | null;
}

export type ShortcutPlace = "desktop" | "menu";

export interface LoggedShortcut {
  item: string;
  place: ShortcutPlace;
  path: string;
}

export interface InstallLog {
  format: number;
  app_name: string;
  app_version: string;
  install_date: string;
  install_location: string;
  company: string | null;
  /** The installed items. The host is listed under the title, with no version. */
  screens: { name: string; version: string; executable: string; group: string | null }[];
  desktop_shortcuts: string[];
  directories: string[];
  registry_key: string;
  /** The one that holds the archive comes first. */
  files: LoggedFile[];
  shortcuts: LoggedShortcut[];
}

/** Whether a path stays inside the folder that it is joined to, on every system. */
export function isInsidePath(path: unknown): boolean {
  return typeof path === "string" && path.split("/").every((part) => !/^[. ]*$|[\\:\0]/.test(part));
}

export function readLogFile(file: string): InstallLog | undefined {
  if (!statOrNull(file)) return undefined;
  const log = parseOrNull(readTextFile(file, { maxBytes: MAX_LOG_BYTES }).text);
  const at = { file };
  if (log && log.format > LOG_FORMAT) {
    throw new UserError("A newer installer wrote this log", { at, fix: "Use the newest installer." });
  }
  const isList = <Entry>(list: Entry[], isValid: (entry: Entry) => boolean) =>
    Array.isArray(list) && list.every((entry) => entry !== null && isValid(entry));
  const isValid = log?.format === LOG_FORMAT && typeof log.app_name === "string" &&
    isList(log.files, ({ path }) => isInsidePath(path)) && log.files.length > 0 &&
    isList(log.directories, isInsidePath) &&
    isList(log.screens, ({ name }) => typeof name === "string") &&
    isList(log.shortcuts, ({ path }) => typeof path === "string");
  if (isValid) return log;
  throw new UserError("This install log is damaged, or was written by VIStk", {
    at,
    why: "Without it, the app's files cannot be told from yours.",
    fix: "Run VIStk's uninstaller if it is one of those, move the folder away, or choose another.",
  });
}

export function readLog(folder: string): InstallLog | undefined {
  return readLogFile(join(folder, LOG_FILE));
}

/** Whether the place that the log names is this very folder, perhaps by way of a link. */
export function isInstalledAt(folder: string, { install_location: logged }: InstallLog): boolean {
  return statOrNull(logged) !== null && Deno.realPathSync(logged) === Deno.realPathSync(folder);
}

export function logText(log: InstallLog): string {
  const onDesktop = log.shortcuts.filter(({ place }) => place === "desktop").map(({ item }) => item);
  return `${JSON.stringify({ ...log, desktop_shortcuts: onDesktop }, null, 4)}\n`;
}

/** The folders that hold these paths, the deepest first. */
export function foldersOf(paths: string[]): string[] {
  const folders = paths.flatMap((path) => {
    const parts = path.split("/").slice(0, -1);
    return parts.map((_, depth) => parts.slice(0, depth + 1).join("/"));
  });
  return [...new Set(folders)].sort().reverse();
}

function parseOrNull(text: string): InstallLog | null {
  try {
    return JSON.parse(text);
  } catch {
    return null;
  }
}
