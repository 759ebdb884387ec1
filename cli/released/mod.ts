// What a released file does in place of Denkit's own commands.
import type { ReleaseFile } from "../../host/release/footer.ts";
import { UNINSTALL_FLAG } from "../../host/release/launchers.ts";

export async function runReleased(file: ReleaseFile, args: string[]): Promise<void> {
  if (file.footer.kind === "installer") await (await import("./installer.ts")).runInstaller(file, args);
  else if (args[0] !== UNINSTALL_FLAG) await (await import("./app.ts")).runApp(file, args);
  else await (await import("./uninstaller.ts")).runUninstaller(file, args.slice(1));
}
