// A release's archive: the magic, the index's length, the index as JSON, then each entry's bytes.
// Unlike in a zip read whole, one entry costs one read, so a launch takes no longer for a large app.
import { deflateSync, inflateSync } from "fflate";
import { sha256Of } from "../base/checksum.ts";
import { UserError } from "../base/errors.ts";
import { readAt } from "../base/files.ts";
import { ARCHIVE_MAGIC, damagedFile, type ReleaseFile } from "./footer.ts";

export const MAX_ARCHIVE_BYTES = 2 ** 30;
const HEADER_BYTES = ARCHIVE_MAGIC.length + 4;
const WORTH_PACKING_BYTES = 4096;
const PACKED_ALREADY = /\.(png|jpe?g|gif|webp|avif|woff2?|mp[34]|webm|ogg|zip|gz)$/i;

export interface ArchiveEntry {
  name: string;
  /** From the end of the index. */
  offset: number;
  /** Equals `size` where the entry is not compressed. */
  packedSize: number;
  size: number;
  sha256: string;
}

/** The archive, in pieces. The same entries give the same bytes, in whatever order they come. */
export async function packArchive(contents: Map<string, Uint8Array>): Promise<Uint8Array[]> {
  const names = [...contents.keys()].sort();
  const hashes = await Promise.all(names.map((name) => sha256Of(contents.get(name)!)));
  const pieces: Uint8Array[] = [];
  let offset = 0;
  const entries = names.map((name, at): ArchiveEntry => {
    const bytes = contents.get(name)!;
    const deflated = bytes.length < WORTH_PACKING_BYTES || PACKED_ALREADY.test(name)
      ? bytes
      : deflateSync(bytes);
    const packed = deflated.length < bytes.length ? deflated : bytes;
    const entry = { name, offset, packedSize: packed.length, size: bytes.length, sha256: hashes[at] };
    pieces.push(packed);
    offset += packed.length;
    return entry;
  });
  const index = new TextEncoder().encode(JSON.stringify(entries));
  const header = new Uint8Array(HEADER_BYTES);
  header.set(new TextEncoder().encode(ARCHIVE_MAGIC));
  new DataView(header.buffer).setUint32(ARCHIVE_MAGIC.length, index.length);
  return [header, index, ...pieces];
}

/** Holds its file open, so it goes on reading the same version even if the file is replaced. */
export class Archive {
  readonly entries: Map<string, ArchiveEntry>;
  readonly file: Deno.FsFile;
  #path: string;
  #dataStart: number;

  constructor({ archiveFile, footer: { archiveStart } }: ReleaseFile) {
    this.#path = archiveFile;
    this.file = Deno.openSync(archiveFile);
    try {
      const header = readAt(this.file, archiveStart, HEADER_BYTES);
      const indexBytes = new DataView(header.buffer).getUint32(ARCHIVE_MAGIC.length);
      const hasMagic = new TextDecoder().decode(header).startsWith(ARCHIVE_MAGIC);
      this.#dataStart = archiveStart + HEADER_BYTES + indexBytes;
      if (!hasMagic || this.#dataStart > this.file.statSync().size) throw damagedFile(archiveFile);
      const index = readAt(this.file, archiveStart + HEADER_BYTES, indexBytes);
      const entries: ArchiveEntry[] = JSON.parse(new TextDecoder().decode(index));
      if (!entries.every(({ name }) => typeof name === "string")) throw damagedFile(archiveFile);
      this.entries = new Map(entries.map((entry) => [entry.name, entry]));
    } catch {
      this.file.close();
      throw damagedFile(archiveFile);
    }
  }

  /** The names that start with `prefix`, without it. */
  namesIn(prefix: string): string[] {
    return [...this.entries.keys()].filter((name) => name.startsWith(prefix))
      .map((name) => name.slice(prefix.length));
  }

  async read(name: string): Promise<Uint8Array<ArrayBuffer>> {
    const entry = this.entries.get(name);
    if (!entry) throw new UserError(`This copy of the app lacks ${name}`);
    const bytes = await Promise.try(() => this.#unpack(entry)).catch(() => undefined);
    if (!bytes || await sha256Of(bytes) !== entry.sha256) throw damagedFile(this.#path);
    return bytes;
  }

  async readText(name: string): Promise<string> {
    return new TextDecoder().decode(await this.read(name));
  }

  [Symbol.dispose](): void {
    this.file.close();
  }

  #unpack({ offset, packedSize, size }: ArchiveEntry): Uint8Array<ArrayBuffer> | undefined {
    if (!(packedSize <= size && size <= MAX_ARCHIVE_BYTES)) return undefined;
    const packed = readAt(this.file, this.#dataStart + offset, packedSize);
    return packedSize === size ? packed : inflateSync(packed, { out: new Uint8Array(size) });
  }
}
