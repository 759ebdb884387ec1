// Removes and checks what the log lists, and nothing else.
import { join, resolve } from "node:path";
import { writeFileAtomic } from "../base/atomic_write.ts";
import { UserError } from "../base/errors.ts";
import { discard, lstatOrNull, statOrNull } from "../base/files.ts";
import { suggestName } from "../base/suggest.ts";
import { tempFolder } from "../base/user_folders.ts";
import { loginFile, setStartAtLogin } from "../desktop/start_at_login.ts";
import { earlierInstall } from "./install.ts";
import { hasStaging, LOCK_FILE, lockFolder, removeFiles, removeIfEmpty } from "./install_folder.ts";
import { type InstallLog, isInstalledAt, LOG_FILE, logText } from "./install_log.ts";
import { forgetInstallFolder } from "./locations.ts";
import { matchesOnDisk } from "./program_files.ts";
import { stopRunningCopy, type WhenRunning } from "./running_copy.ts";
import { leadsInto } from "./shortcuts.ts";
import { UPDATE_FOLDER } from "./update/update_folder.ts";
import { runSystem, unregisterCommand } from "./windows_registry.ts";

export interface UninstallRequest {
  folder: string;
  /** The default is all of them. */
  items?: string[];
  whenRunning?: WhenRunning;
}

export interface UninstallResult {
  removed: string[];
  remaining: string[];
  /** Whether the folder stays, since it holds files of the user's. */
  hasOtherFiles: boolean;
}

export function requireInstall(folder: string, title: string): InstallLog {
  const log = earlierInstall(folder, title);
  if (log) return log;
  throw new UserError(`${title} is not installed in ${folder}`, {
    why: `There is no ${LOG_FILE} there.`,
    fix: "Name its folder with --path.",
  });
}

export async function uninstall(title: string, request: UninstallRequest): Promise<UninstallResult> {
  const folder = resolve(request.folder);
  requireInstall(folder, title);
  using lock = new DisposableStack();
  lock.use(lockFolder(folder));
  const log = requireInstall(folder, title);
  const installed = log.screens.map(({ name }) => name);
  const { items: removed = installed, whenRunning = "ask" } = request;
  const unknown = removed.find((name) => !installed.includes(name));
  if (unknown !== undefined) {
    throw new UserError(`"${unknown}" is not installed`, { fix: suggestName(unknown, installed) });
  }
  await stopRunningCopy(folder, log, whenRunning);

  const stays = (item: string | null) => item === null || !removed.includes(item);
  const remaining = installed.filter(stays);
  // The folder may have been reached by another path, or moved, since the shortcuts were made. But a copy
  // leaves alone what belongs to the original.
  const isCopy = !isInstalledAt(folder, log) && statOrNull(join(log.install_location, LOG_FILE)) !== null;
  const isOurs = (path: string) =>
    leadsInto(path, folder) || (!isCopy && leadsInto(path, log.install_location));
  for (const { item, path } of log.shortcuts) if (!stays(item) && isOurs(path)) Deno.removeSync(path);
  if (remaining.length > 0) {
    removeFiles(folder, log.files.filter(({ item }) => !stays(item)).map(({ path }) => path));
    const screens = log.screens.filter(({ name }) => stays(name));
    const [files, shortcuts] = [
      log.files.filter(({ item }) => stays(item)),
      log.shortcuts.filter(({ item }) => stays(item)),
    ];
    writeFileAtomic(join(folder, LOG_FILE), logText({ ...log, screens, files, shortcuts }));
    return { removed, remaining, hasOtherFiles: false };
  }

  const isWindows = Deno.build.os === "windows";
  if (isWindows ? !isCopy : leadsInto(loginFile(title), Deno.realPathSync(folder))) {
    await setStartAtLogin({ title, command: [], folder }, false);
  }
  forgetInstallFolder(title, isCopy ? folder : log.install_location);
  discard(join(folder, UPDATE_FOLDER));
  if (isWindows && !isCopy) await runSystem(unregisterCommand(title)).catch(() => {});
  // The programs go last, so that an uninstaller that was interrupted can run again.
  const [program, ...others] = log.files;
  removeFiles(
    folder,
    others.toSorted((a, b) => Number(a.executable) - Number(b.executable)).map(({ path }) => path),
  );
  removeFiles(folder, [program.path]);
  lock.dispose();
  removeFiles(folder, [LOG_FILE, LOCK_FILE]);
  const hasOtherFiles = [...Deno.readDirSync(folder)].length > 0;
  // Windows cannot remove the folder that a process stands in.
  if (isWindows) Deno.chdir(tempFolder());
  removeIfEmpty(folder);
  return { removed, remaining, hasOtherFiles };
}

/** One line for each logged file or folder that is missing or has changed. */
export async function verifyInstall(
  folder: string,
  title: string,
): Promise<{ version: string; faults: string[] }> {
  requireInstall(folder, title);
  if (hasStaging(folder)) lockFolder(folder)[Symbol.dispose]();
  const log = requireInstall(folder, title);
  const faults = [];
  for (const file of log.files) {
    const path = join(folder, file.path);
    if (await matchesOnDisk(path, { ...file, isProgram: file.executable })) continue;
    faults.push(`${file.path} ${lstatOrNull(path) ? "has changed" : "is missing"}`);
  }
  return { version: log.app_version, faults };
}
