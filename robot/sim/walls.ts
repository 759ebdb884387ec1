import type { TableMapData } from "../config/types.ts";
import { FLOAT_ZERO } from "../control/angles.ts";
import { clamp } from "../control/numbers.ts";
import type { Pose } from "../control/pose.ts";
import { type Outline, segmentsOf, Strip } from "./geometry.ts";
import type { Terrain } from "./terrain.ts";

/** Walls nearer than this become contacts before they are touched. It is more than one tick's travel. */
const CONTACT_RANGE_M = 0.012;
const LEAST_HALF_WIDTH_M = 0.001;
const MOST_CONTACTS = 16;
/** The border is a thick wall just outside the table, so that nothing can slip through it. */
const BORDER_HALF_WIDTH_M = 0.5;
/** A deeper overlap at the start is not a robot that was set down against the wall. */
const START_OVERLAP_M = 0.015;
const CENTRE_ONLY: Outline = { frontM: 0.002, rearM: -0.002, leftM: 0.002, rightM: -0.002 };

/** A point of the body that is at or near a wall. Vectors are in the body frame. */
export class Contact {
  /** Negative inside the wall. */
  gapM: number = FLOAT_ZERO;
  /** The unit vector away from the wall. */
  normalForward: number = FLOAT_ZERO;
  normalLeft: number = FLOAT_ZERO;
  /** How the gap grows as the robot turns, in metres a radian. */
  leverM: number = FLOAT_ZERO;
  /** How the point slides along the wall as the robot turns, to the left of the normal. */
  slideLeverM: number = FLOAT_ZERO;
}

class Wall extends Strip {
  /** The robot began inside it. Until the body is clear, it only stops the rotation centre. */
  isStraddled = false;
  /** No contact is possible until the robot's travel has reached this. */
  clearUntilM: number = FLOAT_ZERO;
}

/** Finds where the robot's body meets the map's walls and the table's border. */
export class Walls {
  readonly contacts: Contact[] = Array.from({ length: MOST_CONTACTS }, () => new Contact());
  contactCount = 0;
  private readonly wallsByLayer: Wall[][];
  private readonly border: Wall[];
  /** Those of the layers that the robot can touch. */
  private walls: Wall[] = [];
  private layer = -1;
  private nearLayer = -1;
  private clearUntilM = FLOAT_ZERO;
  private readonly outline: Outline;

  constructor(map: TableMapData | null, outline: Outline) {
    this.outline = outline;
    this.wallsByLayer = segmentsOf(map, "wall").map((walls) =>
      walls.map((wall) => new Wall(wall, Math.max(wall.widthCm / 200, LEAST_HALF_WIDTH_M)))
    );
    this.border = map ? borderOf(map) : [];
  }

  /** How many walls the body lies across. */
  get straddledCount(): number {
    return this.walls.filter((wall) => wall.isStraddled).length;
  }

  /** Takes up the walls of the layers that the robot has come to. */
  follow({ layer, nearLayer }: Terrain, pose: Pose): void {
    if (layer === this.layer && nearLayer === this.nearLayer) return;
    this.layer = layer;
    this.nearLayer = nearLayer;
    this.walls = [...new Set([...this.wallsByLayer[layer], ...this.wallsByLayer[nearLayer], ...this.border])];
    this.noteArrival(pose);
  }

  /** For a robot that has come to `pose` without driving there past these walls. */
  noteArrival(pose: Pose): void {
    for (const wall of this.walls) {
      wall.isStraddled = this.crosses(wall, pose) ||
        this.measure(wall, pose, this.outline, false) < -START_OVERLAP_M;
      wall.clearUntilM = 0;
    }
    this.clearUntilM = 0;
  }

  /** How far a ray goes before it meets a wall. */
  castRayM(xM: number, yM: number, directionX: number, directionY: number): number {
    let nearestM = Infinity;
    for (const wall of this.walls) {
      nearestM = Math.min(nearestM, wall.castRayM(xM, yM, directionX, directionY));
    }
    return nearestM;
  }

  /** `travelM` is an upper bound on how far any point of the body has moved since the start. */
  findContacts(pose: Pose, travelM: number): void {
    this.contactCount = 0;
    if (travelM < this.clearUntilM) return;
    this.clearUntilM = Infinity;
    for (const wall of this.walls) {
      if (travelM >= wall.clearUntilM) {
        wall.clearUntilM = travelM + this.examine(wall, pose) - CONTACT_RANGE_M;
      }
      this.clearUntilM = Math.min(this.clearUntilM, wall.clearUntilM);
    }
  }

  /** Adds a wall's contacts, and returns how far the body can move before that must be done again. */
  private examine(wall: Wall, pose: Pose): number {
    if (!wall.isStraddled) return this.measure(wall, pose, this.outline, true);
    wall.isStraddled = this.crosses(wall, pose) || this.measure(wall, pose, this.outline, false) < 0;
    // A centre that is inside the wall as well is left to find its way out.
    if (wall.distanceToM(pose.xM, pose.yM) > wall.halfWidthM - CONTACT_RANGE_M) {
      this.measure(wall, pose, CENTRE_ONLY, true);
    }
    return 0;
  }

  /** The least gap between a rectangle and a wall: at a corner of the one, or at an end of the other. */
  private measure(wall: Wall, { xM, yM, cos, sin }: Pose, outline: Outline, keepContacts: boolean): number {
    const { frontM, rearM, leftM, rightM } = outline;
    const startX = (wall.startX - xM) * cos + (wall.startY - yM) * sin;
    const startY = (wall.startY - yM) * cos - (wall.startX - xM) * sin;
    const alongX = wall.alongX * cos + wall.alongY * sin;
    const alongY = wall.alongY * cos - wall.alongX * sin;
    let leastGapM = Infinity;
    for (let pair = 0; pair < 6; pair++) {
      const isCorner = pair < 4;
      let bodyX = pair & 1 ? frontM : rearM;
      let bodyY = pair & 2 ? leftM : rightM;
      const alongM = isCorner
        ? clamp((bodyX - startX) * alongX + (bodyY - startY) * alongY, 0, wall.lengthM)
        : (pair & 1) * wall.lengthM;
      const wallX = startX + alongM * alongX;
      const wallY = startY + alongM * alongY;
      if (!isCorner) {
        bodyX = clamp(wallX, rearM, frontM);
        bodyY = clamp(wallY, rightM, leftM);
      }
      const distanceM = Math.sqrt((bodyX - wallX) * (bodyX - wallX) + (bodyY - wallY) * (bodyY - wallY));
      const gapM = distanceM - wall.halfWidthM;
      if (gapM < leastGapM) leastGapM = gapM;
      if (!keepContacts || gapM > CONTACT_RANGE_M || distanceM === 0 || this.contactCount === MOST_CONTACTS) {
        continue;
      }
      const contact = this.contacts[this.contactCount++];
      contact.gapM = gapM;
      contact.normalForward = (bodyX - wallX) / distanceM;
      contact.normalLeft = (bodyY - wallY) / distanceM;
      contact.leverM = bodyX * contact.normalLeft - bodyY * contact.normalForward;
      contact.slideLeverM = bodyX * contact.normalForward + bodyY * contact.normalLeft;
    }
    return leastGapM;
  }

  /** Whether the wall's centre line passes through the body: no axis of either separates them. */
  private crosses(wall: Wall, { xM, yM, cos, sin }: Pose): boolean {
    const { frontM, rearM, leftM, rightM } = this.outline;
    const halfLengthM = (frontM - rearM) / 2;
    const halfWidthM = (leftM - rightM) / 2;
    const alongX = wall.alongX * cos + wall.alongY * sin;
    const alongY = wall.alongY * cos - wall.alongX * sin;
    const reachM = wall.lengthM / 2;
    const middleX = (wall.startX - xM) * cos + (wall.startY - yM) * sin + alongX * reachM -
      (frontM + rearM) / 2;
    const middleY = (wall.startY - yM) * cos - (wall.startX - xM) * sin + alongY * reachM -
      (leftM + rightM) / 2;
    return Math.abs(middleX) < halfLengthM + reachM * Math.abs(alongX) &&
      Math.abs(middleY) < halfWidthM + reachM * Math.abs(alongY) &&
      Math.abs(middleX * alongY - middleY * alongX) <
        halfLengthM * Math.abs(alongY) + halfWidthM * Math.abs(alongX);
  }
}

function borderOf({ widthCm, heightCm }: TableMapData): Wall[] {
  const outCm = BORDER_HALF_WIDTH_M * 100;
  const xs = [-outCm, widthCm + outCm, widthCm + outCm, -outCm];
  const ys = [-outCm, -outCm, heightCm + outCm, heightCm + outCm];
  return xs.map((startX, side) =>
    new Wall(
      { startX, startY: ys[side], endX: xs[(side + 1) % 4], endY: ys[(side + 1) % 4] },
      BORDER_HALF_WIDTH_M,
    )
  );
}
