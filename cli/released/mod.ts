// What a released file does in place of Denkit's own commands.
import { describeError } from "../../host/base/errors.ts";
import type { ReleaseFile } from "../../host/release/footer.ts";
import { UNINSTALL_FLAG } from "../../host/release/launchers.ts";

export async function runReleased(file: ReleaseFile, args: string[]): Promise<void> {
  const isUninstaller = args[0] === UNINSTALL_FLAG;
  const ownArgs = args.slice(isUninstaller ? 1 : 0);
  const mayBeClicked = !Deno.stderr.isTerminal() && !ownArgs.some((word) => word.startsWith("-"));
  if (Deno.build.os === "windows" && Deno.build.standalone) {
    await (await import("../../host/windows/hidden_console.ts")).joinHiddenConsole();
  }
  try {
    if (file.footer.kind === "installer") await (await import("./installer.ts")).runInstaller(file, args);
    else if (isUninstaller) await (await import("./uninstaller.ts")).runUninstaller(file, ownArgs);
    else await (await import("./app.ts")).runApp(file, ownArgs);
  } catch (error) {
    // Started from an icon, it has nowhere else to say why nothing happens.
    const name = file.program.split(/[\\/]/).at(-1)!;
    // The Windows launcher shows what was printed.
    const isShown = Deno.build.os === "windows" && !Deno.build.standalone;
    if (mayBeClicked && !isShown) {
      await (await import("../../host/desktop/notify.ts")).notify(name, describeError(error));
    }
    throw error;
  }
}
