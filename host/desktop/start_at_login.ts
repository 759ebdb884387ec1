import { dirname, join } from "node:path";
import { writeFileAtomic } from "../base/atomic_write.ts";
import { UserError } from "../base/errors.ts";
import { discard, statOrNull } from "../base/files.ts";
import { captureProgram } from "../base/programs.ts";
import { configHome, homeFolder } from "../base/user_folders.ts";

export interface LoginItem {
  title: string;
  command: string[];
  folder: string;
}

const RUN_KEY = String.raw`HKCU\Software\Microsoft\Windows\CurrentVersion\Run`;

export async function startsAtLogin(title: string): Promise<boolean> {
  if (Deno.build.os === "windows") return await reg("query", title);
  return statOrNull(loginFile(title)) !== null;
}

export async function setStartAtLogin(item: LoginItem, enabled: boolean): Promise<void> {
  const { title } = item;
  if (Deno.build.os !== "windows") {
    const text = Deno.build.os === "darwin" ? launchAgent(item) : desktopEntry(item);
    return enabled ? writeFileAtomic(loginFile(title), text) : discard(loginFile(title));
  }
  if (enabled === await startsAtLogin(title)) return;
  const isDone =
    await (enabled ? reg("add", title, "/d", windowsCommand(item), "/f") : reg("delete", title, "/f"));
  if (!isDone) throw new UserError(`Windows refused a change to ${RUN_KEY}`);
}

export function desktopEntry(
  { title, command, folder, icon, windowClass = title }: LoginItem & { icon?: string; windowClass?: string },
): string {
  const value = (text: string) => text.replaceAll("\\", "\\\\").replaceAll("\n", "\\n");
  const word = (text: string) => `"${text.replace(/["`$\\]/g, "\\$&").replaceAll("%", "%%")}"`;
  const exec = value(command.map(word).join(" "));
  return `[Desktop Entry]\nType=Application\nName=${value(title)}\nExec=${exec}\nPath=${value(folder)}\n` +
    `${icon ? `Icon=${value(icon)}\n` : ""}StartupWMClass=${value(windowClass)}\nTerminal=false\n`;
}

export function launchAgent({ title, command, folder }: LoginItem): string {
  return plistText({
    Label: `denkit.${title}Host`,
    ProgramArguments: command,
    WorkingDirectory: folder,
    RunAtLoad: true,
    AbandonProcessGroup: true,
  });
}

/** A property list, as macOS reads them. */
export function plistText(entries: Record<string, string | string[] | true>): string {
  const element = (value: string | string[] | true): string => {
    if (value === true) return "<true/>";
    if (Array.isArray(value)) return `<array>${value.map(element).join("")}</array>`;
    return `<string>${value.replaceAll("&", "&amp;").replaceAll("<", "&lt;")}</string>`;
  };
  const lines = Object.entries(entries).map(([key, value]) => `<key>${key}</key>${element(value)}\n`);
  return `<?xml version="1.0" encoding="UTF-8"?>\n<plist version="1.0"><dict>\n${
    lines.join("")
  }</dict></plist>\n`;
}

/** The Run key has no working folder of its own. Windows paths cannot hold quotes. */
export function windowsCommand({ command, folder }: LoginItem): string {
  const line = command.map((word) => `"${word}"`).join(" ");
  // A released app goes to its folder by itself, so it needs no console of cmd's.
  return dirname(command[0]) === folder ? line : `cmd /c start "" /d "${folder}" ${line}`;
}

export function loginFile(title: string): string {
  if (Deno.build.os === "darwin") {
    return join(homeFolder(), "Library/LaunchAgents", `denkit.${title}Host.plist`);
  }
  return join(configHome(), "autostart", `${title}Host.desktop`);
}

async function reg(action: string, title: string, ...options: string[]): Promise<boolean> {
  return (await captureProgram(["reg", action, RUN_KEY, "/v", `${title}Host`, ...options])).success;
}
