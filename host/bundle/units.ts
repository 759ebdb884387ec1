// An app's code is cut into units, so that a saved file rebuilds little, a broken one stops only the screens
// that need it, and a module that two screens import exists once. A screen with its own files is one unit;
// every other code file is a unit by itself. Packages are bundled into the unit that imports them,
// except those of the server that need their own files.

export type Side = "browser" | "server";

export interface CodeUnit {
  /** A file's path from the project's folder, or `screen:<Name>`, or `worker:<path>` for a screen's worker. */
  id: string;
  /** For the page CommonJS, which imports `unit:<id>`. For the server an ES module: see `serverFileName`. */
  code: string;
  css: string;
  /** The units of the same side that it imports. */
  imports: string[];
  /** The `*.server.ts` files that a browser unit calls. */
  serverImports: string[];
  /** What a server unit reads from the disk: data files, add-ons and the entries of packages. */
  files?: string[];
  /** Of the code and the CSS. */
  hash: string;
  sourceMap?: string;
}

/** Gives a unit as it is now, or throws a UserError that says why it cannot be built. */
export type UnitSource = (side: Side, id: string) => Promise<CodeUnit>;

/** The units of a whole app. Plain data, fit for JSON. */
export type AppCode = Record<Side, CodeUnit[]>;

export const SERVER_FILE = /\.server\.[cm]?[jt]sx?$/i;

export const CODE_FILE = /\.[cm]?[jt]sx?$/i;
/** The page puts this before the first line of a unit, to make a function of it. */
export const UNIT_OPENING = '(function(require,module,exports){"use strict";';
export const WORKER_PREFIX = "worker:";
/** The server file that is loaded as the app starts, whether or not a screen imports it. */
export const START_FILE = ".VIS/Host.server.ts";
/** Server code calls this with one of its unit's `files`, and gets the file's `path` and `url`. */
export const FILE_FUNCTION = "__visFile";

/** What a server unit or a built-in module is called in the one folder that holds them all. */
export function serverFileName(id: string): string {
  return `${hashOf(id)}.mjs`;
}

export function screenUnitId(screenName: string): string {
  return `screen:${screenName}`;
}

/**
 * Twenty hex digits that tell texts apart; they are no defence against forgery. `node:crypto` would add a
 * tenth to the time of a launch, just by being loaded.
 */
export function hashOf(text: string): string {
  const lanes = [0x9e3779b1, 0x85ebca6b, 0xc2b2ae35].map((prime) => {
    let lane = prime ^ text.length;
    for (let at = 0; at < text.length; at++) {
      lane = Math.imul(lane ^ text.charCodeAt(at), prime);
      lane ^= lane >>> 15;
    }
    return (lane >>> 0).toString(16).padStart(8, "0");
  });
  return lanes.join("").slice(0, 20);
}

/** A unit and all that it imports, by id. */
export async function unitWithImports(
  source: UnitSource,
  side: Side,
  id: string,
): Promise<Map<string, CodeUnit>> {
  const units = new Map<string, CodeUnit>();
  for (let wanted = [id]; wanted.length > 0;) {
    const found = await Promise.all(wanted.map((id) => source(side, id)));
    for (const unit of found) units.set(unit.id, unit);
    wanted = [...new Set(found.flatMap((unit) => unit.imports))].filter((id) => !units.has(id));
  }
  return units;
}

/** A unit and all that it imports, however indirectly. */
export function reachedFrom(id: string, units: Map<string, CodeUnit>): CodeUnit[] {
  const reached = new Set([id]);
  for (const next of reached) for (const imported of units.get(next)!.imports) reached.add(imported);
  return Array.from(reached, (id) => units.get(id)!);
}

/** Changes when the unit or anything that it imports changes. */
export function versionOf(id: string, units: Map<string, CodeUnit>): string {
  return hashOf(reachedFrom(id, units).map(({ id, hash }) => `${id}:${hash}`).join("\n"));
}

/** Serves units that were built earlier. */
export function prebuiltSource(code: AppCode): UnitSource {
  const index = (side: Side) => new Map(code[side].map((unit) => [unit.id, unit]));
  const units = { browser: index("browser"), server: index("server") };
  return (side, id) => {
    const unit = units[side].get(id);
    return unit ? Promise.resolve(unit) : Promise.reject(new Error(`This copy of the app lacks ${id}`));
  };
}

/** The text of a string literal as esbuild prints it, with escapes that JSON lacks. */
export function literalText(literal: string): string {
  return literal.slice(1, -1).replace(
    /\\(?:x(\w\w)|u(\w{4})|u\{(\w+)\}|(.))/g,
    (_, byte, unit, point, plain) => {
      return plain ?? String.fromCodePoint(parseInt(byte ?? unit ?? point, 16));
    },
  );
}
