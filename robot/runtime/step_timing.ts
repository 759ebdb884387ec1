import { expandResources } from "./resources.ts";
import type { Robot } from "./robot.ts";
import type { StepListener } from "./scheduler.ts";
import { CompositeStep, defineStep, Step } from "./step.ts";
import type { Ending, Frame } from "./task.ts";

export const TIMED_RUNS_KEPT = 20;
const LEAST_RUNS = 2;
const USUAL_DEVIATIONS = 3;
/** Runs that happened to take the same time must not make every other time unusual. */
const LEAST_DEVIATION_SHARE = 0.1;
const LEAST_DEVIATION_S = 0.01;
const MOST_STEPS_TIMED = 2000;

interface Watched {
  key: string;
  startS: number;
  usual: { meanS: number; leastS: number; mostS: number } | undefined;
  hasFired: boolean;
}

/** Compares how long steps take with their earlier runs, and calls their `onAnomaly` handlers. */
export class StepTiming implements StepListener {
  /** This run's seconds, by mission, step and how often that step has come up in the mission. */
  readonly durations: Record<string, number> = {};
  missionName = "";
  private readonly watched = new Map<Frame, Watched>();
  private readonly counts = new Map<string, number>();
  private readonly thisRun = new WeakMap<Step, number[]>();
  private timedCount = 0;

  constructor(private readonly robot: Robot) {}

  stepStarted(frame: Frame): void {
    const { step } = frame;
    const { flags, isSimulated, clock } = this.robot;
    // A simulation has no earlier runs to compare with, or one seed would not always give one result.
    const isKept = !isSimulated && clock.hasMatchStarted && !(step instanceof CompositeStep) &&
      this.timedCount < MOST_STEPS_TIMED;
    if (step.skipsTiming || !(isKept || step.anomalyHandler)) return;
    const name = `${this.missionName} ${step.describe()}`;
    const count = (this.counts.get(name) ?? 0) + 1;
    this.counts.set(name, count);
    const key = `${name} ${count}`;
    const earlier = [...flags.stepTimings?.[key] ?? [], ...this.thisRun.get(step) ?? []].slice(
      -TIMED_RUNS_KEPT,
    );
    this.watched.set(frame, { key, startS: clock.nowS, usual: usualRange(earlier), hasFired: false });
  }

  /** Notices a step that takes too long while it still runs. */
  tick(): void {
    if (this.watched.size === 0) return;
    for (const [frame, watched] of this.watched) {
      if (
        watched.hasFired || !watched.usual || this.robot.clock.nowS - watched.startS <= watched.usual.mostS
      ) continue;
      const reaction = reactionOf(frame.step);
      if (reaction && sharesHardware(reaction, frame.step)) continue;
      this.fire(frame.step, watched, "is taking longer");
      if (reaction) this.robot.scheduler.background.start(reaction, undefined);
    }
  }

  stepEnded(frame: Frame, ending: Ending): void {
    const watched = this.watched.get(frame);
    if (!watched) return;
    this.watched.delete(frame);
    if (ending !== "done") return;
    const { step } = frame;
    const tookS = Math.round((this.robot.clock.nowS - watched.startS) * 1000) / 1000;
    if (this.timedCount++ < MOST_STEPS_TIMED) this.durations[watched.key] = tookS;
    if (step.anomalyHandler) {
      this.thisRun.set(step, [...this.thisRun.get(step) ?? [], tookS].slice(-TIMED_RUNS_KEPT));
    }
    if (
      watched.hasFired || !watched.usual || (tookS >= watched.usual.leastS && tookS <= watched.usual.mostS)
    ) return;
    this.fire(
      step,
      watched,
      `took ${tookS.toFixed(2)} s, which is ${tookS > watched.usual.meanS ? "longer" : "shorter"}`,
    );
    // It runs next in the same lane, before whatever follows the step.
    frame.task.entering = reactionOf(step);
  }

  private fire(step: Step, watched: Watched, what: string): void {
    watched.hasFired = true;
    this.robot.log.warn(`${step.describe()} ${what} than its usual ${watched.usual!.meanS.toFixed(2)} s`);
  }
}

function usualRange(durationsS: readonly number[]): Watched["usual"] {
  if (durationsS.length < LEAST_RUNS) return undefined;
  const meanS = durationsS.reduce((sum, each) => sum + each) / durationsS.length;
  const variance = durationsS.reduce((sum, each) => sum + (each - meanS) ** 2, 0) / (durationsS.length - 1);
  const spanS = USUAL_DEVIATIONS *
    Math.max(Math.sqrt(variance), meanS * LEAST_DEVIATION_SHARE, LEAST_DEVIATION_S);
  return { meanS, leastS: meanS - spanS, mostS: meanS + spanS };
}

function reactionOf(step: Step): Step | undefined {
  const handler = step.anomalyHandler;
  if (!handler || handler instanceof Step) return handler;
  return defineStep("onAnomaly(…)", async (robot) => await handler(step, robot));
}

function sharesHardware(first: Step, second: Step): boolean {
  const used = expandResources(second.collectedResources());
  return expandResources(first.collectedResources()).some((resource) => used.includes(resource));
}
