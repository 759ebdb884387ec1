import type { Command } from "commander";
import { printWarning } from "../../host/base/errors.ts";
import { printUndoHint } from "../undo.ts";
import { projectRoot, withScreenExamples } from "./shared.ts";

export function addStitchCommand(program: Command): void {
  const command = program.command("stitch").alias("s")
    .description("Link a screen's f_* and m_* files into its script")
    .argument("<screen>", "the screen's name")
    .action(async (screen: string) => {
      const { stitchScreen } = await import("../../host/project/stitch.ts");
      const { linked, warnings } = stitchScreen(await projectRoot(), screen);
      for (const path of linked) console.log(`Linked ${path}`);
      if (linked.length === 0) console.log(`${screen} has no elements or modules to link`);
      warnings.forEach(printWarning);
      await printUndoHint("vis");
    });
  withScreenExamples(command, "vis stitch <screen>");
}
