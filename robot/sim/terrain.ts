import type { TableMapData, TransitionData } from "../config/types.ts";
import { FLOAT_ZERO } from "../control/angles.ts";
import { clamp } from "../control/numbers.ts";
import type { Pose } from "../control/pose.ts";
import type { Outline } from "./geometry.ts";

/** A flat slope from an edge on a lower layer to an edge on an upper one. */
class Ramp {
  readonly lower: number;
  readonly upper: number;
  readonly runM: number;
  readonly riseM: number;
  readonly halfWidthM: number;
  private readonly footX: number;
  private readonly footY: number;
  private readonly uphillX: number;
  private readonly uphillY: number;

  constructor(transition: TransitionData, { layers }: TableMapData) {
    const [foot, top] = [{ edge: transition.from, id: transition.fromLayer }, {
      edge: transition.to,
      id: transition.toLayer,
    }]
      .map(({ edge: { startX, startY, endX, endY }, id }) => ({
        layer: layers.findIndex((layer) => layer.id === id),
        xM: (startX + endX) / 200,
        yM: (startY + endY) / 200,
        widthM: Math.hypot(endX - startX, endY - startY) / 100,
      }))
      .sort((a, b) => layers[a.layer].zCm - layers[b.layer].zCm);
    this.lower = foot.layer;
    this.upper = top.layer;
    this.runM = Math.hypot(top.xM - foot.xM, top.yM - foot.yM);
    this.riseM = (layers[top.layer].zCm - layers[foot.layer].zCm) / 100;
    this.halfWidthM = Math.max(foot.widthM, top.widthM) / 2;
    this.footX = foot.xM;
    this.footY = foot.yM;
    this.uphillX = (top.xM - foot.xM) / this.runM;
    this.uphillY = (top.yM - foot.yM) / this.runM;
  }

  /** How far past the foot a point lies, measured on the level. */
  uphillM(xM: number, yM: number): number {
    return (xM - this.footX) * this.uphillX + (yM - this.footY) * this.uphillY;
  }

  /** How far beside the ramp a point lies. Negative within its width. */
  besideM(xM: number, yM: number): number {
    return Math.abs((xM - this.footX) * this.uphillY - (yM - this.footY) * this.uphillX) - this.halfWidthM;
  }

  heightM(xM: number, yM: number): number {
    return this.riseM * clamp(this.uphillM(xM, yM) / this.runM, 0, 1);
  }
}

/** A robot joins a ramp over one of its ends, not from the side or from underneath. */
const JOINING_RANGE_M = 0.01;

/** Which layer of the map the robot is on, and how a ramp tilts it. */
export class Terrain {
  /** The layer of the rotation centre. A ramp belongs to its upper layer. */
  layer: number;
  /** A second layer whose walls are within reach, at the foot of a ramp. Otherwise the same as `layer`. */
  nearLayer: number;
  /** Nose up is positive. */
  pitchRad: number = FLOAT_ZERO;
  /** Left side up is positive. */
  rollRad: number = FLOAT_ZERO;
  /** Called when the robot drops over the side of a ramp. */
  onFall: (() => void) | undefined;
  /** The ramp that the robot is on, or at an end of. */
  ramp: Ramp | undefined;
  private readonly ramps: Ramp[];
  private clearUntilM = FLOAT_ZERO;
  private readonly outline: Outline;
  private readonly reachM: number;

  constructor(
    map: TableMapData | null,
    startLayerId: string | undefined,
    outline: Outline,
    reachM: number,
  ) {
    this.outline = outline;
    this.reachM = reachM;
    this.layer =
      this.nearLayer =
        map?.layers.findIndex(({ id }) => id === (startLayerId ?? map.activeLayerId)) ?? 0;
    this.ramps =
      map?.transitions.map((transition) => new Ramp(transition, map)).filter((ramp) => ramp.runM > 0) ?? [];
    this.clearUntilM = this.ramps.length > 0 ? 0 : Infinity;
  }

  /** The layer whose tape lies under a point near the robot. */
  layerAt(xM: number, yM: number): number {
    const { ramp } = this;
    if (!ramp) return this.layer;
    return ramp.uphillM(xM, yM) > 0 && (this.layer === ramp.upper || ramp.besideM(xM, yM) < 0)
      ? ramp.upper
      : ramp.lower;
  }

  /** `travelM` is an upper bound on how far the robot has moved since the start. */
  follow(pose: Pose, travelM: number): void {
    if (travelM < this.clearUntilM) return;
    const ramp = this.ramp ??= this.findRamp(pose, travelM);
    if (!ramp) return;
    const uphillM = ramp.uphillM(pose.xM, pose.yM);
    const isBeside = ramp.besideM(pose.xM, pose.yM) > 0;
    const hasFallen = isBeside && uphillM > 0 && uphillM < ramp.runM;
    if (hasFallen) this.onFall?.();
    this.layer = uphillM > 0 && !hasFallen ? ramp.upper : ramp.lower;
    if (isBeside || uphillM < -this.reachM || uphillM > ramp.runM + this.reachM) {
      this.ramp = undefined;
      this.nearLayer = this.layer;
      this.pitchRad = this.rollRad = 0;
      return;
    }
    this.nearLayer = ramp.upper;
    const { frontM, rearM, leftM, rightM } = this.outline;
    this.pitchRad = slopeRad(ramp, pose, pose.cos, pose.sin, frontM, rearM);
    this.rollRad = slopeRad(ramp, pose, -pose.sin, pose.cos, leftM, rightM);
  }

  private findRamp({ xM, yM }: Pose, travelM: number): Ramp | undefined {
    let nearestM = Infinity;
    for (const ramp of this.ramps) {
      if (this.layer !== ramp.lower && this.layer !== ramp.upper) continue;
      const uphillM = ramp.uphillM(xM, yM);
      const endM = this.layer === ramp.upper ? ramp.runM + this.reachM : JOINING_RANGE_M;
      const startM = this.layer === ramp.upper ? 0 : -this.reachM;
      const awayM = Math.max(startM - uphillM, uphillM - endM, ramp.besideM(xM, yM));
      if (awayM <= 0) return ramp;
      nearestM = Math.min(nearestM, awayM);
    }
    this.clearUntilM = travelM + nearestM;
    return undefined;
  }
}

/** The slope between two points of the body, which lie `highM` and `lowM` from its centre along a direction. */
function slopeRad(
  ramp: Ramp,
  { xM, yM }: Pose,
  alongX: number,
  alongY: number,
  highM: number,
  lowM: number,
): number {
  const riseM = ramp.heightM(xM + highM * alongX, yM + highM * alongY) -
    ramp.heightM(xM + lowM * alongX, yM + lowM * alongY);
  return Math.atan(riseM / (highM - lowM));
}
