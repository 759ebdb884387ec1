import type { Axis, AxisLimits } from "../../../config/types.ts";
import { TICK_S } from "../../../io/robot_io.ts";
import type { Robot } from "../../../runtime/robot.ts";
import type { Procedure } from "../../ui/ask.ts";
import { average, comeToRest, median, rounded } from "../sampling.ts";
import { type Finding, NOT_MOVING, recordSpeeds, wheelRadPerUnit } from "./bench.ts";

const PLATEAU_TICKS = 30;
/** Two such stretches whose mean speeds differ by less than this share are the top speed. */
const PLATEAU_SHARE = 0.02;
/** A wheel that is flat out cannot steer, so the stored top speed leaves some room. */
const USABLE_SHARE = 0.95;
const LEAST_WHEEL_RAD_PER_S = 0.5;

export interface LimitTrials {
  trials: number;
  powerPercent: number;
  accelTimeoutS: number;
  decelTimeoutS: number;
}

function isLevel(speeds: number[]): boolean {
  if (speeds.length < 3 * PLATEAU_TICKS) return false;
  const [before, now] = [speeds.slice(-2 * PLATEAU_TICKS, -PLATEAU_TICKS), speeds.slice(-PLATEAU_TICKS)].map(
    average,
  );
  return Math.abs(now - before) <= Math.abs(now) * PLATEAU_SHARE;
}

/** One run up to the top speed and back to rest. Both rates are those of a steady ramp over the same ground. */
function* runTrial(robot: Robot, axis: Axis, sense: number, plan: LimitTrials): Procedure<AxisLimits> {
  const motors = robot.drive.wheels.map(({ port }) => robot.motor(port));
  const signs = wheelRadPerUnit(robot, axis).map((rad) => Math.sign(rad) * sense);
  let rising: number[];
  try {
    motors.forEach((motor, index) => motor.setPower(signs[index] * plan.powerPercent));
    rising = yield* recordSpeeds(robot, axis, plan.accelTimeoutS, isLevel);
  } finally {
    for (const motor of motors) motor.passiveBrake();
  }
  const falling = yield* recordSpeeds(robot, axis, plan.decelTimeoutS, () => !robot.motors.isAnyTurning);
  yield* comeToRest(robot);
  const top = sense * average(rising.slice(-PLATEAU_TICKS));
  const [risen, fallen] = [rising, falling].map((speeds) =>
    sense * speeds.reduce((sum, speed) => sum + speed * TICK_S, 0)
  );
  const lost = top * rising.length * TICK_S - risen;
  return { maxVelocity: top, acceleration: top ** 2 / (2 * lost), deceleration: top ** 2 / (2 * fallen) };
}

/** Measures the top speed, acceleration and deceleration of each axis, to and fro. */
export function* measureLimits(robot: Robot, axes: Axis[], plan: LimitTrials): Procedure<Finding> {
  const found = new Map<Axis, AxisLimits>();
  for (const axis of axes) {
    const trials: AxisLimits[] = [];
    for (let trial = 0; trial < plan.trials; trial++) {
      trials.push(yield* runTrial(robot, axis, trial % 2 ? -1 : 1, plan));
    }
    const middle = (key: keyof AxisLimits, share = 1) =>
      rounded(share * median(trials.map((trial) => trial[key])), 3);
    const limits = {
      maxVelocity: middle("maxVelocity", USABLE_SHARE),
      acceleration: middle("acceleration"),
      deceleration: middle("deceleration"),
    };
    const isMoving = limits.maxVelocity * Math.abs(wheelRadPerUnit(robot, axis)[0]) > LEAST_WHEEL_RAD_PER_S;
    if (!isMoving || !Object.values(limits).every((value) => value > 0 && value < Infinity)) {
      return NOT_MOVING;
    }
    found.set(axis, limits);
  }
  for (const [axis, limits] of found) robot.config.motion[axis] = limits;
  robot.drive.adoptLimits();
  const changes = [...found].flatMap(([axis, { maxVelocity: max_velocity, acceleration, deceleration }]) =>
    Object.entries({ max_velocity, acceleration, deceleration }).map(([key, value]) => ({
      path: ["robot", "motion_pid", axis, key],
      value,
    }))
  );
  return { changes };
}
