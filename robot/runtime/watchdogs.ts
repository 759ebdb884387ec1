import { checkNumber } from "./arguments.ts";
import type { Clock } from "./clock.ts";
import { type CallSite, WatchdogExpiredError } from "./errors.ts";
import type { Robot } from "./robot.ts";

interface Watchdog {
  timeoutS: number;
  deadlineS: number;
  source: string;
  site: CallSite | undefined;
}

/** The source of the watchdog that the runner arms for a mission's `timeBudget`. */
export const TIME_BUDGET = "timeBudget";

/** A `WatchdogManager`. It keeps the deadlines that end the main missions when one of them passes. */
export class WatchdogManager {
  private readonly armed = new Map<string, Watchdog>();
  private nextDeadlineS = Infinity;

  constructor(private readonly clock: Clock) {}

  /** Arms a watchdog, in place of any of that name. */
  arm(
    name: string,
    timeoutS: number,
    { source = "user", site }: { source?: string; site?: CallSite } = {},
  ): void {
    checkNumber("A watchdog's timeout", timeoutS, { above: 0 });
    this.armed.set(name, { timeoutS, deadlineS: this.clock.nowS + timeoutS, source, site });
    this.findNextDeadline();
  }

  /** Gives a watchdog its full timeout again. It returns false if there is none of that name. */
  feed(name: string): boolean {
    const watchdog = this.armed.get(name);
    if (watchdog) this.arm(name, watchdog.timeoutS, watchdog);
    return watchdog !== undefined;
  }

  /** Stops a watchdog. It returns false if there is none of that name. */
  disarm(name: string): boolean {
    const wasArmed = this.armed.delete(name);
    this.findNextDeadline();
    return wasArmed;
  }

  /** Disarms all, and names those that a mission had armed itself. */
  disarmAll(): string[] {
    const names = [...this.armed].filter(([, { source }]) => source !== TIME_BUDGET).map(([name]) => name);
    this.armed.clear();
    this.nextDeadlineS = Infinity;
    return names;
  }

  /** The error of a watchdog whose time is up, if there is one. */
  expired(): WatchdogExpiredError | undefined {
    return this.clock.hasReached(this.nextDeadlineS) ? this.describeExpiry() : undefined;
  }

  private describeExpiry(): WatchdogExpiredError {
    const [name, { timeoutS, source, site }] = [...this.armed].find(([, each]) =>
      each.deadlineS === this.nextDeadlineS
    )!;
    const message = source === TIME_BUDGET
      ? `${name} ran over its timeBudget of ${timeoutS} s`
      : `The watchdog "${name}" was not fed for ${timeoutS} s`;
    return new WatchdogExpiredError(message, { site });
  }

  private findNextDeadline(): void {
    this.nextDeadlineS = Infinity;
    for (const { deadlineS } of this.armed.values()) {
      this.nextDeadlineS = Math.min(this.nextDeadlineS, deadlineS);
    }
  }
}

/**
 * The robot's watchdogs, for steps of your own.
 *
 * @example
 * ```ts
 * seq([startWatchdog("scoop"), run((robot) => getWatchdogManager(robot).feed("scoop")), stopWatchdog("scoop")]);
 * ```
 */
export function getWatchdogManager(robot: Robot): WatchdogManager {
  return robot.watchdogs;
}
