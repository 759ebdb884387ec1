// The phases that tune how the whole robot moves.
import type { Axis } from "../../../config/types.ts";
import { toRadians } from "../../../control/angles.ts";
import { clamp } from "../../../control/numbers.ts";
import type { Robot } from "../../../runtime/robot.ts";
import type { ConfigChange } from "../../../config/saves.ts";
import { driveBackward, driveForward, strafeLeft, strafeRight } from "../../motion/drive.ts";
import { turnLeft, turnRight } from "../../motion/turn.ts";
import type { Procedure } from "../../ui/ask.ts";
import { average, comeToRest, isStalled, rounded, runWatched } from "../sampling.ts";
import { commandAlong, type Finding, NOT_MOVING, recordSpeeds, travelAlong } from "./bench.ts";

const MOVES = {
  linear: [driveForward, driveBackward],
  lateral: [strafeLeft, strafeRight],
  angular: [turnLeft, turnRight],
};
const TRIAL_CM = 30;
const TRIAL_DEG = 90;
const GAIN_FACTORS = [1, 0.6, 1.5, 2.2];
/** A gain must beat the present one by this share, so that noise alone changes nothing. */
const LEAST_IMPROVEMENT = 0.03;
/** An error of one tolerance weighs as much as this many seconds. */
const ERROR_COST_S = 0.2;
const TOLERANCES = {
  distance: { field: "distanceToleranceM", key: "distance_tolerance_m", least: 0.002, most: 0.01 },
  heading: { field: "angleToleranceRad", key: "angle_tolerance_rad", least: 0.01, most: 0.05 },
} as const;

export interface MoveResult {
  seconds: number;
  /** Metres or radians beyond the goal, once the robot is at rest. */
  error: number;
}

/** A move there and one back, of centimetres or degrees. Undefined if one did not arrive. */
export function* tryMoves(
  robot: Robot,
  axis: Axis,
  length: number,
  speed = 1,
): Procedure<MoveResult[] | undefined> {
  const { clock, odometry: { pose }, calibration, config } = robot;
  const goal = axis === "angular"
    ? toRadians(length)
    : length / 100 * calibration.trim(axis === "linear" ? "forward" : "lateral");
  const limitS = 5 + 3 * goal / (config.motion[axis].maxVelocity * speed);
  const results: MoveResult[] = [];
  for (const move of MOVES[axis]) {
    const [start, startS] = [pose.copy(), clock.nowS];
    const hasArrived = yield* runWatched(
      robot,
      move(length, { speed }),
      () => isStalled(robot) || clock.nowS - startS > limitS,
    );
    const seconds = clock.nowS - startS;
    yield* comeToRest(robot);
    if (!hasArrived) return undefined;
    results.push({ seconds, error: Math.abs(travelAlong(axis, start, pose)) - goal });
  }
  return results;
}

/** The axes by the block of `motion_pid` whose gains they use. */
function byController(axes: Axis[]): ["distance" | "heading", Axis[]][] {
  return [...Map.groupBy(axes, (axis) => axis === "angular" ? "heading" as const : "distance" as const)];
}

function* tryAxes(robot: Robot, axes: Axis[]): Procedure<MoveResult[] | undefined> {
  const results: MoveResult[] = [];
  for (const axis of axes) {
    const both = yield* tryMoves(robot, axis, axis === "angular" ? TRIAL_DEG : TRIAL_CM);
    if (!both) return undefined;
    results.push(...both);
  }
  return results;
}

/** Tries smaller and larger proportional gains, and keeps the one that arrives soonest and best. */
export function* tuneGains(robot: Robot, axes: Axis[]): Procedure<Finding> {
  const { motion } = robot.config;
  const changes: ConfigChange[] = [];
  for (const [block, group] of byController(axes)) {
    const gains = motion[block];
    const usualKp = gains.kp || 1;
    let best = { kp: gains.kp, cost: Infinity };
    try {
      for (const factor of GAIN_FACTORS) {
        gains.kp = rounded(usualKp * factor, 3);
        const results = yield* tryAxes(robot, group);
        const costs = results?.map(({ seconds, error }) =>
          seconds + ERROR_COST_S * Math.abs(error) / TOLERANCES[block].least
        );
        if (costs && average(costs) < best.cost * (1 - LEAST_IMPROVEMENT)) {
          best = { kp: gains.kp, cost: average(costs) };
        }
      }
    } finally {
      gains.kp = best.kp;
    }
    if (best.cost === Infinity) return NOT_MOVING;
    // A block that is absent has another default for kd than one that gives only kp.
    changes.push(
      ...(["kp", "kd"] as const).map((key) => ({
        path: ["robot", "motion_pid", block, key],
        value: gains[key],
      })),
    );
  }
  return { changes };
}

/** Asks for more precision than any robot needs, and sets the tolerances to twice the error that remains. */
export function* tuneTolerances(robot: Robot, axes: Axis[]): Procedure<Finding> {
  const { motion } = robot.config;
  const changes: ConfigChange[] = [];
  for (const [block, group] of byController(axes)) {
    const { field, key, least, most } = TOLERANCES[block];
    let tolerance = motion[field];
    try {
      motion[field] = least / 2;
      const results = yield* tryAxes(robot, group);
      if (!results) return NOT_MOVING;
      tolerance = rounded(
        clamp(2 * Math.max(...results.map(({ error }) => Math.abs(error))), least, most),
        2,
      );
    } finally {
      motion[field] = tolerance;
    }
    changes.push({ path: ["robot", "motion_pid", key], value: tolerance });
  }
  return { changes };
}

/** Scales each axis' command until a mecanum robot moves as fast as it is told to. */
export function* tuneCommandGains(robot: Robot, axes: Axis[]): Procedure<Finding> {
  const { drive: { commandGain, type }, motion, locations } = robot.config;
  if (type !== "mecanum") return { changes: [], notes: ["Only a mecanum drive has command gains"] };
  const found = { ...commandGain };
  for (const axis of axes) {
    const shares: number[] = [];
    for (const speed of [0.5, -0.5].map((share) => share * motion[axis].maxVelocity)) {
      const speeds = yield* recordSpeeds(robot, axis, 1.5, () => commandAlong(robot, axis, speed));
      robot.drive.hardStop();
      yield* comeToRest(robot);
      shares.push(average(speeds.slice(speeds.length / 3)) / speed);
    }
    const key = ({ linear: "vx", lateral: "vy", angular: "wz" } as const)[axis];
    found[key] = rounded(commandGain[key] / average(shares), 3);
    if (!(found[key] >= 0.5 && found[key] <= 2)) return NOT_MOVING;
  }
  Object.assign(commandGain, found);
  robot.drive.adoptLimits();
  const kinematics = locations["robot.drive"] ? ["robot", "drive", "kinematics"] : ["robot", "kinematics"];
  return {
    changes: Object.entries(found).map(([key, value]) => ({
      path: [...kinematics, "velocity_command_gain", key],
      value,
    })),
  };
}
