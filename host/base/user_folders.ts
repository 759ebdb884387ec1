import { join, resolve } from "node:path";
import { textOrNull } from "./files.ts";

export function homeFolder(): string {
  return Deno.env.get("HOME") || Deno.env.get("USERPROFILE") || tempFolder();
}

export function tempFolder(): string {
  return Deno.env.get("TMPDIR") || Deno.env.get("TEMP") || Deno.env.get("TMP") || "/tmp";
}

/** Where programs keep their settings on Linux. */
export function configHome(): string {
  return Deno.env.get("XDG_CONFIG_HOME") || join(homeFolder(), ".config");
}

/** Linux desktops name these folders in the user's language. `key` is such as `DESKTOP`. */
export function translatedFolder(key: string): string | undefined {
  const text = textOrNull(join(configHome(), "user-dirs.dirs")) ?? "";
  const path = new RegExp(`^XDG_${key}_DIR="(.+)"`, "m").exec(text)?.[1];
  return path && resolve(path.replace(/^\$HOME/, () => homeFolder()));
}

/** Where Denkit keeps what it can make again. */
export function cacheFolder(): string {
  return userFolder("cache", "LOCALAPPDATA", "Library/Caches", "XDG_CACHE_HOME", ".cache");
}

/** Where Denkit keeps a user's settings and data. */
export function settingsFolder(): string {
  return userFolder("settings", "APPDATA", "Library/Application Support", "XDG_CONFIG_HOME", ".config");
}

function userFolder(
  kind: string,
  windowsVar: string,
  macPath: string,
  xdgVar: string,
  xdgPath: string,
): string {
  const denkitHome = Deno.env.get("DENKIT_HOME");
  if (denkitHome) return resolve(denkitHome, kind);
  if (Deno.build.os === "windows") return join(Deno.env.get(windowsVar) || homeFolder(), "denkit", kind);
  if (Deno.build.os === "darwin") return join(homeFolder(), macPath, "denkit");
  return join(Deno.env.get(xdgVar) || join(homeFolder(), xdgPath), "denkit");
}
