// Where Denkit's own files are, in each of its three forms: a checkout, the self-extracting file and the
// compiled one.
import { join, resolve } from "node:path";
import { embeddedAssetsFolder } from "./embedded_assets.ts";
import { textOrNull } from "./files.ts";

export { DENKIT_VERSION } from "./version.ts";

/** The build defines this. In a checkout it does not exist. */
declare const DENKIT_PACKAGED: true | undefined;

/** As first argument, makes the executable plain `denkit`, whatever its file is called. */
export const AS_DENKIT_FLAG = "--as-denkit";

/** As first argument, makes a compiled executable the process of an app's server code. */
export const SERVER_FLAG = "--vis-server";

/** Whether this is a built executable, and not a checkout. */
export function isPackaged(): boolean {
  return typeof DENKIT_PACKAGED !== "undefined";
}

/**
 * The path of a file that ships with Denkit, such as `templates/raccoon/demo`. Treat it as read-only.
 * It is a real file in every form, so other programs can read it too.
 */
export function assetPath(relative: string): string {
  if (!isPackaged()) return resolve(import.meta.dirname!, "../..", relative);
  // All of the payload's code lies in one folder, beside `assets`.
  const payload = resolve(import.meta.dirname!, "..");
  return join(Deno.build.standalone ? embeddedAssetsFolder(payload) : join(payload, "assets"), relative);
}

/**
 * The folder that `tools/assets/<name>.ts` generates. The executable carries it ready-made;
 * a checkout builds it on first use and again when its inputs change.
 */
export async function generatedAsset(name: string): Promise<string> {
  if (isPackaged()) return assetPath(`generated/${name}`);
  const cacheModule = new URL("../../tools/asset_cache.ts", import.meta.url).href;
  return await (await import(cacheModule)).cachedAsset(name);
}

/** The URL to give `new Worker` for a source file such as `robot/run/sweep/sweep.worker.ts`. */
export function workerUrl(source: `${string}.worker.ts`): string {
  return new URL(isPackaged() ? `${entryName(source)}.mjs` : `../../${source}`, import.meta.url).href;
}

/** What an entry point is called in the payload. */
export function entryName(source: string): string {
  return source.replace(/\.ts$/, "").replaceAll("/", "-");
}

/** The one file that holds all of Denkit, with links followed. A checkout has none. */
export function executablePath(): string | undefined {
  if (!isPackaged()) return undefined;
  // On macOS, `Deno.execPath()` is the link that a shortcut is.
  return launchedFile ??= Deno.realPathSync(Deno.build.standalone ? Deno.execPath() : calledAs());
}

let launchedFile: string | undefined;

/** The path or name that Denkit was started by. It may be a link, such as `raccoon`. */
export function calledAs(): string {
  if (!isPackaged()) return "denkit";
  if (!Deno.build.standalone) return Deno.env.get("DENKIT_LAUNCHED_AS")!;
  // The first use of `process` nearly doubles the start-up time, so it is the last resort.
  if (Deno.build.os === "windows") return Deno.execPath();
  return textOrNull("/proc/self/cmdline")?.split("\0")[0] ?? process.argv0;
}

/** The command line that starts this same Denkit again, to which arguments such as `raccoon run` are added. */
export function selfCommand(): string[] {
  const file = executablePath();
  return file ? [file, AS_DENKIT_FLAG] : [Deno.execPath(), "run", "-A", assetPath("main.ts")];
}
