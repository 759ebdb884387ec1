import type { Command } from "commander";
import { printWarning } from "../../host/base/errors.ts";
import { withExamples } from "../commands.ts";
import { projectRoot } from "./shared.ts";

export function addTraceCommand(program: Command): void {
  const command = program.command("trace")
    .description("Print a released app's log with your files and lines")
    .argument("<log>", "the file that a user has sent")
    .action(async (file: string) => {
      const { readTextFile } = await import("../../host/base/text_file.ts");
      const { RELEASES_FOLDER, traceLog } = await import("../../host/release/source_maps.ts");
      const { text, unknownCount } = await traceLog(
        await projectRoot(),
        readTextFile(file, { maxBytes: 2 ** 26 }).text,
      );
      console.log(text.trimEnd());
      if (unknownCount === 0) return;
      printWarning({
        message: `${unknownCount} of its places are in a release that ${RELEASES_FOLDER} does not know`,
        fix: "Run this in the project that made the release, or release the same sources again.",
      });
    });
  withExamples(command, "vis trace ~/Downloads/Shop.log");
}
