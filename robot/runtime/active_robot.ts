import { MissionError } from "./errors.ts";
import type { Robot, RunFlags } from "./robot.ts";

// Missions name their hardware through `Defs`, without a robot at hand, so one robot at a time is "the" robot.
let active: Robot | undefined;

export function setActiveRobot(robot: Robot | undefined): void {
  active = robot;
}

let findCaller: (() => Robot | undefined) | undefined;

/** While two robots run side by side: says whose code is calling. */
export function setRobotFinder(finder: typeof findCaller): void {
  findCaller = finder;
}

/** Undefined while missions are built as a check before the run. */
export function runningRobot(): Robot | undefined {
  return findCaller?.() ?? active;
}

/** Hardware was read while the missions were only being checked. */
export class NoRobotError extends MissionError {}

export function activeRobot(): Robot {
  const robot = runningRobot();
  if (robot) return robot;
  throw new NoRobotError("Hardware can only be read or moved while the mission runs", {
    why: "sequence() only builds the steps, before anything moves.",
    fix: "Do it inside run((robot) => …) or defer((robot) => …).",
  });
}

let plannedFlags: RunFlags = {};

/** Says for which flags the missions are about to be built and checked, before there is a robot. */
export function setPlannedFlags(flags: RunFlags): void {
  plannedFlags = flags;
}

export function activeFlags(): RunFlags {
  return runningRobot()?.flags ?? plannedFlags;
}
