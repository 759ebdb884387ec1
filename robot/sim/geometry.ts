import { type Field, NOT_NEGATIVE, POSITIVE, REQUIRED } from "../config/field.ts";
import type { EdgeData, RobotConfig } from "../config/types.ts";
import { toRadians } from "../control/angles.ts";
import { clamp } from "../control/numbers.ts";
import { Pose } from "../control/pose.ts";
import { settingsOf } from "./settings.ts";
import { readRanges } from "./table.ts";

/** An estimate, for a Wombat that lies on a chassis. */
const USUAL_BODY_HEIGHT_CM = 12;

/** A strip with round ends, in metres: a piece of tape. */
export class Strip {
  readonly startX: number;
  readonly startY: number;
  /** The unit vector from the start to the end. */
  readonly alongX: number;
  readonly alongY: number;
  readonly lengthM: number;

  constructor({ startX, startY, endX, endY }: EdgeData, readonly halfWidthM: number) {
    const lengthCm = Math.hypot(endX - startX, endY - startY);
    this.startX = startX / 100;
    this.startY = startY / 100;
    this.alongX = lengthCm > 0 ? (endX - startX) / lengthCm : 1;
    this.alongY = lengthCm > 0 ? (endY - startY) / lengthCm : 0;
    this.lengthM = lengthCm / 100;
  }

  /** How far along the centre line its nearest point to (x, y) lies. */
  nearestAlongM(xM: number, yM: number): number {
    return clamp((xM - this.startX) * this.alongX + (yM - this.startY) * this.alongY, 0, this.lengthM);
  }

  /** From the centre line. */
  distanceToM(xM: number, yM: number): number {
    const alongM = this.nearestAlongM(xM, yM);
    const dx = xM - this.startX - alongM * this.alongX;
    const dy = yM - this.startY - alongM * this.alongY;
    return Math.sqrt(dx * dx + dy * dy);
  }
}

/** The robot's rectangle, in metres from its rotation centre. */
export interface Outline {
  frontM: number;
  rearM: number;
  leftM: number;
  rightM: number;
}

/** A project that gives no body gets one that just covers its wheels. */
export function outlineOf({ physical, drive }: RobotConfig): Outline {
  const hasBody = physical.widthCm > 0 && physical.lengthCm > 0;
  const axleSpanM = drive.type === "mecanum" ? drive.wheelbaseM : drive.trackWidthM / 2;
  const halfLengthM = hasBody ? physical.lengthCm / 200 : axleSpanM / 2 + drive.wheelRadiusM;
  const halfWidthM = hasBody ? physical.widthCm / 200 : drive.trackWidthM / 2;
  const { forwardCm, strafeCm } = physical.rotationCenter;
  return {
    frontM: halfLengthM - forwardCm / 100,
    rearM: -halfLengthM - forwardCm / 100,
    leftM: halfWidthM - strafeCm / 100,
    rightM: -halfWidthM - strafeCm / 100,
  };
}

/** Where `pose` lies when seen from `from`. */
export function relativePose(from: Pose, pose: Pose): Pose {
  return new Pose(from.forwardToM(pose), from.leftToM(pose), pose.headingRad - from.headingRad);
}

/** A place on the robot, measured from its rear left corner, as a pose from its rotation centre. */
export function mountPose({ leftM, rearM }: Outline, xCm: number, yCm: number, headingDeg = 0): Pose {
  return new Pose(rearM + yCm / 100, leftM - xCm / 100, toRadians(headingDeg));
}

/** The same from an entry's `x_cm`, `y_cm` and `heading_deg`. */
export function readMountPose(config: RobotConfig, entry: Field): Pose {
  if (!entry.get("x_cm").isGiven || !entry.get("y_cm").isGiven) {
    entry.error(`${entry.path} needs x_cm and y_cm`, {
      fix: "Measure them from the body's rear left corner.",
    });
  }
  const [xCm, yCm] = [entry.get("x_cm").number(REQUIRED), entry.get("y_cm").number(REQUIRED)];
  return mountPose(outlineOf(config), xCm, yCm, entry.get("heading_deg").number(0));
}

/** A sensor's place from its entry under `simulation.sensors`, or else from `robot.physical`, if either gives one. */
export function readSensorPose(config: RobotConfig, entry: Field): Pose | undefined {
  const { sensors, rotationCenter: centre } = config.physical;
  const placed = entry.get("x_cm").isGiven && entry.get("y_cm").isGiven ? undefined : sensors[entry.key];
  if (!placed) return entry.node ? readMountPose(config, entry) : undefined;
  const headingRad = toRadians(entry.get("heading_deg").number(0));
  return new Pose(
    (placed.forwardCm - centre.forwardCm) / 100,
    (placed.strafeCm - centre.strafeCm) / 100,
    headingRad,
  );
}

/** One box of the body, with its heights above the floor. */
export interface BodyPart extends Outline {
  bottomM: number;
  topM: number;
}

/** The robot's rectangle, and then each plough or other part that `simulation.body` adds to it. */
export function bodyPartsOf(config: RobotConfig): BodyPart[] {
  return readBodyParts(config, settingsOf(config).get("body"));
}

export function readBodyParts(config: RobotConfig, section: Field): BodyPart[] {
  const outline = outlineOf(config);
  const heightCm = section.get("height_cm").number(USUAL_BODY_HEIGHT_CM, POSITIVE);
  const parts = section.get("parts").items().map((part) => {
    const { xCm, yCm } = readRanges(part);
    const [rearLeft, frontRight] = [0, 1].map((end) => mountPose(outline, xCm[end], yCm[end]));
    const bottomCm = part.get("bottom_cm").number(0, NOT_NEGATIVE);
    const topCm = part.get("top_cm").number(Math.max(heightCm, bottomCm + 1), { above: bottomCm });
    part.checkKeys({ also: ["name"] });
    const sides = { rearM: rearLeft.xM, leftM: rearLeft.yM, frontM: frontRight.xM, rightM: frontRight.yM };
    return { ...sides, bottomM: bottomCm / 100, topM: topCm / 100 };
  });
  return [{ ...outline, bottomM: 0, topM: heightCm / 100 }, ...parts];
}
