import { checkChoice, checkNumber } from "../../runtime/arguments.ts";
import { TRIM_SECTION } from "../../runtime/calibration.ts";
import type { Robot } from "../../runtime/robot.ts";
import { defineStep, type Step } from "../../runtime/step.ts";
import { list } from "../../runtime/screens/widgets/fields.ts";
import { ResultsTable } from "../../runtime/screens/widgets/mod.ts";
import { driveForward, strafeRight } from "../motion/drive.ts";
import type { Procedure } from "../ui/ask.ts";
import { type Builder, builder } from "../builder.ts";
import { Collected, type DistanceSample, measureMove } from "./collect.ts";
import { LEAST_IR_SAMPLES } from "../../control/ir_fit.ts";
import { checkName, irSensorsOf, sampleByDriving, settleIrSet } from "./ir_sets.ts";
import { driveOnScreen, median, rounded } from "./sampling.ts";
import { offerDrive, percentChange, review, type TrimAxis } from "./screens.ts";

const IR_DRIVE_SPEED = 0.4;
const MOST_SAMPLES_LISTED = 4;

/** The axes that a gate can trim. The texts "forward" and "lateral" do as well. */
export const CalibrationAxis = { FORWARD: "forward", LATERAL: "lateral" } as const;

export interface CalibrationGateOptions {
  /** The default is the axes that were collected. */
  requireAxes?: readonly TrimAxis[];
  /** The default is the sets that were collected. */
  requireIrSets?: readonly string[];
  /** The length of the drive that is offered for an axis without a sample. It replaces the next two. */
  fallbackCm?: number;
  /** The default is 70. */
  forwardFallbackCm?: number;
  /** The default is 50. */
  lateralFallbackCm?: number;
}

/** Offers a drive along the axis. Undefined if the operator skips it, and empty if it went wrong. */
function* sampleAxis(
  robot: Robot,
  axis: TrimAxis,
  cm: number,
  title: string,
): Procedure<DistanceSample[] | undefined> {
  const way = axis === "forward" ? `drive ${cm} cm` : `move ${cm} cm to the right`;
  if (!(yield* offerDrive(robot, title, `Mark where the robot stands. It will ${way}.`))) return undefined;
  const step = axis === "forward" ? driveForward(cm) : strafeRight(cm);
  const [movedAxis, sample] = (yield* measureMove(robot, driveOnScreen(robot, step, cm))) ?? [];
  return movedAxis === axis ? [sample!] : [];
}

function* settleAxis(
  robot: Robot,
  axis: TrimAxis,
  first: DistanceSample[] | undefined,
  cm: number,
): Procedure {
  const title = axis === "forward" ? "Forward distance" : "Sideways distance";
  const sample = () => sampleAxis(robot, axis, cm, title);
  for (let samples = first ?? (yield* sample()); samples; samples = yield* sample()) {
    const trim = rounded(median(samples.map(({ countedCm, measuredCm }) => countedCm / measuredCm)), 5);
    const rows = samples.slice(-MOST_SAMPLES_LISTED)
      .map((
        { countedCm, measuredCm },
      ) => ["Counted and measured", `${countedCm.toFixed(1)} and ${measuredCm} cm`]);
    const content = samples.length > 0
      ? [ResultsTable([...rows, ["Moves are changed by", percentChange(trim), "green"]])]
      : [];
    const verdict = yield* review(robot, title, content, {
      fault: samples.length === 0 && "No distance was measured.",
    });
    if (verdict === "retry") continue;
    if (verdict === "skip") return;
    robot.calibration.isDistanceCalibrated = true;
    robot.log.info(`The ${axis} trim is ${trim}`);
    return robot.calibration.store([{ section: TRIM_SECTION, key: "default", fields: { [axis]: trim } }]);
  }
}

/**
 * Shows what `collectDrive` and `collectIrSet` have gathered, and applies and stores what the operator accepts.
 * For a required axis or set without samples it offers a drive. Run again without new samples, it does nothing.
 *
 * @example
 * ```ts
 * calibrationGate({ requireAxes: ["forward"], requireIrSets: ["default"] });
 * ```
 */
export function calibrationGate(options?: CalibrationGateOptions): Builder<CalibrationGateOptions> {
  const names = [
    "requireAxes",
    "requireIrSets",
    "fallbackCm",
    "forwardFallbackCm",
    "lateralFallbackCm",
  ] as const;
  return builder<CalibrationGateOptions>("calibrationGate", names, [options], makeGate);
}

function makeGate(options: CalibrationGateOptions): Step {
  const { requireAxes, requireIrSets, fallbackCm, forwardFallbackCm = 70, lateralFallbackCm = 50 } = options;
  const axes = requireAxes && list(requireAxes, "calibrationGate: requireAxes")
    .map((axis) =>
      checkChoice<TrimAxis>("calibrationGate: an axis", axis as TrimAxis, ["forward", "lateral"])
    );
  const sets = requireIrSets && list(requireIrSets, "calibrationGate: requireIrSets")
    .map((set) => checkName("calibrationGate: a set", set));
  const lengthsCm = { forward: fallbackCm ?? forwardFallbackCm, lateral: fallbackCm ?? lateralFallbackCm };
  for (const cm of Object.values(lengthsCm)) {
    checkNumber("calibrationGate: a fallback distance", cm, { above: 0 });
  }

  return defineStep("calibrationGate()", function* (robot) {
    if (robot.flags.noCalibrate) return;
    const { distances, irSets, settledAxes, settledIrSets } = robot.getService(Collected);
    for (const axis of axes ?? [...distances.keys()]) {
      if (axis === "lateral" && !robot.drive.kinematics.isHolonomic) continue;
      if (settledAxes.has(axis) && !distances.has(axis)) continue;
      yield* settleAxis(robot, axis, distances.get(axis), lengthsCm[axis]);
      distances.delete(axis);
      settledAxes.add(axis);
    }
    for (const set of sets ?? [...irSets.keys()]) {
      const samples = irSets.get(set);
      const sensors = samples ? [...samples.bySensor.keys()] : irSensorsOf(robot.defs);
      if (sensors.length === 0 || (settledIrSets.has(set) && !samples)) continue;
      const isEnough = sensors.some((sensor) =>
        (samples?.bySensor.get(sensor)?.length ?? 0) >= LEAST_IR_SAMPLES
      );
      yield* settleIrSet(
        robot,
        set,
        isEnough ? samples : undefined,
        () => sampleByDriving(robot, set, sensors, IR_DRIVE_SPEED),
      );
      irSets.delete(set);
      settledIrSets.add(set);
    }
  });
}
