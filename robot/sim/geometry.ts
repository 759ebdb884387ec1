import type { EdgeData, RobotConfig, SegmentData, TableMapData } from "../config/types.ts";
import { clamp } from "../control/numbers.ts";

/** A strip with round ends, in metres: a piece of tape or a wall. */
export class Strip {
  readonly startX: number;
  readonly startY: number;
  /** The unit vector from the start to the end. */
  readonly alongX: number;
  readonly alongY: number;
  readonly lengthM: number;

  constructor({ startX, startY, endX, endY }: EdgeData, readonly halfWidthM: number) {
    const lengthCm = Math.hypot(endX - startX, endY - startY);
    this.startX = startX / 100;
    this.startY = startY / 100;
    this.alongX = lengthCm > 0 ? (endX - startX) / lengthCm : 1;
    this.alongY = lengthCm > 0 ? (endY - startY) / lengthCm : 0;
    this.lengthM = lengthCm / 100;
  }

  /** How far along the centre line its nearest point to (x, y) lies. */
  nearestAlongM(xM: number, yM: number): number {
    return clamp((xM - this.startX) * this.alongX + (yM - this.startY) * this.alongY, 0, this.lengthM);
  }

  /** How far a ray goes before it meets the strip, taken as a rectangle. Infinity if it misses. */
  castRayM(xM: number, yM: number, directionX: number, directionY: number): number {
    const { alongX, alongY, halfWidthM } = this;
    const alongM = (xM - this.startX) * alongX + (yM - this.startY) * alongY;
    const acrossM = (yM - this.startY) * alongX - (xM - this.startX) * alongY;
    // A ray that is exactly parallel would divide 0 by 0.
    const alongRate = directionX * alongX + directionY * alongY || 1e-12;
    const acrossRate = directionY * alongX - directionX * alongY || 1e-12;
    const atStart = (-halfWidthM - alongM) / alongRate;
    const atEnd = (this.lengthM + halfWidthM - alongM) / alongRate;
    const atRight = (-halfWidthM - acrossM) / acrossRate;
    const atLeft = (halfWidthM - acrossM) / acrossRate;
    const entersM = Math.max(0, Math.min(atStart, atEnd), Math.min(atRight, atLeft));
    return entersM <= Math.min(Math.max(atStart, atEnd), Math.max(atRight, atLeft)) ? entersM : Infinity;
  }

  /** From the centre line. */
  distanceToM(xM: number, yM: number): number {
    const alongM = this.nearestAlongM(xM, yM);
    const dx = xM - this.startX - alongM * this.alongX;
    const dy = yM - this.startY - alongM * this.alongY;
    return Math.sqrt(dx * dx + dy * dy);
  }
}

/** The segments of one kind, for each layer of the map. */
export function segmentsOf(map: TableMapData | null, kind: SegmentData["kind"]): SegmentData[][] {
  return map?.layers.map(({ segments }) => segments.filter((segment) => segment.kind === kind)) ?? [[]];
}

/** The robot's rectangle, in metres from its rotation centre. */
export interface Outline {
  frontM: number;
  rearM: number;
  leftM: number;
  rightM: number;
}

/** A project that gives no body gets one that just covers its wheels. */
export function outlineOf({ physical, drive }: RobotConfig): Outline {
  const hasBody = physical.widthCm > 0 && physical.lengthCm > 0;
  const axleSpanM = drive.type === "mecanum" ? drive.wheelbaseM : drive.trackWidthM / 2;
  const halfLengthM = hasBody ? physical.lengthCm / 200 : axleSpanM / 2 + drive.wheelRadiusM;
  const halfWidthM = hasBody ? physical.widthCm / 200 : drive.trackWidthM / 2;
  const { forwardCm, strafeCm } = physical.rotationCenter;
  return {
    frontM: halfLengthM - forwardCm / 100,
    rearM: -halfLengthM - forwardCm / 100,
    leftM: halfWidthM - strafeCm / 100,
    rightM: -halfWidthM - strafeCm / 100,
  };
}
