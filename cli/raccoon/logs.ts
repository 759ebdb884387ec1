import { type Command, InvalidArgumentError, Option } from "commander";
import { UserError } from "../../host/base/errors.ts";
import { sleep } from "../../host/base/time.ts";
import type { LogFilter, LogRecord } from "../../robot/record/run_logs.ts";
import type { RunStore } from "../../robot/record/run_store.ts";
import { numberOption, withExamples } from "../commands.ts";
import { printUndoHint } from "../undo.ts";
import type { RobotRuns } from "./link/robot_runs.ts";
import { addExportCommand } from "./logs_export.ts";
import { confirmDeletion, counted, printTable, projectRoot, shownPath, shownTime } from "./terminal.ts";

const FOLLOW_INTERVAL_MS = 200;
const COUNT = numberOption({ min: 1, whole: true });

const runLogs = () => import("../../robot/record/run_logs.ts");
const runStore = () => import("../../robot/record/run_store.ts");

export function addLogsCommand(program: Command): void {
  const logs = withFolderOptions(
    program.command("logs").description("List the runs here and on the robot, and read their logs"),
  );
  withExamples(logs, "raccoon logs", "raccoon logs show --level warn");
  const subcommand = (name: string, description: string, example: string) => {
    const command = logs.command(name, { isDefault: name === "list" }).description(description);
    return withExamples(withFolderOptions(command), `raccoon logs ${example}`);
  };
  const runArgument = ["[run]", "its # in the list, or its name; 1 is the newest", parseRun, "1"] as const;

  subcommand("list", "List the runs, the newest first", "list -n 3")
    .option("-n, --last <count>", "how many", COUNT, 10)
    .option("-a, --all", "all of them")
    .action(listRuns);
  withFilterOptions(subcommand("show", "Print a run's log", "show 2 --grep claw").argument(...runArgument))
    .addOption(new Option("--no-pager").hideHelp())
    .action(showLog);
  withFilterOptions(subcommand("tail", "Print the end of the newest log", "tail -n 5"))
    .option("-n, --lines <count>", "how many lines", COUNT, 20)
    .option("-f, --follow", "keep printing, also of later runs, until Ctrl+C")
    .action(tailLog);
  subcommand("sources", "Count a run's records by source", "sources").argument(...runArgument).action(
    listSources,
  );
  subcommand("services", "List the services of the newest run, or print one's output", "services show camera")
    .argument("[name...]", "show NAME")
    .option("-n, --lines <count>", "how many lines", COUNT, 200)
    .action(showServices);
  subcommand("download", "Fetch all of a run's files from the robot", "download 2 -o ../final-round")
    .argument(...runArgument)
    .option("-o, --output <folder>", "also copy them here")
    .action(downloadRun);
  subcommand("keep", "Keep a run from being deleted, and name it", 'keep 2 "first round"')
    .argument(...runArgument)
    .argument("[name]", "a name by which commands find it")
    .option("--undo", "let later runs push it out again")
    .action(keepRun);
  addExportCommand(logs);
  subcommand("clear", "Delete all runs, here and on the robot", "clear --yes").option(
    "-y, --yes",
    "do not ask",
  )
    .action(clearRuns);
}

function withFolderOptions(command: Command): Command {
  return command
    .option("--dir <folder>", "read runs from here, in place of the project's .raccoon/runs")
    .option("--local", "do not ask the connected robot for its runs");
}

function withFilterOptions(command: Command): Command {
  return command
    .option("-l, --level <level>", "the least level: debug, info, warn or error", parseLevel)
    .option("-s, --source <text>", "only sources whose name holds this")
    .option("-g, --grep <pattern>", "only messages that match this regular expression", parsePattern);
}

function parseRun(text: string): string {
  return /^-?[\d.]+$/.test(text) ? String(COUNT(text)) : text;
}

function parseLevel(text: string): string {
  const level = /^(debug|info|warn|error)(ing)?$/.exec(text.toLowerCase())?.[1];
  if (level) return level;
  throw new InvalidArgumentError("Give debug, info, warn or error.");
}

function parsePattern(text: string): RegExp {
  try {
    return new RegExp(text, "i");
  } catch {
    throw new InvalidArgumentError("This is not a regular expression. Put \\ before ( ) [ ] and the like.");
  }
}

/** The folder of runs, into which the connected robot's logs have been fetched. */
async function openRuns(
  command: Command,
): Promise<{ store: RunStore; robot: RobotRuns | null } & Disposable> {
  const { dir, local } = command.optsWithGlobals();
  const store = new (await runStore()).RunStore(dir ? "." : await projectRoot(), dir);
  const robot = dir || local
    ? null
    : await (await import("./link/robot_runs.ts")).RobotRuns.open(await projectRoot());
  return { store, robot, [Symbol.dispose]: () => robot?.close() };
}

async function storeOf(command: Command): Promise<RunStore> {
  using runs = await openRuns(command);
  return runs.store;
}

async function listRuns({ last, all }: { last: number; all?: boolean }, command: Command): Promise<void> {
  const { readReport } = await runStore();
  const runs = (await storeOf(command)).list();
  if (runs.length === 0) return console.log("No runs yet.");
  const rows = runs.slice(0, all ? undefined : last).map((run) => {
    const { outcome = "no report", matchSeconds, success } = readReport(run.folder) ?? {};
    const match = typeof matchSeconds === "number" ? `${matchSeconds.toFixed(1)} s` : "";
    const where = run.kind === "robot" ? "robot" : run.kind ? "simulator" : "";
    const verdict = success === false && ["completed", "timeLimit"].includes(outcome)
      ? `${outcome}, failed`
      : outcome;
    const kept = run.isKept ? `  kept${run.name ? ` as "${run.name}"` : ""}` : "";
    return [run.number, shownTime(run.startedAt), where, verdict, match, shownPath(run.folder) + kept];
  });
  printTable([["#", "Started", "Where", "Outcome", "Match", "Folder"], ...rows]);
  if (rows.length < runs.length) {
    console.error(`${runs.length - rows.length} older ones are listed with --all.`);
  }
}

async function showLog(run: string, filter: LogFilter, command: Command): Promise<void> {
  const { LogReader } = await runLogs();
  printRecords(new LogReader((await storeOf(command)).find(run), filter).read());
}

async function tailLog(
  options: LogFilter & { lines: number; follow?: boolean },
  command: Command,
): Promise<void> {
  const { hasLog, LogReader } = await runLogs();
  using runs = await openRuns(command);
  const { store, robot } = runs;
  let run = store.find(1);
  let reader = new LogReader(run, options);
  printRecords(reader.read().slice(-options.lines));
  while (options.follow) {
    await sleep(FOLLOW_INTERVAL_MS);
    await robot?.fetchNewest();
    printRecords(reader.read());
    const newest = store.find(1);
    if (newest.folder === run.folder || !hasLog(newest)) continue;
    [run, reader] = [newest, new LogReader(newest, options)];
    console.error(`--- ${shownPath(run.folder)}`);
  }
}

async function listSources(run: string, _options: unknown, command: Command): Promise<void> {
  const { LogReader } = await runLogs();
  const records = new LogReader((await storeOf(command)).find(run)).read();
  const counts = [...Map.groupBy(records, ({ source }) => source)].sort(([, a], [, b]) =>
    b.length - a.length
  );
  printTable([["Source", "Records"], ...counts.map(([source, { length }]) => [source, length])]);
}

async function showServices(words: string[], { lines }: { lines: number }, command: Command): Promise<void> {
  const { LogReader, SERVICE_SOURCE } = await runLogs();
  const records = new LogReader((await storeOf(command)).find(1), { source: SERVICE_SOURCE }).read();
  const byName = Map.groupBy(records, ({ source }) => source.slice(SERVICE_SOURCE.length));
  const name = words.at(-1);
  if (name !== undefined) {
    if (byName.has(name)) return printRecords(byName.get(name)!.slice(-lines));
    throw new UserError(`The newest run had no service ${name}`, {
      fix: "`raccoon logs services` lists them.",
    });
  }
  if (byName.size === 0) return console.log("The newest run had no services.");
  printTable([
    ["Service", "Records", "Last"],
    ...[...byName].map(([name, all]) => [name, all.length, all.at(-1)!.msg]),
  ]);
}

async function downloadRun(run: string, { output }: { output?: string }, command: Command): Promise<void> {
  using runs = await openRuns(command);
  const { folder } = runs.store.find(run);
  await runs.robot?.fetchWhole(folder);
  if (output) (await import("node:fs")).cpSync(folder, output, { recursive: true, force: false });
  console.log(shownPath(output ?? folder));
}

async function keepRun(
  run: string,
  name: string | undefined,
  { undo }: { undo?: boolean },
  command: Command,
): Promise<void> {
  const store = await storeOf(command);
  const { folder } = store.find(run);
  if (undo) store.release(folder);
  else store.keep(folder, name);
  console.log(`${shownPath(folder)} is ${undo ? "no longer kept" : "kept"}.`);
}

async function clearRuns({ yes }: { yes?: boolean }, command: Command): Promise<void> {
  using opened = await openRuns(command);
  const runs = opened.store.list();
  const what = counted(runs.length, "run") + (opened.robot ? ", here and on the robot" : "");
  if (runs.length > 0 && !yes) await confirmDeletion(what, "--yes");
  await opened.robot?.removeAll();
  const { changeFiles } = await import("../../host/base/transaction.ts");
  const { projectArea } = await import("../../robot/config/project_paths.ts");
  changeFiles(
    projectArea(await projectRoot()),
    (files) => runs.forEach(({ folder }) => files.remove(folder)),
  );
  console.log(`Deleted ${what}.`);
  await printUndoHint("raccoon");
}

function printRecords(records: LogRecord[]): void {
  const lines = records.map(({ t, phase, level, source, msg }) => {
    return `${phase.padEnd(8)} ${t.toFixed(2).padStart(7)}  ${level.padEnd(5)}  ${source}: ${msg}`;
  });
  if (lines.length > 0) console.log(lines.join("\n"));
}
