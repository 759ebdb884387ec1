import { MissionError } from "./errors.ts";
import type { Robot } from "./robot.ts";

// Missions name their hardware through `Defs`, without a robot at hand, so one robot at a time is "the" robot.
let active: Robot | undefined;

export function setActiveRobot(robot: Robot | undefined): void {
  active = robot;
}

export function activeRobot(): Robot {
  if (active) return active;
  throw new MissionError("Hardware can only be read or moved while the mission runs", {
    why: "sequence() only builds the steps, before anything moves.",
    fix: "Do it inside run((robot) => …) or defer((robot) => …).",
  });
}
