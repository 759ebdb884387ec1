import type { MotionController } from "../../control/chassis.ts";
import { checkFunction, nameArguments, show } from "../../runtime/arguments.ts";
import { MissionError } from "../../runtime/errors.ts";
import type { Robot } from "../../runtime/robot.ts";
import type { StopCondition } from "../conditions/condition.ts";
import { ControlledMotion, type UntilOption } from "./motion_step.ts";

/** Gives `[vx, vy, omega]` as shares of the top speeds: forward, to the **right**, and counter-clockwise. */
export type VelocityFn = (robot: Robot, dtS: number) => readonly number[];

/** A move whose velocity a function decides. */
export class CustomVelocity extends ControlledMotion<UntilOption> {
  constructor(readonly velocityFn: VelocityFn, options?: UntilOption | StopCondition) {
    super(nameArguments<UntilOption>("customVelocity", [options], ["until"]));
    this.checkValues();
  }

  protected describeCall(): string {
    return `customVelocity(${this.velocityFn.name})`;
  }

  protected checkValues(): void {
    checkFunction("customVelocity: the first argument", this.velocityFn);
  }

  protected checkRobot(): void {}

  protected createController(robot: Robot): MotionController {
    const { linear, lateral, angular } = robot.config.motion;
    return {
      update: (dtS) => {
        const shares = this.velocityFn(robot, dtS);
        if (!Array.isArray(shares) || shares.length !== 3) {
          throw new MissionError(
            `customVelocity's function must return three numbers, but returned ${show(shares)}`,
            {
              fix: "Return [vx, vy, omega], and do not make the function async.",
            },
          );
        }
        robot.drive.command(
          shares[0] * linear.maxVelocity,
          -shares[1] * lateral.maxVelocity,
          shares[2] * angular.maxVelocity,
        );
        return false;
      },
    };
  }
}

/**
 * Calls a function once a tick, and drives at the `[vx, vy, omega]` that it returns: shares of the top speeds
 * from -1 to 1, forward, to the **right** and counter-clockwise. It runs until its condition holds or something
 * cancels it.
 *
 * @example
 * ```ts
 * customVelocity(() => [0.4, 0, 0.2]).until(afterSeconds(3));
 * ```
 */
export function customVelocity(
  velocityFn: VelocityFn,
  options?: UntilOption | StopCondition,
): CustomVelocity {
  return new CustomVelocity(velocityFn, options);
}
