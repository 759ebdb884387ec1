import { Recorder, type RecorderSetup } from "../replay/recorder.ts";
import type { RunReport } from "../../runtime/report.ts";
import { OutsideValues } from "../../runtime/outside_values.ts";
import { FastPacer, Simulation, type SimulationSetup } from "../simulation.ts";
import type { Pacer } from "../../runtime/tick_loop.ts";
import { Judge, type Verdict } from "./judge.ts";
import { type ModelledProgram, ProjectModels } from "../project_models.ts";
import type { Collision, MatchResult, PartnerResult } from "../../sim/match_result.ts";
import { CollisionWatch, MoveLog } from "../partner/collisions.ts";
import { runInTurns } from "../partner/turns.ts";
import type { Problem } from "../../../host/base/errors.ts";

export type JudgedReport = RunReport & Verdict & MatchResult;

export interface JudgedRunSetup
  extends
    Omit<SimulationSetup, "config" | "defs" | "locate">,
    Partial<Pick<RecorderSetup, "onChunk" | "chunkS" | "givenWith">> {
  program: ModelledProgram;
  /** A second robot on the same table and clock. */
  partner?: Pick<JudgedRunSetup, "program" | "plan" | "flags" | "calibration" | "onChunk" | "onLog">;
}

/**
 * One simulated match of a program, with its expectations judged. With `onChunk` it is recorded too, outside
 * whatever `wrapIo` adds, and handed out at its end unless there is a `chunkS`.
 */
export class JudgedRun {
  readonly simulation: Simulation;
  readonly judge: Judge;
  readonly partner: JudgedRun | undefined;
  readonly collisionWatch: CollisionWatch | undefined;
  /** The partner's own, after the run. */
  partnerReport: JudgedReport | undefined;
  private readonly models: ProjectModels;
  private recorder: Recorder | undefined;

  constructor(setup: JudgedRunSetup) {
    const { program, flags, seed = 1, noise = 1, from, onChunk, chunkS = Infinity } = setup;
    const { data: { config }, defs, locate } = program;
    const { startPose } = config.simulation;
    const models = this.models = new ProjectModels(program, { seed, noise, from: from?.world });
    const simulation = this.simulation = new Simulation({
      ...setup,
      config,
      defs,
      locate,
      root: program.data.root,
      onLog: (record) => {
        this.recorder?.log(record);
        setup.onLog?.(record);
      },
      wrapIo: (simulator, calibration) => {
        const io = models.around(setup.wrapIo?.(simulator, calibration) ?? simulator);
        if (!onChunk) return io;
        const run = { program, calibration, flags, seed, isSimulated: true, startPose, noise, from };
        return this.recorder = new Recorder(io, { ...run, onChunk, chunkS, givenWith: setup.givenWith });
      },
    });
    simulation.session.robot.getService(OutsideValues).root = program.data.root;
    this.recorder?.watch(simulation.session, simulation.io);
    this.judge = new Judge(simulation, setup.plan, program);
    if (!setup.partner) return;
    const { name } = setup.partner.program.data.config;
    const shared = {
      seed,
      noise,
      chunkS,
      world: simulation.io.world,
      name: name === config.name ? `the other ${name}` : name,
    };
    const { program: its, plan, calibration, onLog } = setup.partner;
    const partner = this.partner = new JudgedRun({
      ...shared,
      program: its,
      plan,
      calibration,
      onLog,
      flags: setup.partner.flags,
      onChunk: setup.partner.onChunk,
    });
    this.collisionWatch = new CollisionWatch(
      new MoveLog(simulation, this.judge, false),
      new MoveLog(partner.simulation, partner.judge, true),
    );
  }

  /** What a team should know about how its robots are simulated. */
  get warnings(): Problem[] {
    return [...this.simulation.io.warnings, ...this.partner?.warnings ?? []];
  }

  /** Ends the run before its next tick, for both robots. */
  stop(): void {
    this.simulation.session.loop.stop();
    this.partner?.stop();
  }

  async run(pacer: Pacer = new FastPacer(this.simulation.session)): Promise<JudgedReport> {
    const { simulation, partner, collisionWatch } = this;
    await this.models.install(simulation);
    if (!partner || !collisionWatch) return this.finish(await simulation.run(pacer), this.tableResult());
    await partner.models.install(partner.simulation, { isPartner: true });
    const watching = (inner: Pacer): Pacer => ({
      wait(awaitsOutside) {
        collisionWatch.look();
        if (simulation.session.match.outcome === "stopped") partner.stop();
        return inner.wait(awaitsOutside);
      },
    });
    const [its, own] = await runInTurns([
      [partner.simulation, watching(new FastPacer(partner.simulation.session))],
      [simulation, watching(pacer)],
    ]);
    const table = this.tableResult();
    const [ownVerdict, itsVerdict] = [this.judge.verdict(own), partner.judge.verdict(its)];
    const { collisions } = collisionWatch;
    this.partnerReport = partner.finish(its, {
      ...table,
      collisions: collisions.map(asPartnerSees),
      partner: this.asPartner({ ...own, ...ownVerdict }),
    }, itsVerdict);
    return this.finish(
      own,
      { ...table, collisions, partner: partner.asPartner(this.partnerReport) },
      ownVerdict,
    );
  }

  private tableResult(): Omit<MatchResult, "layer"> {
    const { world } = this.simulation.io;
    const { total, lines } = this.models.finalScore(world);
    return { pieces: world.pieceStates(), score: total, scoreLines: lines, collisions: [] };
  }

  private asPartner(
    { outcome, error, success, missions, failure, matchSeconds, pose }: RunReport,
  ): PartnerResult {
    return {
      name: this.simulation.io.name,
      outcome,
      error,
      success,
      missions,
      failure,
      matchSeconds,
      pose,
      runFolder: null,
    };
  }

  private finish(
    report: RunReport,
    result: Omit<MatchResult, "layer">,
    verdict: Verdict = this.judge.verdict(report),
  ): JudgedReport {
    const judged = { ...report, ...verdict, ...result, layer: this.simulation.io.body.layerId };
    this.recorder?.finish(judged);
    return judged;
  }
}

function asPartnerSees(
  { step, mission, at, partnerStep, partnerMission, partnerAt, ...rest }: Collision,
): Collision {
  return {
    ...rest,
    step: partnerStep,
    mission: partnerMission,
    at: partnerAt,
    partnerStep: step,
    partnerMission: mission,
    partnerAt: at,
  };
}
