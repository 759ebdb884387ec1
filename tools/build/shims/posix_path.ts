// The commonly used part of node:path, for Linux and macOS. A property test holds it to Node's results.
export * as posix from "./posix_path.ts";

export const sep = "/";
export const delimiter = ":";

export function isAbsolute(path: string): boolean {
  return path.startsWith("/");
}

/** The names along a path, with `.` dropped and `..` applied. */
function segmentsOf(path: string): string[] {
  const segments: string[] = [];
  for (const name of path.split("/")) {
    if (name === "" || name === ".") continue;
    if (name !== "..") segments.push(name);
    else if (segments.length > 0 && segments.at(-1) !== "..") segments.pop();
    else if (!isAbsolute(path)) segments.push(name);
  }
  return segments;
}

export function normalize(path: string): string {
  const names = segmentsOf(path).join("/");
  const normal = isAbsolute(path) ? `/${names}` : names || ".";
  return path.endsWith("/") && normal !== "/" ? `${normal}/` : normal;
}

export function join(...paths: string[]): string {
  return normalize(paths.filter((path) => path.length > 0).join("/"));
}

export function resolve(...paths: string[]): string {
  const start = paths.findLastIndex(isAbsolute);
  return `/${segmentsOf((start < 0 ? [Deno.cwd(), ...paths] : paths.slice(start)).join("/")).join("/")}`;
}

export function relative(from: string, to: string): string {
  const [start, end] = [from, to].map((path) => segmentsOf(resolve(path)));
  let shared = 0;
  while (shared < start.length && start[shared] === end[shared]) shared++;
  return [...start.slice(shared).fill(".."), ...end.slice(shared)].join("/");
}

function withoutTrailingSlashes(path: string): string {
  let end = path.length;
  while (path[end - 1] === "/") end--;
  return path.slice(0, end);
}

export function dirname(path: string): string {
  const slash = withoutTrailingSlashes(path).lastIndexOf("/");
  if (slash <= 0) return isAbsolute(path) ? "/" : ".";
  return slash === 1 && isAbsolute(path) ? "//" : path.slice(0, slash);
}

export function basename(path: string, suffix = ""): string {
  if (path === suffix) return "";
  const trimmed = withoutTrailingSlashes(path);
  const name = trimmed.slice(trimmed.lastIndexOf("/") + 1);
  return name !== suffix && name.endsWith(suffix) ? name.slice(0, name.length - suffix.length) : name;
}

export function extname(path: string): string {
  const name = basename(path);
  const dot = name.lastIndexOf(".");
  return dot <= 0 || name === ".." ? "" : name.slice(dot);
}

export function parse(path: string) {
  const [root, base, ext] = [isAbsolute(path) ? "/" : "", basename(path), extname(path)];
  const dir = path.slice(0, Math.max(0, withoutTrailingSlashes(path).lastIndexOf("/"))) || root;
  return { root, dir, base, ext, name: base.slice(0, base.length - ext.length) };
}
