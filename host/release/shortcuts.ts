import { dirname, join } from "node:path";
import { writeFileAtomic } from "../base/atomic_write.ts";
import { lstatOrNull } from "../base/files.ts";
import { homeFolder, translatedFolder } from "../base/user_folders.ts";
import { desktopEntry } from "../desktop/start_at_login.ts";
import { knownFolder, type Link, writeLink } from "../windows/shell.ts";
import type { ShortcutPlace } from "./install_log.ts";

/** Its `folder` is the install folder. */
export interface Shortcut extends Link {
  name: string;
  /** The app's title, by which a dock knows its windows. */
  windowClass: string;
}

export function shortcutPath(title: string, item: string, place: ShortcutPlace): string {
  // The menu is shared with every other program, where "Settings" would say little.
  const name = place === "menu" && item !== title ? `${title}-${item}` : item;
  if (Deno.build.os === "windows") return join(knownFolder(place), `${name}.lnk`);
  if (Deno.build.os === "darwin") {
    return join(homeFolder(), place === "menu" ? "Applications" : "Desktop", name);
  }
  const dataHome = Deno.env.get("XDG_DATA_HOME") || join(homeFolder(), ".local", "share");
  const folder = place === "menu"
    ? join(dataHome, "applications")
    : translatedFolder("DESKTOP") ?? join(homeFolder(), "Desktop");
  return join(folder, `${name}.desktop`);
}

export function writeShortcut(shortcut: Shortcut): void {
  const { path, name, folder, target, icon, windowClass } = shortcut;
  Deno.mkdirSync(dirname(path), { recursive: true });
  if (Deno.build.os === "windows") writeLink(shortcut);
  else if (Deno.build.os !== "darwin") {
    writeFileAtomic(path, desktopEntry({ title: name, command: [target], folder, icon, windowClass }), {
      mode: 0o755,
    });
  } else if (!lstatOrNull(path)) Deno.symlinkSync(target, path);
}

/** Whether the file at `path` is a shortcut into `folder`. One of that name may be the user's own. */
export function leadsInto(path: string, folder: string): boolean {
  const info = lstatOrNull(path);
  if (info?.isSymlink) return dirname(Deno.readLinkSync(path)) === folder;
  if (!info?.isFile || !/\.(desktop|lnk|plist)$/.test(path)) return false;
  const bytes = Deno.readFileSync(path);
  if (!path.endsWith(".lnk")) {
    const text = new TextDecoder().decode(bytes);
    return text.includes(`\nPath=${folder.replaceAll("\\", "\\\\")}\n`) || text.includes(`>${folder}<`);
  }
  // A link holds its working folder as UTF-16, at an even or an odd offset.
  return [0, 1].some((start) => new TextDecoder("utf-16le").decode(bytes.subarray(start)).includes(folder));
}
