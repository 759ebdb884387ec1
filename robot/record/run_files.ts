// Recordings in run folders.
import { dirname, join, resolve } from "node:path";
import { messageOf, UserError } from "../../host/base/errors.ts";
import { statOrNull } from "../../host/base/files.ts";
import { RECORDING_FILE, type RecordingHeader } from "./recording/format.ts";
import { Recording } from "./recording/recording.ts";
import { findRun, runsFolder } from "./run_logs.ts";

const MOST_RECORDING_MB = 256;

/** A recording that has its header. */
export type LoadedRecording = Recording & { header: RecordingHeader };

/** The folder that a user means: by its path, by its name, or by its # in `raccoon logs`. */
export function findRunFolder(given: string, root: string, runs: string = runsFolder(root)): string {
  if (/^\d{1,9}$/.test(given)) return findRun(runs, Number(given)).folder;
  // A report's `runFolder` counts from the project's root, wherever the user stands.
  for (const base of [".", root, runs]) {
    const path = resolve(base, given);
    const details = statOrNull(path);
    if (details) return details.isDirectory ? path : dirname(path);
  }
  throw new UserError(`There is no run folder ${given}`, { fix: "`raccoon logs` lists the runs." });
}

/** Reads a run folder's recording, as far as it is sound. */
export function loadRecording(folder: string): LoadedRecording {
  const file = join(folder, RECORDING_FILE);
  const details = statOrNull(file);
  if (!details) {
    throw new UserError("This run has no recording", {
      at: { file: folder },
      why: "It was run with --no-record, or not by Denkit.",
    });
  }
  try {
    if (details.size > MOST_RECORDING_MB * 2 ** 20) {
      throw new UserError(`A recording can have ${MOST_RECORDING_MB} MB at most`);
    }
    const recording = new Recording().push(Deno.readFileSync(file));
    if (recording.header && recording.tickCount > 0) return recording as LoadedRecording;
    throw new UserError(`The recording ${recording.isDamaged ? "is damaged" : "ends"} before its first tick`);
  } catch (error) {
    throw new UserError(messageOf(error), { at: { file } });
  }
}
