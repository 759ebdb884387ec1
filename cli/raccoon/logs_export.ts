import { type Command, Option } from "commander";
import { withExamples } from "../commands.ts";
import type { ExportOptions } from "./export_run.ts";

export function addExportCommand(logs: Command): void {
  const command = logs.command("export")
    .description("Write a run's recording as CSV, and as MCAP for Foxglove")
    .argument("[run]", "its # in the list, or its folder; 1 is the newest", "1")
    .addOption(new Option("-f, --format <format>", "only this format").choices(["csv", "mcap"]))
    .option("-o, --output <file>", "write this file, or CSV on standard output with -")
    .option("--dir <folder>", "read runs from here, in place of the project's .raccoon/runs")
    .action(async (run: string, _options: unknown, command: Command) => {
      await (await import("./export_run.ts")).exportRun(run, command.optsWithGlobals<ExportOptions>());
    });
  withExamples(command, "raccoon logs export", "raccoon logs export 2 -o final.mcap");
}
