import { dirname, join } from "node:path";
import { UserError } from "../errors.ts";
import { exists, statOrNull } from "../files.ts";

/** A project, as far as changing its files goes. */
export interface ChangeArea {
  root: string;
  /** Holds the lock, the change that is under way, and a numbered folder for each earlier one. */
  folder: string;
}

const WAIT_LIMIT_MS = 30_000;
const RETRY_MS = 5;

/** A lock belongs to an open file, so this thread would otherwise wait for itself. */
const held = new Map<string, { file: Deno.FsFile; holders: number }>();

export function pendingFolder(area: ChangeArea): string {
  return join(area.folder, "pending");
}

/** Keeps other commands from changing the project. The lock also ends with its process. */
export function lockArea(area: ChangeArea): Disposable {
  const lock = held.get(area.folder) ?? { file: waitForLock(area), holders: 0 };
  held.set(area.folder, lock);
  lock.holders++;
  return {
    [Symbol.dispose]() {
      if (--lock.holders > 0) return;
      held.delete(area.folder);
      lock.file.close();
    },
  };
}

/** KIPR's program list starts runs as root. What they leave must not shut the project's owner out. */
export function makeOwnFolder(area: ChangeArea, folder: string): void {
  if (exists(folder)) return;
  makeOwnFolder(area, dirname(folder));
  Deno.mkdirSync(folder, { recursive: true });
  const owner = Deno.uid() === 0 ? statOrNull(area.root) : null;
  if (owner?.uid) Deno.chownSync(folder, owner.uid, owner.gid);
}

function waitForLock(area: ChangeArea): Deno.FsFile {
  const path = join(area.folder, "lock");
  if (!exists(path)) {
    makeOwnFolder(area, area.folder);
    Deno.writeTextFileSync(join(area.folder, ".gitignore"), "*\n");
    Deno.openSync(path, { create: true, write: true }).close();
  }
  const file = Deno.openSync(path);
  const pause = new Int32Array(new SharedArrayBuffer(4));
  for (const deadline = performance.now() + WAIT_LIMIT_MS; performance.now() < deadline;) {
    if (tryLock(file)) return file;
    Atomics.wait(pause, 0, 0, RETRY_MS);
  }
  file.close();
  throw new UserError(`Another command has been changing this project for ${WAIT_LIMIT_MS / 1000} seconds`, {
    at: { file: area.root },
    fix: "Let it finish or end it, and try again.",
  });
}

function tryLock(file: Deno.FsFile): boolean {
  try {
    return file.tryLockSync(true);
  } catch {
    // Some network drives have no locks. Each change is still all or nothing there.
    return true;
  }
}
