import type { Command } from "commander";
import { printWarning } from "../../host/base/errors.ts";
import { withExamples } from "../commands.ts";

export function addValidateCommand(program: Command): void {
  const command = program.command("validate")
    .description("Check the configuration and build every mission, without running anything")
    .action(async () => {
      const { validateProject } = await import("../../robot/project/validate.ts");
      const { name, missions } = await validateProject(printWarning);
      console.log(`${name} is valid: ${missions.length} mission${missions.length === 1 ? "" : "s"} built.`);
      // A timer that a mission file starts as it loads must not keep the command alive.
      Deno.exit(0);
    });
  withExamples(command, "raccoon validate");
}
