// The part of a wall align that comes after the bump.
import { toRadians } from "../../control/angles.ts";
import type { Robot } from "../../runtime/robot.ts";

/** The robot is at rest against the wall once it has turned by less than this for this long. */
const STILL_WITHIN_RAD = toRadians(0.25);
const STILL_FOR_S = 0.15;
/** A corner jams at a large angle and slides at a small one, so a wall that has turned the robot this far has squared it. */
const SQUARED_AFTER_RAD = toRadians(4);
/** A robot that stood flat is turned back from a small test turn. One that was jammed gets larger turns. */
const TEST_TURN_RAD = toRadians(1.5);
const FREEING_TURN_RAD = toRadians(10);
const ASKEW_RAD = toRadians(20);
const MOST_TURNS = 6;
const MOST_TURN_S = 1;
const WHEELS_STOP_WITHIN_S = 0.2;
const STOPPED_MPS = 0.02;

export interface Bump {
  /** Of the travel, from the robot's forward direction. */
  directionRad: number;
  /** The heading before it. */
  approachRad: number;
  /** The jolt's direction, from straight against the travel. */
  angleRad(): number;
}

/** What the wheels do in a tick: all push (0), or one side backs off, which turns the robot left (1) or right (-1). */
export type Push = 0 | 1 | -1;

/**
 * Pushes until the robot stands flat, and for `leastS` at least. A corner that has jammed also stops the robot
 * from turning, so it backs that corner off and pushes again.
 */
export function* squareUp(robot: Robot, bump: Bump, leastS: number): Generator<Push, void> {
  const { clock, drive, odometry: { pose } } = robot;
  const { directionRad, approachRad } = bump;
  const endS = clock.nowS + leastS;
  yield* pushUntilStill(robot);
  // Even a corner that jams has turned the robot a little toward square.
  let side: Push = pose.headingRad < approachRad ? -1 : 1;
  // A bump against something that gives way leaves nothing to square up to.
  const wallTurnedRad = Math.abs(pose.headingRad - approachRad);
  // Wheels that spin also slide sideways, which frees a corner unless the wall is far askew.
  const isGripping = !drive.isSpinning || Math.abs(bump.angleRad()) > ASKEW_RAD;
  let mayBeJammed = wallTurnedRad > STILL_WITHIN_RAD && wallTurnedRad < SQUARED_AFTER_RAD &&
    drive.stalledS > 0 && isGripping;
  for (let turns = 0; mayBeJammed && turns < MOST_TURNS; turns++) {
    const [from, giveUpS] = [pose.copy(), clock.nowS + MOST_TURN_S];
    const turnedRad = (): number => side * (pose.headingRad - from.headingRad);
    const turnRad = turns === 0 ? TEST_TURN_RAD : FREEING_TURN_RAD;
    while (turnedRad() < turnRad && !clock.hasReached(giveUpS)) yield side;
    const furthestRad = yield* pushUntilStill(robot, turnedRad);
    const isTurnedBack = furthestRad - turnedRad() > furthestRad / 2;
    mayBeJammed = !isTurnedBack && turnedRad() > turnRad / 2 && turnedRad() < 2 * turnRad + SQUARED_AFTER_RAD;
    // The squarer the robot, the nearer to the wall it gets. So one that has lost ground turns the wrong way.
    const gainedM = from.forwardToM(pose) * Math.cos(directionRad) +
      from.leftToM(pose) * Math.sin(directionRad);
    if (gainedM < 0) side = side > 0 ? -1 : 1;
  }
  while (!clock.hasReached(endS)) yield 0;
}

/** Gives the most that `measure` has been meanwhile. */
function* pushUntilStill(
  { clock, drive, odometry: { pose } }: Robot,
  measure?: () => number,
): Generator<Push, number> {
  let [stillRad, stillS, most] = [pose.headingRad, clock.nowS, 0];
  // A robot that has backed off must first be at the wall again.
  const backS = measure ? clock.nowS + MOST_TURN_S : 0;
  while (!clock.hasReached(stillS + STILL_FOR_S) || (drive.stalledS === 0 && !clock.hasReached(backS))) {
    yield 0;
    most = Math.max(most, measure?.() ?? 0);
    if (Math.abs(pose.headingRad - stillRad) > STILL_WITHIN_RAD) {
      [stillRad, stillS] = [pose.headingRad, clock.nowS];
    }
  }
  return most;
}

/** Wheels that still spin as the next move begins would count as its travel. */
export function* stopWheels({ clock, drive, odometry }: Robot): Generator<void, void> {
  const endS = clock.nowS + WHEELS_STOP_WITHIN_S;
  while (Math.hypot(odometry.forwardMps, odometry.leftMps) > STOPPED_MPS && !clock.hasReached(endS)) {
    drive.command(0, 0, 0);
    yield;
  }
}
