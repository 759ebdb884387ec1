import type * as Esbuild from "esbuild";

/** esbuild's API, loaded on first use. Call its `stop()` when a command has no more to bundle. */
export async function loadEsbuild(): Promise<typeof Esbuild> {
  return await import("esbuild");
}
