import { type Field, NOT_NEGATIVE } from "../config/field.ts";
import type { RobotConfig } from "../config/types.ts";
import { clamp } from "../control/numbers.ts";
import type { Pose } from "../control/pose.ts";
import type { Inputs } from "../io/robot_io.ts";
import type { Body } from "./body.ts";
import { readSensorPose } from "./geometry.ts";
import type { Noise } from "./noise.ts";
import { namedEntries, namesOfType } from "./settings.ts";
import { Sight } from "./sight.ts";
import type { World } from "./world.ts";

// An ET sensor reads highest at its focal distance, and falls off both nearer and further.
const FOCAL_M = 0.08;
const FOCAL_READING = 2900;
const FALL_OFF_OFFSET_M = 0.02;
const RANGE_M = 0.8;
export const NOTHING_NEAR_READING = 200;
const DISTANCE_NOISE_RAW = 25;
/** How far a bumper's lever stands out from where it is mounted. */
const LEVER_M = 0.003;
const USUAL_HEIGHT_CM = 3;

interface Mount {
  port: number;
  isBumper: boolean;
  /** From the rotation centre. */
  at: Pose;
  heightM: number;
  widthM: number;
  reading: number;
  sight: Sight;
}

/** Distance sensors and bumpers: what the project lists under `simulation.sensors`, and each placed ETSensor. */
export class RangeSensors {
  private readonly mounts: Mount[];
  private measuredAtM = -1;
  private readonly body: Body;
  private readonly world: World;
  private readonly noise: Noise;

  constructor(
    config: RobotConfig,
    section: Field,
    { body, world }: { body: Body; world: World },
    noise: Noise,
  ) {
    this.body = body;
    this.world = world;
    this.noise = noise;
    const listed = namedEntries(
      section,
      namesOfType(config, "AnalogSensor", "ETSensor", "DigitalSensor", "IRSensor"),
    )
      .filter(({ key }) => config.definitions[key].type !== "IRSensor");
    const placed = namesOfType(config, "ETSensor").filter((name) => name in config.physical.sensors);
    this.mounts = [...new Set([...listed, ...placed.map((name) => section.get(name))])].map((entry) =>
      readMount(config, entry, new Sight(body, world))
    );
  }

  read(inputs: Inputs): void {
    const { mounts } = this;
    if (mounts.length === 0) return;
    const travelM = this.world.travelM;
    for (let index = 0; index < mounts.length; index++) {
      const mount = mounts[index];
      if (travelM !== this.measuredAtM) mount.reading = this.measure(mount);
      if (mount.isBumper) inputs.digitalBits |= mount.reading << mount.port;
      else {inputs.analog[mount.port] = clamp(
          mount.reading + DISTANCE_NOISE_RAW * this.noise.draw() + 0.5,
          0,
          4095,
        );}
    }
    this.measuredAtM = travelM;
  }

  private measure({ at, isBumper, widthM, heightM, sight }: Mount): number {
    const { pose } = this.body;
    const xM = pose.xM + at.xM * pose.cos - at.yM * pose.sin;
    const yM = pose.yM + at.xM * pose.sin + at.yM * pose.cos;
    const cos = pose.cos * at.cos - pose.sin * at.sin;
    const sin = pose.sin * at.cos + pose.cos * at.sin;
    if (!isBumper) return distanceReading(sight.castRayM(xM, yM, heightM, cos, sin, RANGE_M));
    // A ray along the bar's front finds all that the bar touches.
    const frontX = xM + LEVER_M * cos + widthM / 2 * sin;
    const frontY = yM + LEVER_M * sin - widthM / 2 * cos;
    return Number(
      sight.castRayM(frontX, frontY, heightM, -sin, cos, widthM) < Infinity ||
        sight.castRayM(xM, yM, heightM, cos, sin, LEVER_M) < Infinity,
    );
  }
}

function distanceReading(distanceM: number): number {
  if (distanceM > RANGE_M) return NOTHING_NEAR_READING;
  if (distanceM < FOCAL_M) return Math.max(NOTHING_NEAR_READING, FOCAL_READING * distanceM / FOCAL_M);
  return FOCAL_READING * (FOCAL_M + FALL_OFF_OFFSET_M) / (distanceM + FALL_OFF_OFFSET_M);
}

function readMount(config: RobotConfig, entry: Field, sight: Sight): Mount {
  const definition = config.definitions[entry.key] as { type: string; port: number };
  const mount = {
    port: definition.port,
    isBumper: definition.type === "DigitalSensor",
    at: readSensorPose(config, entry)!,
    heightM: entry.get("z_cm").number(USUAL_HEIGHT_CM, { above: 0 }) / 100,
    widthM: entry.get("width_cm").number(0, NOT_NEGATIVE) / 100,
    reading: 0,
    sight,
  };
  entry.checkKeys({ also: ["x_cm", "y_cm"] });
  return mount;
}
