import type { Command } from "commander";
import { withExamples } from "../commands.ts";
import { projectRoot } from "./shared.ts";

export function addRunCommand(program: Command): void {
  const command = program.command("run")
    .description('Run a TypeScript file that imports Project, Screen, Version or sendToHost from "vis"')
    .argument("<script>", "the file")
    .argument("[arguments...]", "what the script finds in Deno.args")
    .passThroughOptions()
    .action(async (script: string, args: string[]) => {
      const { runScript } = await import("../../host/api/run_script.ts");
      await runScript(await projectRoot(), script, args);
    });
  withExamples(command, "vis run tools/bump.ts minor");
}
