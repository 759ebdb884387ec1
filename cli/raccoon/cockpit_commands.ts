import type { Command } from "commander";
import { numberOption, withExamples } from "../commands.ts";
import type { ReplayOptions } from "./replay_run.ts";

export function addCockpitCommands(program: Command): void {
  const runArgument = ["[run]", "its folder, or its # in `raccoon logs`; the default is the newest"] as const;

  const replay = program.command("replay")
    .description("Feed a run's recorded inputs to today's code, and compare the outputs")
    .argument(...runArgument)
    .option("--json", "print the report, and nothing else, on standard output")
    .option("--recorded-config", "use the configuration of that run in place of today's")
    .action(async (run: string | undefined, options: ReplayOptions) => {
      await (await import("./replay_run.ts")).replayRun(run, options);
    });
  withExamples(replay, "raccoon replay", "raccoon replay .raccoon/runs/20260314T092653Z --json");

  const web = program.command("web")
    .description("Open the cockpit on past runs")
    .argument(...runArgument)
    .option(
      "-p, --port <number>",
      "listen on this port, if it is free",
      numberOption({ min: 1, max: 65535, whole: true }),
    )
    .option("--no-open", "open no window, and print the address")
    .action(async (run: string | undefined, options: { port?: number; open: boolean }) => {
      await (await import("../../robot/cockpit/mod.ts")).openPastRuns(run, options);
      Deno.exit(0);
    });
  withExamples(web, "raccoon web", "raccoon web 3 --no-open");
}
