// What Denkit keeps for a project, all in one folder that neither git nor a sync copies.
import { join } from "node:path";

export const STATE_FOLDER = ".raccoon";

/**
 * - `cache`: what can be made again
 * - `types`: declarations for the editor
 * - `runs`: what past runs left
 * - `link`, `sync`: the laptop's and the robot's memory of the last sync
 * - `replaced`: copies of what a command replaced or removed
 */
export type StatePart = "cache" | "types" | "runs" | "link" | "sync" | "replaced";

export function statePath(root: string, part: StatePart, ...names: string[]): string {
  return join(root, STATE_FOLDER, part, ...names);
}
