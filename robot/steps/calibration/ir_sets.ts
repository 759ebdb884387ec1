import { checkInstance, show } from "../../runtime/arguments.ts";
import { DEFAULT_IR_SET, IR_SECTION } from "../../runtime/calibration.ts";
import { IRSensor } from "../../runtime/devices.ts";
import { MissionError } from "../../runtime/errors.ts";
import type { ProjectDefs, Robot } from "../../runtime/robot.ts";
import { list } from "../../runtime/screens/widgets/fields.ts";
import { CalibrationChart, ResultsTable } from "../../runtime/screens/widgets/mod.ts";
import { driveForward } from "../motion/drive.ts";
import type { Procedure } from "../ui/ask.ts";
import { fitIrLevels } from "../../control/ir_fit.ts";
import { driveOnScreen } from "./sampling.ts";
import { offerDrive, review } from "./screens.ts";

const SAMPLING_DRIVE_CM = 50;
/** Ten minutes' worth. */
const MOST_SAMPLES = 60_000;
/** With more sensors than this, their table leaves no room for a chart. */
const MOST_SENSORS_WITH_CHART = 3;

/** The readings of some IR sensors over one surface. */
export class IrSamples {
  readonly bySensor: Map<IRSensor, number[]> = new Map();

  take(sensors: readonly IRSensor[]): void {
    for (const sensor of sensors) {
      if (!this.bySensor.has(sensor)) this.bySensor.set(sensor, []);
      const samples = this.bySensor.get(sensor)!;
      if (samples.length < MOST_SAMPLES) samples.push(sensor.read());
    }
  }
}

/** The sensors that look at the floor. */
export function irSensorsOf(defs: ProjectDefs, excluded: readonly IRSensor[] = []): IRSensor[] {
  return defs.analog_sensors.filter((sensor) => sensor instanceof IRSensor).filter(({ port, label }) =>
    label !== "wait_for_light_sensor" && !excluded.some((other) => other.port === port)
  );
}

export function checkIrSensors(what: string, sensors: unknown): IRSensor[] {
  return list(sensors ?? [], what).map((sensor) =>
    checkInstance(`${what}: each one`, sensor, IRSensor, "an IRSensor")
  );
}

export function checkName(what: string, name: unknown): string {
  if (typeof name === "string" && name.trim() !== "") return name;
  throw new MissionError(`${what} must be a name, such as "${DEFAULT_IR_SET}", but is ${show(name)}`);
}

export function checkSetNames(what: string, sets: unknown): string[] {
  const names = list(sets ?? [], what).map((name) => checkName(`${what}: each one`, name));
  return names.length > 0 ? names : [DEFAULT_IR_SET];
}

export function irTitle(set: string): string {
  return set === DEFAULT_IR_SET ? "Line sensors" : `Line sensors: ${set}`;
}

/** Offers a drive across a line. Undefined if the operator skips it. */
export function* sampleByDriving(
  robot: Robot,
  set: string,
  sensors: readonly IRSensor[],
  speed: number,
): Procedure<IrSamples | undefined> {
  const surface = set === DEFAULT_IR_SET ? "" : ` of the surface "${set}"`;
  const advice = `Aim the robot across a black line${surface}.\nIt will drive ${SAMPLING_DRIVE_CM} cm.`;
  if (!(yield* offerDrive(robot, irTitle(set), advice))) return undefined;
  const samples = new IrSamples();
  // A drive that was cut short may still have crossed the line.
  yield* driveOnScreen(
    robot,
    driveForward(SAMPLING_DRIVE_CM, { speed }),
    SAMPLING_DRIVE_CM,
    () => samples.take(sensors),
  );
  return samples;
}

/**
 * Shows what the samples say until the operator is content, stores the levels of the sensors that saw both
 * colours, and puts the set in force. `sample` gets new samples, and is also used if there are none yet.
 */
export function* settleIrSet(
  robot: Robot,
  set: string,
  first: IrSamples | undefined,
  sample: () => Procedure<IrSamples | undefined>,
): Procedure {
  for (let samples = first ?? (yield* sample()); samples; samples = yield* sample()) {
    const fits = [...samples.bySensor].map(([sensor, values]) => ({
      sensor,
      values,
      fit: fitIrLevels(values),
    }));
    const table = ResultsTable(
      fits.map(({ sensor, fit }) =>
        "fault" in fit
          ? [sensor.label, fit.fault, "red"]
          : [sensor.label, `white ${fit.white}, black ${fit.black}`, "green"]
      ),
    );
    const fault = fits.some(({ fit }) => "fault" in fit) &&
      "Each sensor must see both white and black. One that has not keeps its old values.";
    for (const { sensor, fit } of fits) if ("fault" in fit) robot.log.warn(`${sensor.label}: ${fit.fault}`);
    const content = [
      table,
      ...fault || fits.length > MOST_SENSORS_WITH_CHART
        ? []
        : fits.slice(0, 1).map(({ values }) => chartOf(values)),
    ];
    if ((yield* review(robot, irTitle(set), content, { fault })) === "retry") continue;
    robot.calibration.store(
      fits.flatMap(({ sensor, fit }) =>
        "fault" in fit ? [] : {
          section: IR_SECTION,
          key: `${set}_port${sensor.port}`,
          fields: { white_tresh: fit.white, black_tresh: fit.black },
        }
      ),
    );
    break;
  }
  robot.calibration.useIrSet(set);
}

function chartOf(values: number[]) {
  const fit = fitIrLevels(values);
  const thresholds = "fault" in fit
    ? []
    : [[fit.white, "White", "grey"], [fit.black, "Black", "amber"]] as const;
  return CalibrationChart(values, { thresholds, height: 150 });
}
