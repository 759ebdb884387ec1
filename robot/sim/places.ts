import type { Field } from "../config/field.ts";
import { REQUIRED } from "../config/field.ts";
import type { RobotConfig } from "../config/types.ts";
import { toRadians } from "../control/angles.ts";
import { Pose } from "../control/pose.ts";
import type { Noise } from "./noise.ts";
import { readName } from "./settings.ts";
import type { World } from "./world.ts";

const PLACEMENT_SPREAD_M = 0.002;
const PLACEMENT_SPREAD_RAD = toRadians(0.3);

export interface Place {
  pose: Pose;
  layerId: string;
}

/** Where the hands set a robot down, each time a little off. */
export class Places {
  readonly start: Place;
  /** Where it stands as the program begins. */
  readonly setup: Place;
  /** By words of the screen that asks for it, in lower case. */
  readonly asked: [words: string, place: Place][];

  constructor({ simulation }: RobotConfig, settings: Field, { table, ground }: World, noise: Noise) {
    const lasting = noise.lasting(6);
    const roughly = (pose: Pose): Pose =>
      pose.compose(
        new Pose(
          PLACEMENT_SPREAD_M * lasting(),
          PLACEMENT_SPREAD_M * lasting(),
          PLACEMENT_SPREAD_RAD * lasting(),
        ),
      );
    const usualLayerId = table?.activeLayerId ?? ground.layerIds[0];
    // A floor without a map has no layers to choose from, so `--map none` works in any project.
    const layerOf = (field: Field) => simulation.map && readName(field, ground.layerIds) || usualLayerId;
    const readPlace = (entry: Field): Place => {
      const [xCm, yCm] = [entry.get("x_cm").number(REQUIRED), entry.get("y_cm").number(REQUIRED)];
      const pose = Pose.fromTable({ xCm, yCm, headingDeg: entry.get("theta_deg").number(0) });
      const place = { pose: roughly(pose), layerId: layerOf(entry.get("layer")) };
      entry.checkKeys();
      return place;
    };
    this.start = {
      pose: roughly(Pose.fromTable(simulation.startPose)),
      layerId: layerOf(settings.get("start_layer")),
    };
    this.setup = settings.get("setup_pose").isGiven ? readPlace(settings.get("setup_pose")) : this.start;
    this.asked = settings.get("placements").entries().map((
      entry,
    ) => [entry.key.toLowerCase(), readPlace(entry)]);
  }
}
