import { basename, dirname, join } from "node:path";
import { writeFileAtomic, type WriteOptions } from "./atomic_write.ts";
import { messageOf, UserError } from "./errors.ts";
import { exists, statOrNull } from "./files.ts";

/** Changes to files and folders, which take effect in the order they are asked for. */
export interface FileChanges {
  /** Creates or replaces a file, and creates the folders above it. */
  write(path: string, data: string | Uint8Array, options?: WriteOptions): void;
  /** Removes a file, or a folder with all it holds. A missing one is no error. */
  remove(path: string): void;
  /** Moves a file or folder. It refuses to replace another. */
  rename(from: string, to: string): void;
}

/**
 * Makes all of the changes that `plan` asks for, or none. Nothing is touched until `plan` has returned,
 * so it still reads the old files, and may throw at any point.
 *
 * @example
 * ```ts
 * changeFiles((files) => {
 *   files.rename("old.ts", "new.ts");
 *   files.write("list.yml", "- New\n");
 * });
 * ```
 */
export function changeFiles<Result>(plan: (files: FileChanges) => Result): Result {
  const transaction = new Transaction();
  const steps: (() => void)[] = [];
  const result = plan({
    write: (path, data, options) => void steps.push(() => transaction.write(path, data, options)),
    remove: (path) => void steps.push(() => transaction.remove(path)),
    rename: (from, to) => void steps.push(() => transaction.rename(from, to)),
  });
  try {
    for (const step of steps) step();
  } catch (error) {
    transaction.rollBack(error);
    throw error;
  }
  transaction.finish();
  return result;
}

// What is replaced or removed waits under a hidden name until the end. Undoing is then only renaming,
// which still works when the disk is full.
class Transaction implements FileChanges {
  #undoSteps: (() => void)[] = [];
  #setAside: string[] = [];

  write(path: string, data: string | Uint8Array, options?: WriteOptions): void {
    const old = statOrNull(path);
    if (old?.isDirectory) throw new UserError("A folder stands where a file belongs", { at: { file: path } });
    if (!old) {
      this.#makeFolder(dirname(path));
      writeFileAtomic(path, data, options);
      this.#undoSteps.push(() => Deno.removeSync(path));
      return;
    }
    const target = Deno.realPathSync(path);
    const backup = this.#hiddenName(target);
    this.#undoSteps.push(() => {
      if (exists(backup)) Deno.removeSync(backup);
    });
    Deno.copyFileSync(target, backup);
    writeFileAtomic(target, data, options);
    this.#undoSteps.push(() => Deno.renameSync(backup, target));
  }

  remove(path: string): void {
    if (exists(path)) this.#move(path, this.#hiddenName(path));
  }

  rename(from: string, to: string): void {
    if (from === to) return;
    // Moving aside first lets a name change only its case on a file system that ignores case.
    const waypoint = this.#hiddenName(from);
    this.#move(from, waypoint);
    if (exists(to)) {
      throw new UserError("This already exists", { at: { file: to }, fix: "Move it away first." });
    }
    this.#makeFolder(dirname(to));
    this.#move(waypoint, to);
    this.#setAside = this.#setAside.map((path) => {
      return path.startsWith(join(from, "/")) ? join(to, path.slice(from.length)) : path;
    });
  }

  finish(): void {
    for (const path of this.#setAside) {
      if (exists(path)) Deno.removeSync(path, { recursive: true });
    }
  }

  rollBack(cause: unknown): void {
    for (const undo of this.#undoSteps.toReversed()) {
      try {
        undo();
      } catch (error) {
        throw new UserError(`${messageOf(cause)}, and undoing the earlier changes failed too`, {
          why: messageOf(error),
          fix: `The old contents are in ${this.#setAside.filter(exists).join(", ")}`,
        });
      }
    }
  }

  #move(from: string, to: string): void {
    Deno.renameSync(from, to);
    this.#undoSteps.push(() => Deno.renameSync(to, from));
  }

  #makeFolder(folder: string): void {
    if (statOrNull(folder)?.isDirectory) return;
    this.#makeFolder(dirname(folder));
    Deno.mkdirSync(folder);
    this.#undoSteps.push(() => Deno.removeSync(folder));
  }

  #hiddenName(path: string): string {
    const hidden = join(dirname(path), `.${basename(path)}.${crypto.randomUUID().slice(0, 8)}.old`);
    this.#setAside.push(hidden);
    return hidden;
  }
}
