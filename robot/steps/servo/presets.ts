import type { ServoDefinition } from "../../config/types.ts";
import { Servo } from "../../runtime/devices.ts";
import { type Builder, builder } from "../builder.ts";
import { moveServo, SERVO_MOVE_OPTIONS, type ServoMoveOptions } from "./servo_steps.ts";
import { checkOptions } from "../../runtime/arguments.ts";

/** A named position of a servo. Calling it makes the step that goes there. */
export interface ServoPosition {
  /** Without a `speed`, the servo moves as fast as it can. */
  (options?: ServoMoveOptions): Builder<ServoMoveOptions>;
  /** The angle that is commanded, offset included. */
  readonly value: number;
}

/** A servo with named positions, each of which is a method: `Defs.claw_servo.open()`. */
export class ServoPreset extends Servo {
  /** The same servo without its positions. */
  readonly device: Servo;
  /** The number of degrees that are added to each named position. */
  readonly offset: number;
  /** Holds the degrees of each named position, without the offset. */
  readonly positions: Readonly<Record<string, number>>;

  constructor(name: string, { port, positions, offsetDeg }: ServoDefinition) {
    super(port, name);
    const device = this.device = new Servo(port, name);
    this.offset = offsetDeg;
    this.positions = positions;
    for (const [position, degrees] of Object.entries(positions)) {
      const call = `${name}.${position}`;
      const value = degrees + offsetDeg;
      const move = (options?: ServoMoveOptions): Builder<ServoMoveOptions> =>
        builder(
          call,
          SERVO_MOVE_OPTIONS,
          [checkOptions(call, options, SERVO_MOVE_OPTIONS)],
          (given) => moveServo(call, `${call}()`, device, value, given),
        );
      Object.defineProperty(move, "name", { value: call });
      Object.defineProperty(this, position, { value: Object.assign(move, { value }), enumerable: true });
    }
  }
}
