// Bench procedures: they measure the robot once, on a free floor, and write what they find into its YAML.
import { checkNumber } from "../../../runtime/arguments.ts";
import { type Builder, builder } from "../../builder.ts";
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
  /** A list out of "forward", "lateral" and "angular". The default is all that the robot has. */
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

function singlePhase(
  name: string,
  options: unknown,
  phase: (persist?: boolean) => Phase,
): Builder<BenchOptions> {
  return builder<BenchOptions>(
    name,
    BENCH_OPTIONS,
    [options],
    (given) => benchStep(name, [phase(given.persist)], given),
  );
}

function singleAxisPhase(
  name: string,
  options: unknown,
  title: string,
  tune: typeof tuneGains,
): Builder<AxisOptions> {
  return builder<AxisOptions>(
    name,
    ["axes", ...BENCH_OPTIONS],
    [options],
    (given) => benchStep(name, [axisPhase(name, title, given.axes, tune)], given),
  );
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
export function characterizeDrive(options?: CharacterizeOptions): Builder<CharacterizeOptions> {
  const names = ["axes", "trials", "powerPercent", "accelTimeout", "decelTimeout", ...BENCH_OPTIONS] as const;
  return builder<CharacterizeOptions>(
    "characterizeDrive",
    names,
    [options],
    (given, name) => benchStep(name, [limitsPhase(name, given)], given),
  );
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
export function autoTune(options?: AutoTuneOptions): Builder<AutoTuneOptions> {
  const names = [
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
  ] as const;
  return builder<AutoTuneOptions>(
    "autoTune",
    names,
    [options],
    (given, name) => benchStep(name, chosenPhases(name, given), { stepConfirm: true, ...given }),
  );
}

function chosenPhases(name: string, given: AutoTuneOptions): Phase[] {
  const {
    persist = true,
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
  return phases.flatMap(([isOn = true, phase]) => isOn ? phase : []);
}

/**
 * Measures the noise in each wheel's speed, and stores a fitting `vel_lpf_alpha`.
 *
 * @example
 * ```ts
 * autoTuneVelLpf({ persist: false });
 * ```
 */
export function autoTuneVelLpf(options?: BenchOptions): Builder<BenchOptions> {
  return singlePhase("autoTuneVelLpf", options, () => SPEED_FILTER);
}

/**
 * Raises each wheel's power until it turns, and stores that as its `static_friction_pct`.
 *
 * @example
 * ```ts
 * autoTuneStaticFriction();
 * ```
 */
export function autoTuneStaticFriction(options?: BenchOptions): Builder<BenchOptions> {
  return singlePhase("autoTuneStaticFriction", options, () => STATIC_FRICTION);
}

/**
 * Drives 50 cm, asks what the tape reads, and stores each wheel's `ticks_to_rad` without averaging.
 *
 * @example
 * ```ts
 * autoTuneBemfVelocity();
 * ```
 */
export function autoTuneBemfVelocity(options?: BenchOptions): Builder<BenchOptions> {
  return singlePhase("autoTuneBemfVelocity", options, scalesByTape);
}

/**
 * Checks that each wheel holds the speed that it is given. The board keeps KIPR's gains, so nothing is stored.
 *
 * @example
 * ```ts
 * autoTuneFirmwarePid();
 * ```
 */
export function autoTuneFirmwarePid(options?: BenchOptions): Builder<BenchOptions> {
  return singlePhase("autoTuneFirmwarePid", options, () => SPEED_LOOP);
}

/**
 * Stores the `velocity_command_gain` with which a mecanum robot moves as fast as it is told to.
 *
 * @example
 * ```ts
 * autoTuneVelocity({ axes: ["angular"] });
 * ```
 */
export function autoTuneVelocity(options?: AxisOptions): Builder<AxisOptions> {
  return singleAxisPhase("autoTuneVelocity", options, "Command gains", tuneCommandGains);
}

/**
 * Tries several `kp` for drives and turns, and stores the ones that arrive soonest and best.
 *
 * @example
 * ```ts
 * autoTuneMotion({ axes: ["heading"] });
 * ```
 */
export function autoTuneMotion(options?: AxisOptions): Builder<AxisOptions> {
  return singleAxisPhase("autoTuneMotion", options, "Motion gains", tuneGains);
}
