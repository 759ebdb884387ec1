/** A file's details, or null where there is none. */
export function statOrNull(path: string): Deno.FileInfo | null {
  try {
    return Deno.statSync(path);
  } catch (error) {
    if (error instanceof Deno.errors.NotFound || error instanceof Deno.errors.NotADirectory) return null;
    throw error;
  }
}

/** As `statOrNull`, but of a link itself. */
export function lstatOrNull(path: string): Deno.FileInfo | null {
  try {
    return Deno.lstatSync(path);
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
