import type { AnalogSensor } from "../../runtime/devices.ts";
import type { Robot } from "../../runtime/robot.ts";
import type { Step } from "../../runtime/step.ts";
import { pause, type Procedure } from "../ui/ask.ts";
import { DrivingScreen } from "./screens.ts";

/** Wheels that stand against their goal for this long will not get there. */
const GIVE_UP_STALLED_S = 1.5;
const MOST_COASTING_S = 1;
/** Time to take the hand off the robot. */
export const HANDS_OFF_S = 0.5;

export function average(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

export function deviation(values: readonly number[]): number {
  const mean = average(values);
  return Math.sqrt(average(values.map((value) => (value - mean) ** 2)));
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** As many digits as a measurement deserves in a file. */
export function rounded(value: number, digits = 4): number {
  return Number(value.toPrecision(digits));
}

export function* sampleFor({ clock }: Robot, sensor: AnalogSensor, seconds: number): Procedure<number[]> {
  const samples: number[] = [];
  const endS = clock.nowS + seconds;
  do {
    samples.push(sensor.read());
    yield;
  } while (!clock.hasReached(endS));
  return samples;
}

export function* comeToRest(robot: Robot): Procedure {
  const endS = robot.clock.nowS + MOST_COASTING_S;
  yield* pause(robot, 0.1);
  while (robot.drive.wheels.some((wheel) => wheel.deltaRad !== 0) && !robot.clock.hasReached(endS)) yield;
}

/**
 * Runs a step while `watch` is called once a tick, and cancels it when that returns true. Its drives need no
 * calibration. The result says whether it ran to its end.
 */
export function* runWatched(robot: Robot, step: Step, watch: () => boolean | void): Procedure<boolean> {
  const { scheduler, calibration } = robot;
  calibration.measuringSteps++;
  try {
    const task = scheduler.spawn(step);
    let isCutShort = false;
    while (!task.ending && !isCutShort) yield () => isCutShort = watch() === true;
    scheduler.cancel(task);
    task.rethrow();
    return task.ending === "done";
  } finally {
    calibration.measuringSteps--;
  }
}

export function isStalled(robot: Robot): boolean {
  return robot.drive.stalledS > GIVE_UP_STALLED_S;
}

/** One of calibration's own drives, with a screen that can stop it. The result says what went wrong, if anything. */
export function* driveOnScreen(
  robot: Robot,
  step: Step,
  cm: number,
  sample?: () => void,
): Procedure<string | undefined> {
  const open = robot.screens.open(new DrivingScreen(cm), { isAwaited: true });
  let fault: string | undefined;
  const watch = (): boolean => {
    sample?.();
    open.handleEventsNow();
    if (open.isOver) fault = "The drive was stopped.";
    if (isStalled(robot)) fault = "The wheels do not turn. Clear the way, and check the motors' plugs.";
    return fault !== undefined;
  };
  yield* pause(robot, HANDS_OFF_S);
  yield* runWatched(robot, step, watch);
  yield* comeToRest(robot);
  open.dismiss();
  return fault;
}
