import type { Command } from "commander";
import { printWarning } from "../../host/base/errors.ts";
import { printUndoHint } from "../undo.ts";
import { projectRoot, withScreenExamples } from "./shared.ts";

export function addRenameCommand(program: Command): void {
  const command = program.command("rename")
    .description("Rename a screen, its files and every reference to them")
    .argument("<screen>", "the screen's name")
    .argument("<new-name>", "its new name")
    .action(async (from: string, to: string) => {
      const { renameScreen } = await import("../../host/project/rename_screen.ts");
      const { updated, warnings } = renameScreen(await projectRoot(), from, to);
      console.log(`Renamed ${from} to ${to}`);
      for (const path of updated) console.log(`Updated ${path}`);
      warnings.forEach(printWarning);
      await printUndoHint("vis");
    });
  withScreenExamples(command, "vis rename <screen> Jobs");
}
