import type { MotorDefinition } from "../../config/types.ts";
import {
  COUNTS_PER_MOTOR_TICK,
  radPerSecondPerUnit,
  samplesPerSecondOf,
  ticksToRadLike,
} from "../../control/motor_scale.ts";
import type { Pose } from "../../control/pose.ts";
import type { Robot } from "../../runtime/robot.ts";
import type { ConfigChange } from "../../config/saves.ts";
import { ResultsTable } from "../../runtime/screens/widgets/mod.ts";
import { driveForward } from "../motion/drive.ts";
import { ask, type Procedure } from "../ui/ask.ts";
import { driveOnScreen, rounded } from "./sampling.ts";
import { MeasureScreen, offerDrive, percentChange, review, type Verdict } from "./screens.ts";

const TITLE = "Distance";
const LEAST_TICKS = 10;
/** A wheel that was measured before is not off by more than this factor, and one that never was, by twice that. */
export const MOST_SCALE_FACTOR = 2;

/** The `ticks_to_rad` that the project's files hold by now, for each motor that has been measured. */
class StoredScales {
  readonly byMotor = new Map<string, number>();

  constructor({ config }: Robot) {
    for (const name of config.drive.motors) {
      const { calibrated, ticksToRad } = config.definitions[name] as MotorDefinition;
      // A placeholder, such as 1.0, does not survive the way there and back.
      const isReal =
        Math.abs(ticksToRadLike(ticksToRad, radPerSecondPerUnit(ticksToRad)) / ticksToRad - 1) < 1e-9;
      if (calibrated && isReal) this.byMotor.set(name, ticksToRad);
    }
  }
}

/** Where the wheels and the robot stood before a move. */
export class WheelMark {
  readonly pose: Pose;
  private readonly counts: number[];

  constructor(private readonly robot: Robot) {
    this.pose = robot.odometry.pose.copy();
    this.counts = robot.drive.wheels.map((wheel) => wheel.positionCounts);
  }

  /** Each wheel's scale, if the robot has truly gone `forwardM` and turned as the gyro says. NaN for one that stood. */
  scalesFor(forwardM: number): number[] {
    const { drive: { wheels, kinematics }, odometry } = this.robot;
    const turnRad = odometry.pose.headingRad - this.pose.headingRad;
    return wheels.map((wheel, index) => {
      const counts = wheel.positionCounts - this.counts[index];
      const rad = forwardM * kinematics.radPerForwardM[index] + turnRad * kinematics.radPerTurnRad[index];
      return Math.abs(counts) < LEAST_TICKS * COUNTS_PER_MOTOR_TICK
        ? NaN
        : rad * samplesPerSecondOf(this.robot.config) / counts;
    });
  }
}

function mostFactor(robot: Robot): number {
  const isMeasured = robot.getService(StoredScales).byMotor.size === robot.drive.wheels.length;
  return isMeasured ? MOST_SCALE_FACTOR : 2 * MOST_SCALE_FACTOR;
}

/** Why these scales cannot be true, if so. */
export function faultOfScales(robot: Robot, scales: readonly number[]): string | undefined {
  const most = mostFactor(robot);
  const odd = robot.config.drive.motors.filter((_, index) => {
    const factor = scales[index] / robot.drive.wheels[index].radPerSecondPerUnit;
    return factor > most || factor < 1 / most;
  });
  if (scales.every(Number.isNaN)) {
    return "The wheels hardly turned. Drive further, and check the motors' plugs.";
  }
  return odd.length === 0
    ? undefined
    : `${odd.join(", ")} turned far more or less than it should. Check its port, its plug and "inverted".`;
}

/** Puts the scales in force. The result is what the files should hold: the moving average of old and new. */
export function adoptScales(
  robot: Robot,
  scales: readonly number[],
  emaAlpha: number,
  { willSave }: { willSave: boolean },
): ConfigChange[] {
  const { config, drive, calibration, log } = robot;
  const stored = robot.getService(StoredScales).byMotor;
  calibration.isDistanceCalibrated = true;
  return config.drive.motors.flatMap((name, index) => {
    if (Number.isNaN(scales[index])) {
      log.warn(`${name} hardly turned, and keeps its old scale`);
      return [];
    }
    drive.wheels[index].radPerSecondPerUnit = scales[index];
    const old = stored.get(name);
    const measured = ticksToRadLike(old ?? NaN, scales[index]);
    // A motor without a real value has nothing to average with.
    const average = rounded(old === undefined ? measured : old * emaAlpha + measured * (1 - emaAlpha), 7);
    log.info(
      `${name}: ticks_to_rad is ${rounded(measured, 5)} for this run${
        willSave ? `, and ${rounded(average, 5)} on average` : ""
      }`,
    );
    if (willSave) stored.set(name, average);
    const path = ["definitions", name, "calibration"];
    const { calibrated, velLpfAlpha } = config.definitions[name] as MotorDefinition;
    const changes = [{ path: [...path, "ticks_to_rad"], value: average }];
    // The Python library refuses a calibration block that lacks it.
    return calibrated ? changes : [...changes, { path: [...path, "vel_lpf_alpha"], value: velLpfAlpha }];
  });
}

export interface MeasuringDrive {
  distanceCm: number;
  speed: number;
  advice?: string;
  /** Called before each attempt. It gives what to call in each tick of the drive. */
  beginSampling?(): () => void;
}

/** Drives, asks for the true distance and shows the result, until it is accepted. Undefined if it is skipped. */
export function* measureScales(robot: Robot, drive: MeasuringDrive): Procedure<number[] | undefined> {
  const { distanceCm, speed, advice = "" } = drive;
  while (
    yield* offerDrive(
      robot,
      TITLE,
      `${advice}\nMark where the robot stands.\nIt will drive ${distanceCm} cm.`.trim(),
    )
  ) {
    const mark = new WheelMark(robot);
    const stopped = yield* driveOnScreen(
      robot,
      driveForward(distanceCm, { speed }),
      distanceCm,
      drive.beginSampling?.(),
    );
    const countedCm = mark.pose.forwardToM(robot.odometry.pose) * 100;
    // Taken now, because the robot may be lifted or pushed while it is measured.
    const [still, perMetre] = [mark.scalesFor(0), mark.scalesFor(1)];
    let verdict: Verdict;
    do {
      const measuredCm = stopped
        ? null
        : (yield* ask(robot, new MeasureScreen("forward", countedCm, mostFactor(robot)))).value;
      // Drives are still multiplied by a stored trim, so the scales must leave that share of the error to it.
      const forwardM = (measuredCm ?? 0) / 100 * robot.calibration.trim("forward");
      const scales = still.map((scale, index) => scale + (perMetre[index] - scale) * forwardM);
      const fault = stopped ??
        (measuredCm === null ? "No distance was entered." : faultOfScales(robot, scales));
      const rows = robot.config.drive.motors.map((name, index) => [
        name,
        Number.isNaN(scales[index])
          ? "did not turn"
          : percentChange(scales[index] / robot.drive.wheels[index].radPerSecondPerUnit),
      ]);
      const table = ResultsTable([
        ["Counted and measured", `${countedCm.toFixed(1)} and ${measuredCm} cm`],
        ...rows,
      ]);
      // Another number cannot mend a wheel that did not turn.
      const canRetype = !stopped && (!fault || measuredCm === null);
      verdict = yield* review(robot, TITLE, fault ? [] : [table], { fault, canRetype });
      if (verdict === "accept") return scales;
    } while (verdict === "retype");
    if (verdict === "skip") return undefined;
  }
}
