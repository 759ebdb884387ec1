// From the installed version to a fetched one, and back if that does not start.
import { basename } from "node:path";
import { messageOf, UserError } from "../../base/errors.ts";
import { discard } from "../../base/files.ts";
import { captureProgram } from "../../base/programs.ts";
import { openDownload } from "../download.ts";
import { itemsToKeep } from "../earlier_choices.ts";
import { findRelease } from "../footer.ts";
import { install } from "../install.ts";
import { currentLog } from "../install_folder.ts";
import { type InstallLog, isInstalledAt } from "../install_log.ts";
import type { Released } from "../released.ts";
import { stopRunningCopy, type WhenRunning } from "../running_copy.ts";
import { link } from "../users_files.ts";
import { installerName, isNewer, MAX_FAILURES } from "./fetch_update.ts";
import { UpdateFolder } from "./update_folder.ts";

const INSTALL_LIMIT_MS = 120_000;

/**
 * Installs the update that is ready, if any, and gives its version. Its own installer does the work, so a
 * runtime that cannot run here changes nothing.
 */
export async function installReadyUpdate(
  released: Released,
  whenRunning: WhenRunning,
): Promise<string | undefined> {
  const { folder, program, archiveFile, registry: { title } } = released;
  const updates = new UpdateFolder(folder);
  using _lock = await updates.lock({ waits: whenRunning !== "refuse" });
  const [version, log] = [updates.ready?.version, currentLog(folder)];
  if (!version || !log || !isNewer(version, released)) return void discard(updates.part("ready"));
  await stopRunningCopy(folder, log, whenRunning);
  // A version that has never started is nothing to go back to.
  if (updates.state.trial?.version !== released.registry.version) {
    discard(updates.part("previous"));
    for (const file of new Set([program, archiveFile])) link(file, updates.part("previous", basename(file)));
  }
  const before = updates.state.trial;
  updates.changeState({ trial: { version, starts: 0 } });
  const command = [updates.part("ready", installerName(released)), "--quiet", "--path", pathOf(folder, log)];
  const why = await captureProgram(command, { signal: AbortSignal.timeout(INSTALL_LIMIT_MS) })
    .then(({ stderr }) => stderr, messageOf);
  discard(updates.part("ready"));
  if (currentLog(folder)?.app_version === version) return version;
  const { failed } = updates.state;
  const count = failed?.version === version ? failed.count + 1 : 1;
  updates.changeState({ trial: before, failed: { version, count } });
  throw new UserError(`${title} ${version} could not be installed, so ${released.registry.version} stays`, {
    why: why || "Its installer did not start.",
  });
}

/** Puts back the version that the running one replaced. Nothing may hold the app's file as running. */
export async function goBack({ folder, program, registry: { version } }: Released): Promise<void> {
  const updates = new UpdateFolder(folder);
  using _lock = await updates.lock();
  updates.changeState({ failed: { version, count: MAX_FAILURES } });
  try {
    using previous = await openDownload(findRelease(updates.part("previous", basename(program)))!);
    const log = currentLog(folder)!;
    await install(previous, { folder: pathOf(folder, log), items: itemsToKeep(previous.items, folder, log) });
  } finally {
    endTrial(updates);
  }
}

/** Shortcuts name the folder as the installer was given it, which may be by way of a link. */
function pathOf(folder: string, log: InstallLog): string {
  return isInstalledAt(folder, log) ? log.install_location : folder;
}

export function endTrial(updates: UpdateFolder): void {
  updates.changeState({ trial: undefined });
  discard(updates.part("previous"));
}
