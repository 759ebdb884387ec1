import { join, resolve } from "node:path";

export function homeFolder(): string {
  return Deno.env.get("HOME") || Deno.env.get("USERPROFILE") || tempFolder();
}

export function tempFolder(): string {
  return Deno.env.get("TMPDIR") || Deno.env.get("TEMP") || Deno.env.get("TMP") || "/tmp";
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
