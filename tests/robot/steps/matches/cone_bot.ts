// A match for the differential sample robot on the 2026 table with its ramp. Heading 0 is up the table.
import * as raccoon from "../../../../robot/mod.ts";

const { afterCm, background, driveArcRight, driveBackward, driveForward, expectPose, loopFor, onBlack } =
  raccoon;
const { markHeadingReference, optimize, overLine, parallel, seq, smoothPath, turnToHeading } = raccoon;
const { turnToHeadingRight, waitForBackground, waitForCheckpoint, wallAlignBackward } = raccoon;

export const setup = ({ claw_servo, cone_arm_servo }) =>
  parallel(claw_servo.closed(), cone_arm_servo._90deg());

/** From the bottom wall to the cones beside the upper line, and back to that wall. */
const fetchCone = ({ front, claw_servo, cone_arm_servo, cone_container_motor }) =>
  seq([
    optimize([
      driveForward({ heading: 0 }).until(
        overLine(front.right).andThen(onBlack(front.right)).andThen(afterCm(18.5)),
      ),
      turnToHeadingRight(90),
      parallel(driveForward(20), claw_servo.open()),
      front.followRightEdge(50),
      parallel(driveForward({ speed: 0.6 }).until(afterCm(5)), cone_arm_servo.down({ speed: 120 })),
    ]).cutCorners(8),
    expectPose({ xCm: [101, 109], yCm: 79.4, headingDeg: 0 }, { name: "at the cone", withinCm: 1.5 }),
    claw_servo.closed({ speed: 150 }),
    background(
      seq([
        cone_arm_servo.container_pos(),
        claw_servo.half_open(),
        raccoon.moveMotorRelative(cone_container_motor, 400),
      ]),
      { name: "stow" },
    ),
    smoothPath(driveArcRight(12, 180), driveForward(75), { cornerCutCm: 8 }),
    raccoon.wallAlignForward(),
    markHeadingReference({ originOffsetDeg: -90 }),
    driveBackward(16.5),
    waitForBackground("stow"),
    parallel(turnToHeading(0), cone_arm_servo._90deg()),
    driveBackward(35),
    wallAlignBackward(),
    markHeadingReference(),
    expectPose({ xCm: [27, 33], yCm: 5.5, headingDeg: 90 }, {
      name: "at the wall",
      withinCm: 0.5,
      withinDeg: 1,
    }),
  ]);

export const missions = [
  () => [wallAlignBackward({ speed: 0.15 }), markHeadingReference()],
  (Defs) => loopFor(fetchCone(Defs), 4),
  // The ramp's channel is 3 cm wider than the robot.
  ({ front }) => [
    smoothPath(driveForward(8.1), turnToHeadingRight(90), driveForward(20), { cornerCutCm: 8 }),
    driveForward({ heading: -90, speed: 0.8 }).until(raccoon.overRamp()).stallLimit(2),
    expectPose({ xCm: [122, 135], yCm: 13.6 }, { name: "on the deck" }),
    raccoon.switchCalibrationSet(),
    raccoon.followLineSingle(front.right, { side: raccoon.LineSide.RIGHT, speed: 0.7, distanceCm: 65 }),
    raccoon.driveUntilImpactBack({ clearanceCm: 15 }),
    turnToHeadingRight(90),
    expectPose({ xCm: [203, 217], yCm: 16.1, headingDeg: 0 }, { name: "at the bin" }),
  ],
  ({ cone_container_motor, cone_arm_servo }) => [
    waitForCheckpoint(115),
    raccoon.moveMotorTo(cone_container_motor, 0),
    raccoon.doUntilCheckpoint(119, raccoon.loopForever(raccoon.shakeServo(cone_arm_servo, 2, 70, 90))),
  ],
];

export const shutdown = () => raccoon.fullyDisableServos();
