import { UserError } from "../base/errors.ts";
import { isIdentifier, pascalCase, requireFileName } from "../base/names.ts";
import { isCommandWord } from "./command_words.ts";
import type { Registry } from "./registry.ts";

/** Refuses a name that cannot stand both in code and in a file's name. */
export function requireName(name: string, kind: string): string {
  if (!isIdentifier(name)) {
    const instead = isIdentifier(pascalCase(name)) ? `, as in ${pascalCase(name)}` : "";
    throw new UserError(`"${name}" cannot name the ${kind}`, {
      why: "The name is used in code and in the names of files.",
      fix: `Start with a letter, and use only letters, digits and underscores${instead}.`,
    });
  }
  return requireFileName(name, kind);
}

export function requireTitle(title: string, kind = "project"): string {
  // A project's title is never used in code, so it may be several words.
  const isWords = kind === "project" && /^\S+( \S+)+$/.test(title) &&
    isIdentifier(title.replaceAll(" ", "_"));
  if (isWords) return requireFileName(title, kind);
  if (!isCommandWord(title)) return requireName(title, kind);
  throw new UserError(`"${title}" cannot name the ${kind}`, {
    why: "It is a command of vis.",
    fix: "Choose another name.",
  });
}

/** A title as it is typed in a shell. */
export function typedTitle(title: string): string {
  return title.includes(" ") ? `"${title}"` : title;
}

/** A title made from a folder's name: `work orders` gives `WorkOrders`. */
export function titleFromFolder(folderName: string): string {
  const words = folderName.normalize("NFC").replace(/\P{ID_Continue}+/gu, " ");
  try {
    return requireTitle(isIdentifier(words) ? words : pascalCase(words));
  } catch {
    return "MyApp";
  }
}

/** Refuses a name for a new screen that is taken. `renamed` is the screen that gives its name up. */
export function requireFreeScreenName(registry: Registry, name: string, renamed?: string): string {
  requireName(name, "screen");
  const clash = registry.screens.find((screen) => screen.name !== renamed && sameFileName(screen.name, name));
  const fix = "Choose another name.";
  if (clash) {
    const why = clash.name === name ? undefined : "Windows and macOS ignore case in the names of files.";
    throw new UserError(`The screen ${clash.name} already exists`, { why, fix });
  }
  if (registry.groups.some((group) => group.name === name)) {
    throw new UserError(`${name} is the name of a group`, { fix });
  }
  if (name.startsWith("__VIS_")) throw new UserError("Names that start with __VIS_ are reserved", { fix });
  return name;
}

export function sameFileName(a: string, b: string): boolean {
  return a.normalize("NFC").toLowerCase() === b.normalize("NFC").toLowerCase();
}

/** `gauge.ico` and `Icons/gauge.png` both give `gauge`. */
export function iconName(typed: string): string {
  const name = typed.trim().replace(/^(\.[\\/])?Icons[\\/]/i, "")
    .replace(/\.(ico|png|svg|jpe?g|gif|webp|xbm|icns)$/i, "");
  return requireFileName(name, "picture in Icons/");
}

/** Null for the words that clear a value. */
export function unlessNone(text: string): string | null {
  return /^(none|null|""|)$/i.test(text.trim()) ? null : text;
}

export function parseBoolean(text: string): boolean {
  if (/^(true|yes|y|1)$/i.test(text.trim())) return true;
  if (/^(false|no|n|0)$/i.test(text.trim())) return false;
  throw new UserError(`"${text}" is neither true nor false`, { fix: "Give true, yes, 1, false, no or 0." });
}
