import { type Field, POSITIVE } from "../config/field.ts";
import type { RobotConfig } from "../config/types.ts";
import { Pose } from "../control/pose.ts";
import type { Body } from "./body.ts";
import { relativePose } from "./geometry.ts";
import { type GripperMount, readMount, readTravel, type ServoTravel } from "./gripper_mount.ts";
import type { Piece } from "./piece.ts";
import type { World } from "./world.ts";

/** How far the jaws have gone from open to closed when they take hold, and when they let go. */
const HOLDING_SHARE = 0.75;
const LETTING_GO_SHARE = 0.5;
// Estimates of a claw made of Botball parts.
const USUAL_WIDTH_CM = 10;
const USUAL_DEPTH_CM = 5;
const USUAL_JAW_HEIGHT_CM = 2;
/** The jaws' tips reach this far beyond the gripper's place, or to the middle of a piece that covers it. */
const LEAST_REACH_M = 0.015;
/** A container is taken by its rim, from this near. */
const RIM_M = 0.02;
const NEAR_MISS_M = 0.15;
const WAYS = [["ahead", "behind"], ["to the left", "to the right"], ["above", "below"]];

/** A piece in a gripper, as seen from the middle of the jaws. */
export interface Hold {
  piece: Piece;
  offset: Pose;
  heightM: number;
}

/** A claw. It takes what lies between its jaws as they close, and lets go as they open. */
export class Gripper {
  readonly name: string;
  holds: Hold[] = [];
  private readonly jaws: ServoTravel;
  private readonly mount: GripperMount;
  private readonly widthM: number;
  private readonly depthM: number;
  private readonly halfHeightM: number;
  /** The kinds that it takes. Without any, all but containers. */
  private readonly kinds: string[];
  private closedShare: number;

  constructor(
    config: RobotConfig,
    entry: Field,
    private readonly robot: {
      body: Body;
      world: World;
      servoDeg: Float64Array;
      onNote?: (text: string) => void;
    },
  ) {
    this.name = entry.key;
    this.jaws = readTravel(config, entry, "open", "closed");
    this.mount = readMount(config, entry);
    this.widthM = entry.get("width_cm").number(USUAL_WIDTH_CM, POSITIVE) / 100;
    this.depthM = entry.get("depth_cm").number(USUAL_DEPTH_CM, POSITIVE) / 100;
    this.halfHeightM = entry.get("height_cm").number(USUAL_JAW_HEIGHT_CM, POSITIVE) / 200;
    this.kinds = entry.get("takes").items().map((item) => item.text(""));
    entry.checkKeys();
    this.closedShare = this.jaws.shareAt(robot.servoDeg);
  }

  /** Call it when a servo has moved. */
  follow(): void {
    const { servoDeg, body } = this.robot;
    const share = this.jaws.shareAt(servoDeg);
    const isClosing = share > this.closedShare && share >= HOLDING_SHARE && this.closedShare < 1;
    const wasClosed = this.closedShare >= HOLDING_SHARE;
    this.closedShare = share;
    if (this.holds.length > 0) {
      if (this.mount.update(servoDeg)) this.carry();
      if (share <= LETTING_GO_SHARE) this.letGo();
    } else if (isClosing && !body.isAbsent) this.takeHold(!wasClosed);
  }

  /** For servos and pieces that are as they were in an earlier run. */
  restore(holds: Hold[]): void {
    this.closedShare = this.jaws.shareAt(this.robot.servoDeg);
    this.mount.update(this.robot.servoDeg);
    this.hold(holds);
  }

  private takeHold(tellsOfMiss: boolean): void {
    const { mount, robot: { body, world, servoDeg } } = this;
    mount.update(servoDeg);
    const middle = body.pose.compose(mount.pose);
    const middleM = body.floorM + mount.heightM;
    const within = world.pieces.all.filter((piece) => this.isBetweenJaws(piece, middle, middleM));
    const taken = within.filter((piece) => !within.some((other) => piece.isAbove(other)));
    this.hold(taken.map((piece) => {
      const offset = relativePose(middle, piece.place);
      // The jaws draw a single piece to their middle. One that lies against the body stays there.
      if (taken.length === 1 && !piece.data.isContainer) {
        Object.assign(offset, { yM: 0 }, mount.isArm && { xM: 0 });
      }
      return { piece, offset, heightM: piece.bottomM - middleM };
    }));
    if (taken.length > 0) this.tell(`takes ${taken.map(({ data }) => data.name).join(" and ")}`);
    else if (tellsOfMiss) this.tellOfNearMiss(middle, middleM);
  }

  private tellOfNearMiss(middle: Pose, middleM: number): void {
    const [nearest] = this.robot.world.pieces.all.filter((piece) => this.mayTake(piece)).map((piece) => {
      const { xM, yM } = relativePose(middle, piece.place);
      const offsetsM = [xM, yM, piece.bottomM + piece.solid.heightM / 2 - middleM];
      return { name: piece.data.name, offsetsM, distanceM: Math.hypot(...offsetsM) };
    }).sort((a, b) => a.distanceM - b.distanceM);
    if (!(nearest?.distanceM < NEAR_MISS_M)) return;
    const ways = nearest.offsetsM.map((offsetM, axis) =>
      `${Math.abs(100 * offsetM).toFixed(1)} cm ${WAYS[axis][Number(offsetM < 0)]}`
    );
    this.tell(`closes on nothing: the middle of ${nearest.name} is ${ways[0]}, ${ways[1]} and ${ways[2]}`);
  }

  private tell(text: string): void {
    this.robot.onNote?.(`The simulated ${this.name} ${text}`);
  }

  private mayTake({ isOnTable, heldBy, data: { kind, isContainer } }: Piece): boolean {
    return isOnTable && heldBy === null && (this.kinds.length > 0 ? this.kinds.includes(kind) : !isContainer);
  }

  private isBetweenJaws(piece: Piece, middle: Pose, middleM: number): boolean {
    const { data: { isContainer, isSoft, sizeCm: [lengthCm, widthCm] }, bottomM, solid } = piece;
    if (!this.mayTake(piece)) return false;
    if (bottomM > middleM + this.halfHeightM || bottomM + solid.heightM < middleM - this.halfHeightM) {
      return false;
    }
    if (isContainer) return piece.covers(middle.xM, middle.yM, RIM_M);
    const { place } = piece;
    const halfM = Math.min(lengthCm, widthCm) / 200;
    const aheadM = middle.forwardToM(place);
    return (isSoft || 2 * halfM <= this.widthM) && Math.abs(middle.leftToM(place)) <= this.widthM / 2 &&
      aheadM <= Math.max(halfM, LEAST_REACH_M) && aheadM >= -this.depthM;
  }

  private hold(holds: Hold[]): void {
    this.holds = holds;
    for (const { piece } of holds) {
      piece.lift();
      piece.heldBy = this.name;
    }
    this.carry();
  }

  private carry(): void {
    const { mount, robot: { body, world } } = this;
    for (const { piece, offset, heightM } of this.holds) {
      const bottomM = Math.max(mount.heightM + heightM, -body.floorM);
      world.pieces.carry(piece, body, mount.pose.compose(offset), bottomM, mount.isArm);
    }
  }

  private letGo(): void {
    const { body, world } = this.robot, { pieces } = world;
    for (const { piece } of this.holds.splice(0)) {
      const { offset, bottomM } = piece.solid;
      const trayM = body.trayHeightM(offset, bottomM);
      if (trayM === undefined) pieces.drop(piece, piece.place, piece.bottomM, body.layer);
      else {
        piece.lift();
        pieces.carry(piece, body, offset.copy(), trayM, true);
      }
      this.tell(
        `lets go of ${piece.data.name}, which rests on ${world.stateOf(piece).restsOn ?? "the floor"}`,
      );
    }
  }
}
