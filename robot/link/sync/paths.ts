// Paths that come from the other end, which must never lead out of the project's folder.
import { dirname, join } from "node:path";
import { UserError } from "../../../host/base/errors.ts";
import { lstatOrNull } from "../../../host/base/files.ts";
import { statePath } from "../../config/project_paths.ts";

const WINDOWS_UNFIT = /[\\:*?"<>|\p{Cc}]|[. ]$|~\d|^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/iu;

export function isPlainPath(path: string, os = Deno.build.os): boolean {
  const isUnfit = (name: string): boolean =>
    ["", ".", ".."].includes(name) || name.includes("\0") || (os === "windows" && WINDOWS_UNFIT.test(name));
  return typeof path === "string" && !path.split("/").some(isUnfit);
}

/** Whether the path stays below the root, and passes through no symbolic link. */
export function staysInside(root: string, path: string): boolean {
  if (!isPlainPath(path)) return false;
  let partial = root;
  return !path.split("/").some((name) => lstatOrNull(partial = join(partial, name))?.isSymlink);
}

export function pathInside(root: string, path: string): string {
  if (staysInside(root, path)) return join(root, path);
  throw new UserError(`${JSON.stringify(path)} could lead out of ${root}`, {
    fix: "If it passes through a symbolic link, remove the link or list it in .raccoonignore.",
  });
}

/** Saves a file that is about to be replaced, in a place that no sync touches. */
export function keepCopy(root: string, path: string, version: string): void {
  const copy = statePath(root, "replaced", `${path}.${version.slice(0, 8)}`);
  Deno.mkdirSync(dirname(copy), { recursive: true });
  Deno.copyFileSync(join(root, path), copy);
  flushFile(copy);
}

export function flushFile(path: string): void {
  // Windows flushes only what is open for writing.
  using file = Deno.openSync(path, { read: true, write: Deno.build.os === "windows" });
  file.syncSync();
}

export function removeIfThere(path: string): void {
  if (lstatOrNull(path)) Deno.removeSync(path, { recursive: true });
}

/** Up to `count` bytes of a file, from an offset. */
export function readPiece(path: string, offset: number, count: number): Uint8Array {
  using file = Deno.openSync(path);
  const bytes = new Uint8Array(Math.max(0, Math.min(count, file.statSync().size - offset)));
  file.seekSync(offset, Deno.SeekMode.Start);
  let filled = 0;
  for (let size; filled < bytes.length && (size = file.readSync(bytes.subarray(filled)));) filled += size;
  return bytes.subarray(0, filled);
}

export function isYaml(path: string): boolean {
  return /\.ya?ml$/i.test(path);
}
