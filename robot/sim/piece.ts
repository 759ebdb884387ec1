import type { PieceData } from "../config/types.ts";
import { Pose } from "../control/pose.ts";
import { GRAVITY_MPS2, TICK_S } from "../io/robot_io.ts";
import { boxShape, Mover, roundShape, Solid } from "./contact/solid.ts";
import { SETTLED_MPS } from "./contact/space.ts";
import { Footing, type Ground } from "./ground.ts";

// Estimates.
const FLOOR_FRICTION = 0.4;
/** A soft piece gives way by this share of its half width, from each side. */
const SQUASH_SHARE = 0.7;
const CONTAINER_FLOOR_M = 0.005;

/** A squeezed piece counts as this heavy for each newton second of the push on it. */
const BRACED_KG_PER_NS = 3;
/** The band around a ramp's foot in which a piece meets those on both its layers. */
const FOOT_M = 0.15;

/** A game piece. As a mover it is itself and all that rests on it: nothing tips over, so they slide as one. */
export class Piece extends Mover {
  readonly data: PieceData;
  readonly solid: Solid;
  readonly footing: Footing = new Footing();
  /** The piece under it, or the container that it is in. */
  base: Piece | undefined;
  readonly riders: Piece[] = [];
  /** Where it lies on its base. */
  seat: Pose = new Pose();
  seatHeightM = 0;
  /** The name of the gripper. */
  heldBy: string | null = null;
  /** False until a dispenser lets it out. */
  isOnTable = false;
  private massKg = 0;
  private solverMassKg = 0;
  /** The radius at which its mass, and its friction, act in a turn. */
  private readonly gyrationM: number = 0;
  private rubXNs = 0;
  private rubYNs = 0;
  private rubTurnNs = 0;

  constructor(data: PieceData) {
    super();
    const [lengthM, widthM, heightM] = data.sizeCm.map((cm) => cm / 100);
    const isRound = data.shape === "round";
    const shape = isRound
      ? roundShape(lengthM / 2)
      : boxShape(-lengthM / 2, lengthM / 2, -widthM / 2, widthM / 2);
    this.data = data;
    this.giveWay = 1;
    this.solid = new Solid(data.name, "piece", shape, this, heightM);
    if (data.isSoft) this.solid.squashM = SQUASH_SHARE * Math.min(lengthM, widthM) / 2;
    this.gyrationM = isRound ? lengthM / Math.sqrt(8) : Math.hypot(lengthM, widthM) / Math.sqrt(12);
  }

  /** Where it is on the table, whatever carries it. */
  get place(): Pose {
    return this.solid.owner.pose.compose(this.solid.offset);
  }

  /** The height of its underside above the table's floor. */
  get bottomM(): number {
    return this.solid.owner.floorM + this.solid.bottomM;
  }

  /** The height at which another piece rests on it, or in it. */
  get seatM(): number {
    return this.bottomM + (this.data.isContainer ? CONTAINER_FLOOR_M : this.solid.heightM);
  }

  /** Whether a point is within its outline, grown by a margin. */
  covers(xM: number, yM: number, marginM = 0): boolean {
    const { solid, data: { shape, sizeCm } } = this;
    solid.update();
    if (xM < solid.leastXM - marginM || xM > solid.mostXM + marginM) return false;
    if (yM < solid.leastYM - marginM || yM > solid.mostYM + marginM) return false;
    const { place } = this, point = new Pose(xM, yM);
    if (shape === "round") return place.distanceToM(point) <= sizeCm[0] / 200 + marginM;
    return Math.abs(place.forwardToM(point)) <= sizeCm[0] / 200 + marginM &&
      Math.abs(place.leftToM(point)) <= sizeCm[1] / 200 + marginM;
  }

  /** Whether it rests on `other`, at any remove. */
  isAbove(other: Piece): boolean {
    return this.base !== undefined && (this.base === other || this.base.isAbove(other));
  }

  /** Itself and all that rests on it. */
  stack(): Piece[] {
    return [this, ...this.riders.flatMap((rider) => rider.stack())];
  }

  /** Fixes it, and all that rests on it, to a mover. */
  hang(owner: Mover, offset: Pose, bottomM: number, isGhost: boolean): void {
    this.solid.isGhost = isGhost;
    this.solid.bottomM = bottomM;
    this.solid.attach(owner, offset);
    for (const rider of this.riders) {
      rider.hang(
        owner,
        offset.compose(rider.seat),
        bottomM + rider.seatHeightM,
        isGhost || this.data.isContainer,
      );
    }
  }

  /** Puts it on its footing, where it is a mover of its own. */
  standAt(pose: Pose, ground: Ground): void {
    Object.assign(this.pose, pose);
    this.hang(this, new Pose(), 0, false);
    this.takeFooting(ground);
    this.weighStack();
  }

  sitOn(base: Piece, seat: Pose, seatHeightM: number): void {
    const { owner, offset, bottomM, isGhost } = base.solid;
    Object.assign(this, { base, seat, seatHeightM });
    base.riders.push(this);
    this.hang(owner, offset.compose(seat), bottomM + seatHeightM, isGhost || base.data.isContainer);
    if (owner instanceof Piece) owner.weighStack();
  }

  /** Frees it from all that carries it. It must then be hung or stood somewhere. */
  lift(): void {
    const { base, solid: { owner } } = this;
    base?.riders.splice(base.riders.indexOf(this), 1);
    this.base = undefined;
    this.heldBy = null;
    this.xMps =
      this.yMps =
      this.turnRadPerS =
      this.loadNs =
        0;
    if (base && owner instanceof Piece) owner.weighStack();
  }

  private weighStack(): void {
    this.massKg = this.stack().reduce((sum, { data }) => sum + data.massG / 1000, 0);
    this.setSolverMass(this.massKg);
  }

  private setSolverMass(massKg: number): void {
    this.solverMassKg = massKg;
    this.inverseMass = 1 / massKg;
    this.inverseInertia = this.inverseMass / (this.gyrationM * this.gyrationM);
  }

  override beginRubbing(): void {
    this.setSolverMass(Math.max(this.massKg, BRACED_KG_PER_NS * this.loadNs));
    if (this.topSpeedMps === 0) this.rubXNs = this.rubYNs = this.rubTurnNs = 0;
    this.xMps += this.rubXNs * this.inverseMass;
    this.yMps += this.rubYNs * this.inverseMass;
    this.turnRadPerS += this.rubTurnNs * this.inverseMass / this.gyrationM;
  }

  override brace(): boolean {
    const massKg = BRACED_KG_PER_NS * this.loadNs;
    if (massKg < 1.5 * this.solverMassKg) return false;
    this.setSolverMass(massKg);
    return true;
  }

  /** Sliding and turning share one limit of friction, so a piece that slides turns easily. */
  override rub(): number {
    const { solverMassKg, inverseMass, gyrationM } = this;
    const xNs = this.rubXNs - this.xMps * solverMassKg;
    const yNs = this.rubYNs - this.yMps * solverMassKg;
    const turnNs = this.rubTurnNs - this.turnRadPerS * gyrationM * solverMassKg;
    const mostNs = FLOOR_FRICTION * GRAVITY_MPS2 * TICK_S * this.massKg;
    const share = Math.min(1, mostNs / Math.sqrt(xNs * xNs + yNs * yNs + turnNs * turnNs));
    const xMps = (xNs * share - this.rubXNs) * inverseMass;
    const yMps = (yNs * share - this.rubYNs) * inverseMass;
    const rimMps = (turnNs * share - this.rubTurnNs) * inverseMass;
    this.rubXNs = xNs * share;
    this.rubYNs = yNs * share;
    this.rubTurnNs = turnNs * share;
    this.xMps += xMps;
    this.yMps += yMps;
    this.turnRadPerS += rimMps / gyrationM;
    return Math.abs(xMps) + Math.abs(yMps) + Math.abs(rimMps);
  }

  /** Ends a tick, with a step of at most `mostM`. False if it is at rest. */
  slide(mostM: number, ground: Ground): boolean {
    const { pose } = this;
    const stepM = this.topSpeedMps * TICK_S;
    const share = stepM < SETTLED_MPS * TICK_S ? 0 : Math.min(1, mostM / stepM);
    const xM = (this.xMps *= share) * TICK_S, yM = (this.yMps *= share) * TICK_S;
    this.turnRadPerS *= share;
    if (share === 0) return false;
    pose.xM += xM;
    pose.yM += yM;
    pose.advance(0, 0, this.turnRadPerS * TICK_S);
    this.travelM += stepM * share;
    if (ground.isFlat) return true;
    ground.follow(this.footing, pose.xM, pose.yM);
    this.takeFooting(ground);
    return true;
  }

  private takeFooting({ ramps }: Ground): void {
    const { footing, pose: { xM, yM } } = this;
    this.layer = this.nearLayer = footing.layer;
    this.floorM = footing.heightM;
    this.lowM = this.highM = footing.levelM;
    if (footing.heightM === footing.levelM) return;
    for (const ramp of ramps) {
      if (ramp.besideM(xM, yM) < 0 && Math.abs(ramp.uphillM(xM, yM)) < FOOT_M) this.lowM = ramp.footM;
    }
  }
}
