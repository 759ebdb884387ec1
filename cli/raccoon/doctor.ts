import type { Command } from "commander";
import { withExamples } from "../commands.ts";

export function addDoctorCommand(program: Command): void {
  const doctor = program.command("doctor")
    .description("Check this computer, the project around the working directory, and the robot")
    .option("-l, --local", "leave out the connected robot")
    .option("--hardware", "check only this machine's Wombat: system, library, board, battery and IMU")
    .action(async ({ local, hardware }: { local?: boolean; hardware?: boolean }) => {
      const { CHECKS, runChecks } = await import("../../robot/onboard/doctor.ts");
      const { looksLikeWombat, wombatChecks } = await import("../../robot/onboard/wombat_checks.ts");
      const { projectRootOrNull } = await import("../../robot/config/project_root.ts");
      const isWombat = hardware || looksLikeWombat();
      const checks = [...hardware ? [] : CHECKS, ...isWombat ? wombatChecks() : []];
      const width = Math.max(...CHECKS.map(({ name }) => name.length));
      const { printFinding } = await import("./hardware/print_finding.ts");
      for await (const finding of runChecks(checks, projectRootOrNull())) {
        printFinding(finding, width);
        if (finding.status === "failed") Deno.exitCode = 1;
      }
      if (local || isWombat) return;
      if (await (await import("./link/forward.ts")).doctorOnRobot() !== 0) Deno.exitCode = 1;
    });
  withExamples(doctor, "raccoon doctor", "raccoon doctor --hardware");
}
