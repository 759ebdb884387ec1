import { UserError } from "./errors.ts";

const MAX_NAME_LENGTH = 100;

/** `drive-to-zone`, `drive to zone` and `driveToZone` all give `DriveToZone`. Acronyms keep their capitals. */
export function pascalCase(name: string): string {
  const parts = name.normalize("NFC").split(/[\s_-]+/).filter(Boolean);
  // In SCREAMING_SNAKE_CASE the capitals are a style, not acronyms.
  const isShouted = parts.length > 1 && !/\p{Ll}/u.test(name);
  return parts.map(([first, ...rest]) => {
    return first.toUpperCase() + (isShouted ? rest.join("").toLowerCase() : rest.join(""));
  }).join("");
}

/**
 * `ReadIRSensor` gives `read_ir_sensor`, and `turn 90` gives `turn90`. It goes by way of the Pascal form,
 * so that a typed name and the class made from it always lead to the same file.
 */
export function snakeCase(name: string): string {
  return pascalCase(name)
    .replace(/(?<=[\p{Ll}\p{Nd}])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/gu, "_")
    .toLowerCase();
}

/** What is left of a name without case and separators, to compare names as people type them. */
export function looseName(name: string): string {
  return name.normalize("NFC").replace(/[\s_-]+/g, "").toLowerCase();
}

/** Whether the name can follow a dot in TypeScript. */
export function isIdentifier(name: string): boolean {
  return /^[\p{ID_Start}_]\p{ID_Continue}*$/u.test(name);
}

/** The Pascal form of a typed name, or an error where it cannot name a class. `kind` is such as "mission". */
export function requireClassName(name: string, kind: string): string {
  const pascal = pascalCase(name);
  if (isIdentifier(pascal) && pascal.length <= MAX_NAME_LENGTH) return pascal;
  throw new UserError(`"${name}" cannot name a ${kind}`, {
    why: "The name becomes that of a class and of a file.",
    fix: `Start with a letter, and use up to ${MAX_NAME_LENGTH} letters, digits, spaces, "-" and "_".`,
  });
}

/** Refuses a name that is not one file or folder name on Linux, macOS and Windows alike. */
export function requireFileName(name: string, kind: string): string {
  const isReserved = /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i.test(name);
  const isMalformed = /[<>:"/\\|?*\p{Cc}]|^[\s.]|[\s.]$|^$/u.test(name) || name.length > MAX_NAME_LENGTH;
  if (!isReserved && !isMalformed) return name;
  throw new UserError(`"${name}" cannot name a ${kind}`, {
    why: isReserved ? "Windows reserves this name." : "The name becomes that of a file or folder.",
    fix: `Use up to ${MAX_NAME_LENGTH} characters, none of < > : " / \\ | ? *, ` +
      "and no dot or space at either end.",
  });
}
