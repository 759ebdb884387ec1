import { printWarning, problemsOf, UsageError, type UserError } from "../../../host/base/errors.ts";
import type { LogRecord } from "../../../robot/runtime/report.ts";
import { openCalibration } from "../../../robot/project/open.ts";
import { type Prepared, prepareProgram } from "../../../robot/project/prepare.ts";
import { RunStore } from "../../../robot/record/run_store.ts";
import { withTableOptions } from "../../../robot/config/table_options.ts";
import { describeMiss } from "../../../robot/record/expectation.ts";
import { JudgedRun, type JudgedRunSetup } from "../../../robot/run/sweep/judged_run.ts";
import type { Attendance } from "../../../robot/touchscreen/attend.ts";
import { printLogRecord, printReport } from "./output.ts";
import type { RunOptions, RunRequest } from "./request.ts";
import type { CalibrationData, Project } from "../../../robot/config/types.ts";
import type { MissionStart } from "../../../robot/record/recording/format.ts";
import { formatPose } from "../../../robot/record/verdict_text.ts";

/** A simulated match is over in a moment, so a longer log would only scroll the rest away. */
const MOST_LINES_SHOWN = 100;
const MOST_MISSES_SHOWN = 10;
const ENDLESS_FLOOR_NOTE =
  "Note: this project has no table, so the robot drives on an endless white floor, without lines or walls. " +
  "Give it one with `scene: botball-2026` under `simulation`.";

export type PreparedMatch = Prepared & Pick<JudgedRunSetup, "flags" | "from"> & {
  calibration: CalibrationData;
};

/** Carries out `raccoon run --sim`, and gives its exit status. */
export async function runSimulated(request: RunRequest): Promise<number> {
  const { options, flags } = request;
  checkOptions(options);
  // The run needs this, and loading it takes 20 ms, which pass anyway while esbuild's process starts.
  setTimeout(() => process.getBuiltinModule("node:async_hooks"));
  const prepared = await prepareProgram(await withTableOptions(request.project, options), flags, options);
  const from = options.from === undefined ? undefined : await missionStartOf(request.project, options.from);
  const match = { ...prepared, flags, from, calibration: await openCalibration(request.project.root) };
  if (!prepared.program.data.config.simulation.map && options.map !== "none") {
    console.error(ENDLESS_FLOOR_NOTE);
  }
  if (options.runs !== undefined) return await (await import("./sweep.ts")).runSeeds(request, match);
  // With both, the cockpit's own panel is the touchscreen.
  const runWithoutCockpit = options.screen ? runAttended : runOnce;
  const status = options.ui && options.screen ? 0 : await runWithoutCockpit(request, match);
  if (options.ui) await (await import("../../../robot/cockpit/mod.ts")).openSimulatorCockpit(request, match);
  return status;
}

async function missionStartOf(project: Project, mission: string): Promise<MissionStart> {
  const { start, run } = (await import("../../../robot/record/stored_start.ts")).findMissionStart(
    project,
    mission,
  );
  console.error(
    `Beginning with ${start.mission} as run ${run.number} did: at ${start.matchS.toFixed(1)} s, ${
      formatPose(start.pose)
    }.`,
  );
  return start;
}

function checkOptions({ seed = 1, runs, workers, minSuccess, screen, ui, plot, json }: RunOptions): void {
  if (runs === undefined && (workers !== undefined || minSuccess !== undefined)) {
    const flag = workers === undefined ? "--min-success" : "--workers";
    throw new UsageError(`${flag} applies to a sweep of seeds`, { fix: "Add --runs 100." });
  }
  if (runs !== undefined && seed > Number.MAX_SAFE_INTEGER - runs + 1) {
    throw new UsageError(`There are not ${runs} seeds from ${seed} on`, { fix: "Give a smaller --seed." });
  }
  if (runs !== undefined && screen) {
    throw new UsageError("--screen is for one run, which a person attends", { fix: "Leave out --runs." });
  }
  if (ui && screen && (json || plot !== undefined)) {
    throw new UsageError(
      `${json ? "--json" : "--plot"} cannot follow a run that is attended in the cockpit`,
      {
        fix: "Leave out --ui or --screen.",
      },
    );
  }
  if (plot !== undefined && !/\.svg$/i.test(plot)) {
    throw new UsageError(`--plot writes SVG, but "${plot}" does not end in .svg`, {
      fix: "Give a name such as run.svg.",
    });
  }
}

async function runAttended(request: RunRequest, match: PreparedMatch): Promise<number> {
  const attendance = await (await import("../../../robot/touchscreen/attend.ts")).attend();
  try {
    return await runOnce(request, match, attendance);
  } finally {
    await attendance.close();
  }
}

async function runOnce(
  { project: { root }, options }: RunRequest,
  match: PreparedMatch,
  attendance?: Attendance,
): Promise<number> {
  const log: LogRecord[] = [];
  const chunks: Uint8Array[] = [];
  let shown = 0;
  const run = new JudgedRun({
    ...match,
    seed: options.seed,
    noise: options.noise,
    isAttended: attendance !== undefined,
    wrapIo: attendance?.wrapIo,
    onLog(record) {
      log.push(record);
      if (record.level !== "debug" && ++shown <= MOST_LINES_SHOWN) printLogRecord(record);
    },
    onChunk: options.record || options.plot ? (bytes) => chunks.push(bytes) : undefined,
  });
  run.simulation.io.warnings.forEach(printWarning);
  const { session } = run.simulation;
  // A run in real time is long enough for Ctrl+C, which should leave its recording and close its window.
  const stop = () => session.loop.stop();
  if (attendance) Deno.addSignalListener("SIGINT", stop);
  const judged = await run.run(attendance?.pacer(session));
  if (attendance) Deno.removeSignalListener("SIGINT", stop);
  attendance?.showEnding(judged);
  let report = judged;
  try {
    report = new RunStore(root).saveSimulated(judged, log, options.record ? chunks : []);
  } catch (error) {
    problemsOf(error as UserError).forEach(printWarning);
  }
  if (shown > MOST_LINES_SHOWN) {
    console.error(`… and ${shown - MOST_LINES_SHOWN} more lines: see \`raccoon logs show\`.`);
    if (report.error) console.error(report.error);
  }
  const status = printReport(report, options);
  for (const missed of report.expectations.filter(({ isMet }) => !isMet).slice(0, MOST_MISSES_SHOWN)) {
    printWarning({ message: describeMiss(missed), at: missed.at ?? undefined });
  }
  if (options.plot) (await import("./plot.ts")).plotRun(options.plot, chunks);
  return status;
}
