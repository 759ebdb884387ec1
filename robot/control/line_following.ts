import type { PidGains } from "../config/types.ts";
import { toRadians, wrapRadians } from "./angles.ts";
import { axisTuning, type Chassis, type MotionController } from "./chassis.ts";
import { EdgeTracker } from "./edge_tracker.ts";
import { HeadingHold } from "./heading_hold.ts";
import { clamp } from "./numbers.ts";
import { PidController } from "./pid.ts";
import { Pose } from "./pose.ts";
import { type AxisTuning, brakingSpeed } from "./profiled_axis.ts";

export type Correction = "angular" | "lateral" | "forward";

export interface LineFollowingConfig {
  /** The travel while the robot is on the line. */
  forwardMps: number;
  leftMps: number;
  /** The axis that keeps the robot there. */
  correction: Correction;
  /** Positive where the robot must move counter-clockwise, left or forward: up to 0.5 for one sensor, 1 for two. */
  readError(): number;
  /** For one sensor: the sign of that error over black. */
  blackSign: number;
  isPair: boolean;
  /** Their output is in rad/s, or a share of the axis' top speed. */
  gains: Partial<PidGains> & { kp: number };
  /** From the rotation centre, where it is known. For a pair, the point between the two. */
  sensor: Pose | undefined;
  /** False leaves the PID to itself. */
  isAssisted: boolean;
  holdsHeading: boolean;
  headingRad?: number;
  /** May be infinite. */
  distanceM: number;
  /** True speeds up gently and measures along the path. False starts at once and measures in a straight line. */
  isProfiled: boolean;
  brakesAtEnd: boolean;
}

/** The assistance has its full strength from this gain on, and fades out below it. */
const ASSISTED_FROM_KP = 0.2;
const USUAL_LEVER_M = 0.1;
const LEAST_LEVER_M = 0.03;
const STEEPEST_RAD = toRadians(80);
/** The angle at which one of a pair leaves the line that it is over. */
const PAIR_RETURN_RAD = toRadians(45);
/** From this angle on, the sensor moves no faster than that, so that it does not overshoot what it looks for. */
const PROBING_RAD = toRadians(35);
const PROBING_MPS = 0.05;
/** The wheels go on for about this long after they are told to stop. */
const STOPPING_S = 0.03;
/** A robot that circles gets no further in a straight line, so the path ends the move at this many times the distance. */
const MOST_DETOUR = 1.5;

/** Travels along a line, with a PID on the sensors' error and an `EdgeTracker` for what the PID cannot see. */
export class LineFollowing implements MotionController {
  /** How far the robot has travelled along the line. */
  pathM = 0;
  private speedMps = 0;
  /** The heading when the sensor was last on the edge. */
  private onEdgeRad = 0;
  private readonly start: Pose;
  private readonly last: Pose;
  private readonly sensorAt = new Pose();
  private readonly cruiseMps: number;
  /** The direction of travel, from the robot's forward direction. */
  private readonly travel: Pose;
  /** 1 if a positive correction moves the sensor to the left of the travel, else -1. */
  private readonly toLeft: number;
  private readonly sensor: Pose;
  private readonly strength: number;
  private readonly tuning: AxisTuning;
  private readonly pid: PidController;
  private readonly tracker: EdgeTracker;
  private readonly hold: HeadingHold | undefined;

  constructor(private readonly chassis: Chassis, private readonly config: LineFollowingConfig) {
    const { forwardMps, leftMps, correction } = config;
    const { estimate, estimate: { pose } } = chassis;
    this.start = pose.copy();
    this.last = pose.copy();
    this.cruiseMps = Math.hypot(forwardMps, leftMps);
    const travel = this.travel = new Pose(0, 0, Math.atan2(leftMps, forwardMps));
    this.toLeft = correction === "angular" ? 1 : Math.sign(correction === "lateral" ? forwardMps : -leftMps);
    this.sensor = config.sensor ?? travel.compose(new Pose(USUAL_LEVER_M));
    // Steering swings a sensor that trails the wrong way first, and no course can be set for it.
    const trails = correction === "angular" && travel.forwardToM(this.sensor) < -LEAST_LEVER_M;
    this.strength = config.isAssisted && !trails ? clamp(config.gains.kp / ASSISTED_FROM_KP, 0, 1) : 0;
    this.tuning = axisTuning(chassis, forwardMps === 0 ? "lateral" : "linear", 1);
    this.speedMps = Math.max(0, estimate.forwardMps * travel.cos + estimate.leftMps * travel.sin);
    this.pid = new PidController(config.gains);
    this.hold = config.holdsHeading ? new HeadingHold(chassis, config.headingRad) : undefined;
    this.tracker = new EdgeTracker(
      (this.hold?.targetRad ?? pose.headingRad) + travel.headingRad,
      this.strength,
      this.toLeft * config.blackSign,
    );
  }

  /** For one sensor: how far the robot has travelled without seeing the edge. */
  get blindM(): number {
    return this.tracker.blindM;
  }

  update(dtS: number): boolean {
    const { chassis, config, tracker, travel, toLeft } = this;
    const travelledM = this.measureTravel();
    const leftM = this.distanceLeftM();
    if (leftM <= 0) return true;

    const error = config.readError();
    const headingRad = chassis.estimate.pose.headingRad + travel.headingRad;
    let courseRad = this.strength * PAIR_RETURN_RAD * toLeft * error * Math.abs(error);
    if (!config.isPair) {
      tracker.update(this.placeSensor(), 2 * toLeft * error, travelledM);
      courseRad = this.strength > 0 ? wrapRadians(tracker.courseRad - headingRad) : 0;
    }
    courseRad = clamp(courseRad, -STEEPEST_RAD, STEEPEST_RAD);
    const fullMps = this.nextSpeedMps(leftM, dtS);
    const probing = config.isPair ? 0 : Math.min(1, (courseRad / PROBING_RAD) ** 2);
    const speedMps = fullMps - probing * Math.max(0, fullMps - PROBING_MPS);
    // The PID slows down with the travel, so that it bends the way no more than its gains were tuned to.
    const output = this.pid.update(tracker.isCrossing && this.strength > 0 ? 0 : error, dtS) *
      (fullMps > 0 ? speedMps / fullMps : 1);

    if (config.correction === "angular") {
      tracker.drift(output * dtS);
      this.steer(speedMps, courseRad, output);
      this.noteHeading();
      return false;
    }
    const alongMps = speedMps * Math.cos(courseRad);
    const isSideways = config.correction === "lateral";
    const acrossMps = toLeft * speedMps * Math.sin(courseRad) +
      output * chassis.motion[isSideways ? "lateral" : "linear"].maxVelocity;
    const turnRadPerS = this.hold?.update(dtS) ?? 0;
    if (isSideways) chassis.command(alongMps * travel.cos, acrossMps, turnRadPerS);
    else chassis.command(acrossMps, alongMps * travel.sin, turnRadPerS);
    return false;
  }

  /** Drives and turns so that the sensor moves at this speed, and at this angle to the travel. */
  private steer(sensorMps: number, courseRad: number, extraRadPerS: number): void {
    const { travel, sensor } = this;
    const radPerM = Math.sin(courseRad) / Math.max(LEAST_LEVER_M, travel.forwardToM(sensor));
    const travelShare = Math.cos(courseRad) + travel.leftToM(sensor) * radPerM;
    const scaleMps = sensorMps / Math.max(1, travelShare);
    const travelMps = scaleMps * travelShare;
    this.chassis.command(travelMps * travel.cos, travelMps * travel.sin, extraRadPerS + scaleMps * radPerM);
  }

  /** A condition often ends the step on a crossing line, and the next move must not inherit the swerve. */
  private noteHeading(): void {
    const { chassis, chassis: { estimate: { pose } } } = this;
    if (this.strength === 0 || !this.tracker.isSwerving) return void (this.onEdgeRad = pose.headingRad);
    chassis.intendedHeadingRad = this.onEdgeRad;
    chassis.swerveRad = Math.abs(pose.headingRad - this.onEdgeRad);
  }

  private measureTravel(): number {
    const { last, travel, chassis: { estimate: { pose } } } = this;
    const travelledM = last.forwardToM(pose) * travel.cos + last.leftToM(pose) * travel.sin;
    last.xM = pose.xM;
    last.yM = pose.yM;
    last.cos = pose.cos;
    last.sin = pose.sin;
    this.pathM += travelledM;
    return travelledM;
  }

  private distanceLeftM(): number {
    const { distanceM, isProfiled, brakesAtEnd } = this.config;
    const madeM = isProfiled
      ? this.chassis.movesLikePython ? this.start.forwardToM(this.chassis.estimate.pose) : this.pathM
      : Math.max(this.start.distanceToM(this.chassis.estimate.pose), this.pathM / MOST_DETOUR);
    return distanceM - madeM - (brakesAtEnd ? this.speedMps * STOPPING_S : 0);
  }

  private nextSpeedMps(leftM: number, dtS: number): number {
    const { limits: { acceleration, deceleration }, creepSpeed } = this.tuning;
    const { isProfiled, brakesAtEnd } = this.config;
    return this.speedMps = Math.min(
      this.cruiseMps,
      isProfiled ? this.speedMps + acceleration * dtS : Infinity,
      brakesAtEnd ? Math.max(2 * creepSpeed, brakingSpeed(leftM, deceleration, dtS)) : Infinity,
    );
  }

  private placeSensor(): Pose {
    const { sensorAt, sensor, chassis: { estimate: { pose } } } = this;
    sensorAt.xM = pose.xM + sensor.xM * pose.cos - sensor.yM * pose.sin;
    sensorAt.yM = pose.yM + sensor.xM * pose.sin + sensor.yM * pose.cos;
    return sensorAt;
  }
}
