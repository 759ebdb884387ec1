// The files that imported code sees. Only a match on the robot changes real ones, so that a simulated
// measurement never replaces a true one, and each seed of a sweep begins with the same files.
import { runningRobot } from "../runtime/active_robot.ts";
import { FileExistsError, FileNotFoundError, OSError, PermissionError } from "./errors.ts";

const FOLDER = Symbol("folder");
/** By absolute path: a file's text, or null for something that was removed. */
type Changes = Map<string, string | typeof FOLDER | null>;

let projectFolder: string | undefined;
let isReal = false;
/** Made while the files load. Each run begins with a copy. */
const earlyChanges: Changes = new Map();
const changesOfRuns = new WeakMap<object, Changes>();

/** Call it before the project's files load. */
export function setWorkingFolder(root: string): void {
  earlyChanges.clear();
  projectFolder = root;
}

export function writeRealFiles(): void {
  isReal = true;
}

export function workingFolder(): string {
  return (projectFolder ?? Deno.cwd()).replaceAll("\\", "/");
}

export function isAbsolute(path: string): boolean {
  return /^(\/|[A-Z]:\/)/i.test(path);
}

export function absolute(path: string): string {
  const parts: string[] = [];
  for (const part of (isAbsolute(path) ? path : `${workingFolder()}/${path}`).split("/")) {
    if (part === "..") parts.length = Math.max(parts.length - 1, 1);
    else if (parts.length === 0 || part !== "" && part !== ".") parts.push(part);
  }
  return parts.join("/") || "/";
}

function changes(): Changes {
  const robot = runningRobot();
  if (robot && !changesOfRuns.has(robot)) changesOfRuns.set(robot, new Map(earlyChanges));
  return robot ? changesOfRuns.get(robot)! : earlyChanges;
}

function notFound(path: string): OSError {
  return new FileNotFoundError(`[Errno 2] No such file or directory: '${path}'`);
}

function onDisk<Result>(path: string, act: (absolutePath: string) => Result): Result {
  try {
    return act(absolute(path));
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) throw notFound(path);
    throw new (error instanceof Deno.errors.PermissionDenied ? PermissionError : OSError)(String(error));
  }
}

export function kindAt(path: string): "file" | "folder" | undefined {
  const changed = changes().get(absolute(path));
  if (changed !== undefined) return changed === null ? undefined : changed === FOLDER ? "folder" : "file";
  try {
    return Deno.statSync(absolute(path)).isDirectory ? "folder" : "file";
  } catch {
    return undefined;
  }
}

export function read(path: string): string {
  const changed = changes().get(absolute(path));
  if (changed === null) throw notFound(path);
  if (changed === FOLDER) throw new OSError(`[Errno 21] Is a directory: '${path}'`);
  return changed ?? onDisk(path, Deno.readTextFileSync);
}

export function write(path: string, text: string, { append = false } = {}): void {
  if (isReal) return onDisk(path, (at) => Deno.writeTextFileSync(at, text, { append }));
  const kind = kindAt(path);
  if (kind === "folder") throw new OSError(`[Errno 21] Is a directory: '${path}'`);
  if (!kind && kindAt(`${path}/..`) !== "folder") throw notFound(path);
  changes().set(absolute(path), append && kind ? read(path) + text : text);
}

export function makeFolder(path: string, withParents: boolean, mayExist: boolean): void {
  const kind = kindAt(path);
  if (kind === "folder" && mayExist) return;
  if (kind) throw new FileExistsError(`[Errno 17] File exists: '${path}'`);
  const parent = absolute(`${path}/..`);
  if (withParents && parent !== absolute(path)) makeFolder(parent, true, true);
  if (kindAt(parent) !== "folder") throw notFound(path);
  if (isReal) onDisk(path, Deno.mkdirSync);
  else changes().set(absolute(path), FOLDER);
}

export function remove(path: string): void {
  if (kindAt(path) !== "file") throw notFound(path);
  if (isReal) onDisk(path, Deno.removeSync);
  else changes().set(absolute(path), null);
}

export function move(from: string, to: string): void {
  if (isReal) return onDisk(from, (at) => Deno.renameSync(at, absolute(to)));
  write(to, read(from));
  if (absolute(from) !== absolute(to)) remove(from);
}

export function namesIn(path: string): string[] {
  const folder = absolute(path);
  const stored = changes().get(folder) === FOLDER ? [] : onDisk(path, (at) => [...Deno.readDirSync(at)]);
  const added = [...changes().keys()].filter((each) => absolute(`${each}/..`) === folder);
  const names = new Set([...stored.map(({ name }) => name), ...added.map((each) => each.split("/").at(-1)!)]);
  return [...names].filter((name) => kindAt(`${folder}/${name}`)).sort();
}
