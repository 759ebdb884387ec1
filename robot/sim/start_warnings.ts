import type { Problem } from "../../host/base/errors.ts";
import type { RobotConfig } from "../config/types.ts";
import type { Body } from "./body.ts";
import type { World } from "./world.ts";

/** About as exactly as a team measures its robot. */
const START_BOX_MARGIN_CM = 1;

/** What a team should know about a robot that stands at its start pose. */
export function startWarnings(
  { locations, simulation }: RobotConfig,
  { body, world }: { body: Body; world: World },
  unplacedSensors: string[],
): Problem[] {
  const at = locations["simulation.start_pose"] ?? locations["robot.physical.start_pose"];
  const warnings: Problem[] = body.straddledWalls().slice(0, 1).map((wall) => ({
    message: `At its start pose, the robot's body lies across a wall: ${wall}`,
    at,
    why: "Until the body is clear of that wall, the wall only stops the robot's rotation centre.",
    fix: "Correct the start pose, or try another with --start X,Y,DEG.",
  }));
  const boxes = world.table?.zones.filter(({ isStartBox }) => isStartBox) ?? [];
  // A start from the command line has no place in a file, and is meant as a trial.
  if (
    at && boxes.length > 0 &&
    !world.zonesAround(body, START_BOX_MARGIN_CM).some(({ isStartBox }) => isStartBox)
  ) {
    warnings.push({
      message: "At its start pose, the robot is not wholly inside a start box",
      at,
      why: "No part of a robot may leave its start box before the light.",
      fix: `Give simulation.start_pose a place in ${
        boxes.map(({ name, xCm, yCm, layer }) =>
          `${name} (x ${xCm.join(" to ")}, y ${yCm.join(" to ")}${layer ? `, layer: ${layer}` : ""})`
        ).join(" or ")
      }.`,
    });
  }
  for (const name of simulation.map ? unplacedSensors : []) {
    warnings.push({
      message: `${name} has no position, so in the simulator it always sees white`,
      at: locations[`definitions.${name}`],
      fix: "List it under robot.physical.sensors or simulation.sensors, with x_cm and y_cm.",
    });
  }
  return warnings;
}
