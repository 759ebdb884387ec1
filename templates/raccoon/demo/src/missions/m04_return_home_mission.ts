import { driveForward, expectPose, Mission, overLine, seq, turnToHeadingRight } from "raccoon";
import { Defs } from "../hardware/defs.ts";

/** Counts two lines on the way back, and parks in the start box. */
export class M04ReturnHomeMission extends Mission {
  sequence() {
    const sensor = Defs.front.right;
    return seq([
      turnToHeadingRight(90),
      driveForward(32),
      turnToHeadingRight(180),
      driveForward().until(overLine(sensor).andThen(overLine(sensor))),
      driveForward(42),
      // What success means, for `raccoon run --sim --runs 1000`. The robot itself skips this.
      expectPose({ xCm: [15, 40], yCm: [15, 35] }, { name: "in the start box" }),
    ]);
  }
}
