import type { CalibrationData, TablePose } from "../../config/types.ts";
import { toDegrees, toRadians, wrapRadians } from "../../control/angles.ts";
import { type RobotIo, TICK_S } from "../../io/robot_io.ts";
import type { SimIo } from "../../sim/sim_io.ts";
import type { MissionStart } from "../../record/recording/format.ts";
import type { RunReport } from "../../runtime/report.ts";
import { Program, type ProgramData } from "../../project/program.ts";
import type { RunFlags } from "../../runtime/robot.ts";
import { type Leg, LegBuilder, type Path } from "../../record/trace/paths.ts";
import type { Expectation, StepPlace } from "../../record/expectation.ts";
import type { Judge, Sighting } from "./judge.ts";
import { type JudgedReport, JudgedRun, type JudgedRunSetup } from "./judged_run.ts";
import { restoreGlobals } from "./fresh_globals.ts";
import { isOverMemoryLimit, outOfMemory } from "./memory_limit.ts";
import { FastPacer } from "../simulation.ts";
import type { Collision, Move, PartnerResult, Wait } from "../../sim/match_result.ts";
import type { PieceState } from "../../sim/piece_state.ts";
import { type ScoredStep, ScoreWatch } from "./score_watch.ts";
import { peakOf, type ScoreStory } from "./lost_points.ts";

export interface RobotJob {
  program: ProgramData;
  flags: RunFlags;
  calibration: CalibrationData;
}

/** What all seeds of a sweep share. It is plain JSON. */
export interface SweepJob extends RobotJob {
  noise?: number;
  from?: MissionStart;
  partner?: RobotJob;
}

type PreparedRobot = Pick<RobotJob, "flags" | "calibration"> & { program: Pick<Program, "data"> };

export function sweepJobOf(
  match: PreparedRobot & { from?: MissionStart; partner?: PreparedRobot },
  noise?: number,
): SweepJob {
  const jobOf = ({ program, flags, calibration }: PreparedRobot): RobotJob => ({
    program: program.data,
    flags,
    calibration,
  });
  return { ...jobOf(match), noise, from: match.from, partner: match.partner && jobOf(match.partner) };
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
  score: number;
  /** Null where the table gives no points. */
  scoreStory: ScoreStory | null;
  pieces?: Pick<PieceState, "name" | "kind" | "xCm" | "yCm" | "heldBy" | "zone">[];
  collisions: Collision[];
  partner?: PartnerResult;
  layer: string;
  path?: Path;
  /** The same path, by layers. */
  legs?: Leg[];
}

/** A move that ends this far from where it ends without noise has gone wrong, and has not just drifted. */
const STRAYED_CM = 5;
const STRAYED_DEG = 10;
const TICKS_PER_PATH_POINT = 5;
/** A check costs as much as some tens of ticks. */
const TICKS_PER_MEMORY_CHECK = 8192;

/** A robot's program, which it gives afresh for each run. */
class Player {
  private readonly programJson: string;
  private readonly configJson: string;
  private program: Program;

  constructor(private readonly job: RobotJob) {
    this.programJson = JSON.stringify(job.program);
    this.configJson = JSON.stringify(job.program.config);
    this.program = new Program(structuredClone(job.program));
  }

  async afresh(): Promise<Pick<JudgedRunSetup, "program" | "plan" | "flags" | "calibration">> {
    // A mission may have written to `robot.config`. Looking is cheaper than compiling anew for each seed.
    if (JSON.stringify(this.program.data.config) !== this.configJson) {
      this.program = new Program(JSON.parse(this.programJson));
    }
    const { flags, calibration } = structuredClone({
      flags: this.job.flags,
      calibration: this.job.calibration,
    });
    return { program: this.program, plan: await this.program.plan(flags), flags, calibration };
  }
}

/** How the match goes without noise. */
interface Usual {
  moves: { name: string; pose: TablePose }[];
  gains: ScoredStep[];
  expectations: Expectation[];
}

/** Runs seeds one after the other, so that none can tell what ran before it. */
export class SeedRunner {
  /** The run that is under way. */
  current: JudgedRun | undefined;
  private readonly own: Player;
  private readonly partner: Player | undefined;
  private usual: Usual | undefined;

  constructor(private readonly job: SweepJob) {
    this.own = new Player(job);
    this.partner = job.partner && new Player(job.partner);
  }

  async run(seed: number, { withPath = false } = {}): Promise<SeedResult> {
    const path = withPath ? new LegBuilder() : undefined;
    const run = await this.prepare(seed, this.job.noise, { path });
    const { gains } = new ScoreWatch(run);
    const report = await this.play(run, seed);
    const { outcome, error, success, matchSeconds, estimatedPose, stalls, missions, failure } = report;
    const legs = path?.toLegs();
    const { givesPoints } = run.simulation.io.world;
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
      score: report.score,
      scoreStory: givesPoints ? await this.scoreStory(run.judge, gains) : null,
      pieces: report.pieces.map(({ name, kind, xCm, yCm, heldBy, zone }) => ({
        name,
        kind,
        xCm,
        yCm,
        heldBy,
        zone,
      })),
      collisions: report.collisions,
      partner: report.partner,
      layer: report.layer,
      path: legs?.flatMap(({ path }) => path),
      legs,
    };
  }

  /** What the mission expects, as judged in a run without noise. */
  async expectations(): Promise<Expectation[]> {
    return (await this.withoutNoise()).expectations;
  }

  /** A recording for each robot. */
  async recordWithoutNoise(): Promise<Uint8Array[][]> {
    const recordings: Uint8Array[][] = this.partner ? [[], []] : [[]];
    await this.play(await this.prepare(1, 0, { recordings }), 1);
    return recordings;
  }

  /** Plays a seed with a wait in it, as far as its first collision. */
  async tryWait(seed: number, wait?: Wait): Promise<{ report: JudgedReport; movesBefore: Move[] }> {
    const run = await this.prepare(seed, this.job.noise);
    const watch = run.collisionWatch!;
    if (wait) (wait.isPartner ? watch.partner : watch.own).insert(wait);
    watch.onCollision = () => run.stop();
    return { report: await this.play(run, seed), movesBefore: watch.movesBefore };
  }

  private async play(run: JudgedRun, seed: number): Promise<JudgedReport> {
    const { session } = (this.current = run).simulation;
    const pacer = new FastPacer(session);
    let isOverLimit = false;
    const report = await run.run({
      wait(awaitsOutside) {
        if (session.loop.ticks % TICKS_PER_MEMORY_CHECK === 0 && (isOverLimit = isOverMemoryLimit())) {
          run.stop();
        }
        return pacer.wait(awaitsOutside);
      },
    });
    this.current = undefined;
    if (isOverLimit || isOverMemoryLimit()) throw outOfMemory(seed);
    return report;
  }

  private async prepare(
    seed: number,
    noise: number | undefined,
    { path, recordings }: { path?: LegBuilder; recordings?: Uint8Array[][] } = {},
  ): Promise<JudgedRun> {
    restoreGlobals();
    const wrapIo = path && ((io: SimIo) => followed(io, path));
    const [own, partner] = [await this.own.afresh(), await this.partner?.afresh()];
    const [onChunk, onPartnerChunk] =
      recordings?.map((chunks) => (bytes: Uint8Array) => void chunks.push(bytes)) ?? [];
    return new JudgedRun({
      ...own,
      partner: partner && { ...partner, onChunk: onPartnerChunk },
      onChunk,
      seed,
      noise,
      from: this.job.from,
      wrapIo,
    });
  }

  private async withoutNoise(): Promise<Usual> {
    if (this.usual) return this.usual;
    const run = await this.prepare(1, 0);
    const { gains } = new ScoreWatch(run);
    const { expectations } = await this.play(run, 1);
    const moves = run.judge.moves.map(({ step, pose }) => ({ name: step.describe(), pose }));
    return this.usual = { moves, gains, expectations };
  }

  /** The moves that ended far from where they do without noise, for as long as both runs make the same ones. */
  private async strayedMoves({ moves }: Judge): Promise<Sighting[]> {
    const usual = (await this.withoutNoise()).moves;
    const same = moves.findIndex(({ step }, index) => usual[index]?.name !== step.describe());
    return moves.slice(0, same < 0 ? undefined : same).filter(({ pose }, index) =>
      hasStrayed(pose, usual[index].pose)
    );
  }

  private async scoreStory(judge: Judge, gains: ScoredStep[]): Promise<ScoreStory> {
    const usual = (await this.withoutNoise()).gains;
    const strayed = Map.groupBy(await this.strayedMoves(judge), ({ mission }) => mission);
    return {
      gains,
      usualGains: peakOf(usual).points > peakOf(gains).points ? usual : undefined,
      strayed: Array.from(strayed.values(), ([first]) => judge.placeOf(first)),
    };
  }

  private async findFirstWrong(report: JudgedReport, judge: Judge): Promise<SeedResult["firstWrong"]> {
    const missed = report.expectations.find(({ isMet }) => !isMet);
    const { failure, outcome } = report;
    // The step that is cut off ends anywhere, and has not strayed.
    const noticedS = Math.min(missed?.timeS ?? Infinity, (failure?.timeS ?? Infinity) - TICK_S / 2);
    const [strayed] = await this.strayedMoves(judge);
    if (strayed && judge.matchSecondsOf(strayed) <= noticedS) {
      return { ...judge.placeOf(strayed), trouble: "strayed" };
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
}

function hasStrayed(pose: TablePose, usual: TablePose): boolean {
  return Math.hypot(pose.xCm - usual.xCm, pose.yCm - usual.yCm) > STRAYED_CM ||
    Math.abs(toDegrees(wrapRadians(toRadians(pose.headingDeg - usual.headingDeg)))) > STRAYED_DEG;
}

function followed(io: SimIo, path: LegBuilder): RobotIo {
  let ticks = 0;
  return {
    maxSpeedUnits: io.maxSpeedUnits,
    read(inputs) {
      io.read(inputs);
      const { isAbsent, pose, layerId } = io.body;
      if (!isAbsent && ticks++ % TICKS_PER_PATH_POINT === 0) path.add(pose.xM * 100, pose.yM * 100, layerId);
    },
    write: (outputs) => io.write(outputs),
  };
}
