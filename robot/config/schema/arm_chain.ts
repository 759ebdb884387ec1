import { type Arm, type ServoArm, type ServoJoint, solveArm, type Vector } from "../arm/kinematics.ts";
import { parseCondition } from "../arm/zone_condition.ts";
import { type Field, NOT_NEGATIVE, POSITIVE, REQUIRED } from "../field.ts";
import type { ArmChainDefinition } from "../types.ts";
import { type Hardware, requireIdentifier } from "./definitions.ts";

/** A hobby servo's play moves the tip by about this much anyway. */
const MAX_MISS_CM = 0.5;

interface Zone {
  name: string;
  holds(anglesDeg: number[]): boolean;
}

export function readArmChain(entry: Field, hardware: Hardware): ArmChainDefinition {
  const problemsBefore = entry.findings.problems.length;
  const arm = readArm(entry, (field) => hardware.reference(field, ["Servo"]));
  const { joints } = arm;
  const servos = joints.map(({ servo }) => servo);
  const zones = entry.get("forbidden_zones").items().flatMap((zone) => readZone(zone, servos));
  const checkWorkspace = readWorkspace(entry.get("workspace"));
  const isSolvable = entry.findings.problems.length === problemsBefore;
  const positions = entry.get("positions").entries().map((position) => {
    const target = ["x", "y", "z"].map((axis) => position.get(axis).number(0)) as Vector;
    position.checkKeys();
    requireIdentifier(position);
    checkWorkspace(position, target);
    if (!isSolvable || target.some(Number.isNaN)) return [position.key, []];
    return [
      position.key,
      solve(position, arm, target, zones).map((deg, index) => servoAngle(joints[index], deg)),
    ];
  });
  return { type: "ArmChain", servos, positions: Object.fromEntries(positions), arm };
}

/** An entry's `joints` and `tip_offset_cm`. */
export function readArm(entry: Field, readServo: (field: Field) => string): ServoArm {
  const joints = entry.get("joints").required().items().map((joint) => readJoint(joint, readServo));
  if (joints.length === 0 || new Set(joints.map(({ servo }) => servo)).size < joints.length) {
    entry.get("joints").error(`${entry.key} needs one joint or more, each with a servo of its own`);
  }
  return { joints, tipOffsetCm: readVector(entry.get("tip_offset_cm"), [0, 0, 0]) };
}

function readVector(field: Field, fallback: Vector): Vector {
  return field.numbers(fallback) as Vector;
}

function readJoint(field: Field, readServo: (field: Field) => string): ServoJoint {
  const rangeDeg = field.get("joint_range_deg").numbers([0, 180]);
  const joint = {
    servo: readServo(field.get("servo")),
    lengthCm: field.get("length_cm").number(REQUIRED, NOT_NEGATIVE),
    axis: readVector(field.get("axis"), [0, 1, 0]),
    mountRpyDeg: readVector(field.get("mount_rpy_deg"), [0, 0, 0]),
    offsetCm: readVector(field.get("offset_cm"), [0, 0, 0]),
    rangeDeg,
    servoRangeDeg: field.get("servo_range_deg").numbers(rangeDeg),
  };
  if (Math.hypot(...joint.axis) === 0) field.get("axis").error("An axis cannot be [0, 0, 0]");
  if (rangeDeg[0] >= rangeDeg[1]) {
    field.get("joint_range_deg").error("joint_range_deg must give the lower angle first", {
      fix: "To reverse a servo, swap the ends of servo_range_deg.",
    });
  }
  field.checkKeys();
  return joint;
}

function readZone(field: Field, servos: string[]): Zone[] {
  const name = field.get("name").text(`number ${Number(field.key) + 1}`);
  const variables = new Map(servos.flatMap((servo, i) => [[`joint_${i}_deg`, i], [`${servo}_deg`, i]]));
  const condition = field.get("condition");
  field.checkKeys();
  try {
    return [{ name, holds: parseCondition(condition.text(REQUIRED), variables) }];
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    condition.warn(`The forbidden zone ${name} is not checked`, { why: error.message });
    return [];
  }
}

function readWorkspace(field: Field): (position: Field, target: Vector) => void {
  const lowestCm = field.get("z_min_cm").number(-Infinity);
  const highestCm = field.get("z_max_cm").number(Infinity);
  const reachCm = field.get("reach_max_cm").number(Infinity, POSITIVE);
  field.checkKeys();
  return (position, target) => {
    const refuse = (why: string) => position.error(`${position.key} is outside the arm's workspace`, { why });
    if (target[2] < lowestCm) refuse(`z is below z_min_cm, ${lowestCm}.`);
    if (target[2] > highestCm) refuse(`z is above z_max_cm, ${highestCm}.`);
    if (Math.hypot(...target) > reachCm) refuse(`It is farther from the base than reach_max_cm, ${reachCm}.`);
  };
}

function solve(position: Field, arm: Arm, target: Vector, zones: Zone[]): number[] {
  let leastMissCm = Infinity;
  let blocking: Zone | undefined;
  let best: { anglesDeg: number[]; missCm: number } | undefined;
  for (const solution of solveArm(arm, target)) {
    leastMissCm = Math.min(leastMissCm, solution.missCm);
    if (solution.missCm > MAX_MISS_CM) continue;
    const zone = zones.find(({ holds }) => holds(solution.anglesDeg));
    blocking ??= zone;
    if (!zone && solution.missCm < (best?.missCm ?? Infinity) - 0.001) best = solution;
    if (best && best.missCm < 0.001) break;
  }
  if (best) return best.anglesDeg;
  if (blocking) position.error(`${position.key} puts the arm in the forbidden zone ${blocking.name}`);
  else {
    position.error(`The arm cannot reach ${position.key}`, {
      why: `Its tip comes no closer than ${leastMissCm.toFixed(1)} cm.`,
      fix: "Check the position, the links' lengths and the joints' ranges.",
    });
  }
  return [];
}

function servoAngle(
  { rangeDeg: [low, high], servoRangeDeg: [from, to] }: ServoJoint,
  jointDeg: number,
): number {
  return Number((from + (jointDeg - low) / (high - low) * (to - from)).toFixed(2)) + 0;
}
