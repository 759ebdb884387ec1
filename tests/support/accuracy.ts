// Where the robot truly ends up after the steps that have an accuracy target, for the tests and the benchmark alike.
import { Pose } from "../../robot/control/pose.ts";
import * as raccoon from "../../robot/mod.ts";
import { sensorOffset } from "../../robot/steps/sensors/position.ts";
import { robotsAtHand } from "./files.ts";
import { degreesApart, robotConfig, simulate, tableOf } from "./sim.ts";

const RAD_PER_DEG = Math.PI / 180;

/** Runs a match, and calls `observe(truePose)` after each of its ticks. */
export function simulateWatching(mission, options, observe) {
  const pacer = ({ io, session: { robot } }) => ({
    wait: () => void (robot.clock.hasMatchStarted && observe(io.body.pose)),
  });
  return simulate(mission, { ...options, pacer });
}

/** Each figure that `measure(options)` gives, as the worst but five of 100 seeds at default noise. */
export async function over100Seeds(measure) {
  const runs = [];
  for (let seed = 1; seed <= 100; seed++) runs.push(await measure({ seed, noise: 1 }));
  const worstButFive = (key) => runs.map((run) => run[key]).sort((a, b) => a - b)[94];
  return Object.fromEntries(Object.keys(runs[0]).map((key) => [key, worstButFive(key)]));
}

/** Odd seeds go to the left, and even ones to the right. */
const sideOf = ({ seed = 1 }) => seed % 2 === 1 ? 1 : -1;

/** A square closes however wrong the wheels' scale is. This does not: it is how much the way is too long or too short. */
export async function measureMetre(options) {
  const { steps: [{ pose: start }], pose } = await simulate(
    () => [raccoon.stop(), raccoon.driveForward(100)],
    options,
  );
  return { cm: Math.abs(Math.hypot(pose.xCm - start.xCm, pose.yCm - start.yCm) - 100) };
}

async function measureArc(degrees, options) {
  const side = sideOf(options);
  const { pose } = await simulate(
    () => (side > 0 ? raccoon.driveArcLeft : raccoon.driveArcRight)(30, degrees),
    options,
  );
  const rad = degrees * RAD_PER_DEG;
  return {
    cm: Math.hypot(pose.xCm - 30 * Math.sin(rad), pose.yCm - side * 30 * (1 - Math.cos(rad))),
    degrees: degreesApart(pose.headingDeg, side * degrees),
  };
}

/** The furthest that the robot gets from the line of `driveAngle(45, 50)`. */
async function measureDiagonal(options) {
  let cm = 0;
  await simulateWatching(() => raccoon.driveAngle(45, 50), options, ({ xM, yM }) => {
    cm = Math.max(cm, 100 * Math.abs(xM + yM) / Math.SQRT2);
  });
  return { cm };
}

/** The start at which a sensor is over `[xCm, yCm]`. */
function startWithSensorAt(config, name, [xCm, yCm], headingDeg) {
  const { xM, yM } = sensorOffset(config, { label: name });
  const start = Pose.fromTable({ xCm, yCm, headingDeg }).compose(new Pose(-xM, -yM)).toTable();
  return [start.xCm, start.yCm, headingDeg];
}

/**
 * Follows tape that runs along y = 200 and bends at x = 170, starting 10° off with the front right sensor on the edge.
 * The seed picks the side of the start's error, of the bend and of the edge. `follow(sensor, edge)` makes the step,
 * where `edge` is 1 for the left one. The robot counts as settled after 30 cm.
 */
export async function measureFollowing(follow, bendDeg, options) {
  const [skew, bend, edge] = [1, 2, 4].map((bit) => (options.seed ?? 1) & bit ? 1 : -1);
  const config = robotConfig(options.robot);
  options.configure?.(config);
  const name = config.definitions.front.right;
  const offset = sensorOffset(config, { label: name });
  const corner = new Pose(1.7, 2, bend * bendDeg * RAD_PER_DEG);
  const map = tableOf([["line", 20, 200, 170, 200], [
    "line",
    170,
    200,
    170 + 180 * corner.cos,
    200 + 180 * corner.sin,
  ]]);
  const start = startWithSensorAt(config, name, [100, 200 + 2.5 * edge], 10 * skew);
  const result = { cm: 0, lost: 0 };
  const observe = (pose) => {
    const sensor = pose.compose(offset);
    const isPastCorner = sensor.xM - corner.xM + corner.forwardToM(sensor) > 0;
    const offCm = Math.abs(100 * (isPastCorner ? corner.leftToM(sensor) : sensor.yM - 2) - 2.5 * edge);
    if (sensor.xM > 1.3) result.cm = Math.max(result.cm, offCm);
    if (offCm > 2.5) result.lost = 1;
  };
  const { log, outcome } = await simulateWatching((Defs) => follow(Defs[name], edge), {
    ...options,
    map,
    start,
  }, observe);
  if (outcome !== "completed" || log.some(({ msg }) => msg.includes("lost"))) result.lost = 1;
  return result;
}

export const FOLLOWERS = {
  steering: (sensor, edge) =>
    raccoon.followLineSingle(sensor, { distanceCm: 150, side: edge > 0 ? "left" : "right" }),
  strafing: (sensor, edge) =>
    raccoon.strafeFollowLineSingle(sensor, { distanceCm: 150, side: edge > 0 ? "right" : "left" }),
};

export async function measureLineup(options) {
  const { pose } = await simulate(({ front }) => raccoon.forwardLineupOnBlack(front.left, front.right), {
    map: tableOf([["line", 150, 0, 150, 400]]),
    start: [100 + (options.seed ?? 0) / 50, 200, 25 * sideOf(options)],
    ...options,
  });
  return { degrees: Math.abs(pose.headingDeg) };
}

/** Half of the seeds drive forward, and half backward. */
export async function measureWallAlign(options) {
  const [align, squareDeg] = (options.seed ?? 1) & 2
    ? [raccoon.wallAlignBackward, 180]
    : [raccoon.wallAlignForward, 0];
  const { pose } = await simulate(() => align(), {
    map: tableOf([], 100, 200),
    start: [55, 100, squareDeg + 15 * sideOf(options)],
    ...options,
  });
  return { degrees: degreesApart(pose.headingDeg, squareDeg) };
}

/** Six drives with five right angles between them. */
export function sixLegs(legCm = 30) {
  const { driveForward, turnLeft, turnRight } = raccoon;
  const turns = [turnLeft, turnRight, turnRight, turnLeft, turnLeft];
  return [driveForward(legCm), ...turns.flatMap((turn) => [turn(90), driveForward(legCm)])];
}

async function measureSmoothPath(options, { legCm = 30, cornerCutCm = 5 } = {}) {
  const plain = await simulate(() => sixLegs(legCm), options);
  const smooth = await simulate(() => raccoon.smoothPath(...sixLegs(legCm), { cornerCutCm }), options);
  return {
    timeShare: smooth.matchSeconds / plain.matchSeconds,
    cm: Math.hypot(smooth.pose.xCm - plain.pose.xCm, smooth.pose.yCm - plain.pose.yCm),
  };
}

const MECANUM = robotsAtHand(["sweeper", "packing-bot"]);
const BOTH = [...robotsAtHand(["courier", "cone-bot"]), ...MECANUM];

export const ACCURACY_TARGETS = [
  { name: "A straight metre", robots: BOTH, measure: measureMetre, limits: { cm: 1.5 } },
  ...[90, 270].map((degrees) => ({
    name: `An arc of 30 cm and ${degrees}°`,
    robots: BOTH,
    measure: (options) => measureArc(degrees, options),
    limits: { cm: 2, degrees: 2 },
  })),
  { name: "driveAngle(45, 50)", robots: MECANUM, measure: measureDiagonal, limits: { cm: 1.5 } },
  ...[0, 30].flatMap((bendDeg) =>
    Object.entries(FOLLOWERS).map(([kind, follow]) => ({
      name: `A ${kind} follower at a bend of ${bendDeg}°`,
      robots: kind === "steering" ? BOTH : MECANUM,
      measure: (options) => measureFollowing(follow, bendDeg, options),
      limits: { cm: 1.5, lost: 0 },
    }))
  ),
  // The cone bot has one line sensor.
  {
    name: "A lineup from ±25°",
    robots: [...robotsAtHand(["courier", "example"]), ...MECANUM],
    measure: measureLineup,
    limits: { degrees: 2 },
  },
  { name: "A wall align from ±15°", robots: BOTH, measure: measureWallAlign, limits: { degrees: 2 } },
  {
    name: "smoothPath over six legs",
    robots: BOTH,
    measure: measureSmoothPath,
    limits: { timeShare: 0.8, cm: 3 },
  },
];
