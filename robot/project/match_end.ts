// A robot that still moves when the Botball match ends loses the round.
import type { Problem } from "../../host/base/errors.ts";
import type { RobotConfig } from "../config/types.ts";
import { SHUTDOWN_BUDGET_S } from "../runtime/match.ts";
import { buildSequence, type MatchPlan, type PlannedMission } from "../runtime/mission.ts";
import { CompositeStep, type Step } from "../runtime/step.ts";
import { StopMotor } from "../steps/motor/motor_steps.ts";

const MATCH_S = 120;
/** For seeing the lamp at the start, and for the wheels to come to rest at the end. */
const STOPPING_S = 0.5;
/** A drive takes longer than its profile, since it has to settle. */
const DRIVE_ALLOWANCE = { factor: 1.1, seconds: 0.3 };

/** Adds `lateMovementWarning` to the warnings with which the plan's run begins. */
export function warnOfLateMovement(config: RobotConfig, plan: MatchPlan): void {
  const warning = lateMovementWarning(config, plan);
  if (warning) (plan.slips ??= []).push(warning);
}

/** A warning if the robot can move at the end of the match, with the `shutdown_in` that would prevent it. */
export function lateMovementWarning(config: RobotConfig, { shutdown }: MatchPlan): Problem | undefined {
  const { shutdownInS, locations } = config;
  const missionS = shutdown ? longestMissionS(shutdown, config) : 0;
  const latestS = Math.floor(2 * (MATCH_S - STOPPING_S - missionS)) / 2;
  if (shutdownInS > 0 && shutdownInS <= MATCH_S - STOPPING_S - missionS) return undefined;
  const limit = shutdownInS > 0 ? `shutdown_in is ${shutdownInS}` : "shutdown_in is 0, which is no limit";
  const at = locations["robot.shutdown_in"];
  if (missionS === 0) {
    return {
      message: `The wheels can still turn at ${MATCH_S} s, which loses the round`,
      at,
      why: `${limit}, and the robot needs a moment to stop.`,
      fix: `Set shutdown_in to ${latestS}.`,
    };
  }
  return {
    message: `The shutdown mission can move the robot after ${MATCH_S} s, which loses the round`,
    at,
    why: `${limit}, and ${shutdown!.name} can take ${Number(missionS.toFixed(1))} s after that.`,
    fix: `${latestS > 0 ? `Set shutdown_in to ${latestS}, or give` : "Give"} ${
      shutdown!.name
    } a shorter timeBudget.`,
  };
}

function longestMissionS(planned: PlannedMission, config: RobotConfig): number {
  const budgetS = planned.mission.timeBudget || SHUTDOWN_BUDGET_S;
  try {
    const sequence = buildSequence(planned);
    const seconds = longestS(sequence, config);
    const onlyWaits = seconds < Infinity && [...sequence.collectedResources()].length === 0;
    return onlyWaits ? 0 : Math.min(budgetS, seconds);
  } catch {
    // An imported mission may read hardware as it is built. An estimate must never keep a match from starting.
    return budgetS;
  }
}

/** Infinity where it cannot be known before the run, as for a user's code or a stop condition. */
function longestS(step: Step, config: RobotConfig): number {
  if (step instanceof CompositeStep) {
    // The sum also covers steps that run at the same time, and the branches of a choice.
    const partsS = step.childSteps().reduce((sum, child) => sum + longestS(child, config), 0);
    return step.isFinite ? partsS : Infinity;
  }
  if (step instanceof StopMotor) return 0;
  const { averageDurationMs, longestDurationMs } = step.toSimulationStep(config);
  if (longestDurationMs !== undefined) return longestDurationMs / 1000;
  if (averageDurationMs === 0) return Infinity;
  const isDriving = [...step.requiredResources()].length > 0;
  const { factor, seconds } = isDriving ? DRIVE_ALLOWANCE : { factor: 1, seconds: 0 };
  return averageDurationMs / 1000 * factor + seconds;
}
