// A slip is a likely mistake that does not stop a mission from running. It gives a warning.
import type { ProblemDetails } from "../../host/base/errors.ts";
import { nearestName } from "../../host/base/suggest.ts";
import { runningRobot } from "./active_robot.ts";
import { type CallSite, MissionError } from "./errors.ts";

type Details = ProblemDetails & { site?: CallSite };

let collected: MissionError[] | undefined;

/** Warns at the mission's line that is running, or at `site`. */
export function warnOfSlip(message: string, details: Details = {}): void {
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

/** For a user's class: a member such as `time_budget` or `onstop` is never looked at. */
export function warnOfMisspeltMembers(owner: object, known: readonly string[], place: Details): void {
  const own = [...Object.keys(owner), ...Object.getOwnPropertyNames(Object.getPrototypeOf(owner))];
  for (const name of own.filter((name) => !known.includes(name))) {
    const meant = nearestName(name.replaceAll("_", ""), known, { mostEdits: name.length > 9 ? 1 : 0 });
    // A class that has both means something else by the other, and so does a unit at the end.
    if (!meant || own.includes(meant) || name === `${meant}S`) continue;
    warnOfSlip(`${owner.constructor.name}.${name} has no effect`, { ...place, fix: `Name it ${meant}.` });
  }
}

/** `given` is `arguments.length`. */
export function warnOfExtraArguments(caller: string, given: number, taken: number, fix: string): void {
  if (given > taken) {
    warnOfSlip(`${caller} drops all after its ${taken === 1 ? "first" : "second"} argument`, { fix });
  }
}

/** For an option whose 0 is allowed, but defeats the step. */
export function warnOfZero(what: string, value: unknown, effect: string): void {
  if (value === 0) {
    warnOfSlip(`${what} is 0, so ${effect}`, { fix: "Give a value above 0, or leave it out." });
  }
}
