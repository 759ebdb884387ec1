import { Pose } from "../../control/pose.ts";
import type { Pair } from "./pair.ts";

/** A rigid body that moves in the plane. As it is, it stands still and nothing can push it: the table. */
export class Mover {
  // -0 makes V8 store a field as a float in every kind of mover. With 0, the table's would stay whole numbers,
  // and the solver would allocate for each one that it reads. A real match then takes up to a quarter longer.
  readonly pose: Pose = new Pose();
  /** In the table's frame. */
  xMps = -0;
  yMps = -0;
  turnRadPerS = -0;
  inverseMass = -0;
  inverseInertia = -0;
  /** Its share in ending an overlap. By mass, a squeezed piece would never get a robot to move. */
  giveWay = -0;
  /** No point of it lies further from its pose. */
  reachM = -0;
  /** An upper bound on how far any point of it has moved. It tells when to look around again. */
  travelM = -0;
  /** The height that it stands at. */
  floorM = -0;
  /** The same for contacts: a ramp counts as its upper layer, and its foot as both. */
  lowM = -0;
  highM = -0;
  layer = 0;
  nearLayer = 0;
  /** It meets nothing but the table. */
  isAbsent = false;
  readonly solids: Solid[] = [];
  /** What is left of it for a wall that it was set down across. */
  core: Solid | undefined;

  // The solver's notes.
  awakeTick = -1;
  shiftXM = -0;
  shiftYM = -0;
  wasShifted = false;
  /** The hardest push on it in this tick, in newton seconds. */
  loadNs = -0;

  /** How fast its fastest point goes, at most. */
  get topSpeedMps(): number {
    return Math.abs(this.xMps) + Math.abs(this.yMps) + Math.abs(this.turnRadPerS) * this.reachM;
  }

  /** Readies its friction with the floor for a tick's solving. */
  beginRubbing(): void {}

  /** One round of that friction. Returns by how many m/s that changed its speed. */
  rub(): number {
    return 0;
  }

  /** Whether it changed its mass for the load that it is under. */
  brace(): boolean {
    return false;
  }
}

/** A convex outline in metres, counter-clockwise, grown by a radius: one corner gives a circle, two a bar. */
export interface Shape {
  corners: readonly (readonly [number, number])[];
  radiusM: number;
}

export function boxShape(leastX: number, mostX: number, leastY: number, mostY: number): Shape {
  return { corners: [[leastX, leastY], [mostX, leastY], [mostX, mostY], [leastX, mostY]], radiusM: 0 };
}

export function roundShape(radiusM: number): Shape {
  return { corners: [[0, 0]], radiusM };
}

export type SolidKind = "wall" | "piece" | "robot";

/** A shape with a range of heights, fixed to a mover. */
export class Solid {
  /** Where the shape's own frame lies on its owner. */
  readonly offset: Pose = new Pose();
  /** Above the height that its owner stands at. */
  bottomM = 0;
  heightM = 0;
  /** A wall of unknown height stops all that is on its layer, and nothing else. */
  onlyLayer = -1;
  /** How far it gives way to a light push. */
  squashM = 0;
  /** Sensors see it, but it pushes nothing. */
  isGhost = false;
  pairs: Pair[] = [];
  /** Its pairs are good until its owner's travel has reached this. */
  pairedUntilM = -1;
  pairedMark = 0;
  /** How often it has been fixed to a mover. */
  attachments = 0;

  readonly count: number;
  readonly radiusM: number = 0;
  /** On the table, after `update`: x, y and the outward normal of the edge that follows, for each corner. */
  readonly corners: number[];
  /** The upright box around it, after `update`. */
  leastXM = 0;
  mostXM = 0;
  leastYM = 0;
  mostYM = 0;
  private readonly ownCorners: number[];
  private updatedAtM = -1;
  owner: Mover;
  readonly name: string;
  readonly kind: SolidKind;

  constructor(name: string, kind: SolidKind, { corners, radiusM }: Shape, owner: Mover, heightM: number) {
    this.name = name;
    this.kind = kind;
    this.count = corners.length;
    this.radiusM = radiusM;
    this.heightM = heightM;
    this.ownCorners = [];
    corners.forEach(([xM, yM], index) => {
      const [nextX, nextY] = corners[(index + 1) % corners.length];
      const lengthM = Math.hypot(nextX - xM, nextY - yM) || 1;
      this.ownCorners.push(xM, yM, (nextY - yM) / lengthM, (xM - nextX) / lengthM);
    });
    this.corners = this.ownCorners.map(() => 0);
    this.owner = owner;
  }

  /** How far from its owner's pose it reaches. */
  get reachM(): number {
    const { ownCorners, offset } = this;
    let mostM = 0;
    for (let at = 0; at < ownCorners.length; at += 4) {
      mostM = Math.max(mostM, Math.hypot(ownCorners[at], ownCorners[at + 1]));
    }
    return mostM + this.radiusM + Math.hypot(offset.xM, offset.yM);
  }

  /** Fixes it to another mover, or elsewhere on the same one. What was near it is found anew. */
  attach(owner: Mover, offset: Pose): void {
    const index = this.owner.solids.indexOf(this);
    if (index >= 0) this.owner.solids.splice(index, 1);
    owner.solids.push(this);
    this.owner = owner;
    this.attachments++;
    Object.assign(this.offset, offset);
    if (!this.isGhost) owner.reachM = Math.max(owner.reachM, this.reachM);
    this.updatedAtM = this.pairedUntilM = -1;
    for (const pair of this.pairs.splice(0)) pair.leave(this);
  }

  /** Brings `corners` to where the owner is now. */
  update(): void {
    if (this.updatedAtM !== this.owner.travelM) this.transform();
  }

  private transform(): void {
    const { owner: { pose, travelM }, offset, ownCorners, corners, radiusM } = this;
    this.updatedAtM = travelM;
    const xM = pose.xM + offset.xM * pose.cos - offset.yM * pose.sin;
    const yM = pose.yM + offset.xM * pose.sin + offset.yM * pose.cos;
    const cos = pose.cos * offset.cos - pose.sin * offset.sin;
    const sin = pose.sin * offset.cos + pose.cos * offset.sin;
    let leastX = Infinity, mostX = -Infinity, leastY = Infinity, mostY = -Infinity;
    for (let at = 0; at < corners.length; at += 4) {
      const x = corners[at] = xM + ownCorners[at] * cos - ownCorners[at + 1] * sin;
      const y = corners[at + 1] = yM + ownCorners[at] * sin + ownCorners[at + 1] * cos;
      corners[at + 2] = ownCorners[at + 2] * cos - ownCorners[at + 3] * sin;
      corners[at + 3] = ownCorners[at + 2] * sin + ownCorners[at + 3] * cos;
      if (x < leastX) leastX = x;
      if (x > mostX) mostX = x;
      if (y < leastY) leastY = y;
      if (y > mostY) mostY = y;
    }
    this.leastXM = leastX - radiusM;
    this.mostXM = mostX + radiusM;
    this.leastYM = leastY - radiusM;
    this.mostYM = mostY + radiusM;
  }

  /** Whether it has a height in common with what stands from `bottomM` to `topM` on a mover. */
  isLevelWith(mover: Mover, bottomM: number, topM: number): boolean {
    const { onlyLayer, owner } = this;
    if (onlyLayer >= 0) return onlyLayer === mover.layer || onlyLayer === mover.nearLayer;
    // What rests on something does not also stand beside it.
    return mover.lowM + bottomM < owner.highM + this.bottomM + this.heightM - 1e-6 &&
      owner.lowM + this.bottomM < mover.highM + topM - 1e-6;
  }

  /** Whether the upright boxes of two updated solids are within a distance. */
  isWithin(other: Pick<Solid, "leastXM" | "mostXM" | "leastYM" | "mostYM">, distanceM: number): boolean {
    return this.leastXM - distanceM < other.mostXM && other.leastXM - distanceM < this.mostXM &&
      this.leastYM - distanceM < other.mostYM && other.leastYM - distanceM < this.mostYM;
  }

  /** How far a ray goes before it meets the solid. Infinity if it misses. A bar counts as a rectangle. */
  castRayM(xM: number, yM: number, directionX: number, directionY: number): number {
    this.update();
    const { corners, radiusM } = this;
    if (this.count === 1) {
      const aheadM = (corners[0] - xM) * directionX + (corners[1] - yM) * directionY;
      const besideM = (corners[1] - yM) * directionX - (corners[0] - xM) * directionY;
      if (Math.abs(besideM) > radiusM) return Infinity;
      const halfChordM = Math.sqrt(radiusM * radiusM - besideM * besideM);
      return aheadM < -halfChordM ? Infinity : Math.max(0, aheadM - halfChordM);
    }
    let entersM = 0;
    let leavesM = Infinity;
    for (let side = 0; side < Math.max(this.count, 4); side++) {
      const isEnd = side >= this.count;
      const at = (isEnd ? side - this.count : side) * 4;
      const normalX = isEnd ? corners[at + 3] : corners[at + 2];
      const normalY = isEnd ? -corners[at + 2] : corners[at + 3];
      const outsideM = (xM - corners[at]) * normalX + (yM - corners[at + 1]) * normalY - radiusM;
      // A ray that is exactly parallel would divide 0 by 0.
      const rate = directionX * normalX + directionY * normalY || 1e-12;
      if (rate < 0) entersM = Math.max(entersM, -outsideM / rate);
      else leavesM = Math.min(leavesM, -outsideM / rate);
    }
    return entersM <= leavesM ? entersM : Infinity;
  }
}
