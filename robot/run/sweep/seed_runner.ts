import type { CalibrationData, TablePose } from "../../config/types.ts";
import { toDegrees, toRadians, wrapRadians } from "../../control/angles.ts";
import { type RobotIo, TICK_S } from "../../io/robot_io.ts";
import type { SimIo } from "../../sim/sim_io.ts";
import type { MissionStart } from "../../record/recording/format.ts";
import type { RunReport } from "../../runtime/report.ts";
import { Program, type ProgramData } from "../../project/program.ts";
import type { RunFlags } from "../../runtime/robot.ts";
import { type Path, PathBuilder } from "../../record/trace/paths.ts";
import type { Expectation, StepPlace } from "../../record/expectation.ts";
import type { Judge } from "./judge.ts";
import { type JudgedReport, JudgedRun } from "./judged_run.ts";
import { restoreGlobals } from "./fresh_globals.ts";
import { isOverMemoryLimit, outOfMemory } from "./memory_limit.ts";
import { FastPacer } from "../simulation.ts";
import type { TickLoop } from "../../runtime/tick_loop.ts";

/** What all seeds of a sweep share. It is plain JSON. */
export interface SweepJob {
  program: ProgramData;
  flags: RunFlags;
  calibration: CalibrationData;
  noise?: number;
  from?: MissionStart;
}

export type Trouble = "strayed" | "missed" | "notReached" | "timeLimit" | "watchdog" | "error";

export interface SeedResult extends
  Pick<
    RunReport,
    | "seed"
    | "outcome"
    | "error"
    | "matchSeconds"
    | "estimatedPose"
    | "stalls"
    | "success"
    | "missions"
    | "failure"
  > {
  pose: TablePose;
  wallHits: number;
  /** How many expectations were judged. */
  expectationCount: number;
  /** The first expectation that was not met. */
  missed: Expectation | null;
  /** Null for a run that succeeded. */
  firstWrong: StepPlace & { trouble: Trouble } | null;
  path?: Path;
}

/** A move that ends this far from where it ends without noise has gone wrong, and has not just drifted. */
const STRAYED_CM = 5;
const STRAYED_DEG = 10;
const TICKS_PER_PATH_POINT = 5;
const TICKS_PER_MEMORY_CHECK = 256;

/** Runs seeds one after the other, so that none can tell what ran before it. */
export class SeedRunner {
  /** The loop of the run that is under way. */
  loop: TickLoop | undefined;
  private readonly programJson: string;
  private readonly configJson: string;
  private program: Program;
  private movesWithoutNoise: { name: string; pose: TablePose }[] | undefined;

  constructor(private readonly job: SweepJob) {
    this.programJson = JSON.stringify(job.program);
    this.configJson = JSON.stringify(job.program.config);
    this.program = new Program(structuredClone(job.program));
  }

  async run(seed: number, { withPath = false } = {}): Promise<SeedResult> {
    const path = withPath ? new PathBuilder() : undefined;
    const run = await this.prepare(seed, this.job.noise, path);
    const report = await this.play(run, seed);
    const { outcome, error, success, matchSeconds, estimatedPose, stalls, missions, failure } = report;
    return {
      seed,
      outcome,
      error,
      success,
      missions,
      failure,
      matchSeconds,
      pose: report.pose!,
      estimatedPose,
      wallHits: report.wallHits!,
      stalls,
      expectationCount: report.expectations.length,
      missed: report.expectations.find(({ isMet }) => !isMet) ?? null,
      firstWrong: success ? null : await this.findFirstWrong(report, run.judge),
      path: path?.toPath(),
    };
  }

  /** What the mission expects, as judged in a run without noise. */
  async expectations(): Promise<Expectation[]> {
    return (await (await this.prepare(1, 0)).run()).expectations;
  }

  private async play(run: JudgedRun, seed: number): Promise<JudgedReport> {
    const { session } = run.simulation;
    const [pacer, loop] = [new FastPacer(session), this.loop = session.loop];
    let isOverLimit = false;
    const report = await run.run({
      wait(awaitsOutside) {
        if (loop.ticks % TICKS_PER_MEMORY_CHECK === 1 && (isOverLimit = isOverMemoryLimit())) loop.stop();
        return pacer.wait(awaitsOutside);
      },
    });
    this.loop = undefined;
    if (isOverLimit || isOverMemoryLimit()) throw outOfMemory(seed);
    return report;
  }

  private async prepare(seed: number, noise: number | undefined, path?: PathBuilder): Promise<JudgedRun> {
    restoreGlobals();
    // A mission may have written to `robot.config`. Looking is cheaper than compiling anew for each seed.
    if (JSON.stringify(this.program.data.config) !== this.configJson) {
      this.program = new Program(JSON.parse(this.programJson));
    }
    const { program } = this;
    const { flags, calibration } = structuredClone({
      flags: this.job.flags,
      calibration: this.job.calibration,
    });
    const wrapIo = path && ((io: SimIo) => followed(io, path));
    return new JudgedRun({
      program,
      plan: await program.plan(flags),
      flags,
      calibration,
      seed,
      noise,
      from: this.job.from,
      wrapIo,
    });
  }

  private async findFirstWrong(report: JudgedReport, judge: Judge): Promise<SeedResult["firstWrong"]> {
    const missed = report.expectations.find(({ isMet }) => !isMet);
    const { failure, outcome } = report;
    // The step that is cut off ends anywhere, and has not strayed.
    const noticedS = Math.min(missed?.timeS ?? Infinity, (failure?.timeS ?? Infinity) - TICK_S / 2);
    const usualMoves = this.movesWithoutNoise ??= await this.runWithoutNoise();
    for (const [index, move] of judge.moves.entries()) {
      const usual = usualMoves[index];
      if (judge.matchSecondsOf(move) > noticedS || usual?.name !== move.step.describe()) break;
      if (hasStrayed(move.pose, usual.pose)) return { ...judge.placeOf(move), trouble: "strayed" };
    }
    const blameMissed = (trouble: Trouble) => ({
      step: missed!.step,
      mission: missed!.mission,
      at: missed!.at,
      trouble,
    });
    if (missed?.pose) return blameMissed("missed");
    if (!failure) return blameMissed("notReached");
    const { step, mission, at } = failure;
    const trouble = outcome === "timeLimit" || outcome === "watchdog" ? outcome : "error";
    return { step: step ?? "The mission", mission, at, trouble };
  }

  private async runWithoutNoise(): Promise<{ name: string; pose: TablePose }[]> {
    const run = await this.prepare(1, 0);
    await this.play(run, 1);
    return run.judge.moves.map(({ step, pose }) => ({ name: step.describe(), pose }));
  }
}

function hasStrayed(pose: TablePose, usual: TablePose): boolean {
  return Math.hypot(pose.xCm - usual.xCm, pose.yCm - usual.yCm) > STRAYED_CM ||
    Math.abs(toDegrees(wrapRadians(toRadians(pose.headingDeg - usual.headingDeg)))) > STRAYED_DEG;
}

function followed(io: SimIo, path: PathBuilder): RobotIo {
  let ticks = 0;
  return {
    maxSpeedUnits: io.maxSpeedUnits,
    read(inputs) {
      io.read(inputs);
      if (ticks++ % TICKS_PER_PATH_POINT === 0) path.add(io.body.pose.xM * 100, io.body.pose.yM * 100);
    },
    write: (outputs) => io.write(outputs),
  };
}
