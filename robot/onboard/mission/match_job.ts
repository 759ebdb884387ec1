import { format } from "node:util";
import type { Problem } from "../../../host/base/errors.ts";
import { Recorder } from "../../run/replay/recorder.ts";
import { boardSettingsOf } from "../../wombat/wombat_io.ts";
import type { RunReport } from "../../runtime/report.ts";
import { warnOfLateMovement } from "../../project/match_end.ts";
import { Program } from "../../project/program.ts";
import { writeRealFiles } from "../../python/disk.ts";
import { RunSession } from "../../run/session.ts";
import { MissionError } from "../../runtime/errors.ts";
import { explainError } from "../../runtime/logger.ts";
import type { MatchPlan } from "../../runtime/mission.ts";
import type { MatchJob } from "../supervisor/messages.ts";
import { monotonicMs } from "../supervisor/posix.ts";
import { TimeLimit } from "../supervisor/vitals.ts";
import { HardwarePacer } from "./hardware_pacer.ts";
import { Rehearsal } from "./rehearsal.ts";
import { leaveIfOrphaned, type MissionProcess, SupervisedIo } from "./supervised_io.ts";
import type { Uplink } from "./uplink.ts";
import { exitedError } from "../../runtime/refused_exit.ts";

/** Short, because the cockpit draws a live robot from them. */
const CHUNK_S = 0.2;
const MOST_PRINTED_CHARACTERS = 100_000;
const LISTEN_EVERY_MS = 50;

export async function runMatchJob(missionProcess: MissionProcess, job: MatchJob): Promise<RunReport> {
  const { uplink, board } = missionProcess;
  const { calibration, flags, seed = 1, program: { root, config } } = job;
  Deno.chdir(root);
  writeRealFiles();
  for (const [name, value] of Object.entries(flags.env ?? {})) Deno.env.set(name, value);
  forwardConsole(uplink);
  const program = new Program(job.program);
  const running = new AbortController();
  const giveUp = (problem: Problem): void => {
    board.stopAll();
    uplink.sendLast({ type: "done", problems: [problem] });
  };
  addEventListener("unload", () => giveUp(explainError(exitedError(), program.locate)), running);
  try {
    const plan = await buildPlan(missionProcess, program, job);
    uplink.sendAtOnce({ type: "built" });
    const io = new SupervisedIo(missionProcess, boardSettingsOf(config, calibration));
    const setup = { calibration, flags, seed, isSimulated: false, startPose: config.physical.startPose };
    // Even with --no-record, since a cockpit may attach.
    const recorder = new Recorder(io, {
      ...setup,
      program,
      onChunk: (bytes) => uplink.send({ type: "chunk", base64: bytes.toBase64() }),
      onChunkParts: (notes, rows) => uplink.sendChunk(notes, rows),
      chunkS: CHUNK_S,
    });
    const session = new RunSession({
      ...setup,
      config,
      plan,
      defs: program.defs,
      locate: program.locate,
      io: recorder,
      onLog(record) {
        if (uplink.isBehind && record.level !== "error") return;
        recorder.log(record);
        uplink.send({ type: "log", record });
      },
      onSave: (save) => uplink.sendAtOnce({ type: "save", save }),
    });
    recorder.watch(session);
    const rehearsal = new Rehearsal(program, io.maxSpeedUnits);
    const pacer = new HardwarePacer(missionProcess, io, session, job.program.bundle.code, rehearsal);
    const report = await session.run(pacer);
    board.stopAll();
    recorder.finish(report);
    return { ...report, loop: pacer.statistics() };
  } finally {
    running.abort();
  }
}

/** Runs the project's top-level code and builds its missions, while the guard counts the time. */
async function buildPlan(
  missionProcess: MissionProcess,
  program: Program,
  { flags }: MatchJob,
): Promise<MatchPlan> {
  missionProcess.vitals.beat(0, monotonicMs() + TimeLimit.loadingS * 1000);
  const loading = new AbortController();
  const stray = new Promise<never>((_, reject) => {
    const take = (event: Event, error: unknown): void => {
      event.preventDefault();
      const problem = explainError(error, program.locate);
      reject(Object.assign(new MissionError(problem.message), problem));
    };
    addEventListener("unhandledrejection", (event) => take(event, event.reason), loading);
    addEventListener("error", (event) => take(event, event.error), loading);
  });
  // This also keeps the process alive while the code awaits something that never comes.
  const listening = setInterval(() => {
    missionProcess.uplink.listen();
    missionProcess.uplink.flush();
    leaveIfOrphaned(missionProcess);
  }, LISTEN_EVERY_MS);
  try {
    const plan = await Promise.race([program.plan(flags), stray]);
    warnOfLateMovement(program.data.config, plan);
    return plan;
  } finally {
    loading.abort();
    clearInterval(listening);
  }
}

/** Printing to a terminal that is slow or gone would block the tick. */
function forwardConsole(uplink: Uplink): void {
  const streams = {
    log: "stdout",
    info: "stdout",
    debug: "stdout",
    warn: "stderr",
    error: "stderr",
  } as const;
  for (const method of Object.keys(streams) as (keyof typeof streams)[]) {
    console[method] = (...values: unknown[]) => {
      if (uplink.isBehind) return;
      const text = `${format(...values).slice(0, MOST_PRINTED_CHARACTERS)}\n`;
      uplink.send({ type: "print", stream: streams[method], text });
    };
  }
}
