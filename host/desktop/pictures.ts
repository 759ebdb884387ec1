// Which file a picture's name stands for.
import { join } from "node:path";
import { statOrNull } from "../base/files.ts";
import { assetInside } from "../server/static_files.ts";

/** Of these paths: the exact one, else that name with an extension, else the first that starts with it. */
export function bestPicture(paths: string[], name: string): string | undefined {
  if (name === "" || name.endsWith("/")) return undefined;
  // Browsers cannot draw the X bitmaps that a project from VIStk keeps beside its icons.
  const rank = (path: string) => {
    if (path === name) return 0;
    return (path.replace(/\.[^./]*$/, "") === name ? 1 : 3) + (/\.xbm$/i.test(path) ? 1 : 0);
  };
  return paths.filter((path) => path.startsWith(name) && !path.includes("/", name.length))
    .sort().sort((a, b) => rank(a) - rank(b))[0];
}

/** The real path of the picture that a name stands for in a folder on disk. */
export function findPicture(pictures: string, name: string): string | undefined {
  const exact = assetInside(pictures, name);
  const subfolders = name.split("/").slice(0, -1);
  if (exact || subfolders.some((part) => /^$|^\.|[\\:\0]/.test(part))) return exact;
  const folder = join(pictures, ...subfolders);
  if (!statOrNull(folder)?.isDirectory) return undefined;
  const paths = Array.from(Deno.readDirSync(folder), (entry) => [...subfolders, entry.name].join("/"));
  const best = bestPicture(
    paths.filter((path) => path.startsWith(name) && assetInside(pictures, path)),
    name,
  );
  return best && assetInside(pictures, best);
}
