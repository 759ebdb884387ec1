import { type Chassis, type MotionController, startHeadingRad } from "./chassis.ts";
import { chordShare, type CurveCaps, endOfPieces, type Piece, pieceTuning, rollM } from "./curve.ts";
import { HeadingHold } from "./heading_hold.ts";
import { CROSS_TRACK_GAIN_PER_S } from "./linear_motion.ts";
import { clamp } from "./numbers.ts";
import { Pose } from "./pose.ts";
import { type AxisTuning, brakingSpeed, ProfiledAxis } from "./profiled_axis.ts";

export interface CurveMotionConfig {
  /** At least one, each with a length or a turn. Each goes on in the direction in which the last one ends. */
  pieces: readonly Piece[];
  /** Where the way begins, in the odometry's frame. The default is where the robot is. */
  start?: Pose;
  /** Above 0, the robot does not stop at the end, and is no faster there than this. */
  exitMps?: number;
  caps?: CurveCaps;
}

/** The wheels answer this late, so the steering is taken from that far ahead... */
const STEERING_LEAD_S = 0.03;
/** ...and averaged over this long, so that no wheel is asked to change its speed at once. */
const STEERING_BLEND_S = 0.12;
/** A robot that cannot strafe aims at the point on its way that lies this far ahead. */
const AIM_AHEAD_M = 0.1;
const MOST_AIM_RAD = 0.3;
/** A robot that is this near to its end tries no longer than this to do better. */
const NEARLY_THERE_M = 0.005;
const ARRIVAL_PATIENCE_S = 1;
/** A robot that is further than this from its point on the way may be on a later span, up to this far ahead. */
const MOST_LEAD_M = 0.002;
const CATCH_UP_M = 0.04;

/** A piece at its place. All `…PerM` are for one metre of `rollM`. */
interface Span {
  fromM: number;
  toM: number;
  start: Pose;
  travelRad: number;
  travelledM: number;
  travelPerM: number;
  turnPerM: number;
  bendPerM: number;
  tuning: AxisTuning;
  /** The most that the spans after it allow at its end. */
  exitMps: number;
}

/** Follows a planned way without stopping, and steers back onto it. */
export class CurveMotion implements MotionController {
  /** Which piece the robot is on. */
  pieceIndex = 0;
  private progressM = 0;
  private arrivedS = 0;
  private readonly spans: Span[];
  private readonly last: Span;
  private readonly stopsAtEnd: boolean;
  /** The point of the way that the robot has reached, facing along the way. */
  private readonly track = new Pose();
  private readonly tuning: AxisTuning;
  private readonly axis: ProfiledAxis;
  private readonly hold: HeadingHold;

  constructor(private readonly chassis: Chassis, config: CurveMotionConfig) {
    const { pose } = chassis.estimate;
    this.spans = layOut(chassis, config);
    const last = this.last = this.spans.at(-1)!;
    this.stopsAtEnd = !config.exitMps;
    this.hold = new HeadingHold(chassis, pose.headingRad);
    this.tuning = { ...last.tuning, limits: { ...this.spans[0].tuning.limits } };
    this.placeTrack();
    this.axis = new ProfiledAxis(this.stopsAtEnd ? last.toM : Infinity, this.tuning, this.measuredMps());
  }

  update(dtS: number): boolean {
    const { chassis, track, hold, last, tuning: { limits } } = this;
    const { pose } = chassis.estimate;
    this.progressM += this.toRoll(track.forwardToM(pose), pose.headingRad - this.headingAt(this.progressM));
    this.placeTrack();
    if (Math.abs(track.forwardToM(pose)) > MOST_LEAD_M) this.catchUp();
    if (!this.stopsAtEnd && this.progressM >= last.toM) return this.arrive();

    const { toM, exitMps, tuning: { limits: own } } = this.spans[this.pieceIndex];
    const stoppableMps = brakingSpeed(Math.max(0, toM - this.progressM), own.deceleration, dtS, exitMps);
    limits.maxVelocity = Math.min(own.maxVelocity, stoppableMps);
    limits.acceleration = own.acceleration;
    limits.deceleration = own.deceleration;
    const rollMps = this.axis.update(this.progressM, this.measuredMps(), dtS);
    const isThere = this.axis.isDone || Math.abs(last.toM - this.progressM) < NEARLY_THERE_M;
    if (isThere && this.stopsAtEnd) {
      this.arrivedS += dtS;
      const isFacing = Math.abs(hold.errorRad) < chassis.motion.angleToleranceRad;
      if ((this.axis.isDone && isFacing) || this.arrivedS > ARRIVAL_PATIENCE_S) return this.arrive();
    }
    this.steer(rollMps, dtS);
    return false;
  }

  /**
   * In a tight bend, progress is read from the heading. A robot that leaves the bend a little early would
   * seem to stay in it for ever, so a later span takes over if it fits the robot's pose better.
   */
  private catchUp(): void {
    const { spans, progressM, pieceIndex } = this;
    let [bestM, leastMisfitM] = [progressM, this.misfitM()];
    for (let index = pieceIndex + 1; spans[index]?.fromM < progressM + CATCH_UP_M; index++) {
      this.progressM = spans[index].fromM;
      this.placeTrack();
      const aheadM = this.track.forwardToM(this.chassis.estimate.pose);
      this.progressM += clamp(aheadM, 0, spans[index].toM - spans[index].fromM);
      this.placeTrack();
      if (this.misfitM() < leastMisfitM) [bestM, leastMisfitM] = [this.progressM, this.misfitM()];
    }
    this.progressM = bestM;
    this.placeTrack();
  }

  /** How far the wheels would have to roll to put the robot on its point of the way. */
  private misfitM(): number {
    const { estimate: { pose }, kinematics } = this.chassis;
    const turnM = (pose.headingRad - this.headingAt(this.progressM)) * kinematics.turnLeverM;
    return Math.hypot(this.track.distanceToM(pose), turnM);
  }

  private arrive(): true {
    this.chassis.intendedHeadingRad = this.headingAt(this.last.toM);
    return true;
  }

  private steer(rollMps: number, dtS: number): void {
    const { chassis, track, hold, progressM } = this;
    const { pose } = chassis.estimate;
    const halfM = Math.max(1e-4, Math.abs(rollMps) * STEERING_BLEND_S / 2);
    const aheadM = progressM + rollMps * STEERING_LEAD_S;
    const perM = rollMps / (2 * halfM);
    const alongMps = perM * (this.travelAt(aheadM + halfM) - this.travelAt(aheadM - halfM));
    const plannedRadPerS = perM * (this.headingAt(aheadM + halfM) - this.headingAt(aheadM - halfM));
    const offLeftM = track.leftToM(pose);
    // The way's direction, seen from the robot.
    const cos = track.cos * pose.cos + track.sin * pose.sin;
    const sin = track.sin * pose.cos - track.cos * pose.sin;
    hold.targetRad = this.headingAt(Math.min(progressM, this.last.toM));
    if (chassis.kinematics.isHolonomic) {
      const mostMps = this.tuning.limits.maxVelocity / 4;
      const acrossMps = clamp(-CROSS_TRACK_GAIN_PER_S * offLeftM, -mostMps, mostMps);
      const turnRadPerS = plannedRadPerS + hold.update(dtS);
      chassis.command(alongMps * cos - acrossMps * sin, alongMps * sin + acrossMps * cos, turnRadPerS);
      return;
    }
    // At the end, the heading matters more than the last millimetres beside the way.
    const weight = clamp((this.last.toM - progressM) / AIM_AHEAD_M, 0, 1);
    hold.targetRad -= weight * clamp(offLeftM / AIM_AHEAD_M, -MOST_AIM_RAD, MOST_AIM_RAD);
    chassis.command(alongMps * cos, 0, plannedRadPerS + hold.update(dtS));
  }

  /** The progress that best explains a travel along the way and a turn, as the wheels see both. */
  private toRoll(travelM: number, turnRad: number): number {
    const { travelPerM, turnPerM } = this.spans[this.pieceIndex];
    const turnWeight = turnPerM * this.chassis.kinematics.turnLeverM ** 2;
    return (travelPerM * travelM + turnWeight * turnRad) / (travelPerM * travelPerM + turnWeight * turnPerM);
  }

  private measuredMps(): number {
    const { track, chassis: { estimate: { pose, forwardMps, leftMps, turnRadPerS } } } = this;
    const cos = track.cos * pose.cos + track.sin * pose.sin;
    const sin = track.sin * pose.cos - track.cos * pose.sin;
    return this.toRoll(forwardMps * cos + leftMps * sin, turnRadPerS);
  }

  /** The first and the last span go on beyond the way's ends. */
  private indexAt(progressM: number): number {
    const { spans } = this;
    let index = this.pieceIndex;
    while (index > 0 && progressM < spans[index].fromM) index--;
    while (index < spans.length - 1 && progressM >= spans[index].toM) index++;
    return index;
  }

  private headingAt(progressM: number): number {
    const { fromM, start, turnPerM } = this.spans[this.indexAt(progressM)];
    return start.headingRad + (progressM - fromM) * turnPerM;
  }

  private travelAt(progressM: number): number {
    const { fromM, travelledM, travelPerM } = this.spans[this.indexAt(progressM)];
    return travelledM + (progressM - fromM) * travelPerM;
  }

  private placeTrack(): void {
    const { track, progressM } = this;
    this.pieceIndex = this.indexAt(progressM);
    const { fromM, start, travelRad, travelPerM, bendPerM } = this.spans[this.pieceIndex];
    const bendRad = (progressM - fromM) * bendPerM;
    const chordM = (progressM - fromM) * travelPerM * chordShare(bendRad);
    track.xM = start.xM + chordM * Math.cos(travelRad + bendRad / 2);
    track.yM = start.yM + chordM * Math.sin(travelRad + bendRad / 2);
    track.headingRad = travelRad + bendRad;
    track.cos = Math.cos(track.headingRad);
    track.sin = Math.sin(track.headingRad);
  }
}

function layOut(chassis: Chassis, config: CurveMotionConfig): Span[] {
  const { motion, kinematics, estimate } = chassis;
  let start = config.start ?? estimate.pose.copy(startHeadingRad(chassis));
  let fromM = 0;
  let travelledM = 0;
  const spans = config.pieces.map((piece): Span => {
    const lengthM = rollM(piece, kinematics);
    const span = {
      fromM,
      toM: fromM + lengthM,
      start,
      travelRad: start.headingRad + piece.directionRad,
      travelledM,
      travelPerM: piece.lengthM / lengthM,
      turnPerM: piece.turnRad / lengthM,
      bendPerM: piece.bendRad / lengthM,
      tuning: pieceTuning(piece, motion, kinematics, config.caps),
      exitMps: 0,
    };
    start = endOfPieces(start, [piece]);
    fromM += lengthM;
    travelledM += piece.lengthM;
    return span;
  });
  let exitMps = config.exitMps ?? 0;
  for (const span of spans.toReversed()) {
    const { maxVelocity, deceleration } = span.tuning.limits;
    span.exitMps = exitMps;
    exitMps = Math.min(maxVelocity, brakingSpeed(span.toM - span.fromM, deceleration, 0, exitMps));
  }
  // The profile brakes for the goal by itself, and must be left room to correct its last millimetres.
  if (!config.exitMps) spans.at(-1)!.exitMps = spans.at(-1)!.tuning.limits.maxVelocity;
  return spans;
}
