import { Recorder, type RecorderSetup } from "../replay/recorder.ts";
import type { RunReport } from "../../runtime/report.ts";
import { OutsideValues } from "../../runtime/outside_values.ts";
import { Simulation, type SimulationSetup } from "../simulation.ts";
import type { Pacer } from "../../runtime/tick_loop.ts";
import { Judge, type Verdict } from "./judge.ts";
import { type ModelledProgram, ProjectModels } from "../project_models.ts";

export type JudgedReport = RunReport & Verdict;

export interface JudgedRunSetup
  extends
    Omit<SimulationSetup, "config" | "defs" | "locate">,
    Partial<Pick<RecorderSetup, "onChunk" | "chunkS">> {
  program: ModelledProgram;
}

/**
 * One simulated match of a program, with its expectations judged. With `onChunk` it is recorded too, outside
 * whatever `wrapIo` adds, and handed out at its end unless there is a `chunkS`.
 */
export class JudgedRun {
  readonly simulation: Simulation;
  readonly judge: Judge;
  private readonly models: ProjectModels;
  private recorder: Recorder | undefined;

  constructor(setup: JudgedRunSetup) {
    const { program, flags, seed = 1, noise = 1, from, onChunk, chunkS = Infinity } = setup;
    const { data: { config }, defs, locate } = program;
    const { startPose } = config.simulation;
    const models = this.models = new ProjectModels(program, { seed, noise });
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
        return this.recorder = new Recorder(io, { ...run, onChunk, chunkS });
      },
    });
    simulation.session.robot.getService(OutsideValues).root = program.data.root;
    this.recorder?.watch(simulation.session, simulation.io.body);
    this.judge = new Judge(simulation, setup.plan, program);
  }

  async run(pacer?: Pacer): Promise<JudgedReport> {
    await this.models.install(this.simulation);
    const report = await this.simulation.run(pacer);
    const judged = { ...report, ...this.judge.verdict(report) };
    this.recorder?.finish(judged);
    return judged;
  }
}
