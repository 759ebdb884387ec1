import { driveForward, Mission, overLine, seq, turnToHeadingRight } from "raccoon";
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
    ]);
  }
}
