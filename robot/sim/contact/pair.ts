import { TICK_S, TICKS_PER_SECOND } from "../../io/robot_io.ts";
import type { Meeting } from "./meeting.ts";
import type { Solid } from "./solid.ts";

// Estimates: plastic on a PVC pipe, foam on anything, and the push that flattens a pom.
const HARD_FRICTION = 0.2;
const PIECE_FRICTION = 0.3;
const SQUASH_NS = 1.5 * TICK_S;
/** A deeper overlap at first sight is not a body that was set down against the other. */
const START_OVERLAP_M = 0.015;
const ALLOWED_OVERLAP_M = 0.0001;
export const LEAST_SHIFT_M = 0.00002;
export const TOUCHING_M = 0.0005;

class Point {
  xM = 0;
  yM = 0;
  gapM = 0;
  /** How the two bodies' turning moves the point, along the normal and along the surface. */
  firstPushArmM = 0;
  secondPushArmM = 0;
  firstDragArmM = 0;
  secondDragArmM = 0;
  pushMassKg = 0;
  dragMassKg = 0;
  /** The impulses of this tick, from which the next one starts. */
  pushNs = 0;
  dragNs = 0;
}

/** Two solids that are near each other, and the forces between them. The first is never part of the table. */
export class Pair {
  /** They cannot touch before their owners' travel adds up to this. */
  apartUntilM = 0;
  examinedTick = -1;
  /** One was set down or lowered into the other. They pass through each other until they are clear. */
  isStraddled = false;
  count = 0;
  readonly points: Point[] = [new Point(), new Point()];
  private isNew = true;
  private metTick = -1;
  private normalX = 0;
  private normalY = 0;
  private readonly friction: number = 0;
  private readonly squashM: number = 0;
  readonly first: Solid;
  readonly second: Solid;

  constructor(first: Solid, second: Solid) {
    this.first = first;
    this.second = second;
    this.friction = first.kind === "piece" || second.kind === "piece" ? PIECE_FRICTION : HARD_FRICTION;
    this.squashM = first.squashM + second.squashM;
    first.pairs.push(this);
    second.pairs.push(this);
  }

  other(solid: Solid): Solid {
    return solid === this.first ? this.second : this.first;
  }

  /** For when `solid` has dropped the pair. */
  leave(solid: Solid): void {
    const { pairs } = this.other(solid);
    pairs.splice(pairs.indexOf(this), 1);
  }

  /** Whether they are within the meeting's range, and may push each other. */
  examine(meeting: Meeting, tick: number): boolean {
    const { first, second } = this;
    this.examinedTick = tick;
    const mayMeet = (second.kind === "wall" || !(first.owner.isAbsent || second.owner.isAbsent)) &&
      second.isLevelWith(first.owner, first.bottomM, first.bottomM + first.heightM);
    if (!mayMeet) {
      this.isNew = true;
      return false;
    }
    meeting.find(first, second);
    this.apartUntilM = first.owner.travelM + second.owner.travelM + meeting.gapM;
    if (this.isNew) this.isStraddled = meeting.gapM < -START_OVERLAP_M - this.squashM;
    else if (meeting.gapM >= 0) this.isStraddled = false;
    this.isNew = false;
    if (this.isStraddled) {
      const { core } = first.owner;
      if (!core || second.kind !== "wall" || first.kind !== "robot") return false;
      meeting.find(core, second);
      // A centre that is inside the wall as well is left to find its way out.
      if (meeting.gapM < -START_OVERLAP_M) return false;
    }
    if (meeting.count === 0) return false;
    this.take(meeting, this.metTick === tick - 1 && this.count === meeting.count);
    this.metTick = tick;
    return true;
  }

  private take({ count, normalX, normalY, points }: Meeting, keepsImpulses: boolean): void {
    const first = this.first.owner.pose, second = this.second.owner.pose;
    this.count = count;
    this.normalX = normalX;
    this.normalY = normalY;
    for (let index = 0; index < count; index++) {
      const point = this.points[index];
      const xM = point.xM = points[3 * index], yM = point.yM = points[3 * index + 1];
      point.gapM = points[3 * index + 2];
      point.firstPushArmM = (xM - first.xM) * normalY - (yM - first.yM) * normalX;
      point.secondPushArmM = (xM - second.xM) * normalY - (yM - second.yM) * normalX;
      point.firstDragArmM = (xM - first.xM) * normalX + (yM - first.yM) * normalY;
      point.secondDragArmM = (xM - second.xM) * normalX + (yM - second.yM) * normalY;
      if (!keepsImpulses) point.pushNs = point.dragNs = 0;
    }
  }

  /** Moves the owners' shifts toward ending an overlap. True if there was one. */
  separate(): boolean {
    const first = this.first.owner, second = this.second.owner, { normalX, normalY, points } = this;
    const gapM = this.count === 2 ? Math.min(points[0].gapM, points[1].gapM) : points[0].gapM;
    const overlapM = -gapM - this.squashM - ALLOWED_OVERLAP_M -
      (second.shiftXM - first.shiftXM) * normalX - (second.shiftYM - first.shiftYM) * normalY;
    if (overlapM <= LEAST_SHIFT_M) return false;
    const share = overlapM / (first.giveWay + second.giveWay);
    first.shiftXM -= share * first.giveWay * normalX;
    first.shiftYM -= share * first.giveWay * normalY;
    second.shiftXM += share * second.giveWay * normalX;
    second.shiftYM += share * second.giveWay * normalY;
    return true;
  }

  /** Allows for the shifts that the owners have made. */
  followShifts(): void {
    const first = this.first.owner, second = this.second.owner;
    const gainM = (second.shiftXM - first.shiftXM) * this.normalX +
      (second.shiftYM - first.shiftYM) * this.normalY;
    for (let index = 0; index < this.count; index++) this.points[index].gapM += gainM;
  }

  /** Takes up the owners' masses. */
  weigh(): void {
    const first = this.first.owner, second = this.second.owner;
    const inverseMass = first.inverseMass + second.inverseMass;
    for (let index = 0; index < this.count; index++) {
      const point = this.points[index];
      point.pushMassKg = 1 / (inverseMass + first.inverseInertia * point.firstPushArmM * point.firstPushArmM +
        second.inverseInertia * point.secondPushArmM * point.secondPushArmM);
      point.dragMassKg = 1 / (inverseMass + first.inverseInertia * point.firstDragArmM * point.firstDragArmM +
        second.inverseInertia * point.secondDragArmM * point.secondDragArmM);
    }
  }

  /** Applies the last tick's impulses again, which leaves little to solve while a push lasts. */
  repeatImpulses(): void {
    const first = this.first.owner, second = this.second.owner, { normalX, normalY } = this;
    for (let index = 0; index < this.count; index++) {
      const point = this.points[index], { pushNs, dragNs } = point;
      if (pushNs === 0) continue;
      const xNs = pushNs * normalX - dragNs * normalY, yNs = pushNs * normalY + dragNs * normalX;
      first.xMps -= xNs * first.inverseMass;
      first.yMps -= yNs * first.inverseMass;
      first.turnRadPerS -= (pushNs * point.firstPushArmM + dragNs * point.firstDragArmM) *
        first.inverseInertia;
      second.xMps += xNs * second.inverseMass;
      second.yMps += yNs * second.inverseMass;
      second.turnRadPerS += (pushNs * point.secondPushArmM + dragNs * point.secondDragArmM) *
        second.inverseInertia;
    }
  }

  /**
   * One round of pushing and dragging. A point may close its gap within the tick, and no more.
   * Returns by how many m/s that changed a speed.
   */
  solve(): number {
    const first = this.first.owner, second = this.second.owner, { normalX, normalY, squashM } = this;
    // The owners are of several classes, which makes each look at them dear.
    let { xMps: firstXMps, yMps: firstYMps, turnRadPerS: firstRadPerS } = first;
    let { xMps: secondXMps, yMps: secondYMps, turnRadPerS: secondRadPerS } = second;
    let changeMps = 0;
    for (let index = 0; index < this.count; index++) {
      const point = this.points[index], { gapM, pushMassKg } = point;
      const xMps = secondXMps - firstXMps, yMps = secondYMps - firstYMps;
      const partingMps = xMps * normalX + yMps * normalY + secondRadPerS * point.secondPushArmM -
        firstRadPerS * point.firstPushArmM;
      const stopNs = point.pushNs - partingMps * pushMassKg;
      let pushNs = Math.max(0, stopNs - Math.max(gapM, 0) * TICKS_PER_SECOND * pushMassKg);
      if (squashM > 0 && pushNs > SQUASH_NS) {
        pushNs = Math.max(SQUASH_NS, stopNs - Math.max(gapM + squashM, 0) * TICKS_PER_SECOND * pushMassKg);
      }
      if (pushNs === 0 && point.pushNs === 0) continue;
      const morePushNs = pushNs - point.pushNs;
      point.pushNs = pushNs;
      firstRadPerS -= morePushNs * point.firstPushArmM * first.inverseInertia;
      secondRadPerS += morePushNs * point.secondPushArmM * second.inverseInertia;

      const slidingMps = yMps * normalX - xMps * normalY + secondRadPerS * point.secondDragArmM -
        firstRadPerS * point.firstDragArmM;
      const mostDragNs = this.friction * pushNs;
      const dragNs = Math.max(
        -mostDragNs,
        Math.min(point.dragNs - slidingMps * point.dragMassKg, mostDragNs),
      );
      const moreDragNs = dragNs - point.dragNs;
      point.dragNs = dragNs;
      firstRadPerS -= moreDragNs * point.firstDragArmM * first.inverseInertia;
      secondRadPerS += moreDragNs * point.secondDragArmM * second.inverseInertia;

      const xNs = morePushNs * normalX - moreDragNs * normalY,
        yNs = morePushNs * normalY + moreDragNs * normalX;
      firstXMps -= xNs * first.inverseMass;
      firstYMps -= yNs * first.inverseMass;
      secondXMps += xNs * second.inverseMass;
      secondYMps += yNs * second.inverseMass;
      if (pushNs > first.loadNs) first.loadNs = pushNs;
      if (pushNs > second.loadNs) second.loadNs = pushNs;
      changeMps = Math.max(
        changeMps,
        Math.abs(morePushNs) / pushMassKg,
        Math.abs(moreDragNs) / point.dragMassKg,
      );
    }
    first.xMps = firstXMps;
    first.yMps = firstYMps;
    first.turnRadPerS = firstRadPerS;
    second.xMps = secondXMps;
    second.yMps = secondYMps;
    second.turnRadPerS = secondRadPerS;
    return changeMps;
  }
}
