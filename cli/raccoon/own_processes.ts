// The hidden commands by which Denkit starts the other processes of a run. They do not wait for the parser and the
// other commands to load, since a robot's first tick or its last stop may be waiting for them.
import type { Command } from "commander";

interface OwnProcess {
  /** Its arguments, as the parser writes them. */
  takes?: string;
  flag?: string;
  run(args: string[]): Promise<void>;
}

export const OWN_PROCESSES: ReadonlyMap<string, OwnProcess> = new Map<string, OwnProcess>([
  ["__agent", { flag: "--warm-up", run: runAgent }],
  ["__build", { run: build }],
  ["__supervisor", { run: supervise }],
  ["__mission", { takes: "<library> <descriptors...>", run: runMission }],
  ["__halt", { takes: "<library> <lock> <pid>", run: halt }],
]);

export function addOwnProcesses(program: Command): void {
  for (const [name, { takes = "", flag, run }] of OWN_PROCESSES) {
    const command = program.command(`${name} ${takes}`.trim(), { hidden: true });
    if (flag) command.option(flag);
    command.action(() => run(program.args.slice(1)));
  }
}

async function runAgent(args: string[]): Promise<void> {
  // First of all, so that the supervisor loads while we do.
  const launched = args.includes("--warm-up")
    ? (await import("../../robot/onboard/supervisor/client.ts")).launchSupervisor()
    : undefined;
  const { serveLaptop } = await import("../../robot/link/agent/agent.ts");
  const { onSignals } = await import("../../host/base/signals.ts");
  // A handler runs only between tasks, so these signals cannot fall among a sync's renames.
  onSignals(["SIGHUP", "SIGTERM"], () => Deno.exit(1));
  await serveLaptop(Deno.stdin.readable, Deno.stdout.writable, launched);
  Deno.exit(0);
}

/** As `validate`, but it writes no editor files on the robot. */
async function build(): Promise<void> {
  const project = await (await import("../../robot/project/open.ts")).openProject();
  await (await import("../../robot/project/prepare.ts")).prepareProgram(project, {});
  Deno.exit(0);
}

async function supervise(): Promise<void> {
  await (await import("../../robot/onboard/supervisor/detached.ts")).runDetachedSupervisor();
}

async function runMission([library, ...descriptors]: string[]): Promise<void> {
  const { runMissionProcess } = await import("../../robot/onboard/mission/main.ts");
  await runMissionProcess(library, descriptors.map(Number));
}

async function halt([library, lock, pid]: string[]): Promise<void> {
  const { haltAsLastResort } = await import("../../robot/onboard/supervisor/halt.ts");
  Deno.exit(haltAsLastResort(library, Number(lock), Number(pid)) ? 0 : 1);
}
