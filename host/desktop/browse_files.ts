// What the open and save dialogs ask of the disk.
import { dirname, join, resolve } from "node:path";
import { homeFolder } from "../base/user_folders.ts";
import type { FolderListing, PathInfo } from "./protocol.ts";

const MAX_ENTRIES = 5000;

/** Folders first, without hidden files. */
export async function listFolder(folder: string = homeFolder()): Promise<FolderListing> {
  const path = resolve(folder);
  const entries: FolderListing["entries"] = [];
  for await (const { name, isDirectory, isSymlink } of Deno.readDir(path)) {
    if (name.startsWith(".")) continue;
    entries.push({ name, isFolder: isDirectory || (isSymlink && kindOf(join(path, name)) === "folder") });
    if (entries.length === MAX_ENTRIES) break;
  }
  const { compare } = new Intl.Collator(undefined, { numeric: true });
  entries.sort((a, b) => Number(b.isFolder) - Number(a.isFolder) || compare(a.name, b.name));
  const parent = dirname(path);
  return { path, parent: parent === path ? null : parent, entries, isCut: entries.length === MAX_ENTRIES };
}

/** What a name typed in a folder stands for. It may be a whole path, or start with `~`. */
export function inspectPath(folder: string, name: string): PathInfo {
  const path = resolve(folder, name.replace(/^~(?=$|[\\/])/, () => homeFolder()));
  return { path, kind: kindOf(path) ?? (kindOf(dirname(path)) === "folder" ? "new" : "unreachable") };
}

function kindOf(path: string): "file" | "folder" | undefined {
  try {
    return Deno.statSync(path).isDirectory ? "folder" : "file";
  } catch {
    return undefined;
  }
}
