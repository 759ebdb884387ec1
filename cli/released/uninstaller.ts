import { resolve } from "node:path";
import { appFolders } from "../../host/desktop/app_folders.ts";
import type { ReleaseFile } from "../../host/release/footer.ts";
import { UNINSTALLER } from "../../host/release/launchers.ts";
import { openReleased } from "../../host/release/released.ts";
import { requireInstall, uninstall } from "../../host/release/uninstall.ts";
import { rootCommand, withExamples } from "../commands.ts";
import { namesAfter, parseSetupFlags, printVerdict } from "./shared.ts";

interface UninstallerFlags {
  quiet?: string[] | true;
  screens?: string[];
  path?: string;
  force?: boolean;
  verify?: boolean;
}

export async function runUninstaller(file: ReleaseFile, args: string[]): Promise<void> {
  const released = await openReleased(file);
  const { title } = released.registry;
  const command = rootCommand(
    UNINSTALLER,
    `Remove ${title}, and keep your data. It opens a window unless told otherwise.`,
  )
    .option("--quiet [items...]", "no window: remove these items, or else everything")
    .option("--screens <A,B...>", "remove only these")
    .option("--path <folder>", "where it is installed (default: the uninstaller's folder)")
    .option("--force", `end ${title} even if it has unsaved work`)
    .option("--verify", "check the installed files, and remove nothing");
  withExamples(command, `${UNINSTALLER} --quiet`);
  const flags = parseSetupFlags<UninstallerFlags>(command, args);
  const folder = resolve(flags.path ?? released.folder);
  if (flags.verify) return await printVerdict(folder, title);
  const names = [...namesAfter(flags.quiet), ...namesAfter(flags.screens)];
  // An empty list, as from an unset variable in a script, must not mean everything.
  const items = Array.isArray(flags.quiet) || flags.screens ? names : undefined;

  if (!flags.quiet) {
    requireInstall(folder, title);
    const { runInstallerWindow } = await import("../../host/release/installer_window.ts");
    Deno.exit((await runInstallerWindow(released, { folder, chosen: items })).hasFailed ? 1 : 0);
  }
  const result = await uninstall(title, { folder, items, whenRunning: flags.force ? "force" : "ask" });
  console.log(`Removed ${result.removed.join(", ") || "nothing"} from ${folder}`);
  if (result.remaining.length > 0) return console.log(`Still installed: ${result.remaining.join(", ")}`);
  if (result.hasOtherFiles) console.log("The folder stays, since it holds other files.");
  console.log(`Your data is kept in ${appFolders(title).data}`);
}
