// Which steps earn a run its points.
import type { StepPlace } from "../../record/expectation.ts";
import type { StepListener } from "../../runtime/scheduler.ts";
import { CompositeStep } from "../../runtime/step.ts";
import type { Frame } from "../../runtime/task.ts";
import type { PieceState } from "../../sim/piece_state.ts";
import type { World } from "../../sim/world.ts";
import type { JudgedRun } from "./judged_run.ts";

export interface ScoredStep extends StepPlace {
  isPartner: boolean;
  /** What it earned or, in a list of costs, what it lost. */
  points: number;
}

/** During a run. A score function that fails is reported at its end. */
export function scoreSoFar(world: World): number {
  try {
    return world.score().total;
  } catch {
    return 0;
  }
}

/** Puts each change of the score down to the step that ends next. */
export class ScoreWatch {
  /** In their order. */
  readonly gains: ScoredStep[] = [];
  private readonly world: World;
  private points: number | undefined;
  private pieces: PieceState[] = [];

  constructor(private readonly run: JudgedRun) {
    this.world = run.simulation.io.world;
    for (const player of run.partner ? [run, run.partner] : [run]) {
      const listener: StepListener = { stepEnded: (frame) => this.look(player, frame) };
      player.simulation.session.robot.scheduler.listeners.push(listener);
    }
    run.simulation.session.robot.scheduler.listeners.push({
      stepStarted: () => this.points ??= this.begin(),
    });
  }

  private begin(): number | undefined {
    if (!this.run.simulation.session.robot.clock.hasMatchStarted || !this.world.givesPoints) return undefined;
    if (this.run.partner) this.pieces = this.world.pieceStates();
    return scoreSoFar(this.world);
  }

  private look(player: JudgedRun, { step }: Frame): void {
    if (this.points === undefined || step instanceof CompositeStep) return;
    const points = scoreSoFar(this.world);
    if (points === this.points || !this.isDueTo(player)) return;
    const place = player.judge.placeOf({ step, mission: player.simulation.session.match.missionName });
    this.gains.push({ ...place, isPartner: player !== this.run, points: points - this.points });
    this.points = this.begin();
  }

  /** With a partner, a change is the work of the robot that is nearer to a piece that has changed its place. */
  private isDueTo(player: JudgedRun): boolean {
    const other = player === this.run ? this.run.partner : this.run;
    if (!other || other.simulation.session.match.hasEnded) return true;
    const placeOf = (piece?: PieceState): string => `${piece?.zone} ${piece?.restsOn} ${piece?.heldBy}`;
    const before = new Map(this.pieces.map((piece) => [piece.name, piece]));
    const moved = this.world.pieceStates().find((piece) =>
      placeOf(piece) !== placeOf(before.get(piece.name))
    );
    const distanceM = ({ simulation: { io: { body: { pose } } } }: JudgedRun): number =>
      moved ? Math.hypot(pose.xM - moved.xCm / 100, pose.yM - moved.yCm / 100) : 0;
    return distanceM(player) <= distanceM(other);
  }
}
