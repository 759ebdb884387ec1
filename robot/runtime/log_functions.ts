// The run's log, for code that has no `robot` at hand.
import { runningRobot } from "./active_robot.ts";

/**
 * Writes a line to the run's log, as `robot.log.info` does. Nothing is written while missions are only checked.
 *
 * @example
 * ```ts
 * run(() => info("The sensor reads", Defs.front.left.read()));
 * ```
 */
export function info(message: unknown, ...more: unknown[]): void {
  runningRobot()?.log.info(message, ...more);
}

/**
 * Like `info`, for details that only the log file shows.
 *
 * @example
 * ```ts
 * run((robot) => debug(robot.odometry.getPose()));
 * ```
 */
export function debug(message: unknown, ...more: unknown[]): void {
  runningRobot()?.log.debug(message, ...more);
}

/**
 * Like `info`, as a warning.
 *
 * @example
 * ```ts
 * run(() => warn("The claw is empty"));
 * ```
 */
export function warn(message: unknown, ...more: unknown[]): void {
  runningRobot()?.log.warn(message, ...more);
}

/**
 * Like `info`, as an error. The mission goes on.
 *
 * @example
 * ```ts
 * run(() => error("A cube is in the way"));
 * ```
 */
export function error(message: unknown, ...more: unknown[]): void {
  runningRobot()?.log.error(message, ...more);
}

/** Gives the robot, missions, steps and services the log functions as methods. */
export class LogMethods {
  debug(message: unknown, ...more: unknown[]): void {
    debug(message, ...more);
  }

  info(message: unknown, ...more: unknown[]): void {
    info(message, ...more);
  }

  warn(message: unknown, ...more: unknown[]): void {
    warn(message, ...more);
  }

  error(message: unknown, ...more: unknown[]): void {
    error(message, ...more);
  }
}
