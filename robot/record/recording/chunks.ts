// A recording is a line of text with its version, and then chunks. Each chunk is three little-endian 32-bit
// numbers (a checksum of the rest, the bytes of rows, the bytes of JSON), the rows, the JSON, and padding to a
// multiple of four. The first chunk's JSON is the header, and every other's is a list of notes.
import { RECORDING_VERSION } from "./format.ts";

export const SIGNATURE = "denkit-recording";
export const FIRST_LINE_BYTES = 20;

const HEAD_BYTES = 12;
/** Far more than any chunk, so that a damaged length is not waited for. */
const MOST_CHUNK_BYTES = 2 ** 28;

export function firstLine(): Uint8Array {
  return new TextEncoder().encode(`${SIGNATURE} ${RECORDING_VERSION}`.padEnd(FIRST_LINE_BYTES - 1) + "\n");
}

/** A chunk of rows, with `content` as JSON. */
export function makeChunk(content: unknown, words: Int16Array = new Int16Array()): Uint8Array {
  const json = new TextEncoder().encode(JSON.stringify(content));
  const numbers = new Int32Array(sizeOf(words.byteLength, json.length) / 4);
  const chunk = new Uint8Array(numbers.buffer);
  new Int16Array(numbers.buffer, HEAD_BYTES).set(words);
  chunk.set(json, HEAD_BYTES + words.byteLength);
  numbers[1] = words.byteLength;
  numbers[2] = json.length;
  numbers[0] = checksumOf(numbers);
  return chunk;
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
