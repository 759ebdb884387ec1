import type { Command } from "commander";
import { withExamples } from "../commands.ts";

export function addDoctorCommand(program: Command): void {
  const doctor = program.command("doctor")
    .description("Check this computer and the project around the working directory")
    .action(async () => {
      const { CHECKS, runChecks } = await import("../../robot/workspace/doctor.ts");
      const { projectRootOrNull } = await import("../../robot/config/project_root.ts");
      const width = Math.max(...CHECKS.map(({ name }) => name.length));
      for await (const { name, status, detail, fix } of runChecks(CHECKS, projectRootOrNull())) {
        const lines = [...detail.split("\n"), ...fix ? [`Fix: ${fix}`] : []];
        console.log(
          `${status.padEnd(7)}  ${name.padEnd(width)}  ${lines.join(`\n${" ".repeat(width + 11)}`)}`,
        );
        if (status === "failed") Deno.exitCode = 1;
      }
    });
  withExamples(doctor, "raccoon doctor");
}
