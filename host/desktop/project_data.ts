// A project keeps its data apart from the installed app's, so that trying things cannot touch real records.
import { basename, join } from "node:path";
import { messageOf, UserError } from "../base/errors.ts";
import { discard, exists, statOrNull } from "../base/files.ts";
import { appFolders, projectInstance } from "./app_folders.ts";

/** Of the browser's profile, only what pages have stored is worth copying. */
const COPIED = ["data", "layout.json", "browser/Default/Local Storage", "browser/Default/IndexedDB"];

/** Makes the project's folder on first use, as a copy of the one that goes by its title. */
export function prepareProjectData(title: string): void {
  const [shared, own] = [appFolders(title).root, appFolders(projectInstance(title)).root];
  if (exists(own) || !exists(shared)) return;
  const staging = Deno.makeTempDirSync({ dir: shared, prefix: `.${basename(own)}-` });
  try {
    for (const path of COPIED) copy(join(shared, path), join(staging, path), []);
    Deno.renameSync(staging, own);
  } catch (error) {
    discard(staging);
    // Another start may have finished first.
    if (exists(own)) return;
    throw new UserError(`The data of ${title} cannot be copied for the project`, {
      why: messageOf(error),
      fix: `Make room on the disk. To start with no data, create the empty folder ${own}.`,
    });
  }
}

/** Follows links, since a copied link would lead back to the real data. */
function copy(source: string, target: string, foldersAbove: string[]): void {
  const info = statOrNull(source);
  if (info?.isFile) {
    Deno.mkdirSync(join(target, ".."), { recursive: true });
    Deno.copyFileSync(source, target);
  }
  if (!info?.isDirectory) return;
  const real = Deno.realPathSync(source);
  if (foldersAbove.includes(real)) return;
  Deno.mkdirSync(target, { recursive: true });
  for (const { name } of Deno.readDirSync(source)) {
    copy(join(source, name), join(target, name), [...foldersAbove, real]);
  }
}
