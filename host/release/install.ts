// Installs, upgrades and repairs: all three make the folder hold what the log says.
import { dirname, join, resolve } from "node:path";
import { messageOf, type Problem, UserError } from "../base/errors.ts";
import { discard, lstatOrNull, statOrNull } from "../base/files.ts";
import { announce, planShortcuts } from "./announce.ts";
import type { Download, InstallFile } from "./download.ts";
import {
  commit,
  currentLog,
  firstNonFolder,
  LOCK_FILE,
  lockFolder,
  pathKey,
  removeIfEmpty,
  settle,
  stagedPath,
} from "./install_folder.ts";
import { foldersOf, type InstallLog, LOG_FORMAT, type LoggedShortcut } from "./install_log.ts";
import type { Item } from "./items.ts";
import { matchesOnDisk, writePlanned } from "./program_files.ts";
import { executableOf } from "./released.ts";
import { stopRunningCopy, type WhenRunning } from "./running_copy.ts";
import { uninstallKey } from "./windows_registry.ts";

/** The share of the progress bar that comparing the installed files takes. */
const CHECK_SHARE = 0.3;

export interface InstallRequest {
  folder: string;
  /** What is installed there already stays, if this version still has it. */
  items: string[];
  /** The items that get a shortcut in each place. */
  desktop?: string[];
  menu?: string[];
  whenRunning?: WhenRunning;
}

export interface InstallProgress {
  /** From 0 to 1. */
  share: number;
  file: string;
  writtenBytes: number;
  totalBytes: number;
}

export interface InstallResult {
  folder: string;
  /** The version that was there before. */
  previousVersion: string | null;
  isChanged: boolean;
  items: string[];
  warnings: Problem[];
}

type OnProgress = (progress: InstallProgress) => void;

export async function install(
  download: Download,
  request: InstallRequest,
  onProgress: OnProgress = () => {},
): Promise<InstallResult> {
  const folder = resolve(request.folder);
  // Refusals that need no lock come first, so that they leave the folder as it was.
  await plan(download, folder, request.items);
  const created = missingFolders(join(folder, ".VIS"));
  try {
    using _lock = lockFolder(folder);
    try {
      return await installLocked(download, { ...request, folder }, onProgress);
    } finally {
      settle(folder);
    }
  } catch (error) {
    if (created.length > 0 && !currentLog(folder)) discard(join(folder, LOCK_FILE));
    created.forEach(removeIfEmpty);
    throw explained(error, folder);
  }
}

async function installLocked(download: Download, request: InstallRequest, onProgress: OnProgress) {
  const { folder, whenRunning = "refuse" } = request;
  const { old, items, files } = await plan(download, folder, request.items);
  if (old) await stopRunningCopy(folder, old, whenRunning);
  const changed = [];
  for (const [index, file] of files.entries()) {
    onProgress({
      share: CHECK_SHARE * index / files.length,
      file: file.path,
      writtenBytes: 0,
      totalBytes: 0,
    });
    if (!await matchesOnDisk(join(folder, file.path), file)) changed.push(index);
  }
  const totalBytes = changed.reduce((sum, index) => sum + files[index].size, 0);
  let writtenBytes = 0;
  for (const index of changed) {
    const onBytes = (count: number) => {
      writtenBytes += count;
      const share = CHECK_SHARE + (1 - CHECK_SHARE) * writtenBytes / totalBytes;
      onProgress({ share, file: files[index].path, writtenBytes, totalBytes });
    };
    await writePlanned(stagedPath(folder, index), files[index], { durable: true, onBytes });
  }

  const warnings: Problem[] = [];
  const shortcuts = planShortcuts(download, request, { old, items, warnings });
  const log = newLog(download, folder, { items, files, shortcuts });
  const summary = (of?: InstallLog) => JSON.stringify([of?.screens, of?.files, of?.shortcuts]);
  const isChanged = changed.length > 0 || summary(log) !== summary(old);
  if (isChanged) {
    // The app may have been started while the files were written.
    if (old) await stopRunningCopy(folder, old, whenRunning);
    commit(folder, log);
  }
  await announce(download, log, old).catch((error) => {
    warnings.push({
      message: "The app is installed, but a shortcut or its listing failed",
      why: messageOf(error),
    });
  });
  const previousVersion = old?.app_version ?? null;
  return { folder, previousVersion, isChanged, items: items.map(({ name }) => name), warnings };
}

/** The log of this app in a folder. Another app's throws. */
export function earlierInstall(folder: string, title: string): InstallLog | undefined {
  const log = currentLog(folder);
  if (!log || log.app_name === title) return log;
  throw new UserError(`${log.app_name} is installed in ${folder}`, { fix: "Choose another folder." });
}

async function plan(download: Download, folder: string, chosen: string[]) {
  if (statOrNull(folder)?.isDirectory === false) throw inTheWay(folder);
  const old = earlierInstall(folder, download.registry.title);
  const names = [...chosen, ...old?.screens.map(({ name }) => name) ?? []];
  // A screen that had a launcher of its own may be a tab by now.
  const items = download.items.filter((item) =>
    [item, ...item.screens].some(({ name }) => names.includes(name))
  );
  if (items.length === 0) {
    const choices = download.items.map(({ name }) => name).join(", ");
    throw new UserError("Nothing is chosen to install", { fix: `Choose from ${choices}.` });
  }
  const files = download.files.filter(({ item }) => item === null || items.some(({ name }) => name === item));
  const logged = new Set(old?.files.map(({ path }) => pathKey(path)));
  for (const file of files) {
    const blocker = await blockerOf(folder, file, logged);
    if (blocker !== undefined) throw inTheWay(join(folder, blocker));
  }
  return { old, items, files };
}

/** What of the user's would be lost, or followed out of the folder, by writing this file. */
async function blockerOf(
  folder: string,
  file: InstallFile,
  logged: Set<string>,
): Promise<string | undefined> {
  const above = firstNonFolder(folder, file.path);
  if (above !== undefined) return logged.has(pathKey(above)) ? undefined : above;
  const target = join(folder, file.path);
  const info = lstatOrNull(target);
  if (!info) return undefined;
  const isOurs = (path: string): boolean =>
    lstatOrNull(join(folder, path))?.isDirectory
      ? [...Deno.readDirSync(join(folder, path))].every(({ name }) => isOurs(`${path}/${name}`))
      : logged.has(pathKey(path));
  return isOurs(file.path) || await matchesOnDisk(target, file) ? undefined : file.path;
}

function inTheWay(path: string): UserError {
  return new UserError(`${path} is in the way`, {
    why: "The installer needs that name, and replaces only what it installed itself.",
    fix: "Move it away, or choose another folder.",
  });
}

function newLog(
  { registry, system }: Download,
  folder: string,
  { items, files, shortcuts }: { items: Item[]; files: InstallFile[]; shortcuts: LoggedShortcut[] },
): InstallLog {
  const localTime = new Date(Date.now() - new Date().getTimezoneOffset() * 60_000);
  return {
    format: LOG_FORMAT,
    app_name: registry.title,
    app_version: registry.version,
    install_date: localTime.toISOString().slice(0, 19),
    install_location: folder,
    company: registry.company,
    screens: items.map((item) => {
      const { name, isHost, version, group } = item;
      return { name, version: isHost ? "" : version, executable: executableOf(item, system), group };
    }),
    desktop_shortcuts: [],
    directories: foldersOf(files.map(({ path }) => path)),
    registry_key: system === "windows" ? uninstallKey(registry.title) : "",
    files: files.map(({ path, size, sha256, isProgram, item }) => {
      return { path, size, sha256, executable: isProgram, item };
    }),
    shortcuts,
  };
}

/** The folders that making `path` would create, the deepest first. */
function missingFolders(path: string): string[] {
  return lstatOrNull(path) || dirname(path) === path ? [] : [path, ...missingFolders(dirname(path))];
}

function explained(error: unknown, folder: string): unknown {
  if (error instanceof UserError || !(error instanceof Error) || !/os error/.test(error.message)) {
    return error;
  }
  const isFull = /space|quota|too large/i.test(error.message);
  return new UserError(`The installer cannot write to ${folder}`, {
    why: error.message,
    fix: `${isFull ? "Check that the disk has room" : "Choose a folder of your own"}, and run it again.`,
  });
}
