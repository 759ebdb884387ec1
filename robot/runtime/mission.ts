import type { Problem, SourceLocation } from "../../host/base/errors.ts";
import { MissionError } from "./errors.ts";
import type { Robot } from "./robot.ts";
import { checkStep, type Step } from "./step.ts";
import { LogMethods } from "./log_functions.ts";

/**
 * One part of a match. List its class name under `missions` in the project's configuration.
 *
 * @example
 * ```ts
 * export class M01LeaveBoxMission extends Mission {
 *   sequence() {
 *     return seq([driveForward(30), turnLeft(90)]);
 *   }
 * }
 * ```
 */
export abstract class Mission extends LogMethods {
  /** Seconds that this mission may take. Running over ends all main missions. Unset or 0 is no limit. */
  declare timeBudget?: number;
  /** Set it in a last mission that is meant to be ended by the time limit. Any other has then failed. */
  declare runsUntilLimit?: boolean;
  /** With true, steps move the robot as those of the Python library do while this mission runs. */
  declare movesLikePython?: boolean;

  /**
   * Builds the mission's steps. It is called twice, as a check before anything moves and again when the
   * mission starts, so it must have no other effect.
   */
  abstract sequence(): Step;
}

/** The mission that runs before the start signal. List it as `- YourMission: setup`. */
export abstract class SetupMission extends Mission {
  /** Seconds for the countdown on the screen. It limits nothing. */
  declare setupTime?: number;

  /**
   * Override it to wait for the start signal in a way of your own: return a step, or make it `async`. The match
   * begins when that ends. `waitForStartSignal()` is the usual way.
   */
  preStartGate(robot: Robot): Step | undefined | Promise<Step | void>;
  preStartGate(): undefined {
    return undefined;
  }
}

export interface PlannedMission {
  name: string;
  mission: Omit<Mission, keyof LogMethods>;
  /** Where its class is declared. */
  at?: SourceLocation;
}

/** The missions of one run. */
export interface MatchPlan {
  setup?: PlannedMission;
  /** Ends at the start signal. */
  startGate?: Step;
  main: PlannedMission[];
  shutdown?: PlannedMission;
  /** Likely mistakes that the checks found. The run begins by warning of them. */
  slips?: Problem[];
}

export function buildSequence({ name, mission, at }: PlannedMission): Step {
  if (typeof mission.sequence !== "function") {
    throw new MissionError(`${name} has no sequence() method`, {
      at,
      fix: "Add sequence() { return seq([...]); }.",
    });
  }
  const result = mission.sequence();
  try {
    return checkStep(`What ${name}.sequence() returns`, result);
  } catch (error) {
    const fix = result instanceof Promise
      ? "Remove async and await from it, and list the steps: return seq([...]);"
      : "End it with return seq([...]);";
    throw Object.assign(error as MissionError, { at, fix });
  }
}
