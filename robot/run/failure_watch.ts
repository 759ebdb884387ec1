import type { TablePose } from "../config/types.ts";
import type { Clock } from "../runtime/clock.ts";
import type { Match } from "../runtime/match.ts";
import { type Failure, roundSeconds, type SourceLine } from "../runtime/report.ts";
import { DRIVE } from "../runtime/resources.ts";
import type { StepListener } from "../runtime/scheduler.ts";
import { CompositeStep, type Step } from "../runtime/step.ts";
import type { Ending, Frame } from "../runtime/task.ts";
import type { SimState } from "../sim/sim_state.ts";

/** What only the simulator knows. */
export interface Truth {
  pose(): TablePose;
  /** What the robot has been pushing against for a while. */
  stuckOn?(): string | null;
  state?(): SimState;
}

interface Unfinished {
  step: Step;
  ending: Ending;
  startS: number;
}

export function isMove(step: Step): boolean {
  return [...step.requiredResources()].includes(DRIVE);
}

/** Finds the step that an error, a watchdog or the time limit ended. */
export class FailureWatch implements StepListener {
  private readonly startsS = new WeakMap<Frame, number>();
  /** The working steps that ended unfinished at `endedS`. */
  private unfinished: Unfinished[] = [];
  private endedS = NaN;
  private seen: Pick<Failure, "pose" | "stuckOn"> = { pose: null, stuckOn: null };

  constructor(private readonly clock: Clock, private readonly match: Match, truth?: Truth) {
    match.onTrouble = () => this.seen = { pose: truth?.pose() ?? null, stuckOn: truth?.stuckOn?.() ?? null };
  }

  stepStarted(frame: Frame): void {
    if (!(frame.step instanceof CompositeStep)) this.startsS.set(frame, this.clock.nowS);
  }

  stepEnded(frame: Frame, ending: Ending): void {
    if (ending === "done" || frame.task.background || frame.step instanceof CompositeStep) return;
    const { nowS } = this.clock;
    if (nowS > (this.match.trouble?.nowS ?? Infinity)) return;
    if (nowS !== this.endedS) this.unfinished = [];
    this.endedS = nowS;
    this.unfinished.push({ step: frame.step, ending, startS: this.startsS.get(frame)! });
  }

  /** For after the run. Null if nothing went wrong. */
  failure(lineOf: (step: Step | undefined) => SourceLine | null): Failure | null {
    const { clock, match: { trouble } } = this;
    if (!trouble) return null;
    const candidates = trouble.nowS === this.endedS ? this.unfinished : [];
    // Of steps side by side, the others mostly wait for the one that drives.
    const culprit = candidates.find(({ ending }) => ending === "failed") ??
      candidates.find(({ step }) => isMove(step)) ?? candidates.at(0);
    const zeroS = clock.hasMatchStarted ? clock.startSignalS : clock.nowS;
    return {
      step: culprit ? String(culprit.step.describe()) : null,
      mission: trouble.mission,
      at: lineOf(culprit?.step),
      startS: roundSeconds((culprit?.startS ?? trouble.nowS) - zeroS),
      timeS: roundSeconds(trouble.nowS - zeroS),
      ...this.seen,
    };
  }
}
