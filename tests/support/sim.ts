// Runs steps in the simulator inside the test's own process.
import { loadProject } from "../../robot/config/load.ts";
import { Mission, seq, SetupMission } from "../../robot/mod.ts";
import { Simulation } from "../../robot/run/simulation.ts";
import { checkPlan } from "../../robot/runtime/preflight.ts";
import { createDefs } from "../../robot/steps/hardware.ts";
import { robotFolder, tempDir } from "./files.ts";

const COMMON = `
name: TestBot
uuid: test
definitions:
  button: { type: DigitalSensor, port: 10 }
  bumper: { type: DigitalSensor, port: 3 }
  left_ir: { type: IRSensor, port: 0 }
  right_ir: { type: IRSensor, port: 1 }
  front: { type: SensorGroup, left: left_ir, right: right_ir }
  claw: { type: Servo, port: 0, offset: 5, positions: { open: 40, closed: 140 } }
  arm: { type: Servo, port: 1, positions: { up: 20, down: 160 } }
  left_motor: { type: Motor, port: 0, calibration: { ticks_to_rad: 0.0039, vel_lpf_alpha: 1 } }
  right_motor: { type: Motor, port: 1, inverted: true, calibration: { ticks_to_rad: 0.0041, vel_lpf_alpha: 1 } }
  third_motor: { type: Motor, port: 2, calibration: { ticks_to_rad: 2.0e-5, vel_lpf_alpha: 1 } }
  fourth_motor: { type: Motor, port: 3, inverted: true, calibration: { ticks_to_rad: 0.004, vel_lpf_alpha: 1 } }
robot:
  shutdown_in: 120
  motion_pid:
    distance: { kp: 5, kd: 0 }
    heading: { kp: 8, kd: 0 }
    distance_tolerance_m: 0.005
    angle_tolerance_rad: 0.017
    linear: { max_velocity: 0.2, acceleration: 0.5, deceleration: 1 }
    lateral: { max_velocity: 0.2, acceleration: 0.5, deceleration: 0.5 }
    angular: { max_velocity: 1.5, acceleration: 6, deceleration: 10 }
  physical:
    width_cm: 18
    length_cm: 20
    sensors:
      - { name: left_ir, x_cm: 4, y_cm: 20, clearance_cm: 0.5 }
      - { name: right_ir, x_cm: 14, y_cm: 20, clearance_cm: 0.5 }
  drive:
    kinematics:
      wheel_radius: 0.035
`;

/** Project files of our own test robots, which have the same sensors, servos and motors. */
export const TEST_ROBOT_YAML = {
  differential: `${COMMON}      type: differential
      wheelbase: 0.16
      left_motor: left_motor
      right_motor: right_motor
`,
  mecanum: `${COMMON}      type: mecanum
      wheelbase: 0.12
      track_width: 0.16
      front_left_motor: left_motor
      front_right_motor: right_motor
      back_left_motor: third_motor
      back_right_motor: fourth_motor
`,
};

const loaded = new Map();

/** "differential", "mecanum", or a robot such as "courier" or "cone-bot". Each call gives a copy of its own. */
export function robotConfig(name = "differential") {
  if (!loaded.has(name)) {
    using dir = tempDir({ "raccoon.project.yml": TEST_ROBOT_YAML[name] ?? "" });
    loaded.set(name, loadProject(name in TEST_ROBOT_YAML ? dir.path : robotFolder(name)).config);
  }
  return structuredClone(loaded.get(name));
}

/** A one-layer map from rows of [kind, startX, startY, endX, endY, widthCm], in the table's frame. */
export function tableOf(segments, widthCm = 400, heightCm = 400) {
  const toSegment = ([kind, startX, startY, endX, endY, widthCm = 5]) => ({
    kind,
    startX,
    startY,
    endX,
    endY,
    widthCm,
  });
  const layers = [{ id: "floor", name: "Floor", zCm: 0, segments: segments.map(toSegment) }];
  return { version: 2, widthCm, heightCm, layers, transitions: [], activeLayerId: "floor" };
}

/** For `configure`: tyres that grip so well that a blocked wheel stalls, where a usual one spins. */
export function withStickyTyres({ simulation }) {
  simulation.settings.body = { grip: 10 };
}

function planned(
  name,
  build,
  defs,
  { base = Mission, timeBudget = undefined, movesLikePython = false } = {},
) {
  const mission = new class extends base {
    timeBudget = timeBudget;
    movesLikePython = movesLikePython;
    sequence() {
      const steps = build(defs);
      return Array.isArray(steps) ? seq(steps) : steps;
    }
  }();
  return { name, mission };
}

/**
 * Sets up a match whose main missions are `(Defs) => step or steps`. By default the robot starts at 0, 0, 0
 * on an endless floor, without noise. `problems` is what the check before the run finds.
 */
export function prepareSim(missions, options = {}) {
  const { robot = "differential", map = null, start = [0, 0, 0], noise = 0, flags = {}, configure } = options;
  const config = robotConfig(robot);
  config.simulation = {
    ...config.simulation,
    map,
    startPose: { xCm: start[0], yCm: start[1], headingDeg: start[2] },
  };
  config.shutdownInS = options.shutdownIn ?? config.shutdownInS;
  configure?.(config);
  const defs = createDefs(config);
  const plan = {
    setup: options.setup && planned("Setup", options.setup, defs, { base: SetupMission }),
    startGate: options.startGate?.(defs),
    main: [missions].flat().map((build, index) => planned(`M${index + 1}`, build, defs, options)),
    shutdown: options.shutdown && planned("Shutdown", options.shutdown, defs),
  };
  const locate = () => undefined;
  const problems = checkPlan(plan, config, locate);
  const log = [];
  const { seed, calibration } = options;
  const simulation = new Simulation({
    config,
    defs,
    plan,
    locate,
    flags,
    seed,
    noise,
    calibration,
    onLog: (line) => log.push(line),
  });
  return { simulation, problems, log, robot: simulation.session.robot, io: simulation.io };
}

/** Runs such a match. The result is its report, with `log`, `robot` and `io` added. */
export async function simulate(missions, options = {}) {
  const { simulation, problems, ...rest } = prepareSim(missions, options);
  if (problems.length > 0) throw new Error(problems.map(({ message }) => message).join("\n"));
  const report = await simulation.run(options.pacer?.(simulation));
  if (report.outcome === "error" && !options.mayFail) throw new Error(report.error);
  return { ...report, ...rest };
}

export function assertNear(actual, expected, within, what = "the value") {
  if (Math.abs(actual - expected) <= within) return;
  throw new Error(`${what} is ${actual}, which is not within ${within} of ${expected}`);
}

export function degreesApart(a, b) {
  return Math.abs(((a - b) % 360 + 540) % 360 - 180);
}

export function assertPose(pose, [xCm, yCm, headingDeg], withinCm = 0.8, withinDeg = 1.5) {
  const isNear = Math.hypot(pose.xCm - xCm, pose.yCm - yCm) <= withinCm &&
    degreesApart(pose.headingDeg, headingDeg) <= withinDeg;
  if (!isNear) throw new Error(`the pose is ${JSON.stringify(pose)}, not ${[xCm, yCm, headingDeg]}`);
}
