// Turns the steps of a path into a flat list that the planner can read.
import { DRIVE } from "../../runtime/resources.ts";
import type { Step } from "../../runtime/step.ts";
import { CombinedCondition, type StopCondition } from "../conditions/condition.ts";
import { AfterCm } from "../conditions/travel.ts";
import { Background } from "../flow/background.ts";
import { Parallel } from "../flow/parallel.ts";
import { Sequential } from "../flow/sequence.ts";
import { CurvedMove } from "../motion/arc.ts";
import { StraightMove } from "../motion/drive.ts";
import { MotionStep } from "../motion/motion_step.ts";
import { Turn, TurnToHeading } from "../motion/turn.ts";
import { StepBuilder } from "../flow/step_builder.ts";

export type Item =
  /** A move whose way is known beforehand. A distance that came from `afterCm` is not trimmed. */
  | { kind: "known"; step: StraightMove | Turn | TurnToHeading | CurvedMove; isTrimmed: boolean }
  /** Starts when the path gets here, and does not hold it up. */
  | { kind: "beside"; step: Step }
  /** Runs as it would outside a path. */
  | { kind: "own"; step: Step };

export function drives(step: Step): boolean {
  return [...step.collectedResources()].includes(DRIVE);
}

/** With `splits`, each `afterCm` in a chain of conditions becomes a leg of its own. */
export function toItems(step: Step, splits: boolean): Item[] {
  const own: Item[] = [{ kind: "own", step }];
  if (step.anomalyHandler || (step instanceof MotionStep && step.stallLimitS !== undefined)) return own;
  if (step instanceof Sequential || step instanceof StepBuilder) {
    return step.childSteps().flatMap((child) => toItems(child, splits));
  }
  if (step instanceof Background) return [{ kind: "beside", step }];
  if (step instanceof Parallel) return branchItems(step, splits) ?? own;
  if (step instanceof StraightMove && step.stopCondition) return conditionItems(step, splits);
  const hasWay = step instanceof StraightMove || step instanceof Turn || step instanceof TurnToHeading ||
    step instanceof CurvedMove;
  return hasWay && !step.stopCondition ? [{ kind: "known", step, isTrimmed: true }] : own;
}

function branchItems(step: Parallel, splits: boolean): Item[] | undefined {
  const driving = step.childSteps().find(drives);
  const items = driving && toItems(driving, splits);
  // The path waits for the other branches before a step that does not drive, and they may be waiting for it.
  if (!items || items.some(({ kind, step }) => kind === "own" && !drives(step))) return undefined;
  const others = step.childSteps().filter((branch) => branch !== driving);
  return [...others.map((step): Item => ({ kind: "beside", step })), ...items];
}

function stagesOf(condition: StopCondition): StopCondition[] {
  return condition instanceof CombinedCondition && condition.operator === "andThen"
    ? [...stagesOf(condition.first), ...stagesOf(condition.second)]
    : [condition];
}

function conditionItems(step: StraightMove, splits: boolean): Item[] {
  const stages = splits ? stagesOf(step.stopCondition!) : [step.stopCondition!];
  const isLength = (stage: StopCondition): stage is AfterCm => stage instanceof AfterCm && !stage.absolute;
  if (step.options.cm !== undefined || !stages.some(isLength)) return [{ kind: "own", step }];
  return stages.map((stage) =>
    isLength(stage)
      ? { kind: "known", step: step.cm(stage.cm).unconditional(), isTrimmed: false }
      : { kind: "own", step: step.unconditional().until(stage) }
  );
}
