// A match for the mecanum sample robot on its own map of the 2026 table. Heading 0 is along the table.
import * as raccoon from "../../../../robot/mod.ts";

const { afterCm, driveAngle, driveBackward, driveForward, expectPose, lineFollow, loopFor, onBlack } =
  raccoon;
const { markHeadingReference, overLine, parallel, seq, smoothPath, strafeLeft, strafeRight } = raccoon;
const { turnToHeading, waitUntilDistance, wallAlignForward, wallAlignStrafeLeft } = raccoon;

export const setup = ({ pom_arm, pom_grab, shild }) => [
  parallel(pom_arm.start(), pom_grab.start(), shild.up()),
  markHeadingReference(),
];

/** Sweeps the poms along the upper line into the far corner, and comes back to the first cross line. */
const sweep = ({ front, pom_arm, pom_grab, shild }) =>
  seq([
    parallel(front.lineupOnBlack(), shild.normal_drive()),
    expectPose({ xCm: 113.4, yCm: [52, 64], headingDeg: 0 }, { name: "lined up", withinCm: 1, withinDeg: 2 }),
    markHeadingReference(),
    parallel(smoothPath(driveForward(4), strafeLeft().until(onBlack(front.right))), [
      pom_arm.down(),
      pom_grab.open(),
    ]),
    lineFollow().single(front.right).move({ forward: 0.8 }).correctLateral().holdHeading(0).pid(0.5, {
      kd: 0.05,
    })
      .until(overLine(front.left).andThen(afterCm(10))),
    expectPose({ xCm: 184.6, yCm: 75.9, headingDeg: 0 }, { name: "behind the poms", withinCm: 1.5 }),
    pom_grab.closed({ speed: 120 }),
    parallel(wallAlignForward(), [waitUntilDistance(10), pom_arm.above_basket({ speed: 90 })]),
    markHeadingReference(),
    driveBackward(8),
    wallAlignStrafeLeft(),
    strafeRight(4),
    expectPose({ xCm: 217.3, yCm: 90.2, headingDeg: 0 }, { name: "at the basket", withinCm: 1.5 }),
    raccoon.shakeServo(pom_grab, 1.5, pom_grab.shake_pos_a.value, pom_grab.shake_pos_b.value),
    parallel(driveAngle(150, 30), pom_arm.high_up()),
    raccoon.strafeArcLeft(30, 15),
    turnToHeading(0),
    smoothPath(driveBackward(50), strafeRight(9), driveBackward(50), { cornerCutCm: 4 }),
  ]);

export const missions = [
  () => smoothPath(strafeLeft(11), driveForward(5), { cornerCutCm: 4 }),
  (Defs) => loopFor(sweep(Defs), 5),
  ({ rear, front, shild, shild_graber }) => [
    rear.driveBackwardUntilBlack({ sensor: rear.right }).cm(20),
    raccoon.strafeLeftUntilBlack(front.left, { speed: 0.15 }),
    parallel(raccoon.spline([15, 10, 45], [30, 15, 90], { speed: 0.7 }), shild_graber.open()),
    raccoon.waitForCheckpoint(116),
    raccoon.timeoutOr(wallAlignForward(), 2, driveBackward(3)),
    expectPose({ xCm: [85, 125], yCm: 94.8, headingDeg: 90 }, { name: "parked", withinCm: 1 }),
    shild.down({ speed: 60 }),
    raccoon.waitForCheckpoint(119),
  ],
];

export const shutdown = () => raccoon.fullyDisableServos();
