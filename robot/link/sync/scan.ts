// Lists a project's files by content.
import { join } from "node:path";
import { sha256Of } from "../../../host/base/checksum.ts";
import { UserError } from "../../../host/base/errors.ts";
import { lstatOrNull } from "../../../host/base/files.ts";
import { statePath } from "../../config/project_paths.ts";
import { readStored, writeStored } from "../stored_json.ts";
import type { IsIgnored } from "./ignore_rules.ts";
import { readPiece } from "./paths.ts";
import type { Manifest, ManifestChanges, Version } from "./types.ts";

const MOST_FILES = 20_000;
export const MOST_FILE_BYTES = 2 ** 30;
const MOST_DEPTH = 64;
const STREAMED_FROM_BYTES = 2 ** 22;
/** A file this fresh could change again within the resolution of its time stamp. */
const SETTLED_AFTER_MS = 2000;

export interface Scan {
  files: Manifest;
  /** Symbolic links, which are neither followed nor copied. */
  links: string[];
  oversized: string[];
}

type HashCache = { files: [path: string, entry: [stamp: string, version: Version]][] };

export async function scanFolder(root: string, isIgnored: IsIgnored): Promise<Scan> {
  const scan: Scan = { files: new Map(), links: [], oversized: [] };
  if (!lstatOrNull(root)) return scan;
  const cacheFile = statePath(root, "cache", "hashes.json");
  const cache = new Map(readStored<HashCache>(cacheFile)?.files);
  const settled: HashCache["files"] = [];
  const settledBeforeMs = Date.now() - SETTLED_AFTER_MS;
  let hasNews = false;
  for (const [path, info] of [...walk(root, "", isIgnored, { count: 0 })]) {
    if (info.isSymlink) scan.links.push(path);
    else if (info.size > MOST_FILE_BYTES) scan.oversized.push(path);
    else if (info.isFile) {
      // Times only spare us the reading. They are never compared between the two computers.
      const timesMs = [info.mtime, info.ctime].map((time) => time?.getTime() ?? 0);
      const stamp = [info.size, info.ino, info.mode, ...timesMs].join();
      const known = cache.get(path);
      const version = known?.[0] === stamp ? known[1] : await versionOf(join(root, path), info);
      if (version === null) continue;
      scan.files.set(path, version);
      if (Math.max(...timesMs) >= settledBeforeMs) continue;
      settled.push([path, [stamp, version]]);
      hasNews ||= known?.[0] !== stamp;
    }
  }
  if (hasNews) writeStored(cacheFile, { files: settled }, { durable: false });
  return scan;
}

function* walk(
  root: string,
  prefix: string,
  isIgnored: IsIgnored,
  seen: { count: number },
): Generator<[string, Deno.FileInfo]> {
  for (const { name } of Deno.readDirSync(join(root, prefix))) {
    const path = prefix + name;
    const info = isIgnored(path) ? null : lstatOrNull(join(root, path));
    if (!info) continue;
    if (++seen.count > MOST_FILES || path.split("/").length > MOST_DEPTH) {
      throw new UserError(
        `A project may hold up to ${MOST_FILES} files and folders, ${MOST_DEPTH} levels deep`,
        {
          at: { file: join(root, path) },
          fix: "List what the robot does not need in .raccoonignore.",
        },
      );
    }
    if (info.isDirectory) yield* walk(root, `${path}/`, isIgnored, seen);
    else yield [path, info];
  }
}

/** Null where there is no ordinary file. */
export async function versionOf(path: string, info = lstatOrNull(path)): Promise<Version | null> {
  if (!info?.isFile) return null;
  try {
    const hash = info.size < STREAMED_FROM_BYTES
      ? await sha256Of(Deno.readFileSync(path))
      : await streamedHash(path);
    // Windows has no such permission, and a script that comes from there must still run.
    const mayRun = Deno.build.os === "windows"
      ? readPiece(path, 0, 2).join() === "35,33"
      : info.mode! & 0o100;
    return mayRun ? `${hash}x` : hash;
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return null;
    throw error;
  }
}

async function streamedHash(path: string): Promise<string> {
  const hash = (await import("node:crypto")).createHash("sha256");
  for await (const bytes of (await Deno.open(path)).readable) hash.update(bytes);
  return hash.digest("hex");
}

export function hashIn(version: Version): string {
  return version.replace(/x$/, "");
}

export function modeOf(version: Version): number {
  return version.endsWith("x") ? 0o755 : 0o644;
}

export function digestOf(manifest: Manifest): Promise<string> {
  return sha256Of(Array.from(manifest, ([path, version]) => `${path}\0${version}\0`).sort().join(""));
}

export function withChanges(manifest: Manifest, changes: ManifestChanges): Manifest {
  const changed = new Map(manifest);
  for (const [path, version] of changes) version === null ? changed.delete(path) : changed.set(path, version);
  return changed;
}
