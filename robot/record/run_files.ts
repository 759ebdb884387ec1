// Recordings in run folders.
import { join } from "node:path";
import { messageOf, type Problem, UserError } from "../../host/base/errors.ts";
import { statOrNull } from "../../host/base/files.ts";
import { RECORDING_FILE, type RecordingHeader } from "./recording/format.ts";
import { Recording } from "./recording/recording.ts";
import { type LongTrace, longTraceOf } from "./trace/long_trace.ts";
import { collectGarbage } from "../../host/base/memory.ts";

const MOST_RECORDING_MB = 256;
const PIECE_BYTES = 2 ** 17;
const PIECES_PER_COLLECTION = 12;

type Extent = Pick<Recording, "isDamaged" | "tickCount">;

/** A recording that has its header. */
export type LoadedRecording = Recording & { header: RecordingHeader };

/** Reads a run folder's recording, as far as it is sound. */
export function loadRecording(folder: string, name: string = RECORDING_FILE): LoadedRecording {
  return readChecked(
    folder,
    name,
    (file) => new Recording().push(Deno.readFileSync(file)),
  ) as LoadedRecording;
}

/** The same for reading it in parts. */
export function openLongTrace(folder: string): LongTrace {
  return readChecked(folder, RECORDING_FILE, (file) => longTraceOf(() => piecesOf(file)));
}

function readChecked<Read extends Extent>(folder: string, name: string, read: (file: string) => Read): Read {
  const file = join(folder, name);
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
    const recording = read(file);
    if (recording.tickCount > 0) return recording;
    throw new UserError(`The recording ${recording.isDamaged ? "is damaged" : "ends"} before its first tick`);
  } catch (error) {
    throw new UserError(messageOf(error), { at: { file } });
  }
}

function* piecesOf(path: string): Generator<Uint8Array> {
  using file = Deno.openSync(path);
  for (let count = 1;; count++) {
    const piece = new Uint8Array(PIECE_BYTES);
    const size = file.readSync(piece);
    if (!size) return;
    yield piece.subarray(0, size);
    if (count % PIECES_PER_COLLECTION === 0) collectGarbage();
  }
}

/** For a recording that lacks its end. `what` is what stops there, such as "the replay". */
export function cutWarning({ isDamaged, tickCount }: Extent, what: string): Problem {
  const cause = isDamaged ? "is damaged" : "was cut short";
  return { message: `The recording ${cause} after ${tickCount} ticks, so ${what} ends there` };
}
