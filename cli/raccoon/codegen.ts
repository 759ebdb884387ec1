import { type Command, InvalidArgumentError } from "commander";
import { formatLocation, printWarning } from "../../host/base/errors.ts";
import type { GeneratedFile } from "../../robot/project/codegen.ts";
import { withExamples } from "../commands.ts";

export function addCodegenCommand(program: Command): void {
  const command = program.command("codegen")
    .description("Write src/hardware/defs.ts and robot.ts, and the types for your editor")
    .option("--only <file>", "write only defs or only robot", collectFile)
    .option("-o, --output-dir <folder>", "write there instead")
    .action(async ({ only, outputDir }: { only?: GeneratedFile[]; outputDir?: string }) => {
      const { resolve } = await import("node:path");
      const { findProjectRoot, loadProject } = await import("../../robot/config/load.ts");
      const { generateCode } = await import("../../robot/project/codegen.ts");
      const { installEditorTypes } = await import("../../robot/project/editor_types.ts");
      const project = loadProject(findProjectRoot());
      project.warnings.forEach(printWarning);
      const files = generateCode(project, { only, outputFolder: outputDir && resolve(outputDir) });
      await installEditorTypes(project.root);
      for (const file of files) console.log(formatLocation({ file }));
    });
  withExamples(command, "raccoon codegen", "raccoon codegen --only defs");
}

function collectFile(name: string, earlier: GeneratedFile[] = []): GeneratedFile[] {
  if (name === "defs" || name === "robot") return [...earlier, name];
  throw new InvalidArgumentError("Give defs or robot.");
}
