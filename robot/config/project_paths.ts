// What Denkit keeps for a project, all in one folder that neither git nor a sync copies.
import { join } from "node:path";
import type { ChangeArea } from "../../host/base/transaction.ts";

export const STATE_FOLDER = ".raccoon";

/** From the root: what a project adds to the simulator. */
export const MODELS_FILE = "src/simulation.ts";

/**
 * - `cache`: what can be made again
 * - `types`: declarations for the editor
 * - `runs`: what past runs left
 * - `link`, `sync`: the laptop's and the robot's memory of the last sync
 * - `changes`: the lock, the journal, and a copy of what each command replaced or removed
 * - `replaced`: copies of what a sync replaced or removed
 */
export type StatePart = "cache" | "types" | "runs" | "link" | "sync" | "changes" | "replaced";

export function statePath(root: string, part: StatePart, ...names: string[]): string {
  return join(root, STATE_FOLDER, part, ...names);
}

/** The project, as `changeFiles` and `lockProject` take it. */
export function projectArea(root: string): ChangeArea {
  return { root, folder: statePath(root, "changes") };
}
