import { join } from "node:path";
import { DENKIT_VERSION } from "../../host/base/assets.ts";
import { readTextFile } from "../../host/base/text_file.ts";
import { bundleMissions, type BundleRequest, type MissionBundle } from "./bundle.ts";
import { keepBundle, readStoredBundle } from "./stored_bundle.ts";

/** Raise it when the same sources would bundle differently. */
const CACHE_VERSION = 2;

/** Bundles, unless the last bundle was made from files with the same content. */
export async function cachedBundle(request: BundleRequest): Promise<MissionBundle> {
  const { root, entry, libraryNames } = request;
  const key = JSON.stringify([CACHE_VERSION, DENKIT_VERSION, entry, libraryNames]);
  try {
    const cached = readStoredBundle(root);
    const isCurrent = ([file, text]: [string, string]): boolean =>
      readTextFile(join(root, file)).text === text;
    if (cached.key === key && Object.entries(cached.bundle.sources).every(isCurrent)) return cached.bundle;
  } catch {
    // A missing or damaged cache, or a source that is gone: bundle again.
  }
  const bundle = await bundleMissions(request);
  try {
    keepBundle(root, key, bundle);
  } catch {
    // On a full or read-only disk, the next run bundles again.
  }
  return bundle;
}
