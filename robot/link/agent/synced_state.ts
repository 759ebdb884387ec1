// The robot's record of the last sync, and the journal that makes a sync all or nothing.
import { dirname } from "node:path";
import { lstatOrNull } from "../../../host/base/files.ts";
import { statePath } from "../../config/project_paths.ts";
import { readStored, writeStored } from "../stored_json.ts";
import { keepCopy, pathInside, removeIfThere } from "../sync/paths.ts";
import { versionOf } from "../sync/scan.ts";
import type { FileChange, Measurement, Version } from "../sync/types.ts";

export interface SyncedState {
  project: { uuid: string; name: string } | null;
  files: [string, Version][];
  /** The YAML files as they were, which shows what was measured since. */
  texts: [string, string][];
  measurements: [string, Measurement[]][];
}

/** The new content of the change at index N waits in `ready/N`. */
interface Journal {
  changes: FileChange[];
  state: SyncedState;
}

export function syncFolder(root: string, ...names: string[]): string {
  return statePath(root, "sync", ...names);
}

export function readSyncedState(root: string): SyncedState {
  const stored = readStored<SyncedState>(syncFolder(root, "state.json"));
  const { project = null, files = [], texts = [], measurements = [] } = stored ?? {};
  return { project, files, texts, measurements };
}

/** Keeps other sessions out, and first completes a sync that lost power. The lock ends with its process. */
export async function lockProject(root: string): Promise<Disposable> {
  Deno.mkdirSync(syncFolder(root), { recursive: true });
  const lock = Deno.openSync(syncFolder(root, "lock"), { create: true, write: true });
  try {
    await lock.lock(true);
    const journal = readStored<Journal>(syncFolder(root, "journal.json"));
    if (journal) await resumeJournal(root, journal);
    return lock;
  } catch (error) {
    lock.close();
    throw error;
  }
}

/** From the moment the journal is on the disk, the sync counts as done. */
export function applyJournal(root: string, journal: Journal): void {
  if (journal.changes.length > 0) writeStored(syncFolder(root, "journal.json"), journal);
  finish(root, journal);
}

async function resumeJournal(root: string, journal: Journal): Promise<void> {
  for (const { path, expected, version } of journal.changes) {
    const found = await versionOf(pathInside(root, path));
    if (found && found !== expected && found !== version) keepCopy(root, path, found);
  }
  finish(root, journal);
}

/** It can be repeated from any point. */
function finish(root: string, { changes, state }: Journal): void {
  // Removals come first, since a folder may take the place of a file.
  for (const { path } of changes.filter(({ version }) => version === null)) {
    removeWithEmptyFolders(root, path);
  }
  changes.forEach(({ path }, index) => {
    const ready = syncFolder(root, "ready", String(index));
    if (!lstatOrNull(ready)) return;
    const target = pathInside(root, path);
    Deno.mkdirSync(dirname(target), { recursive: true });
    // The commit has made sure that only empty folders are left here.
    if (lstatOrNull(target)?.isDirectory) Deno.removeSync(target, { recursive: true });
    Deno.renameSync(ready, target);
  });
  writeStored(syncFolder(root, "state.json"), state);
  removeIfThere(syncFolder(root, "journal.json"));
  removeIfThere(syncFolder(root, "ready"));
}

function removeWithEmptyFolders(root: string, path: string): void {
  const target = pathInside(root, path);
  if (!lstatOrNull(target)?.isFile) return;
  Deno.removeSync(target);
  for (let folder = dirname(target); folder !== root; folder = dirname(folder)) {
    if ([...Deno.readDirSync(folder)].length > 0) return;
    Deno.removeSync(folder);
  }
}
