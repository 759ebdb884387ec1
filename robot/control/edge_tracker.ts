import { clamp, FLOAT_ZERO, toRadians, wrapRadians } from "./angles.ts";
import { Pose } from "./pose.ts";

/** Within this error the sensor is on the edge, and beyond the other it sees one colour only. */
const CENTRED = 0.6;
const BLIND = 0.9;
/** The edge's direction comes from two points on it that lie this far apart. */
const CHORD_M = 0.025;
const CHORD_WEIGHT = 0.6;
/** The angle at which a blind sensor heads back to the edge that it has left, or looks for one. */
const RETURN_RAD = toRadians(50);
const SEARCH_RAD = toRadians(15);
/** A sensor that has turned off more sharply than this, and is still blind, is not at a bend. */
const SHARPEST_BEND_SLOPE = Math.tan(toRadians(35));
const LEAST_PROBE_M = 0.006;
/** A crossing line or a gap is bridged for this long: Botball's tape is 5 cm wide. */
const BRIDGE_M = 0.08;
const BRIDGE_AIM_M = 0.02;
export const LOST_AFTER_M = 0.2;

/**
 * Remembers where a sensor has seen a line's edge, and says which way that sensor should travel. A sensor's view
 * is a centimetre wide, and outside it a PID cannot tell a bend from a crossing, or how far off it is.
 */
export class EdgeTracker {
  /** The direction that the sensor should take, in the odometry's frame. */
  courseRad = FLOAT_ZERO;
  /** How far the robot has travelled since the sensor last saw the edge. */
  blindM = FLOAT_ZERO;
  private lineRad = FLOAT_ZERO;
  private hasEdge = false;
  private mayBridge = false;
  private isBridging = false;
  /** The last place on the edge, facing along it, and an earlier one. */
  private readonly anchor = new Pose();
  private readonly chordStart = new Pose();

  /** `strength` scales the angles: with 0, the sensor only keeps to the direction that it has learnt. */
  constructor(lineRad: number, private readonly strength: number) {
    this.lineRad = lineRad;
  }

  /** Turns the search, while there is no edge to go by. */
  drift(turnRad: number): void {
    if (!this.hasEdge) this.lineRad += turnRad;
  }

  /** `error` is from -1 to 1, and positive where the edge lies to the left of the travel. */
  update(sensor: Pose, error: number, travelledM: number): void {
    const size = Math.abs(error);
    this.blindM = size < BLIND ? 0 : this.blindM + travelledM;
    if (size < CENTRED) this.noteEdge(sensor);
    if (this.blindM > LOST_AFTER_M) this.hasEdge = false;

    const alongM = this.anchor.forwardToM(sensor);
    const offLeftM = this.anchor.leftToM(sensor);
    const probedM = offLeftM * Math.sign(error);
    if (this.mayBridge && size >= BLIND && probedM > Math.max(LEAST_PROBE_M, alongM * SHARPEST_BEND_SLOPE)) {
      this.isBridging = true;
    }
    if (this.isBridging && (alongM > BRIDGE_M || size < BLIND)) this.isBridging = this.mayBridge = false;

    const mostRad = this.strength * (this.hasEdge ? RETURN_RAD : SEARCH_RAD);
    const offRad = this.isBridging
      ? clamp(-offLeftM / BRIDGE_AIM_M, -mostRad, mostRad)
      : mostRad * error ** 3;
    this.courseRad = this.lineRad + offRad;
  }

  /** Whether the sensor is crossing another line or a gap, so that its reading says nothing of the edge. */
  get isCrossing(): boolean {
    return this.isBridging;
  }

  private noteEdge(sensor: Pose): void {
    const { anchor, chordStart } = this;
    const chordM = chordStart.distanceToM(sensor);
    if (this.hasEdge && chordM >= CHORD_M) {
      const chordRad = Math.atan2(sensor.yM - chordStart.yM, sensor.xM - chordStart.xM);
      this.lineRad += CHORD_WEIGHT * wrapRadians(chordRad - this.lineRad);
      this.mayBridge = true;
    }
    if (!this.hasEdge || chordM >= CHORD_M) {
      chordStart.xM = sensor.xM;
      chordStart.yM = sensor.yM;
      anchor.cos = Math.cos(this.lineRad);
      anchor.sin = Math.sin(this.lineRad);
    }
    this.hasEdge = true;
    anchor.xM = sensor.xM;
    anchor.yM = sensor.yM;
  }
}
