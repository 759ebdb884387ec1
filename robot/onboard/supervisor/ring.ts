import { createInheritableMemory, mapMemory } from "./posix.ts";

const COUNTS_BYTES = 8;
const [WRITTEN, TAKEN] = [0, 1];
/** A piece is its length and kind in these bytes, then its content, then padding to a multiple of eight. */
const HEAD_BYTES = 4;

export const PieceKind = { TEXT: 0, ROWS: 1 } as const;
export type PieceKind = typeof PieceKind[keyof typeof PieceKind];

export interface Piece {
  kind: PieceKind;
  bytes: Uint8Array;
}

/**
 * Bytes on their way from the mission process to the supervisor, in memory that both share. Writing to a pipe
 * would wake the supervisor, which then takes the processor in the middle of a tick.
 */
export class Ring {
  readonly descriptor: number;
  private readonly counts: Int32Array;
  private readonly heads: Int32Array;
  private readonly bytes: Uint8Array;

  /** The size is a power of two. */
  constructor(descriptor?: number, private readonly sizeBytes = 2 ** 17) {
    this.descriptor = descriptor ?? createInheritableMemory(COUNTS_BYTES + sizeBytes);
    const memory = mapMemory(this.descriptor, COUNTS_BYTES + sizeBytes);
    this.counts = new Int32Array(memory, 0, 2);
    this.heads = new Int32Array(memory, COUNTS_BYTES);
    this.bytes = new Uint8Array(memory, COUNTS_BYTES);
  }

  /** Where the next piece's content goes: four bytes at least, or null if the ring is full. */
  room(): Uint8Array | null {
    const { counts, sizeBytes } = this;
    const at = counts[WRITTEN] & sizeBytes - 1;
    const free = sizeBytes - (counts[WRITTEN] - Atomics.load(counts, TAKEN) | 0);
    return free === 0 ? null : this.bytes.subarray(at + HEAD_BYTES, Math.min(at + free, sizeBytes));
  }

  /** Hands over the first bytes of `room`. A writer that dies before this leaves no half of a piece. */
  commit(kind: PieceKind, length: number): void {
    const written = this.counts[WRITTEN];
    this.heads[(written & this.sizeBytes - 1) >> 2] = length << 1 | kind;
    Atomics.store(this.counts, WRITTEN, written + sizeOf(length));
  }

  take(): Piece[] {
    const { counts } = this;
    const pieces: Piece[] = [];
    for (const written = Atomics.load(counts, WRITTEN); (written - counts[TAKEN] | 0) > 0;) {
      const at = counts[TAKEN] & this.sizeBytes - 1;
      const length = this.heads[at >> 2] >>> 1;
      const bytes = this.bytes.slice(at + HEAD_BYTES, at + HEAD_BYTES + length);
      pieces.push({ kind: (this.heads[at >> 2] & 1) as PieceKind, bytes });
      Atomics.store(counts, TAKEN, counts[TAKEN] + sizeOf(length));
    }
    return pieces;
  }
}

function sizeOf(length: number): number {
  return HEAD_BYTES + length + 7 & ~7;
}

/** Writes text and rows to a ring in order, and keeps what does not fit for the next `flush`. */
export class RingWriter {
  /** Characters and bytes. */
  waitingLength = 0;
  private readonly waiting: (string | Uint8Array)[] = [];
  private readonly encoder = new TextEncoder();

  constructor(private readonly ring: Ring) {}

  /** The caller may use its bytes again afterwards. */
  write(part: string | Uint8Array): void {
    const count = this.waitingLength === 0 ? this.put(part) : 0;
    if (count === part.length) return;
    this.waiting.push(part.slice(count));
    this.waitingLength += part.length - count;
  }

  /** Whether nothing waits any more. */
  flush(): boolean {
    while (this.waitingLength > 0) {
      const part = this.waiting[0];
      const count = this.put(part);
      this.waitingLength -= count;
      if (count < part.length) return (this.waiting[0] = restOf(part, count), false);
      this.waiting.shift();
    }
    return true;
  }

  /** Returns how much of it has fitted. */
  private put(part: string | Uint8Array): number {
    let count = 0;
    for (let room; count < part.length && (room = this.ring.room());) {
      const rest = count === 0 ? part : restOf(part, count);
      if (typeof rest === "string") {
        const { read, written } = this.encoder.encodeInto(rest, room);
        this.ring.commit(PieceKind.TEXT, written);
        count += read;
      } else {
        const fitting = rest.length > room.length ? rest.subarray(0, room.length) : rest;
        room.set(fitting);
        this.ring.commit(PieceKind.ROWS, fitting.length);
        count += fitting.length;
      }
    }
    return count;
  }
}

function restOf(part: string | Uint8Array, from: number): string | Uint8Array {
  return typeof part === "string" ? part.slice(from) : part.subarray(from);
}
