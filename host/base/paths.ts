import { relative, sep } from "node:path";

/** The way from a folder to a path, with `/` on every system. */
export function pathFrom(folder: string, path: string): string {
  return relative(folder, path).replaceAll(sep, "/");
}

/** What an `import` must say for a path from the importing file's folder. */
export function asSpecifier(path: string): string {
  return path.startsWith("../") ? path : `./${path}`;
}
