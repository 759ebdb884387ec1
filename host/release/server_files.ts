// The files that released server code reads from the disk: packages, add-ons and data. The archive holds them
// as one entry, so that thousands of them do not slow a launch, and the app unpacks them when it first needs one.
import { basename, dirname, join } from "node:path";
import { UserError } from "../base/errors.ts";
import { pathFrom } from "../base/paths.ts";
import { packageFolderOf } from "../bundle/packages.ts";
import { hashOf } from "../bundle/units.ts";
import type { Platform } from "./add_ons.ts";
import { MAX_ARCHIVE_BYTES } from "./archive.ts";
import { fits, type PlacedPackage, placePackages, platformName } from "./packages.ts";
import { BYTES_ENTRY, INDEX_ENTRY, type ServerFileIndex } from "./unpacked_files.ts";

/** `wanted` gives the path of each of the units' `files`, and `collected` the folders of further packages. */
export function gatherServerFiles(
  wanted: Map<string, string>,
  collected: string[],
  platform: Platform,
): { entries: Map<string, Uint8Array>; packages: PlacedPackage[] } {
  const folders = [...wanted.values()].flatMap((path) => packageFolderOf(path) ?? []);
  const packages = placePackages([...folders, ...collected], platform);
  const sources = new Map(
    packages.flatMap(({ folder, place, files }) =>
      files.map((file) => [`${place}/${file}`, join(folder, file)])
    ),
  );
  const places: ServerFileIndex["places"] = {};
  for (const [name, path] of [...wanted].sort()) {
    if (path.endsWith(".node") && !fits(path, platform)) {
      throw new UserError(`This native add-on is not built for ${platformName(platform)}`, {
        at: { file: path },
      });
    }
    const owner = packages.find(({ folder }) => folder === packageFolderOf(path));
    places[name] = owner
      ? `${owner.place}/${pathFrom(owner.folder, path)}`
      : `own/${hashOf(dirname(name))}/${basename(name)}`;
    sources.set(places[name], path);
  }
  if (sources.size === 0) return { entries: new Map(), packages };

  const files = Array.from(sources, ([place, path]): ServerFileIndex["files"][0] => {
    const { size, mode } = Deno.statSync(path);
    return [place, size, Boolean((mode ?? 0) & 0o100)];
  });
  const totalBytes = files.reduce((sum, [, size]) => sum + size, 0);
  if (totalBytes > MAX_ARCHIVE_BYTES) {
    throw new UserError(
      `The server's packages and files hold ${totalBytes} bytes, and the limit is ${MAX_ARCHIVE_BYTES}`,
    );
  }
  const bytes = new Uint8Array(totalBytes);
  let offset = 0;
  for (const [place, size] of files) {
    bytes.set(Deno.readFileSync(sources.get(place)!), (offset += size) - size);
  }
  const index = new TextEncoder().encode(JSON.stringify({ places, files } satisfies ServerFileIndex));
  return { entries: new Map([[INDEX_ENTRY, index], [BYTES_ENTRY, bytes]]), packages };
}
