import type { MotionController } from "../../control/chassis.ts";
import { LOST_AFTER_M } from "../../control/edge_tracker.ts";
import { type Correction, LineFollowing } from "../../control/line_following.ts";
import { Pose } from "../../control/pose.ts";
import { callLabel, checkChoice, checkNumber } from "../../runtime/arguments.ts";
import type { IRSensor } from "../../runtime/devices.ts";
import { MissionError } from "../../runtime/errors.ts";
import type { Robot } from "../../runtime/robot.ts";
import type { Preflight } from "../../runtime/step.ts";
import { checkIrSensor } from "../conditions/sensors.ts";
import { HeadingReferenceService } from "../motion/heading_reference.ts";
import { ControlledMotion, type UntilOption } from "../motion/motion_step.ts";
import { sensorOffset } from "../sensors/position.ts";

/** Which edge a single sensor rides. A follower that strafes to correct rides the other one. */
export const LineSide = { LEFT: "left", RIGHT: "right" } as const;
export type LineSide = typeof LineSide[keyof typeof LineSide];

export interface FollowOptions extends UntilOption {
  /** The distance. It may be left out when there is a condition. */
  distanceCm?: number;
  /** The edge that a single sensor rides. The default is `LineSide.LEFT`. */
  side?: LineSide;
  /** The gain on the probability of black, in rad/s or as a share of the top speed. The default is 0.4. */
  kp?: number;
  /** The default is 0. */
  ki?: number;
  /** The default is 0.1. */
  kd?: number;
  /** Helps the PID at bends and crossings. It is on by default, unless the mission has `movesLikePython`. */
  assist?: boolean;
  /** Ends the step when it has lost its line. By default it warns and goes on. */
  stopWhenLost?: boolean;
}

/** All that the followers differ in. */
export interface FollowSettings extends FollowOptions {
  /** One, or the left and the right one. */
  sensors: readonly IRSensor[];
  /** Shares of the top speeds: forward, and to the right. */
  forward: number;
  strafe: number;
  correction: Correction;
  correctionSign?: number;
  holdsHeading?: boolean;
  headingDeg?: number;
  integralMax?: number;
  integralMin?: number;
  /** The plain steering followers ramp up, measure along the path and have a tighter PID. */
  isProfiled?: boolean;
  /** Set by a path whose next leg goes on at speed. */
  handsOver?: boolean;
}

const USUAL_TAPE_M = 0.05;
const SEES_BLACK = 0.1;
/** Longer than a game table, on which a straight line can run between two sensors unseen. */
const PAIR_LOST_AFTER_M = 2.4;
/** The sensor's own movement shows in its next reading, and an unfiltered derivative of that shakes the robot. */
const DERIVATIVE_WEIGHT = 0.05;

export interface LineFollower {
  distanceCm(distanceCm: number): this;
  side(side: LineSide): this;
  kp(kp: number): this;
  ki(ki: number): this;
  kd(kd: number): this;
  assist(assist: boolean): this;
}

/** A move along a line. */
export class LineFollower extends ControlledMotion<FollowSettings> {
  static {
    this.addSetters(["distanceCm", "side", "kp", "ki", "kd", "assist"]);
  }

  constructor(protected readonly name: string, settings: FollowSettings) {
    super(settings);
    this.checkValues();
  }

  /** From the robot's forward direction, counter-clockwise. */
  get directionRad(): number {
    return Math.atan2(-this.options.strafe, this.options.forward);
  }

  /** The share of the top speed. */
  get speedShare(): number {
    return Math.hypot(this.options.forward, this.options.strafe);
  }

  stopWhenLost(stopWhenLost: boolean = true): this {
    return this.withOptions({ stopWhenLost });
  }

  /** A step like this one that does not brake for its distance. */
  withoutBraking(): this {
    return this.withOptions({ handsOver: true });
  }

  protected describeCall(): string {
    return callLabel(this.name, ...this.options.sensors, this.options.distanceCm);
  }

  protected checkValues(): void {
    const { name, options } = this;
    for (const sensor of options.sensors) checkIrSensor(`${name}: the sensor`, sensor);
    if (options.sensors.length === 2 && options.sensors[0].port === options.sensors[1].port) {
      throw new MissionError(`${name} needs two sensors, but got ${options.sensors[0].label} twice`);
    }
    checkChoice(`${name}: the side`, options.side ?? LineSide.LEFT, Object.values(LineSide));
    checkNumber(`${name}: the distance`, options.distanceCm ?? 0, { min: 0 });
    const fix = "It is a share of the top speed.";
    checkNumber(`${name}: the speed`, options.strafe, { min: -1, max: 1, fix });
    checkNumber(
      `${name}: the speed`,
      options.forward,
      options.isProfiled
        ? { above: 0, max: 1, fix: `${fix} To follow a line in reverse, use directionalFollowLineSingle.` }
        : { min: -1, max: 1, fix },
    );
    for (const key of ["kp", "ki", "kd", "headingDeg", "integralMax", "integralMin"] as const) {
      checkNumber(`${name}: ${key}`, options[key] ?? 0);
    }
    checkChoice(`${name}: the correction's sign`, options.correctionSign ?? 1, [1, -1]);
  }

  protected checkRobot(context: Preflight): void {
    const { sensors, forward, strafe, correction, distanceCm, headingDeg } = this.options;
    const refuse = (complaint: string, fix: string): never => {
      throw new MissionError(`${this.describe()} ${complaint}`, { fix });
    };
    if (sensors.length === 0) refuse("has no sensor", "Add .single(sensor) or .dual(left, right).");
    if ((correction === "lateral" && strafe !== 0) || (correction === "forward" && forward !== 0)) {
      refuse(
        "travels along the axis that corrects it",
        "Travel along the other axis, or use .correctAngular().",
      );
    }
    if (correction === "angular" && this.speedShare === 0) {
      refuse("has no speed", "Give it a speed other than 0.");
    }
    if (correction === "angular" && headingDeg !== undefined) {
      refuse("cannot both steer and hold a heading", "Add .correctLateral() or .correctForward().");
    }
    if (this.speedShare === 0 && !this.stopCondition) refuse("has no speed", "Give it a speed other than 0.");
    if (strafe !== 0 || correction === "lateral") this.checkAxis(context.config, "lateral");
    if (forward !== 0 || correction === "forward") this.checkAxis(context.config, "linear");
    if (!this.options.stopWhenLost) this.checkHasEnd(distanceCm, "a distance");
    if (headingDeg !== undefined) context.needsHeadingMark(this);
  }

  protected createController(robot: Robot): MotionController {
    const { options, options: { sensors } } = this;
    const { forward, strafe, correction, headingDeg, isProfiled = false } = options;
    const { kp = 0.4, ki = 0, kd = 0.1, integralMax = 1, integralMin = -integralMax } = options;
    const limits = isProfiled ? { outputMin: -1, outputMax: 1 } : { integralDeadband: 0 };
    const [first, second = first] = sensors.map((sensor) => sensorOffset(robot.config, sensor));
    const sense = this.correctionSense();
    const { movesLikePython } = robot.drive;
    const derivativeLpfAlpha = !movesLikePython ? DERIVATIVE_WEIGHT : isProfiled ? 0.1 : 1;
    const following = new LineFollowing(robot.drive, {
      forwardMps: forward * robot.drive.motion.linear.maxVelocity,
      leftMps: -strafe * robot.drive.motion.lateral.maxVelocity,
      correction,
      readError: sensors.length === 2
        ? () => sense * (sensors[0].probabilityOfBlack() - sensors[1].probabilityOfBlack())
        : () => sense * (sensors[0].probabilityOfBlack() - 0.5),
      blackSign: sense,
      isPair: sensors.length === 2,
      gains: { kp, ki, kd, integralMax, integralMin, derivativeLpfAlpha, ...limits },
      sensor: first && second && new Pose((first.xM + second.xM) / 2, (first.yM + second.yM) / 2),
      isAssisted: options.assist ?? !movesLikePython,
      holdsHeading: correction !== "angular" && (options.holdsHeading !== false || headingDeg !== undefined),
      headingRad: headingDeg === undefined
        ? undefined
        : robot.getService(HeadingReferenceService).toOdometryRad(headingDeg),
      distanceM: (options.distanceCm ?? Infinity) / 100,
      isProfiled,
      brakesAtEnd: !options.handsOver && (isProfiled || !movesLikePython),
    });
    return this.watchForLoss(robot, following, first && second ? first.distanceToM(second) : USUAL_TAPE_M);
  }

  /** The sign that turns black into a correction: counter-clockwise, left or forward. Missions are tuned to these. */
  private correctionSense(): number {
    const { sensors, side, correction, correctionSign = 1, strafe } = this.options;
    const isPair = sensors.length === 2;
    const ofSide = side === LineSide.RIGHT && !isPair ? -1 : 1;
    const ofAxis = correction === "angular" || isPair ? 1 : -1;
    return correctionSign * ofSide * ofAxis * (correction === "forward" && strafe < 0 ? -1 : 1);
  }

  private watchForLoss({ log }: Robot, following: LineFollowing, gapM: number): MotionController {
    const { sensors, stopWhenLost = false } = this.options;
    const limitM = gapM > USUAL_TAPE_M ? PAIR_LOST_AFTER_M : LOST_AFTER_M;
    const watch = { seenAtM: 0, isLost: false };
    return {
      update: (dtS) => {
        if (following.update(dtS)) return true;
        const isPair = sensors.length === 2;
        if (isPair && sensors[0].probabilityOfBlack() + sensors[1].probabilityOfBlack() > SEES_BLACK) {
          watch.seenAtM = following.pathM;
        }
        const wasLost = watch.isLost;
        watch.isLost = (isPair ? following.pathM - watch.seenAtM : following.blindM) > limitM;
        if (watch.isLost && !wasLost) {
          log.warn(`${this.describe()} has lost its line: it has not seen an edge for ${100 * limitM} cm`);
        }
        return watch.isLost && stopWhenLost;
      },
    };
  }
}
