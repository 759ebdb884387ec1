import { basename, dirname, join } from "node:path";
import { discard, statOrNull, writeAll } from "./files.ts";

export interface WriteOptions {
  /** Permission bits of a new file. An existing file keeps its own. */
  mode?: number;
  /** Wait until the data is on the disk. Turn it off only for what can be made again. */
  durable?: boolean;
}

/** Replaces a file so that a crash or power cut leaves either its old content or its new one. */
export function writeFileAtomic(path: string, data: string | Uint8Array, options: WriteOptions = {}): void {
  const { durable = true } = options;
  const target = followLink(path);
  const folder = dirname(target);
  Deno.mkdirSync(folder, { recursive: true });
  const temporary = temporaryFor(target);
  const mode = statOrNull(target)?.mode ?? options.mode;
  try {
    writeNewFile(temporary, typeof data === "string" ? new TextEncoder().encode(data) : data, mode, durable);
    Deno.renameSync(temporary, target);
  } catch (error) {
    if (statOrNull(temporary)) Deno.removeSync(temporary);
    throw error;
  }
  if (durable) flush(folder);
}

/** The same for a file that is too large to hold in memory. `fill` writes it piece by piece. */
export async function streamFileAtomic(
  path: string,
  fill: (file: Deno.FsFile) => Promise<void>,
): Promise<void> {
  const target = followLink(path);
  Deno.mkdirSync(dirname(target), { recursive: true });
  removeUnfinishedWrites(target);
  const temporary = temporaryFor(target);
  try {
    {
      using file = Deno.openSync(temporary, { write: true, createNew: true });
      await fill(file);
      file.syncSync();
    }
    Deno.renameSync(temporary, target);
  } finally {
    discard(temporary);
  }
}

function temporaryFor(target: string): string {
  return join(dirname(target), `.${basename(target)}.${crypto.randomUUID().slice(0, 8)}.tmp`);
}

/** Removes what killed writes of this file left beside it. Nobody may be writing it meanwhile. */
export function removeUnfinishedWrites(path: string): void {
  try {
    const target = followLink(path);
    const [folder, prefix] = [dirname(target), `.${basename(target)}.`];
    for (const { name } of [...Deno.readDirSync(folder)]) {
      const isUnfinished = name.startsWith(prefix) && /^[0-9a-f]{8}\.tmp$/.test(name.slice(prefix.length));
      if (isUnfinished) Deno.removeSync(join(folder, name));
    }
  } catch {
    // The folder is gone or not ours to change, which is no reason to stop.
  }
}

export function writeNewFile(
  path: string,
  bytes: Uint8Array,
  mode: number | undefined,
  durable: boolean,
): void {
  using file = Deno.openSync(path, { write: true, createNew: true, mode });
  writeAll(file, bytes);
  if (mode !== undefined && Deno.build.os !== "windows") Deno.chmodSync(path, mode & 0o7777);
  if (durable) file.syncSync();
}

// Renaming over a symbolic link would replace the link and leave the real file as it was.
function followLink(path: string): string {
  return statOrNull(path) ? Deno.realPathSync(path) : path;
}

/** Waits until a file, or the list of a folder, is on the disk. */
export function flush(path: string): void {
  try {
    // Windows flushes only what is open for writing.
    using handle = Deno.openSync(path, { read: true, write: Deno.build.os === "windows" });
    handle.syncSync();
  } catch {
    // Windows and some file systems cannot flush a folder. A rename is atomic all the same.
  }
}
