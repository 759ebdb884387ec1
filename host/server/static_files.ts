import type { Context } from "hono";
import { getMimeType } from "hono/utils/mime";
import { join, sep } from "node:path";

/** Source code, which is never an asset wherever it lies. */
const SOURCE_FILE = /\.server\.[^/\\]*$|\.(tsx|[cm]?ts)$/i;

/** The real path of a file inside `folder`. Hidden files, source code and links that lead out have none. */
export function assetInside(folder: string, relative: string): string | undefined {
  const parts = relative.split("/");
  if (parts.some((part) => /^$|^\.|[\\:\0]/.test(part))) return undefined;
  try {
    const path = Deno.realPathSync(join(folder, ...parts));
    const isAsset = path.startsWith(Deno.realPathSync(folder) + sep) && !SOURCE_FILE.test(path);
    return isAsset && Deno.statSync(path).isFile ? path : undefined;
  } catch {
    return undefined;
  }
}

/** Answers with a file, or with 304 where the browser has this version. */
export async function fileResponse(request: Request, path: string | undefined): Promise<Response> {
  if (path === undefined) return new Response("Not found\n", { status: 404 });
  const { size, mtime, ino } = await Deno.stat(path);
  // Files inside an executable have no date, so their copies cannot be told apart.
  const version = `${size}-${ino}-${mtime?.getTime() || performance.timeOrigin}`;
  return await versionedResponse(request, path, version, () => Deno.readFile(path));
}

/** The same for a file that is not on the disk. `name` tells its type. */
export async function versionedResponse(
  request: Request,
  name: string,
  version: string,
  read: () => Promise<BodyInit>,
): Promise<Response> {
  const headers = {
    "cache-control": "no-cache",
    "content-type": getMimeType(name.toLowerCase()) ?? "application/octet-stream",
    "etag": `"${version}"`,
  };
  const isKnown = request.headers.get("if-none-match") === headers.etag;
  return new Response(isKnown ? null : await read(), { status: isKnown ? 304 : 200, headers });
}

/**
 * A handler for the files of a folder.
 *
 * @example
 * ```ts
 * app.get("/assets/:path{.+}", serveFolder(await generatedAsset("touchscreen")));
 * ```
 */
export function serveFolder(folder: string): (context: Context) => Promise<Response> {
  return ({ req }) => fileResponse(req.raw, assetInside(folder, req.param("path") ?? "index.html"));
}
