// Runs the project's code for the cockpit, so that a mission that hangs cannot take the cockpit along.
import { basename, join } from "node:path";
import { plainProblemsOf, type Problem } from "../../host/base/errors.ts";
import { loadProject } from "../config/load.ts";
import { joinBytes } from "../record/recording/chunks.ts";
import type { MissionStart } from "../record/recording/format.ts";
import type { LogRecord } from "../runtime/report.ts";
import { warnOfLateMovement } from "../project/match_end.ts";
import { openCalibration } from "../project/open.ts";
import { prepareProgram } from "../project/prepare.ts";
import { replayProject } from "../run/replay/replay_project.ts";
import { loadRecording } from "../record/run_files.ts";
import { RunStore } from "../record/run_store.ts";
import { type TableOptions, withTableOptions } from "../config/table_options.ts";
import type { RunFlags } from "../runtime/robot.ts";
import type { ScreenEvent, ScreenState } from "../io/screen_protocol.ts";
import { JudgedRun } from "../run/sweep/judged_run.ts";
import { preparePartner } from "../run/partner/prepare.ts";
import { toRecorded } from "../record/given_with.ts";
import type { AvoidingWait } from "../sim/match_result.ts";
import { findAvoidingWait } from "../run/partner/avoidance.ts";
import { type SeedResult, SeedRunner, type SweepJob, sweepJobOf } from "../run/sweep/seed_runner.ts";
import { AttendedIo, RealTimePacer } from "../touchscreen/attended.ts";
import type { ReplayVerdict } from "./protocol.ts";

export interface SimulationJob extends TableOptions {
  kind: "simulate";
  root: string;
  flags: RunFlags;
  seed: number;
  noise: number;
  codegen: boolean;
  isAttended: boolean;
  isSaved: boolean;
  from?: MissionStart;
  /** The partner's folder. */
  with?: string;
}

/** Looks for the wait that avoids the collision of a sweep's results, or else of one seed. */
export interface AvoidingJob {
  kind: "avoid";
  sweepJob: SweepJob;
  seed: number;
  results?: SeedResult[];
}

export type Job = SimulationJob | AvoidingJob | { kind: "replay"; root: string; folder: string };

/** For the job that is under way. */
export type Nudge = { kind: "stop" } | { kind: "event"; event: ScreenEvent };

export type Reply =
  | { kind: "prepared"; sweepJob: SweepJob; files: string[]; warnings: Problem[] }
  | { kind: "bytes"; bytes: Uint8Array; partnerBytes: Uint8Array }
  | { kind: "working" }
  | { kind: "avoided"; wait: AvoidingWait | null }
  | { kind: "screen"; screen: ScreenState }
  | { kind: "saved"; name: string }
  | { kind: "replayed"; verdict: ReplayVerdict }
  | { kind: "failed"; problems: Problem[] }
  | { kind: "done" };

/** Twenty pictures a second. */
const ATTENDED_CHUNK_S = 0.05;

const post: (reply: Reply) => void = postMessage;
let running: JudgedRun | undefined;
let attended: AttendedIo | undefined;

// Standard output is for results.
console.log = console.info = console.debug = console.error;

addEventListener("message", async ({ data }: MessageEvent<Job | Nudge>) => {
  if (data.kind === "stop") return running?.stop();
  if (data.kind === "event") return attended?.send(data.event);
  try {
    if (data.kind === "simulate") await simulate(data);
    else if (data.kind === "avoid") await avoid(data);
    else {
      const { divergence, changed } = await replayProject(loadProject(data.root), loadRecording(data.folder));
      post({ kind: "replayed", verdict: { divergence, changed } });
    }
  } catch (error) {
    post({ kind: "failed", problems: plainProblemsOf(error).map(plainProblem) });
  }
  post({ kind: "done" });
});

async function simulate(job: SimulationJob): Promise<void> {
  const { root, flags, seed, noise, from, isAttended } = job;
  const project = await withTableOptions(loadProject(root), job);
  const { program, plan } = await prepareProgram(project, flags, job);
  warnOfLateMovement(project.config, plan);
  const calibration = await openCalibration(root);
  const partner = job.with === undefined ? undefined : await preparePartner(job.with, program.data, flags);
  const match = { program, plan, flags, calibration, from, partner };
  const sweepJob = structuredClone(sweepJobOf(match, noise));
  const log: LogRecord[] = [];
  const [chunks, partnerChunks]: Uint8Array[][] = [[], []];
  let sentCounts = [0, 0];
  const sendChunks = (): void => {
    const [bytes, partnerBytes] = [chunks, partnerChunks].map((all, robot) =>
      joinBytes(all.slice(sentCounts[robot]))
    );
    sentCounts = [chunks.length, partnerChunks.length];
    post({ kind: "bytes", bytes, partnerBytes });
  };
  const run = running = new JudgedRun({
    ...match,
    partner: partner && { ...partner, onChunk: (bytes) => partnerChunks.push(bytes) },
    givenWith: toRecorded(root, job),
    seed,
    noise,
    isAttended,
    wrapIo: (io) =>
      isAttended ? attended = new AttendedIo(io, (screen) => post({ kind: "screen", screen })) : io,
    onLog: (record) => log.push(record),
    // The first two are the header, which comes before the run is announced.
    onChunk: (bytes) => chunks.push(bytes) > 2 && isAttended && sendChunks(),
    chunkS: isAttended ? ATTENDED_CHUNK_S : undefined,
  });
  const robots = [{ project, program }, ...partner ? [partner] : []];
  post({
    kind: "prepared",
    sweepJob,
    files: robots.flatMap(({ project, program }) => [
      ...project.files,
      ...Object.keys(program.data.bundle.sources).map((file) => join(project.root, file)),
    ]),
    warnings: [...robots.flatMap(({ project }) => project.warnings), ...plan.slips ?? [], ...run.warnings]
      .map(plainProblem),
  });
  const report = await run.run(isAttended ? new RealTimePacer() : undefined);
  sendChunks();
  if (job.isSaved) {
    const saved = new RunStore(root).saveSimulated(report, log, chunks, {
      isTrial: !isAttended,
      partnerChunks,
    });
    post({ kind: "saved", name: basename(saved.runFolder) });
  }
}

async function avoid({ sweepJob, seed, results }: AvoidingJob): Promise<void> {
  const runner = new class extends SeedRunner {
    override tryWait(...attempt: Parameters<SeedRunner["tryWait"]>): ReturnType<SeedRunner["tryWait"]> {
      post({ kind: "working" });
      return super.tryWait(...attempt);
    }
  }(sweepJob);
  post({
    kind: "avoided",
    wait: await findAvoidingWait(runner, results ?? [(await runner.tryWait(seed)).report]),
  });
}

function plainProblem({ message, at, why, fix }: Problem): Problem {
  return { message, at: at && { file: at.file, line: at.line }, why, fix };
}
