// Finds misspelt hardware names in the text of the code, so that those inside defer(), run() and steps of
// the user's own are reported before anything moves, too.
import { join } from "node:path";
import { type Problem, UserError } from "../../host/base/errors.ts";
import { suggestName } from "../../host/base/suggest.ts";
import { MissionError } from "../runtime/errors.ts";
import { unknownHardware } from "../steps/hardware.ts";
import { NAME, withoutCommentsAndStrings } from "./edit/mission_files.ts";

/** `Defs.name` or `Defs.name.member`. */
export interface HardwareUse {
  file: string;
  line: number;
  name: string;
  member?: string;
}

const USE = new RegExp(
  String.raw`(?<![\p{ID_Continue}$.])(Defs|robot\.defs)\s*\.(${NAME})(?:\s*\.(${NAME}))?`,
  "gu",
);

export function findHardwareUses(file: string, source: string): HardwareUse[] {
  if (!source.includes("efs")) return [];
  const importsDefs = /\bDefs\b[^;]*?from\s*["'][^"']*\/defs(\.[jt]s)?["']/.test(source);
  const code = withoutCommentsAndStrings(source);
  const uses: HardwareUse[] = [];
  let line = 1;
  let countedTo = 0;
  for (const { 1: owner, 2: name, 3: member, index } of code.matchAll(USE)) {
    line += code.slice(countedTo, index).split(/\r\n?|\n/).length - 1;
    countedTo = index;
    if (importsDefs || owner !== "Defs") uses.push({ file, line, name, member });
  }
  return uses;
}

export function checkHardwareUses(uses: readonly HardwareUse[], defs: object, root: string): Problem[] {
  return uses.flatMap((use) => {
    try {
      checkUse(use, defs as Record<string, Record<string, unknown>>);
      return [];
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      return [{ message: error.message, fix: error.fix, at: { file: join(root, use.file), line: use.line } }];
    }
  });
}

function checkUse({ name, member }: HardwareUse, defs: Record<string, Record<string, unknown>>): void {
  if (!(name in defs)) throw unknownHardware(name, defs);
  const handle = defs[name];
  // Reading it is the test: a sensor group's missing side throws.
  if (member === undefined || handle[member] !== undefined || member in handle) return;
  const presets = Object.keys(handle.positions ?? {});
  const what = presets.length > 0 ? `position "${member}"` : `"${member}"`;
  throw new MissionError(`${name} has no ${what}`, {
    fix: suggestName(member, presets.length > 0 ? presets : membersOf(handle)),
  });
}

function membersOf(handle: object): string[] {
  const names = Object.keys(handle);
  for (
    let type = Object.getPrototypeOf(handle);
    type !== Object.prototype;
    type = Object.getPrototypeOf(type)
  ) {
    names.push(...Object.getOwnPropertyNames(type).filter((name) => name !== "constructor"));
  }
  return names;
}
