// `moveUntil` for one direction and one colour.
import { toRadians } from "../../control/angles.ts";
import { checkNumber, nameArguments } from "../../runtime/arguments.ts";
import type { IRSensor } from "../../runtime/devices.ts";
import { MissionError } from "../../runtime/errors.ts";
import { MoveUntil, type MoveUntilOptions, SurfaceColor } from "./move_until.ts";

export interface UntilColorOptions {
  /** In m/s, or rad/s for a turn. Its sign is ignored. The default is 1, and 0.3 sideways or at an angle. */
  speed?: number;
  /** The probability of the colour that ends the move. The default is 0.7. */
  confidenceThreshold?: number;
}

type Sensors = IRSensor | readonly IRSensor[];
/** The options, or the speed and then the other options. */
type Rest = [options?: UntilColorOptions] | [speed: number, options?: UntilColorOptions];

/** For each speed of `moveUntil`, its share of the step's. */
type Direction = Pick<MoveUntilOptions, "forwardSpeed" | "strafeSpeed" | "angularSpeed">;

/** A `moveUntil` in a fixed direction. */
export class MoveOneWayUntil extends MoveUntil {
  constructor(name: string, sensor: Sensors, private readonly direction: Direction, rest: Rest) {
    const { speed = "strafeSpeed" in direction ? 0.3 : 1, confidenceThreshold } = nameArguments<
      UntilColorOptions
    >(
      name,
      rest,
      ["speed"],
      ["confidenceThreshold"],
    );
    const target = name.endsWith("Black") ? SurfaceColor.BLACK : SurfaceColor.WHITE;
    super({ sensor, target, confidenceThreshold, ...scaled(direction, speed, name) }, name);
  }

  speed(speed: number): this {
    return this.withOptions(scaled(this.direction, speed, this.describe()));
  }
}

function scaled(direction: Direction, speed: number, caller: string): Direction {
  const size = Math.abs(checkNumber(`${caller}: the speed`, speed));
  if (size === 0) throw new MissionError(`${caller} would never end at a speed of 0`);
  return Object.fromEntries(Object.entries(direction).map(([axis, share]) => [axis, share * size]));
}

function diagonal(caller: string, angleDeg: number): Direction {
  const angleRad = toRadians(checkNumber(`${caller}: the angle`, angleDeg));
  // Rounded, so that 180° has no sideways part at all.
  const round = (share: number): number => Number(share.toFixed(12));
  return { forwardSpeed: round(Math.cos(angleRad)), strafeSpeed: round(-Math.sin(angleRad)) };
}

/**
 * Drives forward until a line sensor sees black. The speed is in m/s.
 *
 * @example
 * ```ts
 * driveForwardUntilBlack(Defs.front.right, { speed: 0.15 });
 * ```
 */
export function driveForwardUntilBlack(sensor: Sensors, ...options: Rest): MoveOneWayUntil {
  return new MoveOneWayUntil("driveForwardUntilBlack", sensor, { forwardSpeed: 1 }, options);
}

/**
 * Drives forward until a line sensor sees white. The speed is in m/s.
 *
 * @example
 * ```ts
 * driveForwardUntilWhite(Defs.front.right);
 * ```
 */
export function driveForwardUntilWhite(sensor: Sensors, ...options: Rest): MoveOneWayUntil {
  return new MoveOneWayUntil("driveForwardUntilWhite", sensor, { forwardSpeed: 1 }, options);
}

/**
 * Drives backward until a line sensor sees black. The speed is in m/s.
 *
 * @example
 * ```ts
 * driveBackwardUntilBlack(Defs.front.right, { speed: 0.15 });
 * ```
 */
export function driveBackwardUntilBlack(sensor: Sensors, ...options: Rest): MoveOneWayUntil {
  return new MoveOneWayUntil("driveBackwardUntilBlack", sensor, { forwardSpeed: -1 }, options);
}

/**
 * Drives backward until a line sensor sees white. The speed is in m/s.
 *
 * @example
 * ```ts
 * driveBackwardUntilWhite(Defs.front.right);
 * ```
 */
export function driveBackwardUntilWhite(sensor: Sensors, ...options: Rest): MoveOneWayUntil {
  return new MoveOneWayUntil("driveBackwardUntilWhite", sensor, { forwardSpeed: -1 }, options);
}

/**
 * Turns left on the spot until a line sensor sees black. The speed is in rad/s.
 *
 * @example
 * ```ts
 * turnLeftUntilBlack(Defs.front.right, { speed: 0.5 });
 * ```
 */
export function turnLeftUntilBlack(sensor: Sensors, ...options: Rest): MoveOneWayUntil {
  return new MoveOneWayUntil("turnLeftUntilBlack", sensor, { angularSpeed: 1 }, options);
}

/**
 * Turns left on the spot until a line sensor sees white. The speed is in rad/s.
 *
 * @example
 * ```ts
 * turnLeftUntilWhite(Defs.front.right);
 * ```
 */
export function turnLeftUntilWhite(sensor: Sensors, ...options: Rest): MoveOneWayUntil {
  return new MoveOneWayUntil("turnLeftUntilWhite", sensor, { angularSpeed: 1 }, options);
}

/**
 * Turns right on the spot until a line sensor sees black. The speed is in rad/s.
 *
 * @example
 * ```ts
 * turnRightUntilBlack(Defs.front.right, { speed: 0.5 });
 * ```
 */
export function turnRightUntilBlack(sensor: Sensors, ...options: Rest): MoveOneWayUntil {
  return new MoveOneWayUntil("turnRightUntilBlack", sensor, { angularSpeed: -1 }, options);
}

/**
 * Turns right on the spot until a line sensor sees white. The speed is in rad/s.
 *
 * @example
 * ```ts
 * turnRightUntilWhite(Defs.front.right);
 * ```
 */
export function turnRightUntilWhite(sensor: Sensors, ...options: Rest): MoveOneWayUntil {
  return new MoveOneWayUntil("turnRightUntilWhite", sensor, { angularSpeed: -1 }, options);
}

/**
 * Strafes left until a line sensor sees black. The speed is in m/s. It needs a mecanum drive.
 *
 * @example
 * ```ts
 * strafeLeftUntilBlack(Defs.front.right, { speed: 0.15 });
 * ```
 */
export function strafeLeftUntilBlack(sensor: Sensors, ...options: Rest): MoveOneWayUntil {
  return new MoveOneWayUntil("strafeLeftUntilBlack", sensor, { strafeSpeed: 1 }, options);
}

/**
 * Strafes left until a line sensor sees white. The speed is in m/s. It needs a mecanum drive.
 *
 * @example
 * ```ts
 * strafeLeftUntilWhite(Defs.front.right);
 * ```
 */
export function strafeLeftUntilWhite(sensor: Sensors, ...options: Rest): MoveOneWayUntil {
  return new MoveOneWayUntil("strafeLeftUntilWhite", sensor, { strafeSpeed: 1 }, options);
}

/**
 * Strafes right until a line sensor sees black. The speed is in m/s. It needs a mecanum drive.
 *
 * @example
 * ```ts
 * strafeRightUntilBlack(Defs.front.right, { speed: 0.15 });
 * ```
 */
export function strafeRightUntilBlack(sensor: Sensors, ...options: Rest): MoveOneWayUntil {
  return new MoveOneWayUntil("strafeRightUntilBlack", sensor, { strafeSpeed: -1 }, options);
}

/**
 * Strafes right until a line sensor sees white. The speed is in m/s. It needs a mecanum drive.
 *
 * @example
 * ```ts
 * strafeRightUntilWhite(Defs.front.right);
 * ```
 */
export function strafeRightUntilWhite(sensor: Sensors, ...options: Rest): MoveOneWayUntil {
  return new MoveOneWayUntil("strafeRightUntilWhite", sensor, { strafeSpeed: -1 }, options);
}

/**
 * Drives at an angle, where 90 is **right**, until a line sensor sees black. The speed is in m/s. It needs a
 * mecanum drive.
 *
 * @example
 * ```ts
 * driveAngleUntilBlack(Defs.front.right, 45, { speed: 0.15 });
 * ```
 */
export function driveAngleUntilBlack(sensor: Sensors, angleDeg: number, ...options: Rest): MoveOneWayUntil {
  return new MoveOneWayUntil(
    "driveAngleUntilBlack",
    sensor,
    diagonal("driveAngleUntilBlack", angleDeg),
    options,
  );
}

/**
 * Drives at an angle, where 90 is **right**, until a line sensor sees white. The speed is in m/s. It needs a
 * mecanum drive.
 *
 * @example
 * ```ts
 * driveAngleUntilWhite(Defs.front.right, 45, { speed: 0.15 });
 * ```
 */
export function driveAngleUntilWhite(sensor: Sensors, angleDeg: number, ...options: Rest): MoveOneWayUntil {
  return new MoveOneWayUntil(
    "driveAngleUntilWhite",
    sensor,
    diagonal("driveAngleUntilWhite", angleDeg),
    options,
  );
}
