// What the open and save dialogs ask of the disk.
import { basename, dirname, join, resolve } from "node:path";
import { writeFileAtomic } from "../base/atomic_write.ts";
import { messageOf } from "../base/errors.ts";
import { homeFolder, translatedFolder } from "../base/user_folders.ts";
import type { FolderEntry, FolderListing, PathInfo, Place } from "./protocol.ts";

const MAX_ENTRIES = 20_000;
const MAX_NAME_BYTES = 255;
const USER_FOLDERS = { Desktop: "DESKTOP", Documents: "DOCUMENTS", Downloads: "DOWNLOAD" };
const REASONS: Record<string, string> = {
  EACCES: "You have no permission for it.",
  EPERM: "You have no permission for it.",
  EROFS: "The disk is read-only.",
  ENOSPC: "The disk is full.",
  EEXIST: "That name is taken.",
  ENOENT: "The folder does not exist.",
  ENOTDIR: "The folder does not exist.",
  EISDIR: "A folder has that name.",
  EBUSY: "Another program has it open.",
  ENAMETOOLONG: "The name is too long.",
};

/** Without hidden files, and in no order. */
export async function listFolder(folder: string = homeFolder()): Promise<FolderListing> {
  const path = resolve(folder);
  const names: string[] = [];
  try {
    for await (const { name } of Deno.readDir(path)) {
      if (!name.startsWith(".") && names.push(name) === MAX_ENTRIES) break;
    }
  } catch (error) {
    throw refusal(`${path} cannot be opened.`, error);
  }
  const entries = await Promise.all(names.map((name) => entryOf(path, name)));
  const parent = dirname(path);
  return { path, parent: parent === path ? null : parent, entries, isCut: names.length === MAX_ENTRIES };
}

/** What a name typed in a folder stands for. It may be a whole path, or start with `~`. */
export function inspectPath(folder: string, name: string): PathInfo {
  const path = resolve(folder, name.replace(/^~(?=$|[\\/])/, () => homeFolder()));
  const kind = kindOf(path) ?? (kindOf(dirname(path)) === "folder" ? "new" : "unreachable");
  return { path, kind, whyNotWritable: whyNotWritable(path, kind) };
}

/** Gives the new folder's path. */
export function makeFolder(parent: string, name: string): string {
  const path = join(parent, name);
  const fault = /[\\/]|^\.*$/.test(name)
    ? "A folder's name cannot hold a slash, or be only dots."
    : nameFault(name);
  if (fault) throw new Error(fault);
  try {
    Deno.mkdirSync(path);
  } catch (error) {
    throw refusal(`${name} cannot be made.`, error);
  }
  return path;
}

/** Writes a file that the user or the app has named, and gives its whole path. */
export function writeDocument(name: string, content: string | Uint8Array): string {
  const { path, whyNotWritable } = inspectPath(homeFolder(), name);
  if (whyNotWritable) throw new Error(`${path} cannot be written. ${whyNotWritable}`);
  try {
    writeFileAtomic(path, content);
  } catch (error) {
    throw refusal(`${path} cannot be written.`, error);
  }
  return path;
}

/** The user's own folders, then the disks. */
export function listPlaces(): Place[] {
  const home = homeFolder();
  const named = (path: string) => ({ name: basename(path), path });
  const own = Object.entries(USER_FOLDERS).map(([name, key]) => translatedFolder(key) ?? join(home, name));
  const user = basename(home);
  const disks = Deno.build.os === "windows"
    ? Array.from("CDEFGHIJKLMNOPQRSTUVWXYZ", (letter) => ({ name: `${letter}:`, path: `${letter}:\\` }))
    : [
      ...["/Volumes", `/media/${user}`, `/run/media/${user}`, "/mnt"].flatMap(pathsIn).map(named),
      { name: "Computer", path: "/" },
    ];
  return [{ name: "Home", path: home }, ...own.filter((path) => path !== home).map(named), ...disks]
    .filter(({ path }) => kindOf(path) === "folder");
}

function pathsIn(folder: string): string[] {
  try {
    return Array.from(Deno.readDirSync(folder), ({ name }) => join(folder, name)).sort();
  } catch {
    return [];
  }
}

async function entryOf(folder: string, name: string): Promise<FolderEntry> {
  // A link may lead nowhere.
  const info = await Deno.stat(join(folder, name)).catch(() => undefined);
  const isFolder = info?.isDirectory ?? false;
  return { name, isFolder, bytes: isFolder ? undefined : info?.size, changedMs: info?.mtime?.getTime() };
}

function whyNotWritable(path: string, kind: PathInfo["kind"]): string | undefined {
  if (kind === "folder") return REASONS.EISDIR;
  if (kind === "unreachable") return REASONS.ENOENT;
  // Loaded only now, since it would add 25 ms to every launch.
  const { accessSync, constants } = process.getBuiltinModule("node:fs");
  try {
    accessSync(dirname(path), constants.W_OK);
    if (kind === "file") accessSync(path, constants.W_OK);
  } catch (error) {
    return reasonOf(error);
  }
  return nameFault(basename(path));
}

function nameFault(name: string): string | undefined {
  if (new TextEncoder().encode(name).length > MAX_NAME_BYTES) return REASONS.ENAMETOOLONG;
  const sign = (Deno.build.os === "windows" ? /[<>:"|?*\p{Cc}]/u : /\p{Cc}/u).exec(name)?.[0];
  return sign && `A name cannot hold ${JSON.stringify(sign)}.`;
}

function refusal(what: string, cause: unknown): Error {
  return new Error(`${what} ${reasonOf(cause)}`);
}

function reasonOf(error: unknown): string {
  return REASONS[Object(error).code] ?? `${messageOf(error).replace(/ \(os error \d+\).*/s, "")}.`;
}

function kindOf(path: string): "file" | "folder" | undefined {
  try {
    return Deno.statSync(path).isDirectory ? "folder" : "file";
  } catch {
    return undefined;
  }
}
