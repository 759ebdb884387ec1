// A release holds no source maps. They stay in the project, so that its author can read a colleague's log.
import { join } from "node:path";
import { writeFileAtomic } from "../base/atomic_write.ts";
import { UserError } from "../base/errors.ts";
import { readJson, statOrNull } from "../base/files.ts";
import { sourceOf } from "../bundle/locate.ts";

export const RELEASES_FOLDER = ".VIS/releases";
const MAPS_FILE = /^[\d.]+-[0-9a-f]{20}\.json$/;
/** A place in a page's unit, named by its hash, or in a server's, named by its release and file. */
const FRAME =
  /(?:https?|file):\/\/[^\s()]*?(?:\([^\s()]*\)[^\s()]*?)*\/((?:[0-9a-f]{20}\/)?[0-9a-f]{20}(?:\.mjs)?):\d+:\d+/g;

/** By the name that a frame has for the code. */
export type SourceMaps = Record<string, string>;

export function saveSourceMaps(root: string, version: string, codeId: string, maps: SourceMaps): void {
  const file = join(root, RELEASES_FOLDER, `${version}-${codeId}.json`);
  writeFileAtomic(file, JSON.stringify({ version: 1, maps }), { durable: false });
}

/** A log with files and lines in place of the places in released code, and how many could not be mapped. */
export async function traceLog(root: string, log: string): Promise<{ text: string; unknownCount: number }> {
  const frames = [...log.matchAll(FRAME)];
  const maps = findMaps(join(root, RELEASES_FOLDER), new Set(frames.map(([, name]) => name)));
  const places = new Map<string, string>();
  for (const [frame, name] of frames) {
    if (places.has(frame) || !maps.has(name)) continue;
    const at = await sourceOf(maps.get(name)!, frame);
    places.set(frame, at ? `${at.file}:${at.line}:${at.column}` : frame);
  }
  const unknownCount = frames.filter(([, name]) => !maps.has(name)).length;
  return { text: log.replace(FRAME, (frame) => places.get(frame) ?? frame), unknownCount };
}

function findMaps(folder: string, wanted: Set<string>): Map<string, string> {
  const found = new Map<string, string>();
  const names = statOrNull(folder) ? Array.from(Deno.readDirSync(folder), ({ name }) => name) : [];
  for (const file of names.filter((name) => MAPS_FILE.test(name)).map((name) => join(folder, name))) {
    if (found.size === wanted.size) break;
    const maps = readMaps(file);
    for (const name of wanted) if (Object.hasOwn(maps, name)) found.set(name, maps[name]);
  }
  return found;
}

function readMaps(file: string): SourceMaps {
  const { version, maps } = Object(readJson(file));
  if (version === 1) return Object(maps);
  throw new UserError("These source maps are damaged, or from a newer Denkit", {
    at: { file },
    fix: "Delete the file. Releasing the same sources again writes it anew.",
  });
}
