import { delimiter, join } from "node:path";
import { UserError } from "../base/errors.ts";
import { homeFolder } from "../base/user_folders.ts";

const LINUX_PROGRAMS = [
  "google-chrome",
  "google-chrome-stable",
  "chromium",
  "chromium-browser",
  "microsoft-edge",
  "brave-browser",
];
const MAC_APPS = ["Google Chrome", "Chromium", "Microsoft Edge", "Brave Browser"];
const WINDOWS_PROGRAMS = [
  "Google/Chrome/Application/chrome.exe",
  "Microsoft/Edge/Application/msedge.exe",
  "Chromium/Application/chrome.exe",
  "BraveSoftware/Brave-Browser/Application/brave.exe",
];

/** The Chromium-family browser to use: the one named, else the first installed, else none. */
export function findBrowser(named?: string): string | undefined {
  if (!named) return usualPlaces().find(isFile);
  const found = (/[\\/]/.test(named) ? [named] : onPath(named)).find(isFile);
  if (found) return found;
  throw new UserError(`DENKIT_BROWSER names "${named}", and there is no such program`, {
    fix: "Give the path of Chrome, Chromium, Edge or Brave, or `none` to get an address to open yourself.",
  });
}

function usualPlaces(): string[] {
  if (Deno.build.os === "darwin") {
    const folders = ["/Applications", join(homeFolder(), "Applications")];
    return MAC_APPS.flatMap((app) => folders.map((folder) => join(folder, `${app}.app/Contents/MacOS`, app)));
  }
  if (Deno.build.os === "windows") {
    const folders = ["ProgramFiles", "ProgramFiles(x86)", "LOCALAPPDATA"].flatMap((name) =>
      Deno.env.get(name) ?? []
    );
    return WINDOWS_PROGRAMS.flatMap((program) => folders.map((folder) => join(folder, program)));
  }
  return LINUX_PROGRAMS.flatMap(onPath);
}

function onPath(program: string): string[] {
  const names = Deno.build.os === "windows" ? [`${program}.exe`, program] : [program];
  const folders = (Deno.env.get("PATH") ?? "").split(delimiter).filter(Boolean);
  return folders.flatMap((folder) => names.map((name) => join(folder, name)));
}

function isFile(path: string): boolean {
  try {
    return Deno.statSync(path).isFile;
  } catch {
    // A folder on the PATH may be missing or unreadable.
    return false;
  }
}
