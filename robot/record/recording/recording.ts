import { Pose } from "../../control/pose.ts";
import { type Chunk, FIRST_LINE_BYTES, joinBytes, parseChunk, SIGNATURE } from "./chunks.ts";
import {
  COLUMNS,
  type Note,
  RECORDING_VERSION,
  type RecordingHeader,
  type RunEnd,
  UNITS_PER_M,
  UNITS_PER_RAD,
} from "./format.ts";
import { decodeRows, mostRowsIn } from "./rows.ts";
import { NoteParser, parseHeader } from "./shapes.ts";

const scratchFloat = new Float64Array(1);
const scratchHalves = new Int32Array(scratchFloat.buffer);

/** A recording as far as it has arrived. It touches no file, so a browser can use it too. */
export class Recording {
  /** Undefined until its bytes have come. */
  header: RecordingHeader | undefined;
  tickCount = 0;
  /** `COLUMNS` numbers for each tick, and room for more. */
  rows: Int32Array = new Int32Array(0);
  /** In the order of their ticks. */
  readonly notes: Note[] = [];
  /** When the start signal came, on the run's clock. */
  startSignalS: number | undefined;
  /** Undefined while the run is under way, and for ever if it was cut short. */
  end: RunEnd | undefined;
  /** Whether reading stopped at bytes that fail their checksum, or make no sense. All before them is sound. */
  isDamaged = false;
  private unread: Uint8Array = new Uint8Array(0);
  private readonly noteParser = new NoteParser();
  private hasFirstLine = false;

  /** Takes the next bytes, cut anywhere. It throws where they are not a recording of this version. */
  push(bytes: Uint8Array): this {
    if (this.isDamaged) return this;
    this.unread = this.unread.length === 0 ? bytes : joinBytes([this.unread, bytes]);
    if (!this.hasFirstLine && !this.takeFirstLine()) return this;
    for (;;) {
      const chunk = parseChunk(this.unread);
      this.isDamaged = chunk === "damaged";
      if (typeof chunk === "string") return this;
      this.unread = this.unread.subarray(chunk.sizeBytes);
      if (this.header) this.isDamaged = !this.takeChunk(chunk);
      else this.isDamaged = !(this.header = parseHeader(chunk.json));
      if (this.isDamaged) return this;
    }
  }

  /** Keeps only the first tick and the last few, so that a long recording can be read in level memory. */
  forgetAllBut(lastTicks: number): void {
    if (this.tickCount <= lastTicks + 1) return;
    this.rows.copyWithin(COLUMNS, (this.tickCount - lastTicks) * COLUMNS, this.tickCount * COLUMNS);
    this.tickCount = lastTicks + 1;
  }

  valueAt(tick: number, column: number): number {
    return this.rows[tick * COLUMNS + column];
  }

  floatAt(tick: number, column: number): number {
    scratchHalves[0] = this.valueAt(tick, column);
    scratchHalves[1] = this.valueAt(tick, column + 1);
    return scratchFloat[0];
  }

  poseAt(tick: number, column: number): Pose {
    return new Pose(
      this.valueAt(tick, column) / UNITS_PER_M,
      this.valueAt(tick, column + 1) / UNITS_PER_M,
      this.valueAt(tick, column + 2) / UNITS_PER_RAD,
    );
  }

  private takeFirstLine(): boolean {
    if (this.unread.length < FIRST_LINE_BYTES) return false;
    const [signature, version] = new TextDecoder().decode(this.unread.subarray(0, FIRST_LINE_BYTES)).split(
      " ",
    );
    if (signature !== SIGNATURE) throw new Error("This is not a Denkit recording");
    if (Number(version) !== RECORDING_VERSION) {
      throw new Error("A newer Denkit made this recording. Update Denkit to read it");
    }
    this.unread = this.unread.subarray(FIRST_LINE_BYTES);
    return this.hasFirstLine = true;
  }

  private takeChunk({ words, json }: Chunk): boolean {
    const notes = this.noteParser.parse(json);
    if (!notes) return false;
    const mostCells = (this.tickCount + mostRowsIn(words)) * COLUMNS;
    if (mostCells > this.rows.length) {
      const rows = new Int32Array(Math.max(mostCells, this.rows.length * 2));
      rows.set(this.rows);
      this.rows = rows;
    }
    this.tickCount = decodeRows(words, this.rows, this.tickCount);
    for (const note of notes) {
      if (note.kind === "start") this.startSignalS = note.timeS;
      if (note.kind === "end") this.end = note.end;
      this.notes.push(note);
    }
    return true;
  }
}

export { nextScreenJson } from "./format.ts";
