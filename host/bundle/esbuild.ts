import type * as Esbuild from "esbuild";
import { assetPath, isPackaged } from "../base/assets.ts";

/** The synchronous calls are left out: they need a worker that the executable turns off. */
export type EsbuildApi = Omit<typeof Esbuild, `${string}Sync`>;

let loading: Promise<EsbuildApi> | undefined;

/** esbuild's API, loaded on first use. Call its `stop()` when a command has no more to bundle. */
export function loadEsbuild(): Promise<EsbuildApi> {
  return loading ??= isPackaged() ? loadEmbedded() : import("esbuild");
}

async function loadEmbedded(): Promise<EsbuildApi> {
  const { createRequire } = await import("node:module");
  const program = Deno.build.os === "windows"
    ? "esbuild.exe"
    : Deno.env.get("DENKIT_EMULATOR")
    ? "emulated"
    : "esbuild";
  const settings = { ESBUILD_BINARY_PATH: assetPath(`bin/${program}`), ESBUILD_WORKER_THREADS: "0" };
  for (const [name, value] of Object.entries(settings)) Deno.env.set(name, value);
  try {
    return createRequire(assetPath("esbuild.cjs"))("./esbuild.cjs");
  } finally {
    // The API has read them. A user's own esbuild, in a child process, must not.
    for (const name of Object.keys(settings)) Deno.env.delete(name);
  }
}
