import { callLabel, checkInstance, checkNumber, checkOptions } from "../../runtime/arguments.ts";
import { AnalogSensor, ButtonGroup, DigitalSensor, IRSensor, Motor } from "../../runtime/devices.ts";
import { defineCondition, type StopCondition } from "./condition.ts";
import { warnOfSlip, warnOfZero } from "../../runtime/slips.ts";

export interface ThresholdOptions {
  /** The probability of the colour at which the condition holds, from 0 to 1. The default is 0.7. */
  threshold?: number;
}

export const DEFAULT_THRESHOLD = 0.7;
const HIGHEST_READING = 4095;
/** Over a single tick, a slow motor's counter may not move at all. */
const STALL_SAMPLE_S = 0.02;

export function checkIrSensor(what: string, sensor: unknown): IRSensor {
  return checkInstance(what, sensor, IRSensor, "an IRSensor");
}

export function checkSwitch(what: string, sensor: unknown): DigitalSensor | ButtonGroup {
  return sensor instanceof ButtonGroup
    ? sensor
    : checkInstance(what, sensor, DigitalSensor, "a DigitalSensor");
}

function checkColorArguments(name: string, sensor: IRSensor, options: ThresholdOptions | undefined): number {
  checkIrSensor(`${name}: the sensor`, sensor);
  const { threshold = DEFAULT_THRESHOLD } = checkOptions(name, options, ["threshold"]);
  warnOfZero(`${name}: the threshold`, threshold, "it holds on any colour");
  return checkNumber(`${name}: the threshold`, threshold, { min: 0, max: 1 });
}

/**
 * Holds while a line sensor is over black.
 *
 * @example
 * ```ts
 * driveForward().until(onBlack(Defs.front.right, { threshold: 0.9 }));
 * ```
 */
export function onBlack(sensor: IRSensor, options?: ThresholdOptions): StopCondition {
  const threshold = checkColorArguments("onBlack", sensor, options);
  return defineCondition(callLabel("onBlack", sensor), () => () => sensor.probabilityOfBlack() >= threshold);
}

/**
 * Holds while a line sensor is over white.
 *
 * @example
 * ```ts
 * driveBackward().until(onWhite(Defs.front.right));
 * ```
 */
export function onWhite(sensor: IRSensor, options?: ThresholdOptions): StopCondition {
  const threshold = checkColorArguments("onWhite", sensor, options);
  return defineCondition(callLabel("onWhite", sensor), () => () => sensor.probabilityOfWhite() >= threshold);
}

/**
 * Holds once a line sensor has crossed a line: black, then white.
 *
 * @example
 * ```ts
 * driveForward().until(overLine(Defs.front.right).andThen(afterCm(5)));
 * ```
 */
export function overLine(
  sensor: IRSensor,
  options?: { blackThreshold?: number; whiteThreshold?: number },
): StopCondition {
  checkIrSensor("overLine: the sensor", sensor);
  const { blackThreshold, whiteThreshold } = checkOptions("overLine", options, [
    "blackThreshold",
    "whiteThreshold",
  ]);
  const crossing = onBlack(sensor, { threshold: blackThreshold }).andThen(
    onWhite(sensor, { threshold: whiteThreshold }),
  );
  return defineCondition(callLabel("overLine", sensor), (robot) => crossing.watch(robot));
}

/**
 * Holds while a switch is pressed, or with `pressed: false` while it is not.
 *
 * @example
 * ```ts
 * driveForward(50).until(onDigital(Defs.button));
 * ```
 */
export function onDigital(
  sensor: DigitalSensor | ButtonGroup,
  options?: { pressed?: boolean },
): StopCondition {
  checkSwitch("onDigital: the sensor", sensor);
  const { pressed = true } = checkOptions("onDigital", options, ["pressed"]);
  return defineCondition(callLabel("onDigital", sensor), () => () => sensor.read() === Boolean(pressed));
}

function analogCondition(name: string, sensor: AnalogSensor, threshold: number, side: 1 | -1): StopCondition {
  checkInstance(`${name}: the sensor`, sensor, AnalogSensor, "an analog sensor");
  checkNumber(`${name}: the threshold`, threshold);
  if (side > 0 ? threshold >= HIGHEST_READING : threshold <= 0) {
    warnOfSlip(`${callLabel(name, sensor, threshold)} can never hold`, {
      fix: `An analog sensor reads from 0 to ${HIGHEST_READING}. Give a threshold between the two.`,
    });
  }
  return defineCondition(
    callLabel(name, sensor, threshold),
    () => () => (sensor.read() - threshold) * side > 0,
  );
}

/**
 * Holds while an analog sensor reads more than `threshold`.
 *
 * @example
 * ```ts
 * driveForward(50).until(onAnalogAbove(Defs.front.right, 2000));
 * ```
 */
export function onAnalogAbove(sensor: AnalogSensor, threshold: number): StopCondition {
  return analogCondition("onAnalogAbove", sensor, threshold, 1);
}

/**
 * Holds while an analog sensor reads less than `threshold`.
 *
 * @example
 * ```ts
 * driveForward(50).until(onAnalogBelow(Defs.front.right, 500));
 * ```
 */
export function onAnalogBelow(sensor: AnalogSensor, threshold: number): StopCondition {
  return analogCondition("onAnalogBelow", sensor, threshold, -1);
}

/**
 * Holds once a motor has made fewer than `thresholdTps` ticks a second (default 10) for `duration` seconds
 * on end (default 0.25).
 *
 * @example
 * ```ts
 * driveBackward(40).until(stallDetected(Defs.left_motor));
 * ```
 */
export function stallDetected(
  motor: Motor,
  options?: { thresholdTps?: number; duration?: number },
): StopCondition {
  checkInstance("stallDetected: the motor", motor, Motor, "a Motor");
  const { thresholdTps = 10, duration = 0.25 } = checkOptions("stallDetected", options, [
    "thresholdTps",
    "duration",
  ]);
  checkNumber("stallDetected: thresholdTps", thresholdTps, { above: 0 });
  checkNumber("stallDetected: the duration", duration, { min: 0 });
  return defineCondition(callLabel("stallDetected", motor), ({ clock, motors }) => {
    const port = motors.ports[motor.port];
    const last = { sampleS: clock.nowS, ticks: port.positionTicks, movingS: clock.nowS, isStalled: false };
    return () => {
      if (!clock.hasReached(last.sampleS + STALL_SAMPLE_S)) return last.isStalled;
      const isMoving =
        Math.abs(port.positionTicks - last.ticks) >= thresholdTps * (clock.nowS - last.sampleS);
      if (isMoving) last.movingS = clock.nowS;
      last.sampleS = clock.nowS;
      last.ticks = port.positionTicks;
      return last.isStalled = !isMoving && clock.hasReached(last.movingS + duration);
    };
  });
}
