// Calibration from the moves that a setup mission makes anyway.
import { DEFAULT_IR_SET } from "../../runtime/calibration.ts";
import type { IRSensor } from "../../runtime/devices.ts";
import type { Robot } from "../../runtime/robot.ts";
import { checkStep, CompositeStep, type Step, type StepRun } from "../../runtime/step.ts";
import { ProgressScreen } from "../../runtime/screens/built_in/messages.ts";
import type { Procedure } from "../ui/ask.ts";
import { type Builder, builder } from "../builder.ts";
import { checkIrSensors, checkName, IrSamples, irSensorsOf } from "./ir_sets.ts";
import { comeToRest, runWatched } from "./sampling.ts";
import { askDistance, type TrimAxis } from "./screens.ts";
import { MOST_SCALE_FACTOR } from "./wheel_scales.ts";

const LEAST_SAMPLE_CM = 2;

export interface DistanceSample {
  countedCm: number;
  measuredCm: number;
}

/** What has been collected in this run and not yet passed a gate, and what has. */
export class Collected {
  readonly distances: Map<TrimAxis, DistanceSample[]> = new Map();
  readonly irSets: Map<string, IrSamples> = new Map();
  readonly settledAxes: Set<TrimAxis> = new Set();
  readonly settledIrSets: Set<string> = new Set();
}

/** Runs a move without trim, and asks how far it truly went along its main axis. */
export function* measureMove(
  robot: Robot,
  move: Procedure<unknown>,
): Procedure<[TrimAxis, DistanceSample] | undefined> {
  const { odometry: { pose }, calibration } = robot;
  const start = pose.copy();
  calibration.untrimmedSteps++;
  try {
    yield* move;
  } finally {
    calibration.untrimmedSteps--;
  }
  const [forwardCm, lateralCm] = [start.forwardToM(pose), start.leftToM(pose)].map((m) => Math.abs(m) * 100);
  const axis = lateralCm > forwardCm ? "lateral" : "forward";
  const countedCm = Math.max(forwardCm, lateralCm);
  if (countedCm < LEAST_SAMPLE_CM) {
    robot.log.warn(`A move of less than ${LEAST_SAMPLE_CM} cm is too short to calibrate with`);
    return undefined;
  }
  const measuredCm = yield* askDistance(robot, axis, countedCm, MOST_SCALE_FACTOR);
  return measuredCm === null ? undefined : [axis, { countedCm, measuredCm }];
}

class Collecting extends CompositeStep {
  constructor(
    private readonly name: string,
    private readonly step: Step,
    private readonly collect: (robot: Robot) => StepRun,
  ) {
    super([checkStep(`${name}: the step`, step)]);
  }

  override describe(): string {
    return `${this.name}(${this.step.describe()})`;
  }

  *executeStep(robot: Robot): StepRun {
    if (robot.flags.noCalibrate) yield this.step;
    else yield* this.collect(robot);
  }
}

export interface CollectDriveOptions {
  manualMeasurement?: boolean;
}

/**
 * Runs a step without trim, and asks how far the robot truly moved, forward or sideways. `calibrationGate`
 * turns the answers into the trim of drives and strafes. With `manualMeasurement: false` it only runs the step.
 *
 * @example
 * ```ts
 * seq([collectDrive(driveForward(50)), calibrationGate()]);
 * ```
 */
export function collectDrive(step: Step, options?: CollectDriveOptions): Builder<CollectDriveOptions> {
  return builder<CollectDriveOptions>(
    "collectDrive",
    ["manualMeasurement"],
    [options],
    (given) => collectingDrive(step, given),
  );
}

function collectingDrive(step: Step, { manualMeasurement = true }: CollectDriveOptions): Step {
  return new Collecting("collectDrive", step, function* (robot) {
    if (!manualMeasurement) {
      robot.log.warn("collectDrive takes no sample: without manualMeasurement it needs a calibration board");
      return void (yield* runWatched(robot, step, () => {}));
    }
    const move = function* (): Procedure {
      const screen = new ProgressScreen("Measure this move when the robot stops.", { title: "Distance" });
      screen.cue = { task: "watchDrive" };
      const open = robot.screens.open(screen, { isAwaited: false });
      yield* runWatched(robot, step, () => {});
      yield* comeToRest(robot);
      open.dismiss();
    };
    const [axis, sample] = (yield* measureMove(robot, move())) ?? [];
    const { distances } = robot.getService(Collected);
    if (axis) distances.set(axis, [...distances.get(axis) ?? [], sample!]);
  });
}

export interface CollectIrOptions {
  setName?: string;
  /** The default is all IR sensors. */
  sensors?: readonly IRSensor[];
}

/**
 * Runs a step while the IR sensors are sampled for a named set. The step should cross a black line. Samples add
 * up until `calibrationGate` turns them into levels.
 *
 * @example
 * ```ts
 * seq([collectIrSet(driveForward(40), "default"), calibrationGate()]);
 * ```
 */
export function collectIrSet(
  step: Step,
  setName: string,
  options?: CollectIrOptions,
): Builder<CollectIrOptions>;
export function collectIrSet(step: Step, options?: CollectIrOptions): Builder<CollectIrOptions>;
export function collectIrSet(step: Step, ...args: unknown[]): Builder<CollectIrOptions> {
  return builder<CollectIrOptions>(
    "collectIrSet",
    ["setName", "sensors"],
    args,
    (given) => collectingIrSet(step, given),
  );
}

function collectingIrSet(step: Step, { setName = DEFAULT_IR_SET, sensors }: CollectIrOptions): Step {
  checkName("collectIrSet: the set", setName);
  const given = sensors && checkIrSensors("collectIrSet: sensors", sensors);
  return new Collecting("collectIrSet", step, function* (robot) {
    const { irSets } = robot.getService(Collected);
    const samples = irSets.get(setName) ?? new IrSamples();
    const sampled = given ?? irSensorsOf(robot.defs);
    irSets.set(setName, samples);
    samples.take(sampled);
    yield* runWatched(robot, step, () => samples.take(sampled));
  });
}
