// The phases that measure the drive's motors.
import { clamp } from "../../../control/numbers.ts";
import type { Robot } from "../../../runtime/robot.ts";
import type { Procedure } from "../../ui/ask.ts";
import { motorChange, rampPower } from "../deadzone.ts";
import { average, comeToRest, deviation, rounded } from "../sampling.ts";
import { adoptScales, faultOfScales, measureScales, WheelMark } from "../wheel_scales.ts";
import { commandAlong, type Finding, NOT_MOVING, recordSpeeds, wheelRadPerUnit } from "./bench.ts";

/** About half of what a KIPR motor can do. */
const WHEEL_RAD_PER_S = 3;
const SPEED_UP_TICKS = 50;
/** The noise that a filtered speed may keep, as a share of the speed. */
const WANTED_NOISE_SHARE = 0.05;
const MOST_SPEED_ERROR = 0.1;
const TAPE_DRIVE_CM = 50;

/** Turns on the spot, which needs no room. The result is each wheel's speed in each tick, as a share of its goal. */
function* spin(robot: Robot, sense: number, seconds: number): Procedure<number[][]> {
  const { wheels } = robot.drive;
  const shares = wheels.map((): number[] => []);
  const signs = wheelRadPerUnit(robot, "angular").map((rad) => Math.sign(rad) * sense);
  const motors = wheels.map(({ port }) => robot.motor(port));
  try {
    motors.forEach((motor, index) =>
      motor.setVelocity(signs[index] * WHEEL_RAD_PER_S / wheels[index].radPerSecondPerUnit)
    );
    yield* recordSpeeds(robot, "angular", seconds, () => {
      wheels.forEach((wheel, index) =>
        shares[index].push(wheel.deltaRad / robot.clock.dtS / (signs[index] * WHEEL_RAD_PER_S))
      );
    });
  } finally {
    for (const motor of motors) motor.passiveBrake();
  }
  yield* comeToRest(robot);
  return shares;
}

/** The steady part of a turn to the left and one back. */
function* spinBothWays(robot: Robot): Procedure<number[][]> {
  const [left, right] = [yield* spin(robot, 1, 1.5), yield* spin(robot, -1, 1.5)];
  return left.map((
    shares,
    wheel,
  ) => [...shares.slice(SPEED_UP_TICKS), ...right[wheel].slice(SPEED_UP_TICKS)]);
}

export function* measureVelocityFilter(robot: Robot): Procedure<Finding> {
  const wheels = yield* spinBothWays(robot);
  if (wheels.some((shares) => !(average(shares) > 0.5))) return NOT_MOVING;
  const changes = wheels.map((shares, wheel) => {
    // A filter of weight a leaves a / (2 - a) of the variance.
    const kept = (WANTED_NOISE_SHARE * average(shares) / (deviation(shares) + 1e-9)) ** 2;
    return motorChange(
      robot.config.drive.motors[wheel],
      "vel_lpf_alpha",
      rounded(clamp(2 * kept / (1 + kept), 0.05, 1), 2),
    );
  });
  return { changes };
}

export function* measureStaticFriction(robot: Robot): Procedure<Finding> {
  const changes = [];
  for (const [index, wheel] of robot.drive.wheels.entries()) {
    const percent = yield* rampPower(
      robot,
      wheel.port,
      { startPercent: 1, maxPercent: 50, settleS: 0.2 },
      () => wheel.deltaRad !== 0,
    );
    yield* comeToRest(robot);
    if (percent === undefined) return NOT_MOVING;
    changes.push(motorChange(robot.config.drive.motors[index], "static_friction_pct", percent));
  }
  return { changes };
}

/** The board's speed loop has KIPR's gains, which Denkit leaves alone. So this checks it, and changes nothing. */
export function* checkSpeedLoop(robot: Robot): Procedure<Finding> {
  const errors = (yield* spinBothWays(robot)).map((shares) => average(shares) - 1);
  const { motors } = robot.config.drive;
  const weak = motors.filter((_, wheel) => !(Math.abs(errors[wheel]) <= MOST_SPEED_ERROR));
  if (weak.length > 0) {
    return {
      fault: `${
        weak.join(", ")
      } does not hold its speed. Check the battery, and that the wheel turns freely.`,
    };
  }
  return {
    changes: [],
    notes: motors.map((name, wheel) =>
      `${name} holds its speed within ${Math.abs(errors[wheel] * 100).toFixed(1)} %`
    ),
  };
}

export function* measureScalesByTape(robot: Robot, willSave: boolean): Procedure<Finding> {
  const scales = yield* measureScales(robot, { distanceCm: TAPE_DRIVE_CM, speed: 1 });
  return { changes: scales ? adoptScales(robot, scales, 0, { willSave }) : [] };
}

/** It is only as exact as the configured distance between the wheels, and as the tyres' grip in a turn. */
export function* measureScalesByGyro(robot: Robot, willSave: boolean): Procedure<Finding> {
  const mark = new WheelMark(robot);
  const radPerS = WHEEL_RAD_PER_S / Math.abs(wheelRadPerUnit(robot, "angular")[0]);
  const turnedRad = (): number => Math.abs(robot.odometry.pose.headingRad - mark.pose.headingRad);
  yield* recordSpeeds(robot, "angular", 3 * 2 * Math.PI / radPerS, () => {
    commandAlong(robot, "angular", radPerS);
    return turnedRad() >= 2 * Math.PI;
  });
  robot.drive.hardStop();
  yield* comeToRest(robot);
  if (turnedRad() < Math.PI) return NOT_MOVING;
  const scales = mark.scalesFor(0);
  const fault = faultOfScales(robot, scales);
  return fault ? { fault } : { changes: adoptScales(robot, scales, 0, { willSave }) };
}
