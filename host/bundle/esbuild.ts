import type * as Esbuild from "esbuild";

/** The synchronous calls are left out: the executable does not carry what they need. */
export type EsbuildApi = Omit<typeof Esbuild, `${string}Sync`>;

/**
 * esbuild's API, loaded on first use. Call its `stop()` when a command has no more to bundle.
 * In the executable it drives the embedded binary, through `tools/build/shims/esbuild_node.ts`.
 */
export async function loadEsbuild(): Promise<EsbuildApi> {
  return await import("esbuild");
}
