import { captureProgram } from "../base/programs.ts";

export interface SystemCommand {
  command: string[];
  /** Names and paths travel in variables, and are never part of a script. */
  env?: Record<string, string>;
}

const TIME_LIMIT_MS = 10_000;
const WINDOWS_SCRIPT = "Add-Type -AssemblyName System.Windows.Forms; " +
  "$icon = New-Object System.Windows.Forms.NotifyIcon; " +
  "$icon.Icon = [System.Drawing.SystemIcons]::Information; $icon.Visible = $true; " +
  "$icon.ShowBalloonTip(5000, $env:VIS_TITLE, $env:VIS_MESSAGE, 'None'); Start-Sleep 6; $icon.Dispose()";

/** The texts travel as arguments or variables, and are never part of a script. */
export function notificationCommand(title: string, message: string, os = Deno.build.os): SystemCommand {
  if (os === "windows") {
    const env = { VIS_TITLE: title, VIS_MESSAGE: message };
    return {
      command: ["powershell", "-NoProfile", "-WindowStyle", "Hidden", "-Command", WINDOWS_SCRIPT],
      env,
    };
  }
  if (os === "darwin") {
    const script = "on run argv\ndisplay notification (item 2 of argv) with title (item 1 of argv)\nend run";
    return { command: ["osascript", "-e", script, "--", title, message] };
  }
  // Linux desktops read markup in the body, and notify-send reads backslashes.
  const body = message.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll("\\", "\\\\");
  return { command: ["notify-send", "--", title, body] };
}

/** Shows a desktop notification. False where the system cannot. */
export async function notify(title: string, message: string): Promise<boolean> {
  const { command, env } = notificationCommand(title, message);
  try {
    return (await captureProgram(command, { env, signal: AbortSignal.timeout(TIME_LIMIT_MS) })).success;
  } catch {
    return false;
  }
}
