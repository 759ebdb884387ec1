// D-Bus values as bytes. A struct or a dictionary's entry is an array, and a variant is `[signature, value]`.

export type Variant = [signature: string, value: unknown];

const NUMBERS = {
  y: ["Uint8", 1],
  n: ["Int16", 2],
  q: ["Uint16", 2],
  b: ["Uint32", 4],
  i: ["Int32", 4],
  u: ["Uint32", 4],
  h: ["Uint32", 4],
  x: ["BigInt64", 8],
  t: ["BigUint64", 8],
  d: ["Float64", 8],
} as const;

/** The complete types of a signature: `ia{sv}` gives `i` and `a{sv}`. */
function typesIn(signature: string): string[] {
  const types = [];
  for (let start = 0, end = 0, depth = 0; end < signature.length;) {
    const letter = signature[end++];
    depth += Number("({".includes(letter)) - Number(")}".includes(letter));
    if (depth === 0 && letter !== "a") types.push(signature.slice(start, start = end));
  }
  return types;
}

function alignmentOf([letter]: string): number {
  if (letter in NUMBERS) return NUMBERS[letter as keyof typeof NUMBERS][1];
  return "({".includes(letter) ? 8 : "gv".includes(letter) ? 1 : 4;
}

/** Little-endian. */
export function encodeValues(signature: string, values: unknown[]): Uint8Array<ArrayBuffer> {
  const bytes: number[] = [];
  const align = (type: string) => bytes.push(...new Uint8Array(-bytes.length & (alignmentOf(type) - 1)));
  function numberBytes(type: keyof typeof NUMBERS, value: unknown): Uint8Array {
    const [kind, size] = NUMBERS[type];
    const view = new DataView(new ArrayBuffer(size));
    view[`set${kind}`](0, value as never, true);
    return new Uint8Array(view.buffer);
  }
  function write(type: string, value: unknown): void {
    align(type);
    const parts = value as unknown[];
    if (type in NUMBERS) return void bytes.push(...numberBytes(type as keyof typeof NUMBERS, value));
    if (type === "v") return writeAll(`g${parts[0]}`, parts);
    if ("({".includes(type[0])) return writeAll(type.slice(1, -1), parts);
    if (type[0] !== "a") {
      // The bus drops a connection that sends a zero inside a string.
      const text = new TextEncoder().encode(String(value).replaceAll("\0", ""));
      write(type === "g" ? "y" : "u", text.length);
      for (const byte of [...text, 0]) bytes.push(byte);
      return;
    }
    write("u", 0);
    const lengthAt = bytes.length - 4;
    align(type.slice(1));
    const start = bytes.length;
    for (const part of parts) write(type.slice(1), part);
    bytes.splice(lengthAt, 4, ...numberBytes("u", bytes.length - start));
  }
  function writeAll(signature: string, values: unknown[]): void {
    typesIn(signature).forEach((type, index) => write(type, values[index]));
  }
  writeAll(signature, values);
  return Uint8Array.from(bytes);
}

export function decodeValues(signature: string, bytes: Uint8Array, isLittleEndian = true): unknown[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let at = 0;
  const align = (type: string) => at += -at & (alignmentOf(type) - 1);
  function read(type: string): unknown {
    align(type);
    if (type in NUMBERS) {
      const [kind, size] = NUMBERS[type as keyof typeof NUMBERS];
      const number = view[`get${kind}`]((at += size) - size, isLittleEndian);
      return type === "b" ? number !== 0 : number;
    }
    if ("({".includes(type[0])) return typesIn(type.slice(1, -1)).map(read);
    if (type === "v") {
      const inner = read("g") as string;
      return [inner, read(inner)];
    }
    const length = read(type === "g" ? "y" : "u") as number;
    if (type[0] !== "a") return new TextDecoder().decode(bytes.subarray(at, (at += length + 1) - 1));
    const parts = [];
    for (const end = align(type.slice(1)) + length; at < end;) parts.push(read(type.slice(1)));
    return parts;
  }
  return typesIn(signature).map(read);
}
