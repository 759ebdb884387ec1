// Where a released app finds what `gatherServerFiles` packed.
import { dirname, join } from "node:path";
import { UserError } from "../base/errors.ts";
import { discard, statOrNull } from "../base/files.ts";
import type { Archive } from "./archive.ts";
import { isInsidePath } from "./install_log.ts";

export const [INDEX_ENTRY, BYTES_ENTRY] = ["server-files/index.json", "server-files/bytes"];

export interface ServerFileIndex {
  /** Where each of the units' `files` lies. */
  places: Record<string, string>;
  /** In the order of their bytes. */
  files: [path: string, size: number, isProgram: boolean][];
}

/** Unpacks them below `parent` unless they are there whole, and gives the path for each name. */
export async function unpackServerFiles(archive: Archive, parent: string): Promise<(name: string) => string> {
  const { places, files }: ServerFileIndex = JSON.parse(await archive.readText(INDEX_ENTRY));
  const id = [INDEX_ENTRY, BYTES_ENTRY].map((name) => archive.entries.get(name)?.sha256.slice(0, 8)).join("");
  const folder = join(parent, id);
  const stray = files.find(([path]) => !isInsidePath(path));
  if (stray) throw new UserError(`This app holds a file named "${stray[0]}", which it may not write`);
  // Sizes also tell of a power cut, or of a kill halfway.
  if (!files.every(([path, size]) => statOrNull(join(folder, path))?.size === size)) {
    discard(parent);
    const bytes = await archive.read(BYTES_ENTRY);
    let offset = 0;
    for (const [path, size, isProgram] of files) {
      Deno.mkdirSync(dirname(join(folder, path)), { recursive: true });
      Deno.writeFileSync(join(folder, path), bytes.subarray(offset, offset += size), {
        mode: isProgram ? 0o755 : 0o644,
      });
    }
  }
  return (name) => join(folder, places[name]);
}
