// `lineup` for one direction and one colour, followed by the drive to the edge's other side.
import { checkOptions } from "../../runtime/arguments.ts";
import type { IRSensor } from "../../runtime/devices.ts";
import { SurfaceColor } from "../motion/move_until.ts";
import { type DetectionOptions, Lineup } from "./lineup.ts";

const WAYS = {
  forward: { axis: "linear", forwardSpeed: 1, leavingShare: 0.5 },
  backward: { axis: "linear", forwardSpeed: -1, leavingShare: 0.5 },
  strafeLeft: { axis: "lateral", forwardSpeed: 1, leavingShare: 0.3 },
  strafeRight: { axis: "lateral", forwardSpeed: -1, leavingShare: 0.3 },
} as const;

function lineupOn(
  way: keyof typeof WAYS,
  color: "Black" | "White",
  sensors: [IRSensor, IRSensor],
  options?: DetectionOptions,
): Lineup {
  const name = `${way}LineupOn${color}`;
  const { axis, forwardSpeed, leavingShare } = WAYS[way];
  const target = color === "Black" ? SurfaceColor.BLACK : SurfaceColor.WHITE;
  const given = checkOptions(name, options, ["detectionThreshold", "until"]);
  return new Lineup(name, sensors, { ...given, target, forwardSpeed }, axis, leavingShare);
}

/**
 * Lines up on black while it moves forward, then goes on until a sensor sees white.
 *
 * @example
 * ```ts
 * forwardLineupOnBlack(Defs.front.left, Defs.front.right);
 * ```
 */
export function forwardLineupOnBlack(
  leftSensor: IRSensor,
  rightSensor: IRSensor,
  options?: DetectionOptions,
): Lineup {
  return lineupOn("forward", "Black", [leftSensor, rightSensor], options);
}

/**
 * Lines up on white while it moves forward, then goes on until a sensor sees black.
 *
 * @example
 * ```ts
 * forwardLineupOnWhite(Defs.front.left, Defs.front.right);
 * ```
 */
export function forwardLineupOnWhite(
  leftSensor: IRSensor,
  rightSensor: IRSensor,
  options?: DetectionOptions,
): Lineup {
  return lineupOn("forward", "White", [leftSensor, rightSensor], options);
}

/**
 * Lines up on black while it moves backward, then goes on until a sensor sees white.
 *
 * @example
 * ```ts
 * backwardLineupOnBlack(Defs.front.left, Defs.front.right);
 * ```
 */
export function backwardLineupOnBlack(
  leftSensor: IRSensor,
  rightSensor: IRSensor,
  options?: DetectionOptions,
): Lineup {
  return lineupOn("backward", "Black", [leftSensor, rightSensor], options);
}

/**
 * Lines up on white while it moves backward, then goes on until a sensor sees black.
 *
 * @example
 * ```ts
 * backwardLineupOnWhite(Defs.front.left, Defs.front.right);
 * ```
 */
export function backwardLineupOnWhite(
  leftSensor: IRSensor,
  rightSensor: IRSensor,
  options?: DetectionOptions,
): Lineup {
  return lineupOn("backward", "White", [leftSensor, rightSensor], options);
}

/**
 * Lines up on black while it moves to the left, then goes on until a sensor sees white. It needs a mecanum drive.
 *
 * @example
 * ```ts
 * strafeLeftLineupOnBlack(Defs.front.right, Defs.rear.right);
 * ```
 */
export function strafeLeftLineupOnBlack(
  frontSensor: IRSensor,
  backSensor: IRSensor,
  options?: DetectionOptions,
): Lineup {
  return lineupOn("strafeLeft", "Black", [frontSensor, backSensor], options);
}

/**
 * Lines up on white while it moves to the left, then goes on until a sensor sees black. It needs a mecanum drive.
 *
 * @example
 * ```ts
 * strafeLeftLineupOnWhite(Defs.front.right, Defs.rear.right);
 * ```
 */
export function strafeLeftLineupOnWhite(
  frontSensor: IRSensor,
  backSensor: IRSensor,
  options?: DetectionOptions,
): Lineup {
  return lineupOn("strafeLeft", "White", [frontSensor, backSensor], options);
}

/**
 * Lines up on black while it moves to the right, then goes on until a sensor sees white. It needs a mecanum drive.
 *
 * @example
 * ```ts
 * strafeRightLineupOnBlack(Defs.front.right, Defs.rear.right);
 * ```
 */
export function strafeRightLineupOnBlack(
  frontSensor: IRSensor,
  backSensor: IRSensor,
  options?: DetectionOptions,
): Lineup {
  return lineupOn("strafeRight", "Black", [frontSensor, backSensor], options);
}

/**
 * Lines up on white while it moves to the right, then goes on until a sensor sees black. It needs a mecanum drive.
 *
 * @example
 * ```ts
 * strafeRightLineupOnWhite(Defs.front.right, Defs.rear.right);
 * ```
 */
export function strafeRightLineupOnWhite(
  frontSensor: IRSensor,
  backSensor: IRSensor,
  options?: DetectionOptions,
): Lineup {
  return lineupOn("strafeRight", "White", [frontSensor, backSensor], options);
}
