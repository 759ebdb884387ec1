import type { Command } from "commander";
import { printWarning } from "../../host/base/errors.ts";
import { DENKIT_VERSION } from "../../host/base/version.ts";
import type { InstallOptions } from "../../host/install/install.ts";
import { withExamples } from "../commands.ts";

const DIR_HELP = "the folder for the commands (default: ~/.local/bin, or Programs\\denkit on Windows)";

export function addInstallCommands(program: Command): void {
  const install = program.command("install")
    .description("Put denkit, raccoon, vis and VIS on your path, or update them")
    .option("--dir <folder>", DIR_HELP)
    .option("--no-modify-path", "leave the shell's start-up files and the Windows path alone")
    .option("--force", "move other programs of these names aside, to <name>.before-denkit")
    .action(async (options: InstallOptions) => {
      const { installDenkit } = await import("../../host/install/install.ts");
      const { folder, changed, isOnPath, warnings } = installDenkit(options);
      console.log(`Installed Denkit ${DENKIT_VERSION} in ${folder} as denkit, raccoon, vis and VIS.`);
      for (const place of changed) console.log(`Updated ${place}`);
      warnings.forEach(printWarning);
      if (isOnPath) console.log("Try: raccoon --help");
      else if (options.modifyPath) console.log("Open a new terminal, then try: raccoon --help");
      else console.log("That folder is not on your path.");
    });
  withExamples(install, "./denkit install", "sudo ./denkit install --dir /usr/local/bin --no-modify-path");

  const uninstall = program.command("uninstall")
    .description("Undo install. Projects, settings and the cache stay")
    .option("--dir <folder>", DIR_HELP)
    .action(async (options: InstallOptions) => {
      const { uninstallDenkit } = await import("../../host/install/install.ts");
      const { folder, changed } = uninstallDenkit(options);
      console.log(`Removed Denkit from ${folder}.`);
      for (const place of changed) console.log(`Updated ${place}`);
    });
  withExamples(uninstall, "denkit uninstall");
}
