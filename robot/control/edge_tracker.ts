import { toRadians, wrapRadians } from "./angles.ts";
import { clamp } from "./numbers.ts";
import { Pose } from "./pose.ts";

/** Within this error the sensor is on the edge, and beyond the other it sees one colour only. */
const CENTRED = 0.6;
const BLIND = 0.9;
/** At the largest error, the edge is at least this far from the middle of the sensor's view. */
const HALF_VIEW_M = 0.003;
const ANCHOR_STEP_M = 0.004;
/** The edge's direction comes from two points on it that lie this far apart. */
const CHORD_M = 0.025;
const CHORD_WEIGHT = 0.4;
/** The angle at which a blind sensor heads back to the edge that it has left, or looks for one. */
const RETURN_RAD = toRadians(78);
const SEARCH_RAD = toRadians(15);
/** An edge that turns off more sharply than this belongs to another line. */
const SHARPEST_BEND_SLOPE = Math.tan(toRadians(55));
/** How far to the side the sensor looks for a bend. */
const LEAST_PROBE_M = 0.012;
const MOST_PROBE_M = 0.03;
/** A crossing line or a gap is bridged for so long: Botball's tape is 5 cm wide, and may cross at a slant. */
const LEAST_BRIDGE_M = 0.03;
const MOST_BRIDGE_M = 0.1;
const BRIDGE_AIM_M = 0.01;
const BACK_ON_LINE_M = 0.004;
export const LOST_AFTER_M = 0.2;
/** From one colour to the other in less than this is a swing. */
const SWING_TICKS = 20;
const SWING_WEAKENS = 0.4;
const RECOVERY_PER_TICK = 0.05;

/**
 * Remembers where a sensor has seen a line's edge, and says which way that sensor should travel. A sensor's view
 * is a centimetre wide, so a bend and a crossing look alike at first. The sensor probes sideways: if the edge is not
 * where a bend would have taken it, the sensor returns to the old direction and bridges what is in the way.
 */
export class EdgeTracker {
  /** The direction that the sensor should take, in the odometry's frame. */
  courseRad = 0;
  /** How far the robot has travelled since the sensor last saw the edge. */
  blindM = 0;
  private lineRad = 0;
  private hasEdge = false;
  /** While bridging, the sign of the error that began it. Otherwise 0. */
  private bridgedSign = 0;
  /** Whether the edge was found from the black, until the sensor has travelled along it. */
  private cameFromBlack = false;
  /** The last place on the edge, facing along it, and an earlier one. */
  private readonly anchor = new Pose();
  private readonly chordStart = new Pose();
  private readonly seen = new Pose();
  private steeringShare = 1;
  private swungSign = 0;
  private ticksSinceSwing = Infinity;

  /**
   * `strength` scales the angles: with 0, the sensor only keeps to the direction that it has learnt.
   * `blackSign` is the error's sign over black.
   */
  constructor(lineRad: number, private readonly strength: number, private readonly blackSign: number) {
    this.lineRad = lineRad;
  }

  /** Whether the sensor is crossing another line or a gap, so that its reading says nothing of the edge. */
  get isCrossing(): boolean {
    return this.bridgedSign !== 0;
  }

  /** Whether the sensor has left the edge a moment ago, and is probing for it or bridging. */
  get isSwerving(): boolean {
    return this.isCrossing || (this.hasEdge && this.blindM > 0);
  }

  /** Turns the search, while there is no edge to go by. */
  drift(turnRad: number): void {
    if (!this.hasEdge) this.lineRad += turnRad;
  }

  /** `error` is from -1 to 1, and positive where the edge lies to the left of the travel. */
  update(sensor: Pose, error: number, travelledM: number): void {
    const size = Math.abs(error);
    this.blindM = size < BLIND ? 0 : this.blindM + Math.abs(travelledM);
    if (this.blindM > LOST_AFTER_M) this.hasEdge = false;
    if (this.isCrossing) this.bridge(sensor, error);
    else if (this.hasEdge) this.follow(sensor, error);
    else if (size < CENTRED) this.restartAt(sensor, 0);
    else this.cameFromBlack = error * this.blackSign > 0;

    const mostRad = this.strength * (this.hasEdge ? RETURN_RAD : SEARCH_RAD);
    const offRad = this.isCrossing
      ? clamp(-Math.atan(this.anchor.leftToM(sensor) / BRIDGE_AIM_M), -mostRad, mostRad)
      : mostRad * this.calmedShare(error) * error ** 3;
    this.courseRad = this.lineRad + offRad;
  }

  /** Wheels that answer late swing the sensor from one colour to the other. Each swing weakens the steering for a while. */
  private calmedShare(error: number): number {
    this.ticksSinceSwing++;
    if (Math.abs(error) > CENTRED && Math.sign(error) !== this.swungSign) {
      if (this.ticksSinceSwing < SWING_TICKS && this.hasEdge) this.steeringShare *= SWING_WEAKENS;
      this.swungSign = Math.sign(error);
      this.ticksSinceSwing = 0;
    }
    if (this.ticksSinceSwing >= SWING_TICKS) {
      this.steeringShare = Math.min(1, this.steeringShare + RECOVERY_PER_TICK);
    }
    return this.steeringShare;
  }

  private follow(sensor: Pose, error: number): void {
    const { anchor, seen } = this;
    seen.xM = sensor.xM - error * HALF_VIEW_M * anchor.sin;
    seen.yM = sensor.yM + error * HALF_VIEW_M * anchor.cos;
    const alongM = anchor.forwardToM(seen);
    const offLeftM = anchor.leftToM(seen);
    const bendM = alongM * SHARPEST_BEND_SLOPE;
    if (Math.abs(error) < BLIND && alongM >= ANCHOR_STEP_M && Math.abs(offLeftM) <= bendM) {
      this.noteEdge(seen);
    } else if (offLeftM * Math.sign(error) > clamp(bendM, LEAST_PROBE_M, MOST_PROBE_M)) {
      // From black straight into white: that was the far side of a crossing, and the edge is yet to come.
      if (this.cameFromBlack && error * this.blackSign < 0) this.hasEdge = false;
      else this.bridgedSign = Math.sign(error);
    }
  }

  private bridge(sensor: Pose, error: number): void {
    const alongM = this.anchor.forwardToM(sensor);
    const offLeftM = this.anchor.leftToM(sensor);
    const isOnEdge = Math.abs(error) < CENTRED && Math.abs(offLeftM) < BACK_ON_LINE_M;
    const isPast = alongM > LEAST_BRIDGE_M && (isOnEdge || error * this.bridgedSign < -CENTRED);
    if (isPast) this.restartAt(sensor, offLeftM);
    else if (alongM > MOST_BRIDGE_M) this.hasEdge = false;
    if (isPast || !this.hasEdge) this.bridgedSign = 0;
  }

  // The direction is learnt one point late, because the newest may lie on the corner of a crossing.
  private noteEdge(point: Pose): void {
    const { anchor, chordStart } = this;
    if (chordStart.distanceToM(anchor) >= CHORD_M) {
      const chordRad = Math.atan2(anchor.yM - chordStart.yM, anchor.xM - chordStart.xM);
      this.lineRad += CHORD_WEIGHT * wrapRadians(chordRad - this.lineRad);
      this.cameFromBlack = false;
      this.restartAt(anchor, 0);
    }
    anchor.xM = point.xM;
    anchor.yM = point.yM;
  }

  /** Begins a chord at the place on the edge that has `point` `offLeftM` to its left. */
  private restartAt(point: Pose, offLeftM: number): void {
    const { anchor, chordStart } = this;
    this.hasEdge = true;
    anchor.cos = Math.cos(this.lineRad);
    anchor.sin = Math.sin(this.lineRad);
    anchor.xM = chordStart.xM = point.xM + offLeftM * anchor.sin;
    anchor.yM = chordStart.yM = point.yM - offLeftM * anchor.cos;
  }
}
