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
  const headers = {
    "cache-control": "no-cache",
    "content-type": getMimeType(path.toLowerCase()) ?? "application/octet-stream",
    // Files inside an executable have no date, so their copies cannot be told apart.
    "etag": `"${size}-${ino}-${mtime?.getTime() || performance.timeOrigin}"`,
  };
  if (request.headers.get("if-none-match") === headers.etag) {
    return new Response(null, { status: 304, headers });
  }
  return new Response(await Deno.readFile(path), { headers });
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
