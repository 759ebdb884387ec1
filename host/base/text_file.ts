import { UserError } from "./errors.ts";

export type TextEncoding = "utf-8" | "utf-16le" | "utf-16be" | "windows-1252";

/** A user's text file, with what it takes to save it again in the same form. */
export interface TextFile {
  /** Without the byte order mark. Line ends are as in the file. */
  text: string;
  encoding: TextEncoding;
  hasBom: boolean;
}

const DEFAULT_MAX_BYTES = 4 * 2 ** 20;

/** Reads text as editors save it: UTF-8 or UTF-16 with or without a BOM, or Notepad's "ANSI". */
export function readTextFile(path: string, { maxBytes = DEFAULT_MAX_BYTES } = {}): TextFile {
  const info = Deno.statSync(path);
  if (!info.isFile) throw new UserError("This is not a file", { at: { file: path } });
  if (info.size > maxBytes) {
    throw new UserError(`The file is too large: ${info.size} bytes, and the limit is ${maxBytes}`, {
      at: { file: path },
      fix: "Check that this is the file you meant.",
    });
  }
  return decodeText(Deno.readFileSync(path));
}

export function decodeText(bytes: Uint8Array): TextFile {
  const [first, second, third] = bytes;
  const decode = (encoding: TextEncoding, hasBom: boolean, fatal = false): TextFile => {
    return { text: new TextDecoder(encoding, { fatal }).decode(bytes), encoding, hasBom };
  };
  if (first === 0xff && second === 0xfe) return decode("utf-16le", true);
  if (first === 0xfe && second === 0xff) return decode("utf-16be", true);
  if (first > 0 && second === 0) return decode("utf-16le", false);
  if (first === 0 && second > 0) return decode("utf-16be", false);
  if (first === 0xef && second === 0xbb && third === 0xbf) return decode("utf-8", true);
  try {
    return decode("utf-8", false, true);
  } catch {
    return decode("windows-1252", false);
  }
}

/** The line end that a text uses first. */
export function lineEndOf(text: string): string {
  return /\r\n|\r|\n/.exec(text)?.[0] ?? "\n";
}

/** The bytes of a file in its own encoding, or in UTF-8 where that cannot hold the text. */
export function encodeText({ text, encoding, hasBom }: TextFile): Uint8Array {
  const marked = hasBom ? `\ufeff${text}` : text;
  if (encoding === "windows-1252") return encodeWindows1252(text) ?? new TextEncoder().encode(text);
  if (encoding === "utf-8") return new TextEncoder().encode(marked);
  const view = new DataView(new ArrayBuffer(marked.length * 2));
  for (let index = 0; index < marked.length; index++) {
    view.setUint16(index * 2, marked.charCodeAt(index), encoding === "utf-16le");
  }
  return new Uint8Array(view.buffer);
}

function encodeWindows1252(text: string): Uint8Array | undefined {
  const alphabet = new TextDecoder("windows-1252").decode(Uint8Array.from({ length: 256 }, (_, i) => i));
  const codes = Array.from(text, (character) => alphabet.indexOf(character));
  return codes.includes(-1) ? undefined : Uint8Array.from(codes);
}
