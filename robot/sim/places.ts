import { type Field, REQUIRED } from "../config/field.ts";
import type { RobotConfig } from "../config/types.ts";
import { toRadians } from "../control/angles.ts";
import { Pose } from "../control/pose.ts";
import type { ScreenState } from "../io/screen_protocol.ts";
import type { Body } from "./body.ts";
import { outlineOf } from "./geometry.ts";
import type { Noise } from "./noise.ts";
import { textOf } from "./operator.ts";
import { findPracticePlace } from "./practice_place.ts";
import { readName } from "./settings.ts";
import type { World } from "./world.ts";

const PLACEMENT_SPREAD_M = 0.002;
const PLACEMENT_SPREAD_RAD = toRadians(0.3);

export interface Place {
  pose: Pose;
  layerId: string;
}

/** Where the hands set a robot down before its match, each time a little off. */
export class Places {
  private readonly start: Place;
  /** Where it stands as the program begins. */
  private readonly setup: Place;
  /** By words of the screen that asks for it, in lower case. */
  private readonly asked: [words: string, place: Place][];
  private practice: { place: Place | undefined } | undefined;
  /** It was last set down somewhere other than at its start. */
  private isAway = false;
  /** The project has said where the next calibration drive begins. */
  private isAimed: boolean;
  private screenId = 0;

  constructor(
    private readonly config: RobotConfig,
    settings: Field,
    private readonly robot: { body: Body; world: World },
    noise: Noise,
  ) {
    const { simulation } = config, { table, ground } = robot.world;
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
    this.isAimed = this.setup !== this.start;
  }

  /** No sensor feels it. */
  putAt(which: "start" | "setup"): void {
    this.isAway = this[which] !== this.start;
    this.robot.body.place(this[which].pose, this[which].layerId);
  }

  carryToStart(): void {
    this.carryTo(this.start);
  }

  /** For the start signal: a robot that was carried elsewhere and did not drive has not been asked back. */
  beginMatch(): void {
    if (this.isAway) this.putAt("start");
  }

  /** It is where an earlier run left it, and stays there. */
  leave(): void {
    this.isAway = false;
  }

  /** Call it with each new state of the screen in the set-up. A person aims calibration drives on their own. */
  see(screen: ScreenState, isAttended: boolean): void {
    if (screen.id === this.screenId) return;
    this.screenId = screen.id;
    const text = this.asked.length > 0 ? textOf(screen) : "";
    const place = this.asked.find(([words]) => text.includes(words))?.[1];
    if (place) {
      this.isAimed = true;
      this.carryTo(place);
    }
    if (screen.cue?.task !== "watchDrive") return;
    if (!this.isAimed && !isAttended) this.aim();
    this.isAimed = false;
  }

  private aim(): void {
    const { place } = this.practice ??= {
      place: findPracticePlace(this.robot.world, outlineOf(this.config)),
    };
    if (!place) return;
    this.isAway = true;
    // The drive begins in this tick, and a turn that the gyro saw would make it swerve.
    this.robot.body.carry(place.pose, place.layerId, { isSeenLater: true });
  }

  private carryTo(place: Place): void {
    this.isAway = place !== this.start;
    this.robot.body.carry(place.pose, place.layerId);
  }
}
