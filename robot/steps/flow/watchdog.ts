import { callLabel, checkNumber, checkOptions, show } from "../../runtime/arguments.ts";
import type { Robot } from "../../runtime/robot.ts";
import { type Preflight, Step, type StepRun } from "../../runtime/step.ts";
import { warnOfSlip } from "../../runtime/slips.ts";

/** The name of a watchdog that is given none. */
export const DEFAULT_WATCHDOG_NAME = "default";

abstract class WatchdogStep extends Step {
  constructor(private readonly verb: string, readonly name: string) {
    super();
    if (typeof name === "string" && name.trim() !== "") return;
    warnOfSlip(`${verb}Watchdog: the name should be a word, but is ${show(name)}`, {
      fix: `Write ${verb}Watchdog("scoring"), or leave the name out.`,
    });
  }

  override describe(): string {
    return callLabel(`${this.verb}Watchdog`, this.name);
  }

  override preflight(context?: Preflight): void {
    if (this.verb === "start") context?.names?.give("watchdog", this.name);
    else context?.names?.ask("watchdog", String(this.name), this);
  }

  protected warnIfUnarmed(robot: Robot, wasArmed: boolean): void {
    if (!wasArmed) robot.log.warn(`${this.describe()}: no watchdog of that name is armed`);
  }
}

export class StartWatchdog extends WatchdogStep {
  constructor(name: string, readonly timeout: number) {
    super("start", name);
    checkNumber("startWatchdog: the timeout", timeout, { above: 0 });
  }

  *executeStep(robot: Robot): StepRun {
    robot.watchdogs.arm(this.name, this.timeout, { site: this.callSite });
  }
}

export class FeedWatchdog extends WatchdogStep {
  constructor(name: string) {
    super("feed", name);
  }

  *executeStep(robot: Robot): StepRun {
    this.warnIfUnarmed(robot, robot.watchdogs.feed(this.name));
  }
}

export class StopWatchdog extends WatchdogStep {
  constructor(name: string) {
    super("stop", name);
  }

  *executeStep(robot: Robot): StepRun {
    this.warnIfUnarmed(robot, robot.watchdogs.disarm(this.name));
  }
}

export interface WatchdogOptions {
  /** The seconds between feeds. The default is 5. */
  timeout?: number;
}

/**
 * Arms a watchdog. If it is not fed in time, all main missions end, the shutdown mission runs and the run
 * counts as failed. It is disarmed at the end of its mission.
 *
 * @example
 * ```ts
 * seq([startWatchdog("scoring", { timeout: 5 }), driveForward(30), feedWatchdog("scoring"), stopWatchdog("scoring")]);
 * ```
 */
export function startWatchdog(name?: string, options?: WatchdogOptions): StartWatchdog;
export function startWatchdog(options: WatchdogOptions): StartWatchdog;
export function startWatchdog(first?: string | WatchdogOptions, second?: WatchdogOptions): StartWatchdog {
  const [name, options] = typeof first === "string"
    ? [first, second]
    : [DEFAULT_WATCHDOG_NAME, first ?? second];
  return new StartWatchdog(name, checkOptions("startWatchdog", options, ["timeout"]).timeout ?? 5);
}

/**
 * Gives a watchdog its full timeout again. Feeding one that is not armed only warns.
 *
 * @example
 * ```ts
 * seq([startWatchdog(), driveForward(30), feedWatchdog(), driveForward(30), stopWatchdog()]);
 * ```
 */
export function feedWatchdog(name: string = DEFAULT_WATCHDOG_NAME): FeedWatchdog {
  return new FeedWatchdog(name);
}

/**
 * Disarms a watchdog. Stopping one that is not armed only warns.
 *
 * @example
 * ```ts
 * seq([startWatchdog(), driveForward(30), stopWatchdog()]);
 * ```
 */
export function stopWatchdog(name: string = DEFAULT_WATCHDOG_NAME): StopWatchdog {
  return new StopWatchdog(name);
}
