import { join } from "node:path";
import { writeFileAtomic } from "../base/atomic_write.ts";
import { UserError } from "../base/errors.ts";
import { discard, statOrNull } from "../base/files.ts";
import { captureProgram } from "../base/programs.ts";
import { homeFolder } from "../base/user_folders.ts";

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

export function desktopEntry({ title, command, folder, icon }: LoginItem & { icon?: string }): string {
  const value = (text: string) => text.replaceAll("\\", "\\\\").replaceAll("\n", "\\n");
  const word = (text: string) => `"${text.replace(/["`$\\]/g, "\\$&").replaceAll("%", "%%")}"`;
  const exec = value(command.map(word).join(" "));
  return `[Desktop Entry]\nType=Application\nName=${value(title)}\nExec=${exec}\nPath=${value(folder)}\n` +
    `${icon ? `Icon=${value(icon)}\n` : ""}Terminal=false\n`;
}

export function launchAgent({ title, command, folder }: LoginItem): string {
  const text = (content: string) =>
    `<string>${content.replaceAll("&", "&amp;").replaceAll("<", "&lt;")}</string>`;
  return `<?xml version="1.0" encoding="UTF-8"?>
<plist version="1.0"><dict>
<key>Label</key>${text(`denkit.${title}Host`)}
<key>ProgramArguments</key><array>${command.map(text).join("")}</array>
<key>WorkingDirectory</key>${text(folder)}
<key>RunAtLoad</key><true/>
<key>AbandonProcessGroup</key><true/>
</dict></plist>
`;
}

/** The Run key has no working folder of its own. Windows paths cannot hold quotes. */
export function windowsCommand({ command, folder }: LoginItem): string {
  return `cmd /c start "" /d ${[folder, ...command].map((word) => `"${word}"`).join(" ")}`;
}

export function loginFile(title: string): string {
  if (Deno.build.os === "darwin") {
    return join(homeFolder(), "Library/LaunchAgents", `denkit.${title}Host.plist`);
  }
  return join(
    Deno.env.get("XDG_CONFIG_HOME") || join(homeFolder(), ".config"),
    "autostart",
    `${title}Host.desktop`,
  );
}

async function reg(action: string, title: string, ...options: string[]): Promise<boolean> {
  return (await captureProgram(["reg", action, RUN_KEY, "/v", `${title}Host`, ...options])).success;
}
