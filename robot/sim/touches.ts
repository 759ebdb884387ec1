import { TICK_S } from "../io/robot_io.ts";
import { TOUCHING_M } from "./contact/pair.ts";
import type { Mover, Solid, SolidKind } from "./contact/solid.ts";
import type { Space } from "./contact/space.ts";

/** Touching again within this time is the same hit. */
const HIT_SPACING_TICKS = 50;
/** A robot that pushes this hard is held up. Loose pieces give way to less. */
const BLOCKING_NS = 1 * TICK_S;
const BLOCKED_MEMORY_TICKS = 100;

/** What a robot pushes against, and where on the table. */
export interface Touch {
  name: string;
  kind: SolidKind;
  xCm: number;
  yCm: number;
}

/** Keeps track of what a robot's body touches. */
export class Touches {
  wallHits = 0;
  onHit: ((touch: Touch) => void) | undefined;
  /** The other robot, in the ticks in which the two touch. */
  partner: Solid | undefined;
  private tick = 0;
  private readonly touchedTicks = new Map<Solid, number>();
  private wallTick = -HIT_SPACING_TICKS;
  private hardest: Solid | undefined;
  private readonly hardestAtM = new Float64Array(2);
  private blocker: Solid | undefined;
  private blockedTick = 0;

  constructor(private readonly body: Mover) {}

  /** The hardest touch of this tick. One with the other robot goes first. */
  get now(): Touch | null {
    const { hardest, hardestAtM } = this;
    return hardest ? touchOf(hardest, hardestAtM[0], hardestAtM[1]) : null;
  }

  /** What has held the robot up within the last second. */
  get heldUpBy(): string | null {
    return this.blocker && this.tick - this.blockedTick < BLOCKED_MEMORY_TICKS ? this.blocker.name : null;
  }

  beginTick(): void {
    this.tick++;
    this.hardest = this.partner = undefined;
  }

  /** Call it after the solver. */
  note({ contacts, contactCount }: Space): void {
    let hardestNs = 0;
    for (let index = 0; index < contactCount; index++) {
      const { first, second, points, count } = contacts[index];
      if (first.owner !== this.body && second.owner !== this.body) continue;
      const other = first.owner === this.body ? second : first;
      const point = count === 2 && points[1].pushNs > points[0].pushNs ? points[1] : points[0];
      if (point.pushNs === 0 || (point.gapM > TOUCHING_M && point.pushNs < BLOCKING_NS)) continue;
      if (point.pushNs >= BLOCKING_NS && point.pushNs > hardestNs) {
        this.blocker = other;
        this.blockedTick = this.tick;
      }
      if (other.kind === "robot") this.partner = other;
      if (this.partner ? other === this.partner : point.pushNs > hardestNs) {
        this.hardest = other;
        this.hardestAtM[0] = point.xM;
        this.hardestAtM[1] = point.yM;
      }
      hardestNs = Math.max(hardestNs, point.pushNs);
      if (other.kind === "wall") {
        if (this.tick - this.wallTick >= HIT_SPACING_TICKS) this.wallHits++;
        this.wallTick = this.tick;
      }
      if (!this.onHit) continue;
      const isNew = this.tick - (this.touchedTicks.get(other) ?? -HIT_SPACING_TICKS) >= HIT_SPACING_TICKS;
      this.touchedTicks.set(other, this.tick);
      if (isNew) this.onHit(touchOf(other, point.xM, point.yM));
    }
  }
}

function touchOf({ name, kind }: Solid, xM: number, yM: number): Touch {
  return { name, kind, xCm: Math.round(xM * 1000) / 10, yCm: Math.round(yM * 1000) / 10 };
}
