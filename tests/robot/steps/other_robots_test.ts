// The controllers must not depend on the sample robots' figures.
import * as fc from "fast-check";
import * as raccoon from "../../../robot/mod.ts";
import {
  FOLLOWERS,
  measureFollowing,
  measureLineup,
  measureWallAlign,
  sixLegs,
} from "../../support/accuracy.ts";
import { assertNear, assertPose, simulate } from "../../support/sim.ts";

const between = (min, max) =>
  fc.integer({ min: 0, max: 100 }).map((share) => min + (max - min) * share / 100);
const limits = (speeds, accelerations) =>
  fc.record({
    maxVelocity: between(...speeds),
    acceleration: between(...accelerations),
    deceleration: fc.constantFrom(0, accelerations[0], 7000),
  });

const robots = fc.record({
  robot: fc.constantFrom("differential", "mecanum"),
  seed: fc.integer({ min: 1, max: 1000 }),
  distance: fc.record({ kp: between(1, 10), kd: fc.constantFrom(0, 0.2, 0.5) }),
  heading: fc.record({ kp: between(1.5, 14), kd: fc.constantFrom(0, 0.1, 0.3) }),
  motion: fc.record({
    linear: limits([0.12, 0.3], [0.2, 2]),
    lateral: limits([0.12, 0.3], [0.2, 2]),
    angular: limits([0.8, 3], [2, 15]),
    velocityFf: fc.constantFrom(1, 1, 0.8, 1.1),
    distanceToleranceM: fc.constantFrom(0.002, 0.005),
    angleToleranceRad: fc.constantFrom(0.01, 0.017, 0.035),
  }),
});

Deno.test("arcs, paths, followers, lineups and wall aligns work over a wide range of gains and limits", async () => {
  const property = fc.asyncProperty(robots, async ({ robot, seed, distance, heading, motion }) => {
    const configure = (config) => {
      Object.assign(config.motion, motion);
      Object.assign(config.motion.distance, distance);
      Object.assign(config.motion.heading, heading);
    };
    const quiet = { robot, seed, configure };
    const noisy = { ...quiet, noise: 1 };
    assertPose((await simulate(() => raccoon.driveArcLeft(30, 270), quiet)).pose, [-30, 30, -90], 1, 1.5);
    assertPose(
      (await simulate(() => raccoon.smoothPath(...sixLegs(), { cornerCutCm: 6 }), quiet)).pose,
      [90, 30, 90],
      1,
      1.5,
    );
    assertPose(
      (await simulate(() => raccoon.spline([30, 20], [0, 40], [30, 20], { finalHeading: 0 }), quiet)).pose,
      [30, 20, 0],
      1.5,
      2,
    );
    assertNear((await measureFollowing(FOLLOWERS.steering, 30, noisy)).cm, 0, 1.5, "the follower's error");
    assertNear((await measureLineup(noisy)).degrees, 0, 2, "the lineup's error");
    assertNear((await measureWallAlign(noisy)).degrees, 0, 2, "the wall align's error");
  });
  await fc.assert(property, { seed: 3, numRuns: 50, endOnFailure: true });
});
