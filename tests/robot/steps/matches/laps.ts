// A match for the built-in robots, with the kinds of steps that real teams' matches have.
import * as r from "../../../../robot/mod.ts";
import { tableOf } from "../../../support/sim.ts";

export const map = tableOf([["line", 70, 0, 70, 110], ["line", 60, 70, 240, 70]], 240, 110);

export const setup = ({ claw_servo }) => claw_servo.closed();

/** Over the first line, along the second to the far wall, and back to the near one. */
const lap = ({ front, claw_servo }) =>
  r.seq([
    r.parallel(front.lineupOnBlack(), claw_servo.open({ speed: 90 })),
    r.expectPose({ xCm: [59, 63], headingDeg: 0 }, { name: "lined up", withinCm: 1, withinDeg: 2 }),
    r.optimize([
      r.driveForward(30),
      r.turnToHeading(90),
      r.driveForward().until(r.overLine(front.right).andThen(r.afterCm(3))),
    ]).cutCorners(8),
    r.spline([10, -8], [12, -30], { finalHeading: -90 }),
    r.expectPose({ xCm: [118, 124], yCm: [73, 80], headingDeg: 0 }, {
      name: "beside the line",
      withinDeg: 2,
    }),
    r.background(claw_servo.closed({ speed: 60 }), { name: "claw" }),
    r.followLineSingle(front.right, { distanceCm: 60, speed: 0.8 }),
    r.wallAlignForward({ speed: 0.15 }),
    r.markHeadingReference(),
    r.waitForBackground("claw"),
    r.driveBackward(25),
    r.smoothPath(r.turnToHeading(-135), r.driveForward(70), r.turnToHeading(180), r.driveForward(110), {
      cornerCutCm: 8,
    }),
    r.turnToHeading(0),
    r.wallAlignBackward(),
    r.markHeadingReference(),
    r.expectPose({ xCm: [6, 18], yCm: [20, 35], headingDeg: 0 }, { name: "at the wall", withinDeg: 1 }),
  ]);

export const missions = [
  () => r.markHeadingReference(),
  (Defs) => r.loopFor(lap(Defs), 3),
  ({ claw_servo }) => r.doUntilCheckpoint(119, r.loopForever(r.shakeServo(claw_servo, 2, 70, 90))),
];

export const shutdown = () => r.fullyDisableServos();
