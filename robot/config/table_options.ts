import { UserError } from "../../host/base/errors.ts";
import { suggestName } from "../../host/base/suggest.ts";
import type { Project, RobotConfig, TablePose } from "./types.ts";

export type StartOption = TablePose & { layer?: string };

export interface TableOptions {
  /** The path of a map, the name of a built-in table, or `none`. */
  map?: string;
  start?: StartOption;
}

/** The project with another map or start pose in the simulator. */
export async function withTableOptions(project: Project, { map, start }: TableOptions): Promise<Project> {
  const simulation = { ...project.config.simulation };
  if (map === "none") simulation.map = null;
  else if (map !== undefined) {
    simulation.map = (await import("./scenes.ts")).loadScene(map);
  }
  const config = { ...project.config, simulation };
  return { ...project, config: start ? withStart(config, start) : config };
}

export function withStart(config: RobotConfig, { layer, xCm, yCm, headingDeg }: StartOption): RobotConfig {
  const simulation = { ...config.simulation, startPose: { xCm, yCm, headingDeg } };
  const locations = { ...config.locations };
  delete locations["simulation.start_pose"];
  delete locations["robot.physical.start_pose"];
  if (layer === undefined) return { ...config, simulation, locations };
  const layers = simulation.map?.layers.map(({ id }) => id) ?? [];
  if (!layers.includes(layer)) {
    throw new UserError(`The table has no layer "${layer}" to start on`, {
      fix: layers.length > 0
        ? suggestName(layer, layers)
        : "Give the project a table, or leave the layer out.",
    });
  }
  simulation.settings = { ...simulation.settings, start_layer: layer };
  return { ...config, simulation, locations };
}
