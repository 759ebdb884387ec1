import type { ArmChainDefinition } from "../../config/types.ts";
import { nameArguments } from "../../runtime/arguments.ts";
import type { Servo } from "../../runtime/devices.ts";
import type { Step } from "../../runtime/step.ts";
import { parallel } from "../flow/parallel.ts";
import { moveServo, type ServoMoveOptions } from "./servo_steps.ts";

/** A named position of an arm. Calling it makes the step that goes there. */
export interface ArmPosition {
  /** Without a `speed`, each joint moves as fast as it can. */
  (options?: ServoMoveOptions): Step;
  /** The servos' angles, from the base outward. */
  readonly angles: readonly number[];
}

/**
 * An arm of several servos. Each of its named positions is a method that moves all joints at once, and takes the
 * options of `slowServo`. The servos' own offsets are not added.
 *
 * @example
 * ```ts
 * seq([Defs.arm.home(), Defs.arm.reach({ speed: 60 })]);
 * ```
 */
export class ArmChain {
  constructor(readonly label: string, { positions }: ArmChainDefinition, readonly joints: readonly Servo[]) {
    for (const [position, angles] of Object.entries(positions)) {
      const call = `${label}.${position}`;
      const move = (options?: ServoMoveOptions): Step => {
        const given = nameArguments<ServoMoveOptions>(call, [options], ["speed"], ["easing", "blocking"]);
        return parallel(
          ...joints.map((joint, index) =>
            moveServo(call, `${call}(): ${joint.label}`, joint, angles[index], given)
          ),
        );
      };
      Object.defineProperty(move, "name", { value: call });
      Object.defineProperty(this, position, { value: Object.assign(move, { angles }), enumerable: true });
    }
  }
}
