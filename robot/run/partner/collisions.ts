import type { Collision, Move, Wait } from "../../sim/match_result.ts";
import type { StepPlace } from "../../record/expectation.ts";
import { roundSeconds } from "../../runtime/report.ts";
import type { StepListener } from "../../runtime/scheduler.ts";
import type { Step } from "../../runtime/step.ts";
import type { Frame } from "../../runtime/task.ts";
import { TICK_S } from "../../io/robot_io.ts";
import { seq } from "../../steps/flow/sequence.ts";
import { waitForSeconds } from "../../steps/wait/waits.ts";
import { isMove } from "../failure_watch.ts";
import type { Simulation } from "../simulation.ts";
import type { Judge } from "../sweep/judge.ts";

/** Touching again within this time is the same collision. */
const APART_S = 1;
const MOST_COLLISIONS = 100;
/** A wait is tried before the move that collides, and before this many in all. */
const MOVES_KEPT = 3;

/** Follows one of the two robots' moves. */
export class MoveLog implements StepListener {
  private readonly counts = new Map<string, number>();
  private readonly latest: { step: Step; mission: string | null; occurrence: number }[] = [];

  constructor(
    readonly simulation: Simulation,
    private readonly judge: Judge,
    private readonly isPartner: boolean,
  ) {
    simulation.session.robot.scheduler.listeners.push(this);
  }

  stepStarted({ step }: Frame): void {
    const { phase, missionName: mission } = this.simulation.session.match;
    if (phase !== "match" || !isMove(step)) return;
    const key = keyOf(mission, step.describe());
    const occurrence = (this.counts.get(key) ?? 0) + 1;
    this.counts.set(key, occurrence);
    if (this.latest.unshift({ step, mission, occurrence }) > MOVES_KEPT) this.latest.pop();
  }

  /** The newest first. */
  latestMoves(): Move[] {
    return this.latest.map((move) => ({
      ...this.judge.placeOf(move),
      isPartner: this.isPartner,
      occurrence: move.occurrence,
    }));
  }

  /** Of steps side by side, the one that drives. */
  currentStep(): StepPlace {
    const { robot, match } = this.simulation.session;
    const steps = robot.scheduler.runningLeaves();
    const step = steps.find(isMove) ?? steps.at(0);
    if (step) return this.judge.placeOf({ step, mission: match.missionName });
    return { step: match.hasEnded ? "(finished)" : "(between steps)", mission: null, at: null };
  }

  /** Runs the match as if the project had that wait in it. */
  insert({ mission, step: name, occurrence, waitS }: Wait): void {
    const { robot: { scheduler }, match } = this.simulation.session;
    scheduler.replaceStep = (step) => {
      const isIt = match.missionName === mission && isMove(step) && step.describe() === name &&
        (this.counts.get(keyOf(mission, name)) ?? 0) === occurrence - 1;
      if (!isIt) return step;
      scheduler.replaceStep = undefined;
      return seq([waitForSeconds(waitS), step]);
    };
  }
}

export class CollisionWatch {
  readonly collisions: Collision[] = [];
  /** What both robots did last before the first collision. */
  movesBefore: Move[] = [];
  onCollision: (() => void) | undefined;
  private touchedS = -Infinity;

  constructor(readonly own: MoveLog, readonly partner: MoveLog) {}

  /** Call it after each tick of either robot. */
  look(): void {
    const { body, world } = this.own.simulation.io;
    if (!body.touches.partner) return;
    const timeS = roundSeconds(world.ticks * TICK_S);
    const isNew = timeS - this.touchedS > APART_S;
    this.touchedS = timeS;
    if (!isNew || this.collisions.length === MOST_COLLISIONS) return;
    const [{ step, mission, at }, other] = [this.own.currentStep(), this.partner.currentStep()];
    const { xCm, yCm } = body.touches.now!;
    if (this.collisions.length === 0) {
      this.movesBefore = [...this.own.latestMoves(), ...this.partner.latestMoves()];
    }
    this.collisions.push({
      timeS,
      step,
      partnerStep: other.step,
      mission,
      partnerMission: other.mission,
      at,
      partnerAt: other.at,
      xCm,
      yCm,
    });
    this.onCollision?.();
  }
}

function keyOf(mission: string | null, step: string): string {
  return `${mission} ${step}`;
}
