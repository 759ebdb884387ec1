import { toRadians, wrapRadians } from "../../control/angles.ts";
import type { MotionController } from "../../control/chassis.ts";
import { LinearMotion } from "../../control/linear_motion.ts";
import { endingWhen, Phases } from "../../control/phases.ts";
import { TurnMotion } from "../../control/turn_motion.ts";
import { callLabel, checkNumber, checkOptions } from "../../runtime/arguments.ts";
import type { IRSensor } from "../../runtime/devices.ts";
import { MissionError } from "../../runtime/errors.ts";
import type { Robot } from "../../runtime/robot.ts";
import type { Preflight } from "../../runtime/step.ts";
import { checkIrSensor, DEFAULT_THRESHOLD } from "../conditions/sensors.ts";
import { ControlledMotion, type Setters, type UntilOption } from "../motion/motion_step.ts";
import { checkColor, probabilityOf, SurfaceColor } from "../motion/move_until.ts";
import { sensorOffset } from "../sensors/position.ts";
import { Crossing } from "./crossing.ts";

export interface DetectionOptions extends UntilOption {
  /** The probability of the colour at which a sensor has reached it. The default is 0.7. */
  detectionThreshold?: number;
}

export interface LineupOptions extends DetectionOptions {
  /** The default is `SurfaceColor.BLACK`. */
  target?: SurfaceColor;
  /** In m/s, held to the robot's top speed. Negative is backward. The default is 1. */
  forwardSpeed?: number;
}

const LINEUP_OPTION_NAMES = ["target", "forwardSpeed", "detectionThreshold", "until"] as const;
export const LEAST_LINEUP_RAD = toRadians(0.1);
const LEAST_GAP_M = 0.01;
const STEEPEST_SLOPE = Math.tan(toRadians(70));
/** A sensor that starts on the tape backs off it, by a tape's width at most, and then a little further. */
const MOST_BACKING_M = 0.06;
const RUN_UP_M = 0.01;
const BACKING_SHARE = 0.5;

export interface Lineup extends Setters<LineupOptions, Lineup> {}

/** A drive onto an edge with two sensors, and the turn that makes the robot square with it. */
export class Lineup extends ControlledMotion<LineupOptions> {
  static {
    this.addSetters(LINEUP_OPTION_NAMES);
  }

  /**
   * Along the lateral axis, a positive `forwardSpeed` is to the left. With `leavingShare`, the robot goes on at that
   * share of its top speed until a sensor sees the other colour.
   */
  constructor(
    private readonly name: string,
    private readonly sensors: readonly [IRSensor, IRSensor],
    options: LineupOptions,
    private readonly axis: "linear" | "lateral" = "linear",
    private readonly leavingShare?: number,
  ) {
    super(options);
    this.checkValues();
  }

  protected describeCall(): string {
    return callLabel(this.name, ...this.sensors);
  }

  protected checkValues(): void {
    const { name, options: { target = SurfaceColor.BLACK, forwardSpeed = 1, detectionThreshold = 1 } } = this;
    for (const sensor of this.sensors) checkIrSensor(`${name}: the sensor`, sensor);
    checkColor(`${name}: the target`, target);
    if (checkNumber(`${name}: forwardSpeed`, forwardSpeed) === 0) {
      throw new MissionError(`${name} would never end at a speed of 0`);
    }
    checkNumber(`${name}: detectionThreshold`, detectionThreshold, { above: 0, max: 1 });
  }

  protected checkRobot({ config }: Preflight): void {
    this.checkAxis(config, this.axis);
    this.checkAxis(config, "angular");
    const [first, second] = this.sensors.map((sensor) => {
      const offset = sensorOffset(config, sensor);
      if (offset) return this.axis === "linear" ? offset.yM : offset.xM;
      throw new MissionError(`${this.describe()} needs to know where ${sensor.label} sits`, {
        fix: "List it under robot.physical.sensors with x_cm and y_cm.",
      });
    });
    if (Math.abs(first - second) >= LEAST_GAP_M) return;
    throw new MissionError(`${this.describe()} cannot measure an angle with these sensors`, {
      why: "Seen along the travel, one sits behind the other.",
      fix: "Use two that sit side by side, or check robot.physical.sensors.",
    });
  }

  protected createController(robot: Robot): MotionController {
    return new Phases(this.lineUp(robot));
  }

  private *lineUp({ config, drive, log, odometry: { pose } }: Robot): Generator<MotionController, void> {
    const { axis, sensors, leavingShare } = this;
    const { target = SurfaceColor.BLACK, forwardSpeed = 1, detectionThreshold = DEFAULT_THRESHOLD } =
      this.options;
    const directionRad = (axis === "linear" ? 0 : Math.PI / 2) + (forwardSpeed < 0 ? Math.PI : 0);
    const travel = (distanceM: number, speed: number, turnedRad = 0): LinearMotion =>
      new LinearMotion(drive, { distanceM, directionRad: directionRad + turnedRad, axis, speed });
    const [readFirst, readSecond] = sensors.map((sensor) => () => probabilityOf(target, sensor));

    if (
      target === SurfaceColor.BLACK &&
      (readFirst() >= detectionThreshold) !== (readSecond() >= detectionThreshold)
    ) {
      const isClear = (): boolean => Math.max(readFirst(), readSecond()) < detectionThreshold / 2;
      yield endingWhen(isClear, travel(MOST_BACKING_M, BACKING_SHARE, Math.PI));
      yield travel(RUN_UP_M, BACKING_SHARE, Math.PI);
    }
    const start = pose.copy();
    const [first, second] = [readFirst, readSecond].map((read) => new Crossing(read, detectionThreshold));
    const offsets = sensors.map((sensor) => sensorOffset(config, sensor)!);
    const mostApartM = offsets[0].distanceToM(offsets[1]) * STEEPEST_SLOPE;
    const isMeasured = (): boolean => {
      const hasFirst = first.update(pose);
      if (second.update(pose) && hasFirst) return true;
      return ((first.at ?? second.at)?.distanceToM(pose) ?? 0) > mostApartM;
    };
    yield endingWhen(isMeasured, travel(Infinity, Math.abs(forwardSpeed) / drive.motion[axis].maxVelocity));
    if (!first.at || !second.at) {
      return log.warn(
        `${this.describe()} gives up: ${sensors[first.at ? 1 : 0].label} has not found the line`,
      );
    }

    // Sensors that reach the colour without moving say nothing about its edge.
    const hasMoved = start.distanceToM(pose) > 0;
    const [from, to] = [first.at.compose(offsets[0]), second.at.compose(offsets[1])];
    const edgeRad = Math.atan2(to.yM - from.yM, to.xM - from.xM);
    // An edge has no front or back, so half a turn is no turn.
    const angleRad = wrapRadians(2 * (edgeRad + Math.PI / 2 - pose.headingRad - directionRad)) / 2;
    if (hasMoved && Math.abs(angleRad) >= LEAST_LINEUP_RAD) yield new TurnMotion(drive, { angleRad });
    if (leavingShare === undefined) return;
    const hasLeft = (): boolean => 1 - Math.min(readFirst(), readSecond()) >= detectionThreshold;
    yield endingWhen(hasLeft, travel(Infinity, leavingShare));
  }
}

/**
 * Drives until each of two sensors has reached a colour, works out the angle of that edge from where they did, and
 * turns square to it. Both sensors need a position under `robot.physical.sensors`. If just one starts on black, the
 * robot backs off first.
 *
 * @example
 * ```ts
 * lineup(Defs.front.left, Defs.front.right, { forwardSpeed: 0.15 });
 * ```
 */
export function lineup(leftSensor: IRSensor, rightSensor: IRSensor, options?: LineupOptions): Lineup {
  return new Lineup(
    "lineup",
    [leftSensor, rightSensor],
    checkOptions("lineup", options, LINEUP_OPTION_NAMES),
  );
}
