// What only Windows needs: the entry in "Installed apps".
import { win32 } from "node:path";
import { captureProgram } from "../base/programs.ts";
import type { SystemCommand } from "../desktop/notify.ts";
import type { InstallLog } from "./install_log.ts";
import { UNINSTALL_FLAG } from "./launchers.ts";

export function uninstallKey(title: string): string {
  return String.raw`HKCU\Software\Microsoft\Windows\CurrentVersion\Uninstall` + `\\${title}`;
}

export function registerCommands(log: InstallLog, iconPath?: string): SystemCommand[] {
  const folder = log.install_location;
  const program = win32.join(folder, `${log.app_name}.exe`);
  const values = {
    DisplayName: log.app_name,
    DisplayVersion: log.app_version,
    Publisher: log.company ?? "",
    DisplayIcon: iconPath ? win32.join(folder, iconPath) : program,
    InstallLocation: folder,
    UninstallString: `"${program}" ${UNINSTALL_FLAG}`,
    QuietUninstallString: `"${program}" ${UNINSTALL_FLAG} --quiet`,
    EstimatedSize: Math.ceil(log.files.reduce((sum, { size }) => sum + size, 0) / 1024),
    NoModify: 1,
    NoRepair: 1,
  };
  const additions = Object.entries(values).map(([name, value]) => {
    const type = typeof value === "number" ? "REG_DWORD" : "REG_SZ";
    return ["reg", "add", uninstallKey(log.app_name), "/v", name, "/t", type, "/d", String(value), "/f"];
  });
  return [...additions, ["attrib", "+h", win32.join(folder, ".VIS")]].map((command) => ({ command }));
}

export function unregisterCommand(title: string): SystemCommand {
  return { command: ["reg", "delete", uninstallKey(title), "/f"] };
}

/** Its output. A failure throws with what it printed. */
export async function runSystem({ command, env }: SystemCommand): Promise<string> {
  const { success, stdout, stderr } = await captureProgram(command, { env });
  if (!success) throw new Error(`${command[0]} failed: ${stderr}`);
  return stdout;
}
