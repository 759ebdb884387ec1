import type { SourceLocation } from "../base/errors.ts";
import type { CodeUnit } from "./units.ts";

/** A frame of a stack trace that lies in a unit, whose address ends with a hash. */
const UNIT_FRAME = /([0-9a-f]{20})(?:\.mjs)?:(\d+):(\d+)/g;

/** The innermost place of a stack trace in the author's own files, relative to the project's folder. */
export async function locateInStack(
  stack: string,
  unitByHash: (hash: string) => CodeUnit | undefined,
): Promise<SourceLocation | undefined> {
  for (const [, hash, line, column] of stack.matchAll(UNIT_FRAME)) {
    const sourceMap = unitByHash(hash)?.sourceMap;
    if (!sourceMap) continue;
    const { originalPositionFor, TraceMap } = await import("@jridgewell/trace-mapping");
    const place = originalPositionFor(new TraceMap(sourceMap), {
      line: Number(line),
      column: Number(column) - 1,
    });
    if (place.source === null || /^screen:|node_modules\//.test(place.source)) continue;
    return { file: decodeURIComponent(place.source), line: place.line, column: place.column + 1 };
  }
}
