// A slip is a likely mistake that does not stop a mission from running. It gives a warning.
import type { ProblemDetails } from "../../host/base/errors.ts";
import { runningRobot } from "./active_robot.ts";
import { type CallSite, MissionError } from "./errors.ts";

let collected: MissionError[] | undefined;

/** Warns at the mission's line that is running, or at `site`. */
export function warnOfSlip(message: string, details: ProblemDetails & { site?: CallSite } = {}): void {
  const slip = new MissionError(message, details);
  if (collected) collected.push(slip);
  else runningRobot()?.log.slip(slip);
}

/** Until it is disposed of, slips go to `slips` and not to a log. */
export function collectSlips(slips: MissionError[]): Disposable {
  const outer = collected;
  collected = slips;
  return { [Symbol.dispose]: () => void (collected = outer) };
}
