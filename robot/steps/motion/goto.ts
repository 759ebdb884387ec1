import { toRadians, wrapRadians } from "../../control/angles.ts";
import type { Chassis, MotionController } from "../../control/chassis.ts";
import { linePiece } from "../../control/curve.ts";
import { CurveMotion } from "../../control/curve_motion.ts";
import { Phases } from "../../control/phases.ts";
import { Pose } from "../../control/pose.ts";
import { TurnMotion } from "../../control/turn_motion.ts";
import { callLabel, checkNumber, nameArguments } from "../../runtime/arguments.ts";
import type { Robot } from "../../runtime/robot.ts";
import { StartPlace } from "../../runtime/start_place.ts";
import type { Preflight } from "../../runtime/step.ts";
import { requireDistanceCalibration } from "./drive.ts";
import { checkSpeedShare, ControlledMotion, type Setters, type UntilOption } from "./motion_step.ts";

interface ArrivalOptions extends UntilOption {
  /** A share of the top speed. The default is 1. */
  speed?: number;
  /** How near counts as there. The default is 2. */
  posTolCm?: number;
  /** The default is 3. */
  headingTolDeg?: number;
}

export interface GotoOptions extends ArrivalOptions {
  /** The heading to end with, in the table's frame. */
  thetaDeg?: number;
}

export interface GotoRelativeOptions extends ArrivalOptions {
  leftCm?: number;
  /** The change of heading to end with, counter-clockwise. */
  dthetaDeg?: number;
}

type Named = GotoOptions & GotoRelativeOptions & { xCm?: number; yCm?: number; forwardCm?: number };

const ARRIVAL_NAMES = ["speed", "posTolCm", "headingTolDeg", "until"] as const;
const MOST_TRIES = 3;
/** The robot only reckons its place, so it keeps this far inside the tolerance. */
const SURE_SHARE = 0.85;
/** A robot that cannot strafe reverses to a goal that lies further round than this. */
const REVERSES_BEYOND_RAD = toRadians(135);

export interface Goto extends Setters<GotoOptions & GotoRelativeOptions, Goto> {}

/** A drive to a pose. */
export class Goto extends ControlledMotion<Named> {
  static {
    this.addSetters([...ARRIVAL_NAMES, "thetaDeg", "leftCm", "dthetaDeg"]);
  }

  constructor(private readonly name: "goto" | "gotoRelative", args: readonly unknown[]) {
    const ordered = name === "goto"
      ? ["xCm", "yCm", "thetaDeg"] as const
      : ["forwardCm", "leftCm", "dthetaDeg"] as const;
    super(nameArguments<Named>(name, args, ordered, ARRIVAL_NAMES));
    this.checkValues();
  }

  /** In the table's frame or the robot's. */
  private get goal(): [xCm?: number, yCm?: number, headingDeg?: number] {
    const { xCm, yCm, thetaDeg, forwardCm, leftCm = 0, dthetaDeg } = this.options;
    return this.name === "goto" ? [xCm, yCm, thetaDeg] : [forwardCm, leftCm, dthetaDeg];
  }

  protected describeCall(): string {
    return callLabel(this.name, ...this.goal);
  }

  protected checkValues(): void {
    const { name, goal: [xCm, yCm, headingDeg = 0], options: { speed, posTolCm = 1, headingTolDeg = 1 } } =
      this;
    checkNumber(`${name}: the first coordinate`, xCm);
    checkNumber(`${name}: the second coordinate`, yCm);
    checkNumber(`${name}: the heading`, headingDeg);
    checkSpeedShare(name, speed);
    checkNumber(`${name}: posTolCm`, posTolCm, { above: 0 });
    checkNumber(`${name}: headingTolDeg`, headingTolDeg, { above: 0 });
  }

  protected checkRobot({ config }: Preflight): void {
    this.checkAxis(config, "linear");
    this.checkAxis(config, "angular");
  }

  protected createController(robot: Robot): MotionController {
    requireDistanceCalibration(robot, this.describe());
    return new Phases(this.approach(robot));
  }

  private *approach(
    robot: Robot,
  ): Generator<MotionController, void> {
    const { config, drive, isSimulated, log, odometry: { pose } } = robot;
    const { goal: [xCm = 0, yCm = 0, headingDeg], options: { speed = 1, posTolCm = 2, headingTolDeg = 3 } } =
      this;
    const given = Pose.fromTable({ xCm, yCm, headingDeg: headingDeg ?? 0 });
    const origin = Pose.fromTable((isSimulated ? config.simulation : config.physical).startPose);
    const goal = this.name === "gotoRelative"
      ? pose.compose(given)
      : robot.getService(StartPlace).origin.compose(
        new Pose(origin.forwardToM(given), origin.leftToM(given), given.headingRad - origin.headingRad),
      );
    const turnLeftRad = (): number =>
      headingDeg === undefined ? 0 : wrapRadians(goal.headingRad - pose.headingRad);
    for (let tries = 0; pose.distanceToM(goal) > SURE_SHARE * posTolCm / 100; tries++) {
      if (tries === MOST_TRIES) {
        log.warn(`${this.describe()} ends ${(100 * pose.distanceToM(goal)).toFixed(1)} cm from its goal`);
        break;
      }
      yield* driveTo(drive, goal, turnLeftRad(), speed);
    }
    if (Math.abs(turnLeftRad()) > toRadians(headingTolDeg)) {
      yield new TurnMotion(drive, { angleRad: turnLeftRad(), speed });
    }
  }
}

/** A mecanum robot turns by `turnRad` on the way. Another first turns to face along the way. */
function* driveTo(
  drive: Chassis,
  goal: Pose,
  turnRad: number,
  speed: number,
): Generator<MotionController, void> {
  const { pose } = drive.estimate;
  const bearingRad = (): number => Math.atan2(pose.leftToM(goal), pose.forwardToM(goal));
  if (drive.kinematics.isHolonomic) {
    yield new CurveMotion(drive, {
      pieces: [{ ...linePiece(pose.distanceToM(goal), bearingRad(), speed), turnRad }],
    });
    return;
  }
  const directionRad = Math.abs(bearingRad()) > REVERSES_BEYOND_RAD ? Math.PI : 0;
  const facingRad = (): number => wrapRadians(bearingRad() - directionRad);
  if (Math.abs(facingRad()) > drive.motion.angleToleranceRad) {
    yield new TurnMotion(drive, { angleRad: facingRad(), speed });
  }
  yield new CurveMotion(drive, {
    pieces: [linePiece(pose.distanceToM(goal), directionRad, speed)],
    start: pose.copy(pose.headingRad + facingRad()),
  });
}

/**
 * Drives straight to a point on the table, and turns to `thetaDeg` if that is given. The robot reckons its place
 * from the project's start pose, where it must stand as the program begins: it does not notice being carried, and
 * errors add up over a match. A mecanum robot turns as it drives. Another turns
 * first, and reverses to a point behind it.
 *
 * @example
 * ```ts
 * goto(120, 60, { thetaDeg: 90 });
 * ```
 */
export function goto(xCm: number, yCm: number, thetaDeg?: number | GotoOptions, options?: GotoOptions): Goto {
  return new Goto("goto", [xCm, yCm, thetaDeg, options]);
}

/**
 * Like `goto`, to a point that is given from where the robot stands: forward, and to the **left**.
 *
 * @example
 * ```ts
 * gotoRelative(30, { leftCm: 10, dthetaDeg: 0 });
 * ```
 */
export function gotoRelative(
  forwardCm: number,
  leftCm?: number | GotoRelativeOptions,
  dthetaDeg?: number | GotoRelativeOptions,
  options?: GotoRelativeOptions,
): Goto {
  return new Goto("gotoRelative", [forwardCm, leftCm, dthetaDeg, options]);
}
