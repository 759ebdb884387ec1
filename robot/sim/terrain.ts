import type { DriveConfig } from "../config/types.ts";
import type { Pose } from "../control/pose.ts";
import type { Mover } from "./contact/solid.ts";
import type { Outline } from "./geometry.ts";
import { Footing, type Ground, type Ramp, STEP_M } from "./ground.ts";

/** What a robot stands on, and how a ramp tilts it. */
export class Terrain extends Footing {
  /** Nose up is positive. */
  pitchRad = 0;
  /** Left side up is positive. */
  rollRad = 0;
  /** Called when the robot drops over the side of a ramp, or over the edge of a platform. */
  onFall: ((from: string) => void) | undefined;
  /** The ramp that the robot is on, or at an end of. */
  ramp: Ramp | undefined;
  private readonly ground: Ground;
  /** The rectangle that it stands on. */
  private readonly wheels: Outline;
  private readonly reachM: number;

  constructor(ground: Ground, outline: Outline, drive: DriveConfig) {
    super();
    this.ground = ground;
    const [halfBaseM, halfTrackM] = [drive.wheelbaseM / 2, drive.trackWidthM / 2];
    // Where a two-wheeled robot has its caster is not known, so its whole length counts.
    const ends = drive.type === "mecanum" ? { frontM: halfBaseM, rearM: -halfBaseM } : outline;
    this.wheels = { ...ends, leftM: halfTrackM, rightM: -halfTrackM };
    this.reachM = Math.hypot(
      Math.max(outline.frontM, -outline.rearM),
      Math.max(outline.leftM, -outline.rightM),
    );
  }

  /** The layer whose tape lies under a point near the robot. */
  layerAt(xM: number, yM: number): number {
    const { ramp } = this;
    if (!ramp) return this.layer;
    return ramp.uphillM(xM, yM) > 0 && (this.layer === ramp.upper || ramp.besideM(xM, yM) < 0)
      ? ramp.upper
      : ramp.lower;
  }

  setDown(body: Mover, layer: number): void {
    this.ground.setDown(this, body.pose.xM, body.pose.yM, layer);
    this.standOn(body);
  }

  /** Call it when the body has moved. */
  follow(body: Mover): void {
    const { ground, heightM, platform } = this;
    if (ground.isFlat) return;
    ground.follow(this, body.pose.xM, body.pose.yM);
    if (this.heightM < heightM - STEP_M) this.onFall?.(platform ?? "the side of a ramp");
    this.standOn(body);
  }

  private standOn(body: Mover): void {
    const { pose } = body;
    const ramp = this.ramp = this.findRamp(pose);
    body.layer = body.nearLayer = this.layer;
    body.floorM = this.heightM;
    body.lowM = body.highM = this.levelM;
    if (!ramp) return void (this.pitchRad = this.rollRad = 0);
    body.nearLayer = ramp.upper;
    if (ramp.uphillM(pose.xM, pose.yM) < this.reachM) {
      body.lowM = ramp.footM;
      body.highM = ramp.footM + ramp.riseM;
    }
    const { frontM, rearM, leftM, rightM } = this.wheels;
    this.pitchRad = slopeRad(ramp, pose, pose.cos, pose.sin, frontM, rearM);
    this.rollRad = slopeRad(ramp, pose, -pose.sin, pose.cos, leftM, rightM);
  }

  private findRamp({ xM, yM }: Pose): Ramp | undefined {
    const { ground: { ramps }, reachM } = this;
    for (let index = 0; index < ramps.length; index++) {
      const ramp = ramps[index];
      if (ramp.besideM(xM, yM) > 0 || (this.layer !== ramp.lower && this.layer !== ramp.upper)) continue;
      const uphillM = ramp.uphillM(xM, yM);
      if (uphillM < -reachM || uphillM > ramp.runM + reachM) continue;
      if (Math.abs(ramp.heightM(xM, yM) - this.heightM) < STEP_M) return ramp;
    }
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
