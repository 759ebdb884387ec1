// The one way in which commands change a project's files.
import { type ChangeArea, lockArea, pendingFolder } from "./changes/area.ts";
import { keepPendingChange } from "./changes/history.ts";
import {
  beginChange,
  dropChange,
  type Journal,
  readJournal,
  rollBack,
  rollForward,
} from "./changes/journal.ts";
import { type FileChanges, Plan } from "./changes/plan.ts";
import { messageOf, printWarning, UserError } from "./errors.ts";
import { exists } from "./files.ts";

export type { ChangeArea, FileChanges };

export interface ChangeOptions {
  /** Turn it off only for files that can be made again. Such a change cannot be undone. */
  keepsCopies?: boolean;
  /** The number of the change that this one takes back. */
  undoes?: number;
}

/**
 * Makes all of the changes that `plan` asks for, or none, also across a kill or a power cut. Nothing is touched
 * until `plan` has returned, so it reads the old files, under the project's lock, and may throw at any point.
 *
 * @example
 * ```ts
 * changeFiles(area, (files) => {
 *   files.rename("old.ts", "new.ts");
 *   files.write("list.yml", "- New\n");
 * });
 * ```
 */
export function changeFiles<Result>(
  area: ChangeArea,
  plan: (files: FileChanges) => Result,
  { keepsCopies = true, undoes }: ChangeOptions = {},
): Result {
  using _lock = lockProject(area);
  const changes = new Plan();
  const result = plan(changes);
  if (!changes.isEmpty) complete(area, beginChange(area, changes, { keepsCopies, undoes }));
  return result;
}

/** Keeps other commands out, and first completes a change that was interrupted. It may be taken twice. */
export function lockProject(area: ChangeArea): Disposable {
  using onFailure = new DisposableStack();
  onFailure.use(lockArea(area));
  const journal = readJournal(area, pendingFolder(area));
  try {
    if (journal) complete(area, journal);
  } catch (error) {
    if (exists(pendingFolder(area))) throw error;
    printWarning({
      message: "An interrupted change could not be finished, so it was undone",
      why: messageOf(error),
    });
  }
  return onFailure.move();
}

/** For every command that opens a project. It costs one look at the disk unless there is such a change. */
export function finishInterruptedChange(area: ChangeArea): void {
  if (!exists(pendingFolder(area))) return;
  using _lock = lockProject(area);
  dropChange(area);
}

function complete(area: ChangeArea, journal: Journal): void {
  const madeFolders: string[] = [];
  try {
    rollForward(area, journal, madeFolders);
  } catch (cause) {
    try {
      rollBack(area, journal, madeFolders);
    } catch (error) {
      throw new UserError(`${messageOf(cause)}, and undoing the earlier changes failed too`, {
        why: messageOf(error),
        fix: `Nothing is lost: what is not in its place is in ${
          pendingFolder(area)
        }. Mend the cause and try again.`,
      });
    }
    throw cause;
  }
  if (journal.keepsCopies) keepPendingChange(area);
  else dropChange(area);
}
