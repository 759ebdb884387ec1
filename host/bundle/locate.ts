import type { SourceLocation } from "../base/errors.ts";
import { type CodeUnit, UNIT_OPENING } from "./units.ts";

/** A frame of a stack trace that lies in a unit of the page, whose address ends with a hash. */
const UNIT_FRAME = /\/(?:units|workers)\/([0-9a-f]{20}):\d+:\d+/g;

/** At a line and column of esbuild's output, the code has since grown by some characters. */
export type Shift = [line: number, column: number, growth: number];

/** Notes in a source map how its code was changed. That is far quicker than making the map anew. */
export function withShifts(sourceMap: string, shifts: Shift[]): string {
  return `{"x_shifts":${JSON.stringify(shifts)},${sourceMap.slice(1)}`;
}

/** The source of the place that a frame such as `…/units/<hash>:1:250` names, from the project's folder. */
export async function sourceOf(
  sourceMap: string,
  frame: string,
): Promise<Required<SourceLocation> | undefined> {
  const [line, column] = frame.split(":").slice(-2).map(Number);
  const { originalPositionFor, TraceMap } = await import("@jridgewell/trace-mapping");
  const map = JSON.parse(sourceMap);
  let built = column - 1 - (line === 1 && /\/units\/\w+:\d+:\d+$/.test(frame) ? UNIT_OPENING.length : 0);
  for (const [shiftedLine, from, growth] of (map.x_shifts ?? []) as Shift[]) {
    if (shiftedLine === line && built > from) built = Math.max(from, built - growth);
  }
  if (line < 1 || built < 0) return undefined;
  const place = originalPositionFor(new TraceMap(map), { line, column: built });
  if (place.source === null || place.source.startsWith("screen:")) return undefined;
  return { file: decodeURIComponent(place.source), line: place.line, column: place.column + 1 };
}

/** The innermost place of a stack trace in the author's own files, relative to the project's folder. */
export async function locateInStack(
  stack: string,
  unitByHash: (hash: string) => CodeUnit | undefined,
): Promise<SourceLocation | undefined> {
  for (const [frame, hash] of stack.matchAll(UNIT_FRAME)) {
    const sourceMap = unitByHash(hash)?.sourceMap;
    const place = sourceMap && await sourceOf(sourceMap, frame);
    if (place && !place.file.includes("node_modules/")) return place;
  }
}
