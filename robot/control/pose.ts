import type { TablePose } from "../config/types.ts";
import { toDegrees, toRadians, wrapRadians } from "./angles.ts";

/** Up to this turn, a few terms of the series give its sine and cosine to ten digits. */
const SMALL_TURN_RAD = 0.06;

/** A position and heading in a right-handed frame. The heading is not wrapped, so it counts whole turns. */
export class Pose {
  xM = 0;
  yM = 0;
  headingRad = 0;
  /** Of the heading. */
  cos = 0;
  sin = 0;

  constructor(xM = 0, yM = 0, headingRad = 0) {
    this.xM = xM;
    this.yM = yM;
    this.headingRad = headingRad;
    this.cos = Math.cos(headingRad);
    this.sin = Math.sin(headingRad);
  }

  static fromTable({ xCm, yCm, headingDeg }: TablePose): Pose {
    return new Pose(xCm / 100, yCm / 100, toRadians(headingDeg));
  }

  /** Moves by one tick's displacement, given in the body frame. */
  advance(forwardM: number, leftM: number, turnRad: number): void {
    const { cos, sin } = this;
    this.headingRad += turnRad;
    if (Math.abs(turnRad) < SMALL_TURN_RAD) {
      const square = turnRad * turnRad;
      const turnCos = 1 - square * (1 / 2 - square * (1 / 24 - square * (1 / 720)));
      const turnSin = turnRad * (1 - square * (1 / 6 - square * (1 / 120)));
      this.cos = cos * turnCos - sin * turnSin;
      this.sin = sin * turnCos + cos * turnSin;
    } else {
      this.cos = Math.cos(this.headingRad);
      this.sin = Math.sin(this.headingRad);
    }
    // The mean of the two directions is the chord's, and as good as the exact arc for one tick's turn.
    const meanCos = (cos + this.cos) / 2;
    const meanSin = (sin + this.sin) / 2;
    this.xM += forwardM * meanCos - leftM * meanSin;
    this.yM += forwardM * meanSin + leftM * meanCos;
  }

  /** This position, with the same heading or another one. */
  copy(headingRad: number = this.headingRad): Pose {
    return new Pose(this.xM, this.yM, headingRad);
  }

  /** How far `other` lies ahead of this pose. */
  forwardToM(other: Pose): number {
    return (other.xM - this.xM) * this.cos + (other.yM - this.yM) * this.sin;
  }

  /** How far `other` lies to the left of this pose. */
  leftToM(other: Pose): number {
    return (other.yM - this.yM) * this.cos - (other.xM - this.xM) * this.sin;
  }

  distanceToM(other: Pose): number {
    return Math.sqrt((other.xM - this.xM) ** 2 + (other.yM - this.yM) ** 2);
  }

  /** The pose that lies at `relative` when seen from this one. */
  compose(relative: Pose): Pose {
    return new Pose(
      this.xM + relative.xM * this.cos - relative.yM * this.sin,
      this.yM + relative.xM * this.sin + relative.yM * this.cos,
      this.headingRad + relative.headingRad,
    );
  }

  /** In centimetres and degrees within (-180, 180], to three decimals. */
  toTable(): TablePose {
    const round = (value: number): number => Math.round(value * 1000) / 1000 + 0;
    const headingDeg = round(toDegrees(wrapRadians(this.headingRad)));
    return {
      xCm: round(this.xM * 100),
      yCm: round(this.yM * 100),
      headingDeg: headingDeg === -180 ? 180 : headingDeg,
    };
  }
}
