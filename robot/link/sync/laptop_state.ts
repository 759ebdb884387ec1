// What the laptop remembers between syncs. Losing it costs a few bytes or a question, and never a file.
import { statePath } from "../../config/project_paths.ts";
import { readStored, writeStored } from "../stored_json.ts";
import type { ValueEdit } from "./yaml_merge.ts";

export interface LaptopState {
  token: string;
  /** The manifest of the last sync. */
  synced: [string, string][];
  /** The text of the last calibration file that came from a robot or went to one. */
  calibration: string | null;
  /** Whether a value in it was changed on both sides, and nobody has chosen yet. */
  isDisputed: boolean;
  /** Values that came from the robot in a sync that was then cut off. They are not the user's edits. */
  unrecorded: (ValueEdit & { path: string })[];
}

const stateFile = (root: string): string => statePath(root, "link", "sync.json");

export function readLaptopState(root: string): LaptopState {
  const fresh = {
    token: crypto.randomUUID(),
    synced: [],
    calibration: null,
    isDisputed: false,
    unrecorded: [],
  };
  return { ...fresh, ...readStored<LaptopState>(stateFile(root)) };
}

export function writeLaptopState(root: string, state: LaptopState): void {
  writeStored(stateFile(root), state, { durable: false });
}
