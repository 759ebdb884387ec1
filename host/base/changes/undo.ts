import { cpSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { UserError } from "../errors.ts";
import { discard, exists } from "../files.ts";
import { changeFiles, lockProject } from "../transaction.ts";
import type { ChangeArea } from "./area.ts";
import { changeFolder, keptChanges } from "./history.ts";
import { fingerprintOf, type Journal, readJournal } from "./journal.ts";

/** Where copies wait on their way back into the project. */
const SCRATCH = "copies-to-bring-back";

export interface PastChange {
  number: number;
  /** Such as "removed src/missions/m02_fetch_mission.ts". */
  effects: string[];
}

/** The newest first. */
export function listChanges(area: ChangeArea): PastChange[] {
  return keptChanges(area).flatMap((number) => {
    const journal = readJournal(area, changeFolder(area, number));
    return journal ? [{ number, effects: effectsOf(journal, changeFolder(area, number)) }] : [];
  });
}

/** Takes a change back, by default the newest that stands. That is a change too, so it can be taken back in turn. */
export function undoChange(area: ChangeArea, wanted?: number, { force = false } = {}): PastChange {
  const scratch = join(area.folder, SCRATCH);
  using _lock = lockProject(area);
  const number = wanted ?? newestStanding(area) ?? 0;
  return changeFiles(area, (files) => {
    const folder = changeFolder(area, number);
    const journal = readJournal(area, folder);
    if (!journal) {
      throw wanted === undefined
        ? new UserError("There is no change to undo")
        : new UserError(`There is no change ${wanted}`, { fix: "Add --list to see those that are kept." });
    }
    discard(scratch);
    const copyOf = (slot: string) => {
      cpSync(join(folder, slot), join(scratch, slot), { recursive: true, verbatimSymlinks: true });
      return join(scratch, slot);
    };
    for (const { path, oldSlot, fingerprint } of journal.written) {
      const target = resolve(area.root, path);
      const hadOld = exists(join(folder, oldSlot));
      if (!force && fingerprintOf(target) !== fingerprint) {
        throw new UserError(`This file has changed since change ${number}`, {
          at: { file: target },
          why: hadOld ? `What it held before that change is in ${join(folder, oldSlot)}.` : undefined,
          fix: "Add --force to go back all the same. The file as it is now is kept too.",
        });
      }
      if (hadOld) files.adopt(target, copyOf(oldSlot));
      else files.remove(target);
    }
    // Names may have been swapped, so everything steps aside first.
    const movedSlots = new Set(journal.moved.map(({ slot }) => slot));
    for (const { path, slot } of journal.moved.toReversed()) {
      files.rename(resolve(area.root, path), join(scratch, slot));
    }
    for (const { path, slot } of journal.takenOut.toReversed()) {
      if (isBroughtBack(path)) files.remove(join(scratch, slot));
      else files.rename(movedSlots.has(slot) ? join(scratch, slot) : copyOf(slot), resolve(area.root, path));
    }
    return { number, effects: effectsOf(journal, folder) };
  }, { undoes: number });
}

/** Skips undos and what they took back, so that each undo goes one change further back. */
function newestStanding(area: ChangeArea): number | undefined {
  const undone = new Set<number>();
  for (const number of keptChanges(area)) {
    if (undone.has(number)) continue;
    const undoes = readJournal(area, changeFolder(area, number))?.undoes;
    if (undoes === undefined) return number;
    undone.add(undoes);
  }
}

function effectsOf({ takenOut, moved, written }: Journal, folder: string): string[] {
  const newPaths = new Map(moved.map(({ path, slot }) => [slot, path]));
  return [
    ...takenOut.map(({ path, slot }) => {
      if (isBroughtBack(path)) return `brought back ${newPaths.get(slot)}`;
      return newPaths.has(slot) ? `moved ${path} to ${newPaths.get(slot)}` : `removed ${path}`;
    }),
    ...written.map(({ path, oldSlot }) => `${exists(join(folder, oldSlot)) ? "changed" : "created"} ${path}`),
  ];
}

function isBroughtBack(takenOutPath: string): boolean {
  return basename(dirname(takenOutPath)) === SCRATCH;
}
