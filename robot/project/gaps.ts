// The places in imported code that stand for Python which could not be converted.
import { join, relative } from "node:path";
import type { Problem } from "../../host/base/errors.ts";
import { readTextFile } from "../../host/base/text_file.ts";
import { isScript, listFiles } from "./edit/mission_files.ts";

/** The formatter puts a text that has double quotes in it between single ones. */
const TEXT = String.raw`("(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*')`;
const CALL = new RegExp(String.raw`\bpy\.(?:notConverted|leftOut)\(\s*${TEXT},\s*${TEXT}`, "g");

export interface Gap {
  /** The Python's file and line. */
  at: string;
  why: string;
  /** In the TypeScript. */
  line: number;
}

export function findGaps(source: string): Gap[] {
  const code = source.includes("py.") ? source.replace(/^[ \t]*\/\/.*/gm, "") : "";
  const unescaped = (text: string) => text.slice(1, -1).replace(/\\(["'\\])/g, "$1");
  const gaps = [...code.matchAll(CALL)].map(({ 1: at, 2: why, index }) => ({
    at: unescaped(at),
    why: unescaped(why),
    line: code.slice(0, index).split("\n").length,
  }));
  return gaps.filter(({ at }, index) => at !== gaps[index - 1]?.at);
}

/** `sources` has the text of each file by its path from the project's root. */
export function gapWarnings(root: string, sources: Record<string, string>): Problem[] {
  return Object.entries(sources).flatMap(([file, source]) =>
    findGaps(source).map(({ at, why, line }) => ({
      message: `${at} has not been converted: ${why}`,
      at: { file: join(root, file), line },
    }))
  );
}

/** Also those in files that no listed mission uses. */
export function allGapWarnings(root: string): Problem[] {
  const files = listFiles(join(root, "src")).filter(isScript);
  return gapWarnings(
    root,
    Object.fromEntries(files.map((file) => [relative(root, file), readTextFile(file).text])),
  );
}

/** Whether a mission that is in order itself could not be built, because it calls unconverted code elsewhere. */
export function isGapInHelper({ message }: Problem): boolean {
  return /\.py:\d+ has not been converted$/.test(message) && !message.includes("src/missions/");
}
