import { join, resolve } from "node:path";

/** The path of a file that ships with Denkit, such as `templates/raccoon/demo`. Treat it as read-only. */
export function assetPath(relative: string): string {
  return join(resolve(import.meta.dirname!, "../.."), relative);
}

/**
 * The folder that `tools/assets/<name>.ts` generates. The executable carries it ready-made;
 * a checkout builds it on first use and again when its inputs change.
 */
export async function generatedAsset(name: string): Promise<string> {
  const cacheModule = new URL("../../tools/asset_cache.ts", import.meta.url).href;
  return await (await import(cacheModule)).cachedAsset(name);
}

/** The command line that starts this same Denkit again, to which arguments such as `raccoon run` are added. */
export function selfCommand(): string[] {
  return [Deno.execPath(), "run", "-A", assetPath("main.ts")];
}
