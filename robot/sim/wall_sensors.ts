import type { RobotConfig } from "../config/types.ts";
import { toRadians } from "../control/angles.ts";
import { clamp } from "../control/numbers.ts";
import { Pose } from "../control/pose.ts";
import type { Inputs } from "../io/robot_io.ts";
import type { Body } from "./body.ts";
import type { Noise } from "./noise.ts";
import { namesOfType, Setting } from "./settings.ts";

// An ET sensor reads highest at its focal distance, and falls off both nearer and further.
const FOCAL_M = 0.08;
const FOCAL_READING = 2900;
const FALL_OFF_OFFSET_M = 0.02;
const RANGE_M = 0.8;
export const NOTHING_NEAR_READING = 200;
const DISTANCE_NOISE_RAW = 25;
/** How far a bumper's lever stands out from where it is mounted. */
const LEVER_M = 0.003;

interface Mount {
  port: number;
  isBumper: boolean;
  /** From the rotation centre. */
  at: Pose;
  widthM: number;
  reading: number;
}

/** Distance sensors and bumpers: what the project lists under `simulation.sensors`, and each placed ETSensor. */
export class WallSensors {
  private readonly mounts: Mount[];
  private measuredAtM = -1;
  private readonly body: Body;
  private readonly noise: Noise;

  constructor(config: RobotConfig, body: Body, noise: Noise) {
    this.body = body;
    this.noise = noise;
    const section = Setting.of(config, "sensors");
    const listed = section.keys(namesOfType(config, "AnalogSensor", "ETSensor", "DigitalSensor"));
    const placed = namesOfType(config, "ETSensor").filter((name) => name in config.physical.sensors);
    this.mounts = [...new Set([...listed, ...placed])].map((name) =>
      readMount(config, name, section.get(name))
    );
  }

  read(inputs: Inputs): void {
    const { mounts, body } = this;
    for (let index = 0; index < mounts.length; index++) {
      const mount = mounts[index];
      if (body.travelM !== this.measuredAtM) mount.reading = this.measure(mount);
      if (mount.isBumper) inputs.digitalBits |= mount.reading << mount.port;
      else {inputs.analog[mount.port] = clamp(
          mount.reading + DISTANCE_NOISE_RAW * this.noise.draw() + 0.5,
          0,
          4095,
        );}
    }
    this.measuredAtM = body.travelM;
  }

  private measure({ at, isBumper, widthM }: Mount): number {
    const { pose, walls } = this.body;
    const xM = pose.xM + at.xM * pose.cos - at.yM * pose.sin;
    const yM = pose.yM + at.xM * pose.sin + at.yM * pose.cos;
    const cos = pose.cos * at.cos - pose.sin * at.sin;
    const sin = pose.sin * at.cos + pose.cos * at.sin;
    if (!isBumper) return distanceReading(walls.castRayM(xM, yM, cos, sin));
    // A ray along the bar's front finds any wall that the bar touches.
    const frontX = xM + LEVER_M * cos + widthM / 2 * sin;
    const frontY = yM + LEVER_M * sin - widthM / 2 * cos;
    return walls.castRayM(frontX, frontY, -sin, cos) <= widthM || walls.castRayM(xM, yM, cos, sin) <= LEVER_M
      ? 1
      : 0;
  }
}

function distanceReading(distanceM: number): number {
  if (distanceM > RANGE_M) return NOTHING_NEAR_READING;
  if (distanceM < FOCAL_M) return Math.max(NOTHING_NEAR_READING, FOCAL_READING * distanceM / FOCAL_M);
  return FOCAL_READING * (FOCAL_M + FALL_OFF_OFFSET_M) / (distanceM + FALL_OFF_OFFSET_M);
}

function readMount({ definitions, physical }: RobotConfig, name: string, setting: Setting): Mount {
  setting.keys(["x_cm", "y_cm", "heading_deg", "width_cm"]);
  const [xCm, yCm, headingDeg = 0, widthCm = 0] = ["x_cm", "y_cm", "heading_deg", "width_cm"].map((key) =>
    setting.get(key).number()
  );
  const { forwardCm, strafeCm } = xCm !== undefined && yCm !== undefined
    ? { forwardCm: yCm - physical.lengthCm / 2, strafeCm: physical.widthCm / 2 - xCm }
    : physical.sensors[name] ?? {};
  if (forwardCm === undefined) {
    throw setting.error("needs x_cm and y_cm", "Measure them from the body's rear left corner.");
  }
  const centre = physical.rotationCenter;
  const definition = definitions[name] as { type: string; port: number };
  return {
    port: definition.port,
    isBumper: definition.type === "DigitalSensor",
    at: new Pose(
      (forwardCm - centre.forwardCm) / 100,
      (strafeCm - centre.strafeCm) / 100,
      toRadians(headingDeg),
    ),
    widthM: Math.abs(widthCm) / 100,
    reading: 0,
  };
}
