// A release replaces its folder in dist/ whole. What the author has put there moves into the new one.
import { createHash } from "node:crypto";
import { dirname, join } from "node:path";
import type { Problem } from "../base/errors.ts";
import { exists, linkOrCopy, lstatOrNull, statOrNull } from "../base/files.ts";
import { firstNonFolder } from "./install_folder.ts";

/** Gives the new folder `name` in `staging` every file of the one in `dist` that no release wrote. */
export function carryUsersFiles(dist: string, staging: string, name: string, app: string): Problem[] {
  const written = readChecksums(join(dist, `${name}.sha256`));
  const warnings: Problem[] = [];
  for (const path of entriesBelow(dist, name)) {
    const isTaken = exists(join(staging, path)) || firstNonFolder(staging, path) !== undefined;
    // With no list, a file of a release's own name is taken for an earlier release's.
    const isOurs = written ? path === app || written.get(path) === hashOf(join(dist, path)) : isTaken;
    if (isOurs) continue;
    const target = isTaken
      ? freeName(dist, staging, `${name}/${path.slice(name.length + 1).replaceAll("/", "-")}`)
      : path;
    link(join(dist, path), join(staging, target));
    const message = isTaken
      ? `Your own ${path} is now ${target}`
      : `${path} is not part of the release, and stays`;
    warnings.push({ message });
  }
  return warnings.length > 5
    ? [{ message: `${warnings.length} files of your own stay in ${name}/` }]
    : warnings;
}

function readChecksums(file: string): Map<string, string> | undefined {
  if (!statOrNull(file)) return undefined;
  const lines = Deno.readTextFileSync(file).matchAll(/^(\w{64}) {2}(.+)$/gm);
  return new Map(Array.from(lines, ([, sha256, path]) => [path, sha256]));
}

function entriesBelow(dist: string, path: string): string[] {
  const info = lstatOrNull(join(dist, path));
  if (!info?.isDirectory) return info && path.includes("/") ? [path] : [];
  return [...Deno.readDirSync(join(dist, path))].flatMap(({ name }) => entriesBelow(dist, `${path}/${name}`));
}

function hashOf(file: string): string {
  return lstatOrNull(file)?.isFile ? createHash("sha256").update(Deno.readFileSync(file)).digest("hex") : "";
}

function freeName(dist: string, staging: string, path: string, count = 1): string {
  const name = `${path}.yours${count > 1 ? count : ""}`;
  return exists(join(dist, name)) || exists(join(staging, name))
    ? freeName(dist, staging, path, count + 1)
    : name;
}

/** A second name for a file, or a copy where the disk has no such thing. */
export function link(source: string, target: string): void {
  Deno.mkdirSync(dirname(target), { recursive: true });
  if (Deno.lstatSync(source).isSymlink) return Deno.symlinkSync(Deno.readLinkSync(source), target);
  linkOrCopy(source, target);
}
