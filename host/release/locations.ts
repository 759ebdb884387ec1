import { join } from "node:path";
import { removeUnfinishedWrites, writeFileAtomic } from "../base/atomic_write.ts";
import { discard, readJson, statOrNull } from "../base/files.ts";
import { configHome, homeFolder } from "../base/user_folders.ts";
import { appFolders } from "../desktop/app_folders.ts";
import type { Registry } from "../project/registry.ts";
import { LOG_FILE } from "./install_log.ts";

/** Where this user last installed the app, so that an upgrade finds it, or else the usual place. */
export function defaultInstallFolder(registry: Pick<Registry, "title" | "company">): string {
  const last = lastInstallFolder(registry.title);
  return last !== undefined && statOrNull(join(last, LOG_FILE)) ? last : usualInstallFolder(registry);
}

function usualInstallFolder({ title, company }: Pick<Registry, "title" | "company">): string {
  const { os } = Deno.build;
  if (os === "darwin") return join(homeFolder(), "Library", "Application Support", title);
  if (os !== "windows") return join(configHome(), title);
  const companyFolder = (company ?? "").replace(/[<>:"/\\|?*\p{Cc}]|[\s.]+$/gu, "").replace(/^[\s.]+$/, "");
  return join(Deno.env.get("LOCALAPPDATA") || homeFolder(), companyFolder, title);
}

export function rememberInstallFolder(title: string, folder: string): void {
  try {
    Deno.mkdirSync(appFolders(title).root, { recursive: true, mode: 0o700 });
    removeUnfinishedWrites(appFolders(title).installedFile);
    writeFileAtomic(appFolders(title).installedFile, JSON.stringify({ version: 1, folder }));
  } catch {
    // The next installer then offers the usual place.
  }
}

export function forgetInstallFolder(title: string, folder: string): void {
  removeUnfinishedWrites(appFolders(title).installedFile);
  if (lastInstallFolder(title) === folder) discard(appFolders(title).installedFile);
}

function lastInstallFolder(title: string): string | undefined {
  const { version, folder } = Object(readJson(appFolders(title).installedFile));
  return version === 1 && typeof folder === "string" ? folder : undefined;
}
