// Paths that come from the other end, which must never lead out of the project's folder.
import { join } from "node:path";
import { UserError } from "../../../host/base/errors.ts";
import { lstatOrNull, readAt } from "../../../host/base/files.ts";
import type { FileChanges } from "../../../host/base/transaction.ts";
import { statePath } from "../../config/project_paths.ts";
import type { FileChange } from "./types.ts";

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

/** Where a version stays that a sync replaced, and that exists nowhere else. Other copies go after some time. */
export function replacedCopy(root: string, { path, expected }: FileChange): string {
  return statePath(root, "replaced", `${path}.${expected?.slice(0, 8)}`);
}

export function setAside(files: FileChanges, root: string, change: FileChange): void {
  if (!change.keepsCopy || !change.expected) return;
  files.remove(replacedCopy(root, change));
  files.rename(join(root, change.path), replacedCopy(root, change));
}

/** Up to `count` bytes of a file, from an offset. */
export function readPiece(path: string, offset: number, count: number): Uint8Array {
  using file = Deno.openSync(path);
  return readAt(file, offset, Math.max(0, Math.min(count, file.statSync().size - offset)));
}

/** Neither end looks for measured values in a larger file. */
export const MOST_YAML_BYTES = 2 ** 19;

export function isYaml(path: string): boolean {
  return /\.ya?ml$/i.test(path);
}
