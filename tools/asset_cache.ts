import { join } from "node:path";
import { makeFolderOnce, pruneCache, REPO, stampOf } from "./files.ts";

/** What a module in `tools/assets/` exports. */
export interface AssetBuilder {
  /** The files and folders that the asset is made from, relative to the repository. */
  inputs: string[];
  build(outFolder: string): Promise<void>;
}

/** The names of all generated assets. */
export function assetNames(): string[] {
  return [...Deno.readDirSync(join(REPO, "tools", "assets"))]
    .filter((entry) => entry.isFile && entry.name.endsWith(".ts"))
    .map((entry) => entry.name.slice(0, -".ts".length)).sort();
}

/** Builds a generated asset of a checkout, unless one from the same inputs is there. */
export async function cachedAsset(name: string): Promise<string> {
  const builder: AssetBuilder = await import(new URL(`./assets/${name}.ts`, import.meta.url).href);
  const cache = join(REPO, ".cache", "assets");
  const stamp = stampOf([`tools/assets/${name}.ts`, "deno.lock", ...builder.inputs]);
  return await makeFolderOnce(join(cache, `${name}.${stamp}`), (folder) => {
    pruneCache(cache, `${name}.`);
    return builder.build(folder);
  });
}
