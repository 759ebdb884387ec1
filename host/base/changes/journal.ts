// A change on the disk. Its folder has a slot for all that comes in or goes out, and the journal, whose name
// says which round is under way. Whether a slot exists says whether its step is done.
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { flush, writeFileAtomic, writeNewFile } from "../atomic_write.ts";
import { checksumOf } from "../checksum.ts";
import { UserError } from "../errors.ts";
import { discard, exists, linkOrCopy, lstatOrNull, move } from "../files.ts";
import { type ChangeArea, makeOwnFolder, pendingFolder } from "./area.ts";
import { alreadyExists, type Plan } from "./plan.ts";

const JOURNAL_VERSION = 1;
const MOST_FINGERPRINTED_BYTES = 2 ** 22;
const TAKING_OUT = "taking-out.json";
const PUTTING_IN = "journal.json";

/** Paths are relative to the root where they lie inside it, so that a project can be moved. */
export interface Journal {
  version: number;
  root: string;
  keepsCopies: boolean;
  undoes?: number;
  /** The deepest first. */
  takenOut: Placement[];
  /** The shallowest first. */
  moved: Placement[];
  written: (Placement & { oldSlot: string; fingerprint?: number })[];
}

export interface Placement {
  path: string;
  slot: string;
}

/** Writes the new files into their slots, and then the journal. From there on the change counts as made. */
export function beginChange(
  area: ChangeArea,
  plan: Plan,
  { keepsCopies, undoes }: Pick<Journal, "keepsCopies" | "undoes">,
): Journal {
  const folder = pendingFolder(area);
  discard(folder);
  makeOwnFolder(area, folder);
  let slots = 0;
  // A slot ends like its file, so that people can find a copy.
  const slotFor = (path: string) => `${++slots}-${basename(path).slice(-80)}`;
  const stored = (path: string) =>
    path.startsWith(resolve(area.root) + sep) ? relative(area.root, path) : path;
  const slotByOrigin = new Map(
    [...plan.takenOut].sort((a, b) => b.length - a.length).map((path) => [path, slotFor(path)]),
  );
  try {
    const journal: Journal = {
      version: JOURNAL_VERSION,
      root: resolve(area.root),
      keepsCopies,
      undoes,
      takenOut: Array.from(slotByOrigin, ([path, slot]) => ({ path: stored(path), slot })),
      moved: [...plan.moved].sort(([a], [b]) => a.length - b.length)
        .map(([path, origin]) => ({ path: stored(path), slot: slotByOrigin.get(origin)! })),
      written: Array.from(plan.written, ([path, file]) => {
        const oldSlot = slotFor(path);
        const slot = `new-${oldSlot}`;
        if ("data" in file) writeNewFile(join(folder, slot), file.data, file.mode, file.durable);
        else move(file.readyFile, join(folder, slot));
        const fingerprint = keepsCopies ? fingerprintOf(join(folder, slot)) : undefined;
        return { path: stored(path), slot, oldSlot, fingerprint };
      }),
    };
    writeFileAtomic(join(folder, slotByOrigin.size > 0 ? TAKING_OUT : PUTTING_IN), JSON.stringify(journal));
    flush(area.folder);
    return journal;
  } catch (error) {
    discard(folder);
    throw error;
  }
}

/** The journal in a change's folder, if it has come that far. */
export function readJournal(area: ChangeArea, folder: string): Journal | undefined {
  const file = [TAKING_OUT, PUTTING_IN].map((name) => join(folder, name)).find(exists);
  if (!file) return undefined;
  const refuse = (why: string) =>
    new UserError("Denkit cannot use this record of a change", {
      at: { file },
      why,
      fix: "Take the files that you miss from its folder, and then move that folder away.",
    });
  let journal: Journal, placements: Placement[];
  try {
    journal = JSON.parse(Deno.readTextFileSync(file));
    if (journal.version > JOURNAL_VERSION) throw refuse("A newer Denkit wrote it.");
    placements = [
      ...journal.takenOut,
      ...journal.moved,
      ...journal.written.flatMap((each) => [each, { ...each, slot: each.oldSlot }]),
    ];
    if (placements.some(({ path, slot }) => path.split(/[\\/]/).includes("..") || basename(slot) !== slot)) {
      throw new Error();
    }
  } catch (error) {
    throw error instanceof UserError ? error : refuse("It is damaged.");
  }
  if (journal.root !== resolve(area.root) && placements.some(({ path }) => isAbsolute(path))) {
    throw refuse(`It was made in ${journal.root}, and changes files outside that folder.`);
  }
  return journal;
}

/** Goes on from wherever the change has got to. `madeFolders` gains each folder that it makes. */
export function rollForward(area: ChangeArea, journal: Journal, madeFolders: string[]): void {
  const inSlot = (slot: string) => join(pendingFolder(area), slot);
  const flushAbove = (placements: Placement[]) => {
    const folders = [...placements.map(({ path }) => resolve(area.root, path)), ...madeFolders].map(dirname);
    for (const folder of new Set([...folders, pendingFolder(area)])) flush(folder);
  };
  if (exists(inSlot(TAKING_OUT))) {
    for (const { path, slot } of journal.takenOut) {
      if (!exists(inSlot(slot))) move(resolve(area.root, path), inSlot(slot));
    }
    flushAbove(journal.takenOut);
    Deno.renameSync(inSlot(TAKING_OUT), inSlot(PUTTING_IN));
    flush(pendingFolder(area));
  }
  const arrivals: (Placement & { oldSlot?: string })[] = [...journal.moved, ...journal.written];
  for (const { path, slot, oldSlot } of arrivals.filter(({ slot }) => exists(inSlot(slot)))) {
    const target = resolve(area.root, path);
    // Undoing a change leaves the folders that it made, empty.
    if (!oldSlot && holdsNoFile(target)) discard(target);
    const old = lstatOrNull(target);
    if (old && !oldSlot) throw alreadyExists(target);
    if (old?.isDirectory) {
      throw new UserError("A folder stands where a file belongs", { at: { file: target } });
    }
    if (old) keepCopy(target, inSlot(oldSlot!));
    makeFolder(dirname(target), madeFolders);
    move(inSlot(slot), target);
  }
  flushAbove(arrivals);
}

/** The exact reverse, which only renames, so that it works on a full disk and can itself be interrupted. */
export function rollBack(area: ChangeArea, journal: Journal, madeFolders: string[]): void {
  const inSlot = (slot: string) => join(pendingFolder(area), slot);
  if (exists(inSlot(PUTTING_IN))) {
    const arrivals: (Placement & { oldSlot?: string })[] = [...journal.moved, ...journal.written];
    for (const { path, slot, oldSlot } of arrivals.filter(({ slot }) => !exists(inSlot(slot))).reverse()) {
      const target = resolve(area.root, path);
      if (exists(target)) move(target, inSlot(slot));
      if (oldSlot && exists(inSlot(oldSlot))) move(inSlot(oldSlot), target);
    }
    for (const folder of madeFolders.toReversed()) Deno.removeSync(folder);
    Deno.renameSync(inSlot(PUTTING_IN), inSlot(TAKING_OUT));
  }
  for (const { path, slot } of journal.takenOut.toReversed()) {
    const target = resolve(area.root, path);
    if (!exists(inSlot(slot))) continue;
    if (exists(target)) throw alreadyExists(target);
    move(inSlot(slot), target);
  }
  dropChange(area);
}

export function dropChange(area: ChangeArea): void {
  for (const name of [TAKING_OUT, PUTTING_IN]) discard(join(pendingFolder(area), name));
  discard(pendingFolder(area));
}

/** Enough to tell whether somebody has edited a file since. Nobody edits a huge one, so its size will do. */
export function fingerprintOf(path: string): number | undefined {
  const info = lstatOrNull(path);
  if (!info?.isFile) return undefined;
  if (info.size > MOST_FINGERPRINTED_BYTES) return info.size;
  return checksumOf(Deno.readFileSync(path));
}

// The file stays in place until its successor is renamed over it, so a reader never misses it.
function keepCopy(file: string, copy: string): void {
  discard(copy);
  if (linkOrCopy(file, copy) === "copied") flush(copy);
}

function holdsNoFile(path: string): boolean {
  if (!lstatOrNull(path)?.isDirectory) return false;
  return Array.from(Deno.readDirSync(path)).every(({ name }) => holdsNoFile(join(path, name)));
}

function makeFolder(folder: string, made: string[]): void {
  if (exists(folder)) return;
  makeFolder(dirname(folder), made);
  Deno.mkdirSync(folder);
  made.push(folder);
}
