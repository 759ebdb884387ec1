/** A file's details, or null where there is none. */
export function statOrNull(path: string): Deno.FileInfo | null {
  return unlessMissing(Deno.statSync, path);
}

/** As `statOrNull`, but of a link itself. */
export function lstatOrNull(path: string): Deno.FileInfo | null {
  return unlessMissing(Deno.lstatSync, path);
}

function unlessMissing(stat: (path: string) => Deno.FileInfo, path: string): Deno.FileInfo | null {
  try {
    return stat(path);
  } catch (error) {
    if (error instanceof Deno.errors.NotFound || error instanceof Deno.errors.NotADirectory) return null;
    throw error;
  }
}

/** True also of a link that leads nowhere, and false of what cannot be looked at. */
export function exists(path: string): boolean {
  try {
    return Boolean(Deno.lstatSync(path));
  } catch {
    return false;
  }
}

/** A file's text, or null where it cannot be read. A user's own file is for `readTextFile`. */
export function textOrNull(path: string): string | null {
  try {
    return Deno.readTextFileSync(path);
  } catch {
    return null;
  }
}

/** What a JSON file holds, unchecked, or undefined where it is missing or damaged. */
export function readJson<Value>(path: string): Value | undefined {
  try {
    // This also takes off a byte order mark.
    return JSON.parse(Deno.readTextFileSync(path).trim());
  } catch {
    return undefined;
  }
}

/** Fewer bytes than asked for where the file ends first. */
export function readAt(file: Deno.FsFile, offset: number, length: number): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(length);
  file.seekSync(offset, Deno.SeekMode.Start);
  for (let filled = 0; filled < length;) {
    const count = file.readSync(bytes.subarray(filled));
    if (count === null) return bytes.subarray(0, filled);
    filled += count;
  }
  return bytes;
}

export function writeAll(file: Pick<Deno.FsFile, "writeSync">, bytes: Uint8Array): void {
  for (let written = 0; written < bytes.length;) written += file.writeSync(bytes.subarray(written));
}

/** Removes a file or folder that is ours to remove, if it is there and can be. */
export function discard(path: string): void {
  try {
    Deno.removeSync(path, { recursive: true });
  } catch {
    // Whoever needs the path next reports what is in the way.
  }
}

/** Discards the entries of a folder that start with `prefix` and have not changed for this long. */
export function discardOld(folder: string, prefix: string, leastAgeMs: number): void {
  for (const { name } of statOrNull(folder) ? Deno.readDirSync(folder) : []) {
    if (!name.startsWith(prefix)) continue;
    const ageMs = Date.now() - (statOrNull(`${folder}/${name}`)?.mtime?.getTime() ?? Date.now());
    if (ageMs > leastAgeMs) discard(`${folder}/${name}`);
  }
}

/** Gives a file a second name. A USB stick has no hard links, and gets a copy. */
export function linkOrCopy(from: string, to: string): "linked" | "copied" {
  try {
    Deno.linkSync(from, to);
    return "linked";
  } catch {
    Deno.copyFileSync(from, to);
    return "copied";
  }
}

/** Renames. Between two drives it copies, so that `to` is still either whole or as it was. */
export function move(from: string, to: string): void {
  try {
    Deno.renameSync(from, to);
  } catch (error) {
    if (!/cross-device|different disk drive/i.test(String(error))) throw error;
    const copy = `${to}.moving`;
    discard(copy);
    process.getBuiltinModule("node:fs").cpSync(from, copy, { recursive: true, verbatimSymlinks: true });
    Deno.renameSync(copy, to);
    Deno.removeSync(from, { recursive: true });
  }
}
