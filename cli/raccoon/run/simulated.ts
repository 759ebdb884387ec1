import { printWarning, problemsOf, UsageError, type UserError } from "../../../host/base/errors.ts";
import { onSignals } from "../../../host/base/signals.ts";
import type { LogRecord } from "../../../robot/runtime/report.ts";
import { warnOfLateMovement } from "../../../robot/project/match_end.ts";
import { openCalibration } from "../../../robot/project/open.ts";
import { type Prepared, prepareProgram } from "../../../robot/project/prepare.ts";
import { RunStore } from "../../../robot/record/run_store.ts";
import { toRecorded } from "../../../robot/record/given_with.ts";
import { withTableOptions } from "../../../robot/config/table_options.ts";
import { describeMiss } from "../../../robot/record/expectation.ts";
import { type JudgedReport, JudgedRun, type JudgedRunSetup } from "../../../robot/run/sweep/judged_run.ts";
import type { Attendance } from "../../../robot/touchscreen/attend.ts";
import { printLogRecord, printReport } from "./output.ts";
import type { RunOptions, RunRequest } from "./request.ts";
import type { CalibrationData, Project } from "../../../robot/config/types.ts";
import type { MissionStart } from "../../../robot/record/recording/format.ts";
import { avoidanceText, formatPose } from "../../../robot/record/verdict_text.ts";
import type { PreparedPartner } from "../../../robot/run/partner/prepare.ts";
import type { AvoidingWait } from "../../../robot/sim/match_result.ts";

/** A simulated match is over in a moment, so a longer log would only scroll the rest away. */
const MOST_LINES_SHOWN = 100;
const MOST_MISSES_SHOWN = 10;
const ENDLESS_FLOOR_NOTE =
  "Note: this project has no table, so the robot drives on an endless white floor. " +
  "Give it one with `scene: botball-2026` under `simulation`.";

export type PreparedMatch = Prepared & Pick<JudgedRunSetup, "flags" | "from"> & {
  calibration: CalibrationData;
  partner?: PreparedPartner;
};

/** What one robot's run leaves behind. */
interface Kept {
  log: LogRecord[];
  chunks: Uint8Array[];
}

/** Carries out `raccoon run --sim`, and gives its exit status. */
export async function runSimulated(request: RunRequest): Promise<number> {
  const { options, flags } = request;
  checkOptions(options);
  const prepared = await prepareProgram(await withTableOptions(request.project, options), flags, options);
  const from = options.from === undefined ? undefined : await missionStartOf(request.project, options.from);
  const { config } = prepared.program.data;
  warnOfLateMovement(config, prepared.plan);
  const partner = options.with === undefined
    ? undefined
    : await (await import("../../../robot/run/partner/prepare.ts")).preparePartner(
      options.with,
      { config },
      flags,
    );
  partner?.project.warnings.forEach(printWarning);
  const match = {
    ...prepared,
    flags,
    from,
    partner,
    calibration: await openCalibration(request.project.root),
  };
  if (!config.simulation.map && options.map !== "none") console.error(ENDLESS_FLOOR_NOTE);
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
  const [own, partner]: Kept[] = [{ log: [], chunks: [] }, { log: [], chunks: [] }];
  let shown = 0;
  const keeping = ({ log, chunks }: Kept, prefix = ""): Pick<JudgedRunSetup, "onLog" | "onChunk"> => ({
    onLog(record) {
      log.push(record);
      if (record.level !== "debug" && ++shown <= MOST_LINES_SHOWN) {
        printLogRecord({ ...record, msg: prefix + record.msg });
      }
    },
    onChunk: options.record || options.plot ? (bytes) => chunks.push(bytes) : undefined,
  });
  const run = new JudgedRun({
    ...match,
    ...keeping(own),
    partner: match.partner && { ...match.partner, ...keeping(partner, "Partner: ") },
    givenWith: toRecorded(root, options),
    seed: options.seed,
    noise: options.noise,
    isAttended: attendance !== undefined,
    wrapIo: attendance?.wrapIo,
  });
  run.warnings.forEach(printWarning);
  // A run in real time is long enough for Ctrl+C, which should leave its recording and close its window.
  const interrupt = attendance && onSignals(["SIGINT"], () => run.stop());
  const report: JudgedReport & { avoidingWait?: AvoidingWait | null } = await run.run(
    attendance?.pacer(run.simulation.session),
  );
  interrupt?.[Symbol.dispose]();
  attendance?.showEnding(report);

  const recorded = ({ chunks }: Kept): Uint8Array[] => options.record ? chunks : [];
  if (match.partner) {
    report.partner!.runFolder = saveOrWarn(
      match.partner.project.root,
      run.partnerReport!,
      partner.log,
      recorded(partner),
      { partnerChunks: recorded(own) },
    );
  }
  report.runFolder = saveOrWarn(root, report, own.log, recorded(own), { partnerChunks: recorded(partner) });
  if (shown > MOST_LINES_SHOWN) {
    console.error(`… and ${shown - MOST_LINES_SHOWN} more lines: see \`raccoon logs show\`.`);
    if (report.error) console.error(report.error);
  }
  // The search can take some seconds, so a person gets the report first.
  const looksForWait = report.collisions.length > 0 && !attendance;
  if (looksForWait && options.json) report.avoidingWait = await avoidingWaitFor(report, match, options.noise);
  const status = printReport(report, options);
  if (looksForWait && !options.json) {
    console.log(avoidanceText(await avoidingWaitFor(report, match, options.noise)));
  }
  for (const missed of report.expectations.filter(({ isMet }) => !isMet).slice(0, MOST_MISSES_SHOWN)) {
    printWarning({ message: describeMiss(missed), at: missed.at ?? undefined });
  }
  if (options.plot) (await import("./plot.ts")).plotRun(options.plot, own.chunks, partner.chunks);
  return status;
}

async function avoidingWaitFor(
  report: JudgedReport,
  match: PreparedMatch,
  noise?: number,
): Promise<AvoidingWait | null> {
  const { SeedRunner, sweepJobOf } = await import("../../../robot/run/sweep/seed_runner.ts");
  const { findAvoidingWait, LOOKING_TEXT } = await import("../../../robot/run/partner/avoidance.ts");
  console.error(LOOKING_TEXT);
  return await findAvoidingWait(new SeedRunner(sweepJobOf(match, noise)), [report]);
}

/** A disk that is full or read-only must not cost the result. Gives the run's folder. */
function saveOrWarn(root: string, ...run: Parameters<RunStore["saveSimulated"]>): string | null {
  try {
    return new RunStore(root).saveSimulated(...run).runFolder;
  } catch (error) {
    problemsOf(error as UserError).forEach(printWarning);
    return null;
  }
}
