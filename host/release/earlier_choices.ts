// What an upgrade starts from: what the user chose, and declined, last time.
import { join } from "node:path";
import { readTextFile } from "../base/text_file.ts";
import { parseRegistry, REGISTRY_FILE } from "../project/registry.ts";
import { Version } from "../project/version.ts";
import type { InstallLog } from "./install_log.ts";
import { type Item, itemsOf } from "./items.ts";

/** What is installed, and of the items that are new since then those that are on by default. */
export function itemsToKeep(items: Item[], folder: string, log: InstallLog): string[] {
  const installed = log.screens.map(({ name }) => name);
  const offered = offeredIn(folder);
  const isNew = ({ name, isDefault }: Item) => isDefault && offered?.includes(name) === false;
  return items.filter((item) => installed.includes(item.name) || isNew(item)).map(({ name }) => name);
}

export function isDowngrade(version: string, { app_version: installed }: InstallLog): boolean {
  return Version.isValid(installed) && new Version(version).compare(new Version(installed)) < 0;
}

/** The registry beside the app lists all that its installer had. */
function offeredIn(folder: string): string[] | undefined {
  try {
    return itemsOf(parseRegistry(readTextFile(join(folder, REGISTRY_FILE)).text)).map(({ name }) => name);
  } catch {
    return undefined;
  }
}
