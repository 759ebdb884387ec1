import { UserError } from "../../../host/base/errors.ts";
import { looseName, pascalCase, requireClassName, snakeCase } from "../../../host/base/names.ts";
import { suggestName } from "../../../host/base/suggest.ts";

export const SETUP_NUMBER = 0;
export const SHUTDOWN_NUMBER = 999;

const NUMBER_PREFIX = /^M(\d+)/;

/** `m01-drive-to-zone` gives `M01DriveToZoneMission`. A name that ends in "mission" does not get it twice. */
export function missionClassName(typed: string): string {
  const stem = requireClassName(typed.trim(), "mission").replace(/mission$/i, "");
  if (stem === "") {
    throw new UserError(`"${typed}" cannot name a mission`, {
      fix: "Say what it does, as in M01DriveToZone.",
    });
  }
  return `${stem}Mission`;
}

export function missionFileName(className: string): string {
  return `${snakeCase(className)}.ts`;
}

/** The 10 of `M010DriveMission`. */
export function missionNumber(className: string): number | undefined {
  const digits = NUMBER_PREFIX.exec(className)?.[1];
  return digits === undefined ? undefined : Number(digits);
}

export function withNumber(className: string, number: number, digits = 3): string {
  return `M${String(number).padStart(digits, "0")}${pascalCase(className.replace(NUMBER_PREFIX, ""))}`;
}

/** The name with the next number: one up in a project that counts M01, M02, and otherwise the next ten. */
export function withNextNumber(className: string, taken: string[]): string {
  const numbered = taken.filter((name) =>
    ![undefined, SETUP_NUMBER, SHUTDOWN_NUMBER].includes(missionNumber(name))
  );
  const highest = Math.max(0, ...numbered.map((name) => missionNumber(name)!));
  const countsInOnes = numbered.length > 0 && numbered.every((name) => /^M\d\d(?!\d)/.test(name));
  return countsInOnes
    ? withNumber(className, highest + 1, 2)
    : withNumber(className, highest - highest % 10 + 10);
}

/** Finds the one name that a user means: in any case, with or without its number and "Mission", or by its start. */
export function missionFinder(names: string[], { byPrefix = false } = {}): (typed: string) => string {
  const stemOf = (name: string) => looseName(name.replace(/\.ts$/, "")).replace(/mission$/, "");
  const exact = new Set(names);
  const spellings = Array.from(exact, (name) => {
    return {
      name,
      loose: looseName(name),
      stem: stemOf(name),
      bareStem: stemOf(name.replace(NUMBER_PREFIX, "")),
    };
  });
  const [byStem, byBareStem] = (["stem", "bareStem"] as const).map((key) =>
    Map.groupBy(spellings, (each) => each[key])
  );
  return (typed) => {
    if (exact.has(typed)) return typed;
    const wanted = stemOf(typed);
    const startingWithIt = (key: "loose" | "bareStem") => {
      const found = byPrefix ? spellings.filter((each) => each[key].startsWith(wanted)) : [];
      return found.length > 0 ? found : undefined;
    };
    const matches = wanted &&
      (byStem.get(wanted) ?? byBareStem.get(wanted) ?? startingWithIt("loose") ?? startingWithIt("bareStem"));
    if (!matches) {
      const fullName = `${pascalCase(typed).replace(/mission$/i, "")}Mission`;
      throw new UserError(`There is no mission "${typed}"`, { fix: suggestName(fullName, names) });
    }
    if (matches.length === 1) return matches[0].name;
    throw new UserError(`"${typed}" fits several missions`, {
      fix: `Name one of: ${matches.map(({ name }) => name).join(", ")}.`,
    });
  };
}
