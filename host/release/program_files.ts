// Puts a runtime and an archive together as the files of a program.
import { createHash } from "node:crypto";
import { dirname } from "node:path";
import { sha256Of } from "../base/checksum.ts";
import { encodeFooter, RELEASE_FORMAT, type ReleaseFooter, SIDECAR_SUFFIX } from "./footer.ts";
import type { Runtime } from "./runtime.ts";

const CHUNK_BYTES = 8 * 2 ** 20;

/** A file to write. The runtime is large, so its bytes are shared and never joined. */
export interface PlannedFile {
  /** Relative, with `/`. */
  path: string;
  pieces: Uint8Array[];
  size: number;
  sha256: string;
  isProgram: boolean;
}

export class ProgramMaker {
  /** Of the runtime and the archive, as the footer states it. */
  readonly sha256: string;
  #hash = createHash("sha256");

  constructor(readonly runtime: Pick<Runtime, "bytes" | "isSigned">, private archive: Uint8Array[]) {
    for (const piece of [runtime.bytes, ...archive]) this.#hash.update(piece);
    this.sha256 = this.#hash.copy().digest("hex");
  }

  /** The one that holds the archive comes first. */
  files(path: string, kind: ReleaseFooter["kind"]): PlannedFile[] {
    const { bytes, isSigned } = this.runtime;
    const archiveStart = isSigned ? 0 : bytes.length;
    const footer = encodeFooter({ kind, format: RELEASE_FORMAT, archiveStart, sha256: this.sha256 });
    if (isSigned) {
      return [
        plannedFile(path + SIDECAR_SUFFIX, [...this.archive, footer]),
        plannedFile(path, [bytes], true),
      ];
    }
    const pieces = [bytes, ...this.archive, footer];
    const sha256 = this.#hash.copy().update(footer).digest("hex");
    return [{ path, pieces, size: sizeOf(pieces), sha256, isProgram: true }];
  }
}

export function plannedFile(path: string, pieces: Uint8Array[], isProgram = false): PlannedFile {
  const sha256 = pieces.reduce((hash, piece) => hash.update(piece), createHash("sha256")).digest("hex");
  return { path, pieces, size: sizeOf(pieces), sha256, isProgram };
}

/** Writes a new file. With `durable`, it is on the disk when this resolves. */
export async function writePlanned(
  target: string,
  { pieces, isProgram }: PlannedFile,
  { durable = false, onBytes = (_count: number) => {} } = {},
): Promise<void> {
  Deno.mkdirSync(dirname(target), { recursive: true });
  using file = Deno.openSync(target, { write: true, createNew: true, mode: isProgram ? 0o755 : 0o644 });
  for (const piece of pieces) {
    for (let written = 0; written < piece.length;) {
      const chunk = piece.subarray(written, written + CHUNK_BYTES);
      // Only a long write is worth a turn of the event loop, in which progress gets out.
      const count = chunk.length === CHUNK_BYTES ? await file.write(chunk) : file.writeSync(chunk);
      written += count;
      onBytes(count);
    }
  }
  if (durable) await file.sync();
}

/** Whether the file at `target` is already what would be written. */
export async function matchesOnDisk(
  target: string,
  { size, sha256, isProgram }: Omit<PlannedFile, "path" | "pieces">,
): Promise<boolean> {
  const info = await Deno.lstat(target).catch(() => undefined);
  if (!info?.isFile || info.size !== size) return false;
  if (isProgram && Deno.build.os !== "windows" && !(info.mode! & 0o100)) return false;
  return await sha256Of(await Deno.readFile(target)) === sha256;
}

function sizeOf(pieces: Uint8Array[]): number {
  return pieces.reduce((sum, piece) => sum + piece.length, 0);
}
