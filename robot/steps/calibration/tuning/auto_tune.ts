// Bench procedures: they measure the robot once, on a free floor, and write what they find into its YAML.
import { checkNumber, checkOptions } from "../../../runtime/arguments.ts";
import type { Step } from "../../../runtime/step.ts";
import { type AxisName, checkAxes, type Phase } from "./bench.ts";
import { measureLimits } from "./limits.ts";
import { tuneCommandGains, tuneGains, tuneTolerances } from "./motion.ts";
import {
  checkSpeedLoop,
  measureScalesByGyro,
  measureScalesByTape,
  measureStaticFriction,
  measureVelocityFilter,
} from "./motors.ts";
import { type BenchOptions, benchStep } from "./phases.ts";

export interface AxisOptions extends BenchOptions {
  /** Of "forward", "lateral" and "angular". The default is all that the robot has. */
  axes?: readonly AxisName[];
}

export interface CharacterizeOptions extends AxisOptions {
  /** Runs for each axis, of which the median counts. The default is 3. */
  trials?: number;
  /** The default is 100. */
  powerPercent?: number;
  /** The most seconds to speed up and to stop. The defaults are 3. */
  accelTimeout?: number;
  decelTimeout?: number;
}

export interface AutoTuneOptions extends BenchOptions {
  /** Each phase is on unless it is switched off here. */
  tuneVelLpf?: boolean;
  tuneStaticFriction?: boolean;
  tuneBemfVelocity?: boolean;
  tuneFirmwarePid?: boolean;
  tuneCharacterize?: boolean;
  tuneVelocity?: boolean;
  tuneMotion?: boolean;
  tuneTolerances?: boolean;
  /** Measures `ticks_to_rad` against the gyro, which needs no tape and is less exact. The default is false. */
  tuneEncoderCal?: boolean;
  characterizeAxes?: readonly AxisName[];
  velAxes?: readonly AxisName[];
  motionAxes?: readonly AxisName[];
  characterizeTrials?: number;
  characterizePowerPercent?: number;
}

const BENCH_OPTIONS = ["persist", "stepConfirm"] as const;
const SPEED_FILTER: Phase = { title: "Speed filter", measure: measureVelocityFilter };
const STATIC_FRICTION: Phase = { title: "Static friction", measure: measureStaticFriction };
const SPEED_LOOP: Phase = { title: "Speed loop", measure: checkSpeedLoop };

function scalesByTape(persist = true): Phase {
  return { title: "Wheel scales", measure: (robot) => measureScalesByTape(robot, persist) };
}

function axisPhase(caller: string, title: string, names: unknown, tune: typeof tuneGains): Phase {
  const axesOf = checkAxes(caller, names);
  return { title, measure: (robot) => tune(robot, axesOf(robot)) };
}

function limitsPhase(caller: string, options: CharacterizeOptions): Phase {
  const { axes, trials = 3, powerPercent = 100, accelTimeout = 3, decelTimeout = 3 } = options;
  const plan = {
    trials: checkNumber(`${caller}: the trials`, trials, { min: 1, max: 100, whole: true }),
    powerPercent: checkNumber(`${caller}: the power`, powerPercent, { above: 0, max: 100 }),
    accelTimeoutS: checkNumber(`${caller}: accelTimeout`, accelTimeout, { above: 0, max: 60 }),
    decelTimeoutS: checkNumber(`${caller}: decelTimeout`, decelTimeout, { above: 0, max: 60 }),
  };
  return axisPhase(caller, "Speed limits", axes, (robot, axes) => measureLimits(robot, axes, plan));
}

/**
 * Runs the motors flat out along each axis, and stores the top speed, acceleration and deceleration as the
 * limits of `motion_pid`.
 *
 * @example
 * ```ts
 * characterizeDrive({ axes: ["forward", "angular"], trials: 2 });
 * ```
 */
export function characterizeDrive(options?: CharacterizeOptions): Step {
  const name = "characterizeDrive";
  const given = checkOptions(name, options, [
    "axes",
    "trials",
    "powerPercent",
    "accelTimeout",
    "decelTimeout",
    ...BENCH_OPTIONS,
  ]);
  return benchStep(name, [limitsPhase(name, given)], given);
}

/**
 * Tunes the whole drive: speed filter, static friction, wheel scales, a check of the speed loop, speed limits,
 * command gains, motion gains and tolerances. Each phase waits for the operator, unless `stepConfirm` is false.
 *
 * @example
 * ```ts
 * autoTune({ tuneMotion: false, tuneTolerances: false, characterizeTrials: 2 });
 * ```
 */
export function autoTune(options?: AutoTuneOptions): Step {
  const name = "autoTune";
  const given = checkOptions(name, options, [
    "tuneVelLpf",
    "tuneStaticFriction",
    "tuneBemfVelocity",
    "tuneEncoderCal",
    "tuneFirmwarePid",
    "tuneCharacterize",
    "tuneVelocity",
    "tuneMotion",
    "tuneTolerances",
    "characterizeAxes",
    "velAxes",
    "motionAxes",
    "characterizeTrials",
    "characterizePowerPercent",
    ...BENCH_OPTIONS,
  ]);
  const {
    persist = true,
    stepConfirm = true,
    characterizeAxes: axes,
    characterizeTrials: trials,
    characterizePowerPercent: powerPercent,
  } = given;
  const phases: [isOn: boolean | undefined, phase: Phase][] = [
    [given.tuneVelLpf, SPEED_FILTER],
    [given.tuneStaticFriction, STATIC_FRICTION],
    [given.tuneEncoderCal ?? false, {
      title: "Wheel scales by gyro",
      measure: (robot) => measureScalesByGyro(robot, persist),
    }],
    [given.tuneFirmwarePid, SPEED_LOOP],
    [given.tuneCharacterize, limitsPhase(name, { axes, trials, powerPercent })],
    // After the limits, without which a new robot cannot drive a distance.
    [given.tuneBemfVelocity, scalesByTape(persist)],
    [given.tuneVelocity, axisPhase(name, "Command gains", given.velAxes, tuneCommandGains)],
    [given.tuneMotion, axisPhase(name, "Motion gains", given.motionAxes, tuneGains)],
    [given.tuneTolerances, axisPhase(name, "Tolerances", given.motionAxes, tuneTolerances)],
  ];
  return benchStep(name, phases.flatMap(([isOn = true, phase]) => isOn ? phase : []), {
    persist,
    stepConfirm,
  });
}

/**
 * Measures the noise in each wheel's speed, and stores a fitting `vel_lpf_alpha`.
 *
 * @example
 * ```ts
 * autoTuneVelLpf({ persist: false });
 * ```
 */
export function autoTuneVelLpf(options?: BenchOptions): Step {
  return benchStep("autoTuneVelLpf", [SPEED_FILTER], checkOptions("autoTuneVelLpf", options, BENCH_OPTIONS));
}

/**
 * Raises each wheel's power until it turns, and stores that as its `static_friction_pct`.
 *
 * @example
 * ```ts
 * autoTuneStaticFriction();
 * ```
 */
export function autoTuneStaticFriction(options?: BenchOptions): Step {
  const name = "autoTuneStaticFriction";
  return benchStep(name, [STATIC_FRICTION], checkOptions(name, options, BENCH_OPTIONS));
}

/**
 * Drives 50 cm, asks what the tape reads, and stores each wheel's `ticks_to_rad` without averaging.
 *
 * @example
 * ```ts
 * autoTuneBemfVelocity();
 * ```
 */
export function autoTuneBemfVelocity(options?: BenchOptions): Step {
  const given = checkOptions("autoTuneBemfVelocity", options, BENCH_OPTIONS);
  return benchStep("autoTuneBemfVelocity", [scalesByTape(given.persist)], given);
}

/**
 * Checks that each wheel holds the speed that it is given. The board keeps KIPR's gains, so nothing is stored.
 *
 * @example
 * ```ts
 * autoTuneFirmwarePid();
 * ```
 */
export function autoTuneFirmwarePid(options?: BenchOptions): Step {
  return benchStep(
    "autoTuneFirmwarePid",
    [SPEED_LOOP],
    checkOptions("autoTuneFirmwarePid", options, BENCH_OPTIONS),
  );
}

/**
 * Stores the `velocity_command_gain` with which a mecanum robot moves as fast as it is told to.
 *
 * @example
 * ```ts
 * autoTuneVelocity({ axes: ["angular"] });
 * ```
 */
export function autoTuneVelocity(options?: AxisOptions): Step {
  const name = "autoTuneVelocity";
  const given = checkOptions(name, options, ["axes", ...BENCH_OPTIONS]);
  return benchStep(name, [axisPhase(name, "Command gains", given.axes, tuneCommandGains)], given);
}

/**
 * Tries several `kp` for drives and turns, and stores the ones that arrive soonest and best.
 *
 * @example
 * ```ts
 * autoTuneMotion({ axes: ["heading"] });
 * ```
 */
export function autoTuneMotion(options?: AxisOptions): Step {
  const name = "autoTuneMotion";
  const given = checkOptions(name, options, ["axes", ...BENCH_OPTIONS]);
  return benchStep(name, [axisPhase(name, "Motion gains", given.axes, tuneGains)], given);
}
