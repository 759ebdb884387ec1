// Finished changes, with a copy of all that they replaced or removed. A counter orders them: clocks may be wrong.
import { join } from "node:path";
import { discard, exists } from "../files.ts";
import { type ChangeArea, pendingFolder } from "./area.ts";

export const MOST_CHANGES_KEPT = 200;

/** The numbers of the changes that are kept, the newest first. */
export function keptChanges(area: ChangeArea): number[] {
  if (!exists(area.folder)) return [];
  return Array.from(Deno.readDirSync(area.folder), ({ name }) => name).filter((name) =>
    /^[1-9]\d*$/.test(name)
  )
    .map(Number).sort((a, b) => b - a);
}

export function changeFolder(area: ChangeArea, number: number): string {
  return join(area.folder, String(number));
}

let newestOwnNumber: number | undefined;

/** The last change that this process made and kept. */
export function newestOwnChange(): number | undefined {
  return newestOwnNumber;
}

export function keepPendingChange(area: ChangeArea): void {
  const older = keptChanges(area);
  newestOwnNumber = (older[0] ?? 0) + 1;
  Deno.renameSync(pendingFolder(area), changeFolder(area, newestOwnNumber));
  for (const number of older.slice(MOST_CHANGES_KEPT - 1)) discard(changeFolder(area, number));
}
