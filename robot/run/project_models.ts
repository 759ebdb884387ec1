import { join } from "node:path";
import { UserErrors } from "../../host/base/errors.ts";
import type { RobotIo } from "../io/robot_io.ts";
import { MODELS_FILE } from "../config/project_paths.ts";
import type { Program } from "../project/program.ts";
import { checkFunction } from "../runtime/arguments.ts";
import { explainError } from "../runtime/logger.ts";
import { Mailboxes } from "../runtime/mailboxes.ts";
import { Models } from "../sim/models.ts";
import type { Simulation } from "./simulation.ts";
import type { Score, Scoring } from "../sim/piece_state.ts";
import type { World } from "../sim/world.ts";
import type { SimState } from "../sim/sim_state.ts";

export type ModelledProgram =
  & Pick<Program, "data" | "defs" | "locate">
  & Partial<Pick<Program, "loadModels">>;

/** Brings what a project's src/simulation.ts exports into one simulated run. */
export class ProjectModels {
  private readonly load: Program["loadModels"];
  private models: Models | undefined;

  constructor(
    private readonly program: ModelledProgram,
    private readonly run: { seed: number; noise: number; from?: SimState },
  ) {
    this.load = program.loadModels;
  }

  around(io: RobotIo): RobotIo {
    if (!this.load) return io;
    return {
      maxSpeedUnits: io.maxSpeedUnits,
      read: (inputs) => {
        io.read(inputs);
        this.models!.read(inputs);
      },
      write: (outputs) => {
        io.write(outputs);
        this.models!.write(outputs);
      },
    };
  }

  /** Before the first tick. */
  async install({ io, session: { robot } }: Simulation, { isPartner = false } = {}): Promise<void> {
    const { config } = this.program.data;
    robot.getService(Mailboxes).onFirstUse = (service) => {
      if (this.models?.hasService(service)) return;
      robot.log.warn(
        `Services do not run in the simulator, so ${service} says nothing. Give it a model in ${MODELS_FILE}`,
      );
    };
    if (!this.load) return;
    this.models = new Models(io, { ...this.run, config, warn: (message) => robot.log.warn(message) });
    try {
      const { models, score } = await this.load();
      if (models === undefined && score === undefined) {
        robot.log.warn(`${MODELS_FILE} exports neither models nor score, so the simulator does not use it`);
      }
      if (score !== undefined && !isPartner) io.world.scoring = checkFunction("score", score as Scoring);
      if (models !== undefined) {
        await checkFunction("models", models as (sim: Models) => unknown)(this.models);
      }
    } catch (error) {
      throw this.explained(error);
    }
  }

  /** For after the run. */
  finalScore(world: World): Score {
    try {
      return world.score();
    } catch (error) {
      throw this.explained(error);
    }
  }

  private explained(error: unknown): UserErrors {
    const problem = explainError(error, this.program.locate);
    return new UserErrors([{
      ...problem,
      at: problem.at ?? { file: join(this.program.data.root, MODELS_FILE) },
    }]);
  }
}
