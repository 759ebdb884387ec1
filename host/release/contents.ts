// Gathers all that goes into a release's archive.
import { join } from "node:path";
import { type Problem, UserError } from "../base/errors.ts";
import { statOrNull } from "../base/files.ts";
import { requireFileName } from "../base/names.ts";
import { readTextFile } from "../base/text_file.ts";
import { buildAppCode, type BuildProgress } from "../bundle/app_code.ts";
import { hashOf, serverFileName, type Side } from "../bundle/units.ts";
import { thirdPartyNotices } from "../install/notices.ts";
import { packageNotice } from "../install/package_notice.ts";
import { sameFileName } from "../project/names.ts";
import { filesBelow } from "../project/project_files.ts";
import { type Registry, REGISTRY_FILE } from "../project/registry.ts";
import { assetInside } from "../server/static_files.ts";
import { platformOfTarget } from "./add_ons.ts";
import { MAX_ARCHIVE_BYTES } from "./archive.ts";
import { itemsOf } from "./items.ts";
import { launcherName, launcherScript, type System, UNINSTALL_FLAG, UNINSTALLER } from "./launchers.ts";
import { findPackage } from "./packages.ts";
import { FILES_PREFIX, type Manifest, MANIFEST_ENTRY, unitEntry } from "./released.ts";
import { gatherServerFiles } from "./server_files.ts";
import type { SourceMaps } from "./source_maps.ts";
import { releasedRegistryText } from "./subset.ts";
import type { UpdateSource } from "./update/feed.ts";

const LICENSE_FILES = ["LICENSE", "LICENSE.txt", "EULA.txt", "EULA.md"];
const PICTURE_FOLDERS = ["Icons", "Images"];
const NOT_A_PICTURE = /\.([cm]?js|jsx|py|map)$/i;

export interface ContentOptions {
  /** The whole project's, which says which screen owns which file. */
  project: Registry;
  /** Cut down to the screens to release. */
  registry: Registry;
  system: System;
  target: string;
  note: string | null;
  update?: UpdateSource;
  warnings: Problem[];
  onProgress?: BuildProgress;
}

export async function gatherContents(
  root: string,
  options: ContentOptions,
): Promise<{ contents: Map<string, Uint8Array>; codeId: string; maps: SourceMaps }> {
  const { registry, system, note, update, warnings } = options;
  const contents = new Map<string, Uint8Array>();
  const add = (name: string, data: string | Uint8Array) =>
    contents.set(name, typeof data === "string" ? new TextEncoder().encode(data) : data);
  const addFile = (path: string, data: string | Uint8Array) => add(FILES_PREFIX + path, data);

  const { title } = registry;
  const launched = itemsOf(registry).filter((item) => !item.isHost).map((item) => item.name);
  for (const name of [title, ...launched]) refuseTakenName(root, name);
  for (const name of launched) addFile(launcherName(name, system), launcherScript(title, name, system));
  addFile(launcherName(UNINSTALLER, system), launcherScript(title, UNINSTALL_FLAG, system));
  for (const [path, source] of pictures(root, system, warnings)) addFile(path, Deno.readFileSync(source));

  const licenseFile = LICENSE_FILES.find((name) => statOrNull(join(root, name))?.isFile) ?? null;
  if (licenseFile) addFile(licenseFile, readTextFile(join(root, licenseFile)).text);
  if (note) addFile("RELEASE_NOTES.txt", `${title} ${registry.version}\n\n${note}\n`);
  addFile(REGISTRY_FILE, releasedRegistryText(registry));

  for (const docs of new Set([registry.docs, ...registry.screens.map((screen) => screen.docs)])) {
    if (docs?.startsWith("file:")) {
      warnings.push({ message: `Help opens ${docs}, which others may not have` });
    }
  }
  const { entries, codeId, maps, packageFolders } = await gatherCode(root, options);
  for (const [name, data] of entries) add(name, data);
  addFile("THIRD_PARTY_NOTICES.txt", await noticesText(packageFolders));
  add(MANIFEST_ENTRY, JSON.stringify({ system, note, licenseFile, codeId, update } satisfies Manifest));
  return { contents, codeId, maps };
}

async function gatherCode(root: string, { project, registry, target, onProgress }: ContentOptions) {
  const sourceMaps: { side: Side; id: string; hash: string; map: string }[] = [];
  const [files, packageFolders] = [new Map<string, string>(), new Set<string>()];
  const code = await buildAppCode(root, project, {
    only: registry.screens.map((screen) => screen.name),
    onProgress,
    onSourceMap: (side, { id, hash }, map) => sourceMaps.push({ side, id, hash, map }),
    onPackage: (folder) => packageFolders.add(folder),
    onFile: (name, path) => files.set(name, path),
  });
  // A project from VIStk may still list packages of Python's here.
  const collected = project.collectPackages.flatMap((name) => findPackage(name, root) ?? []);
  const onDisk = gatherServerFiles(files, collected, platformOfTarget(target));
  for (const { folder } of onDisk.packages) packageFolders.add(folder);
  const entries = new Map<string, string | Uint8Array>(onDisk.entries);
  for (const side of ["browser", "server"] as const) {
    for (const unit of code[side]) entries.set(unitEntry(side, unit.id), JSON.stringify(unit));
  }
  const codeId = hashOf(sourceMaps.map(({ id, hash }) => id + hash).join());
  const maps = Object.fromEntries(sourceMaps.map(({ side, id, hash, map }) => {
    return [side === "server" ? `${codeId}/${serverFileName(id)}` : hash, map];
  }));
  return { entries, codeId, maps, packageFolders };
}

function refuseTakenName(root: string, name: string): void {
  if (![UNINSTALLER, ...PICTURE_FOLDERS, ...LICENSE_FILES].some((taken) => sameFileName(taken, name))) return;
  throw new UserError(`A release cannot have a program named ${name}`, {
    at: { file: join(root, REGISTRY_FILE) },
    why: "The installed folder needs that name for something else.",
    fix: "Choose another name. `vis rename` renames a screen.",
  });
}

/** What the host would serve from the project, as paths in the release and on disk. */
function pictures(root: string, system: System, warnings: Problem[]): Map<string, string> {
  const found = new Map<string, string>();
  let totalBytes = 0;
  for (const folder of PICTURE_FOLDERS.filter((name) => statOrNull(join(root, name))?.isDirectory)) {
    for (const name of filesBelow(join(root, folder)).filter((name) => !/(^|\/)\./.test(name))) {
      const source = NOT_A_PICTURE.test(name) ? undefined : assetInside(join(root, folder), name);
      if (!source) {
        warnings.push({
          message: `${folder}/${name} is left out`,
          why: `It is source code, a link that leads out of ${folder}, or has ":" or "\\" in its name.`,
        });
        continue;
      }
      if (system === "windows") {
        for (const part of name.split("/")) requireFileName(part, "file on Windows");
      }
      totalBytes += Deno.statSync(source).size;
      found.set(`${folder}/${name}`, source);
    }
  }
  if (totalBytes <= MAX_ARCHIVE_BYTES) return found;
  throw new UserError(`Icons and Images hold ${totalBytes} bytes, and the limit is ${MAX_ARCHIVE_BYTES}`, {
    fix: "Move what the app does not show out of them.",
  });
}

/** Of the author's packages, and then of those in Denkit. */
async function noticesText(packageFolders: Set<string>): Promise<string> {
  const own = Array.from(packageFolders, packageNotice).sort((a, b) => a.name < b.name ? -1 : 1);
  const texts = [...own, ...await thirdPartyNotices()]
    .map(({ name, version, license, text }) => `${name} ${version} (${license})\n\n${text}\n`);
  return [...new Set(texts)].join("\n\n");
}
