// A compiled program's embedded files exist only for itself: esbuild could neither start nor read them.
// So the compiled Denkit copies its assets to the cache once, and uses them from there.
import { dirname, join } from "node:path";
import { statOrNull } from "./files.ts";
import { cacheFolder } from "./user_folders.ts";

/** Ends each embedded asset's name, so that `deno compile` takes no template for a module of ours. */
export const EMBEDDED_SUFFIX = ".asset";

const unpacked = new Map<string, string>();

/** The folder on disk that holds the assets of an embedded payload. */
export function embeddedAssetsFolder(payload: string, cache = cacheFolder()): string {
  let folder = unpacked.get(payload);
  if (folder) return folder;
  folder = join(cache, `assets-${Deno.readTextFileSync(join(payload, "id"))}`);
  if (!statOrNull(folder)) unpackAtomically(join(payload, "assets"), folder);
  unpacked.set(payload, folder);
  return folder;
}

function unpackAtomically(source: string, folder: string): void {
  Deno.mkdirSync(dirname(folder), { recursive: true });
  const staging = Deno.makeTempDirSync({ dir: dirname(folder), prefix: "unpacking-" });
  try {
    copyOut(source, staging, 0o644);
    Deno.renameSync(staging, folder);
  } catch (error) {
    Deno.removeSync(staging, { recursive: true });
    // Another start may have finished first.
    if (!statOrNull(folder)) throw error;
  }
}

function copyOut(source: string, target: string, mode: number): void {
  Deno.mkdirSync(target, { recursive: true });
  for (const { name, isDirectory } of Deno.readDirSync(source)) {
    if (isDirectory) {
      copyOut(join(source, name), join(target, name), name === "bin" ? 0o755 : mode);
      continue;
    }
    const path = join(target, name.slice(0, -EMBEDDED_SUFFIX.length));
    Deno.writeFileSync(path, Deno.readFileSync(join(source, name)), { mode });
    // A robot is switched off at any moment, and must not wake to a cache of empty files.
    using file = Deno.openSync(path, { write: true });
    file.syncSync();
  }
}
