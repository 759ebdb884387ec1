// The accuracy and time of single moves and of a square, for the tests and the benchmark alike.
import {
  driveBackward,
  driveForward,
  loopFor,
  seq,
  strafeLeft,
  strafeRight,
  turnLeft,
  turnRight,
} from "../../robot/mod.ts";
import { degreesApart, robotConfig, simulate } from "./sim.ts";

const DISTANCES_CM = [1, 2, 3, 5, 10, 20, 50, 100, 150];
const ANGLES_DEG = [5, 10, 20, 45, 90, 135, 180, 270, 360, 540];
const RAD_PER_DEG = Math.PI / 180;

function idealSeconds(length, { maxVelocity, acceleration, deceleration }) {
  const rampSecondsPerSpeed = 1 / acceleration + 1 / (deceleration || acceleration);
  const peak = Math.min(maxVelocity, Math.sqrt(2 * length / rampSecondsPerSpeed));
  return length / peak + peak * rampSecondsPerSpeed / 2;
}

/** For each move without noise: its true error and its time, each beside what is allowed. */
export async function measureMoves(robot, options = {}) {
  const config = robotConfig(robot);
  options.configure?.(config);
  const { motion, drive } = config;
  const lines = [[driveForward, "linear", 1, 0], [driveBackward, "linear", -1, 0]];
  if (drive.type === "mecanum") lines.push([strafeLeft, "lateral", 0, 1], [strafeRight, "lateral", 0, -1]);
  const results = [];
  const measure = async (step, axis, length, errorOf, allowedError) => {
    const { pose, matchSeconds } = await simulate(() => step, { robot, ...options });
    const allowedSeconds = 1.15 * idealSeconds(length, motion[axis]) + 0.25;
    results.push({
      name: step.describe(),
      axis,
      error: errorOf(pose),
      allowedError,
      seconds: matchSeconds,
      allowedSeconds,
    });
  };
  for (const [move, axis, x, y] of lines) {
    for (const cm of DISTANCES_CM) {
      const errorCm = (pose) => Math.hypot(pose.xCm - x * cm, pose.yCm - y * cm);
      await measure(move(cm), axis, cm / 100, errorCm, motion.distanceToleranceM * 100 + 0.3);
    }
  }
  for (const [turn, sign] of [[turnLeft, 1], [turnRight, -1]]) {
    for (const degrees of ANGLES_DEG) {
      const errorDeg = (pose) => degreesApart(pose.headingDeg, sign * degrees);
      await measure(
        turn(degrees),
        "angular",
        degrees * RAD_PER_DEG,
        errorDeg,
        motion.angleToleranceRad / RAD_PER_DEG + 0.5,
      );
    }
  }
  return results;
}

/** How far from its start a robot ends after four times 50 cm and 90°. */
export async function measureSquare(robot, options = {}) {
  const { pose } = await simulate(() => loopFor(seq([driveForward(50), turnLeft(90)]), 4), {
    robot,
    ...options,
  });
  return { cm: Math.hypot(pose.xCm, pose.yCm), degrees: Math.abs(pose.headingDeg) };
}
