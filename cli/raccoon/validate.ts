import type { Command } from "commander";
import { printWarning, UserError } from "../../host/base/errors.ts";
import { withExamples } from "../commands.ts";
import { counted } from "./terminal.ts";

export function addValidateCommand(program: Command): void {
  const command = program.command("validate")
    .description("Check the configuration and build every mission, without running anything")
    .option("--strict", "fail if there is any warning, as a team's CI should")
    .action(async ({ strict }: { strict?: boolean }) => {
      const { validateProject } = await import("../../robot/project/validate.ts");
      let warnings = 0;
      const { name, missions } = await validateProject((problem) => {
        warnings++;
        printWarning(problem);
      });
      if (strict && warnings > 0) {
        throw new UserError(`${name} has ${counted(warnings, "warning")}, and --strict allows none`);
      }
      console.log(`${name} is valid: ${counted(missions.length, "mission")} built.`);
      // A timer that a mission file starts as it loads must not keep the command alive.
      Deno.exit(0);
    });
  withExamples(command, "raccoon validate", "raccoon validate --strict");
}
