import { resolve } from "node:path";
import type { Project, TablePose } from "./types.ts";

export interface TableOptions {
  /** The path of a map, or `none`. */
  map?: string;
  start?: TablePose;
}

/** The project with another map or start pose in the simulator. */
export async function withTableOptions(project: Project, { map, start }: TableOptions): Promise<Project> {
  const simulation = { ...project.config.simulation };
  const locations = { ...project.config.locations };
  if (map === "none") simulation.map = null;
  else if (map !== undefined) {
    simulation.map = (await import("./ftmap.ts")).loadTableMapData(resolve(map));
  }
  if (start) {
    simulation.startPose = start;
    delete locations["simulation.start_pose"];
    delete locations["robot.physical.start_pose"];
  }
  return { ...project, config: { ...project.config, simulation, locations } };
}
