// Runs the project's code for the cockpit, so that a mission that hangs cannot take the cockpit along.
import { basename, join } from "node:path";
import { describeError, type Problem, problemsOf, UserError } from "../../host/base/errors.ts";
import { loadProject } from "../config/load.ts";
import { joinBytes } from "../record/recording/chunks.ts";
import type { MissionStart } from "../record/recording/format.ts";
import type { LogRecord } from "../runtime/report.ts";
import { openCalibration } from "../project/open.ts";
import { prepareProgram } from "../project/prepare.ts";
import { replayProject } from "../run/replay/replay_project.ts";
import { loadRecording } from "../record/run_files.ts";
import { RunStore } from "../record/run_store.ts";
import { type TableOptions, withTableOptions } from "../config/table_options.ts";
import type { RunFlags } from "../runtime/robot.ts";
import type { ScreenEvent, ScreenState } from "../io/screen_protocol.ts";
import { JudgedRun } from "../run/sweep/judged_run.ts";
import type { SweepJob } from "../run/sweep/seed_runner.ts";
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
}

export type Job = SimulationJob | { kind: "replay"; root: string; folder: string };

/** For the job that is under way. */
export type Nudge = { kind: "stop" } | { kind: "event"; event: ScreenEvent };

export type Reply =
  | { kind: "prepared"; sweepJob: SweepJob; files: string[]; warnings: Problem[] }
  | { kind: "bytes"; bytes: Uint8Array }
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
  if (data.kind === "stop") return running?.simulation.session.loop.stop();
  if (data.kind === "event") return attended?.send(data.event);
  try {
    if (data.kind === "simulate") await simulate(data);
    else {
      const { divergence, changed } = await replayProject(loadProject(data.root), loadRecording(data.folder));
      post({ kind: "replayed", verdict: { divergence, changed } });
    }
  } catch (error) {
    const problems = error instanceof UserError ? problemsOf(error) : [{ message: describeError(error) }];
    post({ kind: "failed", problems: problems.map(plainProblem) });
  }
  post({ kind: "done" });
});

async function simulate(job: SimulationJob): Promise<void> {
  const { root, flags, seed, noise, from, isAttended } = job;
  const project = await withTableOptions(loadProject(root), job);
  const { program, plan } = await prepareProgram(project, flags, job);
  const calibration = await openCalibration(root);
  const sweepJob = structuredClone({ program: program.data, flags, calibration, noise, from });
  const log: LogRecord[] = [];
  const chunks: Uint8Array[] = [];
  let sentChunks = 0;
  const sendChunks = (): void => {
    if (sentChunks < chunks.length) post({ kind: "bytes", bytes: joinBytes(chunks.slice(sentChunks)) });
    sentChunks = chunks.length;
  };
  const run = running = new JudgedRun({
    program,
    plan,
    flags,
    calibration,
    seed,
    noise,
    from,
    isAttended,
    wrapIo: (io) =>
      isAttended ? attended = new AttendedIo(io, (screen) => post({ kind: "screen", screen })) : io,
    onLog: (record) => log.push(record),
    // The first two are the header, which comes before the run is announced.
    onChunk: (bytes) => chunks.push(bytes) > 2 && isAttended && sendChunks(),
    chunkS: isAttended ? ATTENDED_CHUNK_S : undefined,
  });
  post({
    kind: "prepared",
    sweepJob,
    files: [...project.files, ...Object.keys(program.data.bundle.sources).map((file) => join(root, file))],
    warnings: [...project.warnings, ...run.simulation.io.warnings].map(plainProblem),
  });
  const report = await run.run(isAttended ? new RealTimePacer() : undefined);
  sendChunks();
  if (job.isSaved) {
    const saved = new RunStore(root).saveSimulated(report, log, chunks, { isTrial: !isAttended });
    post({ kind: "saved", name: basename(saved.runFolder) });
  }
}

function plainProblem({ message, at, why, fix }: Problem): Problem {
  return { message, at: at && { file: at.file, line: at.line }, why, fix };
}
