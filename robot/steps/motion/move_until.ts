import type { MotionController } from "../../control/chassis.ts";
import { HeadingHold } from "../../control/heading_hold.ts";
import { withinLimits } from "../../control/velocity.ts";
import { checkChoice, checkNumber, checkOptions, show } from "../../runtime/arguments.ts";
import type { IRSensor } from "../../runtime/devices.ts";
import { MissionError } from "../../runtime/errors.ts";
import type { Robot } from "../../runtime/robot.ts";
import type { Preflight } from "../../runtime/step.ts";
import { checkIrSensor, DEFAULT_THRESHOLD } from "../conditions/sensors.ts";
import { ControlledMotion, type Setters, type UntilOption } from "./motion_step.ts";
import { warnOfSlip, warnOfZero } from "../../runtime/slips.ts";

/** What a line sensor is to find. */
export const SurfaceColor = { BLACK: "black", WHITE: "white" } as const;
export type SurfaceColor = typeof SurfaceColor[keyof typeof SurfaceColor];

export function checkColor(what: string, color: SurfaceColor): SurfaceColor {
  return checkChoice(what, color, Object.values(SurfaceColor));
}

export function probabilityOf(color: SurfaceColor, sensor: IRSensor): number {
  return color === SurfaceColor.BLACK ? sensor.probabilityOfBlack() : sensor.probabilityOfWhite();
}

export interface MoveUntilOptions extends UntilOption {
  /** In m/s. Negative is backward. */
  forwardSpeed?: number;
  /** In rad/s, counter-clockwise. */
  angularSpeed?: number;
  /** In m/s, to the **left**. */
  strafeSpeed?: number;
  /** The probability of the colour that ends the move. The default is 0.7. */
  confidenceThreshold?: number;
  /** Whether to slow down as a reading nears the threshold. The default is true. */
  scaleSpeedOnApproach?: boolean;
}

export interface MoveUntilConfig extends MoveUntilOptions {
  /** Any one of a list ends the move. */
  sensor: IRSensor | readonly IRSensor[];
  target: SurfaceColor;
}

const OPTION_NAMES = [
  "forwardSpeed",
  "angularSpeed",
  "strafeSpeed",
  "confidenceThreshold",
  "scaleSpeedOnApproach",
  "until",
] as const;
/** The share of the speed that is left at the threshold. */
const SLOWEST_SHARE = 0.25;

const lastTriggered = new WeakMap<MoveUntil, IRSensor>();

export interface MoveUntil extends Setters<MoveUntilOptions, MoveUntil> {}

/** A move at a steady velocity that a line sensor ends. */
export class MoveUntil extends ControlledMotion<MoveUntilConfig> {
  static {
    this.addSetters(OPTION_NAMES);
  }

  constructor(config: MoveUntilConfig, private readonly name: string = "moveUntil") {
    super(checkOptions(name, config, [...OPTION_NAMES, "sensor", "target"]) as MoveUntilConfig);
    this.checkValues();
  }

  /** The sensor that ended the last run, if one did. */
  get triggeredSensor(): IRSensor | null {
    return lastTriggered.get(this) ?? null;
  }

  private get sensors(): IRSensor[] {
    return [this.options.sensor].flat();
  }

  protected describeCall(): string {
    const color = this.name === "moveUntil" ? [show(this.options.target)] : [];
    return `${this.name}(${[...this.sensors.map(show), ...color].join(", ")})`;
  }

  protected checkValues(): void {
    const { name, sensors, options } = this;
    if (sensors.length === 0) throw new MissionError(`${name} needs a sensor, but the list is empty`);
    for (const sensor of sensors) checkIrSensor(`${name}: the sensor`, sensor);
    checkColor(`${name}: the target`, options.target);
    for (const speed of ["forwardSpeed", "angularSpeed", "strafeSpeed"] as const) {
      checkNumber(`${name}: ${speed}`, options[speed] ?? 0);
    }
    warnOfZero(`${name}: confidenceThreshold`, options.confidenceThreshold, "it ends on any colour");
    checkNumber(`${name}: confidenceThreshold`, options.confidenceThreshold ?? 0, { min: 0, max: 1 });
  }

  protected checkRobot({ config }: Preflight): void {
    const { forwardSpeed, angularSpeed, strafeSpeed } = this.options;
    if (!forwardSpeed && !angularSpeed && !strafeSpeed) {
      warnOfSlip(`${this.describe()} has no speed, so the robot stands and waits`, {
        site: this.callSite,
        fix: "Give it a forwardSpeed, a strafeSpeed or an angularSpeed.",
      });
    }
    if (strafeSpeed) this.checkAxis(config, "lateral");
    if (forwardSpeed) this.checkAxis(config, "linear");
    if (angularSpeed) this.checkAxis(config, "angular");
  }

  protected createController({ drive }: Robot): MotionController {
    const { sensors, options } = this;
    const { target, confidenceThreshold = DEFAULT_THRESHOLD, scaleSpeedOnApproach = true } = options;
    const { forwardMps, leftMps, turnRadPerS } = withinLimits({
      forwardMps: options.forwardSpeed ?? 0,
      leftMps: options.strafeSpeed ?? 0,
      turnRadPerS: options.angularSpeed ?? 0,
    }, drive.motion);
    const hold = turnRadPerS === 0 ? new HeadingHold(drive) : undefined;
    lastTriggered.delete(this);
    return {
      update: (dtS) => {
        let nearest = 0;
        for (let index = 0; index < sensors.length; index++) {
          nearest = Math.max(nearest, probabilityOf(target, sensors[index]));
          if (nearest < confidenceThreshold) continue;
          lastTriggered.set(this, sensors[index]);
          return true;
        }
        // Squared, so that a floor that is a little grey costs little speed.
        const share = scaleSpeedOnApproach
          ? 1 - (1 - SLOWEST_SHARE) * (nearest / confidenceThreshold) ** 2
          : 1;
        drive.command(share * forwardMps, share * leftMps, hold ? hold.update(dtS) : share * turnRadPerS);
        return false;
      },
    };
  }
}

/**
 * Moves at a steady velocity until a line sensor, or any one of a list, sees a colour. It slows down as the
 * reading nears the threshold. Its speeds are in m/s and rad/s, and are held to the robot's limits. Without an
 * `angularSpeed` it holds the heading. Afterwards, `.triggeredSensor` says which sensor it was.
 *
 * @example
 * ```ts
 * moveUntil([Defs.front.left, Defs.front.right], SurfaceColor.BLACK, { forwardSpeed: 0.2, angularSpeed: 0.1 });
 * ```
 */
export function moveUntil(
  sensor: IRSensor | readonly IRSensor[],
  target: SurfaceColor,
  options?: MoveUntilOptions,
): MoveUntil {
  return new MoveUntil({ ...checkOptions("moveUntil", options, OPTION_NAMES), sensor, target });
}
