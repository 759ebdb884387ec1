import { type Command, Option } from "commander";
import { numberOption, withExamples } from "../commands.ts";

const PORT = numberOption({ min: 1, max: 65535, whole: true });
const SECONDS = numberOption({ min: 1, max: 86_400 });

export function addLinkCommands(program: Command): void {
  addConnectionCommands(program);
  addSyncCommands(program);
  addRunningCommands(program);
}

function addConnectionCommands(program: Command): void {
  const connection = () => import("./link/connection.ts");
  const connect = program.command("connect")
    .description("Connect to a robot, and install Denkit on it")
    .argument("[address]", "its IP address or host name (default: the saved one)")
    .option("-u, --user <name>", "the user to log in as (default: the saved one, or pi)")
    .option("--ssh-port <port>", "the port of its SSH server", PORT)
    .option("--binary <file>", "the Denkit to install, for a robot of another platform")
    .option("--accept-host-key", "trust a robot that ssh has not met before")
    .option("--setup-key", "set up key login, so that no password is asked again")
    .option("--no-setup-key", "do not offer key login")
    .option("--no-save", "do not make it the project's robot")
    .option("-y, --yes", "take the default for each question")
    // The port of the Python tool's daemon.
    .addOption(new Option("-p, --port <port>").hideHelp())
    .action(async (address, options) => await (await connection()).connect(address, options));
  withExamples(
    connect,
    "raccoon connect 192.168.125.1 -u kipr",
    "raccoon connect wombat.local --binary denkit-aarch64-unknown-linux-gnu",
  );

  const disconnect = program.command("disconnect").description("Forget the connected robot")
    .action(async () => await (await connection()).disconnect());
  withExamples(disconnect, "raccoon disconnect");

  const status = program.command("status").description(
    "Show the robot, its run, and what a sync would change",
  )
    .action(async () => await (await import("./link/status.ts")).printStatus());
  withExamples(status, "raccoon status");

  const shell = program.command("shell").description("Open a shell on the robot, in the project's folder")
    .argument("[command...]", "run this in place of an interactive shell")
    .action(async (words: string[]) => Deno.exit(await (await import("./link/forward.ts")).openShell(words)));
  withExamples(shell, "raccoon shell", "raccoon shell -- df -h");
}

function addSyncCommands(program: Command): void {
  const keep = () => new Option("--keep <side>", "who wins a conflict").choices(["laptop", "robot"]);
  const sync = program.command("sync")
    .description("Send the project's changes to the robot, and fetch what it has measured")
    .addOption(new Option("--push", "send changes (the default)").conflicts("pull"))
    .option("--pull", "send nothing, and fetch the files that were made or changed on the robot")
    .addOption(keep())
    .option("--no-delete", "leave files on the robot that were deleted here")
    .option("--take-over", "use the robot's folder although it was synced under another name or uuid")
    .option("--dry-run", "show what would change, and change nothing")
    .option("-v, --verbose", "list every file")
    .addOption(new Option("--delete").hideHelp())
    .addOption(new Option("--no-validate").hideHelp())
    .action(async (options) => await (await import("./link/sync.ts")).syncCommand(options));
  withExamples(sync, "raccoon sync", "raccoon sync --pull", "raccoon sync --keep robot");

  const upload = program.command("upload")
    .description("Check and simulate the project, then put it on the robot for a start without a laptop")
    .option("--skip-sim", "do not simulate first")
    .option("--sim-timeout <seconds>", "give up on the simulation after this long", SECONDS, 180)
    .option("--no-start-check", "do not have the robot build the missions")
    .option("--start-timeout <seconds>", "give up on that check after this long", SECONDS, 60)
    .addOption(keep())
    .addOption(new Option("--no-python-compile").hideHelp())
    .action(async (options) => {
      await (await import("./link/upload.ts")).upload(options);
      // A timer that a mission file starts as it loads must not keep the command alive.
      Deno.exit(0);
    });
  withExamples(upload, "raccoon upload", "raccoon upload --skip-sim");
}

function addRunningCommands(program: Command): void {
  const running = () => import("./link/running.ts");
  const local = ["-l, --local", "the run on this machine's hardware"] as const;
  const attach = program.command("attach").description("Follow the robot's run again, or fetch how it ended")
    .option(...local)
    .option("--json", "print the run report, and nothing else, on standard output")
    .option("--screen", "open the robot's touchscreen in a window")
    .option("--ui", "open the cockpit")
    .action(async (options) => Deno.exit(await (await running()).attach(options)));
  withExamples(attach, "raccoon attach", "raccoon attach --screen");

  const stop = program.command("stop").description(
    "End the robot's run, and switch its motors and servos off",
  )
    .option(...local)
    .action(async (options) => Deno.exit(await (await running()).stop(options)));
  withExamples(stop, "raccoon stop");
}
