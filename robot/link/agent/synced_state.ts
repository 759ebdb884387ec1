// The robot's record of the last sync, which changes together with the files that it describes.
import { dirname, join } from "node:path";
import { discard, lstatOrNull } from "../../../host/base/files.ts";
import { changeFiles, lockProject } from "../../../host/base/transaction.ts";
import { projectArea, statePath } from "../../config/project_paths.ts";
import { readStored, storedText } from "../stored_json.ts";
import { pathInside, setAside } from "../sync/paths.ts";
import type { FileChange, Measurement, Version } from "../sync/types.ts";

export interface SyncedState {
  project: { uuid: string; name: string } | null;
  files: [string, Version][];
  /** The YAML files as they were, which shows what was measured since. */
  texts: [string, string][];
  measurements: [string, Measurement[]][];
}

/** Where the first release noted a sync that it was about to put in place. */
const FORMER_JOURNAL = "journal.json";

export function syncFolder(root: string, ...names: string[]): string {
  return statePath(root, "sync", ...names);
}

/** Where the new content of a sync's change waits. */
export function readyFile(root: string, index: number): string {
  return syncFolder(root, "ready", String(index));
}

export function readSyncedState(root: string): SyncedState {
  const stored = readStored<SyncedState>(syncFolder(root, "state.json"));
  const { project = null, files = [], texts = [], measurements = [] } = stored ?? {};
  return { project, files, texts, measurements };
}

/** Keeps other commands out, and first completes a sync that lost power, also one of the first release. */
export function lockForSync(root: string): Disposable {
  using onFailure = new DisposableStack();
  onFailure.use(lockProject(projectArea(root)));
  const former = readStored<{ changes: FileChange[]; state: SyncedState }>(syncFolder(root, FORMER_JOURNAL));
  if (former) {
    const left = former.changes.map((change, index) => ({
      ...change,
      keepsCopy: false,
      ready: readyFile(root, index),
    }))
      .filter(({ version, ready }) => version === null || lstatOrNull(ready));
    // Copies are used up in their place, so that losing power again loses nothing.
    for (const change of left.filter(({ version }) => version !== null)) {
      Deno.copyFileSync(change.ready, change.ready += ".again");
    }
    putInPlace(root, left, former.state);
  }
  return onFailure.move();
}

/** Makes all of a sync's changes or none. Only empty folders, or files that it removes, may be in their way. */
export function putInPlace(
  root: string,
  changes: (FileChange & { ready: string })[],
  state: SyncedState,
): void {
  const removed = changes.filter(({ path, version }) =>
    !version && lstatOrNull(pathInside(root, path))?.isFile
  );
  const keepsCopies = changes.some(({ path }) => lstatOrNull(pathInside(root, path)));
  changeFiles(projectArea(root), (files) => {
    for (const change of changes) setAside(files, root, change);
    for (const { path } of removed) files.remove(join(root, path));
    for (const { path, ready } of changes.filter(({ version }) => version)) {
      if (lstatOrNull(join(root, path))?.isDirectory) files.remove(join(root, path));
      files.adopt(join(root, path), ready);
    }
    files.write(syncFolder(root, "state.json"), storedText(state));
    files.remove(syncFolder(root, FORMER_JOURNAL));
  }, { keepsCopies });
  discard(syncFolder(root, "ready"));
  for (const { path } of removed) removeEmptyFolders(root, dirname(join(root, path)));
}

function removeEmptyFolders(root: string, folder: string): void {
  if (folder === root || !lstatOrNull(folder)?.isDirectory || [...Deno.readDirSync(folder)].length > 0) {
    return;
  }
  Deno.removeSync(folder);
  removeEmptyFolders(root, dirname(folder));
}
