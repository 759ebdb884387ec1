// The form of values on the live channel. Pure, and shared with the browser.
// A message is JSON text, with `{ $: tag, v }` for what JSON lacks. One that holds bytes is binary:
// the length of the JSON in four bytes, the JSON, then the bytes, which are thus never re-encoded.

export const MAX_MESSAGE_BYTES = 48 * 2 ** 20;
export const MAX_DEPTH = 200;

export type WireMessage = string | Uint8Array<ArrayBuffer>;

/** Lets values that are not data cross by reference. */
export interface References {
  /** What to send in place of a value, or undefined where it cannot cross. */
  refer(value: object): unknown;
  standIn(reference: unknown): unknown;
}

const VIEWS = {
  Uint8Array,
  Uint8ClampedArray,
  Int8Array,
  Uint16Array,
  Int16Array,
  Uint32Array,
  Int32Array,
  Float32Array,
  Float64Array,
  BigInt64Array,
  BigUint64Array,
  DataView,
} as Record<string, new (buffer: ArrayBuffer) => unknown>;
const WORTH_PACKING_BYTES = 16_384;
const NO_BYTES = new Uint8Array();
const ERRORS = [TypeError, RangeError, SyntaxError, ReferenceError, URIError, EvalError];

/** A message inside a message. It is passed on as it is, and arrives as the value that it holds. */
export class Packed {
  constructor(readonly bytes: Uint8Array) {}
}

/** The bytes for a `Packed`, or undefined where the value is small, or is not plain data. */
export function packIfLarge(value: unknown): Uint8Array | undefined {
  try {
    const message = encodeMessage(value);
    if (message.length < WORTH_PACKING_BYTES) return undefined;
    return typeof message === "string" ? binaryMessage(message, [], 0) : message;
  } catch {
    return undefined;
  }
}

export function encodeMessage(value: unknown, references?: References): WireMessage {
  const blobs: Uint8Array[] = [];
  let blobBytes = 0;

  function packBytes(kind: string, bytes: Uint8Array) {
    blobs.push(bytes);
    return { $: "bytes", v: [kind, blobBytes, blobBytes += bytes.length] };
  }

  function pack(item: unknown, depth: number): unknown {
    if (typeof item === "string" || typeof item === "boolean" || item === null) return item;
    if (item === undefined) return { $: "undefined" };
    if (Object.is(item, -0)) return { $: "number", v: "-0" };
    if (typeof item === "number") return Number.isFinite(item) ? item : { $: "number", v: String(item) };
    if (typeof item === "bigint") return { $: "bigint", v: String(item) };
    if (typeof item === "symbol") throw unsendable("symbol");
    if (depth > MAX_DEPTH) {
      throw new RangeError(`Cannot send a value that holds itself or is over ${MAX_DEPTH} levels deep`);
    }
    const inner = (part: unknown) => pack(part, depth + 1);
    if (Array.isArray(item)) return Array.from(item, inner);
    if (item instanceof Packed) return packBytes("Packed", item.bytes);
    // By tag and not by `instanceof`, which fails for a value made in another window.
    const kind = Object.prototype.toString.call(item).slice(8, -1);
    if (kind === "Object") {
      const entries = Object.entries(item).map(([key, part]) => [key, inner(part)]);
      return Object.hasOwn(item, "$") ? { $: "object", v: entries } : Object.fromEntries(entries);
    }
    if (ArrayBuffer.isView(item) && kind in VIEWS) {
      return packBytes(kind, new Uint8Array(item.buffer, item.byteOffset, item.byteLength));
    }
    if (kind === "ArrayBuffer") return packBytes(kind, new Uint8Array(item as ArrayBuffer));
    if (kind === "Date") return { $: kind, v: inner((item as Date).getTime()) };
    if (kind === "Map" || kind === "Set") return { $: kind, v: Array.from(item as Set<unknown>, inner) };
    if (kind === "RegExp") return { $: kind, v: [(item as RegExp).source, (item as RegExp).flags] };
    if (kind === "URL") return { $: kind, v: String(item) };
    if (kind === "Error" || kind === "DOMException") {
      return { $: "Error", v: inner(errorFields(item as Error)) };
    }
    const reference = references?.refer(item);
    if (reference !== undefined) return { $: "live", v: inner(reference) };
    throw unsendable(typeof item === "function" ? "function" : kind);
  }

  const text = JSON.stringify(pack(value, 0));
  // UTF-8 takes at most three bytes for each unit of a string, so short text needs no counting.
  if (blobs.length === 0 && text.length * 3 <= MAX_MESSAGE_BYTES) return text;
  return binaryMessage(text, blobs, blobBytes);
}

function binaryMessage(text: string, blobs: Uint8Array[], blobBytes: number): Uint8Array<ArrayBuffer> {
  const head = new TextEncoder().encode(text);
  const size = 4 + head.length + blobBytes;
  if (size > MAX_MESSAGE_BYTES) {
    throw new RangeError(`Cannot send ${size} bytes at once: the limit is ${MAX_MESSAGE_BYTES}. Send parts.`);
  }
  const message = new Uint8Array(size);
  new DataView(message.buffer).setUint32(0, head.length);
  let offset = 4;
  for (const part of [head, ...blobs]) {
    message.set(part, offset);
    offset += part.length;
  }
  return message;
}

export function decodeMessage(message: string | ArrayBuffer, references?: References): unknown {
  if (typeof message === "string") return unpack(JSON.parse(message), { blobs: NO_BYTES, references }, 0);
  const headEnd = 4 + new DataView(message).getUint32(0);
  const head = new TextDecoder().decode(new Uint8Array(message, 4, headEnd - 4));
  return unpack(JSON.parse(head), { blobs: new Uint8Array(message, headEnd), references }, 0);
}

interface Extras {
  blobs: Uint8Array<ArrayBuffer>;
  references?: References;
}

function unpack(item: unknown, extras: Extras, depth: number): unknown {
  if (typeof item !== "object" || item === null) return item;
  // A tag adds up to two levels to each of the sender's.
  if (depth > MAX_DEPTH * 3 + 3) throw new RangeError("The message is nested too deeply");
  const inner = (part: unknown) => unpack(part, extras, depth + 1);
  if (Array.isArray(item)) return item.map(inner);
  if (!("$" in item)) {
    return Object.fromEntries(Object.entries(item).map(([key, part]) => [key, inner(part)]));
  }
  const content = inner((item as { v?: unknown }).v);
  switch (item.$) {
    case "undefined":
      return undefined;
    case "number":
      return Number(content);
    case "bigint":
      return BigInt(content as string);
    case "object":
      return Object.fromEntries(content as [string, unknown][]);
    case "Date":
      return new Date(content as number);
    case "Map":
      return new Map(content as [unknown, unknown][]);
    case "Set":
      return new Set(content as unknown[]);
    case "RegExp":
      return new RegExp(...content as [string, string]);
    case "URL":
      return new URL(content as string);
    case "Error":
      return rebuildError(content as Error);
    case "bytes": {
      const [kind, start, end] = content as [string, number, number];
      const { buffer } = extras.blobs.slice(start, end);
      if (kind === "Packed") return decodeMessage(buffer);
      return Object.hasOwn(VIEWS, kind) ? new VIEWS[kind](buffer) : buffer;
    }
    case "live":
      if (extras.references) return extras.references.standIn(content);
  }
  throw new TypeError("The message has an unknown tag");
}

// The stack stays behind: it names the other side's files.
function errorFields(error: Error): Record<string, unknown> {
  const fields: Record<string, unknown> = { ...error, name: error.name, message: error.message };
  if (error.cause !== undefined) fields.cause = error.cause;
  return fields;
}

function rebuildError({ name, message, ...fields }: Error): Error {
  const error = new (ERRORS.find((type) => type.name === name) ?? Error)(message);
  if (error.name !== name) {
    Object.defineProperty(error, "name", { value: name, writable: true, configurable: true });
  }
  for (const [key, value] of Object.entries(fields)) {
    Object.defineProperty(error, key, {
      value,
      writable: true,
      configurable: true,
      enumerable: key !== "cause",
    });
  }
  return error;
}

function unsendable(kind: string): TypeError {
  const hint = kind === "Blob" || kind === "File" ? " Send `await file.bytes()`." : "";
  return new TypeError(`Cannot send a ${kind} between a page and the host: only data can cross.${hint}`);
}
