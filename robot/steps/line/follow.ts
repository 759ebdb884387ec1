// The line followers that have a name of their own.
import { nameArguments } from "../../runtime/arguments.ts";
import type { IRSensor } from "../../runtime/devices.ts";
import { type FollowOptions, LineFollower } from "./follower.ts";

export interface FollowLineOptions extends FollowOptions {
  /** A share of the top speed. The default is 0.5. */
  speed?: number;
}

export interface HeldFollowOptions extends FollowLineOptions {
  /** The heading to hold, in degrees from the heading reference. The default is the heading at the start. */
  headingDeg?: number;
}

export interface DirectionalFollowOptions extends FollowOptions {
  /** The speed forward, as a share of the top speed from -1 to 1. */
  headingSpeed?: number;
  /** The same to the **right**. */
  strafeSpeed?: number;
}

/** The options, or the distance and then the other options. */
type Rest<Options> = [options?: Options] | [distanceCm: number, options?: Options];

function optionsOf<Options extends FollowOptions>(
  name: string,
  sensors: readonly IRSensor[],
  rest: Rest<Options>,
  own: (keyof Options & string)[],
): Partial<Options> {
  const side = sensors.length === 1 ? ["side" as const] : [];
  const common = ["kp", "ki", "kd", "assist", "stopWhenLost", "until"] as const;
  return nameArguments<Options>(name, rest, ["distanceCm"], [...own, ...side, ...common]);
}

/** A follower that travels along one axis. */
export class LineFollow extends LineFollower {
  constructor(
    name: string,
    sensors: IRSensor[],
    correction: "angular" | "lateral" | "forward",
    rest: Rest<HeldFollowOptions>,
  ) {
    const isProfiled = correction === "angular";
    const { speed = 0.5, ...options } = optionsOf(
      name,
      sensors,
      rest,
      isProfiled ? ["speed"] : ["speed", "headingDeg"],
    );
    const [forward, strafe] = correction === "forward" ? [0, speed] : [speed, 0];
    super(name, { ...options, sensors, forward, strafe, correction, isProfiled });
  }

  speed(speed: number): this {
    return this.withOptions(this.options.correction === "forward" ? { strafe: speed } : { forward: speed });
  }

  headingDeg(headingDeg: number): this {
    return this.withOptions({ headingDeg });
  }
}

/** A follower that travels in any direction, and steers. */
export class DirectionalLineFollow extends LineFollower {
  constructor(name: string, sensors: IRSensor[], rest: Rest<DirectionalFollowOptions>) {
    const { headingSpeed = 0, strafeSpeed = 0, ...options } = optionsOf(name, sensors, rest, [
      "headingSpeed",
      "strafeSpeed",
    ]);
    super(name, { ...options, sensors, forward: headingSpeed, strafe: strafeSpeed, correction: "angular" });
  }

  headingSpeed(forward: number): this {
    return this.withOptions({ forward });
  }

  strafeSpeed(strafe: number): this {
    return this.withOptions({ strafe });
  }
}

/**
 * Drives forward and steers one sensor along an edge of a line: the left edge for `LineSide.LEFT`. It ends after a
 * distance along its path, at a condition, or whichever comes first. It takes bends of up to 45° and drives
 * straight over crossing lines. When it has not seen the edge for 20 cm, it warns that the line is lost.
 *
 * @example
 * ```ts
 * followLineSingle(Defs.front.right, { distanceCm: 80, side: LineSide.RIGHT, speed: 0.7 });
 * ```
 */
export function followLineSingle(sensor: IRSensor, ...options: Rest<FollowLineOptions>): LineFollow {
  return new LineFollow("followLineSingle", [sensor], "angular", options);
}

/**
 * Like `followLineSingle`, with the line between two sensors.
 *
 * @example
 * ```ts
 * followLine(Defs.front.left, Defs.front.right, { distanceCm: 60 });
 * ```
 */
export function followLine(
  leftSensor: IRSensor,
  rightSensor: IRSensor,
  ...options: Rest<FollowLineOptions>
): LineFollow {
  return new LineFollow("followLine", [leftSensor, rightSensor], "angular", options);
}

/**
 * Travels **forward**, or backward at a negative speed, holds the heading, and strafes to keep one sensor on an
 * edge. `LineSide.LEFT` moves right on black, and so rides the line's **right** edge. It needs a mecanum drive.
 *
 * @example
 * ```ts
 * strafeFollowLineSingle(Defs.front.right, { speed: 0.8, side: LineSide.RIGHT }).until(afterCm(50));
 * ```
 */
export function strafeFollowLineSingle(sensor: IRSensor, ...options: Rest<HeldFollowOptions>): LineFollow {
  return new LineFollow("strafeFollowLineSingle", [sensor], "lateral", options);
}

/**
 * Like `strafeFollowLineSingle`, with two sensors. It strafes toward the one that sees black.
 *
 * @example
 * ```ts
 * strafeFollowLine(Defs.front.left, Defs.front.right, { distanceCm: 50 });
 * ```
 */
export function strafeFollowLine(
  leftSensor: IRSensor,
  rightSensor: IRSensor,
  ...options: Rest<HeldFollowOptions>
): LineFollow {
  return new LineFollow("strafeFollowLine", [leftSensor, rightSensor], "lateral", options);
}

/**
 * Travels sideways, to the **right** at a positive speed, holds the heading, and corrects forward and back. Seen along
 * the travel, `LineSide.LEFT` rides the line's **right** edge. It needs a mecanum drive.
 *
 * @example
 * ```ts
 * lateralFollowLineSingle(Defs.front.right, { distanceCm: 30, speed: -0.5 });
 * ```
 */
export function lateralFollowLineSingle(sensor: IRSensor, ...options: Rest<HeldFollowOptions>): LineFollow {
  return new LineFollow("lateralFollowLineSingle", [sensor], "forward", options);
}

/**
 * Like `lateralFollowLineSingle`, with two sensors. Left and right are as seen along the travel.
 *
 * @example
 * ```ts
 * lateralFollowLine(Defs.front.right, Defs.rear.right, { distanceCm: 30 });
 * ```
 */
export function lateralFollowLine(
  leftSensor: IRSensor,
  rightSensor: IRSensor,
  ...options: Rest<HeldFollowOptions>
): LineFollow {
  return new LineFollow("lateralFollowLine", [leftSensor, rightSensor], "forward", options);
}

/**
 * Travels in any direction and steers one sensor along an edge. With `LineSide.LEFT`, black turns the robot left.
 * The sensor should lead, so reverse with a rear one.
 *
 * @example
 * ```ts
 * directionalFollowLineSingle(Defs.rear.right, { distanceCm: 30, headingSpeed: -0.5 });
 * ```
 */
export function directionalFollowLineSingle(
  sensor: IRSensor,
  ...options: Rest<DirectionalFollowOptions>
): DirectionalLineFollow {
  return new DirectionalLineFollow("directionalFollowLineSingle", [sensor], options);
}

/**
 * Like `directionalFollowLineSingle`, with the line between two sensors.
 *
 * @example
 * ```ts
 * directionalFollowLine(Defs.front.left, Defs.front.right, { distanceCm: 40, headingSpeed: 0.6 });
 * ```
 */
export function directionalFollowLine(
  leftSensor: IRSensor,
  rightSensor: IRSensor,
  ...options: Rest<DirectionalFollowOptions>
): DirectionalLineFollow {
  return new DirectionalLineFollow("directionalFollowLine", [leftSensor, rightSensor], options);
}
