// Copies the running executable into a folder on the user's path, under all of its names.
import { delimiter, join, resolve } from "node:path";
import { executablePath } from "../base/assets.ts";
import { type Problem, UserError } from "../base/errors.ts";
import { exists, statOrNull } from "../base/files.ts";
import { homeFolder } from "../base/user_folders.ts";
import { removeProgram, replaceProgram } from "../windows/running_programs.ts";
import { editWindowsPath } from "../windows/user_path.ts";
import { robotFileBeside } from "./robot_target.ts";
import { addToShellProfiles, removeFromShellProfiles } from "./shell_profiles.ts";

export interface InstallOptions {
  dir?: string;
  modifyPath?: boolean;
  force?: boolean;
}

export interface Installation {
  folder: string;
  /** The start-up files or settings that were edited. */
  changed: string[];
  /** Whether this terminal finds the commands already. */
  isOnPath: boolean;
  warnings: Problem[];
}

const IS_WINDOWS = Deno.build.os === "windows";
const IS_MACOS = Deno.build.os === "darwin";
const MAIN_NAME = IS_WINDOWS ? "denkit.exe" : "denkit";
const OTHER_NAMES = IS_WINDOWS ? ["raccoon.exe", "vis.exe"] : ["raccoon", "vis", "VIS"];
const BACKUP_SUFFIX = ".before-denkit";

export function installDenkit(
  { dir, modifyPath = true, force }: InstallOptions,
): Installation {
  const source = executablePath();
  if (!source) {
    throw new UserError("A checkout cannot be installed as it is", {
      fix: "Run `deno task build --offline`, then `dist/denkit install`.",
    });
  }
  const folder = installFolder(dir);
  const others = OTHER_NAMES.map((name) => join(folder, name));
  const strangers = others.filter((path) => exists(path) && !isOurs(path, folder));
  if (strangers.length > 0 && !force) {
    throw new UserError(`Another program is installed as ${strangers.join(" and ")}`, {
      why: "Denkit needs that name. It may be the Python tool.",
      fix: `Add --force to keep it as <name>${BACKUP_SUFFIX}, or choose another folder with --dir.`,
    });
  }
  Deno.mkdirSync(folder, { recursive: true });
  const main = join(folder, MAIN_NAME);
  replaceFile(main, (temporary) => copyExecutable(source, temporary));
  if (IS_MACOS && exists(robotFileBeside(source))) {
    replaceFile(robotFileBeside(main), (temporary) => copyExecutable(robotFileBeside(source), temporary));
  }
  for (const path of strangers.filter(exists)) Deno.renameSync(path, path + BACKUP_SUFFIX);
  for (const path of others) {
    // Windows lets only administrators make symbolic links. On macOS, `VIS` is the `vis` just made.
    if (IS_WINDOWS) replaceFile(path, (temporary) => Deno.linkSync(main, temporary));
    else if (!exists(path)) Deno.symlinkSync(MAIN_NAME, path);
  }

  const searched = (Deno.env.get("PATH") ?? "").split(delimiter).filter(Boolean).map((entry) =>
    resolve(entry)
  );
  const position = searched.indexOf(folder);
  const warnings = rivalsIn(searched.slice(0, Math.max(0, position)));
  const edit = () => IS_WINDOWS ? editWindowsPath("add", folder) : addToShellProfiles(folder, warnings);
  return { folder, changed: modifyPath ? edit() : [], isOnPath: position >= 0, warnings };
}

export function uninstallDenkit(
  { dir }: InstallOptions,
): Pick<Installation, "folder" | "changed"> {
  const folder = installFolder(dir);
  if (!exists(join(folder, MAIN_NAME))) {
    throw new UserError(`Denkit is not installed in ${folder}`, { fix: "Name its folder with --dir." });
  }
  for (const path of OTHER_NAMES.map((name) => join(folder, name))) {
    if (exists(path) && isOurs(path, folder)) removeProgram(path);
    if (!exists(path) && exists(path + BACKUP_SUFFIX)) Deno.renameSync(path + BACKUP_SUFFIX, path);
  }
  const main = join(folder, MAIN_NAME);
  if (IS_MACOS && exists(robotFileBeside(main))) removeProgram(robotFileBeside(main));
  removeProgram(main);
  const changed = IS_WINDOWS ? editWindowsPath("remove", folder) : removeFromShellProfiles(folder);
  return { folder, changed };
}

function installFolder(dir: string | undefined): string {
  if (dir) return resolve(dir);
  if (IS_WINDOWS) return join(Deno.env.get("LOCALAPPDATA") || homeFolder(), "Programs", "denkit");
  return join(homeFolder(), ".local", "bin");
}

function isOurs(path: string, folder: string): boolean {
  if (IS_WINDOWS) return statOrNull(path)?.size === statOrNull(join(folder, MAIN_NAME))?.size;
  return Deno.lstatSync(path).isSymlink &&
    resolve(folder, Deno.readLinkSync(path)) === join(folder, MAIN_NAME);
}

function rivalsIn(folders: string[]): Problem[] {
  return folders.flatMap((folder) => OTHER_NAMES.map((name) => join(folder, name))).filter(exists)
    .map((path) => ({
      message: `${path} comes earlier on this terminal's path`,
      fix: "Open a new terminal. If it still starts, use `denkit raccoon` and `denkit vis`.",
    }));
}

function copyExecutable(source: string, target: string): void {
  Deno.copyFileSync(source, target);
  if (!IS_WINDOWS) Deno.chmodSync(target, 0o755);
  using file = Deno.openSync(target, { write: true });
  file.syncSync();
}

/** Makes a file beside its place and renames it there, which is safe even while the old one runs. */
function replaceFile(path: string, make: (temporary: string) => void): void {
  const temporary = `${path}.${Deno.pid}.tmp`;
  try {
    make(temporary);
    replaceProgram(temporary, path);
  } finally {
    if (exists(temporary)) Deno.removeSync(temporary);
  }
}
