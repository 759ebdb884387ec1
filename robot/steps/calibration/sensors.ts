// Calibration of sensors on a robot that stands still, or is moved by hand.
import { callLabel, checkInstance, checkNumber } from "../../runtime/arguments.ts";
import { DEFAULT_IR_SET, storedIrLevels } from "../../runtime/calibration.ts";
import { AnalogSensor, type IRSensor } from "../../runtime/devices.ts";
import type { Robot } from "../../runtime/robot.ts";
import { defineStep, type Step } from "../../runtime/step.ts";
import { headline } from "../../runtime/screens/built_in/dialog.ts";
import {
  CalibrationChart,
  Card,
  ProgressBar,
  ResultsTable,
  Row,
  SensorValue,
} from "../../runtime/screens/widgets/mod.ts";
import { ask, type Procedure } from "../ui/ask.ts";
import { type Builder, builder } from "../builder.ts";
import { checkName, checkSetNames, IrSamples, irSensorsOf, irTitle, settleIrSet } from "./ir_sets.ts";
import { average, deviation, rounded } from "./sampling.ts";
import { PanelScreen, review } from "./screens.ts";
import { ANALOG_SENSOR_STORE_SECTION, analogSensorStoreKey } from "../../runtime/calibration.ts";

/** A sensor that stands still wavers by a tenth of this. */
const MOST_DEVIATION = 300;
const REDRAW_TICKS = 10;

function liveValues(sensors: readonly AnalogSensor[]) {
  return Row(sensors.map((sensor) => Card([SensorValue(sensor)], { title: sensor.label, padding: 10 })));
}

/** Calls `take` once a tick for a while, and shows how far along that is. */
function* sampleOnScreen(
  robot: Robot,
  title: string,
  advice: string,
  sensors: readonly AnalogSensor[],
  seconds: number,
  take: () => void,
): Procedure {
  const { clock, screens } = robot;
  const startS = clock.nowS;
  const content =
    () => [headline(advice), liveValues(sensors), ProgressBar((clock.nowS - startS) / seconds * 100)];
  const open = screens.open(new PanelScreen(title, content, {}), { isAwaited: true });
  for (let tick = 1; tick === 1 || !clock.hasReached(startS + seconds); tick++) {
    take();
    if (tick % REDRAW_TICKS === 0) open.model.draw();
    yield;
  }
  open.dismiss();
}

export interface AnalogCalibrationOptions {
  setName?: string;
  /** The time in seconds. The default is 3. */
  sampleDuration?: number;
}

/**
 * Has the operator put the robot where it should later stop, and stores what an analog sensor reads there, for
 * `driveToAnalogTarget`. `--no-calibrate` skips it.
 *
 * @example
 * ```ts
 * calibrateAnalogSensor(Defs.front.left, { setName: "near", sampleDuration: 1 });
 * ```
 */
export function calibrateAnalogSensor(
  sensor: AnalogSensor,
  options?: AnalogCalibrationOptions,
): Builder<AnalogCalibrationOptions>;
export function calibrateAnalogSensor(
  sensor: AnalogSensor,
  setName: string,
  options?: AnalogCalibrationOptions,
): Builder<AnalogCalibrationOptions>;
export function calibrateAnalogSensor(
  sensor: AnalogSensor,
  ...args: unknown[]
): Builder<AnalogCalibrationOptions> {
  return builder<AnalogCalibrationOptions>(
    "calibrateAnalogSensor",
    ["setName", "sampleDuration"],
    args,
    (options, name) => makeAnalogStep(sensor, options, name),
  );
}

function makeAnalogStep(sensor: AnalogSensor, options: AnalogCalibrationOptions, name: string): Step {
  const { setName = DEFAULT_IR_SET, sampleDuration = 3 } = options;
  checkInstance(`${name}: the sensor`, sensor, AnalogSensor, "an analog sensor");
  checkName(`${name}: the set`, setName);
  checkNumber(`${name}: sampleDuration`, sampleDuration, { above: 0, max: 600 });
  const title = setName === DEFAULT_IR_SET ? sensor.label : `${sensor.label}: ${setName}`;
  const invitation = () => [headline("Put the robot where it should stop."), liveValues([sensor])];

  return defineStep(callLabel(name, sensor), function* (robot) {
    if (robot.flags.noCalibrate) return;
    while (
      (yield* ask(robot, new PanelScreen(title, invitation, { accept: "Measure", skip: "Skip" }))) ===
        "accept"
    ) {
      const samples: number[] = [];
      yield* sampleOnScreen(
        robot,
        title,
        "Keep the robot still.",
        [sensor],
        sampleDuration,
        () => samples.push(sensor.read()),
      );
      const fields = {
        target_value: rounded(average(samples), 6),
        std: rounded(deviation(samples)),
        sample_count: samples.length,
      };
      const table = ResultsTable([[
        "Reading",
        `${fields.target_value.toFixed(0)} ± ${fields.std.toFixed(0)}`,
      ]]);
      const fault = fields.std > MOST_DEVIATION &&
        "The reading did not hold still. Keep the robot and what it looks at in place.";
      const verdict = yield* review(robot, title, [table, CalibrationChart(samples, { height: 150 })], {
        fault,
      });
      if (verdict === "accept") {
        robot.calibration.store([{
          section: ANALOG_SENSOR_STORE_SECTION,
          key: analogSensorStoreKey(sensor, setName),
          fields,
        }]);
      }
      if (verdict !== "retry") return;
    }
  });
}

export interface SensorCalibrationOptions {
  /** The seconds of sampling for each set. The default is 5. */
  calibrationTime?: number;
  /** Whether the operator may keep the stored values. The default is true. */
  allowUseExisting?: boolean;
  calibrationSets?: readonly string[];
}

function* sampleByHand(
  robot: Robot,
  set: string,
  sensors: IRSensor[],
  seconds: number,
  mayKeep: boolean,
): Procedure<IrSamples | undefined> {
  const isStored = sensors.every(({ port }) => storedIrLevels(robot.calibration.data, set, port));
  const content =
    () => [headline(`You get ${seconds} s to push the sensors over white and black.`), liveValues(sensors)];
  const skip = mayKeep && isStored ? "Keep the old values" : undefined;
  if ((yield* ask(robot, new PanelScreen(irTitle(set), content, { accept: "Start", skip }))) === "skip") {
    return undefined;
  }
  const samples = new IrSamples();
  yield* sampleOnScreen(
    robot,
    irTitle(set),
    "Push the robot across a line.",
    sensors,
    seconds,
    () => samples.take(sensors),
  );
  return samples;
}

/**
 * Calibrates the IR sensors without driving: the operator pushes the robot across a line. `--no-calibrate`
 * takes the stored values.
 *
 * @example
 * ```ts
 * calibrateSensors({ calibrationTime: 3, calibrationSets: ["default", "upper"] });
 * ```
 */
export function calibrateSensors(options?: SensorCalibrationOptions): Builder<SensorCalibrationOptions> {
  const names = ["calibrationTime", "allowUseExisting", "calibrationSets"] as const;
  return builder<SensorCalibrationOptions>("calibrateSensors", names, [options], makeSensorsStep);
}

function makeSensorsStep(options: SensorCalibrationOptions, name: string): Step {
  const { calibrationTime = 5, allowUseExisting = true, calibrationSets } = options;
  checkNumber(`${name}: calibrationTime`, calibrationTime, { above: 0, max: 600 });
  const sets = checkSetNames(`${name}: calibrationSets`, calibrationSets);
  return defineStep(`${name}()`, function* (robot) {
    const sensors = irSensorsOf(robot.defs);
    if (sensors.length === 0) {
      return robot.log.warn(`${name}() has nothing to do: the project defines no IRSensor`);
    }
    for (const set of sets) {
      if (robot.flags.noCalibrate) robot.calibration.useIrSet(set);
      else {yield* settleIrSet(robot, set, undefined, () =>
          sampleByHand(robot, set, sensors, calibrationTime, allowUseExisting));}
    }
  });
}
