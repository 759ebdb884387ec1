// Where a gripper is on its robot: fixed, lifted by a servo, or at the tip of an arm.
import { suggestName } from "../../host/base/suggest.ts";
import { type ServoArm, tipPosition } from "../config/arm/kinematics.ts";
import { type Field, NOT_NEGATIVE, REQUIRED } from "../config/field.ts";
import { readArm } from "../config/schema/arm_chain.ts";
import type { ArmChainDefinition, RobotConfig, ServoDefinition } from "../config/types.ts";
import { Pose } from "../control/pose.ts";
import { mountPose, outlineOf, readMountPose } from "./geometry.ts";
import { namesOfType, readName } from "./settings.ts";

const USUAL_HEIGHT_CM = 2.5;
const NO_SERVO: ServoDefinition = { type: "Servo", port: 0, positions: {}, offsetDeg: 0 };

/** A servo's way from one of its positions to another. */
export interface ServoTravel {
  port: number;
  /** 0 at the first position and 1 at the second. */
  shareAt(servoDeg: Float64Array): number;
}

function readServo(config: RobotConfig, field: Field): ServoDefinition {
  const name = readName(field.required(), namesOfType(config, "Servo"));
  return name === undefined ? NO_SERVO : config.definitions[name] as ServoDefinition;
}

/** An entry's `servo` and two of its positions, each by name or in degrees. */
export function readTravel(config: RobotConfig, entry: Field, fromKey: string, toKey: string): ServoTravel {
  const servo = readServo(config, entry.get("servo"));
  const { port, positions, offsetDeg } = servo;
  const [fromDeg, toDeg] = [entry.get(fromKey), entry.get(toKey)].map((field) => {
    const name = field.text(field.key);
    if (Object.hasOwn(positions, name)) return positions[name] + offsetDeg;
    if (typeof field.node?.value === "number" || servo === NO_SERVO) {
      return servo === NO_SERVO ? NaN : field.number(0);
    }
    field.error(`${entry.get("servo").text("")} has no position named "${name}"`, {
      fix: `${suggestName(name, Object.keys(positions))} ${field.path} may also be an angle in degrees.`,
    });
    return NaN;
  });
  if (fromDeg === toDeg) entry.error(`${entry.path} has the same angle for ${fromKey} and ${toKey}`);
  return { port, shareAt: (servoDeg) => (servoDeg[port] - fromDeg) / (toDeg - fromDeg) };
}

/** The middle of a gripper's jaws, as its servos place it. */
export class GripperMount {
  /** From the robot's rotation centre. */
  pose: Pose = new Pose();
  heightM = 0;
  private lastDeg: Float64Array | undefined;

  constructor(
    private readonly ports: number[],
    private readonly locate: (servoDeg: Float64Array) => [pose: Pose, heightM: number],
    /** An arm reaches over things, so what it holds bumps into nothing. */
    readonly isArm = false,
  ) {}

  /** True if it has moved since the last call. */
  update(servoDeg: Float64Array): boolean {
    if (this.lastDeg && this.ports.every((port) => servoDeg[port] === this.lastDeg![port])) return false;
    (this.lastDeg ??= new Float64Array(servoDeg.length)).set(servoDeg);
    [this.pose, this.heightM] = this.locate(servoDeg);
    return true;
  }
}

export function readMount(config: RobotConfig, entry: Field): GripperMount {
  const [lift, arm] = [entry.get("lift"), entry.get("arm")];
  if (lift.isGiven && arm.isGiven) entry.error(`${entry.path} can have a lift or an arm, but not both`);
  if (arm.isGiven) return readArmMount(config, entry, arm);
  const pose = readMountPose(config, entry);
  const heightM = entry.get("z_cm").number(USUAL_HEIGHT_CM, NOT_NEGATIVE) / 100;
  if (!lift.isGiven) return new GripperMount([], () => [pose, heightM]);
  const travel = readTravel(config, lift, "down", "up");
  const riseM = lift.get("height_cm").number(REQUIRED) / 100;
  const aheadM = lift.get("forward_cm").number(0) / 100;
  lift.checkKeys();
  return new GripperMount([travel.port], (servoDeg) => {
    const share = travel.shareAt(servoDeg);
    return [pose.compose(new Pose(share * aheadM)), Math.max(0, heightM + share * riseM)];
  });
}

/** The entry's own place is that of the arm's base: by default, on the floor under the rotation centre. */
function readArmMount(config: RobotConfig, entry: Field, field: Field): GripperMount {
  const { leftM, rearM } = outlineOf(config);
  const [xCm, yCm] = [entry.get("x_cm").number(100 * leftM), entry.get("y_cm").number(-100 * rearM)];
  const base = mountPose(outlineOf(config), xCm, yCm, entry.get("heading_deg").number(0));
  const baseM = entry.get("z_cm").number(0) / 100;
  const arm = readAnyArm(config, field);
  const ports = arm.joints.map(({ servo }) =>
    (config.definitions[servo] as ServoDefinition ?? NO_SERVO).port
  );
  return new GripperMount(ports, (servoDeg) => {
    const anglesDeg = arm.joints.map(({ rangeDeg: [low, high], servoRangeDeg: [from, to] }, index) =>
      low + (servoDeg[ports[index]] - from) / (to - from) * (high - low)
    );
    const [aheadCm, leftCm, upCm] = tipPosition(arm, anglesDeg);
    const tip = new Pose(aheadCm / 100, leftCm / 100, Math.atan2(leftCm, aheadCm));
    return [base.compose(tip), baseM + upCm / 100];
  }, true);
}

/** The name of an ArmChain, or joints written out as an ArmChain has them. */
function readAnyArm(config: RobotConfig, field: Field): ServoArm {
  if (field.node!.value instanceof Map) {
    const arm = readArm(field, (servo) => readName(servo.required(), namesOfType(config, "Servo")) ?? "");
    field.checkKeys();
    return arm;
  }
  const name = readName(field, namesOfType(config, "ArmChain"));
  return (config.definitions[name ?? ""] as ArmChainDefinition)?.arm ??
    { joints: [], tipOffsetCm: [0, 0, 0] };
}
