export type Vector = [number, number, number];

export interface Joint {
  /** Of the link that follows the joint, along its own +x. */
  lengthCm: number;
  axis: Vector;
  mountRpyDeg: Vector;
  /** From the end of the link before. */
  offsetCm: Vector;
  /** Lowest and highest angle. */
  rangeDeg: number[];
}

export interface Arm {
  joints: Joint[];
  tipOffsetCm: Vector;
}

export interface ServoJoint extends Joint {
  servo: string;
  /** The servo's angles at the two ends of `rangeDeg`. */
  servoRangeDeg: number[];
}

export interface ServoArm extends Arm {
  joints: ServoJoint[];
}

const STARTS = 24;
const MAX_ITERATIONS = 100;
const PROBE_DEG = 1e-4;

/** Where the tip is, from the base. */
export function tipPosition({ joints, tipOffsetCm }: Arm, anglesDeg: number[]): Vector {
  return joints.reduceRight((point, { lengthCm, axis, mountRpyDeg: [roll, pitch, yaw], offsetCm }, index) => {
    const turned = rotate(add(point, [lengthCm, 0, 0]), axis, anglesDeg[index]);
    return add(offsetCm, rotate(rotate(rotate(turned, [1, 0, 0], roll), [0, 1, 0], pitch), [0, 0, 1], yaw));
  }, tipOffsetCm);
}

/** The closest poses from a fixed series of starts, the middle of every range first. */
export function* solveArm(arm: Arm, target: Vector): Generator<{ anglesDeg: number[]; missCm: number }> {
  for (let start = 0; start < STARTS; start++) {
    yield descend(
      arm,
      target,
      arm.joints.map(({ rangeDeg: [low, high] }, index) => {
        // Irrational strides spread the starts evenly without a random generator.
        return low + (high - low) * ((0.5 + start * Math.sqrt(index + Math.E)) % 1);
      }),
    );
  }
}

// Damped least squares: the damping shrinks after a step that helps, and grows after one that does not.
function descend(arm: Arm, target: Vector, anglesDeg: number[]) {
  const missOf = (angles: number[]) => add(target, scale(tipPosition(arm, angles), -1));
  let miss = missOf(anglesDeg);
  let damping = 0.01;
  for (let left = MAX_ITERATIONS; left > 0 && Math.hypot(...miss) > 1e-6 && damping < 1e4; left--) {
    const slopes = arm.joints.map(({ rangeDeg: [low, high] }, index) => {
      const probed = missOf(anglesDeg.with(index, anglesDeg[index] + PROBE_DEG));
      const slope = scale(add(miss, scale(probed, -1)), 1 / PROBE_DEG);
      const isAtStop = dot(slope, miss) > 0 ? anglesDeg[index] >= high : anglesDeg[index] <= low;
      return isAtStop ? scale(slope, 0) : slope;
    });
    const rows = [0, 1, 2].map((row) => {
      const diagonal = [0, 0, 0].with(row, damping) as Vector;
      return slopes.reduce((sum, slope) => add(sum, scale(slope, slope[row])), diagonal);
    });
    const pull = solveSymmetric(rows, miss);
    const next = arm.joints.map(({ rangeDeg: [low, high] }, index) => {
      return Math.min(high, Math.max(low, anglesDeg[index] + dot(slopes[index], pull)));
    });
    const nextMiss = missOf(next);
    if (Math.hypot(...nextMiss) < Math.hypot(...miss)) {
      [anglesDeg, miss, damping] = [next, nextMiss, damping / 3];
    } else damping *= 5;
  }
  return { anglesDeg, missCm: Math.hypot(...miss) };
}

function solveSymmetric([a, b, c]: Vector[], right: Vector): Vector {
  const cofactors = [cross(b, c), cross(c, a), cross(a, b)];
  return cofactors.map((cofactor) => dot(cofactor, right) / dot(a, cofactors[0])) as Vector;
}

function rotate(point: Vector, axis: Vector, degrees: number): Vector {
  if (degrees === 0) return point;
  const unit = scale(axis, 1 / Math.hypot(...axis));
  const [cos, sin] = [Math.cos(degrees * Math.PI / 180), Math.sin(degrees * Math.PI / 180)];
  return add(
    add(scale(point, cos), scale(cross(unit, point), sin)),
    scale(unit, dot(unit, point) * (1 - cos)),
  );
}

const add = (a: Vector, b: Vector): Vector => [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
const scale = (a: Vector, factor: number): Vector => [a[0] * factor, a[1] * factor, a[2] * factor];
const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a: Vector, b: Vector): Vector => {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
};
