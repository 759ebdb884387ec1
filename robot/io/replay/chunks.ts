// A recording is a line of text with its version, and then chunks. Each chunk is three little-endian 32-bit
// numbers (a checksum of the rest, the bytes of rows, the bytes of JSON), the rows, the JSON, and padding to a
// multiple of four. The first chunk's JSON is the header, and every other's is a list of notes. A row is each
// column's change from the row before: 16 bits, or ESCAPE and then 32.
import { COLUMNS, RECORDING_VERSION } from "./format.ts";

export const SIGNATURE = "denkit-recording";
export const FIRST_LINE_BYTES = 20;

const HEAD_BYTES = 12;
const ESCAPE = -0x8000;
/** Far more than any chunk, so that a damaged length is not waited for. */
const MOST_CHUNK_BYTES = 2 ** 28;

export function firstLine(): Uint8Array {
  return new TextEncoder().encode(`${SIGNATURE} ${RECORDING_VERSION}`.padEnd(FIRST_LINE_BYTES - 1) + "\n");
}

/** Collects rows, and hands them out as chunks. */
export class ChunkWriter {
  private words = new Int16Array(64 * COLUMNS);
  private length = 0;
  private readonly lastRow = new Int32Array(COLUMNS);
  private readonly encoder = new TextEncoder();

  addRow(row: Int32Array): void {
    if (this.length + 3 * COLUMNS > this.words.length) this.grow();
    const { words, lastRow } = this;
    let length = this.length;
    for (let column = 0; column < COLUMNS; column++) {
      const value = row[column];
      const change = (value - lastRow[column]) | 0;
      lastRow[column] = value;
      if (change <= ESCAPE || change >= -ESCAPE) {
        words[length++] = ESCAPE;
        words[length++] = change >> 16;
      }
      words[length++] = change;
    }
    this.length = length;
  }

  /** The rows since the last chunk, with `content` as JSON. */
  takeChunk(content: unknown): Uint8Array {
    const json = this.encoder.encode(JSON.stringify(content));
    const rowBytes = this.length * 2;
    const numbers = new Int32Array(sizeOf(rowBytes, json.length) / 4);
    const chunk = new Uint8Array(numbers.buffer);
    new Int16Array(numbers.buffer, HEAD_BYTES).set(this.words.subarray(0, this.length));
    chunk.set(json, HEAD_BYTES + rowBytes);
    numbers[1] = rowBytes;
    numbers[2] = json.length;
    numbers[0] = checksumOf(numbers);
    this.length = 0;
    return chunk;
  }

  private grow(): void {
    const words = new Int16Array(this.words.length * 2);
    words.set(this.words);
    this.words = words;
  }
}

export interface Chunk {
  sizeBytes: number;
  words: Int16Array;
  json: string;
}

/** The chunk at the start of `bytes`. */
export function parseChunk(bytes: Uint8Array): Chunk | "incomplete" | "damaged" {
  if (bytes.length < HEAD_BYTES) return "incomplete";
  const head = new DataView(bytes.buffer, bytes.byteOffset);
  const rowBytes = head.getUint32(4, true);
  const jsonBytes = head.getUint32(8, true);
  const sizeBytes = sizeOf(rowBytes, jsonBytes);
  if (sizeBytes > MOST_CHUNK_BYTES) return "damaged";
  if (bytes.length < sizeBytes) return "incomplete";
  // A copy, because the bytes may lie at any offset.
  const { buffer } = new Uint8Array(bytes.subarray(0, sizeBytes));
  if (checksumOf(new Int32Array(buffer)) !== head.getInt32(0, true)) return "damaged";
  const json = new TextDecoder().decode(new Uint8Array(buffer, HEAD_BYTES + rowBytes, jsonBytes));
  return { sizeBytes, words: new Int16Array(buffer, HEAD_BYTES, rowBytes >> 1), json };
}

/** Decodes a chunk's rows into `rows`, after the `count` that are there, and returns the new count. */
export function decodeRows(words: Int16Array, rows: Int32Array, count: number): number {
  let cell = count * COLUMNS;
  for (let index = 0; index < words.length; cell++) {
    let change = words[index++];
    if (change === ESCAPE) change = words[index++] << 16 | words[index++] & 0xffff;
    rows[cell] = cell < COLUMNS ? change : rows[cell - COLUMNS] + change;
  }
  return Math.floor(cell / COLUMNS);
}

export function joinBytes(parts: readonly Uint8Array[]): Uint8Array {
  const joined = new Uint8Array(parts.reduce((sum, { length }) => sum + length, 0));
  let offset = 0;
  for (const part of parts) {
    joined.set(part, offset);
    offset += part.length;
  }
  return joined;
}

function sizeOf(rowBytes: number, jsonBytes: number): number {
  return HEAD_BYTES + Math.ceil((rowBytes + jsonBytes) / 4) * 4;
}

// Fletcher's two sums, on 32-bit numbers. It starts from 1, so that the zeros of a power cut do not pass.
function checksumOf(numbers: Int32Array): number {
  let sum = 1;
  let sumOfSums = 0;
  for (let index = 1; index < numbers.length; index++) {
    sum = (sum + numbers[index]) | 0;
    sumOfSums = (sumOfSums + sum) | 0;
  }
  return (sum + Math.imul(sumOfSums, 0x9e3779b2)) | 0;
}
