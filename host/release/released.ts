import { dirname } from "node:path";
import type { Side } from "../bundle/units.ts";
import { parseRegistry, type Registry, REGISTRY_FILE } from "../project/registry.ts";
import { Archive } from "./archive.ts";
import type { ReleaseFile } from "./footer.ts";
import { type Item, itemsOf } from "./items.ts";
import { launcherName, programName, type System } from "./launchers.ts";
import type { UpdateSource } from "./update/feed.ts";

export const MANIFEST_ENTRY = "release.json";
/** Entries with this prefix are also laid down beside the app. */
export const FILES_PREFIX = "files/";

export interface Manifest {
  system: System;
  note: string | null;
  /** The name of the licence among the files. */
  licenseFile: string | null;
  /** Names the source maps that the author has. Releases of Denkit 0.1 have none. */
  codeId?: string;
  update?: UpdateSource;
}

/** An app or installer, opened. */
export interface Released extends ReleaseFile, Manifest, Disposable {
  folder: string;
  archive: Archive;
  registry: Registry;
  items: Item[];
}

export function unitEntry(side: Side, id: string): string {
  return `code/${side}/${id}`;
}

export async function openReleased(file: ReleaseFile): Promise<Released> {
  using cleanup = new DisposableStack();
  const archive = cleanup.use(new Archive(file));
  const [manifest, registryText] = await Promise.all(
    [MANIFEST_ENTRY, FILES_PREFIX + REGISTRY_FILE].map((name) => archive.readText(name)),
  );
  const registry = parseRegistry(registryText);
  const opened = { archive, registry, items: itemsOf(registry), folder: dirname(file.program) };
  const kept = cleanup.move();
  return { ...JSON.parse(manifest) as Manifest, ...file, ...opened, [Symbol.dispose]: () => kept.dispose() };
}

/** The file that starts an item. */
export function executableOf({ name, isHost }: Item, system: System): string {
  return isHost ? programName(name, system) : launcherName(name, system);
}
