import { formatProblem, type Problem } from "../../host/base/errors.ts";
import type { RobotConfig } from "../config/types.ts";
import { NoRobotError } from "./active_robot.ts";
import { checkNumber } from "./arguments.ts";
import type { MissionError } from "./errors.ts";
import { explainError, type Locator } from "./logger.ts";
import { buildSequence, type MatchPlan, type PlannedMission } from "./mission.ts";
import { NameBook } from "./name_book.ts";
import { collectSlips, warnOfMisspeltMembers, warnOfSlip } from "./slips.ts";
import type { Preflight, Step } from "./step.ts";
import { asCalled } from "./variant.ts";

const MISSION_MEMBERS = ["timeBudget", "setupTime", "preStartGate", "runsUntilLimit", "movesLikePython"];

/**
 * Builds every mission without running it, and returns all that is wrong. What is only likely to be wrong is
 * added to the plan's `slips`. `code` is the project's, where there is one.
 */
export function checkPlan(plan: MatchPlan, config: RobotConfig, locate: Locator, code = ""): Problem[] {
  const slips: MissionError[] = [];
  using _ = collectSlips(slips);
  const checker = new PlanChecker(config, locate);
  if (plan.setup) checker.checkMission(plan.setup);
  if (plan.startGate) checker.checkTree(plan.startGate);
  checker.isBeforeStart = false;
  for (const planned of plan.main) checker.checkMission(planned);
  if (plan.shutdown) checker.checkMission(plan.shutdown);
  checker.names.warnOfUnknown(code);
  const all = [...plan.slips ?? [], ...slips.map((slip) => explainError(slip, locate))];
  plan.slips = [...new Map(all.map((slip) => [formatProblem(slip), slip])).values()].sort(byPlace);
  return [...checker.problems.values()];
}

function byPlace({ at: first }: Problem, { at: second }: Problem): number {
  const [firstFile, secondFile] = [first?.file ?? "", second?.file ?? ""];
  return firstFile === secondFile
    ? (first?.line ?? 0) - (second?.line ?? 0)
    : firstFile < secondFile
    ? -1
    : 1;
}

class PlanChecker implements Preflight {
  isBeforeStart = true;
  readonly names = new NameBook();
  /** By their text, because a helper function may make the same faulty step many times. */
  readonly problems = new Map<string, Problem>();
  private isHeadingMarkable = false;
  private firstNeedingMark: Step | undefined;

  constructor(readonly config: RobotConfig, private readonly locate: Locator) {}

  mayMarkHeading(): void {
    this.isHeadingMarkable = true;
  }

  needsHeadingMark(step: Step): void {
    this.firstNeedingMark ??= asCalled(step);
  }

  checkMission(planned: PlannedMission): void {
    try {
      const { name, mission, at } = planned;
      if (checkNumber(`The timeBudget of ${name}`, mission.timeBudget ?? 0) < 0) {
        warnOfSlip(`The timeBudget of ${name} is below 0, so it limits nothing`, {
          at,
          fix: "Give it in seconds.",
        });
      }
      warnOfMisspeltMembers(mission, MISSION_MEMBERS, { at });
      this.checkTree(buildSequence(planned));
    } catch (error) {
      const problem = explainError(error, this.locate);
      // Python builds a mission only as it starts, so one that was imported may read hardware then.
      const isLeftForLater = error instanceof NoRobotError && planned.mission.movesLikePython;
      if (!isLeftForLater) this.add({ ...problem, at: problem.at ?? planned.at });
      // What the mission would have done is unknown.
      this.mayMarkHeading();
    }
  }

  checkTree(root: Step): void {
    // Steps are visited in the order in which they are written, and one that is used twice only once.
    const [waiting, visited] = [[root], new Set<Step>()];
    for (let step = waiting.pop(); step; step = waiting.pop()) {
      if (visited.has(step)) continue;
      visited.add(step);
      if (typeof step.anomalyHandler === "object") waiting.push(step.anomalyHandler);
      try {
        step.preflight(this);
      } catch (error) {
        this.add(explainError(error, this.locate, step));
      }
      try {
        for (const child of [...step.childSteps()].reverse()) waiting.push(child);
      } catch (error) {
        this.add(explainError(error, this.locate, step));
      }
    }
    if (this.firstNeedingMark && !this.isHeadingMarkable) {
      this.add({
        message:
          `${this.firstNeedingMark.describe()} needs a heading reference, and no step before it marks one`,
        at: this.locate(this.firstNeedingMark.callSite),
        fix: "Put markHeadingReference() before it.",
      });
      // That one mark mends the later missions too.
      this.mayMarkHeading();
    }
    this.firstNeedingMark = undefined;
  }

  private add(problem: Problem): void {
    this.problems.set(formatProblem(problem), problem);
  }
}
