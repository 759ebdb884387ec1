import type { MotionController } from "../../control/chassis.ts";
import { LinearMotion } from "../../control/linear_motion.ts";
import { endingWhen, Phases } from "../../control/phases.ts";
import { TurnMotion } from "../../control/turn_motion.ts";
import { callLabel, checkChoice, checkNumber, checkOptions } from "../../runtime/arguments.ts";
import type { IRSensor } from "../../runtime/devices.ts";
import type { Robot } from "../../runtime/robot.ts";
import type { Preflight } from "../../runtime/step.ts";
import { checkIrSensor } from "../conditions/sensors.ts";
import { ControlledMotion, type Setters, type UntilOption } from "../motion/motion_step.ts";
import { Crossing } from "./crossing.ts";
import { LineSide } from "./follower.ts";
import { LEAST_LINEUP_RAD } from "./lineup.ts";

export interface SingleLineupOptions extends UntilOption {
  /** The tape's true width. The default is 5. */
  lineWidthCm?: number;
  /** Which way to turn, which one sensor cannot tell. The default is `LineSide.LEFT`. */
  correctionSide?: LineSide;
  /** In m/s, held to the robot's top speed. The default is 0.15. */
  forwardSpeed?: number;
  /** The probability of black at which the tape begins. The default is 0.7. */
  entryThreshold?: number;
  /** The one at which it ends. The default is 0.3. */
  exitThreshold?: number;
}

const OPTION_NAMES = [
  "lineWidthCm",
  "correctionSide",
  "forwardSpeed",
  "entryThreshold",
  "exitThreshold",
  "until",
] as const;

export interface SingleLineup extends Setters<SingleLineupOptions, SingleLineup> {}

/** A drive over a line with one sensor, and a turn by the angle that the line's apparent width gives. */
export class SingleLineup extends ControlledMotion<SingleLineupOptions> {
  static {
    this.addSetters(OPTION_NAMES);
  }

  constructor(
    private readonly name: "forwardSingleLineup" | "backwardSingleLineup",
    private readonly sensor: IRSensor,
    options?: SingleLineupOptions,
  ) {
    super(checkOptions(name, options, OPTION_NAMES));
    this.checkValues();
  }

  protected describeCall(): string {
    return callLabel(this.name, this.sensor);
  }

  protected checkValues(): void {
    const { name, options: { lineWidthCm = 1, correctionSide = LineSide.LEFT, forwardSpeed = 1 } } = this;
    const { entryThreshold = 0.7, exitThreshold = 0.3 } = this.options;
    checkIrSensor(`${name}: the sensor`, this.sensor);
    checkNumber(`${name}: lineWidthCm`, lineWidthCm, { above: 0 });
    checkChoice(`${name}: correctionSide`, correctionSide, Object.values(LineSide));
    checkNumber(
      `${name}: the size of forwardSpeed`,
      Math.abs(checkNumber(`${name}: forwardSpeed`, forwardSpeed)),
      { above: 0 },
    );
    checkNumber(`${name}: exitThreshold`, exitThreshold, { min: 0, max: 1 });
    checkNumber(`${name}: entryThreshold`, entryThreshold, { above: exitThreshold, max: 1 });
  }

  protected checkRobot({ config }: Preflight): void {
    this.checkAxis(config, "linear");
    this.checkAxis(config, "angular");
  }

  protected createController(robot: Robot): MotionController {
    return new Phases(this.lineUp(robot));
  }

  private *lineUp({ drive, odometry: { pose } }: Robot): Generator<MotionController, void> {
    const { sensor, options: { lineWidthCm = 5, correctionSide = LineSide.LEFT, forwardSpeed = 0.15 } } =
      this;
    const entry = new Crossing(() => sensor.probabilityOfBlack(), this.options.entryThreshold ?? 0.7);
    const exit = new Crossing(() => sensor.probabilityOfWhite(), 1 - (this.options.exitThreshold ?? 0.3));
    const approach = new LinearMotion(drive, {
      distanceM: Infinity,
      directionRad: this.name === "forwardSingleLineup" ? 0 : Math.PI,
      speed: Math.abs(forwardSpeed) / drive.motion.linear.maxVelocity,
    });
    yield endingWhen(() => entry.update(pose) && exit.update(pose), approach);
    const angleRad = Math.acos(Math.min(1, lineWidthCm / 100 / entry.at!.distanceToM(exit.at!)));
    if (angleRad < LEAST_LINEUP_RAD) return;
    yield new TurnMotion(drive, { angleRad: correctionSide === LineSide.LEFT ? angleRad : -angleRad });
  }
}

/**
 * Crosses a line with one sensor, works out its angle from how wide it seemed, and turns by that to the side you
 * name. Small angles hardly widen a line, so below about 15° the result is rough.
 *
 * @example
 * ```ts
 * forwardSingleLineup(Defs.front.right, { correctionSide: CorrectionSide.RIGHT, lineWidthCm: 5 });
 * ```
 */
export function forwardSingleLineup(sensor: IRSensor, options?: SingleLineupOptions): SingleLineup {
  return new SingleLineup("forwardSingleLineup", sensor, options);
}

/**
 * Like `forwardSingleLineup`, in reverse.
 *
 * @example
 * ```ts
 * backwardSingleLineup(Defs.front.right);
 * ```
 */
export function backwardSingleLineup(sensor: IRSensor, options?: SingleLineupOptions): SingleLineup {
  return new SingleLineup("backwardSingleLineup", sensor, options);
}
