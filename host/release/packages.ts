// The packages that server code loads from the disk go into a release whole, with all that they depend on.
import { dirname, join } from "node:path";
import { UserError } from "../base/errors.ts";
import { statOrNull } from "../base/files.ts";
import { type Manifest, manifestIn } from "../bundle/packages.ts";
import { type Platform, platformOfAddOn, usesNodeApi } from "./add_ons.ts";

/** Packages that depend on each other in two versions each could be nested for ever. */
const MAX_NESTING = 20;
/** What only an editor, a debugger or a compiler reads. */
const UNUSED_FILE =
  /\.d\.[cm]?ts$|\.[cm]?[jt]s\.map$|\.(o|obj|pdb)$|^build\/(Makefile|config\.gypi|.*\.(mk|d))$/;

export interface PlacedPackage {
  /** On the author's disk. */
  folder: string;
  /** In the release, such as `node_modules/a/node_modules/b`. */
  place: string;
  /** From its folder, with `/`. */
  files: string[];
}

/** Lays packages out so that each one finds the very versions that it finds in the project. */
export function placePackages(folders: string[], platform: Platform): PlacedPackage[] {
  const placed = new Map<string, PlacedPackage>();
  function put(folder: string, place: string): void {
    if (place.split("node_modules/").length > MAX_NESTING) {
      throw refusal(folder, "Its dependencies form a loop.");
    }
    placed.set(place, { folder, place, files: filesFor(folder, platform) });
  }
  for (const [index, folder] of [...new Set(folders)].sort().entries()) {
    const place = `node_modules/${nameOf(folder)}`;
    requireFit(folder, platform);
    put(folder, placed.has(place) ? `${index}/${place}` : place);
  }
  // A Map's loop also visits what is added on the way, so a package is settled before those below it.
  for (const { folder, place } of placed.values()) {
    for (const [name, dependency] of dependenciesOf(folder, platform)) {
      const seen = searchPath(place).map((each) => placed.get(each + name)).find(Boolean);
      if (seen?.folder !== dependency) put(dependency, `${seen ? `${place}/` : ""}node_modules/${name}`);
    }
  }
  return [...placed.values()];
}

/** The real folder of a package, as code in `from` would find it. */
export function findPackage(name: string, from: string): string | undefined {
  const folder = join(from, "node_modules", name);
  if (statOrNull(folder)?.isDirectory) return Deno.realPathSync(folder);
  return dirname(from) === from ? undefined : findPackage(name, dirname(from));
}

function nameOf(folder: string): string {
  const name = /(?:@[^\\/]+[\\/])?[^\\/]+$/.exec(folder)![0].replace("\\", "/");
  return folder.includes("node_modules") ? name : manifestIn(folder).name ?? name;
}

function searchPath(place: string): string[] {
  const above = [...place.matchAll(/(?<=^|\/)node_modules\//g)].map(({ index }) => place.slice(0, index));
  return [`${place}/`, ...above.reverse(), ""].map((folder) => `${folder}node_modules/`);
}

function dependenciesOf(folder: string, platform: Platform): Map<string, string> {
  const manifest = manifestIn(folder);
  const { dependencies = {}, optionalDependencies = {}, peerDependencies, peerDependenciesMeta } = manifest;
  const found = new Map<string, string>();
  for (
    const name of Object.keys({
      ...dependencies,
      ...optionalDependencies,
      ...peerDependencies,
      ...peerDependenciesMeta,
    })
  ) {
    const dependency = name.startsWith("@types/") ? null : findPackage(name, folder);
    const isRequired = name in dependencies && !(name in optionalDependencies);
    if (dependency === undefined && isRequired) {
      throw refusal(folder, `It needs ${name}, which is not installed.`, "Run `npm install`.");
    }
    if (!dependency || (!isRequired && misfitOf(dependency, platform))) continue;
    requireFit(dependency, platform);
    found.set(name, dependency);
  }
  // Such a package has one optional package for each platform, and npm installs only this computer's.
  const builds = Object.keys(optionalDependencies).filter((name) =>
    name.includes(`${platform.os}-${platform.cpu}`)
  );
  if (builds.length > 0 && !builds.some((name) => found.has(name))) {
    throw refusal(
      folder,
      `Its build for ${platformName(platform)} is not installed.`,
      `Run \`npm install --force ${builds[0]}\`.`,
    );
  }
  return found;
}

function requireFit(folder: string, platform: Platform): void {
  const misfit = misfitOf(folder, platform);
  if (misfit) throw refusal(folder, ...misfit);
}

/** Why a package cannot work on a platform, and what to do. */
function misfitOf(folder: string, platform: Platform): [why: string, fix: string] | undefined {
  const manifest = manifestIn(folder);
  const elsewhere = "Release it on a computer of that kind, after `npm install` there.";
  if (!allows(manifest.os, platform.os) || !allows(manifest.cpu, platform.cpu)) {
    return [`It is not made for ${platformName(platform)}.`, elsewhere];
  }
  // An add-on below the top folder of a package with no binding.gyp may be one that it can do without.
  const addOns = filesIn(folder).filter((file) => file.endsWith(".node"));
  const needsAddOn = statOrNull(join(folder, "binding.gyp")) ||
    addOns.some((file) => /^(prebuilds\/|build\/|[^/]+$)/.test(file));
  if (!needsAddOn || hasPlatformPackages(manifest)) return undefined;
  if (addOns.length === 0) return ["Its native add-on has not been built.", "Run `npm rebuild`."];
  const fitting = addOns.filter((file) => fits(join(folder, file), platform));
  if (fitting.length === 0) return [`It has no native add-on for ${platformName(platform)}.`, elsewhere];
  if (fitting.some((file) => usesNodeApi(join(folder, file)))) return undefined;
  return [
    "Its native add-on is built for the insides of Node.js, and only add-ons for Node-API can be loaded.",
    "Use a package that is built on Node-API. For SQLite, use node:sqlite.",
  ];
}

export function fits(addOn: string, platform: Platform): boolean {
  const { os, cpu = platform.cpu } = platformOfAddOn(addOn);
  return os === platform.os && cpu === platform.cpu;
}

function hasPlatformPackages({ optionalDependencies = {} }: Manifest): boolean {
  return Object.keys(optionalDependencies).some((name) => /(linux|win32|darwin)-/.test(name));
}

/** As npm reads `os` and `cpu`. */
function allows(listed: string[] | undefined, value: string): boolean {
  const list = [listed ?? []].flat();
  return !list.includes(`!${value}`) && (list.includes(value) || list.every((each) => /^!|^any$/.test(each)));
}

function filesFor(folder: string, platform: Platform): string[] {
  return filesIn(folder).filter((file) =>
    !UNUSED_FILE.test(file) && (!file.endsWith(".node") || fits(join(folder, file), platform))
  );
}

function filesIn(folder: string, below = ""): string[] {
  return [...Deno.readDirSync(join(folder, below))].flatMap(({ name, isDirectory, isFile }) => {
    const isOthers = (name === "node_modules" && below === "") || name === ".git" || name === ".npmrc";
    if (isOthers) return [];
    if (isDirectory) return filesIn(folder, `${below}${name}/`);
    return isFile || statOrNull(join(folder, below, name))?.isFile ? [below + name] : [];
  }).sort();
}

export function platformName({ os, cpu }: Platform): string {
  return `${{ linux: "Linux", darwin: "macOS", win32: "Windows" }[os]} on ${cpu}`;
}

function refusal(folder: string, why: string, fix?: string): UserError {
  const at = { file: join(folder, "package.json") };
  return new UserError(`The package ${nameOf(folder)} cannot be released`, { at, why, fix });
}
