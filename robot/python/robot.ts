// What the Python library's robot offers, and Denkit's has in another form.
import type { SensorPosition } from "../config/types.ts";
import { activeRobot } from "../runtime/active_robot.ts";
import { ChassisVelocity } from "../runtime/drive.ts";
import type { Robot } from "../runtime/robot.ts";
import type { Motor, Servo } from "../runtime/devices.ts";
import { defineStep, type Step } from "../runtime/step.ts";
import type { StopCondition } from "../steps/conditions/condition.ts";
import { LineFollower } from "../steps/line/follower.ts";
import type { MotionStep } from "../steps/motion/motion_step.ts";
import {
  wallAlignBackward,
  wallAlignForward,
  wallAlignStrafeLeft,
  wallAlignStrafeRight,
} from "../steps/motion/wall_align.ts";
import { KeyError } from "./errors.ts";
import { percentFormat, str } from "./format.ts";
import type { Any } from "./kinds.ts";

export function robot(): Robot {
  return activeRobot();
}

/** `os.environ[name] = value`, for the rest of this run. */
export function setEnv(name: string, value: string): void {
  const { flags } = activeRobot();
  flags.env = { ...flags.env, [name]: value };
}

/** Seconds since the start signal, and 0 before it. */
export function matchTime(): number {
  return activeRobot().clock.matchS || 0;
}

/** Forward, to the right and counter-clockwise. */
export function measuredVelocity({ estimate }: Robot["drive"]): ChassisVelocity {
  return new ChassisVelocity(estimate.forwardMps, -estimate.leftMps, estimate.turnRadPerS);
}

export function sensorPosition({ config }: Robot, { label }: { label: string }): SensorPosition | undefined {
  return config.physical.sensors[label];
}

export function sensorDistance(owner: Robot, ...sensors: { label: string }[]): number {
  const [a, b] = sensors.map((sensor) => sensorPosition(owner, sensor));
  if (!a || !b) throw new KeyError(sensors[a ? 1 : 0].label);
  return Math.hypot(a.forwardCm - b.forwardCm, a.strafeCm - b.strafeCm);
}

/** In the units of `setVelocity`. */
export function motorSpeed({ port }: Motor): number {
  const { motors, clock } = activeRobot();
  const { deltaRad, radPerSecondPerUnit } = motors.ports[port];
  return Math.round(deltaRad / clock.dtS / radPerSecondPerUnit) + 0;
}

export function resetPosition({ port }: Motor): void {
  activeRobot().motors.ports[port].positionCounts = 0;
}

/** Starts an even move, and returns at once. */
export function glide(servo: Servo, degrees: number, degreesPerS: number): void {
  const { port, label } = servo;
  const seconds = Math.abs(degrees - (servo.getPosition() ?? degrees)) / degreesPerS;
  if (activeRobot().commandingFrame(label)) {
    activeRobot().servos.glide(port, degrees, seconds, (share) => share);
  }
}

/** Radians a second around the Wombat's own three axes. */
export function angularVelocity(): [number, number, number] {
  const [x, y, z] = activeRobot().imu.unbiasedRadPerS;
  return [x, y, z];
}

/** In m/s² along those axes, without gravity. */
export function linearAcceleration(): [number, number, number] {
  const { accelMps2, standstill } = activeRobot().imu;
  const [x, y, z] = accelMps2.map((value, axis) => value - standstill.restAccelMps2[axis]);
  return [x, y, z];
}

/** The settings of a line follower, with the Python library's defaults. */
export function followConfig(given: object): Any {
  const set = Object.entries(given).filter(([, value]) => value !== undefined && value !== null);
  return { side: "left", kp: 0.4, ki: 0, kd: 0.1, correctionSign: 1, ...Object.fromEntries(set) };
}

export function lineFollower(config: Any, until?: StopCondition): MotionStep {
  const { sensor, leftSensor, rightSensor, speedScale, headingSpeed, strafeSpeed = 0, ...others } = config;
  const { lateralCorrection, forwardCorrection, headingHold = true, ...settings } = others;
  return new LineFollower("lineFollow", {
    ...settings,
    sensors: sensor ? [sensor] : [leftSensor, rightSensor],
    forward: speedScale ?? headingSpeed,
    strafe: strafeSpeed,
    correction: forwardCorrection ? "forward" : lateralCorrection ? "lateral" : "angular",
    // Python's config leaves it to its maker to turn the correction round when the robot strafes to the right.
    correctionSign: settings.correctionSign * (forwardCorrection && strafeSpeed >= 0 ? -1 : 1),
    holdsHeading: headingHold,
    isProfiled: speedScale !== undefined,
    until,
  });
}

/** `align_to_wall_resync`, which is a wall align and no more. */
export function alignToWall({ direction = "forward", ...options }: Any): MotionStep {
  const steps: Any = {
    forward: wallAlignForward,
    backward: wallAlignBackward,
    strafe_left: wallAlignStrafeLeft,
    strafe_right: wallAlignStrafeRight,
  };
  return steps[direction](options);
}

/** `set_odometry_source`. Python keeps the robot's own odometry, too, when it finds no calibration board. */
export function odometrySource(source: Any): Step {
  return defineStep("odometrySource", ({ log }) => {
    if (source !== "internal") log.warn("Denkit reads no calibration board, so the odometry stays as it is");
    return Promise.resolve();
  });
}

export function motorCalibration({ port }: Motor): { ticksToRad: number; velLpfAlpha: number } {
  const definitions = Object.values(activeRobot().config.definitions);
  return definitions.filter((each) => each.type === "Motor").find((each) => each.port === port)!;
}

/** `screen._event_handlers[kind, id] = handler`. */
export function listen(screen: Any, [kind, id]: Any, handler: Any): void {
  const takesValue = kind === "change" || kind === "slider" || kind === "keypad";
  screen.on(kind, ...id ? [id] : [], (value: Any) => takesValue ? handler(value) : handler());
}

/** For a screen with its own `_dispatch_event`: hands it these kinds of event, as the dicts that Python's would get. */
export function forwardEvents(screen: Any, kinds: string[]): void {
  for (const _action of kinds) {
    screen.on(
      _action,
      (value: Any, id: string) =>
        screen._dispatchEvent({ _action, button_id: id, widget_id: id, key: value, value }),
    );
  }
}

/** The text of a call of Python's `logging`. */
export function logLine(message: Any, ...values: Any[]): string {
  return values.length > 0 ? percentFormat(message, values) : str(message);
}
