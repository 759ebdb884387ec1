import { join } from "node:path";
import { DENKIT_VERSION } from "../../host/base/assets.ts";
import { writeFileAtomic } from "../../host/base/atomic_write.ts";
import { readTextFile } from "../../host/base/text_file.ts";
import { statePath } from "../config/project_paths.ts";
import { bundleMissions, type BundleRequest, type MissionBundle } from "./bundle.ts";

/** Raise it when the same sources would bundle differently. */
const CACHE_VERSION = 2;

/** Bundles, unless the last bundle was made from files with the same content. */
export async function cachedBundle(request: BundleRequest): Promise<MissionBundle> {
  const { root, entry, libraryNames } = request;
  const path = statePath(root, "cache", "missions.json");
  const key = JSON.stringify([CACHE_VERSION, DENKIT_VERSION, entry, libraryNames]);
  try {
    const cached: { key: string; bundle: MissionBundle } = JSON.parse(Deno.readTextFileSync(path));
    const isCurrent = ([file, text]: [string, string]): boolean =>
      readTextFile(join(root, file)).text === text;
    if (cached.key === key && Object.entries(cached.bundle.sources).every(isCurrent)) return cached.bundle;
  } catch {
    // A missing or damaged cache, or a source that is gone: bundle again.
  }
  const bundle = await bundleMissions(request);
  try {
    writeFileAtomic(path, JSON.stringify({ key, bundle }), { durable: false });
  } catch {
    // On a full or read-only disk, the next run bundles again.
  }
  return bundle;
}
