// Recordings in run folders.
import { join } from "node:path";
import { messageOf, type Problem, UserError } from "../../host/base/errors.ts";
import { statOrNull } from "../../host/base/files.ts";
import { RECORDING_FILE, type RecordingHeader } from "./recording/format.ts";
import { Recording } from "./recording/recording.ts";

const MOST_RECORDING_MB = 256;

/** A recording that has its header. */
export type LoadedRecording = Recording & { header: RecordingHeader };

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

/** For a recording that lacks its end. `what` is what stops there, such as "the replay". */
export function cutWarning({ isDamaged, tickCount }: Recording, what: string): Problem {
  const cause = isDamaged ? "is damaged" : "was cut short";
  return { message: `The recording ${cause} after ${tickCount} ticks, so ${what} ends there` };
}
