import { type CodeUnit, type Side, START_FILE } from "../bundle/units.ts";
import type { App } from "../desktop/app.ts";
import { appFolders } from "../desktop/app_folders.ts";
import { bestPicture } from "../desktop/pictures.ts";
import { versionedResponse } from "../server/static_files.ts";
import { currentLog, hasStaging, lockFolder } from "./install_folder.ts";
import { firstScreen } from "./items.ts";
import { FILES_PREFIX, type Released, unitEntry } from "./released.ts";

/** The app in a released file. All of it comes from that one file, so it is never part old and part new. */
export function releasedApp(released: Released): App {
  const { archive, registry, items, folder, program } = released;
  const installed = installedItems(released);
  const units = new Map<string, Promise<CodeUnit>>();
  let unpacked: Promise<(name: string) => string> | undefined;
  return {
    folder,
    codeId: released.codeId,
    registry: { ...registry, defaultScreen: firstScreen(items, installed, registry.defaultScreen) },
    missingScreens: items.filter(({ name }) => !installed.includes(name))
      .flatMap((item) => item.screens.map(({ name }) => name)),
    hasHostScript: archive.entries.has(unitEntry("browser", registry.hostScript)),
    hasStartFile: archive.entries.has(unitEntry("server", START_FILE)),
    command: [program],
    async serverFile(name) {
      const { unpackServerFiles } = await import("./unpacked_files.ts");
      unpacked ??= unpackServerFiles(archive, appFolders(registry.title).unpacked);
      // A disk that was full may have room at the next call.
      unpacked.catch(() => unpacked = undefined);
      return (await unpacked)(name);
    },
    units(side: Side, id: string) {
      const name = unitEntry(side, id);
      if (!units.has(name)) units.set(name, archive.readText(name).then(JSON.parse));
      return units.get(name)!;
    },
    picture: (request, pictures, name) => archivedPicture(released, request, `${pictures}/${name}`),
  };
}

/** Answers with the picture that a path such as `Icons/orders` stands for. */
export async function archivedPicture(
  { archive }: Released,
  request: Request,
  path: string,
): Promise<Response> {
  const found = bestPicture(archive.namesIn(FILES_PREFIX), path);
  if (found === undefined) return new Response("Not found\n", { status: 404 });
  const { name, sha256 } = archive.entries.get(FILES_PREFIX + found)!;
  return await versionedResponse(request, name, sha256, () => archive.read(name));
}

/** Finishes what an interrupted upgrade left, unless an installer is at work or the folder is read-only. */
export function finishUpgrade(folder: string): void {
  try {
    if (hasStaging(folder)) lockFolder(folder)[Symbol.dispose]();
  } catch {
    // The app needs only its own file, which is whole.
  }
}

/** A copy that no installer made, or whose log cannot be read, has every item. */
function installedItems({ folder, items, registry }: Released): string[] {
  try {
    const log = currentLog(folder);
    if (log?.app_name === registry.title) return log.screens.map(({ name }) => name);
  } catch {
    // `--verify` reports it.
  }
  return items.map(({ name }) => name);
}
