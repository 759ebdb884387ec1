// All the code of an app at once, as a release needs it.
import { basename, join, resolve } from "node:path";
import { statOrNull } from "../base/files.ts";
import { buildUnits, type BuiltUnit, type UnitOptions } from "./build_units.ts";
import { BorderGuess } from "./guessed_units.ts";
import { packageFolderOf } from "./packages.ts";
import { ProjectLayout, type ScreenFiles } from "./project_layout.ts";
import { type AppCode, type CodeUnit, hashOf, screenUnitId, type Side, START_FILE } from "./units.ts";

export type BuildProgress = (done: number, total: number, screen: string) => void;

export interface AppCodeOptions {
  /** The screens to build. */
  only?: string[];
  /** False where the server functions are part of the process that runs the app. */
  withServer?: boolean;
  onProgress?: BuildProgress;
  /** Hears of each unit's source map. The units themselves have none. */
  onSourceMap?(side: Side, unit: CodeUnit, sourceMap: string): void;
  /** Hears the folder of each package that has code in a unit. */
  onPackage?(folder: string): void;
  /** Hears where each of a unit's `files` is. */
  onFile?(name: string, path: string): void;
}

/** Builds all the code that some screens need, minified. `screens` are all of the project's. */
export async function buildAppCode(
  root: string,
  { screens, hostScript }: { screens: readonly ScreenFiles[]; hostScript?: string },
  { only = screens.map((screen) => screen.name), withServer = true, ...hear }: AppCodeOptions = {},
): Promise<AppCode> {
  const layout = new ProjectLayout(root, screens);
  // The path of a file outside the project would tell of the author's machine.
  const outsiders = new Map<string, string>();
  function nameOf(id: string): string {
    const [outside, prefix = ""] = /^(worker:)?(?:\.\.\/|[a-z]:\/)/i.exec(id) ?? [];
    if (!outside) return id;
    const name = `${prefix}outside/${hashOf(id)}/${basename(id)}`;
    outsiders.set(name, id);
    return name;
  }
  const started = new Set<string>();
  const onScreen = (name: string) => hear.onProgress?.(started.add(name).size, only.length, name);
  const options = { release: true, nameOf, onScreen };

  function take(side: Side, id: string, { unit: { sourceMap, ...rest }, inputs }: BuiltUnit): CodeUnit {
    const unit = { ...rest, id };
    if (sourceMap) hear.onSourceMap?.(side, unit, sourceMap);
    for (const folder of inputs.flatMap((file) => packageFolderOf(file) ?? [])) hear.onPackage?.(folder);
    for (const name of unit.files ?? []) {
      hear.onFile?.(name, resolve(layout.root, outsiders.get(name) ?? name));
    }
    return unit;
  }
  async function buildAll(side: Side, names: string[]): Promise<CodeUnit[]> {
    const units = new Map<string, CodeUnit>();
    for (let wanted = [...new Set(names)]; wanted.length > 0;) {
      const ids = wanted.map((name) => outsiders.get(name) ?? name);
      const built =
        await (side === "browser" ? buildMany(layout, ids, options) : buildUnits(layout, side, ids, options));
      built.forEach((each, index) => units.set(wanted[index], take(side, wanted[index], each)));
      wanted = [...new Set(built.flatMap(({ unit }) => unit.imports))].filter((name) => !units.has(name));
    }
    return [...units.values()];
  }
  const ifThere = (file?: string) => file && statOrNull(join(root, file)) ? [file] : [];
  const browser = await buildAll("browser", [...ifThere(hostScript), ...only.map(screenUnitId)]);
  const serverFiles = [...ifThere(START_FILE), ...browser.flatMap((unit) => unit.serverImports)];
  return { browser, server: withServer ? await buildAll("server", serverFiles) : [] };
}

/** Builds browser units on a guess of their borders, and again where that was wrong. */
async function buildMany(layout: ProjectLayout, ids: string[], options: UnitOptions): Promise<BuiltUnit[]> {
  const screenIds = ids.filter((id) => id.startsWith("screen:"));
  const built = new Map<string, BuiltUnit>();
  if (screenIds.length > 0) {
    const guess = new BorderGuess(layout);
    const guessed = await buildUnits(layout, "browser", screenIds, { ...options, external: guess.external })
      .catch(() => []);
    for (const each of guessed.flatMap((each) => guess.settle(each) ?? [])) built.set(each.unit.id, each);
  }
  const again = await buildUnits(layout, "browser", ids.filter((id) => !built.has(id)), options);
  for (const each of again) built.set(each.unit.id, each);
  return ids.map((id) => built.get(id)!);
}
