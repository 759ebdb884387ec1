import type { Command } from "commander";

export function addHardwareCommands(program: Command): void {
  addOwnProcesses(program);
}

/** How Denkit starts the other processes of a run. */
function addOwnProcesses(program: Command): void {
  program.command("__supervisor", { hidden: true }).action(async () => {
    await (await import("../../robot/supervisor/detached.ts")).runDetachedSupervisor();
  });
  program.command("__mission <library> <descriptors...>", { hidden: true })
    .action(async (library: string, descriptors: string[]) => {
      const { runMissionProcess } = await import("../../robot/supervisor/mission/main.ts");
      await runMissionProcess(library, descriptors.map(Number));
    });
  program.command("__halt <library> <pid>", { hidden: true }).action(async (library: string, pid: string) => {
    const { haltAsLastResort } = await import("../../robot/supervisor/halt.ts");
    Deno.exit(haltAsLastResort(library, Number(pid)) ? 0 : 1);
  });
}
