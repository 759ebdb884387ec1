// How an install folder changes from one version to the next.
//
// New files are written to `.VIS/staging`, and then the new log. Renaming the file that holds the archive is
// the moment of change: before it the old version is untouched, and after it only renames are left, which
// the next program to start from the folder finishes if this one cannot.
import { dirname, join } from "node:path";
import { flush, removeUnfinishedWrites, writeFileAtomic } from "../base/atomic_write.ts";
import { UserError } from "../base/errors.ts";
import { discard, lstatOrNull, statOrNull } from "../base/files.ts";
import { removeProgram, replaceProgram } from "../windows/running_programs.ts";
import { foldersOf, type InstallLog, LOG_FILE, logText, readLog, readLogFile } from "./install_log.ts";

const STAGING = ".VIS/staging";
const STAGED_LOG = `${STAGING}/log.json`;
export const LOCK_FILE = ".VIS/install.lock";

/** Where the file at `index` of the new log waits. */
export function stagedPath(folder: string, index: number): string {
  return join(folder, STAGING, String(index));
}

/** The log of the version that the folder holds. It changes nothing. */
export function currentLog(folder: string): InstallLog | undefined {
  return committedLog(folder) ?? readLog(folder);
}

export function hasStaging(folder: string): boolean {
  return statOrNull(join(folder, STAGING)) !== null;
}

/** Keeps other installers out until it is disposed of, and settles what an interrupted one left. */
export function lockFolder(folder: string): Disposable {
  Deno.mkdirSync(join(folder, ".VIS"), { recursive: true });
  using cleanup = new DisposableStack();
  const lock = cleanup.use(Deno.openSync(join(folder, LOCK_FILE), { create: true, write: true }));
  if (!lock.tryLockSync(true)) {
    throw new UserError(`Another installer is at work in ${folder}`, { fix: "Wait until it has finished." });
  }
  settle(folder);
  // The log names a shortcut before it is written, so these are all the files that are not staged.
  const shortcuts = readLog(folder)?.shortcuts.map(({ path }) => path) ?? [];
  for (const path of [join(folder, LOG_FILE), ...shortcuts]) removeUnfinishedWrites(path);
  return cleanup.move();
}

/** Makes the staged files the folder's version. */
export function commit(folder: string, log: InstallLog): void {
  // Made now, while a full disk can still refuse them harmlessly.
  for (const path of log.directories.toReversed()) {
    if (!firstNonFolder(folder, `${path}/`)) Deno.mkdirSync(join(folder, path), { recursive: true });
  }
  writeFileAtomic(join(folder, STAGED_LOG), logText(log));
  moveIntoPlace(folder, log, 0);
  flush(folder);
  settle(folder);
}

/** Finishes a change that has passed its moment, and drops one that has not. */
export function settle(folder: string): void {
  const log = committedLog(folder);
  if (log) {
    const kept = new Set(log.files.map(({ path }) => pathKey(path)));
    const obsolete = readLog(folder)?.files.filter(({ path }) => !kept.has(pathKey(path))) ?? [];
    removeFiles(folder, obsolete.map(({ path }) => path));
    log.files.forEach((_, index) => moveIntoPlace(folder, log, index));
    for (const path of ["", ...log.directories]) flush(join(folder, path));
    Deno.renameSync(join(folder, STAGED_LOG), join(folder, LOG_FILE));
    flush(join(folder, ".VIS"));
  } else if (statOrNull(join(folder, STAGED_LOG))) {
    // First, since without the staged program beside it the log would count as committed.
    Deno.removeSync(join(folder, STAGED_LOG));
    flush(join(folder, STAGING));
  }
  discard(join(folder, STAGING));
}

/** Removes files, and the folders that this leaves empty. It never follows a link out of the folder. */
export function removeFiles(folder: string, paths: string[]): void {
  for (const path of paths) {
    const info = firstNonFolder(folder, path) ? null : lstatOrNull(join(folder, path));
    if (info && !info.isDirectory) removeProgram(join(folder, path));
  }
  for (const path of foldersOf(paths)) {
    if (!firstNonFolder(folder, `${path}/`)) removeIfEmpty(join(folder, path));
  }
}

export function removeIfEmpty(folder: string): void {
  try {
    if (Deno.lstatSync(folder).isDirectory) Deno.removeSync(folder);
  } catch {
    // It holds something of the user's, or is gone.
  }
}

/** The first of the folders above `path` that is really a file or a link. */
export function firstNonFolder(folder: string, path: string): string | undefined {
  return foldersOf([path]).reverse().find((above) => lstatOrNull(join(folder, above))?.isDirectory === false);
}

/** Equal for two paths that name one file on this system. */
export function pathKey(path: string): string {
  return Deno.build.os === "linux" ? path : path.normalize("NFC").toLowerCase();
}

function committedLog(folder: string): InstallLog | undefined {
  return statOrNull(stagedPath(folder, 0)) ? undefined : readLogFile(join(folder, STAGED_LOG));
}

function moveIntoPlace(folder: string, log: InstallLog, index: number): void {
  if (!statOrNull(stagedPath(folder, index))) return;
  const target = join(folder, log.files[index].path);
  Deno.mkdirSync(dirname(target), { recursive: true });
  removeIfEmpty(target);
  replaceProgram(stagedPath(folder, index), target);
}
