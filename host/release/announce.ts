// What an install adds outside its folder: shortcuts, and on Windows the app's listing.
import { join } from "node:path";
import type { Problem } from "../base/errors.ts";
import { lstatOrNull } from "../base/files.ts";
import { bestPicture } from "../desktop/pictures.ts";
import type { Download } from "./download.ts";
import type { InstallRequest } from "./install.ts";
import type { InstallLog, LoggedShortcut } from "./install_log.ts";
import type { Item } from "./items.ts";
import { programName } from "./launchers.ts";
import { executableOf, FILES_PREFIX } from "./released.ts";
import { leadsInto, shortcutPath, writeShortcut } from "./shortcuts.ts";
import { registerCommands, runSystem } from "./windows_registry.ts";

export function planShortcuts(
  { registry: { title } }: Download,
  request: InstallRequest,
  { old, items, warnings }: { old?: InstallLog; items: Item[]; warnings: Problem[] },
): LoggedShortcut[] {
  const isInstalled = (item: string) => items.some(({ name }) => name === item);
  // One that the user has deleted stays deleted.
  const kept = old?.shortcuts.filter(({ item, path }) =>
    isInstalled(item) && leadsInto(path, request.folder)
  );
  const shortcuts = new Map(kept?.map((shortcut) => [shortcut.path, shortcut]));
  for (const place of ["desktop", "menu"] as const) {
    for (const item of request[place]?.filter(isInstalled) ?? []) {
      const path = shortcutPath(title, item, place);
      if (!lstatOrNull(path) || leadsInto(path, request.folder)) shortcuts.set(path, { item, place, path });
      else warnings.push({ message: `${path} exists already, so ${item} gets no shortcut there` });
    }
  }
  return [...shortcuts.values()];
}

/** Tells the rest of the system about the installed app. */
export async function announce(download: Download, log: InstallLog, old?: InstallLog): Promise<void> {
  const { archive, system, registry } = download;
  const folder = log.install_location;
  const icons = archive.namesIn(`${FILES_PREFIX}Icons/`)
    .filter((name) => (system === "windows" ? /\.ico$/i : /./).test(name));
  const iconPath = (name: string) => bestPicture(icons, name)?.replace(/^/, "Icons/");
  for (const { path } of old?.shortcuts ?? []) {
    if (!log.shortcuts.some((kept) => kept.path === path) && leadsInto(path, folder)) Deno.removeSync(path);
  }
  for (const { item: name, path } of log.shortcuts) {
    const item = download.items.find((item) => item.name === name)!;
    const icon = iconPath(item.icon);
    // A screen's own launcher is a script, which would open a console on Windows.
    const isThroughApp = system === "windows" && !item.isHost;
    const target = isThroughApp ? programName(registry.title, system) : executableOf(item, system);
    writeShortcut({
      argument: isThroughApp ? name : undefined,
      path,
      name,
      windowClass: registry.title,
      folder,
      target: join(folder, target),
      icon: icon && join(folder, icon),
    });
  }
  if (Deno.build.os !== "windows") return;
  for (const command of registerCommands(log, iconPath(registry.icon))) await runSystem(command);
}
