import { createHash } from "node:crypto";
import { join, resolve } from "node:path";
import { statOrNull } from "../host/base/atomic_write.ts";

/** What a module in `tools/assets/` exports. */
export interface AssetBuilder {
  /** The files and folders that the asset is made from, relative to the repository. */
  inputs: string[];
  build(outFolder: string): Promise<void>;
}

const ROOT = resolve(import.meta.dirname!, "..");

/** Builds a generated asset of a checkout, unless one from the same inputs is there. */
export async function cachedAsset(name: string): Promise<string> {
  const builder: AssetBuilder = await import(new URL(`./assets/${name}.ts`, import.meta.url).href);
  const hash = createHash("sha256");
  for (const input of [`tools/assets/${name}.ts`, "deno.lock", ...builder.inputs]) {
    for (const stamp of fileStamps(join(ROOT, input))) hash.update(stamp);
  }
  const cache = join(ROOT, ".cache", "assets");
  const folder = join(cache, `${name}-${hash.digest("hex").slice(0, 16)}`);
  if (statOrNull(folder)) return folder;

  Deno.mkdirSync(cache, { recursive: true });
  const building = Deno.makeTempDirSync({ dir: cache, prefix: "building-" });
  try {
    await builder.build(building);
    Deno.renameSync(building, folder);
  } catch (error) {
    Deno.removeSync(building, { recursive: true });
    // Another process may have finished the same asset first.
    if (!statOrNull(folder)) throw error;
  }
  return folder;
}

function* fileStamps(path: string): Generator<string> {
  const info = statOrNull(path);
  if (!info?.isDirectory) return yield `${path}:${info?.size}:${info?.mtime?.getTime()}\n`;
  const names = Array.from(Deno.readDirSync(path), (entry) => entry.name).sort();
  for (const name of names) yield* fileStamps(join(path, name));
}
