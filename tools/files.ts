// File and process helpers of the build tools.
import { createHash } from "node:crypto";
import { dirname, join, resolve } from "node:path";
import { discardOld, statOrNull } from "../host/base/files.ts";

export const REPO = resolve(import.meta.dirname!, "..");

/** The files below a folder, sorted, as relative paths with forward slashes. */
export function listFiles(folder: string): string[] {
  if (!statOrNull(folder)) return [];
  return [...Deno.readDirSync(folder)].flatMap(({ name, isDirectory }) =>
    isDirectory ? listFiles(join(folder, name)).map((inner) => `${name}/${inner}`) : [name]
  ).sort();
}

export function copyFile(source: string, target: string): void {
  Deno.mkdirSync(dirname(target), { recursive: true });
  Deno.copyFileSync(source, target);
}

export function copyFolder(source: string, target: string): void {
  Deno.mkdirSync(target, { recursive: true });
  for (const file of listFiles(source)) copyFile(join(source, file), join(target, file));
}

/** A short digest of the names and contents of a folder's files. */
export function contentId(folder: string): string {
  const hash = createHash("sha256");
  for (const file of listFiles(folder)) {
    const bytes = Deno.readFileSync(join(folder, file));
    hash.update(`${file}:${bytes.length}\n`).update(bytes);
  }
  return hash.digest("hex").slice(0, 16);
}

/** A short digest of the sizes and times of files and folders, given relative to the repository. */
export function stampOf(inputs: string[]): string {
  const hash = createHash("sha256");
  for (const input of inputs.map((path) => join(REPO, path))) {
    const files = statOrNull(input)?.isDirectory
      ? listFiles(input).map((file) => join(input, file))
      : [input];
    for (const file of files) {
      const info = statOrNull(file);
      hash.update(`${file}:${info?.size}:${info?.mtime?.getTime()}\n`);
    }
  }
  return hash.digest("hex").slice(0, 16);
}

/** Fills a folder unless it exists. No one ever sees it half made, even when two fill it at once. */
export async function makeFolderOnce(folder: string, fill: (staging: string) => Promise<void>) {
  if (statOrNull(folder)) return folder;
  Deno.mkdirSync(dirname(folder), { recursive: true });
  const staging = Deno.makeTempDirSync({ dir: dirname(folder), prefix: "building-" });
  try {
    await fill(staging);
    Deno.renameSync(staging, folder);
  } catch (error) {
    Deno.removeSync(staging, { recursive: true });
    if (!statOrNull(folder)) throw error;
  }
  return folder;
}

/** Deletes the entries of a cache folder that start with `prefix` and are over an hour old. */
export function pruneCache(folder: string, prefix: string): void {
  discardOld(folder, prefix, 3_600_000);
}

/** Runs a program to its end and returns its output. A failure throws with all that it printed. */
export async function runTool(program: string, args: string[], options: Deno.CommandOptions = {}) {
  const { success, stdout, stderr } = await new Deno.Command(program, { args, ...options }).output();
  if (success) return stdout;
  const [printed, complaints] = [stdout, stderr].map((bytes) => new TextDecoder().decode(bytes));
  throw new Error(`${program} ${args.join(" ")} failed:\n${printed.slice(-4000)}${complaints}`);
}

export function gzip(bytes: Uint8Array<ArrayBuffer>): Promise<Uint8Array> {
  return new Response(ReadableStream.from([bytes]).pipeThrough(new CompressionStream("gzip"))).bytes();
}
